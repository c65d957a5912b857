"""Bond resistance of one fastener from its temperature profile: TR 082 Eq. (7.2) to (7.6).

A profile is a pair of arrays, depth and temperature, with straight lines between the points.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope
from resistance.tr082.laws import CLAUSE, Law

DEFAULT_SEGMENT_MM = 10.0
MIN_SEGMENT_MM = 0.1
DEFAULT_PSI0_SUS = 0.6  # EN 1992-4, 7.2.1.6(2), where the ETA gives none
_GAUSS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Segment:
    """One term of the sum in Eq. (7.6). Its force includes ψ_sus,fire."""

    from_mm: float
    to_mm: float
    temperature_c: float
    k: float
    force_kn: float


@dataclass(frozen=True)
class BondResistance:
    """N⁰_Rk,p,fi by each method. The sum can exceed the integral that it stands for, so the lower counts."""

    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    max_temperature_c: float
    terms: tuple[NDArray[np.float64], ...] = field(repr=False, compare=False)  # the segments, by column

    @property
    def segments(self) -> tuple[Segment, ...]:
        """Built on request: a study has thousands of resistances, and reads none of their segments."""
        return tuple(Segment(*row) for row in np.column_stack(self.terms).tolist())


def psi_sus(*, alpha_sus: float, psi0_sus: float) -> float:
    """Sustained-load factor: TR 082 Eq. (7.4) and (7.5), and EN 1992-4 Eq. (7.14a, b)."""
    if not 0 <= alpha_sus <= 1:
        raise OutOfScope("alpha_sus", alpha_sus, "from 0 to 1: it is the sustained share of the load", CLAUSE)
    return 1.0 if alpha_sus <= psi0_sus else psi0_sus + 1 - alpha_sus


def tau_rk_fi_mpa(law: Law, theta_c: ArrayLike, *, tau_rk_cr_mpa: float) -> NDArray[np.float64]:
    """Bond strength at a temperature: TR 082 Eq. (7.2)."""
    return law(theta_c) * tau_rk_cr_mpa


def check_segment(segment_mm: float, diameter_mm: float) -> None:
    """Refuse a segment length of 2·d or more."""
    if not MIN_SEGMENT_MM <= segment_mm < 2 * diameter_mm:
        limit = f"at least {MIN_SEGMENT_MM:g} mm and below 2·d = {2 * diameter_mm:g} mm"
        raise OutOfScope("segment_mm", segment_mm, limit, CLAUSE)


def segment_edges_mm(hef_mm: float, segment_mm: float = DEFAULT_SEGMENT_MM) -> NDArray[np.float64]:
    """The ends of the fewest equal segments that are no longer than ``segment_mm``."""
    count = math.ceil(hef_mm / segment_mm - 1e-9)
    edges_mm = np.arange(count + 1) * (hef_mm / count)
    edges_mm[-1] = hef_mm
    return np.asarray(edges_mm, dtype=float)


def mean_temperatures_c(
    depth_mm: NDArray[np.float64], temperature_c: NDArray[np.float64], edges_mm: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The exact mean of the profile over each segment."""
    x_mm = _merged(depth_mm, edges_mm)
    theta_c = np.interp(x_mm, depth_mm, temperature_c)
    area = np.concatenate([[0.0], (_steps(x_mm) * (theta_c[1:] + theta_c[:-1]) / 2).cumsum()])
    return _steps(area[x_mm.searchsorted(edges_mm)]) / _steps(edges_mm)


def smooth_cuts_mm(
    law: Law, depth_mm: NDArray[np.float64], temperature_c: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The profile's depths, and those at which k jumps or bends. Between them k(θ(x)) is smooth."""
    start_c, rise_k = temperature_c[:-1], _steps(temperature_c)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (np.array(law.breaks_c)[:, None] - start_c) / rise_k
    return _merged(depth_mm, (depth_mm[:-1] + share * _steps(depth_mm))[(share > 0) & (share < 1)])


def effective_length_mm(law: Law, depth_mm: NDArray[np.float64], temperature_c: NDArray[np.float64]) -> float:
    """∫ k(θ(x)) dx over the profile, by Gauss's rule on each smooth piece."""
    x_mm = smooth_cuts_mm(law, depth_mm, temperature_c)
    nodes, weights = _GAUSS
    half_mm = _steps(x_mm)[:, None] / 2
    points_mm = x_mm[:-1, None] + half_mm * (1 + nodes)
    return float((law(np.interp(points_mm, depth_mm, temperature_c)) * half_mm * weights).sum())


def bond_resistance(
    law: Law,
    depth_mm: ArrayLike,
    temperature_c: ArrayLike,
    *,
    diameter_mm: float,
    hef_mm: float,
    tau_rk_cr_mpa: float,
    psi_sus_fire: float = 1.0,
    segment_mm: float = DEFAULT_SEGMENT_MM,
) -> BondResistance:
    """N⁰_Rk,p,fi by Eq. (7.6), as a sum and as an integral, and by Eq. (7.3)."""
    check_segment(segment_mm, diameter_mm)
    x_mm, theta_c = _over_the_bond(np.asarray(depth_mm, float), np.asarray(temperature_c, float), hef_mm)
    kn_per_mpa_mm = psi_sus_fire * math.pi * diameter_mm / 1000
    edges_mm = segment_edges_mm(hef_mm, segment_mm)
    means_c = mean_temperatures_c(x_mm, theta_c, edges_mm)
    hottest_c = float(theta_c.max())
    tau_mpa = tau_rk_fi_mpa(law, np.concatenate([means_c, [hottest_c]]), tau_rk_cr_mpa=tau_rk_cr_mpa)
    forces_kn = kn_per_mpa_mm * tau_mpa[:-1] * _steps(edges_mm)
    sum_kn = float(forces_kn.sum())
    integral_kn = kn_per_mpa_mm * tau_rk_cr_mpa * effective_length_mm(law, x_mm, theta_c)
    return BondResistance(
        n0_rk_p_fi_kn=min(sum_kn, integral_kn),
        segment_sum_kn=sum_kn,
        integral_kn=integral_kn,
        simplified_kn=kn_per_mpa_mm * float(tau_mpa[-1]) * hef_mm,
        max_temperature_c=hottest_c,
        terms=(edges_mm[:-1], edges_mm[1:], means_c, tau_mpa[:-1] / tau_rk_cr_mpa, forces_kn),
    )


def _over_the_bond(
    depth_mm: NDArray[np.float64], temperature_c: NDArray[np.float64], hef_mm: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The part of a profile from 0 to h_ef. A profile that falls short is refused, not extrapolated."""
    if not (np.isfinite(temperature_c).all() and (_steps(depth_mm) > 0).all()):
        raise OutOfScope("profile", "as given", "finite temperatures at rising depths", CLAUSE)
    if not (depth_mm[0] <= 1e-6 and depth_mm[-1] >= hef_mm - 1e-6):
        span = f"{depth_mm[0]:g} to {depth_mm[-1]:g} mm"
        raise OutOfScope("depth_mm", span, f"the whole bond, 0 to {hef_mm:g} mm", CLAUSE)
    x_mm = np.concatenate([[0.0], depth_mm[(depth_mm > 0) & (depth_mm < hef_mm)], [hef_mm]])
    return x_mm, np.interp(x_mm, depth_mm, temperature_c)


# NumPy's own diff and union1d take several times as long on arrays this short.
def _steps(values: NDArray[np.float64]) -> NDArray[np.float64]:
    return values[1:] - values[:-1]


def _merged(first: NDArray[np.float64], second: NDArray[np.float64]) -> NDArray[np.float64]:
    both = np.concatenate([first, second])
    both.sort()
    return np.asarray(both[np.concatenate([[True], _steps(both) > 0])], dtype=float)
