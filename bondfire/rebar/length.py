"""The length of an anchorage or a lap: the greater of ambient and fire, within the product's limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Unpack

from pydantic import StrictBool

from bondfire.errors import InputError, public_errors
from bondfire.heat.joints import JointSize, RebarHeatModel, SlabSize, joint_field, slab_field, times
from bondfire.heat.model import Minutes
from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import Diameter, Within
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.products.rebar import Drilling
from bondfire.rebar.anchorage import corner_bars
from bondfire.rebar.keywords import LengthKeywords
from bondfire.rebar.readings import Joint, RebarResult, head
from bondfire.rebar.rules import ANY_CASE, RebarOptions, Rules, checked, taken
from bondfire.rebar.scope import COVER, check_bar, check_corner, check_lap, deepest
from bondfire.rounding import down, up
from resistance.errors import OutOfScope
from resistance.rebar import lengths as rebar_lengths
from resistance.rebar.steel import force_kn
from thermal.stepping.stepper import Progress

_Load = Annotated[float, Within(0.01, 1000, "kN")]
_ONLY_FOR = {
    "lap": ("thickness_mm", "lapped_percent", "clear_distance_mm", "end_cover_mm"),
    "anchorage": (*JointSize.model_fields, "wall_cover_mm"),
}


class _Detail(Strict):
    joint: Annotated[Joint, ANY_CASE]
    diameter_mm: Diameter
    cover_mm: Annotated[float, COVER]
    load_kn: _Load
    fire_load_kn: _Load | None = None
    drilling: Annotated[Drilling, ANY_CASE] = "hammer"
    drilling_aid: StrictBool = False
    alpha_235: Annotated[float, Within(0.7, 1)] = 1.0
    lapped_percent: Annotated[float, Within(1.5, 100)] = 100.0  # so that 0.5 or 1 meant as a share is refused
    clear_distance_mm: Annotated[float, Within(0, 1000, "mm")] = 0.0
    end_cover_mm: Annotated[float, COVER] | None = None
    wall_cover_mm: Annotated[float, Within(5, 10_000, "mm")] | None = None

    @property
    def alpha_6(self) -> float:
        return rebar_lengths.alpha_6(self.lapped_percent) if self.joint == "lap" else 1.0

    @property
    def addition_mm(self) -> float:
        return rebar_lengths.lap_addition_mm(
            diameter_mm=self.diameter_mm, clear_distance_mm=self.clear_distance_mm
        )

    def stress_mpa(self, load_kn: float) -> float:
        return load_kn / force_kn(diameter_mm=self.diameter_mm, stress_mpa=1.0)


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
    failures: tuple[str, ...]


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


@dataclass(frozen=True)
class _InFire:
    length_mm: float
    steel_kn: float
    temperature_c: float
    f_bd_fi_mpa: float | None = None


@public_errors()
def rebar_length(
    *,
    product: ProductLike,
    joint: str,
    diameter_mm: float | str,
    cover_mm: float | str,
    load_kn: float | str,
    fire_load_kn: float | str | None = None,
    minutes: Minutes | None = None,
    progress: Progress | None = None,
    **options: Unpack[LengthKeywords],
) -> RebarLength:
    """The length of a ``"lap"`` or an ``"anchorage"`` for the design tension in one bar.

    ``fire_load_kn`` defaults to ``load_kn``.
    """
    given = dict(options)
    rules, rated = Rules.of(product, **dict(taken(RebarOptions, given))), times(minutes)
    slab, wall = taken(SlabSize, given), taken(JointSize, given)
    named = {"joint": joint, "diameter_mm": diameter_mm, "cover_mm": cover_mm, "load_kn": load_kn}
    detail = checked(_Detail, {**named, "fire_load_kn": fire_load_kn, **given})
    other = "anchorage" if detail.joint == "lap" else "lap"
    for name in _ONLY_FOR[other]:
        if options.get(name) is not None:
            raise InputError(f"{name} is for joint = {other}, not for joint = {detail.joint}")
    diameter, fire_kn = detail.diameter_mm, detail.fire_load_kn or detail.load_kn
    if detail.wall_cover_mm:
        check_bar(rules, detail.wall_cover_mm, diameter, "wall_cover_mm")
    ambient, rule = _ambient(rules, detail), rules.product.cover_rule(diameter, detail.drilling)
    if detail.joint == "lap":
        far_side_mm = (slab.thickness_mm or math.inf) - detail.cover_mm - diameter
        drilled_mm, end_mm = min(detail.cover_mm, far_side_mm), detail.end_cover_mm or detail.cover_mm
        model, fires = _lap_in_fire(rules, detail, slab, rated, fire_kn)
    else:
        drilled_mm, end_mm = detail.wall_cover_mm or detail.cover_mm + wall.wall_margin_mm, 0.0
        model, fires = _anchorage_in_fire(rules, detail, wall, rated, fire_kn, progress)
    most_mm, source = deepest(rules, wall, diameter)

    def row(time: float, fire: _InFire) -> LengthRow:
        failures, length_mm, depth_mm, least_mm = list(_hopeless(fire, fire_kn)), None, None, None
        if not failures:
            length_mm = float(up(max(ambient.length_mm, fire.length_mm), 0))
            depth_mm = length_mm + end_mm
            least_mm = rule.least_mm(diameter, depth_mm, aid=detail.drilling_aid) if rule else None
            if depth_mm > most_mm:
                failures.append(f"l_v = {depth_mm:g} mm exceeds {most_mm:g} mm, {source}")
            if least_mm and drilled_mm < least_mm - 1e-9:
                failures.append(
                    f"the cover of {drilled_mm:g} mm is below c_min = {up(least_mm, 1)} mm for drilling"
                )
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

    rows = tuple(map(row, rated, fires))
    notes = (*_assumed(rules, detail, slab, wall, rows), *_unchecked(rules, detail))
    return RebarLength(
        **head(rules, detail.joint, model, rated, *notes, design=True),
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


def _ambient(rules: Rules, detail: _Detail) -> AmbientLength:
    diameter_mm, options = detail.diameter_mm, rules.options
    f_bd_mpa, alpha_lb = rules.f_bd_mpa(diameter_mm), rules.alpha_lb(diameter_mm)
    steel_kn = force_kn(diameter_mm=diameter_mm, stress_mpa=options.fyk_mpa / options.gamma_s)
    if detail.load_kn > steel_kn:
        limit = f"at most {down(steel_kn)} kN, the design yield load of one Ø{diameter_mm:g} bar"
        raise OutOfScope("load_kn", detail.load_kn, limit, "EN 1992-1-1, 3.2.7")
    stress_mpa = detail.stress_mpa(detail.load_kn)
    basic_mm = rebar_lengths.l_b_rqd_mm(diameter_mm=diameter_mm, sigma_sd_mpa=stress_mpa, f_bd_mpa=f_bd_mpa)
    minimum_mm = rules.l_b_min_mm(diameter_mm)
    if detail.joint == "lap":
        minimum_mm = rebar_lengths.l_0_min_mm(
            diameter_mm=diameter_mm,
            l_b_rqd_mm=rules.l_b_yield_mm(diameter_mm),
            alpha_6=detail.alpha_6,
            alpha_lb=alpha_lb,
        )
    return AmbientLength(
        sigma_sd_mpa=stress_mpa,
        f_bd_pir_mpa=f_bd_mpa,
        l_b_rqd_mm=basic_mm,
        alpha_235=detail.alpha_235,
        alpha_6=detail.alpha_6,
        alpha_lb=alpha_lb,
        minimum_mm=minimum_mm,
        addition_mm=detail.addition_mm,
        length_mm=max(detail.alpha_235 * detail.alpha_6 * basic_mm, minimum_mm) + detail.addition_mm,
        steel_kn=steel_kn,
    )


def _lap_in_fire(
    rules: Rules, detail: _Detail, size: SlabSize, minutes: tuple[float, ...], load_kn: float
) -> tuple[RebarHeatModel, list[_InFire]]:
    diameter_mm = detail.diameter_mm
    check_lap(rules, size, detail.cover_mm, diameter_mm)
    slab, bond, fires = slab_field(size, minutes, rules.options), rules.fire_bond(diameter_mm), []
    for theta_c in slab.at(detail.cover_mm):
        f_bd_mpa = float(bond.f_bd_fi_mpa(theta_c))
        basic_mm = rebar_lengths.l_b_rqd_mm(
            diameter_mm=diameter_mm, sigma_sd_mpa=detail.stress_mpa(load_kn), f_bd_mpa=f_bd_mpa
        )
        steel_kn = force_kn(diameter_mm=diameter_mm, stress_mpa=rules.steel_mpa(theta_c))
        fires.append(_InFire(detail.alpha_6 * basic_mm + detail.addition_mm, steel_kn, theta_c, f_bd_mpa))
    return slab.model, fires


def _anchorage_in_fire(
    rules: Rules,
    detail: _Detail,
    size: JointSize,
    minutes: tuple[float, ...],
    load_kn: float,
    progress: Progress | None,
) -> tuple[RebarHeatModel, list[_InFire]]:
    check_corner(rules, size, detail.cover_mm, detail.diameter_mm)
    joint = joint_field(size, minutes, rules.options, progress)
    bars = corner_bars(rules, joint, detail.cover_mm, detail.diameter_mm)
    return joint.model, [_InFire(bar.needed_mm(load_kn), bar.steel_kn, bar.steel_c) for bar in bars]


def _hopeless(fire: _InFire, load_kn: float) -> Iterator[str]:
    """The failures that no length can mend."""
    if math.isinf(fire.length_mm):
        yield "the mortar is too hot to carry the load"
    if load_kn > fire.steel_kn:
        yield f"the steel, at {fire.temperature_c:.0f} °C, carries {down(fire.steel_kn)} of {load_kn:g} kN"


def _assumed(
    rules: Rules, detail: _Detail, slab: SlabSize, wall: JointSize, rows: Sequence[LengthRow]
) -> Iterator[str]:
    """What stands in for the inputs that were left out, and what the model leaves out."""
    if detail.fire_load_kn is None:
        yield "No force in fire was given, so it is taken as the full ambient design force."
    if detail.joint == "lap":
        if detail.end_cover_mm is None:
            yield "The end cover c₁ of the existing bar was not given: l_v = l₀ + c₁ takes the lap's cover."
        if "clear_distance_mm" not in detail.model_fields_set:
            yield "The lapped bars are taken to lie at most 4·Ø apart."
        least_mm = max((row.min_cover_mm or 0 for row in rows if row.passes), default=0)
        if least_mm and slab.thickness_mm is None:
            needed = up(detail.cover_mm + detail.diameter_mm + least_mm, 0)
            yield f"No thickness was given: c_min on the far side needs a slab of at least {needed} mm."
        return
    modelled_mm = detail.cover_mm + wall.wall_margin_mm
    if detail.wall_cover_mm is None:
        if rules.product.installation.cover:
            yield f"The hole is taken to lie {modelled_mm:g} mm from the wall's nearest edge."
    elif detail.wall_cover_mm < modelled_mm:
        yield (
            f"The wall's edge at {detail.wall_cover_mm:g} mm is NOT in the heat model: "
            "the result does not hold if fire reaches that edge."
        )


def _unchecked(rules: Rules, detail: _Detail) -> Iterator[str]:
    """The limits that the product does not give, and the inputs that therefore change nothing."""
    rule = rules.product.cover_rule(detail.diameter_mm, detail.drilling)
    if rule is None:
        yield (
            "The product gives no least cover for drilling, so it is NOT checked, and neither is the "
            "drilling method: see the product's ETA."
        )
    elif detail.drilling_aid and rule.slope_with_aid is None:
        yield "The product gives no rule for a drilling aid, so c_min is that without one."
    if rules.product.max_depth_mm(detail.diameter_mm) is None:
        yield "The product gives no greatest depth, so it is NOT checked: see the product's ETA."
    yield "Only axial tension is covered. Shear in the joint and transverse bars follow EN 1992-1-1."
