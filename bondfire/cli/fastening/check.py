"""``bondfire check``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.design import check
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.fastening.check_output import print_check
from bondfire.cli.output import print_json, progress_bar
from bondfire.cli.rebar.case_output import print_joint
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports.check_wording import Detail

_FLAGS = {"product": o.OptionalProduct, "minutes": o.Minutes}
_FROM_THE_CASE = ("alpha_sus", *CHOICES, "steel", "thickness_mm", "edge_mm")
_DETAIL = (
    "How much is shown. summary: the verdict, and each mode's worst load. governing: also the worst load "
    "of each situation in full. all: every load. Default: summary on the terminal, governing in a report."
)


@o.with_options(_FLAGS, BondOptions, HeatOptions, without=_FROM_THE_CASE)
def command(
    case: Annotated[Path, typer.Argument(metavar="CASE.toml", help="The fastening or joint, and its loads.")],
    show_steps: Annotated[
        bool, typer.Option("--show-steps", help="Print each value as formula, numbers, result and clause.")
    ] = False,
    loads: Annotated[
        str | None,
        typer.Option(
            "--loads",
            metavar="FILE",
            help="A CSV file or workbook of loads, which replaces the case's loads.",
        ),
    ] = None,
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    detail: Annotated[Detail | None, typer.Option("--detail", help=_DETAIL)] = None,
    **options: Any,
) -> None:
    """Verify every failure mode of a fastening or a rebar joint, cold and in fire.

    A fastening follows TR 082, EN 1992-4 and TR 075. The exit status is 1 unless it passes.
    """
    check_names(plots=(plot,), report=report)
    with progress_bar("Solving") as progress:
        result = check(case, loads=loads, progress=progress, keep_field=bool(report), **options)
    write_files(result, plot=plot, report=report, detail=detail or "governing")
    shown = detail or ("all" if show_steps else "summary")
    if as_json:
        print_json(result)
    elif isinstance(result, RebarCheck):
        print_joint(result, shown, show_steps=show_steps)
    else:
        print_check(result, shown, show_steps=show_steps)
    if not result.passes:
        raise typer.Exit(1)
