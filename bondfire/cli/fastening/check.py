"""``bondfire check``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.design import check
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_warnings
from bondfire.fastening.results import Check, LoadResult
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.bond import CHOICES
from bondfire.notes import other_than_warnings
from bondfire.reports.check_wording import SIGNS, figures, label, outcome, remarks

_FLAGS = {"product": o.OptionalProduct, "minutes": o.Minutes}
_FROM_THE_CASE = ("alpha_sus", *CHOICES, "steel", "thickness_mm", "edge_mm")


@o.with_options(_FLAGS, BondOptions, HeatOptions, without=_FROM_THE_CASE)
def command(
    case: Annotated[Path, typer.Argument(metavar="CASE.toml", help="The fastening and its loads.")],
    show_steps: Annotated[
        bool, typer.Option("--show-steps", help="Print each value as formula, numbers, result and clause.")
    ] = False,
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    **options: Any,
) -> None:
    """Verify a whole fastening to TR 082 and EN 1992-4, or TR 075. Exits with 1 unless it passes."""
    check_names(plots=(plot,), report=report)
    with progress_bar("Solving") as progress:
        result = check(case, progress=progress, **options)
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result, show_steps)
    if not result.passes:
        raise typer.Exit(1)


def _print(result: Check, show_steps: bool) -> None:
    design, fastener = result.design, result.design.case.fastener
    steel = f", grade {fastener.grade}" if fastener.grade else ""
    say(f"{result.name}: {result.product}")
    say(
        f"{len(fastener.positions_mm)} × d = {fastener.diameter_mm:g} mm{steel}, h_ef = {fastener.hef_mm:g} "
        f"mm, in {design.concrete}, {result.thickness_mm:g} mm thick."
    )
    if result.heat_model:
        say_model(result.heat_model)
    for one in result.results:
        _print_load(one, show_steps)
    yours = [
        f"{condition.text} ({condition.clause})" for condition in result.conditions if not condition.enforced
    ]
    defaults = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
    for title, lines in (
        ("For you to confirm", yours),
        ("Readings of the standards", result.readings),
        (
            "Notes",
            [
                *defaults,
                "Resistances are rounded down and utilisations up.",
                *other_than_warnings(result.notes),
            ],
        ),
    ):
        if lines:
            say(f"\n{title}:")
        for line in lines:
            say(f"- {line}")
    say_warnings(result.warnings)
    say()
    say(result.verdict)


def _print_load(one: LoadResult, show_steps: bool) -> None:
    say()
    say(f"{one.when}, {one.load}: {outcome(one)}")
    say(f"Tension in kN: {', '.join(f'{kn:.2f}' for kn in one.tension_kn)}; α_sus = {one.alpha_sus:g}.")
    rows = [
        [label(name, mode, one), *figures(mode), f"{SIGNS[mode.status]} {mode.status}"]
        for name, mode in one.rows
    ]
    if rows:
        print_table(["mode", "action kN", "resistance kN", "utilisation", ""], rows, left=(0, 4))
    for remark in remarks(one):
        say(remark)
    for name, mode in one.rows if show_steps else ():
        if mode.steps:
            say(f"\n{label(name, mode, one)}:")
        for step in mode.steps:
            print(f"  {step}")
