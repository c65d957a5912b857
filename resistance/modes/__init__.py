"""The failure modes of a fastening: which formulas apply to it, with which values."""
