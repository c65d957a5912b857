"""``bondfire compare-products``."""

from pathlib import Path
from typing import Annotated, Any

from bondfire.api.comparison import compare_products
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes, warn
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.reports import comparison_wording as words
from bondfire.studies.comparison import ProductComparison

_SOURCES = {
    "product": Annotated[list[str] | None, o.text("--product", "Product files, or bundled names.", "LIST")],
    "published": Annotated[
        list[str] | None,
        o.text(
            "--published",
            "A published table of resistances in kN: CSV or a workbook. May be repeated.",
            "FILE",
        ),
    ],
    "published_column": Annotated[
        str | None,
        o.text(
            "--published-column",
            "Your headings in --published, if they are not recognised, as in hef_mm=Depth.",
            "NAMES",
        ),
    ],
    "reference": Annotated[
        str | None,
        o.text(
            "--reference",
            "The product or table by which the others are divided. Default: the first table, else "
            "the first product.",
            "NAME",
        ),
    ],
}
_Out = Annotated[list[Path] | None, o.text("--out", "Write the cells: .csv or .xlsx.", "FILE")]


@o.with_options(_SOURCES, o.SIZES, BondOptions, HeatOptions, o.WORKERS, without=("mesh",))
def command(
    as_json: o.Json = False, out: _Out = None, plot: o.Plot = None, report: o.Report = None, **options: Any
) -> None:
    """Bond resistances of products and published tables side by side, and as ratios to one of them.

    With --published, the sizes and times that are not given are those of the tables.
    """
    check_names(plots=(plot,), tables=out or (), report=report)
    with progress_bar("Solving") as progress:
        result = compare_products(progress=progress, **options)
    for path in out or ():
        from bondfire.reports.sheets.comparison import write_comparison

        write_comparison(result, path)
    write_files(result, plot=plot, report=report)
    if not as_json:
        _print(result)
        return
    print_json(result)
    for warning in result.warnings:
        warn(warning)


def _print(result: ProductComparison) -> None:
    times = words.times_of(result)
    say("Ratios to the reference A, and numbers of cells:")
    print_table(*words.summary(result), left=[0, 1])
    for source in result.sources[1:]:
        say(f"\nN⁰_Rk,p,fi in kN of {source.name} ({source.letter}) beside {result.reference} (A):")
        heads = [
            f"{f'{time:g} min' if letter == 'A' else ''}\n{letter}"
            for time in times
            for letter in words.letters(source)
        ]
        print_table(["d\nmm", "h_ef\nmm", *heads], words.side_by_side(result, source, times))
    say_notes([words.legend(), *words.skipped_lines(result), *result.notes])
