"""EN 1992-4:2018: fastenings in concrete."""
