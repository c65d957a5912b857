"""Resistance to tension: EN 1992-4, 7.2.1.

The constants hold for mm and MPa. Forces are in kN, hence the factors of 1000.
"""

import math

from resistance import forms
from resistance.traced import equation

BASE_FCK_MPA = 20.0  # C20/25: the class of an ETA's bond strength, and of every resistance in fire
_GROUP = ("psi_s", "psi_re", "psi_ec")

# Steel

n_rk_s_kn = forms.stressed_kn.under("EN 1992-4, 7.2.1.3")


@equation("π · {d_mm}^2 / 4", "EN 1992-1-1")
def bar_area_mm2(*, d_mm: float) -> float:
    return math.pi * d_mm**2 / 4


# Concrete cone


n_rk_c_kn = forms.projected("n0_kn", *_GROUP, "psi_m").under("EN 1992-4 Eq. (7.1)")
s_cr_n_mm = forms.multiple_mm.under("EN 1992-4, 7.2.1.4")


@equation("{k1} · √({fck_mpa}) · {hef_mm}^1.5 / 1000", "EN 1992-4 Eq. (7.2)")
def n0_rk_c_kn(*, k1: float, fck_mpa: float, hef_mm: float) -> float:
    return k1 * math.sqrt(fck_mpa) * math.pow(hef_mm, 1.5) / 1000


@equation("{spacing_mm}^2", "EN 1992-4 Eq. (7.3)")
def a0_c_n_mm2(*, spacing_mm: float) -> float:
    return spacing_mm**2


@equation("min(1; 0.7 + 0.3 · {c_mm} / {c_cr_mm})", "EN 1992-4 Eq. (7.4)")
def psi_s_n(*, c_mm: float, c_cr_mm: float) -> float:
    return min(1.0, 0.7 + 0.3 * c_mm / c_cr_mm)


@equation("min(1; 0.5 + {hef_mm} / 200)", "EN 1992-4 Eq. (7.5)")
def psi_re_n(*, hef_mm: float) -> float:
    return min(1.0, 0.5 + hef_mm / 200)


@equation("1 / (1 + 2 · {e_mm} / {spacing_mm})", "EN 1992-4 Eq. (7.6)")
def psi_ec_n(*, e_mm: float, spacing_mm: float) -> float:
    return 1 / (1 + 2 * e_mm / spacing_mm)


@equation("max(1; 2 − {z_mm} / (1.5 · {hef_mm}))", "EN 1992-4 Eq. (7.7)")
def psi_m_n(*, z_mm: float, hef_mm: float) -> float:
    """Gain from the compression under the plate."""
    return max(1.0, 2 - z_mm / (1.5 * hef_mm))


@equation("√({x_mm}^2 + {y_mm}^2)", "EN 1992-4, 6.2.1")
def z_mm(*, x_mm: float, y_mm: float) -> float:
    """The inner lever arm, from its two components."""
    return math.hypot(x_mm, y_mm)


@equation(
    "{hef_mm} · min(1; max({c_max_mm} / {c_cr_mm}; {s_max_mm} / (2 · {c_cr_mm})))",
    "EN 1992-4 Eq. (7.8), (7.9)",
)
def narrow_hef_mm(*, hef_mm: float, c_max_mm: float, s_max_mm: float, c_cr_mm: float) -> float:
    """h′_ef in a member with three or more near edges."""
    return hef_mm * min(1.0, max(c_max_mm / c_cr_mm, s_max_mm / (2 * c_cr_mm)))


@equation("{spacing_mm} / 2", "EN 1992-4, 7.2.1.4")
def c_cr_n_mm(*, spacing_mm: float) -> float:
    return spacing_mm / 2


# Combined pull-out and concrete failure

n_rk_p_kn = forms.projected("n0_kn", *_GROUP, "psi_g").under("EN 1992-4 Eq. (7.13)")
a0_p_n_mm2 = a0_c_n_mm2.under("EN 1992-4, 7.2.1.6")
c_cr_np_mm = c_cr_n_mm.under("EN 1992-4 Eq. (7.16)")
psi_s_np = psi_s_n.under("EN 1992-4 Eq. (7.20)")
psi_ec_np = psi_ec_n.under("EN 1992-4 Eq. (7.21)")


@equation("{psi_sus} · {tau_mpa} · π · {d_mm} · {hef_mm} / 1000", "EN 1992-4 Eq. (7.14)")
def n0_rk_p_kn(*, psi_sus: float, tau_mpa: float, d_mm: float, hef_mm: float) -> float:
    return psi_sus * tau_mpa * math.pi * d_mm * hef_mm / 1000


@equation("min(1; {psi0_sus} + 1 − {alpha_sus})", "EN 1992-4 Eq. (7.14a, b)")
def psi_sus(*, alpha_sus: float, psi0_sus: float) -> float:
    return 1.0 if alpha_sus <= psi0_sus else psi0_sus + 1 - alpha_sus


@equation("({fck_mpa} / 20)^{exponent}", "product")
def psi_c(*, fck_mpa: float, exponent: float) -> float:
    """The ETA's gain in bond above C20/25."""
    return math.pow(fck_mpa / BASE_FCK_MPA, exponent)


@equation("{factor} · {tau_mpa}", "EN 1992-4, 7.2.1.6")
def tau_rk_mpa(*, factor: float, tau_mpa: float) -> float:
    """τ_Rk in the actual concrete."""
    return factor * tau_mpa


@equation("min(7.3 · {d_mm} · √({psi_sus} · {tau_ucr_mpa}); 3 · {hef_mm})", "EN 1992-4 Eq. (7.15)")
def s_cr_np_mm(*, d_mm: float, psi_sus: float, tau_ucr_mpa: float, hef_mm: float) -> float:
    """With the uncracked bond strength of C20/25."""
    return min(7.3 * d_mm * math.sqrt(psi_sus * tau_ucr_mpa), 3 * hef_mm)


@equation("max(1; {psi0_g} − √({s_mm} / {s_cr_mm}) · ({psi0_g} − 1))", "EN 1992-4 Eq. (7.17)")
def psi_g_np(*, psi0_g: float, s_mm: float, s_cr_mm: float) -> float:
    return max(1.0, psi0_g - math.sqrt(s_mm / s_cr_mm) * (psi0_g - 1))


@equation("max(1; √({n}) − (√({n}) − 1) · ({bond} / {cone})^1.5)", "EN 1992-4 Eq. (7.18)")
def psi0_g_np(*, n: float, bond: float, cone: float) -> float:
    """``bond`` and ``cone`` are two stresses here, and two forces in TR 075."""
    return max(1.0, math.sqrt(n) - (math.sqrt(n) - 1) * math.pow(bond / cone, 1.5))


@equation("{k3} · √({hef_mm} · {fck_mpa}) / (π · {d_mm})", "EN 1992-4 Eq. (7.19)")
def tau_rk_c_mpa(*, k3: float, hef_mm: float, fck_mpa: float, d_mm: float) -> float:
    return k3 * math.sqrt(hef_mm * fck_mpa) / (math.pi * d_mm)


# Splitting

n_rk_sp_kn = forms.projected("n0_kn", *_GROUP, "psi_h").under("EN 1992-4 Eq. (7.23)")
s_cr_sp_mm = forms.multiple_mm.under("EN 1992-4, 7.2.1.7")


@equation(
    "min(({h_mm} / {h_min_mm})^(2/3); max(1; (({hef_mm} + 1.5 · {c_mm}) / {h_min_mm})^(2/3)); 2)",
    "EN 1992-4 Eq. (7.24)",
)
def psi_h_sp(*, h_mm: float, h_min_mm: float, hef_mm: float, c_mm: float) -> float:
    reach = max(1.0, math.pow((hef_mm + 1.5 * c_mm) / h_min_mm, 2 / 3))
    return min(math.pow(h_mm / h_min_mm, 2 / 3), reach, 2.0)
