"""Gas temperature against time."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Protocol

from thermal.errors import ProblemError

AMBIENT_C = 20.0


class Gas(Protocol):
    """A frozen, hashable temperature curve."""

    def temperature_c(self, seconds: float) -> float: ...


class Fire(Gas, Protocol):
    """A curve with what a heat problem needs to apply it."""

    @property
    def name(self) -> str: ...

    @property
    def convection_w_m2k(self) -> float: ...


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

    def temperature_c(self, seconds: float) -> float:
        return self.initial_c + 345 * math.log10(8 * seconds / 60 + 1)


@dataclass(frozen=True)
class Hydrocarbon:
    """The hydrocarbon curve, EN 1991-1-2 Eq. (3.6). Outside TR 082."""

    convection_w_m2k: float = 50.0
    name = "hydrocarbon"

    def temperature_c(self, seconds: float) -> float:
        minutes = seconds / 60
        return AMBIENT_C + 1080 * (1 - 0.325 * math.exp(-0.167 * minutes) - 0.675 * math.exp(-2.5 * minutes))


@dataclass(frozen=True)
class External:
    """The external fire curve, EN 1991-1-2 Eq. (3.5). Outside TR 082."""

    convection_w_m2k: float = 25.0
    name = "external"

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
    points=(
        (0, 20), (5, 538), (10, 704), (15, 760), (20, 795), (25, 821), (30, 843), (35, 862), (40, 878),
        (45, 892), (50, 905), (55, 916), (60, 927), (65, 937), (70, 946), (75, 955), (80, 963), (85, 971),
        (90, 978), (95, 985), (100, 991), (105, 996), (110, 1001), (115, 1006), (120, 1010), (180, 1052),
        (240, 1093),
    ),
)  # fmt: skip
