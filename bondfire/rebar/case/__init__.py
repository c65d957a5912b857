"""A rebar joint as a case: the check of a given length, and the search for the least cover."""
