"""From one fastener's bond in fire to a group's: EOTA TR 082:2024-04, 7.2.3, Eq. (7.6) to (7.8).

Eq. (7.9) to (7.11) have the form of their ambient counterparts in ``en1992_4``.
"""

import math

from resistance.traced import equation


@equation("π · {d_mm} · {psi_sus} · {tau_cr_mpa} · {length_mm} / 1000")
def n0_rk_p_fi_kn(*, d_mm: float, psi_sus: float, tau_cr_mpa: float, length_mm: float) -> float:
    """Eq. (7.6), where ``length_mm`` is Σ k·Δx or ∫ k dx."""
    return math.pi * d_mm * psi_sus * tau_cr_mpa * length_mm / 1000


@equation("{tau_ucr_mpa} · {n0_fi_kn} / {n0_cr_kn}")
def tau_rk_ucr_fi_mpa(*, tau_ucr_mpa: float, n0_fi_kn: float, n0_cr_kn: float) -> float:
    """Eq. (7.7)."""
    return tau_ucr_mpa * n0_fi_kn / n0_cr_kn


@equation("min(7.3 · {d_mm} · √({psi_sus} · {tau_ucr_fi_mpa}); 4 · {hef_mm})")
def s_cr_np_fi_mm(*, d_mm: float, psi_sus: float, tau_ucr_fi_mpa: float, hef_mm: float) -> float:
    """Eq. (7.8). The factor 7.3 holds for mm and MPa only."""
    return min(7.3 * d_mm * math.sqrt(psi_sus * tau_ucr_fi_mpa), 4 * hef_mm)
