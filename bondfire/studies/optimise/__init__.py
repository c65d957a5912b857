"""What would pass: ``optimise``, and the advice of a check that fails."""
