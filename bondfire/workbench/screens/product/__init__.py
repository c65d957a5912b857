"""A product file: its tests and curve, and the values of its ETA."""
