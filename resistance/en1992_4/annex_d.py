"""Fastenings in the ISO 834 fire: EN 1992-4, Annex D."""

from resistance import forms
from resistance.errors import OutOfScope
from resistance.grades import Grade
from resistance.traced import equation

GAMMA_M_FI = 1.0
LAST_RATING_MINUTES = 120.0  # the annex gives nothing beyond

# Tables D.1 and D.2: least d, least h_ef, then σ_Rk,s,fi in MPa of carbon and of stainless steel.
STRESS_MINUTES = (30, 60, 90, 120)
_STRESS_ROWS = (
    (12, 50, (20, 15, 13, 10), (30, 25, 20, 16)),
    (10, 40, (15, 13, 10, 8), (25, 20, 16, 14)),
    (8, 30, (10, 9, 7, 5), (20, 16, 12, 10)),
    (6, 30, (10, 9, 7, 5), (10, 9, 7, 5)),
)

gamma_mc_fi = forms.two_factors.under("EN 1992-4, D.2")
n_rk_s_fi_kn = forms.stressed_kn.under("EN 1992-4 Eq. (D.1)")


@equation("min(1; {k_time} · {hef_mm} / 200) · {n0_kn}", "EN 1992-4 Eq. (D.2)")
def n0_rk_c_fi_90_kn(*, k_time: float, hef_mm: float, n0_kn: float) -> float:
    """``k_time`` is 1 up to 90 min, and 0.8 up to 120 min."""
    return min(1.0, k_time * hef_mm / 200) * n0_kn


n0_rk_c_fi_120_kn = n0_rk_c_fi_90_kn.under("EN 1992-4 Eq. (D.3)")
s_cr_n_fi_mm = forms.multiple_mm.under("EN 1992-4, D.4.2.2")
v_rk_s_fi_kn = forms.stressed_kn.under("EN 1992-4 Eq. (D.6)")
m0_rk_s_fi_nm = forms.bending_nm.under("EN 1992-4 Eq. (D.7)")
v_rk_cp_fi_kn = forms.scaled_kn.under("EN 1992-4, D.4.3.2")
v0_rk_c_fi_90_kn = forms.scaled_kn.under("EN 1992-4 Eq. (D.10)")
v0_rk_c_fi_120_kn = forms.scaled_kn.under("EN 1992-4 Eq. (D.11)")


def sigma_rk_s_fi_mpa(grade: Grade, *, diameter_mm: float, hef_mm: float, minutes: float) -> float:
    """σ_Rk,s,fi of unprotected steel from Tables D.1 and D.2.

    A time takes the next longer rating, and a size the best row whose diameter and depth it reaches.
    The stainless table is for A4 or better, so A2 takes the lower stresses of carbon steel.
    """
    clause = "EN 1992-4, Tables D.1 and D.2"
    if not 0 < minutes <= STRESS_MINUTES[-1]:
        raise OutOfScope("minutes", minutes, "above 0 and at most 120 for the tabulated stress", clause)
    column = next(i for i, rating in enumerate(STRESS_MINUTES) if minutes <= rating)
    for least_d_mm, least_hef_mm, carbon, stainless in _STRESS_ROWS:
        if diameter_mm >= least_d_mm and hef_mm >= least_hef_mm:
            return float((stainless if stress_table(grade) == "D.2" else carbon)[column])
    raise OutOfScope("size", f"{diameter_mm:g} × {hef_mm:g} mm", "at least 6 × 30 mm", clause)


def stress_table(grade: Grade) -> str:
    """The table that a grade's stress comes from."""
    at_least_a4 = grade.covered if grade.own else not grade.name.startswith("A2")
    return "D.2" if grade.metal == "stainless" and at_least_a4 else "D.1"
