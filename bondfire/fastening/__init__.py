"""A fastening that is in scope, and what it resists at given temperatures."""
