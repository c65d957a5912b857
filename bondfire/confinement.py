"""Keeping a calculation to the files of one folder, and noting which of them it read."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from bondfire.errors import InputError

# Differs whenever a file has changed. None is a file that does not exist.
Stamp = tuple[int, int, int] | None
_OWN_DATA = Path(__file__).parent / "data"
_CONFINED: ContextVar[tuple[Path, Callable[[Path], None]] | None] = ContextVar("confined", default=None)


def stamp_of(path: Path) -> Stamp:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_size, found.st_ino


def inside(folder: Path, path: str | os.PathLike[str]) -> Path:
    """``path`` from ``folder``, which is resolved. Refused if it, or a link on its way, leads out."""
    full = folder / path
    try:
        # By its name first: to resolve \\host\share, Windows would call that host.
        if Path(os.path.normpath(full)).is_relative_to(folder) and full.resolve().is_relative_to(folder):
            return full
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"{os.fspath(path)!r}: is not a valid file name") from None
    raise InputError(f"{os.fspath(path)}: is outside the workbench's folder, {folder}. Copy it in there")


@contextmanager
def confined(
    folder: Path, on_read: Callable[[Path, Stamp], object] | None = None
) -> Iterator[dict[Path, Stamp]]:
    """Refuse every user's file outside ``folder``. Yields those that are read, as they were before."""
    read: dict[Path, Stamp] = {}

    def note(path: Path) -> None:
        if path not in read:
            read[path] = stamp_of(path)
            if on_read:
                on_read(path, read[path])

    token = _CONFINED.set((folder.resolve(), note))
    try:
        yield read
    finally:
        _CONFINED.reset(token)


def may_read(path: str | os.PathLike[str]) -> None:
    """Call this before a user's file is opened or looked for."""
    if (state := _CONFINED.get()) and not Path(os.path.normpath(path)).is_relative_to(_OWN_DATA):
        folder, note = state
        note(inside(folder, path))


def may_write(path: str | os.PathLike[str]) -> None:
    if state := _CONFINED.get():
        inside(state[0], path)
