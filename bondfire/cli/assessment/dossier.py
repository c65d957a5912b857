"""``bondfire dossier``."""

from pathlib import Path
from typing import Annotated, Any

from bondfire.api.dossier import dossier
from bondfire.cli import options as o
from bondfire.cli.output import print_json, progress_bar, say, say_notes, warn
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.rounding import up

_TESTS = {
    "tests": Annotated[Path | None, o.text("--tests", "Pull-out tests to show, as fit reads them.", "FILE")],
    "exclude": Annotated[list[str] | None, o.text("--exclude", "Tests to leave out of the fit.", "TESTS")],
    "include": o.Include,
    "tests_column": o.TestsColumn,
}


@o.with_options(_TESTS, o.SIZES, BondOptions, HeatOptions, o.WORKERS, without=("edge_mm", "mesh", "model"))
def command(
    product: o.Product,
    diameter_mm: o.Diameters,
    out: Annotated[Path, o.text("--out", "The folder to write to. Its other files stay.", "DIR")],
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Write a product's fire tables as report.html, report.pdf, tables.xlsx and manifest.json.

    Misses in this mortar's Annex A.2 benchmark are stated, and the exit status stays 0.
    """
    with progress_bar("Solving") as progress:
        result = dossier(product=product, diameter_mm=diameter_mm, out=out, progress=progress, **options)
    if as_json:
        print_json(result)
        for warning in result.warnings:
            warn(warning)
        if not result.benchmark_passes:
            warn(result.benchmark_outcome)
        return
    skipped = f" Sizes out of scope, which the report lists: {len(result.skipped)}." if result.skipped else ""
    say(f"{result.product}: {len(result.rows)} cells.{skipped}")
    say(result.benchmark_outcome)
    say(
        "The numerical error of a cell is estimated at no more than "
        f"{up(result.error_k)} K and {up(result.error_kn)} kN."
    )
    say_notes(result.notes)
    say()
    for file in result.files:
        say(f"Wrote {file}")
