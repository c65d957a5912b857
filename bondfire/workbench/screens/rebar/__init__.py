"""A lap or an anchorage of post-installed bars."""
