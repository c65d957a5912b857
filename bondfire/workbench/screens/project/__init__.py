"""A project: its register of fastenings, its quantities, and its report."""
