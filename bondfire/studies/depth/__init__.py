"""The search for the least embedment depth."""
