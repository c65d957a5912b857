"""From a network to its temperatures against time."""
