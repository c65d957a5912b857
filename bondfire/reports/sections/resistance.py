"""The report of ``resistance``: each value worked through from the segment temperatures to kN."""

import math
from dataclasses import replace

from bondfire.fastening.single import BondResult, Resistance
from bondfire.heat.temperatures import Profile
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Calculation,
    Cell,
    Figure,
    Report,
    Section,
    Step,
    Table,
)
from bondfire.reports.document.text import Text, bold, prose, sym
from bondfire.reports.plots.profiles import resistance_figure
from bondfire.reports.sections.heat import assumptions_table, field_blocks, model_line
from bondfire.reports.sections.integral import integral_table
from bondfire.reports.sections.product import law_text, users_words
from bondfire.reports.sections.wording import N0, size, untitled
from bondfire.rounding import down
from resistance.traced import digits

_EQUATION = "TR 082 Eq. "
_PEAK = "Where the bond has cooled, θ is the highest temperature that it has reached"
_MOST_WORKED = 16  # beyond this many results, only the weakest of each time's fasteners is worked through


def report(result: Resistance) -> Report:
    """The resistances, how each came about, and the heat model."""
    heat, words = result.heat_model, [*users_words(result.mortar), result.temperatures]
    words += [heat.fire] if heat else []
    of = size(result.diameter_mm, result.hef_mm)
    worked = list(result.results)
    if len(worked) > _MOST_WORKED:
        worked = list(
            {one.minutes: one for one in sorted(worked, key=lambda r: (r.minutes, -r.n0_rk_p_fi_kn))}.values()
        )
    outcome: list[Block] = [
        _results_table(result),
        Bullets([prose(note, *words) for note in result.notes]),
        profile_figure(result),
    ]
    sections = [
        Section("Resistances", outcome),
        Section("Calculation", [Section(_name(result, one), worked_blocks(result, one)) for one in worked]),
    ]
    if heat and result.solution:
        pictures = field_blocks(result.solution, of)
        sections.append(Section("Heat model", [assumptions_table(heat.assumptions, *words), *pictures]))
    facts: list[tuple[Text, Text]] = [
        ("Source of the product's values", result.mortar.source),
        ("Fastener", sym(f"d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm")),
        ("Bond", sym(f"τ_Rk,cr = {result.tau_rk_cr_mpa:g} MPa; {{}}", law_text(result.mortar.law))),
        ("Temperatures", f"{heat.fire}; {model_line(heat)}" if heat else result.temperatures),
    ]
    return Report("Bond resistance in fire to EOTA TR 082", sections, subject=result.product, facts=facts)


def profile_figure(result: Resistance) -> Figure:
    """Temperature and k along the bond."""
    caption = sym(
        "Temperature and k_fi,p along the bond of {}. The shaded steps are the segments",
        size(result.diameter_mm, result.hef_mm),
    )
    if any(map(_has_cooled, result.profiles)):  # k follows from the peak, so that is what must be drawn
        caption += f". {_PEAK}"
        result = replace(result, profiles=tuple(replace(p, temperature_c=p.peak_c) for p in result.profiles))
    return Figure(
        caption, untitled(resistance_figure(result), height_mm=60 if len(result.results) == 1 else 76)
    )


def _has_cooled(profile: Profile) -> bool:
    return any(
        peak_c > now_c + 0.005 for peak_c, now_c in zip(profile.peak_c, profile.temperature_c, strict=True)
    )


def worked_blocks(result: Resistance, one: BondResult) -> list[Block]:
    """One resistance, with enough digits to recompute each line from those above it."""
    count, length_mm = len(one.segments), result.hef_mm / len(one.segments)
    kn_per_mm = result.psi_sus_fire * math.pi * result.diameter_mm * result.tau_rk_cr_mpa / 1000
    factors = f"π · {result.diameter_mm:g} · {digits(result.psi_sus_fire)} · {result.tau_rk_cr_mpa:g}"
    k_sum = sum(segment.k for segment in one.segments)
    k_hottest = float(result.mortar.law(one.max_temperature_c))
    sum_kn, integral_kn = down(one.segment_sum_kn, 4), down(one.integral_kn, 4)
    profile = result.profiles[result.results.index(one)]
    of = f"{size(result.diameter_mm, result.hef_mm)}, {_name(result, one).lower()}"
    tables = [_segments_table(result, one, of, cooled=_has_cooled(profile))]
    if 0 < float(integral_kn) < float(sum_kn):
        tables.append(integral_table(result.mortar.law, profile, result.hef_mm, of))
    given = [
        Step(
            "Δx",
            formula=sym("h_ef / n"),
            numbers=f"{result.hef_mm:g} / {count}",
            value=f"{digits(length_mm)} mm",
            remark=f"The fewest equal segments of at most {result.segment_mm:g} mm; "
            f"below 2·d = {2 * result.diameter_mm:g} mm.",
            clause="TR 082, 7.2.3",
        ),
        _sustained(result),
    ]
    steps = [
        Step(
            sym("N_sum"),
            formula=sym("π · d · ψ_sus,fire · τ_Rk,cr · Δx · Σ k_fi,p"),
            numbers=f"{factors} · {digits(length_mm)} · {digits(k_sum)} / 1000",
            value=f"{sum_kn} kN",
            clause=f"{_EQUATION}(7.6), sum",
        ),
        Step(
            sym("N_int"),
            formula=sym("π · d · ψ_sus,fire · τ_Rk,cr · ∫ k_fi,p(θ(x)) dx"),
            numbers=f"{factors} · {digits(one.integral_kn / kn_per_mm if kn_per_mm else 0)} / 1000",
            value=f"{integral_kn} kN",
            remark=sym("Over the whole profile, cut where it crosses θ_max."),
            clause=f"{_EQUATION}(7.6), integral",
        ),
        Step(
            N0,
            formula=sym("min(N_sum; N_int)"),
            numbers=f"min({sum_kn}; {integral_kn})",
            value=f"{down(one.n0_rk_p_fi_kn)} kN",
            remark="Rounded down. The sum can exceed the integral that it stands for, so the lower counts.",
            clause=f"{_EQUATION}(7.6)",
        ),
        Step(
            sym("N_simpl"),
            formula=sym(
                "π · d · ψ_sus,fire · τ_Rk,cr · h_ef · k_fi,p({} °C)", f"{one.max_temperature_c:.2f}"
            ),
            numbers=f"{factors} · {result.hef_mm:g} · {digits(k_hottest)} / 1000",
            value=f"{down(one.simplified_kn)} kN",
            remark="For comparison: the simplified method, with the whole bond at its highest temperature.",
            clause=f"{_EQUATION}(7.3)",
        ),
    ]
    return [Calculation(given), *tables, Calculation(steps)]


def _sustained(result: Resistance) -> Step:
    symbol, alpha, limit = sym("ψ_sus,fire"), result.alpha_sus, result.psi0_sus_fire
    if alpha is not None and alpha > limit:
        return Step(
            symbol,
            formula=sym("ψ⁰_sus,fire + 1 − α_sus"),
            numbers=f"{limit:g} + 1 − {alpha:g}",
            value=digits(result.psi_sus_fire),
            clause=f"{_EQUATION}(7.5)",
        )
    reason = (
        "α_sus was not given. This holds up to α_sus =" if alpha is None else f"Because α_sus = {alpha:g} ≤"
    )
    return Step(
        symbol, value="1", remark=sym(f"{reason} ψ⁰_sus,fire = {limit:g}."), clause=f"{_EQUATION}(7.4)"
    )


def _segments_table(result: Resistance, one: BondResult, of: str, *, cooled: bool) -> Table:
    rows: list[list[Text | Cell]] = [
        [
            str(number),
            f"{segment.from_mm:.1f}",
            f"{segment.to_mm:.1f}",
            f"{segment.temperature_c:.2f}",
            f"{segment.k:.5f}" if segment.k else "0",
            f"{segment.k * result.tau_rk_cr_mpa:.4f}" if segment.k else "0",
            f"{segment.force_kn:.4f}" if segment.k else "0",
        ]
        for number, segment in enumerate(one.segments, 1)
    ]
    total = f"{sum(segment.k for segment in one.segments):.5f}"
    rows.append([bold("Σ"), "", "", "", bold(total), "", bold(down(one.segment_sum_kn, 4))])
    header = ["Segment", "From x in mm", "To x in mm", "Mean θ in °C", "k_fi,p", "τ_Rk,fi in MPa", "ΔN in kN"]
    note = sym(
        "{}. τ_Rk,fi = k_fi,p · τ_Rk,cr by Eq. (7.2), and ΔN = π · d · ψ_sus,fire · τ_Rk,fi · Δx.",
        law_text(result.mortar.law),
    )
    notes = [note + f" {_PEAK}." if cooled else note]
    return Table(f"Segments of {of}", [sym(title) for title in header], rows, notes=notes)


def _name(result: Resistance, one: BondResult) -> str:
    several = any(other.fastener for other in result.results)
    return f"After {one.minutes:g} min" + (f", fastener {one.fastener}" if several else "")


def _results_table(result: Resistance) -> Table:
    sided = bool(result.heat_model and result.heat_model.model == "3d")
    header = ["Time", "N⁰_Rk,p,fi", "Sum, Eq. (7.6)", "Integral, Eq. (7.6)", "Simplified, Eq. (7.3)"]
    header += ["Hottest side"] * sided
    rows: list[list[Text]] = [
        [
            _name(result, one).removeprefix("After "),
            bold(down(one.n0_rk_p_fi_kn)),
            *(down(value) for value in (one.segment_sum_kn, one.integral_kn, one.simplified_kn)),
            *[down(one.hottest_side_kn)] * sided,
            f"{one.max_temperature_c:.0f}",
        ]
        for one in result.results
    ]
    return Table(
        "Characteristic bond resistance of a single fastener, rounded down",
        [*map(sym, header), "Hottest θ in °C"],
        rows,
        groups=["", Cell("Resistance in kN", span=len(header) - 1), ""],
    )
