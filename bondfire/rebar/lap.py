"""The bond strength in fire of a lap between slabs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bondfire.display import View
from bondfire.heat.joints import SlabField, slab_field
from bondfire.inputs.rebar import SlabSize
from bondfire.notes import Note
from bondfire.rebar.readings import AMBIENT_FIRST, RebarResult, head
from bondfire.rebar.rules import Rules
from bondfire.rebar.scope import SkippedBar, check_any, check_count, skipped_laps
from bondfire.results import NOT_IN_JSON
from thermal.run import Run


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

    _view = View(
        "product concrete as_published diameter_mm skipped",
        "rows",
        "cover_mm minutes f_bd_fi_mpa temperature_c",
    )


def lap_table(
    rules: Rules,
    size: SlabSize,
    covers_mm: Sequence[float],
    diameter_mm: float | None,
    minutes: tuple[float, ...],
    run: Run,
) -> RebarLap:
    """Each cover that is in scope, at each time. Without a diameter, the product's weakest counts."""
    check_count(len(covers_mm) * len(minutes))
    assessed_mm = rules.product.diameters_mm
    bond = rules.fire_bond(min(assessed_mm, key=rules.f_bd_mpa) if diameter_mm is None else diameter_mm)
    skipped = skipped_laps(rules, size, covers_mm, diameter_mm)
    refused_mm = {one.cover_mm for one in skipped}
    kept = [cover for cover in covers_mm if cover not in refused_mm]
    check_any(kept, skipped)
    slab = slab_field(size, minutes, rules.options, run)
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
        for time, theta_c in zip(minutes, slab.at(cover), strict=True)
    )
    notes = [AMBIENT_FIRST]
    if diameter_mm is None and len(rules.groups(assessed_mm)) > 1:
        text = "No diameter was given, so f_bd,PIR is that of the product's weakest bar."
        notes.append(Note("rebar-weakest-bar", text, weight="condition"))
    if rules.product.installation.cover:
        text = "The least cover for drilling grows with the length:"
        how = "'bondfire rebar length' checks it."
        notes.append(Note("rebar-cover-grows", text, weight="condition", remedy=how))
    return RebarLap(
        **head(rules, slab, *notes),
        diameter_mm=diameter_mm,
        f_bd_pir_mpa=bond.f_bd_pir_mpa,
        law=bond.formula,
        rows=rows,
        skipped=tuple(skipped),
        temperatures=slab,
    )
