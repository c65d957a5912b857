"""``bondfire verify``."""

from typing import Annotated

import typer

from benchmarks.verification.cases import Point
from bondfire.api.verification import verify
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say


def command(
    every_point: Annotated[
        bool, typer.Option("--all", help="Print every point, not each case's worst.")
    ] = False,
    as_json: o.Json = False,
) -> None:
    """Run the solver on problems whose answers are known.

    They are the examples of DIN EN 1991-1-2/NA Annex CC, eight SFPE cases, and exact solutions.
    """
    with progress_bar("Verifying") as progress:
        result = verify(progress=progress)
    if as_json:
        print_json(result)
    else:
        rows = [
            [case.name, *_cells(point)]
            for case in result.cases
            for point in case.points
            if every_point or point is case.worst or not point.passes
        ]
        headers = ["case", "point" if every_point else "worst point", "reference", "result", "tolerance"]
        print_table([*headers, "unit", ""], rows, left=[0, 1, 5, 6])
        passed, points = sum(case.passes for case in result.cases), sum(len(c.points) for c in result.cases)
        say(
            f"\n{passed} of {len(result.cases)} cases pass, judged at "
            f"{points} points. Engine: {result.engine}."
        )
        say(
            "Annex CC example 3 is held to the annex's 1 % alone at 60 min. Its reference there is a mean of "
            "several programs, and lies more than the annex's 5 K below the converged solution."
        )
    if not result.passes:
        raise typer.Exit(1)


def _cells(point: Point) -> list[str]:
    digits = 1 if point.tolerance >= 1 else 2
    numbers = [f"{value:.{digits}f}" for value in (point.reference, point.result, point.tolerance)]
    return [point.label, *numbers[:2], f"±{numbers[2]}", point.unit, "pass" if point.passes else "FAIL"]
