"""The rows of a table: flat, so that JSON, CSV and a data frame hold the same columns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from bondfire.fastening.least import least_of
from bondfire.fastening.prepare import Fastening
from bondfire.fastening.steel import SteelValues
from bondfire.heat.protection import in_words
from bondfire.heat.temperatures import Profile, Temperatures
from bondfire.inputs.plan import VARIED, StudyCell
from bondfire.language import Digits, Phrase, joined, phrase
from bondfire.language.terms import fire_name, term
from bondfire.results import NOT_IN_JSON
from meshes.mesh import CONCRETE
from resistance.tr082.bond import Segment
from thermal.fires import Iso834
from thermal.materials import Concrete

_WORDS = {
    "product": "{value}",
    "grade": phrase("grade {value}"),
    "fire": phrase("fire {value}"),
    "protection": phrase("behind {value}"),
    "steel": phrase("{value} steel"),
    "conductivity": phrase("conductivity {value}"),
    "moisture_percent": phrase("moisture {value:g} %"),
    "density_kg_m3": "{value:g} kg/m³",
    "thickness_mm": "h = {value:g} mm",
    "edge_mm": phrase("heated edge at {value:g} mm"),
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Row:
    """One fastener at one time. The steel's values are None without a grade, or where no source has them."""

    product: str
    diameter_mm: float
    hef_mm: float
    minutes: float
    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    hottest_side_kn: float  # n0_rk_p_fi_kn if the whole rod were as hot as its hottest side
    max_bond_temperature_c: float
    tau_rk_cr_mpa: float
    alpha_sus: float | None
    psi0_sus_fire: float
    psi_sus_fire: float
    grade: str | None
    steel_temperature_c: float | None
    k_fi_s: float | None
    k_fi_s_annex_b: float | None
    sigma_rk_s_fi_mpa: float | None
    steel_method: str | None
    n_rk_s_fi_kn: float | None
    governs: str | None  # steel or bond, whichever is lower
    fire: str
    outside_tr082: bool
    steel: str
    conductivity: str | None  # these three are None for concrete from a property table
    moisture_percent: float | None
    density_kg_m3: float | None
    thickness_mm: float
    edge_mm: float | None
    model: str
    margin_k: float
    convection_w_m2k: float
    protection: str | None
    least_kn: float | None  # N⁰_Rk,p,fi in the whole of a fire that cools; None if its record ends too early
    least_minutes: float | None
    # Kept only on request, so that a large study stays small.
    segments: tuple[Segment, ...] = field(repr=False, metadata=NOT_IN_JSON)
    profile: Profile | None = field(repr=False, metadata=NOT_IN_JSON)


@dataclass(frozen=True, kw_only=True, slots=True)
class Omitted:
    """A cell without rows, and why. An option that the study does not set is None."""

    product: str
    diameter_mm: float
    hef_mm: float
    reason: str
    grade: str | None
    fire: str | None
    steel: str | None
    conductivity: str | None
    moisture_percent: float | None
    density_kg_m3: float | None
    thickness_mm: float | None
    edge_mm: float | None


@dataclass(frozen=True, slots=True)
class Arrival:
    """A cell as soon as it is known. ``index`` is its place among all the study's cells, skipped ones too."""

    index: int
    rows: tuple[Row, ...] = ()
    skipped: Omitted | None = None
    failed: Omitted | None = None


def variant(cell: Row | Omitted, keys: tuple[str, ...]) -> str:
    """Some of a cell's inputs in words, such as "grade 8.8, h = 200 mm"."""
    values = {key: value for key in keys if (value := getattr(cell, key)) is not None}
    values |= {
        key: word(values[key]) for key, word in (("steel", term), ("fire", fire_name)) if key in values
    }
    return joined(", ", (Phrase(_WORDS[key], value=value) for key, value in values.items()))


def time_name(minutes: float, outside_tr082: bool) -> str:
    """R30, or "30 min" in another fire, because a rating refers to ISO 834."""
    return Digits(f"{minutes:g} min" if outside_tr082 or minutes == 0 else f"R{minutes:g}")


def omitted(cell: StudyCell, reason: str) -> Omitted:
    """A cell that is skipped, or that failed."""
    options = {name: getattr(cell.heat, name) for name in VARIED}
    return Omitted(
        product=cell.product.name,
        diameter_mm=cell.diameter_mm,
        hef_mm=cell.hef_mm,
        reason=reason,
        grade=cell.steel.grade.name if cell.steel.grade else None,
        **options | {"fire": getattr(options["fire"], "name", None)},
    )


def rows_of(fastening: Fastening, temperatures: Temperatures, *, keep_segments: bool) -> Iterator[Row]:
    """One row for each time."""
    bond, steel, inputs = fastening.bond, fastening.steel, _inputs(fastening)
    profiles = temperatures.profiles if keep_segments else None
    least = next(iter(least_of(bond, temperatures)), None)
    for index, minutes in enumerate(temperatures.minutes):
        heated = bond.at(temperatures, minutes)
        steel_c = temperatures.steel_c(minutes) if steel else float(temperatures.rods_c[0][index])
        values = steel.at(bond.hef_mm, minutes, steel_c) if steel else SteelValues()
        steel_kn, bond_kn = values.n_rk_s_fi_kn, heated.mean.n0_rk_p_fi_kn
        yield Row(
            minutes=minutes,
            max_bond_temperature_c=heated.hottest.max_temperature_c,
            steel_temperature_c=None if math.isnan(steel_c) else steel_c,
            governs=None if steel_kn is None else "steel" if steel_kn < bond_kn else "bond",
            segments=heated.mean.segments if keep_segments else (),
            profile=profiles[index] if profiles else None,
            least_kn=least.n0_rk_p_fi_kn if least else None,
            least_minutes=least.minutes if least else None,
            **heated.forces_kn,
            **vars(values),
            **inputs,
        )


def _inputs(fastening: Fastening) -> dict[str, Any]:
    """The columns that are the same at every time."""
    model, bond, steel = fastening.model, fastening.bond, fastening.steel
    problem, options = model.problem, model.options
    concrete = found if isinstance(found := problem.material(CONCRETE), Concrete) else None
    return {
        "product": bond.product.name,
        "diameter_mm": model.diameter_mm,
        "hef_mm": model.hef_mm,
        "tau_rk_cr_mpa": bond.tau_rk_cr_mpa,
        "alpha_sus": bond.alpha_sus,
        "psi0_sus_fire": bond.product.psi0_sus_fire,
        "psi_sus_fire": bond.psi_sus_fire,
        "grade": steel and steel.grade.name,
        "steel_method": steel and steel.method,
        "fire": problem.fire.name,
        "outside_tr082": problem.fire != Iso834(),
        "steel": "tabulated" if options.steel_table else options.steel or "carbon",
        "conductivity": concrete and concrete.conductivity,
        "moisture_percent": concrete and concrete.moisture_percent,
        "density_kg_m3": concrete and concrete.density_20_kg_m3,
        "thickness_mm": model.placement.thickness_mm,
        "edge_mm": options.edge_mm,
        "model": model.choice.model,
        "margin_k": bond.margin_k,
        "convection_w_m2k": problem.fire.convection_w_m2k,
        "protection": str(in_words(options.applied_protection)) or None,
    }
