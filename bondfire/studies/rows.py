"""The rows of a table: flat, so that JSON, CSV and a data frame hold the same columns."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bondfire.fastening.bond import Bond
from bondfire.fastening.steel import RodSteel, SteelValues
from bondfire.heat.model import Model
from bondfire.heat.temperatures import Profile, profiles_of
from bondfire.results import NOT_IN_JSON
from bondfire.studies.plan import VARIED, Cell
from meshes.mesh import CONCRETE
from resistance.tr082.bond import Segment
from thermal.fires import Iso834
from thermal.materials import Concrete
from thermal.problem import Solution

_WORDS = {
    "product": "{}",
    "grade": "grade {}",
    "fire": "fire {}",
    "steel": "{} steel",
    "conductivity": "conductivity {}",
    "moisture_percent": "moisture {:g} %",
    "density_kg_m3": "{:g} kg/m³",
    "thickness_mm": "h = {:g} mm",
    "edge_mm": "heated edge at {:g} mm",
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


def variant(cell: Row | Omitted, keys: tuple[str, ...]) -> str:
    """Some of a cell's inputs in words, such as "grade 8.8, h = 200 mm"."""
    values = ((key, getattr(cell, key)) for key in keys)
    return ", ".join(_WORDS[key].format(value) for key, value in values if value is not None)


def time_name(minutes: float, outside_tr082: bool) -> str:
    """R30, or "30 min" in another fire, because a rating refers to ISO 834."""
    return f"{minutes:g} min" if outside_tr082 or minutes == 0 else f"R{minutes:g}"


def omitted(cell: Cell, reason: str) -> Omitted:
    """A cell that is skipped, or that failed."""
    options = {name: cell.options.get(name) for name in VARIED}
    return Omitted(
        product=cell.product.name,
        diameter_mm=cell.diameter_mm,
        hef_mm=cell.hef_mm,
        reason=reason,
        grade=cell.grade.name if cell.grade else None,
        **options | {"fire": getattr(options["fire"], "name", None)},
    )


def rows_of(
    model: Model, solution: Solution, bond: Bond, steel: RodSteel | None, *, keep_segments: bool = False
) -> tuple[Row, ...]:
    """One row for each time of a solution. The bond keeps the highest temperature that it has reached."""
    line, hef_mm = model.lines(solution)[0], model.hef_mm
    even, inputs, rows = np.array_equal(line.hottest_c, line.peak_c), _inputs(model, bond, steel), []
    profiles = profiles_of(model, solution) if keep_segments else None
    for index, (minutes, steel_c) in enumerate(zip(solution.minutes, line.steel_c.tolist(), strict=True)):
        mean = bond.resistance(hef_mm, line.depth_mm, line.peak_c[index])
        hottest = mean if even else bond.resistance(hef_mm, line.depth_mm, line.hottest_c[index])
        values = steel.at(hef_mm, minutes, steel_c) if steel else SteelValues()
        steel_kn = values.n_rk_s_fi_kn
        rows.append(
            Row(
                minutes=minutes,
                n0_rk_p_fi_kn=mean.n0_rk_p_fi_kn,
                segment_sum_kn=mean.segment_sum_kn,
                integral_kn=mean.integral_kn,
                simplified_kn=hottest.simplified_kn,
                hottest_side_kn=hottest.n0_rk_p_fi_kn,
                max_bond_temperature_c=hottest.max_temperature_c,
                steel_temperature_c=None if math.isnan(steel_c) else steel_c,
                governs=None if steel_kn is None else "steel" if steel_kn < mean.n0_rk_p_fi_kn else "bond",
                segments=mean.segments if keep_segments else (),
                profile=profiles[index] if profiles else None,
                **vars(values),
                **inputs,
            )
        )
    return tuple(rows)


def _inputs(model: Model, bond: Bond, steel: RodSteel | None) -> dict[str, Any]:
    """The columns that are the same at every time."""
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
        "steel": "tabulated" if "steel_table" in options else options.get("steel") or "carbon",
        "conductivity": concrete and concrete.conductivity,
        "moisture_percent": concrete and concrete.moisture_percent,
        "density_kg_m3": concrete and concrete.density_20_kg_m3,
        "thickness_mm": model.placement.thickness_mm,
        "edge_mm": options.get("edge_mm"),
        "model": model.choice.model,
    }


def thickness_note(model: Model) -> str:
    """Where the member's thickness comes from."""
    return f"The member's thickness is {model.thickness_source}. A thinner member is hotter."
