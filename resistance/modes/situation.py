"""What the modes are given, one load at one time, and what each hands back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from resistance.en1992_4 import formulas as en
from resistance.en1992_4.layout import Layout, Point, Shape
from resistance.en1992_4.loads import Forces
from resistance.grades import Grade
from resistance.tr082.bond import BondResistance
from resistance.traced import Traced, trace

EN = "EN 1992-4"
PLAN = "from the plan"
SEVERAL_SIDES_MM = 300.0


class NotVerified(Exception):
    """The standards do not cover this mode, or its data are missing. The message says which."""


class Waived(Exception):
    """The standard asks for no check of this mode. The message says why."""


@dataclass(frozen=True, kw_only=True)
class Readings:
    """How each open point of the standards is read. The case file documents them, and has the defaults."""

    psi_m_in_fire: bool
    psi_sus_in_eq_7_7: bool
    narrow_hef_in_fire_factor: bool
    back_face_is_edge: bool
    distant_fasteners: str
    irregular_spacing: str
    every_row_at_edge: bool
    e_v_along_row: bool
    torsion_factor_at_edge: bool
    virtual_edges_in_psi_s: bool
    psi_sus_in_eq_8: str
    negative_psi_sus: bool


@dataclass(frozen=True, kw_only=True)
class Steel:
    """``given`` holds the values that the case or the ETA states for this time, by their key in the file."""

    grade: Grade | None
    area: Traced | None
    element: str
    method: str | None
    given: Mapping[str, Traced]
    temperatures_c: tuple[float, ...] = ()  # the hottest point of each rod


@dataclass(frozen=True, kw_only=True)
class Mortar:
    """A mortar's values in C20/25. In fire, ``heated`` holds each fastener's bond with ψ_sus,fire = 1."""

    tau_cr: Traced
    tau_ucr: Traced | None
    psi0_sus: Traced
    psi_c: Traced
    heated: tuple[BondResistance, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Screw:
    """A bonded screw's values in C20/25. Each pair is the screw's part and the mortar's."""

    acting: tuple[Traced, Traced] | None  # for the state of the concrete, or the seismic category
    uncracked: tuple[Traced, Traced]
    psi_c: tuple[Traced, Traced]
    psi0_sus: Traced
    hef_fire: Traced | None
    pullout_fire: Traced | None


@dataclass(frozen=True, kw_only=True)
class Situation:
    """One load at one time. In fire, ``fck`` and ``cracked`` are those of cracked C20/25."""

    minutes: float
    layout: Layout
    forces: Forces
    anchor: Mortar | Screw
    steel: Steel
    d: Traced
    hef: Traced
    h: Traced
    fck: Traced
    alpha_sus: Traced
    gamma_tension: Traced  # of the concrete modes
    gamma_shear: Traced
    k1: Traced
    k3: Traced
    k7: Traced
    k8: Traced
    h_min: Traced | None
    c_cr_sp: Traced | None
    n0_sp: Traced | None
    lever_arm: Traced | None
    restrained: bool
    cracked: bool
    dense_reinforcement: bool
    splitting_reinforcement: bool
    edge_reinforcement: bool
    exposed_sides: bool
    exposed_back: bool
    standard_fire: bool
    readings: Readings
    seismic: str | None
    alpha_eq: Traced | None

    @property
    def in_fire(self) -> bool:
        return self.minutes > 0

    @property
    def fi(self) -> str:
        """The subscript of a value in fire."""
        return ",fi" if self.in_fire else ""

    @property
    def depth(self) -> Traced:
        """The effective depth, which for a screw in fire is that without its mortar."""
        if self.in_fire and isinstance(self.anchor, Screw):
            keys = "hnom_mm, ht_mm, hs_mm and d0_mm"
            return needed(
                self.anchor.hef_fire, f"the product gives no {keys}, for h_ef in fire (TR 075, 3.5.2)"
            )
        return self.hef

    def check_standard_fire(self) -> None:
        if not self.standard_fire:
            raise NotVerified("its tabulated values hold for the ISO 834 fire only")

    def check_annex_d(self) -> None:
        """Refuse cone, pry-out and edge in a fire that EN 1992-4 Annex D does not cover."""
        self.check_standard_fire()
        if self.minutes > en.LAST_RATING_MINUTES:
            raise NotVerified(f"{EN} Annex D ends at 120 min")
        self.check_several_sides()

    def check_several_sides(self) -> None:
        distances_mm = {"an edge": self.layout.c_mm} if self.exposed_sides or self.exposed_back else {}
        if self.exposed_back and self.readings.back_face_is_edge:
            distances_mm["the heated back face, from the tip,"] = self.h.value - self.hef.value
        least_mm = max(SEVERAL_SIDES_MM, 2 * self.hef.value)
        for what, distance_mm in distances_mm.items():
            if distance_mm < least_mm:
                raise NotVerified(
                    f"with fire on several sides, {what} at {distance_mm:g} mm is nearer than "
                    f"max(300 mm, 2·h_ef) = {least_mm:g} mm ({EN}, D.1)"
                )


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One mode. ``beta`` leads back through every step, and is None where the mode is not verified."""

    beta: Traced | None
    action_kn: float | None = None
    characteristic: Traced | None = None
    design: Traced | None = None
    fasteners: tuple[int, ...] = ()
    edge: str | None = None
    method: str | None = None
    reason: str | None = None
    shapes: Mapping[str, Shape] = field(default_factory=dict)

    @property
    def value(self) -> float:
        return self.beta.value if self.beta else 0.0


def needed(value: Traced | None, reason: str) -> Traced:
    """A value without which the mode is not verified."""
    if value is None:
        raise NotVerified(reason)
    return value


def design(characteristic: Traced, gamma: Traced) -> Traced:
    """R_d from R_k."""
    symbol = characteristic.symbol.replace("_Rk", "_Rd")
    return trace(symbol, en.design_kn, f"{EN}, 4.4.1", force_kn=characteristic, divisor=gamma)


def utilisation(action: Traced, resistance: Traced) -> Traced:
    """β of an action, named after its resistance."""
    symbol = f"β_{resistance.symbol[0]}{resistance.symbol.partition('_Rd')[2]}"
    table = "7.1" if resistance.symbol[0] == "N" else "7.2"
    return trace(symbol, en.utilisation, f"{EN}, Table {table}", resistance_kn=resistance, action_kn=action)


def axial(situation: Situation, index: int) -> Traced:
    """The tension in one fastener."""
    return Traced(f"N_Ed,{index}", max(0.0, situation.forces.axial_kn[index]), "kN", f"{EN}, 6.2.1")


def shear(situation: Situation, index: int) -> Traced:
    """The shear in one fastener."""
    return resultant(f"V_Ed,{index}", str(index), situation.forces.shear_kn[index])


def resultant(symbol: str, mark: str, shear_kn: Point) -> Traced:
    """The size of a shear force, from its components where it has two."""
    if not all(shear_kn):
        return Traced(symbol, math.hypot(*shear_kn), "kN", f"{EN}, 6.2.2")
    x, y = components(mark, shear_kn)
    return trace(symbol, en.resultant_kn, x.clause, first_kn=x, second_kn=y)


def components(mark: str, shear_kn: Point) -> tuple[Traced, Traced]:
    """The sizes of a shear force along x and y."""
    x, y = (
        Traced(f"V_{xy},{mark}", abs(kn), "kN", f"{EN}, 6.2.2") for xy, kn in zip("xy", shear_kn, strict=True)
    )
    return x, y
