"""``bondfire dossier``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from bondfire.api.dossier import dossier
from bondfire.cli import options as o
from bondfire.cli.output import print_json, progress_bar, say, say_notes, warn
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.rounding import up

_TESTS = {
    "tests": Annotated[
        Path | None,
        o.text(
            "--tests",
            "A sheet of pull-out tests to show beside the product's curve. They do not change it.",
            "FILE",
        ),
    ],
    "exclude": Annotated[list[str] | None, o.text("--exclude", "Tests to leave out of the fit.", "TESTS")],
    "include": o.Include,
    "against": Annotated[
        list[str] | None,
        o.text(
            "--against", "Add a comparison with this product or published table. May be repeated.", "FILE"
        ),
    ],
    "tests_column": o.TestsColumn,
}
_FURNACE_TEST = {
    "log": Annotated[
        Path | None,
        o.text(
            "--log",
            "Add a comparison with a furnace test, from its logger's file. See 'bondfire compare'.",
            "FILE",
        ),
    ],
    "sensor": o.Sensors,
    "log_diameter_mm": Annotated[
        float | None, o.number("--log-diameter", "The diameter of the rod in that test.")
    ],
    "log_hef_mm": Annotated[
        float | None, o.number("--log-hef", "The embedment depth of the rod in that test.")
    ],
    "log_thickness_mm": Annotated[
        float | None, o.number("--log-thickness", "The thickness of the member in that test.")
    ],
    "log_steel": Annotated[
        str | None, o.text("--log-steel", "The metal of the rod in that test: carbon or stainless.", "NAME")
    ],
    "log_fire_column": Annotated[
        str | None,
        o.text(
            "--log-fire-column",
            "The columns of --log that hold the furnace's temperature. Default: the fire is ISO 834.",
            "NAMES",
        ),
    ],
}
_DOCUMENT = {
    "language": Annotated[
        str | None, o.text("--language", "The dossier's language: en, de or fr. Default: en.", "CODE")
    ],
    "issuer": o.Issuer,
}
_WHOLE = {
    "diameter_mm": Annotated[
        Any, o.numbers("--diameter", "Diameters, such as 8,10,12. Default: the product's.")
    ],
    "hef_mm": Annotated[
        Any,
        o.numbers(
            "--hef", "Embedment depths, such as 80:200:20. Default: h_ef,min, every 10 mm, and h_ef,max."
        ),
    ],
    "grade": Annotated[
        list[str] | None,
        o.text("--grade", "Steel grades, such as 8.8,A4-70. Default: the product's.", "LIST"),
    ],
    "steel": Annotated[
        str | None, o.text("--steel", "The rod's metal: carbon or stainless. Default: both.", "NAME")
    ],
    **{
        name: o.flag(replace(option, default="all"))
        for name, option in declared(BondOptions).items()
        if name in CHOICES
    },
}


@o.with_options(
    _TESTS,
    o.SIZES,
    BondOptions,
    SteelOptions,
    HeatOptions,
    _WHOLE,
    _FURNACE_TEST,
    _DOCUMENT,
    o.WORKERS,
    without=("edge_mm", "mesh", "model"),
)
def command(
    product: o.Product,
    out: Annotated[Path, o.text("--out", "The folder to write to. Its other files stay.", "DIR")],
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Write a product's fire tables as report.html, report.pdf, tables.xlsx, annex.docx and manifest.json.

    It covers every variant, both steels and the product's grades, unless an option chooses among them.
    Misses in this mortar's Annex A.2 benchmark are stated, and the exit status stays 0.
    """
    with progress_bar("Solving") as progress:
        result = dossier(product=product, out=out, progress=progress, **options)
    if as_json:
        print_json(result)
        for warning in result.warnings:
            warn(warning)
        if not result.benchmark_passes:
            warn(result.benchmark_outcome)
        return
    skipped = f" Sizes out of scope, which the report lists: {len(result.skipped)}." if result.skipped else ""
    say(f"{result.product}: {len(result.rows)} cells.{skipped}")
    steels = dict.fromkeys(cell.steel for cell in result.cells)
    grades = dict.fromkeys(cell.grade for cell in result.cells if cell.grade)
    variants = sum(len(group.labels) for group in result.variants)
    say(f"Variants: {variants}. Steel: {', '.join(steels)}. Grades: {', '.join(grades) or 'none'}.")
    say(result.benchmark_outcome)
    if result.margin_k < result.auto_margin_k:
        say(f"With --margin {result.auto_margin_k:g}, no miss would be on the unsafe side.")
    say(
        "The numerical error of a cell is estimated at no more than "
        f"{up(result.error_k)} K and {up(result.error_kn)} kN."
    )
    say_notes(result.notes_of_all)
    say()
    for file in result.files:
        say(f"Wrote {file}")
