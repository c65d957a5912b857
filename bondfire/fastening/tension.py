"""One fastener under a tension load: what ``depth`` and ``failure`` ask of each solution."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from bondfire.errors import InputError
from bondfire.fastening.bond import Bond, bond_for
from bondfire.fastening.steel import RodSteel, check_steel, metal_for, steel_for
from bondfire.heat.description import departures
from bondfire.heat.model import Model
from bondfire.inputs.values import parse_number, shown
from bondfire.studies.rows import rows_of, thickness_note
from resistance.grades import Grade, find_grade
from thermal.problem import Solution

MAX_LOAD_KN = 20_000


@dataclass(frozen=True, kw_only=True)
class Capacity:
    """The resistances at one time. ``fails_by`` is pullout, steel_tension, or None if the load is carried."""

    minutes: float
    n0_rk_p_fi_kn: float  # at the rod's hottest side, where a side face is in the fire
    n_rk_s_fi_kn: float | None
    fails_by: str | None


@dataclass(frozen=True, kw_only=True)
class Tension:
    """A design load in fire, against the bond and, with a grade, the steel."""

    load_kn: float
    bond: Bond
    steel: RodSteel | None
    gamma_inst: float
    alpha_assumed: bool

    @property
    def modes(self) -> tuple[str, ...]:
        """The failure modes that are covered, by the names that ``check`` gives them."""
        return ("pullout", "steel_tension") if self.steel else ("pullout",)

    def capacities(self, model: Model, solution: Solution) -> list[Capacity]:
        """One for each time of the solution. RodSteel without a value at some time counts as failed."""
        found = []
        for row in rows_of(model, solution, self.bond, self.steel):
            design_kn = {
                "pullout": row.hottest_side_kn / self.gamma_inst,
                "steel_tension": row.n_rk_s_fi_kn or 0,
            }
            weakest = min(self.modes, key=design_kn.__getitem__)
            found.append(
                Capacity(
                    minutes=row.minutes,
                    n0_rk_p_fi_kn=row.hottest_side_kn,
                    n_rk_s_fi_kn=row.n_rk_s_fi_kn,
                    fails_by=None if design_kn[weakest] >= self.load_kn else weakest,
                )
            )
        return found

    def notes(self, model: Model, minutes: Iterable[float]) -> tuple[str, ...]:
        """The modes that are covered and those that are not, the factors, and the model."""
        covered = "pull-out of a single fastener, N⁰_Rk,p,fi" + (
            ", and steel in tension" if self.steel else ""
        )
        notes = [
            f"Covers {covered}. Not covered: {'' if self.steel else 'steel (give a grade), '}the concrete "
            "cone, edge and group factors, shear, and ambient temperature. 'bondfire check' verifies them.",
            f"The load is a design load. γ_M,fi = 1; the bond is divided by γ_inst = {self.gamma_inst:g}.",
            ("α_sus was not given, so the whole load is taken as sustained. " if self.alpha_assumed else "")
            + self.bond.sustained_note,
            *(self.steel.notes(model.placement.exposed_mm, minutes) if self.steel else ()),
            "edge_mm" in model.options and "The bond is taken at the rod's hottest side.",
            *self.bond.product.notes(model.diameter_mm),
            thickness_note(model),
            *model.notes,
            *departures(model),
        ]
        return tuple(note for note in notes if isinstance(note, str))


def with_grade(grade: str | None, options: Any) -> tuple[Grade | None, Any]:
    """The grade by its name, and the options of the heat model with that grade's steel."""
    found = None if grade is None else find_grade(grade)
    return found, {**options, "steel": metal_for(found, options.get("steel"))}


def tension_for(
    model: Model,
    *,
    load_kn: float | str | None,
    alpha_sus: float | None,
    segment_mm: float,
    grade: Grade | None,
    steel_method: str | None,
    element: str | None,
) -> Tension:
    """Check the load and the factors, so that bad ones are refused before any solve."""
    if load_kn is None:
        raise InputError("give the load in kN, such as --load 5")
    load = parse_number(load_kn, "load_kn")
    if not 0 < load <= MAX_LOAD_KN:
        raise InputError(f"load_kn = {shown(load)} must be above 0 and at most {MAX_LOAD_KN} kN")
    bond = bond_for(model.product, model.diameter_mm, 1.0 if alpha_sus is None else alpha_sus, segment_mm)
    check_steel(grade, steel_method, element)
    fire = model.problem.fire
    steel = steel_for(grade, steel_method, element, bond.product, model.diameter_mm, fire) if grade else None
    return Tension(
        load_kn=load,
        bond=bond,
        steel=steel,
        gamma_inst=bond.product.factor("gamma_inst", model.diameter_mm, model.hef_mm).value,
        alpha_assumed=alpha_sus is None,
    )
