"""Readers of what users type and save. What leaves this package is valid."""
