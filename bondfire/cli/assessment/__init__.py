"""Commands for the assessment of a product."""
