"""``bondfire resistance``."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.single import resistance
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_field, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_notes, say_warnings
from bondfire.fastening.single import BondResult, Resistance
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.notes import other_than_warnings
from bondfire.rounding import down


@o.with_options(o.ROD, {"profiles_column": o.ProfilesColumn}, BondOptions, HeatOptions)
def command(
    case: o.CaseFile = None,
    show_segments: Annotated[
        bool,
        typer.Option(
            "--show-segments", help="Print each segment of the bond, with its temperature and force."
        ),
    ] = False,
    profiles: Annotated[
        Path | None,
        o.text("--profiles", "Take the temperatures from your own table, and solve nothing.", "FILE"),
    ] = None,
    table_a1: Annotated[
        bool,
        typer.Option(
            "--table-a1",
            help="Take the temperatures from TR 082 Table A.1. Only for the sizes that it lists.",
        ),
    ] = False,
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    section: o.Section = None,
    export: o.Export = None,
    **options: Any,
) -> None:
    """Bond resistance in fire of a single fastener, N⁰_Rk,p,fi, by TR 082 Eq. (7.2) to (7.6)."""
    check_names(plots=(plot, section), report=report, export=export)
    options["keep_field"] = bool(export or section or (report and not (profiles or table_a1)))
    with progress_bar("Solving") as progress:
        result = resistance(case, profiles=profiles, table_a1=table_a1, progress=progress, **options)
    write_field(result.solution, export=export, section=section)
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result, show_segments)


def _print(result: Resistance, show_segments: bool) -> None:
    say(f"{result.product}: d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm")
    say(f"τ_Rk,cr = {result.tau_rk_cr_mpa:g} MPa; {result.law}.")
    if result.heat_model:
        say_model(result.heat_model)
    else:
        say(f"Temperatures from {result.temperatures}.")
    several = any(one.fastener for one in result.results)
    sided = bool(result.heat_model and result.heat_model.model == "3d")
    columns: dict[str, Callable[[BondResult], object]] = {
        "time\nmin": lambda one: f"{one.minutes:g}",
        **({"fastener": lambda one: one.fastener} if several else {}),
        "N⁰_Rk,p,fi\nkN": lambda one: down(one.n0_rk_p_fi_kn),
        "segment sum\nEq. (7.6)": lambda one: down(one.segment_sum_kn),
        "integral\nEq. (7.6)": lambda one: down(one.integral_kn),
        "simplified\nEq. (7.3)": lambda one: down(one.simplified_kn),
        **({"hottest side\nkN": lambda one: down(one.hottest_side_kn)} if sided else {}),
        "hottest\n°C": lambda one: f"{one.max_temperature_c:.0f}",
    }
    say()
    print_table(list(columns), ([cell(one) for cell in columns.values()] for one in result.results))
    say_warnings(result.warnings)
    for one in result.results if show_segments else ():
        _print_segments(result, one, several)
    say_notes(
        [
            "N⁰_Rk,p,fi is the lower of the sum and the integral. Resistances are rounded down.",
            *other_than_warnings(result.notes),
        ]
    )


def _print_segments(result: Resistance, one: BondResult, several: bool) -> None:
    which = f", fastener {one.fastener + 1}" if several else ""
    factors = (result.psi_sus_fire, result.diameter_mm, result.tau_rk_cr_mpa, one.segments[0].to_mm)
    numbers = "{:.4g}·π·{:g}·{:g}·{:.5g}·k / 1000".format(*factors)
    say(f"\n{one.minutes:g} min{which}: force = ψ_sus,fire·π·d·τ_Rk,cr·Δx·k = {numbers}")
    added_k = dict.fromkeys((0.0, result.margin_k))
    rows = [
        [
            f"{s.from_mm:.1f}",
            f"{s.to_mm:.1f}",
            *(f"{s.temperature_c + k:.2f}" for k in added_k),
            f"{s.k:.4f}",
            f"{s.force_kn:.4f}",
        ]
        for s in one.segments
    ]
    headers = ["from\nmm", "to\nmm", "mean θ\n°C", "k_fi,p", "force\nkN"]
    headers[3:3] = [f"θ + {result.margin_k:g} K\n°C"] if result.margin_k else []
    print_table(headers, [*rows, [*[""] * (len(headers) - 2), "sum", f"{one.segment_sum_kn:.4f}"]])
