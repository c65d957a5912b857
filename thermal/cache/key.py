"""A heat problem's name in the cache: a digest of all that decides its temperatures, and nothing else."""

import hashlib
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache
from importlib import metadata, util
from pathlib import Path
from typing import Any

import numpy as np

import meshes
import thermal
from thermal.fem.choice import DOLFINX, engine_name
from thermal.problem import HeatProblem


class Unkeyable(Exception):
    """The problem holds something whose content cannot be told, so it is solved every time."""


def problem_key(problem: HeatProblem, engine: str | None = None) -> str:
    """A digest of the problem, the solver's code and the versions of the engine and of gmsh."""
    library = (
        ("dolfinx", "fenics-dolfinx") if (engine or engine_name()) == DOLFINX else ("skfem", "scikit-fem")
    )
    parts = (solver_version(), _installed(*library), _installed("gmsh", "gmsh"), _describe(problem))
    return _digest("\n".join(parts).encode())


@cache
def solver_version() -> str:
    """A digest of the code that meshes and solves, so that no change to it can meet an old entry."""
    folders = (Path(package.__path__[0]) for package in (meshes, thermal))
    files = [path for folder in folders for kind in ("*.py", "*.c") for path in sorted(folder.rglob(kind))]
    # Line ends differ between checkouts of the same code.
    return _digest(b"\0".join(path.read_bytes().replace(b"\r\n", b"\n") for path in files))[:16]


@cache
def _installed(module: str, distribution: str) -> str:
    """A library's version, found without importing it."""
    try:
        return f"{distribution} {metadata.version(distribution)}"
    except metadata.PackageNotFoundError:  # built from source: its first file stands for the version
        spec = util.find_spec(module)
        return f"{distribution} {Path(spec.origin).stat().st_mtime_ns if spec and spec.origin else 'missing'}"


def _describe(value: Any) -> str:
    """Text that is equal for equal values. A ``compare=False`` field is a label, and is left out."""
    if value is None or isinstance(value, bool | str):
        return repr(value)
    if isinstance(value, int | float | np.integer | np.floating):
        return repr(float(value) + 0.0)  # 12 and 12.0 alike, and 0.0 and −0.0
    if isinstance(value, tuple | list):
        if len(value) > 50 and (table := _as_table(value)) is not None:  # a furnace record can be very long
            return _describe(table)
        return f"({','.join(map(_describe, value))})"
    if is_dataclass(value):
        prefix, names = _layout(value.__class__)
        return prefix + _describe([getattr(value, name) for name in names])
    if isinstance(value, set | frozenset):
        return f"{{{','.join(sorted(map(_describe, value)))}}}"
    if isinstance(value, Mapping):
        return f"{{{','.join(sorted(map(_describe, value.items())))}}}"
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return f"{value.dtype.str}{value.shape}{_digest(value.tobytes())}"
    if isinstance(value, bytes):
        return _digest(value)
    if isinstance(value, Path):
        return _file_digest(value)
    raise Unkeyable(type(value).__name__)


def _as_table(rows: Any) -> Any:
    """Rows of numbers as one array, or None if they hold anything else."""
    with suppress(ValueError):  # rows of different lengths
        if (table := np.array(rows)).dtype.kind in "if":
            return table + 0.0
    return None


@cache
def _layout(kind: Any) -> tuple[str, tuple[str, ...]]:
    """A class's name and deciding fields. Code from outside the solver adds the digest of its file."""
    names = tuple(field.name for field in fields(kind) if field.compare)
    prefix = f"{kind.__module__}.{kind.__qualname__}{names}"
    for module in sorted({base.__module__ for base in kind.__mro__}):
        if module.partition(".")[0] not in {"meshes", "thermal", *sys.stdlib_module_names}:
            source = getattr(sys.modules.get(module), "__file__", None)
            if source is None:  # typed into a notebook, where it can change at any time
                raise Unkeyable(kind.__qualname__)
            prefix += _file_digest(Path(source))
    return prefix, names


def _file_digest(path: Path) -> str:
    try:
        return _digest(path.read_bytes())
    except OSError as error:
        raise Unkeyable(str(path)) from error


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
