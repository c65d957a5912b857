"""Commands for one fastening."""
