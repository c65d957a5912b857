"""``bondfire benchmark-steel``."""

from itertools import groupby
from typing import Annotated

import typer

from benchmarks.annex_b import ComparedStress
from bondfire.api.verification import benchmark_steel
from bondfire.assessment.annex_b import SteelBenchmark
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes

_TITLES = {
    "B.1": "threaded rods, carbon steel",
    "B.2": "reinforcing bars, carbon steel",
    "B.3": "threaded rods, stainless steel",
    "B.4": "reinforcing bars, stainless steel",
}


def command(
    accuracy: Annotated[
        str, o.text("--accuracy", "How fine the mesh and the time steps are: default or fine.", "NAME")
    ] = "default",
    no_cache: o.NoCache = False,
    as_json: o.Json = False,
) -> None:
    """Compare k_fi,s at the computed steel temperature with TR 082 Tables B.1 to B.4."""
    with progress_bar("Solving") as progress:
        result = benchmark_steel(accuracy=accuracy, cache=not no_cache, progress=progress)
    print_json(result) if as_json else _print(result)
    if not result.passes:
        raise typer.Exit(1)


def _factors(cell: ComparedStress) -> str:
    return f"{'*' * (not cell.passes)}{cell.k_model:.3f} {cell.k_table:.3f}"


def _print(result: SteelBenchmark) -> None:
    for name, group in groupby(result.rows, lambda cell: cell.table):
        cells = list(group)
        sizes = [list(row) for _, row in groupby(cells, lambda cell: cell.diameter_mm)]
        say(f"Table {name}, {_TITLES[name]}\n")
        rows = [[f"{row[0].diameter_mm:g}", *map(_factors, row)] for row in sizes]
        print_table(["d\nmm", *(f"R{cell.minutes:g}\nmodel table" for cell in sizes[0])], rows)
        deviations = [cell.deviation_percent for cell in cells]
        say(
            f"\n{sum(cell.passes for cell in cells)} of {len(cells)} within ±{result.tolerance_percent:g} %; "
            f"the model is {min(deviations):+.1f} to {max(deviations):+.1f} % from the table.\n"
        )
    say("Every cell is within the limit." if result.passes else "The cells marked * are beyond the limit.")
    say_notes(
        [
            "The factors multiply f_yk/f_uk. A model value above the table's is on the unsafe side of it.",
            "Annex B sets no limit: this one is what Annex A.2 allows a model's temperatures.",
            f"The rod is embedded 20·d and is unprotected. Engine: {result.engine}.",
        ]
    )
