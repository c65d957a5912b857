"""The folder of compiled code, which processes share and a killed one cannot spoil."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from thermal.machine import cache_home


def compiled_folder() -> Path:
    """The first usable of: the user's cache, BONDFIRE_CACHE, and a folder that lasts for this run.

    It is apart from the cache of solutions, so that a new or emptied cache costs no compilation.
    """
    if _usable(folder := user_cache_path("bondfire-compiled", appauthor=False)):
        return folder
    if (home := cache_home()) and _usable(folder := home.absolute() / "compiled"):
        return folder
    return _folder_for_this_run()


def _usable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK | os.X_OK)
    return False


@cache
def _folder_for_this_run() -> Path:
    folder = tempfile.mkdtemp(prefix="bondfire-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


@contextmanager
def compiling() -> Iterator[Path]:
    """Yield the folder, under a lock that dies with its process, and clear of what a killed one left.

    FFCx takes a ``.c`` file without its ``.c.cached`` for a compilation under way, and waits for it in vain.
    """
    from filelock import FileLock

    folder = compiled_folder()
    with FileLock(folder / "lock"):
        for stem in {path.name.partition(".")[0] for path in folder.glob("libffcx_*")}:
            files = list(folder.glob(f"{stem}.*"))
            has_module = any(path.suffix in (".so", ".pyd") and path.stat().st_size for path in files)
            if not (has_module and {folder / f"{stem}.c", folder / f"{stem}.c.cached"} <= set(files)):
                for path in files:
                    path.unlink()
        yield folder
