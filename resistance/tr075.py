"""Bonded screws: the equations of EOTA TR 075:2020, amended 2024-12.

Most have one number for uncracked concrete and another for cracked: see the two classes at the end.
"""

import math

from resistance import forms
from resistance.en1992_4 import tension
from resistance.traced import equation

n0_rk_p_part_kn = forms.scaled_kn.under("TR 075, 3.2")
v_rk_cp_kn = forms.scaled_kn.under("TR 075, 3.3")
n0_rk_p_part_eq_kn = forms.scaled_kn.under("TR 075, 3.4")


@equation(
    "min(4.1 · √({psi_sus} · {d_mm} / {hef_mm} · 1000 · ({n0_cs_kn} + {n0_b_kn})); 3 · {hef_mm})",
    "TR 075 Eq. (8)",
)
def s_cr_np_mm(*, psi_sus: float, d_mm: float, hef_mm: float, n0_cs_kn: float, n0_b_kn: float) -> float:
    """With the uncracked values of C20/25. The factor 4.1 needs them in newtons."""
    return min(4.1 * math.sqrt(psi_sus * d_mm / hef_mm * 1000 * (n0_cs_kn + n0_b_kn)), 3 * hef_mm)


@equation("min(0.85 · ({hnom_mm} − 0.5 · {ht_mm} − {hs_mm}); 8 · {d0_mm})", "TR 075, 3.5.2")
def hef_fire_mm(*, hnom_mm: float, ht_mm: float, hs_mm: float, d0_mm: float) -> float:
    """The depth of the screw without its mortar."""
    return min(0.85 * (hnom_mm - 0.5 * ht_mm - hs_mm), 8 * d0_mm)


@equation("{screw_kn} + {alpha_b} · {bond_kn}")
def _n_rk_p_kn(*, screw_kn: float, alpha_b: float, bond_kn: float) -> float:
    return screw_kn + alpha_b * bond_kn


@equation("{screw_kn} · (1 + {psi0_sus} − {alpha_sus}) / (1 − {phi_b})")
def _sustained_kn(*, screw_kn: float, psi0_sus: float, alpha_sus: float, phi_b: float) -> float:
    """Eq. (1) and (12) for a negative ψ_sus, where Eq. (8) has no root and each screw stands alone.

    For one screw this is N⁰_Rk,p,CS + ψ_sus·N⁰_Rk,p,B, with Eq. (4) and (7) put in.
    """
    return screw_kn * (1 + psi0_sus - alpha_sus) / (1 - phi_b)


@equation("{n} · {n0_cs_kn} · {psi_ec}")
def _screws_kn(*, n: float, n0_cs_kn: float, psi_ec: float) -> float:
    return n * n0_cs_kn * psi_ec


@equation("min(1; 1 − (1 − {phi_b}) · ({s_cr_mm} − {s_mm}) / {s_cr_mm})")
def _alpha_b(*, phi_b: float, s_cr_mm: float, s_mm: float) -> float:
    return min(1.0, 1 - (1 - phi_b) * (s_cr_mm - s_mm) / s_cr_mm)


@equation("{n0_b_kn} / ({n0_cs_kn} + {n0_b_kn})")
def _phi_b(*, n0_b_kn: float, n0_cs_kn: float) -> float:
    return n0_b_kn / (n0_cs_kn + n0_b_kn)


@equation("{n0_b_kn} · {area_mm2} / {reference_mm2} · {psi_sus} · {psi_g} · {psi_s} · {psi_re} · {psi_ec}")
def _mortar_kn(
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
    return n0_b_kn * area_mm2 / reference_mm2 * psi_sus * psi_g * psi_s * psi_re * psi_ec


@equation("min(1; ({psi0_sus} − {alpha_sus} + {phi_b}) / {phi_b})")
def _psi_sus(*, psi0_sus: float, alpha_sus: float, phi_b: float) -> float:
    """It is negative where α_sus − ψ⁰_sus exceeds the mortar's share."""
    return min(1.0, (psi0_sus - alpha_sus + phi_b) / phi_b)


class Uncracked:
    """The equations of 3.2.2."""

    n_rk_p_kn = _n_rk_p_kn.under("TR 075 Eq. (1)")
    n_rk_p_sustained_kn = _sustained_kn.under("TR 075 Eq. (1)")
    n_rk_p_cs_kn = _screws_kn.under("TR 075 Eq. (2)")
    psi_ec_np_cs = tension.psi_ec_np.under("TR 075 Eq. (2)")
    alpha_b = _alpha_b.under("TR 075 Eq. (3)")
    phi_b = _phi_b.under("TR 075 Eq. (4)")
    n_rk_p_b_kn = _mortar_kn.under("TR 075 Eq. (5)")
    psi_sus_full = _psi_sus.under("TR 075 Eq. (6)")
    psi_sus_reduced = _psi_sus.under("TR 075 Eq. (7)")
    psi_g_np = tension.psi_g_np.under("TR 075 Eq. (9)")
    psi0_g_np = tension.psi0_g_np.under("TR 075 Eq. (10)")
    n_rk_c_kn = tension.n0_rk_c_kn.under("TR 075 Eq. (11)")


class Cracked(Uncracked):
    """The equations of 3.2.3."""

    n_rk_p_kn = Uncracked.n_rk_p_kn.under("TR 075 Eq. (12)")
    n_rk_p_sustained_kn = Uncracked.n_rk_p_sustained_kn.under("TR 075 Eq. (12)")
    n_rk_p_cs_kn = Uncracked.n_rk_p_cs_kn.under("TR 075 Eq. (15)")
    psi_ec_np_cs = Uncracked.psi_ec_np_cs.under("TR 075 Eq. (15)")
    alpha_b = Uncracked.alpha_b.under("TR 075 Eq. (13)")
    phi_b = Uncracked.phi_b.under("TR 075 Eq. (14)")
    n_rk_p_b_kn = Uncracked.n_rk_p_b_kn.under("TR 075 Eq. (16)")
    psi_sus_full = Uncracked.psi_sus_full.under("TR 075 Eq. (17)")
    psi_sus_reduced = Uncracked.psi_sus_reduced.under("TR 075 Eq. (18)")
    psi_g_np = Uncracked.psi_g_np.under("TR 075 Eq. (19)")
    psi0_g_np = Uncracked.psi0_g_np.under("TR 075 Eq. (20)")
    n_rk_c_kn = Uncracked.n_rk_c_kn.under("TR 075 Eq. (21)")
