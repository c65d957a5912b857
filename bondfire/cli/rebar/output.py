"""What the ``rebar`` commands print."""

from collections.abc import Sequence

from bondfire.api.rebar_dossier import RebarDossier
from bondfire.assessment.rebar_benchmark import RebarBenchmark
from bondfire.cli.output import print_table, say, say_notes, warn
from bondfire.heat.joints import RebarHeatModel
from bondfire.rebar.anchorage import RebarAnchorage
from bondfire.rebar.lap import RebarLap
from bondfire.rebar.length import RebarLength
from bondfire.rebar.readings import AS_PUBLISHED, RebarResult
from bondfire.rebar.scope import SkippedBar
from bondfire.reports import rebar_layout as layout
from bondfire.rounding import down, up


def warn_of(result: RebarResult) -> None:
    """The one warning that must reach the user of JSON too."""
    if result.as_published:
        warn(AS_PUBLISHED)


def warn_of_dossier(result: RebarDossier) -> None:
    warn_of(result.anchorage)
    if not result.benchmark_passes:
        warn("the benchmark against the CSTB report is NOT MET with these options")


def lap(result: RebarLap) -> None:
    _head(result)
    say(f"f_bd,PIR = {result.f_bd_pir_mpa:.4g} MPa; {result.law}.")
    say("\nBond strength of a lap, f_bd,fi in MPa, rounded down:")
    print_table(["cover\nmm", *layout.ratings(result.rows)], layout.lap_lines(result.rows))
    held_mpa = [row.steel_mpa for row in result.rows if row.f_bd_fi_mpa > 0]
    if held_mpa:
        say(f"Wherever the bond holds, the steel may carry {down(min(held_mpa), 0)} MPa.")
    _foot(result, result.skipped)


def anchorage(result: RebarAnchorage) -> None:
    _head(result)
    say(
        f"\nResistance of an anchorage, N_Rd,fi in kN, rounded down ({layout.STEEL_MARK}: the steel governs):"
    )
    header = ["cover\nmm", "Ø\nmm", "l_v\nmm", *layout.ratings(result.rows)]
    print_table(header, layout.anchorage_lines(result.rows))
    _foot(result, result.skipped)


def length(result: RebarLength) -> None:
    cold, symbol = result.ambient, "l₀" if result.joint == "lap" else "l_bd"
    _head(result)
    say(
        f"{result.joint.capitalize()} of Ø{result.diameter_mm:g} with a cover of {result.cover_mm:g} mm: "
        f"{result.load_kn:g} kN cold, {result.fire_load_kn:g} kN in fire. "
        f"Drilling: {result.drilling}, {'with' if result.drilling_aid else 'without'} an aid."
    )
    basic = f"({result.diameter_mm:g}/4)·{cold.sigma_sd_mpa:.5g}/{cold.f_bd_pir_mpa:.4g}"
    basic += f" = {cold.l_b_rqd_mm:.1f} mm"
    say(f"\nAmbient: l_b,rqd = (Ø/4)·σ_sd/f_bd,PIR = {basic}  [EN 1992-1-1, Eq. (8.3)]")
    if result.joint == "lap":
        formula = "max(α₂α₃α₅·α₆·l_b,rqd, α_lb·l₀,min) + excess distance"
        numbers = f"max({cold.alpha_235:g}·{cold.alpha_6:.4g}·{cold.l_b_rqd_mm:.1f}, {cold.minimum_mm:.1f})"
        numbers += f" + {cold.addition_mm:g}"
    else:
        formula = "max(α₂α₃α₅·l_b,rqd, α_lb·l_b,min)"
        numbers = f"max({cold.alpha_235:g}·{cold.l_b_rqd_mm:.1f}, {cold.minimum_mm:.1f})"
    say(f"  {symbol} = {formula} = {numbers} = {up(cold.length_mm, 0)} mm")
    say(f"Fire: f_bd,fi = k(θ)·f_bd,PIR·1.5/γ_M,fi; {result.law}.")
    if result.joint == "lap":
        stress_mpa = cold.sigma_sd_mpa * result.fire_load_kn / result.load_kn
        numbers = f"{cold.alpha_6:.4g}·({result.diameter_mm:g}/4)·{stress_mpa:.5g}/f_bd,fi"
        say(
            "  The bond needs α₆·(Ø/4)·σ_sd,fi/f_bd,fi + excess distance "
            f"= {numbers} + {cold.addition_mm:g}\n"
        )
    else:
        say("  The bond needs the shortest length with π·Ø·Σ f_bd,fi·Δx ≥ the force; θ is the steel's.\n")

    def whole(length_mm: float | None) -> str:
        return "–" if length_mm is None else up(length_mm, 0)

    header = [
        "time\nmin",
        "θ\n°C",
        "steel\nkN",
        *(["f_bd,fi\nMPa"] if result.joint == "lap" else []),
        "bond in fire\nneeds mm",
        f"{symbol}\nmm",
        "drill l_v\nmm",
        "c_min\nmm",
    ]
    rows = [
        [
            f"{row.minutes:g}",
            f"{row.temperature_c:.0f}",
            down(row.steel_kn, 1),
            *([] if row.f_bd_fi_mpa is None else [down(row.f_bd_fi_mpa, 3)]),
            *map(whole, (row.fire_mm, row.length_mm, row.embedment_mm, row.min_cover_mm)),
            f"passes; {row.governs} length governs" if row.passes else "FAILS: " + "; ".join(row.failures),
        ]
        for row in result.rows
    ]
    print_table([*header, "verdict"], rows, left=[len(header)])
    _foot(result)


def benchmark(result: RebarBenchmark) -> None:
    say("AT-HP as published, against CSTB report MRF 18 26076859/B:\n")
    print_table(["figure", "cells", "found", "limit", "verdict"], layout.criteria_lines(result), left=[0, 4])
    say(f"\n{layout.spread_line(result)}")
    for model in result.heat_models:
        _say_model(model)


def dossier(result: RebarDossier) -> None:
    laps = sum(len(table.lap.rows) for table in result.laps)
    say(f"{result.product}: {laps} cells for laps and {len(result.anchorage.rows)} for anchorages.")
    if result.skipped:
        say(f"Combinations out of scope, which the report lists: {len(result.skipped)}.")
    say(layout.outcome_line(result.benchmark))
    say(result.rules.product.status_line + "\n")
    for file in result.files:
        say(f"Wrote {file}")


def _head(result: RebarResult) -> None:
    say(layout.title(result))
    _say_model(result.heat_model)


def _say_model(model: RebarHeatModel) -> None:
    say(f"{model.description} {model.nodes} nodes, {model.accuracy} accuracy, {model.engine}.")


def _foot(result: RebarResult, skipped: Sequence[SkippedBar] = ()) -> None:
    say_notes([*dict.fromkeys(f"Skipped: {one.reason}." for one in skipped), *result.notes])
    say("\nReadings, as published:" if result.as_published else "\nReadings, on the safe side:")
    for one in result.readings:
        say(f"- {one.topic}: {one.reading}")
