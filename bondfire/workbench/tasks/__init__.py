"""What the screens have a worker do: thin calls of ``bondfire.api``."""
