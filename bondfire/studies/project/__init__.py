"""Many fastenings, checked together."""
