"""A report as data, and its writers for HTML and PDF."""
