"""Report sections: each is a function from a result to a part of the report model."""
