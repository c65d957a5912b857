"""Writing files so that a failed run leaves the earlier ones whole."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bondfire.errors import InputError

StrPath = str | os.PathLike[str]


def check_writable(path: StrPath) -> None:
    """Refuse, before any solve, a name that no file can take."""
    target = Path(path)
    try:
        nearest = _nearest(target.absolute())
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"{target}: cannot be written: {reason}; choose another name") from error
    if nearest == target.absolute():
        if not nearest.is_file():  # renaming over a pipe or a device would destroy it
            what = "a folder" if nearest.is_dir() else "no ordinary file"
            raise InputError(f"{target}: cannot be written: it is {what}; give the name of a file")
        nearest = nearest.parent
    if not nearest.is_dir():
        raise InputError(f"{target}: cannot be written: {nearest.name} is a file; choose another folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{target}: cannot be written: no permission for {nearest}; choose another folder")


def _nearest(path: Path) -> Path:
    """The path, or its first parent that exists."""
    for candidate in (path, *path.parents):
        with suppress(FileNotFoundError, NotADirectoryError):
            candidate.stat()
            break
    return candidate


@contextmanager
def atomic_path(path: StrPath) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces ``path`` if the block succeeds."""
    check_writable(path)
    target = Path(path)
    scratch = target.parent / f".bondfire-{secrets.token_hex(6)}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: StrPath, content: str | bytes) -> None:
    """Write text as UTF-8, or bytes as they are."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)
