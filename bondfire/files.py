"""Writing files so that a failed run leaves the earlier ones whole."""

import os
import re
import secrets
import shutil
import socket
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from bondfire.confinement import may_write
from bondfire.errors import InputError

StrPath = str | os.PathLike[str]
_WINDOWS = os.name == "nt"
_IN_USE = "it is open in another program, such as Excel, or is read-only; close it or choose another name"


def check_writable(path: StrPath) -> None:
    """Refuse, before any solve, a name that no file can take."""
    may_write(path)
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
        check_not_in_use(target)
        nearest = nearest.parent
    if not nearest.is_dir():
        raise InputError(f"{target}: cannot be written: {nearest.name} is a file; choose another folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{target}: cannot be written: no permission for {nearest}; choose another folder")


def check_not_in_use(file: Path) -> None:
    """Windows cannot replace a file that another program holds open."""
    if _WINDOWS and file.is_file():
        try:
            file.open("r+b").close()
        except OSError as error:
            raise InputError(f"{file}: cannot be written: {_IN_USE}") from error


def scratch_name() -> str:
    """A new name that tells its machine and process, so that a later run can see that it was abandoned."""
    return f"{_scratch_prefix()}{os.getpid()}-{secrets.token_hex(4)}"


def _scratch_prefix() -> str:
    return f".bondfire-{zlib.crc32(os.fsencode(socket.gethostname())):08x}-"


def remove_leftovers(folder: Path, *, folders_too: bool = False) -> None:
    """Remove the scratch files of killed runs. Those of a live run, or of another machine, stay."""
    prefix = _scratch_prefix()
    with suppress(OSError):
        for path in list(folder.glob(f"{prefix}*")):
            if found := re.fullmatch(r"([0-9]{1,9})-[0-9a-f]{8}(\.\w+)?", path.name.removeprefix(prefix)):
                from psutil import pid_exists

                if pid_exists(int(found[1])):
                    continue
                if not path.is_dir():
                    path.unlink()
                elif folders_too:
                    shutil.rmtree(path, ignore_errors=True)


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
    scratch = target.parent / f"{scratch_name()}{target.suffix}"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
        remove_leftovers(target.parent)
    except OSError as error:
        check_not_in_use(target)  # it may have been opened since the check
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: StrPath, content: str | bytes) -> None:
    """Write text as UTF-8, or bytes as they are."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)
