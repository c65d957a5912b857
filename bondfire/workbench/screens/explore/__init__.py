"""One rod in section, through a whole fire."""
