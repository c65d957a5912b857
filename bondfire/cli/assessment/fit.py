"""``bondfire fit``."""

from pathlib import Path
from typing import Annotated

import typer

from bondfire.api.fit import fit
from bondfire.assessment.fitting import Fit
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, say, warn
from bondfire.errors import InputError
from bondfire.reports import fit_wording as words


def command(
    tests: Annotated[str, typer.Argument(metavar="TESTS", help="The test sheet: CSV or XLSX.")],
    law: Annotated[
        str, o.text("--law", "The form of the curve: exponential or power.", "LAW")
    ] = "exponential",
    exclude: Annotated[
        list[str] | None,
        o.text("--exclude", 'Tests to leave out, and why: 1,4 or "3:6=the furnace failed".', "TESTS"),
    ] = None,
    include: o.Include = None,
    tests_column: o.TestsColumn = None,
    out: Annotated[
        Path | None, o.text("--out", "Write a product file. Give --reference and --tau-rk-cr.", "FILE.toml")
    ] = None,
    reference_mpa: Annotated[
        float | None,
        o.number(
            "--reference",
            "The mean bond strength that counts as 100 %, so k = 1. It turns the fitted MPa into k(θ).",
            "MPA",
        ),
    ] = None,
    tau_rk_cr_mpa: Annotated[
        float | None,
        o.number(
            "--tau-rk-cr",
            "The ETA's characteristic bond strength in cracked C20/25. A mortar's file needs it.",
            "MPA",
        ),
    ] = None,
    kind: Annotated[str, o.text("--kind", "The product file's kind: mortar or rebar.", "KIND")] = "mortar",
    name: Annotated[str | None, o.text("--name", "The product's name. Default: the sheet's.", "TEXT")] = None,
    plot: o.Plot = None,
    report: o.Report = None,
    as_json: o.Json = False,
) -> None:
    """Fit a curve of bond strength against temperature to pull-out tests, and write a product file.

    No test is left out unless --exclude names it, or the sheet hides it or marks it invalid.
    """
    check_names(plots=(plot,), report=report)
    if out is None and (name is not None or kind.strip().lower() != "mortar"):
        raise InputError("name and kind describe a product file: give out (--out) as well")
    result = fit(
        tests,
        law=law,
        exclude=exclude or (),
        include=include or (),
        tests_column=tests_column,
        reference_mpa=reference_mpa,
        out=out,
        kind=kind,
        name=name,
        tau_rk_cr_mpa=tau_rk_cr_mpa,
    )
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result)
    for warning in result.warnings:
        warn(warning)


def _show(table: words.Listing) -> None:
    say(f"\n{table.caption}:")
    print_table([head.replace(" in ", "\n") for head in table.header], table.rows)
    for note in table.notes:
        say(note)


def _print(result: Fit) -> None:
    used = len(result.tests) - len(result.excluded)
    excluded = f" Excluded: {', '.join(map(str, result.excluded))}." if result.excluded else ""
    say(f"{result.sheet}: {used} of {len(result.tests)} tests.{excluded}")
    for note in result.notes:
        say(note)
    say(f"{result.formula}, up to θ_max = {result.theta_max_c:.4g} °C. Fitted, not assessed.\n")
    laws = []
    for one in result.laws:
        numbers = [f"{one.a:.5g}", f"{one.b:.5g}", f"{one.r_squared:.3f}", f"{one.scatter:.3f}"]
        laws.append([one.law + " (chosen)" * (one.law == result.law), *numbers])
    print_table(["law", "a\nMPa", "b", "R²\nof ln f_b", "scatter\nof ln f_b"], laws, left=[0])
    rows = []
    for test in result.tests:
        numbers = [f"{test.temperature_c:.1f}", f"{test.bond_strength_mpa:.2f}", f"{test.fitted_mpa:.2f}"]
        remark = "excluded" if test.excluded else "suspect" if test.suspect else ""
        rows.append([test.test_no, *numbers, f"{test.residual:+.3f}", remark])
    say()
    print_table(["test", "θ\n°C", "f_b\nMPa", "fitted\nMPa", "residual\nof ln f_b", "remark"], rows, left=[5])
    for number, reason in result.reasons.items():
        say(f"Test {number} is left out: {reason}")
    if raw := words.readings_table(result):
        _show(raw)
    _show(words.bands_table(result))
    if result.reference_effect:
        _show(words.reference_table(result.reference_effect))
    if result.product_file:
        say(f"\nWrote {result.product_file}, with θ_max = {result.product_theta_max_c:.4g} °C.")
    else:
        reference = "" if result.reference_mpa else " --reference MPA"
        say(f"\nFor a product file, add --out FILE.toml{reference} --tau-rk-cr MPA.")
