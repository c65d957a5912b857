"""What the ``rebar`` commands print."""

from collections.abc import Sequence

from bondfire.assessment.rebar_benchmark import RebarBenchmark
from bondfire.assessment.rebar_dossier import RebarDossier
from bondfire.cli.output import print_table, say, say_notes, say_warnings, warn
from bondfire.notes import without
from bondfire.rebar.anchorage import RebarAnchorage
from bondfire.rebar.lap import RebarLap
from bondfire.rebar.length import LengthRow, RebarLength
from bondfire.rebar.readings import AS_PUBLISHED, RebarResult
from bondfire.rebar.scope import SkippedBar
from bondfire.reports import rebar_layout as layout
from bondfire.rounding import down, up
from resistance.rebar.lengths import l_0_fi_mm, l_0_mm, l_b_rqd_mm, l_bd_mm


def warn_of(result: RebarResult | RebarDossier) -> None:
    """The warnings that must reach the user of JSON too."""
    if result.as_published:
        warn(AS_PUBLISHED)
    if isinstance(result, RebarDossier) and not result.benchmark_passes:
        warn("the benchmark against the CSTB report is NOT MET with these options")


def lap(result: RebarLap) -> None:
    say(f"{layout.title(result)}\n{layout.model_line(result.heat_model)}")
    say(f"f_bd,PIR = {result.f_bd_pir_mpa:.4g} MPa; {result.law}.")
    say("\nBond strength of a lap, f_bd,fi in MPa, rounded down:")
    print_table(["cover\nmm", *layout.ratings(result.rows)], layout.lap_lines(result.rows))
    held_mpa = [row.steel_mpa for row in result.rows if row.f_bd_fi_mpa > 0]
    if held_mpa:
        say(f"Wherever the bond holds, the steel may carry {down(min(held_mpa), 0)} MPa.")
    _foot(result, result.skipped)


def anchorage(result: RebarAnchorage) -> None:
    say(f"{layout.title(result)}\n{layout.model_line(result.heat_model)}")
    mark = f"{layout.STEEL_MARK}: the steel governs"
    say(f"\nResistance of an anchorage, N_Rd,fi in kN, rounded down ({mark}):")
    header = ["cover\nmm", "Ø\nmm", "l_v\nmm", *layout.ratings(result.rows)]
    print_table(header, layout.anchorage_lines(result.rows))
    _foot(result, result.skipped)


def length(result: RebarLength) -> None:
    symbol = "l₀" if result.joint == "lap" else "l_bd"
    signs = " (negative: compression)" * (min(result.load_kn, result.fire_load_kn) < 0)
    say(f"{layout.title(result)}\n{layout.model_line(result.heat_model)}")
    say(
        f"{result.joint.capitalize()} of Ø{result.diameter_mm:g} with a cover of {result.cover_mm:g} mm: "
        f"{result.load_kn:g} kN cold, {result.fire_load_kn:g} kN in fire{signs}. "
        f"Drilling: {result.drilling}, {'with' if result.drilling_aid else 'without'} an aid."
    )
    _say_working(result, symbol)

    def whole(length_mm: float | None) -> str:
        return "–" if length_mm is None else up(length_mm, 0)

    header = ["time\nmin", "θ\n°C", "steel\nkN", *(["f_bd,fi\nMPa"] if result.joint == "lap" else [])]
    header += ["bond in fire\nneeds mm", f"{symbol}\nmm", "drill l_v\nmm", "c_min\nmm"]
    rows = [
        [
            f"{row.minutes:g}",
            f"{row.temperature_c:.0f}",
            down(row.steel_kn, 1),
            *([] if row.f_bd_fi_mpa is None else [down(row.f_bd_fi_mpa, 3)]),
            *map(whole, (row.fire_mm, row.length_mm, row.embedment_mm, row.min_cover_mm)),
            _verdict(row),
        ]
        for row in result.rows
    ]
    print_table([*header, "verdict"], rows, left=[len(header)])
    _foot(result)


def _verdict(row: LengthRow) -> str:
    if row.passes:
        return f"passes; {row.governs} length governs"
    fails = without(row.failures, "rebar-no-compression")
    return f"{'FAILS' if fails else 'NOT VERIFIED'}: {'; '.join(row.failures)}"


def _say_working(result: RebarLength, symbol: str) -> None:
    """Each formula in symbols, then in numbers."""
    cold, is_lap = result.ambient, result.joint == "lap"
    terms = {
        "diameter_mm": ("Ø", f"{result.diameter_mm:g}"),
        "sigma_sd_mpa": ("σ_sd", f"{cold.sigma_sd_mpa:.5g}"),
        "f_bd_mpa": ("f_bd,PIR", f"{cold.f_bd_pir_mpa:.4g}"),
        "l_b_rqd_mm": ("l_b,rqd", f"{cold.l_b_rqd_mm:.1f}"),
        "alpha_235": ("α₂α₃α₅", f"{cold.alpha_235:g}"),
        "alpha_6": ("α₆", f"{cold.alpha_6:.4g}"),
        "minimum_mm": ("α_lb·l₀,min" if is_lap else "α_lb·l_b,min", f"{cold.minimum_mm:.1f}"),
        "addition_mm": ("excess distance", f"{cold.addition_mm:g}"),
    }

    def worked(formula: str) -> str:
        return " = ".join(formula.format_map({k: pair[n] for k, pair in terms.items()}) for n in (0, 1))

    say(
        f"\nAmbient: l_b,rqd = {worked(l_b_rqd_mm.formula)} = {cold.l_b_rqd_mm:.1f} mm  [{l_b_rqd_mm.clause}]"
    )
    say(f"  {symbol} = {worked((l_0_mm if is_lap else l_bd_mm).formula)} = {up(cold.length_mm, 0)} mm")
    say(f"Fire: f_bd,fi = k(θ)·f_bd,PIR·1.5/γ_M,fi; {result.law}.")
    stress_mpa = cold.sigma_sd_mpa * abs(result.fire_load_kn / result.load_kn)
    terms |= {"sigma_sd_mpa": ("σ_sd,fi", f"{stress_mpa:.5g}"), "f_bd_mpa": ("f_bd,fi", "f_bd,fi")}
    summed = "the shortest length with π·Ø·Σ f_bd,fi·Δx ≥ the force; θ is the steel's."
    say(f"  The bond needs {worked(l_0_fi_mm.formula) if is_lap else summed}\n")


def benchmark(result: RebarBenchmark) -> None:
    say("AT-HP as published, against CSTB report MRF 18 26076859/B:\n")
    print_table(["figure", "cells", "found", "limit", "verdict"], layout.criteria_lines(result), left=[0, 4])
    say(f"\n{layout.spread_line(result)}")
    for model in result.heat_models:
        say(layout.model_line(model))


def dossier(result: RebarDossier) -> None:
    laps = sum(len(table.lap.rows) for table in result.laps)
    say(f"{result.product}: {laps} cells for laps and {len(result.anchorage.rows)} for anchorages.")
    if result.skipped:
        say(f"Combinations out of scope, which the report lists: {len(result.skipped)}.")
    say(layout.outcome_line(result.benchmark))
    say_warnings(
        note for one in (*(table.lap for table in result.laps), result.anchorage) for note in one.notes
    )
    say(result.rules.product.status_line + "\n")
    for file in result.files:
        say(f"Wrote {file}")


def _foot(result: RebarResult, skipped: Sequence[SkippedBar] = ()) -> None:
    say_notes([*dict.fromkeys(f"Skipped: {one.reason}." for one in skipped), *result.notes])
    say("\nReadings, as published:" if result.as_published else "\nReadings, on the safe side:")
    for one in result.readings:
        say(f"- {one.topic}: {one.reading}")
