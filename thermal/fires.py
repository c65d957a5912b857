"""Gas temperature against time."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, ClassVar, Literal, Protocol, TypeVar, cast

from thermal.errors import ProblemError

AMBIENT_C = 20.0
MAX_MINUTES = 240.0
MAX_COOLING_MINUTES = 30 * 24 * 60.0  # for a fire that cools: the far side of a thick member peaks after days
# How well a law is known, none having been read in its standard: from two sources, from one, or from memory.
Standing = Literal["confirmed", "single source", "recalled"]


class Gas(Protocol):
    """A frozen, hashable temperature curve."""

    def temperature_c(self, seconds: float) -> float: ...


class Fire(Gas, Protocol):
    """A curve with what a heat problem needs to apply it."""

    @property
    def name(self) -> str: ...

    @property
    def convection_w_m2k(self) -> float: ...


F = TypeVar("F", bound=Fire)


@dataclass(frozen=True)
class Steady:
    """Gas that keeps one temperature."""

    theta_c: float = AMBIENT_C

    def temperature_c(self, seconds: float) -> float:
        return self.theta_c


@dataclass(frozen=True)
class Iso834:
    """The standard curve, EN 1991-1-2 Eq. (3.4): the only fire that TR 082 covers."""

    initial_c: float = AMBIENT_C
    convection_w_m2k: float = 25.0
    name = "ISO 834"
    standing = convection_standing = "confirmed"

    def temperature_c(self, seconds: float) -> float:
        return self.initial_c + 345 * math.log10(8 * seconds / 60 + 1)


@dataclass(frozen=True)
class Hydrocarbon:
    """The hydrocarbon curve, EN 1991-1-2 Eq. (3.6). Outside TR 082."""

    convection_w_m2k: float = 50.0
    name = "hydrocarbon"
    standing = convection_standing = "confirmed"
    RISE_K: ClassVar[float] = 1080

    def temperature_c(self, seconds: float) -> float:
        minutes = seconds / 60
        return AMBIENT_C + self.RISE_K * (
            1 - 0.325 * math.exp(-0.167 * minutes) - 0.675 * math.exp(-2.5 * minutes)
        )


@dataclass(frozen=True)
class ModifiedHydrocarbon(Hydrocarbon):
    """HCM, the French tunnel curve: the hydrocarbon curve raised to 1300 °C. Outside TR 082."""

    name = "HCM"
    standing, convection_standing = "single source", "recalled"
    RISE_K: ClassVar[float] = 1280


@dataclass(frozen=True)
class External:
    """The external fire curve, EN 1991-1-2 Eq. (3.5). Outside TR 082."""

    convection_w_m2k: float = 25.0
    name = "external"
    standing, convection_standing = "single source", "recalled"

    def temperature_c(self, seconds: float) -> float:
        minutes = seconds / 60
        return AMBIENT_C + 660 * (1 - 0.687 * math.exp(-0.32 * minutes) - 0.313 * math.exp(-3.8 * minutes))


@dataclass(frozen=True, kw_only=True)
class FurnaceRecord:
    """Gas temperatures as (minutes, °C) points from 0 min, with straight lines between. Outside TR 082."""

    points: tuple[tuple[float, float], ...]
    name: str = field(default="furnace record", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)  # on how its table was read
    convection_w_m2k: float = 25.0
    standing: Standing | None = field(default=None, compare=False)  # None for a user's own
    convection_standing: Standing | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if len(self.points) < 2 or self.points[0][0] != 0:
            raise ProblemError(f"{self.name}: a fire needs at least two points, the first at 0 min")
        for (before_min, _), (after_min, _) in pairwise(self.points):
            if not before_min < after_min < math.inf:
                raise ProblemError(f"{self.name}: minutes = {after_min:g} must be above {before_min:g}")
        for minutes, theta_c in self.points:
            if not -20 <= theta_c <= 1400:
                raise ProblemError(
                    f"{self.name}: temperature_c = {theta_c:g} at {minutes:g} min must be from -20 to 1400 °C"
                )

    @cached_property
    def _times_s(self) -> list[float]:
        return [60 * minutes for minutes, _ in self.points]

    def temperature_c(self, seconds: float) -> float:
        check_duration(self, (seconds - 1e-6) / 60)
        after = min(max(bisect_right(self._times_s, seconds), 1), len(self.points) - 1)
        (start_min, start_c), (end_min, end_c) = self.points[after - 1 : after + 1]
        return start_c + (end_c - start_c) * (seconds / 60 - start_min) / (end_min - start_min)


Growth = Literal["slow", "medium", "fast"]
_LIMIT_MIN = {"slow": 25.0, "medium": 20.0, "fast": 15.0}


@dataclass(frozen=True, kw_only=True)
class Parametric:
    """The compartment fire of EN 1991-1-2 Annex A. Outside TR 082.

    It holds up to 500 m² of floor and 4 m of height, without openings in the roof. The fire load is per
    area of the whole enclosure, q_t,d. ``of_room`` works it out, and the opening factor.
    """

    opening_factor_m05: float
    absorptivity_j_m2s05k: float
    fire_load_mj_m2: float
    growth: Growth = "medium"
    convection_w_m2k: float = 35.0
    standing, convection_standing = "confirmed", "single source"

    @classmethod
    def of_room(
        cls,
        *,
        floor_m2: float,
        height_m: float,
        enclosure_m2: float,
        openings_m2: float,
        opening_height_m: float,
        floor_load_mj_m2: float,
        absorptivity_j_m2s05k: float,
        growth: Growth = "medium",
    ) -> "Parametric":
        """``enclosure_m2`` is walls, floor and ceiling with their openings, and the load is q_f,d."""
        _in_annex_a("floor_m2", floor_m2, 1, 500)
        _in_annex_a("height_m", height_m, 1, 4)
        _in_annex_a("opening_height_m", opening_height_m, 0, height_m)
        if not enclosure_m2 >= 2 * floor_m2 + max(openings_m2, 0):
            raise ProblemError(
                f"enclosure_m2 = {enclosure_m2:g} must be at least the floor, the ceiling and the openings, "
                f"{2 * floor_m2 + openings_m2:g} m²"
            )
        return cls(
            opening_factor_m05=openings_m2 * math.sqrt(opening_height_m) / enclosure_m2,
            absorptivity_j_m2s05k=absorptivity_j_m2s05k,
            fire_load_mj_m2=floor_load_mj_m2 * floor_m2 / enclosure_m2,
            growth=growth,
        )

    def __post_init__(self) -> None:
        _in_annex_a("opening_factor_m05", self.opening_factor_m05, 0.02, 0.2)
        _in_annex_a("absorptivity_j_m2s05k", self.absorptivity_j_m2s05k, 100, 2200)
        _in_annex_a("fire_load_mj_m2", self.fire_load_mj_m2, 50, 1000)
        if self.growth not in _LIMIT_MIN:
            raise ProblemError(f"growth = {self.growth!r} must be slow, medium or fast")
        if self._heating_gamma <= 0:
            raise ProblemError(
                f"opening_factor_m05 = {self.opening_factor_m05:g}, with this fire load and absorptivity, "
                "makes the factor k of EN 1991-1-2 Annex A negative, so that it gives no fire"
            )

    @property
    def name(self) -> str:
        opening, b, load = self.opening_factor_m05, self.absorptivity_j_m2s05k, self.fire_load_mj_m2
        return f"parametric, O = {opening:.4g}, b = {b:.4g}, q = {load:.4g}, {self.growth} growth"

    @property
    def peak_min(self) -> float:
        """t_max."""
        return max(60 * self._burning_h, _LIMIT_MIN[self.growth])

    @property
    def end_min(self) -> float:
        """When the gas is back at 20 °C."""
        return self.peak_min + 60 * (self.temperature_c(60 * self.peak_min) - AMBIENT_C) / self._cooling_k_h

    def temperature_c(self, seconds: float) -> float:
        hours, peak_h = seconds / 3600, self.peak_min / 60
        t = self._heating_gamma * min(hours, peak_h)
        left = 0.324 * math.exp(-0.2 * t) + 0.204 * math.exp(-1.7 * t) + 0.472 * math.exp(-19 * t)
        return AMBIENT_C + max(0.0, 1325 * (1 - left) - self._cooling_k_h * max(0.0, hours - peak_h))

    @property
    def _burning_h(self) -> float:
        return 0.2e-3 * self.fire_load_mj_m2 / self.opening_factor_m05

    def _gamma(self, opening_m05: float) -> float:
        return (opening_m05 / self.absorptivity_j_m2s05k / (0.04 / 1160)) ** 2

    @cached_property
    def _heating_gamma(self) -> float:
        opening, load, b = self.opening_factor_m05, self.fire_load_mj_m2, self.absorptivity_j_m2s05k
        limit_h = _LIMIT_MIN[self.growth] / 60
        if self._burning_h >= limit_h * (1 - 1e-12):  # at the tie, the ventilation's curve is the hotter
            return self._gamma(opening)
        k = 1.0
        if opening > 0.04 and load < 75 and b < 1160:
            k += (opening - 0.04) / 0.04 * (load - 75) / 75 * (1160 - b) / 1160
        return k * self._gamma(0.1e-3 * load / limit_h)

    @cached_property
    def _cooling_k_h(self) -> float:
        gamma = self._gamma(self.opening_factor_m05)
        return gamma * min(625.0, max(250.0, 250 * (3 - gamma * self._burning_h)))


def _in_annex_a(name: str, value: float, low: float, high: float) -> None:
    if not low <= value <= high:
        raise ProblemError(f"{name} = {value:g} must be from {low:g} to {high:g} (EN 1991-1-2, Annex A)")


def with_convection(fire: F, convection_w_m2k: float) -> F:
    """The same curve with another coefficient of convection."""
    if not 0 <= convection_w_m2k <= 200:
        raise ProblemError(f"convection_w_m2k = {convection_w_m2k:g} must be from 0 to 200 W/m²K")
    return cast(F, replace(cast(Any, fire), convection_w_m2k=convection_w_m2k))


def falls(fire: Gas, by_k: float, by_share: float = 0.0) -> bool:
    """Whether the gas ever drops from its highest so far by more than ``by_k`` and a share of its rise."""
    if not isinstance(fire, FurnaceRecord):
        return isinstance(fire, Parametric)
    gas_c = [theta_c for _, theta_c in fire.points]
    pairs = zip(accumulate(gas_c, max), gas_c, strict=True)
    return any(top_c - now_c > max(by_k, by_share * (top_c - AMBIENT_C)) for top_c, now_c in pairs)


def cools(fire: Gas) -> bool:
    """Whether a fire decays. A furnace's noise does not count, nor RWS's fall from 1350 to 1200 °C."""
    return falls(fire, 50, 0.2)


def longest_min(fire: Gas) -> float:
    """The latest time for which a fire can be solved."""
    return min(duration_min(fire), MAX_COOLING_MINUTES if cools(fire) else MAX_MINUTES)


def hottest_after_c(fire: Gas, seconds: float) -> float:
    """The highest gas temperature from a time on, as far as a fire that cools is known."""
    if isinstance(fire, FurnaceRecord):
        later_c = [theta_c for minutes, theta_c in fire.points if 60 * minutes > seconds]
        return max([fire.temperature_c(seconds), *later_c])
    return fire.temperature_c(max(seconds, 60 * fire.peak_min)) if isinstance(fire, Parametric) else math.inf


def duration_min(fire: Gas) -> float:
    """How long a fire is known for. A formula never ends."""
    return fire.points[-1][0] if isinstance(fire, FurnaceRecord) else math.inf


def check_duration(fire: Fire, minutes: float) -> None:
    """Refuse a time after the end of a record."""
    if minutes > duration_min(fire):
        raise ProblemError(
            f"minutes = {minutes:g} must be at most {duration_min(fire):g}, where {fire.name} ends: "
            "a record is never extrapolated"
        )


# ASTM E119 gives its curve as a table, and no convection coefficient; that of ISO 834 is used.
ASTM_E119 = FurnaceRecord(
    name="ASTM E119",
    standing="recalled",  # between the points that a source gives
    points=(
        (0, 20), (5, 538), (10, 704), (15, 760), (20, 795), (25, 821), (30, 843), (35, 862), (40, 878),
        (45, 892), (50, 905), (55, 916), (60, 927), (65, 937), (70, 946), (75, 955), (80, 963), (85, 971),
        (90, 978), (95, 985), (100, 991), (105, 996), (110, 1001), (115, 1006), (120, 1010), (180, 1052),
        (240, 1093),
    ),
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class TunnelCurve(FurnaceRecord):
    """A tunnel curve that is given as a table. It customarily takes the hydrocarbon curve's convection."""

    convection_w_m2k: float = 50.0
    standing: Standing | None = field(default="single source", compare=False)
    convection_standing: Standing | None = field(default="recalled", compare=False)


def is_severe(fire: Gas) -> bool:
    """Whether a fire can make steeper fields than those that the default cells and steps are sized for."""
    return isinstance(fire, ModifiedHydrocarbon | TunnelCurve) or cools(fire)


def _tunnel(name: str, *points: tuple[float, float]) -> TunnelCurve:
    return TunnelCurve(name=name, points=points)


HCM = ModifiedHydrocarbon()
RWS = _tunnel(
    "RWS",
    (0, 20),
    (3, 890),
    (5, 1140),
    (10, 1200),
    (30, 1300),
    (60, 1350),
    (90, 1300),
    (120, 1200),
    (180, 1200),
)
# These burn out, and the gas then stays where it ends.
RABT_ROAD = _tunnel("RABT/ZTV road", (0, 15), (5, 1200), (30, 1200), (140, 15), (MAX_COOLING_MINUTES, 15))
RABT_RAIL = _tunnel("RABT/ZTV rail", (0, 15), (5, 1200), (60, 1200), (170, 15), (MAX_COOLING_MINUTES, 15))
