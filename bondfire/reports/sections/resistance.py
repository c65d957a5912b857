"""The report of ``resistance``: each value worked through from the segment temperatures to kN."""

from dataclasses import replace

from bondfire.fastening.single import BondResult, Resistance
from bondfire.heat.temperatures import Profile
from bondfire.language import Digits, cited, num, phrase, said, tr
from bondfire.reports.document.model import (
    Block,
    Calculation,
    Figure,
    Report,
    Section,
    Step,
    TableCell,
    Tabular,
)
from bondfire.reports.plots.profiles import resistance_figure
from bondfire.reports.sections.heat import assumptions_table, field_blocks, model_line
from bondfire.reports.sections.notes import note_blocks
from bondfire.reports.sections.product import law_text, users_words
from bondfire.reports.sections.wording import N0, read_with, size, step_of
from bondfire.reports.text import Text, bold, sym
from bondfire.rounding import down
from resistance.tr082 import bond
from resistance.tr082.laws import CLAUSE
from resistance.traced import digits

TITLE = phrase("Bond resistance in fire to EOTA TR 082")
_CUT = phrase("Over the whole profile, cut where it crosses θ_max.")
_SIMPLIFIED = phrase("For comparison: the simplified method, with the whole bond at its highest temperature.")
_PEAK = phrase("Where the bond has cooled, θ is the highest temperature that it has reached")
_MOST_WORKED = 16  # beyond this many results, only the weakest of each time's fasteners is worked through


def report(result: Resistance) -> Report:
    """The resistances, how each came about, and the heat model."""
    heat, words = result.heat_model, [*users_words(result.mortar), result.temperatures]
    words += [heat.fire] if heat else []
    of = size(result.diameter_mm, result.hef_mm)
    worked = list(result.results)
    if len(worked) > _MOST_WORKED:
        worked.sort(key=lambda one: (one.minutes, -one.n0_rk_p_fi_kn))
        worked = list({one.minutes: one for one in worked}.values())
    notes = note_blocks(result.notes, *words)
    outcome: list[Block] = [_results_table(result), *notes, profile_figure(result)]
    workings = [
        Section(tr("After {name}", name=_name(result, one)), worked_blocks(result, one)) for one in worked
    ]
    sections = [Section(tr("Resistances"), outcome), Section(tr("Calculation"), workings)]
    if heat and result.solution:
        pictures = field_blocks(result.solution, of)
        sections.append(Section(tr("Heat model"), [assumptions_table(heat.assumptions, *words), *pictures]))
    facts: list[tuple[Text, Text]] = [
        (tr("Source of the product's values"), result.mortar.source),
        (
            tr("Fastener"),
            sym(
                tr(
                    "d = {diameter_mm:g} mm, h_ef = {hef_mm:g} mm",
                    diameter_mm=result.diameter_mm,
                    hef_mm=result.hef_mm,
                )
            ),
        ),
        (
            tr("Bond"),
            sym(
                tr("τ_Rk,cr = {tau_rk_cr_mpa:g} MPa; {}", tau_rk_cr_mpa=result.tau_rk_cr_mpa),
                law_text(result.mortar.law),
            ),
        ),
        (tr("Temperatures"), f"{heat.fire}; {model_line(heat)}" if heat else result.temperatures),
    ]
    return Report(TITLE, sections, subject=result.product, facts=facts)


def profile_figure(result: Resistance) -> Figure:
    """Temperature and k along the bond."""
    of = size(result.diameter_mm, result.hef_mm)
    caption = sym(tr("Temperature and k_fi,p along the bond of {}. The shaded steps are the segments"), of)
    if any(map(_has_cooled, result.profiles)):  # k follows from the peak, so that is what must be drawn
        caption += f". {said(_PEAK)}"
        result = replace(result, profiles=tuple(replace(p, temperature_c=p.peak_c) for p in result.profiles))
    return Figure(caption, resistance_figure(result), height_mm=60 if len(result.results) == 1 else 76)


def _has_cooled(profile: Profile) -> bool:
    return any(peak > now + 0.005 for peak, now in zip(profile.peak_c, profile.temperature_c, strict=True))


def worked_blocks(result: Resistance, one: BondResult) -> list[Block]:
    """One resistance, with enough digits to recompute each line from those above it."""
    sum_kn, integral_kn = down(one.segment_sum_kn, 4), down(one.integral_kn, 4)
    law, profile = result.mortar.law, result.profiles[result.results.index(one)]
    of = tr("{size}, after {name}", size=size(result.diameter_mm, result.hef_mm), name=_name(result, one))
    tables = [_segments_table(result, one, of, cooled=_has_cooled(profile))]
    if 0 < float(integral_kn) < float(sum_kn):
        pieces = bond.few_pieces(result.applied_law, profile.depth_mm, profile.peak_c, result.hef_mm)
        tables.append(_integral_table(pieces, of, result.margin_k))
    segment = Step(
        "Δx",
        formula=sym("h_ef / n"),
        numbers=tr("{hef_mm:g} / {count}", hef_mm=result.hef_mm, count=len(one.segments)),
        value=tr("{to_mm} mm", to_mm=Digits(digits(one.segments[0].to_mm))),
        remark=tr(
            "The fewest equal segments of at most {segment_mm:g} mm; below 2·d = {diameter_mm:g} mm.",
            segment_mm=result.segment_mm,
            diameter_mm=2 * result.diameter_mm,
        ),
        clause=cited(CLAUSE),
    )
    summed, integrated, simplified = bond.resistance_lines(
        law,
        profile.depth_mm,
        profile.peak_c,
        one.segments,
        hottest_c=one.max_temperature_c,
        diameter_mm=result.diameter_mm,
        tau_rk_cr_mpa=result.tau_rk_cr_mpa,
        psi_sus_fire=result.psi_sus_fire,
        margin_k=result.margin_k,
    )
    steps = [
        step_of(summed, value=tr("{sum_kn} kN", sum_kn=sum_kn)),
        step_of(integrated, value=tr("{integral_kn} kN", integral_kn=integral_kn), remark=sym(_CUT)),
        Step(
            N0,
            formula=sym("min(N_sum; N_int)"),
            numbers=tr("min({sum_kn}; {integral_kn})", sum_kn=sum_kn, integral_kn=integral_kn),
            value=tr("{n0_rk_p_fi_kn} kN", n0_rk_p_fi_kn=down(one.n0_rk_p_fi_kn)),
            remark=tr(
                "Rounded down. The sum can exceed the integral that it stands for, so the lower counts."
            ),
            clause=cited(bond.n0_rk_p_fi_kn.clause),
        ),
        step_of(
            simplified,
            value=tr("{simplified_kn} kN", simplified_kn=down(one.simplified_kn)),
            remark=_SIMPLIFIED,
        ),
    ]
    sustained = step_of(bond.sustained_line(result.alpha_sus, result.psi0_sus_fire))
    return [Calculation([segment, sustained]), *tables, Calculation(steps)]


def _integral_table(pieces: list[bond.GaussPiece], of: str, margin_k: float) -> Tabular:
    """∫ k dx over the part of the bond that carries load, so that a reader can follow it where it governs."""
    rows: list[list[Text]] = [
        [
            *(num(end_mm, ".3f") for end_mm in (piece.from_mm, piece.to_mm)),
            *(num(theta_c, ".2f") for theta_c in (piece.first_c, piece.second_c)),
            *(num(k, ".5f") for k in (piece.first_k, piece.second_k)),
            num(piece.integral_mm, ".4f"),
        ]
        for piece in pieces
        if piece.integral_mm >= 5e-5
    ]
    rows.append([bold("Σ"), *[""] * 5, bold(num(sum(piece.integral_mm for piece in pieces), ".4f"))])
    header = [
        tr("From x in mm"),
        tr("To x in mm"),
        tr("θ_1 in °C"),
        tr("θ_2 in °C"),
        "k_1",
        "k_2",
        tr("∫ k dx in mm"),
    ]
    note = sym(
        tr(
            "The bond below θ_max, in pieces that end where k jumps or bends. θ_1 and θ_2 are read "
            "at the Gauss points, 21.13 % and 78.87 % along a piece, which adds its length times "
            "(k_1 + k_2) / 2. N_int takes every point of the profile, so its last digits can differ."
        )
    )
    return Tabular(
        tr("The integral of {of}", of=of),
        [sym(title) for title in header],
        rows,
        notes=[note, *read_with(margin_k)],
    )


def _segments_table(result: Resistance, one: BondResult, of: str, *, cooled: bool) -> Tabular:
    rows: list[list[Text | TableCell]] = []
    for number, segment in enumerate(one.segments, 1):
        tau_mpa = bond.tau_rk_fi_mpa(k=segment.k, tau_cr_mpa=result.tau_rk_cr_mpa)
        place = [str(number), num(segment.from_mm, ".1f"), num(segment.to_mm, ".1f")]
        carried = [num(segment.k, ".5f"), num(tau_mpa, ".4f"), num(segment.force_kn, ".4f")]
        place += [
            num(segment.temperature_c + added_k, ".2f") for added_k in dict.fromkeys((0.0, result.margin_k))
        ]
        rows.append([*place, *(carried if segment.k else ["0"] * 3)])
    total = num(sum(segment.k for segment in one.segments), ".5f")
    rows.append(
        [bold("Σ"), *[""] * (4 if result.margin_k else 3), bold(total), "", bold(down(one.segment_sum_kn, 4))]
    )
    header = [
        tr("Segment"),
        tr("From x in mm"),
        tr("To x in mm"),
        tr("Mean θ in °C"),
        "k_fi,p",
        tr("τ_Rk,fi in MPa"),
        tr("ΔN in kN"),
    ]
    header[4:4] = [tr("θ + {margin_k:g} K", margin_k=result.margin_k)] if result.margin_k else []
    note = sym(
        tr("{}. τ_Rk,fi = k_fi,p · τ_Rk,cr by Eq. (7.2), and ΔN = π · d · ψ_sus,fire · τ_Rk,fi · Δx."),
        law_text(result.mortar.law),
    )
    notes = [note + f" {said(_PEAK)}." if cooled else note, *read_with(result.margin_k)]
    return Tabular(tr("Segments of {of}", of=of), [sym(title) for title in header], rows, notes=notes)


def _name(result: Resistance, one: BondResult) -> str:
    several = any(other.fastener for other in result.results)
    return said(num(one.minutes, unit="min")) + (
        tr(", fastener {fastener}", fastener=one.fastener + 1) if several else ""
    )


def _results_table(result: Resistance) -> Tabular:
    sided = bool(result.heat_model and result.heat_model.model == "3d")
    header = [
        tr("Time"),
        "N⁰_Rk,p,fi",
        tr("Sum, Eq. (7.6)"),
        tr("Integral, Eq. (7.6)"),
        tr("Simplified, Eq. (7.3)"),
    ]
    header += [tr("Hottest side")] * sided
    rows: list[list[Text]] = [
        [
            _name(result, one),
            bold(down(one.n0_rk_p_fi_kn)),
            *(down(value) for value in (one.segment_sum_kn, one.integral_kn, one.simplified_kn)),
            *[down(one.hottest_side_kn)] * sided,
            num(one.max_temperature_c, ".0f"),
        ]
        for one in result.results
    ]
    caption = tr("Characteristic bond resistance of a single fastener, rounded down")
    groups: list[Text | TableCell] = ["", TableCell(tr("Resistance in kN"), span=len(header) - 1), ""]
    return Tabular(caption, [*map(sym, header), tr("Hottest θ in °C")], rows, groups=groups)
