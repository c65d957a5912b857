"""Steel failure in fire: TR 082 7.2.1 and 7.3.1, with Eq. (7.1), Eq. (7.12) and Tables 7.1 and 7.2."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from resistance import forms
from resistance.en1992_4 import annex_d
from resistance.errors import OutOfScope
from resistance.grades import Grade
from resistance.tr082 import annex_b
from resistance.tr082.elements import CLAUSE, STANDARD_ELEMENT, check_covered, is_covered
from resistance.tr082.recovery import capped
from resistance.traced import Traced, constant, equation, trace

METHODS = ("eta", "temperature", "annex-b", "stress")
FACTOR_METHODS = ("temperature", "annex-b")
Fallback = Literal["temperature", "stress"]
Force = Literal["N", "V"]

# Tables 7.1 and 7.2. k is 1 up to 300 °C; at 400, 500, … 1100 °C it is these times f_yk/f_uk, and then 0.
_ROD_FACTORS = (1.00, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02)
_REBAR_FACTORS = (0.90, 0.70, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02)

n_rk_s_fi_kn = forms.scaled_kn.under("TR 082 Eq. (7.1)")
v_rk_s_fi_kn = forms.scaled_kn.under("TR 082 Eq. (7.12)")


@equation("{factor} · {fyk_mpa} / {fuk_mpa}")
def _entry(*, factor: float, fyk_mpa: float, fuk_mpa: float) -> float:
    return factor * fyk_mpa / fuk_mpa


@equation("{cooler} + ({hotter} − {cooler}) · ({theta_c} − {from_c}) / 100", "TR 082, Table 7.1")
def k_fi_s_rod(*, cooler: float, hotter: float, theta_c: float, from_c: float) -> float:
    """Between two rows, which are 100 K apart."""
    return cooler + (hotter - cooler) * (theta_c - from_c) / 100


k_fi_s_bar = k_fi_s_rod.under("TR 082, Table 7.2")


@dataclass(frozen=True, kw_only=True)
class HeatedRod:
    """A rod or bar after ``minutes`` of fire, when its hottest point has reached ``steel_c``."""

    grade: Grade
    element: str
    diameter_mm: float
    hef_mm: float
    minutes: float
    steel_c: float

    def factor(self, method: str) -> Traced:
        """k_fi,s from Annex B, or else from the temperature."""
        if method != "annex-b":
            return _at_temperature(self.grade, self.steel_c, self.element)
        grade, size = self.grade, {"diameter_mm": self.diameter_mm, "minutes": self.minutes}
        k = annex_b.annex_b_k_fi_s(grade, element=self.element, **size)
        rule, doubt = _entry.under(f"TR 082, Table {annex_b.table_name(grade)}"), annex_b.doubt(grade, **size)
        line = trace("k_fi,s", rule, factor=constant(k / grade.yield_ratio), **strengths(grade))
        return replace(line, note=annex_b.DOUBT.format_map(doubt)) if doubt else line

    def stress(self) -> Traced:
        """σ_Rk,s,fi of EN 1992-4."""
        d_mm, hef_mm, table = self.diameter_mm, self.hef_mm, annex_d.stress_table(self.grade)
        mpa = annex_d.sigma_rk_s_fi_mpa(self.grade, diameter_mm=d_mm, hef_mm=hef_mm, minutes=self.minutes)
        rating = next(minutes for minutes in annex_d.STRESS_MINUTES if self.minutes <= minutes)
        note = f"for {d_mm:g} × {hef_mm:g} mm, column R{rating}"
        return Traced("σ_Rk,s,fi", mpa, "MPa", f"EN 1992-4, Table {table}", note=note)


def default_method(grade: Grade | None, element: str, *, in_eta: bool, fallback: Fallback) -> str:
    """The ETA's value where it has one (7.1), else ``fallback``. Steel without a k_fi,s takes the stress."""
    return "eta" if in_eta else fallback if grade and is_covered(grade, element) else "stress"


def resistance_in_fire(
    force: Force,
    method: str,
    *,
    rod: Callable[[], HeatedRod],
    eta: Callable[[], Traced],
    ambient: Callable[[], Traced],
    area: Callable[[], Traced],
    earlier: Iterable[Traced] = (),
) -> Traced:
    """N_Rk,s,fi or V_Rk,s,fi by any of ``METHODS``.

    A method asks only for the data that it needs, so missing data refuse that method alone.
    ``earlier`` are the resistances before this time that come from another table, or from another column.
    """
    symbol = f"{force}_Rk,s,fi"
    if method == "eta":
        return capped(eta(), earlier)
    if method == "stress":
        by_stress = annex_d.n_rk_s_fi_kn if force == "N" else annex_d.v_rk_s_fi_kn
        return capped(trace(symbol, by_stress, area_mm2=area(), stress_mpa=rod().stress()), earlier)
    by_factor = n_rk_s_fi_kn if force == "N" else v_rk_s_fi_kn
    return trace(symbol, by_factor, factor=rod().factor(method), force_kn=ambient())


def eta_before(symbol: str, unit: str, by_rating: Mapping[float, float]) -> tuple[Traced, ...]:
    """The ETA's values at the ratings that have gone by, as lines."""
    return tuple(
        Traced(f"{symbol}({rating:g})", value, unit, "product") for rating, value in by_rating.items()
    )


def k_fi_s(grade: Grade, theta_c: float, element: str = STANDARD_ELEMENT) -> float:
    """k_fi,s at the hottest point of the steel: Table 7.1 for rods and Table 7.2 for bars, interpolated."""
    return _at_temperature(grade, theta_c, element).value


def strengths(grade: Grade) -> dict[str, Traced]:
    """f_uk and f_yk, by their argument names."""
    grade.check_strengths()
    origin = f"grade {grade.name}"
    return {
        "fuk_mpa": Traced("f_uk", grade.fuk_mpa, "MPa", origin),
        "fyk_mpa": Traced("f_yk", grade.fyk_mpa, "MPa", origin),
    }


def _at_temperature(grade: Grade, theta_c: float, element: str) -> Traced:
    check_covered(grade, element)
    if not math.isfinite(theta_c):
        raise OutOfScope("steel temperature", theta_c, "a finite number", CLAUSE)
    theta = Traced("θ_s", theta_c, "°C", "heat model", note="the rod's hottest point")
    rule = k_fi_s_bar if grade.is_rebar else k_fi_s_rod
    if theta_c <= 300:
        return Traced("k_fi,s", 1.0, "", rule.clause, note="at θ_s", inputs=(theta,))
    from_c = 100 * int(theta_c // 100)
    cooler, hotter = _row(grade, from_c, rule.clause), _row(grade, from_c + 100, rule.clause)
    return trace("k_fi,s", rule, cooler=cooler, hotter=hotter, theta_c=theta, from_c=constant(from_c))


@cache  # a study asks for the same few rows thousands of times
def _row(grade: Grade, row_c: int, clause: str) -> Traced:
    if row_c == 300:
        return Traced("k_300", 1.0, "", clause)
    factors = _REBAR_FACTORS if grade.is_rebar else _ROD_FACTORS
    factor = constant(factors[row_c // 100 - 4] if row_c < 1200 else 0.0)
    return trace(f"k_{row_c}", _entry.under(clause), factor=factor, **strengths(grade))
