"""The formulas of EOTA TR 082:2024-04 in a design check: the tables of 7.2.1, and Eq. (7.7) and (7.8).

Eq. (7.9) to (7.11) have the form of their ambient counterparts in ``en1992_4``.
"""

import math

from resistance.traced import equation


@equation("{factor} · {fyk_mpa} / {fuk_mpa}")
def table_entry(*, factor: float, fyk_mpa: float, fuk_mpa: float) -> float:
    """An entry of Table 7.1, 7.2 or B.1 to B.4."""
    return factor * fyk_mpa / fuk_mpa


@equation("{cooler} + ({hotter} − {cooler}) · ({theta_c} − {from_c}) / 100")
def between_rows(*, cooler: float, hotter: float, theta_c: float, from_c: float) -> float:
    """k_fi,s between two rows of Table 7.1 or 7.2, which are 100 K apart."""
    return cooler + (hotter - cooler) * (theta_c - from_c) / 100


@equation("{tau_ucr_mpa} · {n0_fi_kn} / {n0_cr_kn}")
def tau_rk_ucr_fi_mpa(*, tau_ucr_mpa: float, n0_fi_kn: float, n0_cr_kn: float) -> float:
    """Eq. (7.7)."""
    return tau_ucr_mpa * n0_fi_kn / n0_cr_kn


@equation("min(7.3 · {d_mm} · √({psi_sus} · {tau_ucr_fi_mpa}); 4 · {hef_mm})")
def s_cr_np_fi_mm(*, d_mm: float, psi_sus: float, tau_ucr_fi_mpa: float, hef_mm: float) -> float:
    """Eq. (7.8). The factor 7.3 holds for mm and MPa only."""
    return min(7.3 * d_mm * math.sqrt(psi_sus * tau_ucr_fi_mpa), 4 * hef_mm)
