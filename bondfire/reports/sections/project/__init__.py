"""The report of a project."""
