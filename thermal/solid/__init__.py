"""The fast path for members in three dimensions."""
