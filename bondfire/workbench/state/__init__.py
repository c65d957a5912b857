"""The folder and its open files, shared by all tabs."""
