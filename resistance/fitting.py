"""A mortar's mean bond strength against temperature, from heated pull-out tests.

The procedure is that of CSTB report MRF 18 26076859/B, section 5. The assessment documents
(EAD 330087 and EAD 330499) may ask for more, so a curve from here is fitted and never assessed.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope

FitLaw = Literal["exponential", "power"]
CLAUSE = "least squares on ln f_b"
MAX_GAP_K = 100.0  # CSTB 5.1
MAX_GAP_MPA = 1.5  # CSTB 5.1
MIN_TESTS = 3  # two always fit exactly, which says nothing
BAND_LEVEL = 0.90  # two-sided, so that a lower edge is a 5 % bound as in EN 1990 Annex D


def bond_strength_mpa(*, load_kn: float, diameter_mm: float, embedment_mm: float) -> float:
    """f_b = N/(π·d·l), the mean stress over the bond."""
    return 1000 * load_kn / (math.pi * diameter_mm * embedment_mm)


def weighted_temperature_c(first_c: float, second_c: float) -> float:
    """One third of the hotter thermocouple and two thirds of the cooler, as inferred from CSTB Table 2."""
    return (max(first_c, second_c) + 2 * min(first_c, second_c)) / 3


@dataclass(frozen=True, kw_only=True)
class Trend:
    """f_bm = a·exp(−b·θ) or a·θ^−b in MPa, with the quality of the fit in ln f_b."""

    law: FitLaw
    a: float
    b: float
    r_squared: float
    scatter: float  # standard deviation of the residuals, about their coefficient of variation

    def __call__(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        return np.asarray(self.a * np.exp(-self.b * _abscissa(self.law, theta_c)))

    @property
    def formula(self) -> str:
        """The law in one line, with its numbers."""
        term = f"exp(−{self.b:.5g}·θ)" if self.law == "exponential" else f"θ^−{self.b:.5g}"
        return f"f_bm = {self.a:.5g}·{term} MPa"


def _abscissa(law: FitLaw, theta_c: ArrayLike) -> NDArray[np.float64]:
    """The axis over which the law's ln f_b is a straight line."""
    theta = np.asarray(theta_c, dtype=float)
    if law == "power" and not theta.min() > 0:
        raise OutOfScope("temperature_c", float(theta.min()), "above 0 °C for the power law", CLAUSE)
    return np.log(theta) if law == "power" else theta


def fit_trend(law: FitLaw, theta_c: ArrayLike, strength_mpa: ArrayLike) -> Trend:
    """Least squares on ln f_b. Tests whose strength does not fall with temperature are refused."""
    if law not in get_args(FitLaw):
        raise OutOfScope("law", law, "exponential or power", CLAUSE)
    theta, y = np.asarray(theta_c, dtype=float), np.log(np.asarray(strength_mpa, dtype=float))
    if len(y) < MIN_TESTS:
        raise OutOfScope("the number of tests used", len(y), f"at least {MIN_TESTS}", CLAUSE)
    if not np.ptp(theta) >= 10:
        raise OutOfScope("the span of the temperatures", float(np.ptp(theta)), "at least 10 K", CLAUSE)
    x = _abscissa(law, theta)
    slope, intercept = np.polyfit(x, y, 1)
    if not (-slope * np.ptp(x) > 1e-9 and intercept < 600):
        limit = "above 0, with a finite a: the strength must fall with temperature, so check the columns"
        raise OutOfScope("b", round(-float(slope), 9) + 0.0, limit, CLAUSE)
    squares = float(np.sum((y - intercept - slope * x) ** 2))
    return Trend(
        law=law,
        a=math.exp(intercept),
        b=-float(slope),
        r_squared=1 - squares / float(np.sum((y - y.mean()) ** 2)),
        scatter=math.sqrt(squares / (len(y) - 2)),
    )


def band_factors(
    trend: Trend, tested_c: ArrayLike, theta_c: ArrayLike
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The confidence band of the curve, and the prediction band of one more test, at ``theta_c``.

    Each runs from f_bm/factor to f_bm·factor. Student's t on ln f_b, with one scatter at all temperatures.
    """
    from scipy.special import stdtrit

    tested, x = _abscissa(trend.law, tested_c), _abscissa(trend.law, theta_c)
    leverage = 1 / len(tested) + (x - tested.mean()) ** 2 / np.sum((tested - tested.mean()) ** 2)
    width = float(stdtrit(len(tested) - 2, (1 + BAND_LEVEL) / 2)) * trend.scatter
    return np.exp(width * np.sqrt(leverage)), np.exp(width * np.sqrt(1 + leverage))


def studentised_residuals(trend: Trend, theta_c: ArrayLike, strength_mpa: ArrayLike) -> NDArray[np.float64]:
    """How many standard errors each test lies from the line through the others.

    A plain residual would miss a lone hot test, which pulls the line to itself. Zero for under six tests.
    """
    x = _abscissa(trend.law, theta_c)
    residual = np.log(np.asarray(strength_mpa, dtype=float) / trend(theta_c))
    if len(x) < 6:
        return np.zeros(len(x))
    rest = np.maximum(1 - 1 / len(x) - (x - x.mean()) ** 2 / np.sum((x - x.mean()) ** 2), 1e-12)
    variance = (np.sum(residual**2) - residual**2 / rest) / (len(x) - 3)
    # No test is truer than 1 %, so round-off in a perfect series is not suspect.
    return np.asarray(residual / np.sqrt(np.maximum(variance, 1e-4) * rest))


def gaps(values: ArrayLike, limit: float) -> list[tuple[float, float]]:
    """The pairs of neighbouring values that lie more than ``limit`` apart, rising."""
    return [
        (low, high)
        for low, high in pairwise(np.sort(np.asarray(values, float)).tolist())
        if high - low > limit + 1e-9
    ]


def supported_theta_max_c(theta_c: ArrayLike) -> float:
    """The hottest test before the first gap of more than 100 K."""
    wide = gaps(theta_c, MAX_GAP_K)
    return wide[0][0] if wide else float(np.asarray(theta_c, float).max())
