"""manifest.json: all that another machine needs to recompute a dossier, and the values to compare with."""

import base64
import hashlib
import json
import platform
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib import metadata
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

from bondfire.errors import InputError
from bondfire.files import StrPath, write_atomically
from bondfire.results import Value, plain
from bondfire.version import __version__

_LIBRARIES = ("numpy", "scipy", "gmsh", "fenics-dolfinx", "scikit-fem")


@dataclass(frozen=True)
class Embedded:
    """An input file, with its content as text where it is UTF-8 and as Base64 otherwise."""

    name: str
    sha256: str
    encoding: str
    content: str


def embed(file: StrPath | Traversable) -> Embedded:
    """Read an input file into the manifest."""
    source = file if isinstance(file, Traversable) else Path(file)
    try:
        content = source.read_bytes()
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {error.strerror or error}") from error
    digest = hashlib.sha256(content).hexdigest()
    try:
        return Embedded(source.name, digest, "utf-8", content.decode())
    except UnicodeDecodeError:
        return Embedded(source.name, digest, "base64", base64.b64encode(content).decode())


def versions() -> dict[str, str]:
    """The releases installed here of all that can move a number."""
    found = {"bondfire": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        try:
            found[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            continue
    return found


def write_manifest(
    path: StrPath,
    *,
    command: str,
    arguments: Mapping[str, Any],
    files: Mapping[str, Embedded],
    settings: Mapping[str, Any],
    values: Sequence[Value],
) -> None:
    """Write a manifest. ``arguments`` and ``files`` are what the command's ``recompute`` is given."""
    head = {
        "format": 1,
        "command": command,
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
        "versions": versions(),
        "platform": f"{platform.system()} {platform.machine()}",
        "inputs": {"arguments": plain(arguments), "files": plain(files)},
        "settings": plain(settings),
    }
    # One value a line, so that two manifests can be compared line by line.
    lines = ",\n    ".join(json.dumps(plain(value), ensure_ascii=False, allow_nan=False) for value in values)
    text = json.dumps(head, ensure_ascii=False, allow_nan=False, indent=2).removesuffix("\n}")
    write_atomically(path, f'{text},\n  "results": [\n    {lines}\n  ]\n}}\n'.encode(errors="replace"))
