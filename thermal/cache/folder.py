"""The cache's folder: entries by name, within a size limit, for any number of processes at once.

An entry appears by an atomic rename, so readers need no lock. Writers lock only the running total.
"""

import math
import os
import re
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from thermal.errors import ProblemError
from thermal.machine import cache_home

DEFAULT_LIMIT_MB = 2000.0
# Only files with such a name are ever counted or removed: the folder may be one of the user's own.
_OURS = re.compile(r"[0-9a-f]{64}\.(heat|[0-9a-f]{12}\.part)")
_ABANDONED_S = 3600
_LOCK_WAIT_S = 10
_TRIM_TO = 0.8  # of the limit, so that the folder is not scanned at every write


@dataclass(frozen=True)
class CacheFolder:
    """Where entries are kept, and how many bytes they may take."""

    path: Path
    limit_bytes: int

    @classmethod
    def from_environment(cls) -> "CacheFolder | None":
        """The folder that BONDFIRE_CACHE and BONDFIRE_CACHE_MB describe, or None if the cache is off."""
        home = cache_home()
        return cls(home / "solutions", _limit_bytes()) if home else None

    def read(self, key: str) -> bytes | None:
        """An entry's bytes, or None. Reading marks it as recently used."""
        path = self.path / f"{key}.heat"
        try:
            content = path.read_bytes()
        except OSError:
            return None
        with suppress(OSError):
            os.utime(path)
        return content

    def write(self, key: str, content: bytes) -> None:
        """Keep an entry, dropping the least recently used ones to make room. Raises ``OSError``."""
        if len(content) > _TRIM_TO * self.limit_bytes:
            return
        self.path.mkdir(parents=True, exist_ok=True)
        scratch = self.path / f"{key}.{secrets.token_hex(6)}.part"
        try:
            scratch.write_bytes(content)
            with self._locked():
                # Counted first: a kill between the two steps then leaves the total too high, never too low.
                self._make_room(len(content))
                scratch.replace(self.path / f"{key}.heat")
        finally:
            with suppress(OSError):
                scratch.unlink()

    def sizes(self) -> list[int]:
        """The bytes of each entry."""
        return [size for _, size, _ in self._scan()]

    def clear(self) -> None:
        """Remove every entry. Raises ``OSError``."""
        if self.path.is_dir():
            with self._locked():
                self._total_file.write_text(str(self._trim(0)))

    @property
    def _total_file(self) -> Path:
        return self.path / "bondfire-total-bytes"

    @contextmanager
    def _locked(self) -> Iterator[None]:
        with _lock(self.path / "bondfire.lock", os.getpid()).acquire(_LOCK_WAIT_S):  # a timeout is an OSError
            yield

    def _make_room(self, needed: int) -> None:
        try:
            total = int(self._total_file.read_bytes())
        except (OSError, ValueError):
            total = -1
        if not 0 <= total <= self.limit_bytes - needed:
            total = self._trim(int(_TRIM_TO * self.limit_bytes) - needed)
        # In place and at a fixed width: truncating a file makes some file systems flush it.
        with os.fdopen(os.open(self._total_file, os.O_WRONLY | os.O_CREAT, 0o666), "wb") as file:
            file.write(b"%20d" % (total + needed))

    def _trim(self, allowed: int) -> int:
        """Remove the oldest entries until at most ``allowed`` bytes are left, and return how many are."""
        entries = sorted(self._scan())
        total = sum(size for _, size, _ in entries)
        for _, size, path in entries:
            if total > allowed or size == 0:
                path.unlink(missing_ok=True)
                total -= size
        return total

    def _scan(self) -> Iterator[tuple[float, int, Path]]:
        """Last use, size and path of each entry, and of what a killed writer left behind."""
        with suppress(FileNotFoundError, NotADirectoryError), os.scandir(self.path) as files:
            for file in files:
                if _OURS.fullmatch(file.name):
                    with suppress(FileNotFoundError):
                        status = file.stat()
                        if file.name.endswith(".heat") or time.time() - status.st_mtime > _ABANDONED_S:
                            yield status.st_mtime, status.st_size, Path(file.path)


@lru_cache(maxsize=4)
def _lock(path: Path, process: int) -> Any:
    """Making one takes longer than the write. Threads take turns at it, and a fork makes its own."""
    from filelock import FileLock  # slow to import, and a cache hit has no use for it

    return FileLock(path)


def _limit_bytes() -> int:
    text = os.environ.get("BONDFIRE_CACHE_MB") or str(DEFAULT_LIMIT_MB)
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return round(float(text) * 1e6)
    raise ProblemError(f"BONDFIRE_CACHE_MB = {text!r} must be a number of megabytes above 0, such as 500")
