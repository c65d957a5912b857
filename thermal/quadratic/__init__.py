"""The fast solver of a bare rod: quadratic elements on one topology, and steps of third order."""
