"""The bond strength in fire of a lap between slabs."""

from dataclasses import dataclass, field
from typing import Unpack

from bondfire.errors import public_errors
from bondfire.heat.joints import SlabField, SlabSize, slab_field, times
from bondfire.heat.model import Minutes
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.values import parse_number
from bondfire.rebar.keywords import LapKeywords
from bondfire.rebar.readings import AMBIENT_FIRST, RebarResult, head
from bondfire.rebar.rules import Rules, taken
from bondfire.rebar.scope import COVER, Numbers, SkippedBar, check_any, check_count, sizes, skipped_laps
from bondfire.results import NOT_IN_JSON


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


@public_errors()
def rebar_lap(
    *,
    product: ProductLike,
    cover_mm: Numbers,
    minutes: Minutes | None = None,
    diameter_mm: float | str | None = None,
    **options: Unpack[LapKeywords],
) -> RebarLap:
    """The design bond strength in fire of a lap between slabs, by cover and time.

    Without a diameter, the product's weakest counts.
    """
    given = dict(options)
    size, rules = taken(SlabSize, given), Rules.of(product, **given)
    covers_mm, rated = sizes(cover_mm, "cover_mm", COVER), times(minutes)
    check_count(len(covers_mm) * len(rated))
    given_mm = None if diameter_mm is None else parse_number(diameter_mm, "diameter_mm")
    bond = rules.fire_bond(
        min(rules.product.diameters_mm, key=rules.f_bd_mpa) if given_mm is None else given_mm
    )
    skipped = skipped_laps(rules, size, covers_mm, given_mm)
    refused_mm = {one.cover_mm for one in skipped}
    kept = [cover for cover in covers_mm if cover not in refused_mm]
    check_any(kept, skipped)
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
    notes = [AMBIENT_FIRST]
    if given_mm is None and len(set(map(rules.f_bd_mpa, rules.product.diameters_mm))) > 1:
        notes.append("No diameter was given, so f_bd,PIR is that of the product's weakest bar.")
    if rules.product.installation.cover:
        notes.append("The least cover for drilling grows with the length: 'bondfire rebar length' checks it.")
    return RebarLap(
        **head(rules, "lap", slab.model, rated, *notes),
        diameter_mm=given_mm,
        f_bd_pir_mpa=bond.f_bd_pir_mpa,
        law=bond.formula,
        rows=rows,
        skipped=tuple(skipped),
        temperatures=slab,
    )
