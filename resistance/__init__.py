"""The clauses of the standards as pure functions. Temperatures arrive as arrays."""
