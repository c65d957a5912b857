"""A study: its cells as a map and as curves, their uncertainty, and the dossier."""
