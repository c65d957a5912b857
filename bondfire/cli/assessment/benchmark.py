"""``bondfire benchmark``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from benchmarks.annex_a import JudgedRow
from bondfire.api.dossier import benchmark
from bondfire.assessment.annex_a import Benchmark
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes
from bondfire.inputs.option import declared
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.reports.sections.margin import cost_sentence, safe_sentence
from bondfire.rounding import down, up

_FIXED_BY_ANNEX_A = (
    declared(HeatOptions).keys() - {"accuracy", "model", "conductivity", "density_kg_m3", "solver"}
) | {"alpha_sus"}
_HEADERS = [
    *("d\nmm", "h_ef\nmm", "time\nmin", "deviation\n%", "N model\nkN", "N table\nkN"),
    *("steady\ndecrease", "±10 %", "±0.05\nkN"),
    "a miss: its side, and the band that\nthe table's rounding allows, kN",
]
_SAMPLE = {
    "profiles": Annotated[
        Path | None, o.text("--profiles", "Judge another program, from a table of its temperatures.", "FILE")
    ],
    "profiles_column": o.ProfilesColumn,
    "diameter_mm": Annotated[Any, o.numbers("--diameter", "Judge only these diameters of the table.")],
    "hef_mm": Annotated[Any, o.numbers("--hef", "Judge only these depths of the table.")],
}


@o.with_options(_SAMPLE, BondOptions, HeatOptions, without=_FIXED_BY_ANNEX_A)
def command(
    product: o.Product, as_json: o.Json = False, plot: o.Plot = None, report: o.Report = None, **options: Any
) -> None:
    """Compare the heat model with the 76 rows of TR 082 Table A.1, as Annex A.2 requires.

    One criterion is in kN, so the outcome depends on the mortar. The exit status is 1 if any row misses or
    is not judged. --accuracy is fine by default, except in 3D.
    """
    check_names(plots=(plot,), report=report)
    with progress_bar("Solving Table A.1") as progress:
        result = benchmark(product=product, progress=progress, **options)
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result)
    raise typer.Exit(0 if result.passes else 1)


def _print(result: Benchmark) -> None:
    print_table(_HEADERS, map(_cells, result.rows), left=[len(_HEADERS) - 1])
    say_notes(result.notes)
    _print_margin(result)
    total, described = result.summary, result.heat_model
    source = (
        f"{described.model} model, {described.accuracy} accuracy, {described.engine}"
        if described
        else result.temperatures
    )
    count, carrying = total.rows, total.rows - total.both_zero
    side = "hotter" if total.mean_deviation_k >= 0 else "colder"
    say(f"\nTR 082 Annex A.2 for {result.product} ({source})")
    say(f"Steady decrease: {total.steady_decrease} of {count} rows.")
    say(
        f"Within ±10 % at every point: {total.temperature_ok} of {count}. "
        f"Worst {up(total.max_deviation_percent, 1)} %; "
        f"on average {abs(total.mean_deviation_k):.1f} K {side} than the table."
    )
    say(
        f"Within ±0.05 kN: {total.resistance_ok} of {count}. Model − table runs from "
        f"{total.least_difference_kn:+.2f} to {total.greatest_difference_kn:+.2f} kN."
    )
    say(
        f"  Both resistances are zero in {total.both_zero} rows. "
        f"Of the other {carrying}, {total.resistance_ok - total.both_zero} are within."
    )
    say(f"  Misses: {total.safe_misses} safe (model weaker), {total.unsafe_misses} unsafe (model stronger).")
    say(f"  Within ±0.05 kN of the band that the table's rounding allows: {total.within_band} of {count}.")
    say(
        "  Against its own cubic fit, rounded as the table is, the "
        f"model passes {total.own_fit_ok} of {count}."
    )
    say(safe_sentence(result))
    say(result.outcome)


def _print_margin(result: Benchmark) -> None:
    effect = result.shifted
    if not effect.margin_k:
        return
    say("\nA margin is added to the bond's temperatures in Eq. (7.3) and (7.6).")
    for name, total in (
        ("no margin", effect.without_margin),
        (f"--margin {effect.margin_k:g}", effect.with_margin),
    ):
        say(
            f"  With {name}: {total.resistance_ok} within ±0.05 kN; "
            f"{total.safe_misses} safe and {total.unsafe_misses} unsafe misses."
        )
    say(f"  {cost_sentence(effect)}")
    say(
        f"  Shifted by it, {effect.temperature_ok} of {result.summary.rows} rows would be within ±10 %, "
        f"the worst at {up(effect.max_deviation_percent, 1)} %. That decides no verdict."
    )


def _cells(row: JudgedRow) -> list[str]:
    verdicts = ["ok" if ok else "MISS" for ok in (row.steady_decrease, row.temperature_ok, row.resistance_ok)]
    remark = "(both zero)" if row.both_zero else ""
    if row.miss_side:
        band = f"{down(row.n_table_low_kn, 3)} to {up(row.n_table_high_kn, 3)}"
        remark = f"{row.miss_side.upper() if row.miss_side == 'unsafe' else row.miss_side:6}  {band}"
    sizes = [f"{value:g}" for value in (row.diameter_mm, row.hef_mm, row.minutes)]
    return [
        *sizes,
        up(row.max_deviation_percent, 1),
        down(row.n_model_kn, 3),
        down(row.n_table_kn, 3),
        *verdicts,
        remark,
    ]
