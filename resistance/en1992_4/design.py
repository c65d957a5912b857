"""Partial factors, design values and interaction: EN 1992-4, 4.4, Tables 7.1 and 7.2, and 7.2.3."""

import math

from resistance import forms
from resistance.traced import equation

GAMMA_C = 1.5

gamma_mc = forms.two_factors.under("EN 1992-4, Table 4.1")
n_rk_eq_kn = forms.scaled_kn.under("EN 1992-4, Annex C")


@equation("max(1.4; 1.2 · {fuk_mpa} / {fyk_mpa})", "EN 1992-4, Table 4.1")
def gamma_ms_tension(*, fuk_mpa: float, fyk_mpa: float) -> float:
    return max(1.4, 1.2 * fuk_mpa / fyk_mpa)


@equation("max(1.25; {fuk_mpa} / {fyk_mpa})", "EN 1992-4, Table 4.1")
def gamma_ms_shear(*, fuk_mpa: float, fyk_mpa: float) -> float:
    """For f_uk ≤ 800 MPa and f_yk/f_uk ≤ 0.8. Other steel takes 1.5."""
    return max(1.25, fuk_mpa / fyk_mpa)


@equation("{force_kn} / {divisor}", "EN 1992-4, 4.4.1")
def design_kn(*, force_kn: float, divisor: float) -> float:
    return force_kn / divisor


@equation("{action_kn} / {resistance_kn}", "EN 1992-4, Table 7.1")
def beta_n(*, action_kn: float, resistance_kn: float) -> float:
    """β, which is infinite where no resistance is left."""
    return action_kn / resistance_kn if resistance_kn > 0 else math.inf


beta_v = beta_n.under("EN 1992-4, Table 7.2")


@equation("{beta_n}^2 + {beta_v}^2", "EN 1992-4 Eq. (7.54)")
def steel_interaction(*, beta_n: float, beta_v: float) -> float:
    return beta_n**2 + beta_v**2


@equation("min({beta_n}^1.5 + {beta_v}^1.5; ({beta_n} + {beta_v}) / 1.2)", "EN 1992-4 Eq. (7.55), (7.56)")
def concrete_interaction(*, beta_n: float, beta_v: float) -> float:
    """Either equation suffices."""
    return min(math.pow(beta_n, 1.5) + math.pow(beta_v, 1.5), (beta_n + beta_v) / 1.2)
