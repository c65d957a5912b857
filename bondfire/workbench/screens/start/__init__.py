"""The folder's files, and the two ways in."""
