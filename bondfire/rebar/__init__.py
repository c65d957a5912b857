"""Laps and anchorages of post-installed reinforcing bars."""
