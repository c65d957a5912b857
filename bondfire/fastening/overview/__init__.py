"""What a whole check comes to: its envelope, and the rating that it reaches."""
