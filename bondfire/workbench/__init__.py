"""Bondfire in a browser: a view of one folder, with no engineering of its own."""
