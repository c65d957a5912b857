"""The tables of a case file that describe its plate, its loads and its partial factors."""
