"""Bond strengths of laps and resistances of anchorages in fire."""

import math
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from itertools import product as combinations
from typing import Any

from bondfire.api.model import Minutes
from bondfire.api.rebar_heat import JointField, JointSize, SlabField, SlabSize, joint_field, slab_field, times
from bondfire.api.rebar_readings import RebarResult, head
from bondfire.api.rebar_rules import Rules, checked
from bondfire.errors import InputError, public_errors
from bondfire.inputs.fields import DIAMETER, Within
from bondfire.inputs.product import ProductLike
from bondfire.inputs.values import parse_list, parse_number, shown
from bondfire.results import NOT_IN_JSON
from bondfire.rounding import up
from resistance.errors import OutOfScope
from resistance.rebar_bond import Anchorage
from resistance.rebar_steel import force_kn
from thermal.stepper import Progress

Numbers = str | float | Iterable[str | float]
COVER, LENGTH = Within(5, 1000, "mm"), Within(10, 5000, "mm")
MAX_ROWS = 200_000
_AMBIENT_FIRST = "The joint must also be designed at ambient temperature: 'bondfire rebar length' does both."


@dataclass(frozen=True, kw_only=True)
class SkippedBar:
    """A combination that is out of scope."""

    cover_mm: float
    diameter_mm: float | None
    length_mm: float | None = None
    reason: str


@dataclass(frozen=True, kw_only=True)
class LapRow:
    """``steel_mpa`` is the stress that the bar itself may carry."""

    cover_mm: float
    minutes: float
    f_bd_fi_mpa: float
    temperature_c: float
    k_fi: float
    steel_mpa: float


@dataclass(frozen=True, kw_only=True)
class RebarLap(RebarResult):
    """The result of ``rebar_lap``."""

    diameter_mm: float | None
    f_bd_pir_mpa: float
    law: str
    rows: tuple[LapRow, ...]
    skipped: tuple[SkippedBar, ...]
    temperatures: SlabField = field(repr=False, compare=False, metadata=NOT_IN_JSON)


@dataclass(frozen=True, kw_only=True)
class AnchorageRow:
    """``n_rd_fi_kn`` is the lower of ``bond_kn`` and ``steel_kn``."""

    cover_mm: float
    diameter_mm: float
    length_mm: float
    minutes: float
    n_rd_fi_kn: float
    bond_kn: float
    steel_kn: float
    steel_temperature_c: float
    governs: str


@dataclass(frozen=True, kw_only=True)
class RebarAnchorage(RebarResult):
    """The result of ``rebar_anchorage``."""

    rows: tuple[AnchorageRow, ...]
    skipped: tuple[SkippedBar, ...]
    temperatures: JointField = field(repr=False, compare=False, metadata=NOT_IN_JSON)


@public_errors()
def rebar_lap(
    *,
    product: ProductLike,
    cover_mm: Numbers,
    minutes: Minutes | None = None,
    diameter_mm: float | str | None = None,
    thickness_mm: float | None = None,
    as_published: bool = False,
    **options: Any,
) -> RebarLap:
    """The design bond strength in fire of a lap between slabs, by cover and time.

    Without a diameter, the product's weakest counts. ``options`` are those of ``RebarOptions``.
    """
    rules, size = (
        Rules.of(product, as_published=as_published, **options),
        checked(SlabSize, {"thickness_mm": thickness_mm}),
    )
    covers_mm, rated = sizes(cover_mm, "cover_mm", COVER), times(minutes)
    _check_count(len(covers_mm) * len(rated))
    given_mm = None if diameter_mm is None else parse_number(diameter_mm, "diameter_mm")
    bond = rules.fire_bond(
        min(rules.product.diameters_mm, key=rules.f_bd_mpa) if given_mm is None else given_mm
    )
    skipped = skipped_laps(rules, size, covers_mm, given_mm)
    refused_mm = {one.cover_mm for one in skipped}
    kept = [cover for cover in covers_mm if cover not in refused_mm]
    _check_any(kept, skipped)
    slab = slab_field(size, rated, rules.options)
    rows = tuple(
        LapRow(
            cover_mm=cover,
            minutes=time,
            f_bd_fi_mpa=float(bond.f_bd_fi_mpa(theta_c)),
            temperature_c=theta_c,
            k_fi=float(bond.k(theta_c)),
            steel_mpa=rules.steel_mpa(theta_c),
        )
        for cover in kept
        for time, theta_c in zip(rated, slab.at(cover), strict=True)
    )
    notes = [_AMBIENT_FIRST]
    if given_mm is None and len(set(map(rules.f_bd_mpa, rules.product.diameters_mm))) > 1:
        notes.append("No diameter was given, so f_bd,PIR is that of the product's weakest bar.")
    if rules.product.installation.cover:
        notes.append("The least cover for drilling grows with the length: 'bondfire rebar length' checks it.")
    return RebarLap(
        **head(rules, "lap", slab.model, *notes),
        diameter_mm=given_mm,
        f_bd_pir_mpa=bond.f_bd_pir_mpa,
        law=bond.formula,
        rows=rows,
        skipped=tuple(skipped),
        temperatures=slab,
    )


@public_errors()
def rebar_anchorage(
    *,
    product: ProductLike,
    cover_mm: Numbers,
    diameter_mm: Numbers,
    length_mm: Numbers | None = None,
    minutes: Minutes | None = None,
    beam_width_mm: float | None = None,
    beam_height_mm: float | None = None,
    wall_thickness_mm: float | None = None,
    wall_margin_mm: float | None = None,
    as_published: bool = False,
    progress: Progress | None = None,
    **options: Any,
) -> RebarAnchorage:
    """The design resistance in fire of a beam's corner bar that is anchored in a wall.

    Without lengths, they run from the minimum until the steel governs at every time.
    ``options`` are those of ``RebarOptions``.
    """
    rules, rated = Rules.of(product, as_published=as_published, **options), times(minutes)
    given = (beam_width_mm, beam_height_mm, wall_thickness_mm, wall_margin_mm)
    size = checked(JointSize, dict(zip(JointSize.model_fields, given, strict=True)))
    covers_mm, diameters_mm = sizes(cover_mm, "cover_mm", COVER), sizes(diameter_mm, "diameter_mm", DIAMETER)
    lengths_mm = (None,) if length_mm is None else sizes(length_mm, "length_mm", LENGTH)
    _check_count(
        len(covers_mm) * len(diameters_mm) * len(rated) * (20 if length_mm is None else len(lengths_mm))
    )
    kept: dict[tuple[float, float], list[float]] = {}
    skipped = []
    for cover, diameter, length in combinations(covers_mm, diameters_mm, lengths_mm):
        try:
            check_corner(rules, size, cover, diameter)
            _check_length(rules, size, diameter, length or rules.l_b_min_mm(diameter))
            kept.setdefault((cover, diameter), []).extend([length] if length else [])
        except OutOfScope as error:
            skipped.append(
                SkippedBar(cover_mm=cover, diameter_mm=diameter, length_mm=length, reason=str(error))
            )
    _check_any(kept, skipped)
    joint = joint_field(size, rated, rules.options, progress)
    rows: list[AnchorageRow] = []
    for (cover, diameter), lengths in kept.items():
        bars = corner_bars(rules, joint, cover, diameter)
        for length in lengths or _usual_lengths_mm(rules, size, bars):
            rows += (bar.row(length) for bar in bars)
    return RebarAnchorage(
        **head(rules, "anchorage", joint.model, _AMBIENT_FIRST),
        rows=tuple(rows),
        skipped=tuple(skipped),
        temperatures=joint,
    )


@dataclass(frozen=True, kw_only=True)
class CornerBar:
    """One bar at one time, of any length."""

    cover_mm: float
    diameter_mm: float
    minutes: float
    anchorage: Anchorage
    steel_c: float
    steel_kn: float

    def needed_mm(self, load_kn: float) -> float:
        """The length at which the bond carries a load."""
        return self.anchorage.needed_mm(diameter_mm=self.diameter_mm, force_kn=load_kn)

    def row(self, length_mm: float) -> AnchorageRow:
        bond_kn = self.anchorage.force_kn(diameter_mm=self.diameter_mm, length_mm=length_mm)
        return AnchorageRow(
            cover_mm=self.cover_mm,
            diameter_mm=self.diameter_mm,
            length_mm=length_mm,
            minutes=self.minutes,
            n_rd_fi_kn=min(bond_kn, self.steel_kn),
            bond_kn=bond_kn,
            steel_kn=self.steel_kn,
            steel_temperature_c=self.steel_c,
            governs="bond" if bond_kn < self.steel_kn else "steel",
        )


def corner_bars(rules: Rules, joint: JointField, cover_mm: float, diameter_mm: float) -> list[CornerBar]:
    """The bar at each time of the field."""
    bond, in_wall = rules.fire_bond(diameter_mm), joint.depth_mm >= 0
    return [
        CornerBar(
            cover_mm=cover_mm,
            diameter_mm=diameter_mm,
            minutes=time,
            anchorage=Anchorage.along(bond, joint.depth_mm[in_wall], theta_c[in_wall]),
            steel_c=float(theta_c.max()),
            steel_kn=force_kn(diameter_mm=diameter_mm, stress_mpa=rules.steel_mpa(float(theta_c.max()))),
        )
        for time, theta_c in zip(joint.solution.minutes, joint.at(cover_mm), strict=True)
    ]


def sizes(values: Numbers, name: str, limits: Within) -> tuple[float, ...]:
    """A list of sizes. One that no joint can have is an error, not a skipped row."""
    numbers = parse_list(values, name)
    for number in numbers:
        try:
            limits.check(number)
        except ValueError as error:
            raise InputError(f"{name} = {shown(number)} {error}") from None
    return numbers


def skipped_laps(
    rules: Rules, size: SlabSize, covers_mm: Iterable[float], diameter_mm: float | None
) -> list[SkippedBar]:
    """The covers that a bar cannot have. Without a diameter, those that not even the thinnest can."""
    skipped, bar_mm = [], diameter_mm or rules.product.diameters_mm[0]
    for cover_mm in covers_mm:
        try:
            check_lap(rules, size, cover_mm, bar_mm)
            _check_drillable(rules, cover_mm, bar_mm)
        except OutOfScope as error:
            skipped.append(SkippedBar(cover_mm=cover_mm, diameter_mm=diameter_mm, reason=str(error)))
    return skipped


def check_lap(rules: Rules, size: SlabSize, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a bar that is not assessed or does not lie in the slab."""
    _check_bar(rules, cover_mm, diameter_mm)
    if size.thickness_mm and cover_mm > size.thickness_mm - 2 * diameter_mm:
        limit = f"at most {size.thickness_mm - 2 * diameter_mm:g} mm, to leave a cover of Ø on the far side"
        raise OutOfScope("cover_mm", cover_mm, limit, f"a slab of {size.thickness_mm:g} mm")


def check_corner(rules: Rules, size: JointSize, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a bar that is not assessed or does not lie in the beam's corner."""
    _check_bar(rules, cover_mm, diameter_mm)
    most_mm = min((size.beam_width_mm - diameter_mm) / 2, size.beam_height_mm - diameter_mm)
    if cover_mm > most_mm:
        beam = f"a beam of {size.beam_width_mm:g} × {size.beam_height_mm:g} mm"
        raise OutOfScope("cover_mm", cover_mm, f"at most {most_mm:g} mm for Ø{diameter_mm:g}", beam)


def deepest(rules: Rules, size: JointSize | None, diameter_mm: float) -> tuple[float, str]:
    """The greatest embedment that product and wall allow, and which of them sets it."""
    limits = [(rules.product.max_depth_mm(diameter_mm) or math.inf, f"l_v,max of {rules.product.place}")]
    if size and size.wall_thickness_mm:
        limits.append((size.wall_thickness_mm - diameter_mm, "the wall's thickness, less a cover of Ø"))
    return min(limits)


def _check_bar(rules: Rules, cover_mm: float, diameter_mm: float) -> None:
    rules.product.sizes_for(diameter_mm)
    if cover_mm < diameter_mm:
        raise OutOfScope("cover_mm", cover_mm, f"at least Ø = {diameter_mm:g} mm", "EN 1992-1-1, 4.4.1.2")


def _check_drillable(rules: Rules, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a cover that no drilling method allows, however short the hole."""
    methods = {
        rule.drilling for rule in rules.product.installation.cover if rule.from_diameter_mm <= diameter_mm
    }
    found = (rules.product.cover_rule(diameter_mm, method) for method in methods)
    least_mm = min((rule.least_mm(diameter_mm, 0, aid=False) for rule in found if rule), default=0)
    if cover_mm < least_mm:
        limit = f"at least {least_mm:g} mm, and more for a deep hole"
        raise OutOfScope("cover_mm", cover_mm, limit, f"the drilling limits of {rules.product.place}")


def _check_length(rules: Rules, size: JointSize, diameter_mm: float, length_mm: float) -> None:
    least_mm, (most_mm, source) = rules.l_b_min_mm(diameter_mm), deepest(rules, size, diameter_mm)
    # The report rounds its minimum lengths to the nearest millimetre.
    if length_mm < least_mm - (0.5 if rules.options.as_published else 0):
        limit = f"at least l_b,min = {up(least_mm, 0)} mm for Ø{diameter_mm:g}"
        raise OutOfScope("length_mm", length_mm, limit, "EN 1992-1-1, Eq. (8.6)")
    if length_mm > most_mm:
        raise OutOfScope("length_mm", length_mm, f"at most {most_mm:g} mm for Ø{diameter_mm:g}", source)


def _usual_lengths_mm(rules: Rules, size: JointSize, bars: Sequence[CornerBar]) -> list[float]:
    """Round lengths from the minimum to where the steel governs at every time, or to the greatest depth."""
    diameter_mm = bars[0].diameter_mm
    most_mm = min(deepest(rules, size, diameter_mm)[0], LENGTH.high)
    full_mm = max((bar.needed_mm(bar.steel_kn) for bar in bars if bar.steel_kn > 0), default=0.0)
    least_mm = rules.l_b_min_mm(diameter_mm)
    first_mm, last_mm = (
        min(most_mm, 10.0 * math.ceil(min(mm, most_mm) / 10)) for mm in (least_mm, max(least_mm, full_mm))
    )
    step_mm = 10.0 * math.ceil(max(diameter_mm / 4, (last_mm - first_mm) / 150))
    return [*(first_mm + n * step_mm for n in range(math.ceil((last_mm - first_mm) / step_mm))), last_mm]


def _check_count(rows: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the lists give {rows} rows, and the limit is {MAX_ROWS}: shorten them")


def _check_any(kept: Sized, skipped: Sequence[SkippedBar]) -> None:
    if not len(kept):
        raise InputError(f"no combination is in scope: {skipped[0].reason}")
