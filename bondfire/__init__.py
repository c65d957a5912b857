"""Bondfire."""
