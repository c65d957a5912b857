"""Bonded screws: the formulas of EOTA TR 075:2020, amended 2024-12.

Each serves uncracked concrete (3.2.2) and cracked concrete (3.2.3). Eq. (9) to (11) and (19) to (21)
have the form of their counterparts in ``en1992_4``.
"""

import math

from resistance.traced import equation


@equation("{screw_kn} + {alpha_b} · {bond_kn}")
def n_rk_p_kn(*, screw_kn: float, alpha_b: float, bond_kn: float) -> float:
    """Eq. (1) and (12)."""
    return screw_kn + alpha_b * bond_kn


@equation("{n} · {n0_cs_kn} · {psi_ec}")
def n_rk_p_cs_kn(*, n: float, n0_cs_kn: float, psi_ec: float) -> float:
    """The screws' part: Eq. (2) and (15)."""
    return n * n0_cs_kn * psi_ec


@equation("min(1; 1 − (1 − {phi_b}) · ({s_cr_mm} − {s_mm}) / {s_cr_mm})")
def alpha_b(*, phi_b: float, s_cr_mm: float, s_mm: float) -> float:
    """Eq. (3) and (13)."""
    return min(1.0, 1 - (1 - phi_b) * (s_cr_mm - s_mm) / s_cr_mm)


@equation("{n0_b_kn} / ({n0_cs_kn} + {n0_b_kn})")
def phi_b(*, n0_b_kn: float, n0_cs_kn: float) -> float:
    """The mortar's share: Eq. (4) and (14)."""
    return n0_b_kn / (n0_cs_kn + n0_b_kn)


@equation("{n0_b_kn} · {area_mm2} / {reference_mm2} · {psi_sus} · {psi_g} · {psi_s} · {psi_re} · {psi_ec}")
def n_rk_p_b_kn(
    *,
    n0_b_kn: float,
    area_mm2: float,
    reference_mm2: float,
    psi_sus: float,
    psi_g: float,
    psi_s: float,
    psi_re: float,
    psi_ec: float,
) -> float:
    """The mortar's part: Eq. (5) and (16)."""
    return n0_b_kn * area_mm2 / reference_mm2 * psi_sus * psi_g * psi_s * psi_re * psi_ec


@equation("min(1; ({psi0_sus} − {alpha_sus} + {phi_b}) / {phi_b})")
def psi_sus(*, psi0_sus: float, alpha_sus: float, phi_b: float) -> float:
    """Eq. (6), (7), (17) and (18). It is negative where α_sus − ψ⁰_sus exceeds the mortar's share."""
    return min(1.0, (psi0_sus - alpha_sus + phi_b) / phi_b)


@equation("{screw_kn} · (1 + {psi0_sus} − {alpha_sus}) / (1 − {phi_b})")
def n_rk_p_sustained_kn(*, screw_kn: float, psi0_sus: float, alpha_sus: float, phi_b: float) -> float:
    """Eq. (1) and (12) for a negative ψ_sus, where Eq. (8) has no root and each screw stands alone.

    For one screw this is N⁰_Rk,p,CS + ψ_sus·N⁰_Rk,p,B, with Eq. (4) and (7) put in.
    """
    return screw_kn * (1 + psi0_sus - alpha_sus) / (1 - phi_b)


@equation("min(4.1 · √({psi_sus} · {d_mm} / {hef_mm} · 1000 · ({n0_cs_kn} + {n0_b_kn})); 3 · {hef_mm})")
def s_cr_np_mm(*, psi_sus: float, d_mm: float, hef_mm: float, n0_cs_kn: float, n0_b_kn: float) -> float:
    """Eq. (8), with the uncracked values of C20/25. The factor 4.1 needs them in newtons."""
    return min(4.1 * math.sqrt(psi_sus * d_mm / hef_mm * 1000 * (n0_cs_kn + n0_b_kn)), 3 * hef_mm)


@equation("min(0.85 · ({hnom_mm} − 0.5 · {ht_mm} − {hs_mm}); 8 · {d0_mm})")
def hef_fire_mm(*, hnom_mm: float, ht_mm: float, hs_mm: float, d0_mm: float) -> float:
    """The depth of the screw without its mortar: 3.5.2."""
    return min(0.85 * (hnom_mm - 0.5 * ht_mm - hs_mm), 8 * d0_mm)
