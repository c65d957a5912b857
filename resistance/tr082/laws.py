"""The temperature reduction factor of a mortar, k_fi,p(θ) of TR 082 Eq. (7.2).

A law that exists is valid: it stays within 0 to 1, never rises, and is zero above θ_max.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope

CLAUSE = "TR 082, 7.2.3"
AMBIENT_C = 20.0
# Eq. (7.2) has k = 1 at 20 °C and takes the ETA's curve from 21 °C. Between them the curve holds, which
# is the lower reading; this margin only keeps round-off in an unheated bond from leaving k = 1.
AMBIENT_MARGIN_K = 1e-6


def printed_c(limit_c: float) -> float:
    """A limit to 0.1 K, rounded down so that it is never printed beyond the true one."""
    return math.floor(10 * limit_c + 1e-9) / 10


@dataclass(frozen=True, kw_only=True)
class Law(ABC):
    """k as a function of temperature. Call it with °C."""

    theta_max_c: float

    def __post_init__(self) -> None:
        if not AMBIENT_C < self.theta_max_c <= 1200:
            raise OutOfScope("theta_max_c", self.theta_max_c, "above 20 and at most 1200 °C", CLAUSE)

    def __call__(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        theta = np.asarray(theta_c, dtype=float)
        k = np.minimum(1.0, self._curve(np.maximum(theta, AMBIENT_C)))
        k = np.where(theta <= AMBIENT_C + AMBIENT_MARGIN_K, 1.0, k)
        return np.where(theta <= self.theta_max_c, k, 0.0)

    @abstractmethod
    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        """The curve from 20 °C up, before the cap at 1 and the cut at θ_max."""

    @abstractmethod
    def _kinks_c(self) -> tuple[float, ...]:
        """Where the capped curve bends."""

    @property
    @abstractmethod
    def definition(self) -> str:
        """What follows the symbol in ``formula``."""

    @property
    def formula(self) -> str:
        """The law in one line, with its numbers."""
        return f"k {self.definition}"

    @property
    def breaks_c(self) -> tuple[float, ...]:
        """The temperatures between which k is smooth, rising."""
        inner = (theta for theta in self._kinks_c() if AMBIENT_C < theta < self.theta_max_c)
        return (AMBIENT_C + AMBIENT_MARGIN_K, *inner, self.theta_max_c)


@dataclass(frozen=True, kw_only=True)
class _TwoConstantLaw(Law):
    a: float
    b: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not 0 < self.a < math.inf:
            raise OutOfScope("a", self.a, "above 0, or k would leave 0 to 1", CLAUSE)
        if not 0 < self.b < math.inf:
            raise OutOfScope("b", self.b, "above 0, or k would not fall with temperature", CLAUSE)


@dataclass(frozen=True, kw_only=True)
class ExponentialLaw(_TwoConstantLaw):
    """k = min(1, a·exp(−b·θ))."""

    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        return self.a * np.exp(-self.b * theta_c)

    def _kinks_c(self) -> tuple[float, ...]:
        return (math.log(self.a) / self.b,)

    @property
    def definition(self) -> str:
        return f"= min(1, {self.a:g}·exp(−{self.b:g}·θ)) up to {printed_c(self.theta_max_c):g} °C, then 0"


@dataclass(frozen=True, kw_only=True)
class PowerLaw(_TwoConstantLaw):
    """k = min(1, a·θ^−b)."""

    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        return self.a * theta_c**-self.b

    def _kinks_c(self) -> tuple[float, ...]:
        return (math.exp(min(math.log(self.a) / self.b, 10.0)),)

    @property
    def definition(self) -> str:
        return f"= min(1, {self.a:g}·θ^−{self.b:g}) up to {printed_c(self.theta_max_c):g} °C, then 0"


@dataclass(frozen=True, kw_only=True)
class LinearLaw(_TwoConstantLaw):
    """k = a − b·θ, within 0 to 1."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if not self.a > self.b * AMBIENT_C:
            raise OutOfScope(
                "b", self.b, f"below a/20 = {self.a / AMBIENT_C:g}, or k is never above 0", CLAUSE
            )

    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.maximum(0.0, self.a - self.b * theta_c)

    def _kinks_c(self) -> tuple[float, ...]:
        return (self.a - 1) / self.b, self.a / self.b

    @property
    def definition(self) -> str:
        return f"= min(1, max(0, {self.a:g} − {self.b:g}·θ)) up to {printed_c(self.theta_max_c):g} °C, then 0"


@dataclass(frozen=True, kw_only=True)
class TableLaw(Law):
    """Straight lines between (θ, k) points, which must reach from 21 °C or below to θ_max."""

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        super().__post_init__()
        if len(self.points) < 2:
            raise OutOfScope("points", list(self.points), "at least two pairs [θ, k]", CLAUSE)
        for point in self.points:
            if not (math.isfinite(point[0]) and 0 <= point[1] <= 1):
                raise OutOfScope("points", list(point), "a temperature and a factor from 0 to 1", CLAUSE)
        for before, after in pairwise(self.points):
            if not after[0] > before[0]:
                limit = f"hotter than the point before, {list(before)}"
                raise OutOfScope("points", list(after), limit, CLAUSE)
            if after[1] > before[1]:
                limit = f"no stronger than the point before, {list(before)}: k cannot rise with temperature"
                raise OutOfScope("points", list(after), limit, CLAUSE)
        first, last = self.points[0], self.points[-1]
        if first[0] > AMBIENT_C + 1 and first[1] < 1:
            raise OutOfScope("points", list(first), "preceded by a point at 20 °C, such as [20, 1.0]", CLAUSE)
        if self.theta_max_c > last[0]:
            limit = f"at most {last[0]:g} °C, the last point: a curve is never extrapolated"
            raise OutOfScope("theta_max_c", self.theta_max_c, limit, CLAUSE)

    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        temperatures_c, factors = zip(*self.points, strict=True)
        return np.asarray(np.interp(theta_c, temperatures_c, factors), dtype=float)

    def _kinks_c(self) -> tuple[float, ...]:
        return tuple(theta for theta, _ in self.points)

    @property
    def definition(self) -> str:
        points = ", ".join(f"{theta:g} °C: {k:g}" for theta, k in self.points)
        return f"linear between {points}; 0 above {printed_c(self.theta_max_c):g} °C"
