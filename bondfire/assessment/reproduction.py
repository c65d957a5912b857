"""Recomputing a dossier from its manifest alone."""

import math
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from bondfire.assessment import dossier_manifest, rebar_dossier
from bondfire.display import View
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.inputs.issuer import ROLES
from bondfire.inputs.manifest import Recorded, read_manifest
from bondfire.inputs.values import shown
from bondfire.notes import Note
from bondfire.results import Result, Value
from bondfire.version import versions
from thermal.run import Run

# Half the last digit that a dossier prints, by unit. A verdict must be equal.
TOLERANCES = {"kN": 0.005, "MPa": 0.005, "°C": 0.05, "K": 0.05, "%": 0.05, "mm": 0.05}
RELATIVE_TOLERANCE = 1e-6  # for a number with another unit, or none
_COMMANDS: dict[str, Callable[..., Sequence[Value | Note]]] = {
    "dossier": dossier_manifest.recompute,
    "rebar dossier": rebar_dossier.recompute,
}


@dataclass(frozen=True, kw_only=True)
class Difference:
    """A value that is not reproduced. One that only one side has is None on the other."""

    name: str
    unit: str
    recorded: float | bool | None
    recomputed: float | bool | None


@dataclass(frozen=True, kw_only=True)
class Reproduction(Result):
    """The result of ``reproduce``. ``largest`` holds the greatest difference found in each unit."""

    passes: bool
    command: str
    compared: int
    differences: tuple[Difference, ...]
    tolerances: Mapping[str, float]
    largest: Mapping[str, float]
    recorded_versions: Mapping[str, str]
    versions: Mapping[str, str]
    warnings: tuple[Note, ...] = ()  # of the recomputed dossier, which may read a table more strictly

    _view = View("passes command compared differences", "differences", "name recorded recomputed unit")


def reproduction_of(manifest: StrPath, run: Run) -> Reproduction:
    """Recompute every value of a manifest, or of the dossier in a folder, and compare."""
    path = Path(manifest, "manifest.json") if os.path.isdir(manifest) else Path(manifest)  # noqa: PTH112
    record = read_manifest(path)
    if record.command not in _COMMANDS:
        raise InputError(f"{path}: command = {shown(record.command)} must be {' or '.join(_COMMANDS)}")
    with tempfile.TemporaryDirectory(prefix="bondfire-") as folder:
        try:
            with public_errors():
                unpacked = record.unpack(Path(folder))
                files = {role: file for role, file in unpacked.items() if role not in ROLES}
                found = _COMMANDS[record.command](record.inputs.arguments, files, run)
        except InputError as error:
            raise InputError(f"{path}: {str(error).replace(folder + os.sep, 'embedded file ')}") from error
    fresh = [one for one in found if isinstance(one, Value)]
    differences, largest = _compare(record.results, fresh)
    return Reproduction(
        passes=not differences,
        command=record.command,
        compared=len({value.name for value in record.results} | {value.name for value in fresh}),
        differences=tuple(differences),
        tolerances={unit: TOLERANCES[unit] for unit in largest},
        largest=largest,
        recorded_versions=record.versions,
        versions=versions(),
        warnings=tuple(one for one in found if isinstance(one, Note)),
    )


def _compare(
    recorded: Sequence[Recorded], fresh: Sequence[Value]
) -> tuple[list[Difference], dict[str, float]]:
    """The tolerance follows the recomputed unit, so that no edit of a manifest can widen it."""
    left = {value.name: value for value in recorded}
    differences: list[Difference] = []
    largest: dict[str, float] = {}
    for new in fresh:
        old = left.pop(new.name, None)
        before, after = old.value if old else None, new.value
        if before is None or after is None or isinstance(before, bool) or isinstance(after, bool):
            agrees = before is after
        elif new.unit in TOLERANCES:
            largest[new.unit] = max(largest.get(new.unit, 0.0), min(abs(after - before), 1e300))
            agrees = abs(after - before) <= TOLERANCES[new.unit]
        else:
            agrees = math.isclose(before, after, rel_tol=RELATIVE_TOLERANCE)
        if not (agrees and old and old.unit == new.unit):
            differences.append(Difference(name=new.name, unit=new.unit, recorded=before, recomputed=after))
    differences += [
        Difference(name=old.name, unit=old.unit, recorded=old.value, recomputed=None) for old in left.values()
    ]
    return differences, largest
