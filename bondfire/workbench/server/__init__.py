"""The address, its guard, and the routes."""
