"""``bondfire optimise``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.optimise import optimise
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.notes import without
from bondfire.reports.check_wording import short_title
from bondfire.rounding import up
from bondfire.studies.optimise.study import Optimisation, PassingOption, label_of

_FLAGS = {
    "product": Annotated[
        list[str] | None, o.text("--product", "The products to try. Default: the case's.", "LIST")
    ],
    "diameter_mm": Annotated[
        Any, o.numbers("--diameter", "The diameters to try. Default: all the product's.")
    ],
    "grade": Annotated[
        list[str] | None,
        o.text(
            "--grade",
            "The steel grades to try. Default: the case's, and the product's of the same metal.",
            "LIST",
        ),
    ],
    "hef_mm": o.Hefs,
    "prices": Annotated[
        Path | None,
        o.text(
            "--prices",
            "Rank by cost, with the prices in this file. Default: by the volume of steel and mortar.",
            "FILE.toml",
        ),
    ],
    "minutes": o.Minutes,
}
_FROM_THE_CASE = ("alpha_sus", *CHOICES, "segment_mm", "steel", "thickness_mm", "edge_mm", "mesh")


@o.with_options(_FLAGS, BondOptions, HeatOptions, o.WORKERS, without=_FROM_THE_CASE)
def command(
    case: Annotated[Path, typer.Argument(metavar="CASE.toml", help="The fastening and its loads.")],
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Find the least depth that passes for each size, grade and product, the most economical first.

    The exit status is 1 if nothing passes.
    """
    with progress_bar("Searching") as progress:
        result = optimise(case, progress=progress, **options)
    print_json(result) if as_json else _print(result)
    if not result.passes:
        raise typer.Exit(1)


def _print(result: Optimisation) -> None:
    products = {one.product for one in result.options} | {one.product for one in result.rejected}
    several = len(products) > 1
    say(result.name if several else f"{result.name}: {next(iter(products))}")
    if (least := result.protection) and least.thickness_mm is not None:
        say(
            f"Least thickness of {least.material} for the case's own fasteners: {least.thickness_mm:g} mm, "
            f"at a utilisation of {up(least.utilisation or 0)} ({least.reason}).\n"
        )
    if result.options:
        say(f"These pass, ranked by {'cost' if result.ranked_by == 'cost' else 'steel and mortar used'}:\n")
        # Whole names would make the table wider than a terminal.
        passing = dict.fromkeys(one.product for one in result.options if several)
        marks = {name: f"P{number}" for number, name in enumerate(passing, 1)}
        rows = [_cells(one, result, marks.get(one.product)) for one in result.options]
        left = [at for at, head in enumerate(rows[0], 1) if head in ("product", "grade", "governed by")]
        numbered = ([number, *row.values()] for number, row in enumerate(rows, 1))
        print_table(["", *rows[0]], numbered, left=left)
        for name, mark in marks.items():
            say(f"{mark}: {name}")
    if result.rejected:
        say("\nThe others:" if result.options else "")
    for one in result.rejected:
        depth = f", at h_ef = {one.hef_mm:g} mm" if one.hef_mm else ""
        say(f"- {f'{one.product}, ' * several}{label_of(one)}{depth}: {one.reason.rstrip('.')}.")
    say_notes(without(result.notes, "rod-length", "mortar-volume"))


def _cells(one: PassingOption, result: Optimisation, product: str | None) -> dict[str, str]:
    cells = {
        "product": product,
        "d\nmm": f"{one.diameter_mm:g}",
        "grade": one.grade or "–",
        "h_ef\nmm": f"{one.hef_mm:g}",
        "member\nmm": None if one.check.design.case.member.thickness_mm else f"{one.thickness_mm:g}",
        "E_d/R_d": up(one.utilisation or 0),
        "governed by": short_title(one.governing.mode) if one.governing else "–",
        "steel\nkg": f"{one.steel_kg:.2f}",
        "mortar\nml": "–" if one.mortar_ml is None else up(one.mortar_ml, 0),
        f"cost\n{result.currency or ''}": None if one.cost is None else f"{one.cost:.2f}",
    }
    return {head: cell for head, cell in cells.items() if cell is not None}
