"""One fastening: its drawing, its loads and its check."""
