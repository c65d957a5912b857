"""What the modes are given, one load at one time, and what each hands back."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, TypeVar, cast

from resistance.en1992_4 import annex_d
from resistance.en1992_4.design import beta_n, beta_v, design_kn
from resistance.en1992_4.layout import FastenerLayout, Point, Shape
from resistance.en1992_4.loads import Forces
from resistance.en1992_4.national import SteelFactors
from resistance.en1992_4.shear import resultant_kn
from resistance.grades import Grade
from resistance.modes.readings import OpenPoints
from resistance.tr082.steel import Fallback
from resistance.traced import Traced, trace

EN = "EN 1992-4"
SEVERAL_SIDES_MM = 300.0

T = TypeVar("T")
Kind = Literal["ambient", "fire", "C1", "C2"]
Eccentricity = tuple[Traced | None, Traced | None]  # along x and y; None where there is none


class NotVerified(Exception):
    """The standards do not cover this mode, or its data are missing. The message says which."""


class Waived(Exception):
    """The standard asks for no check of this mode. The message says why."""


@dataclass(frozen=True, kw_only=True)
class SteelData:
    """``given`` holds the values that the case or the ETA states for this time, by their key in the file."""

    grade: Grade | None
    element: str
    method: str | None
    fallback: Fallback  # where no method is chosen and the ETA has no value
    given: Mapping[str, Traced]
    temperatures_c: tuple[float, ...] = ()  # the hottest point of each rod
    earlier: Mapping[str, tuple[Traced, ...]] = field(default_factory=dict)  # the ETA's, at shorter ratings
    national: Mapping[str, SteelFactors] = field(default_factory=dict)  # for each γ_Ms that an annex decides


@dataclass(frozen=True, kw_only=True)
class Anchoring(ABC):
    """How a kind of fastener holds in the concrete: what the modes ask of a mortar and of a screw alike."""

    plain_steel: ClassVar[bool]  # whether A_s·f_uk is its resistance
    area: Traced | None
    hef_fire: Traced | None
    psi0_sus: Traced

    def check_size(self, situation: "Situation") -> None:  # noqa: B027
        """Refuse a size that EN 1992-4 does not cover. TR 082's limits for rods lie within its own."""

    @abstractmethod
    def pullout(self, situation: "Situation") -> "ModeOutcome":
        """Pull-out of the tensioned fasteners."""

    @abstractmethod
    def single_pullout(self, situation: "Situation") -> Traced:
        """N⁰_Rk,p at ambient temperature, which limits splitting."""

    @abstractmethod
    def pryout(self, situation: "Situation", group: "Group", cone: "GroupResistance") -> "GroupResistance":
        """V_Rk,cp of a group that has this cone."""


@dataclass(frozen=True, kw_only=True)
class Situation:
    """One load at one time. In fire, ``fck`` and ``cracked`` are those of cracked C20/25."""

    kind: Kind
    minutes: float  # of fire
    layout: FastenerLayout
    forces: Forces
    anchor: Anchoring
    steel: SteelData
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
    c_cr_sp_by_thickness: bool = False
    s_cr_n_per_hef: Traced | None = None  # the ETA's own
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
    readings: OpenPoints
    alpha_eq: Traced | None
    grout: Traced | None = None  # its thickness, where Eq. (7.36) takes the place of the lever arm
    alpha_sus_pryout: Traced | None = None  # where more of the shear is sustained than of the tension
    # Resistances that no force enters. ``replace`` starts afresh, since it may change what they rest on.
    _known: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def learn_from(self, other: "Situation") -> None:
        """Share what is worked out with a situation that differs in nothing but its forces."""
        if replace(self, forces=other.forces) == other:
            object.__setattr__(self, "_known", other._known)

    def once(self, key: Hashable, compute: Callable[[], T]) -> T:
        """A value that is the same under any forces, worked out once for many loads."""
        if key not in self._known:
            self._known[key] = compute()
        return cast(T, self._known[key])

    def once_if_centred(self, name: str, group: "Group", compute: Callable[[], T]) -> T:
        """The same for a group's resistance, which the forces enter through its eccentricity alone."""
        if any(group.eccentricity):
            return compute()
        return self.once((name, group.indices, group.neighbours, group.virtual_edge_mm), compute)

    @property
    def in_fire(self) -> bool:
        return self.kind == "fire"

    @property
    def seismic(self) -> bool:
        return self.kind in ("C1", "C2")

    @property
    def fi(self) -> str:
        """The subscript of a value in fire."""
        return ",fi" if self.in_fire else ""

    @property
    def depth(self) -> Traced:
        """The effective depth, which for a screw in fire is that without its mortar."""
        reason = "the product gives no hnom_mm, ht_mm, hs_mm and d0_mm, for h_ef in fire (TR 075, 3.5.2)"
        return needed(self.anchor.hef_fire, reason) if self.in_fire else self.hef

    def check_standard_fire(self) -> None:
        if not self.standard_fire:
            raise NotVerified("its tabulated values hold for the ISO 834 fire only")

    def check_annex_d(self) -> None:
        """Refuse cone, pry-out and edge in a fire that EN 1992-4 Annex D does not cover."""
        if not self.standard_fire:
            raise NotVerified(f"{EN} Annex D holds for the ISO 834 fire only, and no other method applies")
        if self.minutes > annex_d.LAST_RATING_MINUTES:
            raise NotVerified(f"{EN} Annex D ends at 120 min, and no other method applies")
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
                    f"max(300 mm, 2·h_ef) = {least_mm:g} mm ({EN}, D.1), and no other method applies"
                )


@dataclass(frozen=True, kw_only=True)
class Group:
    """Fasteners that fail together. ``neighbours`` set virtual edges round a single one."""

    indices: tuple[int, ...]
    layout: FastenerLayout
    action: Traced
    eccentricity: Eccentricity = (None, None)
    neighbours: tuple[Point, ...] = ()
    virtual_edge_mm: float | None = None
    in_tension: bool = False


@dataclass(frozen=True)
class GroupResistance:
    """A characteristic resistance, with the spacings within which its fasteners act on each other."""

    value: Traced
    spacings_mm: tuple[float, ...] = ()
    shapes: Mapping[str, Shape] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class ModeOutcome:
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


def needed(value: T | None, reason: str) -> T:
    """A value without which the mode is not verified."""
    if value is None:
        raise NotVerified(reason)
    return value


def judge(
    action: Traced, characteristic: Traced, gamma: Traced, fasteners: tuple[int, ...], **more: Any
) -> ModeOutcome:
    """R_d from R_k, and the β of an action, which are both named after the resistance."""
    force, _, mode = characteristic.symbol.partition("_Rk")
    design = trace(f"{force}_Rd{mode}", design_kn, force_kn=characteristic, divisor=gamma)
    rule = beta_n if force == "N" else beta_v
    beta = trace(f"β_{force}{mode}", rule, resistance_kn=design, action_kn=action)
    return ModeOutcome(
        beta=beta,
        action_kn=action.value,
        characteristic=characteristic,
        design=design,
        fasteners=fasteners,
        **more,
    )


def axial(situation: Situation, index: int) -> Traced:
    """The tension in one fastener."""
    return Traced(f"N_Ed,{index + 1}", max(0.0, situation.forces.axial_kn[index]), "kN", f"{EN}, 6.2.1")


def shear(situation: Situation, index: int) -> Traced:
    """The shear in one fastener."""
    return resultant(f"V_Ed,{index + 1}", str(index + 1), situation.forces.shear_kn[index])


def resultant(symbol: str, mark: str, shear_kn: Point) -> Traced:
    """The size of a shear force, from its components where it has two."""
    if not all(shear_kn):
        return Traced(symbol, math.hypot(*shear_kn), "kN", f"{EN}, 6.2.2")
    x, y = components(mark, shear_kn)
    return trace(symbol, resultant_kn, first_kn=x, second_kn=y)


def components(mark: str, shear_kn: Point) -> tuple[Traced, Traced]:
    """The sizes of a shear force along x and y."""
    x, y = (
        Traced(f"V_{xy},{mark}", abs(kn), "kN", f"{EN}, 6.2.2") for xy, kn in zip("xy", shear_kn, strict=True)
    )
    return x, y
