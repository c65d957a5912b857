"""The installation and its cache. This module loads even where NumPy is broken."""

from bondfire.errors import public_errors
from bondfire.installation.cache import CacheInfo, cache_state
from bondfire.installation.doctor import Diagnosis, diagnose


def doctor() -> Diagnosis:
    """Report the versions and the engine, solve a known case, and name the remedy for what is broken."""
    return diagnose()


@public_errors()
def cache_info() -> CacheInfo:
    """Where the cache is, and how full."""
    return cache_state()


@public_errors()
def cache_clear() -> CacheInfo:
    """Remove every stored solution, and nothing else in the folder. Returns what is left."""
    return cache_state(clear=True)
