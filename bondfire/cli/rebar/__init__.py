"""Commands for post-installed reinforcing bars."""
