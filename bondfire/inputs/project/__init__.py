"""A project: its file, its spreadsheet of fastenings, and what they take and cost."""
