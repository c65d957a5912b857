"""Bond of post-installed rebar in fire: CSTB report MRF 18 26076859/B, 5 to 7, and ETA 22/0892, Annex C."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope
from resistance.tr082.laws import AMBIENT_C, ExponentialLaw, Law, LinearLaw, PowerLaw, TableLaw
from resistance.traced import equation

CLAUSE = "CSTB report, 5"
GAMMA_C = 1.5  # the factor that every tabulated f_bd holds, so it is no input
POOR_BOND = 0.7  # η₁ of EN 1992-1-1, 8.4.2
CSTB_HOTTEST_C = 350.0  # CSTB report, 4.2 vii: for its own resin. Cementitious mortars hold beyond it
REFERENCE_FACTOR = 4.3  # mean bond strength needed for k = 1, over f_bd,PIR: ETA 22/0892, Annex C 2
STRONGEST_MPA = 100.0  # far above any bond that a pull-out test has found
SEGMENT_MM = 10.0  # CSTB report, 7.2
RATINGS = (30, 60, 90, 120, 180, 240)  # the minutes of the CSTB report's tables


@dataclass(frozen=True)
class MeanBond:
    """f_bm(θ) of the pull-out tests, as its value at 20 °C times a law that starts from 1."""

    at_20_mpa: float
    shape: Law
    formula: str

    def __call__(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        return self.at_20_mpa * self.shape(theta_c)


def fitted_bond(law: str, *, a_mpa: float, b: float, theta_max_c: float) -> MeanBond:
    """The trend curve a·exp(−b·θ), a·θ^−b or a − b·θ."""
    if law == "linear":
        return _linear_bond(a_mpa, b, theta_max_c)
    exponential = law == "exponential"
    steepest = 1 if exponential else 10
    if not 0 < b <= steepest:
        raise OutOfScope("b", b, f"above 0 and at most {steepest}", CLAUSE)
    scale = math.exp(b * AMBIENT_C) if exponential else AMBIENT_C**b
    # A power law passes 100 MPa at 20 °C, so only its lower end tells a mistake.
    if not 2 <= a_mpa / scale < (1000 if exponential else math.inf):
        limit = f"the constant of a strength in MPa, not of k: it gives {a_mpa / scale:.3g} MPa at 20 °C"
        raise OutOfScope("a_mpa", a_mpa, limit, CLAUSE)
    shape = (ExponentialLaw if exponential else PowerLaw)(a=scale, b=b, theta_max_c=theta_max_c)
    if (hot_mpa := a_mpa / scale * float(shape(theta_max_c))) > STRONGEST_MPA:
        limit = f"such that, with a_mpa = {a_mpa:g}, the strength at θ_max is at most {STRONGEST_MPA:g} MPa"
        raise OutOfScope("b", b, f"{limit}: it is {hot_mpa:.4g} MPa", CLAUSE)
    return MeanBond(
        a_mpa / scale, shape, f"{a_mpa:g}·exp(−{b:g}·θ)" if exponential else f"{a_mpa:g}·θ^−{b:g}"
    )


def _linear_bond(a_mpa: float, b: float, theta_max_c: float) -> MeanBond:
    cold_mpa = a_mpa - b * AMBIENT_C
    if not 2 <= cold_mpa <= STRONGEST_MPA:
        limit = f"the constant of a strength in MPa, not of k: it gives {cold_mpa:.3g} MPa at 20 °C"
        raise OutOfScope("a_mpa", a_mpa, limit, CLAUSE)
    shape = LinearLaw(a=a_mpa / cold_mpa, b=b / cold_mpa, theta_max_c=theta_max_c)
    return MeanBond(cold_mpa, shape, f"max(0, {a_mpa:g} − {b:g}·θ)")


def tabulated_bond(points: tuple[tuple[float, float], ...], *, theta_max_c: float) -> MeanBond:
    """Straight lines between (°C, MPa) points. Below the first point its strength holds."""
    strengths_mpa = [mpa for _, mpa in points]
    if len(points) < 2 or not strengths_mpa[0] >= 2:
        limit = "at least two pairs [°C, MPa] of a mean bond strength, not of k"
        raise OutOfScope("points", [list(point) for point in points], limit, CLAUSE)
    if strengths_mpa != sorted(strengths_mpa, reverse=True) or strengths_mpa[-1] < 0:
        raise OutOfScope("points", strengths_mpa, "strengths that never rise and are not negative", CLAUSE)
    thetas_c = [theta for theta, _ in points]
    if thetas_c != sorted(set(thetas_c)):
        raise OutOfScope("points", thetas_c, "temperatures that rise", CLAUSE)
    if theta_max_c > thetas_c[-1]:
        limit = f"at most {thetas_c[-1]:g} °C, the last point: a curve is never extrapolated"
        raise OutOfScope("theta_max_c", theta_max_c, limit, CLAUSE)
    shares = tuple((theta, mpa / strengths_mpa[0]) for theta, mpa in points)
    formula = "linear between " + ", ".join(f"{theta:g} °C: {mpa:g}" for theta, mpa in points)
    return MeanBond(strengths_mpa[0], TableLaw(points=shares, theta_max_c=theta_max_c), formula)


@equation("{k}·{f_bd_pir_mpa}·1.5/{gamma_m_fi}", "ETA 22/0892, Annex C 2")
def hot_bond_mpa(*, k: float, f_bd_pir_mpa: float, gamma_m_fi: float) -> float:
    """f_bd,fi at one temperature, as ``FireBond`` gives it for many."""
    return k * f_bd_pir_mpa * GAMMA_C / gamma_m_fi


@equation("{start_mm} + (1000·{load_kn}/(π·{diameter_mm}) − {sum_n_mm})/{f_bd_mpa}", "CSTB report, 7.2")
def reached_mm(
    *, start_mm: float, load_kn: float, diameter_mm: float, sum_n_mm: float, f_bd_mpa: float
) -> float:
    """Where, in the segment from ``start_mm``, the bond has taken up a force. Infinite without bond."""
    if f_bd_mpa == 0:
        return math.inf
    return start_mm + (1000 * load_kn / (math.pi * diameter_mm) - sum_n_mm) / f_bd_mpa


@dataclass(frozen=True, kw_only=True)
class FireBond:
    """f_bd,fi = k(θ)·f_bd,PIR·γ_c/γ_M,fi with k = f_bm(θ)/``reference_mpa`` ≤ 1.

    ``full_to_c`` is a printed range in which k = 1 whatever the curve gives.
    """

    mean: MeanBond
    reference_mpa: float
    f_bd_pir_mpa: float
    gamma_m_fi: float = 1.0
    full_to_c: float | None = None

    @property
    def theta_max_c(self) -> float:
        return self.mean.shape.theta_max_c

    @property
    def formula(self) -> str:
        """k in one line, with its numbers."""
        full = "" if self.full_to_c is None else f"1 up to {self.full_to_c:g} °C, then "
        curve = f"min(1, f_bm/{self.reference_mpa:.5g} MPa) up to {self.theta_max_c:g} °C, then 0"
        return f"k = {full}{curve}; f_bm = {self.mean.formula} MPa"

    def k(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        theta = np.asarray(theta_c, dtype=float)
        k = np.minimum(1.0, self.mean(theta) / self.reference_mpa)
        if self.full_to_c is not None:
            k = np.where(theta <= self.full_to_c, 1.0, k)
        return np.where(theta <= self.theta_max_c, k, 0.0)

    def f_bd_fi_mpa(self, theta_c: ArrayLike) -> NDArray[np.float64]:
        return self.k(theta_c) * self.f_bd_pir_mpa * GAMMA_C / self.gamma_m_fi


@dataclass(frozen=True, eq=False)
class Anchorage:
    """The bond force against the bonded length, for a bar of any diameter in one temperature profile.

    CSTB report, 7.2: 10 mm segments from the wall's face, each at its hot end.
    """

    length_mm: NDArray[np.float64]
    n_per_mm: NDArray[np.float64]  # force over the bar's perimeter, up to each length
    segment_c: NDArray[np.float64]  # the hot end of each segment
    beyond_mpa: float  # the bond strength past the end of the profile

    @classmethod
    def along(cls, bond: FireBond, depth_mm: ArrayLike, temperature_c: ArrayLike) -> "Anchorage":
        """From a profile that starts at the face. Past its end the last temperature holds."""
        x_mm, theta_c = np.asarray(depth_mm, float), np.asarray(temperature_c, float)
        edges_mm = SEGMENT_MM * np.arange(math.ceil(x_mm[-1] / SEGMENT_MM) + 1)
        ends_c = np.interp(edges_mm, x_mm, theta_c)
        segment_c = np.maximum(ends_c[:-1], ends_c[1:])
        strength_mpa = bond.f_bd_fi_mpa(segment_c)
        sums = np.concatenate([[0.0], np.cumsum(strength_mpa * SEGMENT_MM)])
        return cls(edges_mm, sums, segment_c, float(bond.f_bd_fi_mpa(theta_c[-1])))

    def force_kn(self, *, diameter_mm: float, length_mm: float) -> float:
        beyond = max(0.0, length_mm - float(self.length_mm[-1])) * self.beyond_mpa
        inside = float(np.interp(length_mm, self.length_mm, self.n_per_mm))
        return math.pi * diameter_mm * (inside + beyond) / 1000

    def last_segment(self, *, diameter_mm: float, force_kn: float) -> tuple[float, float, float]:
        """The segment that completes a force above zero: its start, the sum before it, its f_bd,fi."""
        end = int(np.searchsorted(self.n_per_mm, 1000 * force_kn / (math.pi * diameter_mm)))
        rise = np.diff(self.n_per_mm[end - 1 : end + 1])
        strength_mpa = float(rise[0]) / SEGMENT_MM if len(rise) else self.beyond_mpa
        return float(self.length_mm[end - 1]), float(self.n_per_mm[end - 1]), strength_mpa

    def needed_mm(self, *, diameter_mm: float, force_kn: float) -> float:
        """The shortest length that carries a force above zero; infinite where none does."""
        start_mm, sum_n_mm, f_bd_mpa = self.last_segment(diameter_mm=diameter_mm, force_kn=force_kn)
        return reached_mm(
            start_mm=start_mm, load_kn=force_kn, diameter_mm=diameter_mm, sum_n_mm=sum_n_mm, f_bd_mpa=f_bd_mpa
        )
