"""A margin on the bond's temperatures in TR 082 Eq. (7.3) and (7.6). It is Bondfire's, not the standard's."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope
from resistance.tr082.laws import CLAUSE, Law


@dataclass(frozen=True, kw_only=True)
class _ShiftedLaw(Law):
    """k(θ + Δθ). Its limit and its breaks are in terms of θ, so no profile is ever altered."""

    law: Law
    margin_k: float

    def __post_init__(self) -> None:
        if not 0 < self.margin_k < math.inf:
            raise OutOfScope("margin_k", self.margin_k, "0 or more: it may only weaken the bond", CLAUSE)

    def __call__(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        return self._curve(np.asarray(theta_c, dtype=float))

    def _curve(self, theta_c: NDArray[np.float64]) -> NDArray[np.float64]:
        return self.law(theta_c + self.margin_k)

    def _kinks_c(self) -> tuple[float, ...]:
        return tuple(theta_c - self.margin_k for theta_c in self.law.breaks_c)

    @property
    def breaks_c(self) -> tuple[float, ...]:
        return self._kinks_c()

    @property
    def definition(self) -> str:
        return f"{self.law.definition}; read at θ + {self.margin_k:g} K"


def with_margin(law: Law, margin_k: float) -> Law:
    """The law that gives, at θ, what ``law`` gives at θ + ``margin_k``."""
    if margin_k == 0:
        return law
    return _ShiftedLaw(law=law, margin_k=margin_k, theta_max_c=law.theta_max_c - margin_k)
