"""``bondfire reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from bondfire.api.dossier import reproduce
from bondfire.assessment.reproduction import RELATIVE_TOLERANCE, Difference, Reproduction
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_warnings


def command(
    manifest: Annotated[
        Path, typer.Argument(metavar="MANIFEST", help="A dossier's manifest.json, or its folder.")
    ],
    as_json: o.Json = False,
) -> None:
    """Recompute a dossier without the cache, and list each value that differs. Exits with 1 if one does."""
    with progress_bar("Recomputing") as progress:
        result = reproduce(manifest, progress=progress)
    print_json(result) if as_json else _print(result)
    raise typer.Exit(0 if result.passes else 1)


def _print(result: Reproduction) -> None:
    if result.differences:
        print_table(["value", "unit", "recorded", "recomputed"], map(_cells, result.differences), left=[0, 1])
        say()
    say_warnings(result.warnings)
    if result.differences and any(note.code in ("marked-test", "row-left-out") for note in result.warnings):
        say("If the stored dossier counted a row that is left out above, its fit differs for that reason.")
    then, now = result.recorded_versions, result.versions
    for name in dict.fromkeys([*then, *now]):
        if then.get(name) != now.get(name):
            say(f"{name}: {then.get(name, 'absent')} in the manifest, {now.get(name, 'absent')} here.")
    for unit, tolerance in result.tolerances.items():
        say(f"Tolerance {tolerance:g} {unit}; the largest difference is {result.largest[unit]:.2g} {unit}.")
    say(f"Verdicts must be equal, and other numbers within {RELATIVE_TOLERANCE:g} of their size.")
    if result.passes:
        say(f"Reproduced: all {result.compared} values agree.")
    else:
        say(f"NOT reproduced: {len(result.differences)} of {result.compared} values differ.")


def _cells(difference: Difference) -> list[str]:
    values = (difference.recorded, difference.recomputed)
    texts = ["none" if v is None else str(v).lower() if isinstance(v, bool) else f"{v:.7g}" for v in values]
    return [difference.name, difference.unit, *texts]
