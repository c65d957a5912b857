"""``uncertainty``: how far the resistance spreads when its inputs do."""
