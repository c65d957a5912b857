"""The files of the workbench's folder, and what kind each is."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path, PurePosixPath
from typing import Any

from bondfire.confinement import Stamp, inside, stamp_of
from bondfire.errors import InputError
from bondfire.files import write_atomically
from bondfire.inputs.case import is_rebar_case
from bondfire.inputs.documents import read_toml

PRODUCTS = ("mortar", "screw", "rebar")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_BY_SUFFIX = {
    **dict.fromkeys(TABLE_SUFFIXES, "table"),
    **dict.fromkeys((".pdf", ".html", ".docx"), "document"),
    **dict.fromkeys((".png", ".jpg", ".jpeg"), "picture"),
    ".msh": "mesh",
}
# The keys that give a TOML file's kind away, in the order in which they are tried.
_BY_KEYS = {
    "case": {"fastener", "member"},
    "mortar": {"bond"},
    "project": {"cases", "table", "template", "quantities"},
    "study": {"product", "diameter_mm", "hef_mm"},
    "issuer": {"company", "logo"},
}
MOST_FILES, _DEEPEST = 2000, 3
_RESERVED = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)  # devices on Windows


@dataclass(frozen=True)
class Listed:
    """``name`` is the path from the folder, with ``/``. A TOML file that cannot be read is "unreadable"."""

    name: str
    kind: str
    title: str
    stamp: Stamp


class Folder:
    """Every name is checked to stay inside."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._known: dict[str, Listed] = {}

    def path(self, name: str) -> Path:
        return inside(self.root, name)

    def files(self, *kinds: str) -> list[Listed]:
        """Those of these kinds, or all, by name."""
        self._known = {name: self._listed(name) for name in islice(self._names(), MOST_FILES)}
        found = (one for one in self._known.values() if one.kind in kinds or not kinds)
        return sorted(found, key=lambda one: one.name.casefold())

    def free_name(self, wanted: str, *, beside: str = "") -> str:
        """A name like ``wanted`` that is harmless on every system, and that no file has yet."""
        names = (named_by(beside, name) for name in _numbered(safe_name(wanted)))
        return next(name for name in names if not os.path.lexists(self.root / name))

    def create(self, wanted: str, content: str | bytes, *, beside: str = "") -> str:
        """Write a new file, and return the name that it got. Nothing is overwritten."""
        name = self.free_name(wanted, beside=beside)
        write_atomically(self.path(name), content)
        return name

    def keep(self, wanted: str, content: bytes) -> str:
        """``create``, unless a file of that name has this content already."""
        name = next(name for name in _numbered(safe_name(wanted)) if self.is_free_for(name, content))
        if not (path := self.path(name)).exists():
            write_atomically(path, content)
        return name

    def is_free_for(self, name: str, content: bytes) -> bool:
        """Whether nothing has this name, but perhaps an ordinary file with this very content."""
        if not os.path.lexists(path := self.root / name):
            return True
        is_alike = path.is_file() and not path.is_symlink() and path.stat().st_size == len(content)
        return is_alike and self.path(name).read_bytes() == content

    def _names(self) -> Iterator[str]:
        for top, folders, names in os.walk(self.root):
            below = Path(top).relative_to(self.root)
            is_deep = len(below.parts) >= _DEEPEST or "pyvenv.cfg" in names
            folders[:] = (
                [] if is_deep else sorted(name for name in folders if not name.startswith((".", "_")))
            )
            for name in names:
                suffix = Path(name).suffix.lower()
                if (suffix == ".toml" or suffix in _BY_SUFFIX) and not name.startswith((".", "~$")):
                    yield (below / name).as_posix()

    def _listed(self, name: str) -> Listed:
        path = self.root / name
        stamp, known = stamp_of(path), self._known.get(name)
        if known and known.stamp == stamp:
            return known
        try:
            if not self.path(name).is_file():  # reading a pipe would never end
                return Listed(name, "unreadable", "", stamp)
            if kind := _BY_SUFFIX.get(path.suffix.lower()):
                return Listed(name, kind, "", stamp)
            content = read_toml(path)
        except InputError:
            return Listed(name, "unreadable", "", stamp)
        title = content.get("name")
        return Listed(name, kind_of(content), title if isinstance(title, str) else "", stamp)


def kind_of(content: dict[str, Any]) -> str:
    """The kind of a TOML file as ``bondfire schema`` names it, even if it is unfinished; or "other"."""
    if is_rebar_case(content):
        return "rebar-case"
    if (stated := str(content.get("kind")).strip().lower()) in PRODUCTS:
        return stated
    return next((kind for kind, keys in _BY_KEYS.items() if keys & set(content)), "other")


def safe_name(wanted: str) -> str:
    """Users' text as the name of one file, with its suffix."""
    stem, dot, suffix = re.sub(r"[^\w .,()+-]", "_", wanted).strip(" .").rpartition(".")
    name = f"{stem[:80].strip(' .')}{dot}{suffix[:80]}".lstrip("-. _") or "file"
    return f"file-{name}" if _RESERVED.match(name) else name


def relative(name: str, *, to: str) -> str:
    """How the file ``to`` names the file ``name``: by a path from its own folder."""
    return Path(os.path.relpath(name, PurePosixPath(to).parent)).as_posix()


def named_by(file: str, path: str) -> str:
    """The opposite of ``relative``: the name of the file that ``file`` calls ``path``."""
    return Path(os.path.normpath(PurePosixPath(file).parent / path)).as_posix()


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{Path(name).stem}-{number}{Path(name).suffix}" for number in count(2))
