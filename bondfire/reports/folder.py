"""Replacing the files of a dossier together. The folder's other files are never touched."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bondfire.errors import InputError
from bondfire.files import StrPath


def check_folder(folder: StrPath, names: Iterable[str]) -> None:
    """Refuse, before any solve, a folder that cannot take files of these names."""
    target = Path(folder)
    try:
        nearest = next(path for path in (target, *target.absolute().parents) if path.exists())
        taken = [target / name for name in names if (target / name).is_dir()]
    except (OSError, ValueError) as error:
        raise InputError(
            f"{target}: cannot be used as a folder: {getattr(error, 'strerror', error)}"
        ) from error
    if not nearest.is_dir():
        raise InputError(f"{nearest}: is a file, where the dossier needs a folder; choose another name")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"{nearest}: cannot be written; choose another folder")
    if taken:
        raise InputError(f"{taken[0]}: is a folder, where the dossier needs a file; move it away")


@contextmanager
def replacing(folder: StrPath) -> Iterator[Path]:
    """Yield a scratch folder. If the block succeeds, all its files move into ``folder``; if not, none."""
    target = Path(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".bondfire-", dir=target))
        new, earlier = scratch / "new", scratch / "earlier"
        try:
            new.mkdir()
            earlier.mkdir()
            yield new
            _swap(new, target, earlier)
        finally:
            # Earlier files that could not be put back stay here, where they can still be found.
            if not any(earlier.glob("*")):
                shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        hint = "; is one of its files open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"{target}: cannot be written: {error.strerror or error}{hint}") from error


def _swap(new: Path, target: Path, earlier: Path) -> None:
    """All earlier files leave before any new one comes, so not even a power cut mixes two dossiers."""
    names = sorted(path.name for path in new.iterdir())
    check_folder(target, names)
    try:
        for name in names:
            if os.path.lexists(target / name):
                (target / name).replace(earlier / name)
        for name in names:
            (new / name).replace(target / name)
    except BaseException:
        for name in names:
            if not (new / name).exists():
                (target / name).unlink()
            if os.path.lexists(earlier / name):
                (earlier / name).replace(target / name)
        raise
    shutil.rmtree(earlier, ignore_errors=True)
