"""Commands for files, the cache and the installation."""
