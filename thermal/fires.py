"""Gas temperature against time."""

import math
from dataclasses import dataclass
from typing import Protocol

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

    @property
    def longest_step_s(self) -> float:
        """The longest default step that still follows the curve."""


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
    longest_step_s = math.inf

    def temperature_c(self, seconds: float) -> float:
        return self.initial_c + 345 * math.log10(8 * seconds / 60 + 1)
