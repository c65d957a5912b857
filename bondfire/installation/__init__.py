"""Checking the installation."""
