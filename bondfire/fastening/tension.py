"""One fastener under a tension load: what ``depth`` and ``failure`` ask of its temperatures."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from bondfire.errors import InputError, refusal
from bondfire.fastening.bond import Bond
from bondfire.fastening.prepare import Fastening
from bondfire.fastening.single import SEE_CHECK
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.values import parse_number, shown
from bondfire.notes import Note

MAX_LOAD_KN = 20_000
_FIRST_MINUTE = 1.0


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

    fastening: Fastening
    load_kn: float
    gamma_inst: float
    alpha_assumed: bool
    modes: tuple[str, ...]  # those that are covered, by the names that ``check`` gives them

    def at_depth(self, hef_mm: float) -> "Tension":
        return replace(self, fastening=self.fastening.at_depth(hef_mm))

    @property
    def as_in_check(self) -> "Tension | None":
        """The same by the default steel method of ``check``, where that is another."""
        if not (other := self.fastening.steel and self.fastening.steel.as_in_check):
            return None
        options = replace(self.fastening.steel_options, steel_method=other.method)
        return replace(self, fastening=replace(self.fastening, steel_options=options))

    @property
    def steel_method(self) -> str | None:
        return self.fastening.steel.method if self.fastening.steel else None

    def capacities(self, temperatures: Temperatures, bond: Bond | None = None) -> Iterator[Capacity]:
        """One for each time, of the fastening's bond or another. Steel without a value counts as failed."""
        bond, steel = bond or self.fastening.bond, self.fastening.steel
        for minutes in temperatures.minutes:
            bond_kn = bond.at(temperatures, minutes).hottest.n0_rk_p_fi_kn
            steel_kn = (
                steel.at(bond.hef_mm, minutes, temperatures.steel_c(minutes)).n_rk_s_fi_kn if steel else None
            )
            if steel and steel_kn is None and not minutes:  # the ETA's value in fire holds before it too
                steel_kn = steel.at(bond.hef_mm, _FIRST_MINUTE, math.nan).n_rk_s_fi_kn
            design_kn = {"pullout": bond_kn / self.gamma_inst, "steel_tension": steel_kn or 0}
            weakest = min(self.modes, key=design_kn.__getitem__)
            fails_by = None if design_kn[weakest] >= self.load_kn else weakest
            yield Capacity(minutes=minutes, n0_rk_p_fi_kn=bond_kn, n_rk_s_fi_kn=steel_kn, fails_by=fails_by)

    def notes(self, minutes: Iterable[float]) -> Iterator[Note]:
        """The modes that are covered and those that are not, and the factors."""
        bond, steel, model = self.fastening.bond, self.fastening.steel, self.fastening.model
        text = "Covers pull-out of a single fastener, N⁰_Rk,p,fi"
        text += ", and steel in tension. Not covered: " if steel else ". Not covered: steel (give a grade), "
        text += "the concrete cone, edge and group factors, shear, and ambient temperature."
        yield Note("coverage", text, weight="condition", remedy=SEE_CHECK)
        text = "The load is a design load. γ_M,fi = 1; the bond is divided by γ_inst = {gamma_inst:g}."
        yield Note("design-load", text, weight="condition", gamma_inst=self.gamma_inst)
        assumed = "α_sus was not given, so the whole load is taken as sustained. " * self.alpha_assumed
        sustained = bond.sustained_note
        yield Note(sustained.code, assumed + sustained.template, weight=sustained.weight, **sustained.values)
        yield from bond.margin_notes
        yield from steel.notes(model, minutes) if steel else ()
        if model.options.edge_mm is not None:
            yield Note("sides", "The bond is taken at the rod's hottest side.")
        yield from (*bond.product.notes(model.diameter_mm), model.thickness_note)


def tension_for(fastening: Fastening, load_kn: float | str | None) -> Tension:
    """Check the load and the factors, so that bad ones are refused before any solve. α_sus defaults to 1."""
    if load_kn is None:
        raise InputError("give the load in kN, such as --load 5", field="load_kn")
    load = parse_number(load_kn, "load_kn")
    if not 0 < load <= MAX_LOAD_KN:
        raise refusal("load_kn", shown(load), f"above 0 and at most {MAX_LOAD_KN} kN")
    if assumed := fastening.bond_options.alpha_sus is None:
        fastening = replace(fastening, bond_options=replace(fastening.bond_options, alpha_sus=1.0))
    bond, steel = fastening.bond, fastening.steel
    if steel and steel.n_rk_s_kn is None and steel.method != "eta":
        steel.grade.check_strengths()
        raise InputError(
            f"element = {steel.element!r} is not verified, since it may fail before its bar does: "
            f"{bond.product.place} must give n_rk_s_kn or n_rk_s_fi_kn for grade {steel.grade.name}",
            field="element",
        )
    return Tension(
        fastening=fastening,
        load_kn=load,
        modes=("pullout", "steel_tension") if fastening.steel else ("pullout",),
        gamma_inst=bond.product.factor("gamma_inst", bond.diameter_mm, bond.hef_mm).value,
        alpha_assumed=assumed,
    )
