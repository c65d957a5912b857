"""Commands that take many solves."""
