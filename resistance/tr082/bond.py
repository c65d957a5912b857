"""Bond resistance of one fastener from its temperature profile: TR 082 Eq. (7.2) to (7.6).

A profile is a pair of arrays, depth and temperature, with straight lines between the points.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from resistance.errors import OutOfScope
from resistance.tr082.laws import CLAUSE, Law
from resistance.tr082.margin import with_margin
from resistance.traced import Traced, TracedEquation, digits, equation

Column = NDArray[np.float64]

DEFAULT_SEGMENT_MM = 10.0
MIN_SEGMENT_MM = 0.1
DEFAULT_PSI0_SUS = 0.6  # EN 1992-4, 7.2.1.6(2), where the ETA gives none
_GAUSS = np.polynomial.legendre.leggauss(8)
_TWO_POINTS = 0.5 + np.array([-1, 1]) / math.sqrt(12)  # Gauss's, as shares of a piece
_FEW_POINTS = 20  # a profile of so few points bends sharply at each


@dataclass(frozen=True)
class Segment:
    """One term of the sum in Eq. (7.6). Its force includes ψ_sus,fire. A margin is in k, not in θ."""

    from_mm: float
    to_mm: float
    temperature_c: float
    k: float
    force_kn: float

    @property
    def effective_mm(self) -> float:
        """k·Δx."""
        return self.k * (self.to_mm - self.from_mm)


class GaussPiece(NamedTuple):
    """A stretch of the integral in Eq. (7.6), with θ and k at its two Gauss points, and its ∫ k dx."""

    from_mm: float
    to_mm: float
    from_c: float
    to_c: float
    first_c: float
    second_c: float
    first_k: float
    second_k: float
    integral_mm: float


@dataclass(frozen=True)
class BondResistance:
    """N⁰_Rk,p,fi by each method. The sum can exceed the integral that it stands for, so the lower counts."""

    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    max_temperature_c: float
    segment_sum_mm: float  # Σ k·Δx
    integral_mm: float  # ∫ k dx
    terms: tuple[Column, ...] = field(repr=False, compare=False)  # the segments, by column

    @property
    def segments(self) -> tuple[Segment, ...]:
        """Built on request: a study has thousands of resistances, and reads none of their segments."""
        return tuple(Segment(*row) for row in np.column_stack(self.terms).tolist())


@equation("{k} · {tau_cr_mpa}", "TR 082 Eq. (7.2)")
def tau_rk_fi_mpa(*, k: Any, tau_cr_mpa: float) -> Any:
    """Bond strength at one k_fi,p(θ), or at an array of them."""
    return k * tau_cr_mpa


@equation("π · {d_mm} · {psi_sus} · {tau_cr_mpa} · {hef_mm} · {k} / 1000", "TR 082 Eq. (7.3)")
def n0_simplified_kn(*, d_mm: float, psi_sus: float, tau_cr_mpa: float, hef_mm: float, k: float) -> float:
    """The simplified method, where ``k`` is that of the bond's highest temperature."""
    return psi_sus * math.pi * d_mm / 1000 * tau_rk_fi_mpa(k=k, tau_cr_mpa=tau_cr_mpa) * hef_mm


@equation("1", "TR 082 Eq. (7.4)")
def psi_sus_unreduced() -> float:
    """ψ_sus,fire up to α_sus = ψ⁰_sus,fire."""
    return 1.0


@equation("{psi0_sus} + 1 − {alpha_sus}", "TR 082 Eq. (7.5)")
def psi_sus_reduced(*, alpha_sus: float, psi0_sus: float) -> float:
    """ψ_sus,fire above α_sus = ψ⁰_sus,fire."""
    return psi0_sus + 1 - alpha_sus


@equation("π · {d_mm} · {psi_sus} · {tau_cr_mpa} · {length_mm} / 1000", "TR 082 Eq. (7.6)")
def n0_rk_p_fi_kn(*, d_mm: float, psi_sus: float, tau_cr_mpa: float, length_mm: float) -> float:
    """The Resistance Integration Method, where ``length_mm`` is Σ k·Δx or ∫ k dx."""
    return psi_sus * math.pi * d_mm / 1000 * tau_cr_mpa * length_mm


def psi_sus(*, alpha_sus: float, psi0_sus: float) -> float:
    """Sustained-load factor: TR 082 Eq. (7.4) and (7.5)."""
    if not 0 <= alpha_sus <= 1:
        raise OutOfScope("alpha_sus", alpha_sus, "from 0 to 1: it is the sustained share of the load", CLAUSE)
    if alpha_sus <= psi0_sus:
        return psi_sus_unreduced()
    return psi_sus_reduced(alpha_sus=alpha_sus, psi0_sus=psi0_sus)


def check_segment(segment_mm: float, diameter_mm: float) -> None:
    """Refuse a segment length of 2·d or more."""
    if not MIN_SEGMENT_MM <= segment_mm < 2 * diameter_mm:
        limit = f"at least {MIN_SEGMENT_MM:g} mm and below 2·d = {2 * diameter_mm:g} mm"
        raise OutOfScope("segment_mm", segment_mm, limit, CLAUSE)


def segment_edges_mm(hef_mm: float, segment_mm: float = DEFAULT_SEGMENT_MM) -> Column:
    """The ends of the fewest equal segments that are no longer than ``segment_mm``."""
    count = math.ceil(hef_mm / segment_mm - 1e-9)
    edges_mm = np.arange(count + 1) * (hef_mm / count)
    edges_mm[-1] = hef_mm
    return np.asarray(edges_mm, dtype=float)


def mean_temperatures_c(depth_mm: Column, temperature_c: Column, edges_mm: Column) -> Column:
    """The exact mean of the profile over each segment."""
    x_mm = _merged(depth_mm, edges_mm)
    theta_c = np.interp(x_mm, depth_mm, temperature_c)
    area = np.concatenate([[0.0], (_steps(x_mm) * (theta_c[1:] + theta_c[:-1]) / 2).cumsum()])
    return _steps(area[x_mm.searchsorted(edges_mm)]) / _steps(edges_mm)


def smooth_cuts_mm(law: Law, depth_mm: Column, temperature_c: Column) -> Column:
    """The profile's depths, and those at which k jumps or bends. Between them k(θ(x)) is smooth."""
    start_c, rise_k = temperature_c[:-1], _steps(temperature_c)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (np.array(law.breaks_c)[:, None] - start_c) / rise_k
    return _merged(depth_mm, (depth_mm[:-1] + share * _steps(depth_mm))[(share > 0) & (share < 1)])


def effective_length_mm(law: Law, depth_mm: Column, temperature_c: Column) -> float:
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
    x_mm, theta_c = _over_the_bond(depth_mm, temperature_c, hef_mm)
    factors = {"d_mm": diameter_mm, "psi_sus": psi_sus_fire, "tau_cr_mpa": tau_rk_cr_mpa}
    edges_mm = segment_edges_mm(hef_mm, segment_mm)
    means_c, lengths_mm = mean_temperatures_c(x_mm, theta_c, edges_mm), _steps(edges_mm)
    hottest_c = float(theta_c.max())
    k = law(np.concatenate([means_c, [hottest_c]]))
    tau_mpa = np.asarray(tau_rk_fi_mpa(k=k[:-1], tau_cr_mpa=tau_rk_cr_mpa))
    forces_kn = psi_sus_fire * math.pi * diameter_mm / 1000 * tau_mpa * lengths_mm
    sum_kn, integral_mm = float(forces_kn.sum()), effective_length_mm(law, x_mm, theta_c)
    integral_kn = n0_rk_p_fi_kn(**factors, length_mm=integral_mm)
    return BondResistance(
        n0_rk_p_fi_kn=min(sum_kn, integral_kn),
        segment_sum_kn=sum_kn,
        integral_kn=integral_kn,
        simplified_kn=n0_simplified_kn(**factors, hef_mm=hef_mm, k=float(k[-1])),
        max_temperature_c=hottest_c,
        segment_sum_mm=float(k[:-1].dot(lengths_mm)),
        integral_mm=integral_mm,
        terms=(edges_mm[:-1], edges_mm[1:], means_c, tau_mpa / tau_rk_cr_mpa, forces_kn),
    )


def sustained_line(alpha_sus: float | None, psi0_sus: float) -> Traced:
    """ψ_sus,fire by the equation that applies. Without α_sus, that is Eq. (7.4)."""
    if alpha_sus is not None and alpha_sus > psi0_sus:
        terms = {"alpha_sus": _given("α_sus", alpha_sus), "psi0_sus": _given("ψ⁰_sus,fire", psi0_sus)}
        return _line("ψ_sus,fire", psi_sus_reduced, **terms)
    why = "α_sus was not given. This holds up to α_sus ="
    if alpha_sus is not None:
        why = f"Because α_sus = {alpha_sus:g} ≤"
    note = f"{why} ψ⁰_sus,fire = {psi0_sus:g}."
    return Traced("ψ_sus,fire", psi_sus_unreduced(), clause=psi_sus_unreduced.clause, note=note)


def resistance_lines(
    law: Law,
    depth_mm: ArrayLike,
    temperature_c: ArrayLike,
    segments: Sequence[Segment],
    *,
    hottest_c: float,
    diameter_mm: float,
    tau_rk_cr_mpa: float,
    psi_sus_fire: float,
    margin_k: float = 0.0,
) -> tuple[Traced, Traced, Traced]:
    """The working of a profile's resistance: Eq. (7.6) as a sum and as an integral, and Eq. (7.3)."""
    law, added = with_margin(law, margin_k), f" + {margin_k:g} K" if margin_k else ""
    hef_mm, k_sum, k = segments[-1].to_mm, sum(segment.k for segment in segments), float(law(hottest_c))
    step_mm = hef_mm / len(segments)
    integral_mm = effective_length_mm(law, *_over_the_bond(depth_mm, temperature_c, hef_mm))
    summed = "Δx · Σ k_fi,p", step_mm * k_sum, f"{digits(step_mm)} · {digits(k_sum)}"
    integrated = f"∫ k_fi,p(θ(x){added}) dx", integral_mm, digits(integral_mm)
    lowest = f"k_fi,p({hottest_c:.2f} °C{added})", k, digits(k)
    factors = {"d_mm": _given("d", diameter_mm), "tau_cr_mpa": _given("τ_Rk,cr", tau_rk_cr_mpa)}
    factors["psi_sus"] = "ψ_sus,fire", psi_sus_fire, digits(psi_sus_fire)
    return (
        _line("N_sum", n0_rk_p_fi_kn, ", sum", **factors, length_mm=summed),
        _line("N_int", n0_rk_p_fi_kn, ", integral", **factors, length_mm=integrated),
        _line("N_simpl", n0_simplified_kn, **factors, hef_mm=_given("h_ef", hef_mm), k=lowest),
    )


def _given(symbol: str, value: float) -> tuple[str, float, str]:
    return symbol, value, f"{value:g}"


def _line(
    symbol: str, rule: TracedEquation[...], part: str = "", /, **terms: tuple[str, float, str]
) -> Traced:
    """As ``trace``, from each term's symbol, value and digits. Only the numbers show the step to kN."""
    symbols, values, numbers = ({name: term[i] for name, term in terms.items()} for i in range(3))
    formula = rule.formula.removesuffix(" / 1000").format_map(symbols)
    return Traced(
        symbol, rule(**values), rule.unit, rule.clause + part, formula, rule.formula.format_map(numbers)
    )


def few_pieces(law: Law, depth_mm: ArrayLike, temperature_c: ArrayLike, hef_mm: float) -> list[GaussPiece]:
    """The integral in pieces that a reader can follow: about a segment long, and cut where k bends."""
    x_mm, theta_c = np.asarray(depth_mm, float), np.asarray(temperature_c, float)
    kept = (len(x_mm) <= _FEW_POINTS) | np.isin(theta_c, law.breaks_c)
    bends_mm = np.setdiff1d(smooth_cuts_mm(law, x_mm, theta_c), x_mm[~kept])
    cuts_mm = _merged(segment_edges_mm(hef_mm), bends_mm.clip(0, hef_mm))
    return list(map(GaussPiece._make, _pieces(law, x_mm, theta_c, cuts_mm).tolist()))


def fine_pieces(law: Law, depth_mm: ArrayLike, temperature_c: ArrayLike) -> list[GaussPiece]:
    """The pieces up to θ_max on which k is smooth, halved until they give the integral to eight digits."""
    x_mm, theta_c = np.asarray(depth_mm, float), np.asarray(temperature_c, float)
    cuts_mm = smooth_cuts_mm(law, x_mm, theta_c)
    for _ in range(12):
        finer_mm = np.sort(np.concatenate([cuts_mm, (cuts_mm[:-1] + cuts_mm[1:]) / 2]))
        whole, halves = (law(_gauss_c(x_mm, theta_c, cuts)) for cuts in (cuts_mm, finer_mm))
        rough = np.abs(whole.mean(axis=1) - halves.reshape(-1, 4).mean(axis=1)) > 1e-8
        if not rough.any():
            break
        cuts_mm = _merged(cuts_mm, finer_mm[1::2][rough])
    pieces = map(GaussPiece._make, _pieces(law, x_mm, theta_c, cuts_mm).tolist())
    return [piece for piece in pieces if min(piece.first_c, piece.second_c) <= law.theta_max_c]


def _gauss_c(depth_mm: Column, temperature_c: Column, cuts_mm: Column) -> Column:
    points_mm = cuts_mm[:-1, None] + _steps(cuts_mm)[:, None] * _TWO_POINTS
    return np.asarray(np.interp(points_mm, depth_mm, temperature_c))


def _pieces(law: Law, depth_mm: Column, temperature_c: Column, cuts_mm: Column) -> Column:
    ends_c, gauss_c = np.interp(cuts_mm, depth_mm, temperature_c), _gauss_c(depth_mm, temperature_c, cuts_mm)
    ends, k = (cuts_mm[:-1], cuts_mm[1:], ends_c[:-1], ends_c[1:]), law(gauss_c)
    return np.column_stack([*ends, gauss_c, k, k.mean(axis=1) * _steps(cuts_mm)])


def _over_the_bond(depth_mm: ArrayLike, temperature_c: ArrayLike, hef_mm: float) -> tuple[Column, Column]:
    """The part of a profile from 0 to h_ef. A profile that falls short is refused, not extrapolated."""
    depth_mm, temperature_c = np.asarray(depth_mm, float), np.asarray(temperature_c, float)
    if not (np.isfinite(temperature_c).all() and (_steps(depth_mm) > 0).all()):
        raise OutOfScope("profile", "as given", "finite temperatures at rising depths", CLAUSE)
    if not (depth_mm[0] <= 1e-6 and depth_mm[-1] >= hef_mm - 1e-6):
        span = f"{depth_mm[0]:g} to {depth_mm[-1]:g} mm"
        raise OutOfScope("depth_mm", span, f"the whole bond, 0 to {hef_mm:g} mm", CLAUSE)
    x_mm = np.concatenate([[0.0], depth_mm[(depth_mm > 0) & (depth_mm < hef_mm)], [hef_mm]])
    return x_mm, np.interp(x_mm, depth_mm, temperature_c)


# NumPy's own diff and union1d take several times as long on arrays this short.
def _steps(values: Column) -> Column:
    return values[1:] - values[:-1]


def _merged(first: Column, second: Column) -> Column:
    both = np.concatenate([first, second])
    both.sort()
    return np.asarray(both[np.concatenate([[True], _steps(both) > 0])], dtype=float)
