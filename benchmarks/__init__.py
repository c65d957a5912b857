"""Published tables and the comparisons with them, verification cases, and speed."""
