"""Bonded screws: the equations of EOTA TR 075:2020, amended 2024-12."""

import math

from resistance import forms
from resistance.en1992_4 import tension
from resistance.traced import TracedEquation, equation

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


@equation("min(1; ({psi0_sus} − {alpha_sus} + {phi_b}) / {phi_b})")
def _psi_sus(*, psi0_sus: float, alpha_sus: float, phi_b: float) -> float:
    """It is negative where α_sus − ψ⁰_sus exceeds the mortar's share."""
    return min(1.0, (psi0_sus - alpha_sus + phi_b) / phi_b)


class ScrewEquations:
    """The equations of 3.2.2 for uncracked concrete, or their twins of 3.2.3 for cracked."""

    def __init__(self, *, cracked: bool) -> None:
        def numbered(form: TracedEquation[...], *numbers: int) -> TracedEquation[...]:
            return form.under(f"TR 075 Eq. ({numbers[cracked]})")

        mortar_kn = forms.projected("n0_b_kn", "psi_sus", "psi_g", "psi_s", "psi_re", "psi_ec")
        self.n_rk_p_kn = numbered(_n_rk_p_kn, 1, 12)
        self.n_rk_p_sustained_kn = numbered(_sustained_kn, 1, 12)
        self.n_rk_p_cs_kn = numbered(_screws_kn, 2, 15)
        self.psi_ec_np_cs = numbered(tension.psi_ec_np, 2, 15)
        self.alpha_b = numbered(_alpha_b, 3, 13)
        self.phi_b = numbered(_phi_b, 4, 14)
        self.n_rk_p_b_kn = numbered(mortar_kn, 5, 16)
        self.psi_sus_full = numbered(_psi_sus, 6, 17)
        self.psi_sus_reduced = numbered(_psi_sus, 7, 18)
        self.psi_g_np = numbered(tension.psi_g_np, 9, 19)
        self.psi0_g_np = numbered(tension.psi0_g_np, 10, 20)
        self.n_rk_c_kn = numbered(tension.n0_rk_c_kn, 11, 21)


UNCRACKED, CRACKED = ScrewEquations(cracked=False), ScrewEquations(cracked=True)
