"""The state of the stored temperatures."""

from dataclasses import dataclass
from pathlib import Path

from bondfire.display import View
from bondfire.errors import InputError
from bondfire.results import Result


@dataclass(frozen=True, kw_only=True)
class CacheInfo(Result):
    """What the cache holds. ``folder`` is None where BONDFIRE_CACHE is ``off``."""

    folder: Path | None
    entries: int = 0
    size_mb: float = 0.0
    limit_mb: float = 0.0
    solver_version: str

    _view = View("folder entries size_mb limit_mb")


def cache_state(*, clear: bool = False) -> CacheInfo:
    """What the cache holds, after emptying it if ``clear``."""
    from thermal.cache.folder import CacheFolder  # late, since doctor must start without NumPy
    from thermal.cache.key import solver_version

    if (folder := CacheFolder.from_environment()) is None:
        return CacheInfo(folder=None, solver_version=solver_version())
    try:
        if clear:
            folder.clear()
        sizes = folder.sizes()
    except OSError as error:
        trouble = "cannot be cleared" if clear else "the cache cannot be read"
        raise InputError(f"{folder.path}: {trouble}: {error.strerror or error}") from error
    return CacheInfo(
        folder=folder.path,
        entries=len(sizes),
        size_mb=sum(sizes) / 1e6,
        limit_mb=folder.limit_bytes / 1e6,
        solver_version=solver_version(),
    )
