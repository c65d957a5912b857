"""The length of an anchorage or a lap: the greater of ambient and fire, within the product's limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bondfire.display import View
from bondfire.heat.joints import JointField, SlabField, joint_field, slab_field
from bondfire.inputs.rebar import BarDetail, JointSize, SlabSize
from bondfire.notes import Note
from bondfire.rebar.anchorage import corner_bars
from bondfire.rebar.assumptions import assumed, compressed, compression_gap, unchecked
from bondfire.rebar.readings import RebarResult, head
from bondfire.rebar.rules import Rules
from bondfire.rebar.scope import check_bar, check_corner, check_lap, deepest
from bondfire.rounding import down, up
from resistance.errors import OutOfScope
from resistance.rebar import lengths
from resistance.rebar.steel import f_yd_mpa, force_kn, sigma_sd_mpa
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class AmbientLength:
    """``length_mm`` = max(``alpha_235``·``alpha_6``·``l_b_rqd_mm``, ``minimum_mm``) + ``addition_mm``."""

    sigma_sd_mpa: float
    f_bd_pir_mpa: float
    l_b_rqd_mm: float
    alpha_235: float
    alpha_6: float
    alpha_lb: float
    minimum_mm: float
    addition_mm: float
    length_mm: float
    steel_kn: float


@dataclass(frozen=True, kw_only=True)
class LengthRow:
    """``length_mm`` is l_bd or l₀ in whole mm, and None where no length is enough.

    ``embedment_mm`` is the depth to drill, l_v. ``temperature_c`` is the steel's highest.
    """

    minutes: float
    length_mm: float | None
    passes: bool
    governs: str  # ambient, minimum or fire
    ambient_mm: float
    fire_mm: float | None
    embedment_mm: float | None
    min_cover_mm: float | None
    f_bd_fi_mpa: float | None  # of a lap
    steel_kn: float
    temperature_c: float
    failures: tuple[Note, ...]


@dataclass(frozen=True, kw_only=True)
class RebarLength(RebarResult):
    """The result of ``rebar_length``.

    ``drilled_cover_mm`` is the cover that the drilling limit applies to.
    """

    joint: str
    diameter_mm: float
    cover_mm: float
    load_kn: float
    fire_load_kn: float
    law: str
    drilling: str
    drilling_aid: bool
    drilled_cover_mm: float
    end_cover_mm: float
    max_depth_mm: float | None
    ambient: AmbientLength
    rows: tuple[LengthRow, ...]
    passes: bool

    _view = View(
        "product as_published joint diameter_mm cover_mm load_kn fire_load_kn passes",
        "rows",
        "minutes length_mm governs passes failures",
    )


@dataclass(frozen=True)
class _InFire:
    length_mm: float
    steel_kn: float
    temperature_c: float
    f_bd_fi_mpa: float | None = None


def design_length(
    rules: Rules, detail: BarDetail, slab: SlabSize, wall: JointSize, minutes: tuple[float, ...], run: Run
) -> RebarLength:
    """The length of one bar at each time, and the limits that it passes."""
    diameter, fire_kn = detail.diameter_mm, detail.fire_load_kn or detail.load_kn
    if detail.wall_cover_mm:
        check_bar(rules, detail.wall_cover_mm, diameter, "wall_cover_mm")
    ambient, rule = _ambient(rules, detail), rules.product.cover_rule(diameter, detail.drilling)
    pushed = min(detail.load_kn, fire_kn) < 0
    gap = compression_gap(rules, detail, "add --compression-assessed") if pushed else None
    heat: SlabField | JointField
    if detail.joint == "lap":
        check_lap(rules, slab, detail.cover_mm, diameter)
        far_side_mm = (slab.thickness_mm or math.inf) - detail.cover_mm - diameter
        drilled_mm, end_mm = min(detail.cover_mm, far_side_mm), detail.end_cover_mm or detail.cover_mm
        heat = slab_field(slab, minutes, rules.options, run)
        fires = [_lap_in_fire(rules, diameter, ambient, fire_kn, c) for c in heat.at(detail.cover_mm)]
    else:
        check_corner(rules, wall, detail.cover_mm, diameter)
        drilled_mm, end_mm = detail.wall_cover_mm or detail.cover_mm + wall.wall_margin_mm, 0.0
        heat = joint_field(wall, minutes, rules.options, run)
        bars = corner_bars(rules, heat, detail.cover_mm, diameter, compression=fire_kn < 0)
        fires = [_InFire(bar.needed_mm(abs(fire_kn)), bar.steel_kn, bar.steel_c) for bar in bars]
    most_mm, source = deepest(rules, wall, diameter)

    def row(time: float, fire: _InFire) -> LengthRow:
        failures, length_mm, depth_mm, least_mm = list(_hopeless(fire, abs(fire_kn))), None, None, None
        if not failures:
            length_mm = float(up(max(ambient.length_mm, fire.length_mm), 0))
            depth_mm = length_mm + end_mm
            least_mm = rule.least_mm(diameter, depth_mm, aid=detail.drilling_aid) if rule else None
            if depth_mm > most_mm:
                text = "l_v = {mm:g} mm exceeds {most_mm:g} mm, " + source
                failures.append(Note("rebar-too-deep", text, weight="warning", mm=depth_mm, most_mm=most_mm))
            if least_mm and drilled_mm < least_mm - 1e-9:
                text = "the cover of {mm:g} mm is below c_min = {c_min} mm for drilling"
                least = up(least_mm, 1)
                failures.append(Note("rebar-thin-cover", text, weight="warning", mm=drilled_mm, c_min=least))
        failures += [gap] if gap else []
        at_minimum = ambient.length_mm == ambient.minimum_mm + ambient.addition_mm
        in_fire = length_mm is None or fire.length_mm > ambient.length_mm
        return LengthRow(
            minutes=time,
            length_mm=length_mm,
            passes=not failures,
            governs="fire" if in_fire else "minimum" if at_minimum else "ambient",
            ambient_mm=ambient.length_mm,
            fire_mm=fire.length_mm if math.isfinite(fire.length_mm) else None,
            embedment_mm=depth_mm,
            min_cover_mm=least_mm,
            f_bd_fi_mpa=fire.f_bd_fi_mpa,
            steel_kn=fire.steel_kn,
            temperature_c=fire.temperature_c,
            failures=tuple(failures),
        )

    rows = tuple(map(row, minutes, fires))
    notes = [*_left_out(detail, slab, rows), *assumed(rules, detail, wall), *unchecked(rules, detail)]
    notes += compressed(rules, detail) if pushed else ()
    return RebarLength(
        **head(rules, heat, *notes, design=True),
        joint=detail.joint,
        diameter_mm=diameter,
        cover_mm=detail.cover_mm,
        load_kn=detail.load_kn,
        fire_load_kn=fire_kn,
        law=rules.fire_bond(diameter).formula,
        drilling=detail.drilling,
        drilling_aid=detail.drilling_aid,
        drilled_cover_mm=drilled_mm,
        end_cover_mm=end_mm,
        max_depth_mm=rules.product.max_depth_mm(diameter),
        ambient=ambient,
        rows=rows,
        passes=all(row.passes for row in rows),
    )


def _ambient(rules: Rules, detail: BarDetail) -> AmbientLength:
    diameter_mm, load_kn, options = detail.diameter_mm, abs(detail.load_kn), rules.options
    alpha_235 = detail.alpha_235 if detail.load_kn > 0 else 1.0
    f_bd_mpa, alpha_lb = rules.f_bd_mpa(diameter_mm), rules.alpha_lb(diameter_mm)
    yield_mpa = f_yd_mpa(fyk_mpa=options.fyk_mpa, gamma_s=options.gamma_s)
    steel_kn = force_kn(diameter_mm=diameter_mm, stress_mpa=yield_mpa)
    if load_kn > steel_kn:
        limit = f"at most {down(steel_kn)} kN, the design yield load of one Ø{diameter_mm:g} bar"
        raise OutOfScope("load_kn", detail.load_kn, limit, "EN 1992-1-1, 3.2.7")
    stress_mpa = sigma_sd_mpa(diameter_mm=diameter_mm, load_kn=load_kn)
    basic_mm = lengths.l_b_rqd_mm(diameter_mm=diameter_mm, sigma_sd_mpa=stress_mpa, f_bd_mpa=f_bd_mpa)
    if detail.joint == "lap":
        alpha_6, at_yield_mm = lengths.alpha_6(detail.lapped_percent), rules.l_b_yield_mm(diameter_mm)
        apart_mm = detail.clear_distance_mm or 0.0
        more_mm = lengths.lap_addition_mm(diameter_mm=diameter_mm, clear_distance_mm=apart_mm)
        least_mm = lengths.l_0_min_mm(
            diameter_mm=diameter_mm, l_b_rqd_mm=at_yield_mm, alpha_6=alpha_6, alpha_lb=alpha_lb
        )
        length_mm = lengths.l_0_mm(alpha_235, alpha_6, basic_mm, least_mm, more_mm)
    else:
        pushed = min(detail.load_kn, detail.fire_load_kn or 0) < 0
        alpha_6, more_mm, least_mm = 1.0, 0.0, rules.l_b_min_mm(diameter_mm, compression=pushed)
        length_mm = lengths.l_bd_mm(alpha_235=alpha_235, l_b_rqd_mm=basic_mm, minimum_mm=least_mm)
    return AmbientLength(
        sigma_sd_mpa=stress_mpa,
        f_bd_pir_mpa=f_bd_mpa,
        l_b_rqd_mm=basic_mm,
        alpha_235=alpha_235,
        alpha_6=alpha_6,
        alpha_lb=alpha_lb,
        minimum_mm=least_mm,
        addition_mm=more_mm,
        length_mm=length_mm,
        steel_kn=steel_kn,
    )


def _lap_in_fire(rules: Rules, bar_mm: float, cold: AmbientLength, load_kn: float, theta_c: float) -> _InFire:
    f_bd_mpa = float(rules.fire_bond(bar_mm).f_bd_fi_mpa(theta_c))
    stress_mpa = sigma_sd_mpa(diameter_mm=bar_mm, load_kn=abs(load_kn))
    length_mm = lengths.l_0_fi_mm(cold.alpha_6, bar_mm, stress_mpa, f_bd_mpa, cold.addition_mm)
    steel_kn = force_kn(diameter_mm=bar_mm, stress_mpa=rules.steel_mpa(theta_c, compression=load_kn < 0))
    return _InFire(length_mm, steel_kn, theta_c, f_bd_mpa)


def _hopeless(fire: _InFire, load_kn: float) -> Iterator[Note]:
    """The failures that no length can mend."""
    if math.isinf(fire.length_mm):
        yield Note("rebar-hot-mortar", "the mortar is too hot to carry the load", weight="warning")
    if load_kn > fire.steel_kn:
        text, held = "the steel, at {c:.0f} °C, carries {held} of {kn:g} kN", down(fire.steel_kn)
        yield Note("rebar-hot-steel", text, weight="warning", c=fire.temperature_c, held=held, kn=load_kn)


def _left_out(detail: BarDetail, slab: SlabSize, rows: Sequence[LengthRow]) -> Iterator[Note]:
    """What stands in for a force in fire and for a slab's thickness."""
    if detail.fire_load_kn is None:
        text = "No force in fire was given, so it is taken as the full ambient design force."
        yield Note("rebar-no-fire-load", text, weight="condition")
    least_mm = max((row.min_cover_mm or 0 for row in rows if row.passes), default=0)
    if detail.joint == "lap" and least_mm and slab.thickness_mm is None:
        text = "No thickness was given: c_min on the far side needs a slab of at least {mm} mm."
        needed = up(detail.cover_mm + detail.diameter_mm + least_mm, 0)
        yield Note("rebar-far-side", text, weight="condition", mm=needed)
