"""Random fastenings, and what must hold for the verdict on any of them. Nothing is solved."""
