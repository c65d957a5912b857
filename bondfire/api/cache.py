"""``cache_info`` and ``cache_clear``: the stored temperatures."""

from dataclasses import dataclass
from pathlib import Path

from bondfire.errors import InputError, public_errors
from bondfire.results import Result
from thermal.cache.folder import CacheFolder
from thermal.cache.key import solver_version


@dataclass(frozen=True, kw_only=True)
class CacheInfo(Result):
    """What the cache holds. ``folder`` is None where BONDFIRE_CACHE is ``off``."""

    folder: Path | None
    entries: int = 0
    size_mb: float = 0.0
    limit_mb: float = 0.0
    solver_version: str


@public_errors()
def cache_info() -> CacheInfo:
    """Where the cache is, and how full."""
    folder = CacheFolder.from_environment()
    if folder is None:
        return CacheInfo(folder=None, solver_version=solver_version())
    try:
        sizes = folder.sizes()
    except OSError as error:
        raise InputError(f"{folder.path}: the cache cannot be read: {error.strerror or error}") from error
    return CacheInfo(
        folder=folder.path,
        entries=len(sizes),
        size_mb=sum(sizes) / 1e6,
        limit_mb=folder.limit_bytes / 1e6,
        solver_version=solver_version(),
    )


@public_errors()
def cache_clear() -> CacheInfo:
    """Remove every stored solution, and nothing else in the folder. Returns what is left."""
    if folder := CacheFolder.from_environment():
        try:
            folder.clear()
        except OSError as error:
            raise InputError(f"{folder.path}: cannot be cleared: {error.strerror or error}") from error
    return cache_info()
