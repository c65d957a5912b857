"""Resistance to shear: EN 1992-4, 7.2.2.

The constants hold for mm and MPa. Forces are in kN and moments in Nm, hence the factors of 1000.
"""

import math

from resistance import forms
from resistance.en1992_4 import tension
from resistance.traced import equation


@equation("√({first_kn}^2 + {second_kn}^2)", "EN 1992-4, 6.2.2")
def resultant_kn(*, first_kn: float, second_kn: float) -> float:
    return math.hypot(first_kn, second_kn)


# Steel

K7_BRITTLE = 0.8  # k_7 of a group whose steel has a rupture elongation A_5 of 8 % or less
v_rk_s_kn = forms.scaled_kn.under("EN 1992-4 Eq. (7.35)")
m0_rk_s_nm = forms.bending_nm.under("EN 1992-4, 7.2.2.3")


@equation("{k6} · {area_mm2} · {fuk_mpa} / 1000", "EN 1992-4 Eq. (7.34)")
def v0_rk_s_kn(*, k6: float, area_mm2: float, fuk_mpa: float) -> float:
    return k6 * area_mm2 * fuk_mpa / 1000


@equation("π · √(4 · {area_mm2} / π)^3 / 32", "EN 1992-4, 7.2.2.3")
def section_modulus_mm3(*, area_mm2: float) -> float:
    """W_el of the circle that has the stress area."""
    return math.pi * math.sqrt(4 * area_mm2 / math.pi) ** 3 / 32


@equation("{alpha_m} · {m0_nm} · max(0; 1 − {beta_n}) / {lever_arm_mm}", "EN 1992-4 Eq. (7.37), (7.38)")
def v_rk_s_m_kn(*, alpha_m: float, m0_nm: float, beta_n: float, lever_arm_mm: float) -> float:
    """Shear with a lever arm."""
    return alpha_m * m0_nm * max(0.0, 1 - beta_n) / lever_arm_mm


@equation("{gap_mm} + {plate_mm} / 2 + {a3_mm}", "EN 1992-4, 6.2.2.3")
def lever_arm_mm(*, gap_mm: float, plate_mm: float, a3_mm: float) -> float:
    """l_a = e_1 + a_3, where e_1 reaches from the concrete to the middle of the plate."""
    return gap_mm + plate_mm / 2 + a3_mm


a3_mm = forms.multiple_mm.under("EN 1992-4, 6.2.2.3")
LEAST_GROUT_MPA = 30.0


@equation("(1 − 0.01 · {grout_mm}) · {force_kn}", "EN 1992-4 Eq. (7.36)")
def v_rk_s_grout_kn(*, grout_mm: float, force_kn: float) -> float:
    return (1 - 0.01 * grout_mm) * force_kn


# Pry-out

v_rk_cp_kn = forms.scaled_kn.under("EN 1992-4 Eq. (7.39c)")


@equation("{torsion} · {across_kn} / {v_kn}^2", "EN 1992-4, 7.2.2.4")
def shear_eccentricity_mm(*, torsion: float, across_kn: float, v_kn: float) -> float:
    """One component of the distance from the centroid to the line of the shear. The torsion is in kN·mm."""
    return torsion / v_kn * (across_kn / v_kn)  # the square of a tiny force would be 0


# Concrete edge

reach_mm = forms.multiple_mm.under("EN 1992-4, 7.2.2.5")
v_rk_c_torsion_kn = forms.scaled_kn.under("EN 1992-4, 7.2.2.5")
_EDGE = ("psi_s", "psi_h", "psi_ec", "psi_alpha", "psi_re")
v_rk_c_kn = forms.projected("v0_kn", *_EDGE).under("EN 1992-4 Eq. (7.40)")
psi_s_v = tension.psi_s_n.under("EN 1992-4 Eq. (7.45)")
psi_ec_v = tension.psi_ec_n.under("EN 1992-4 Eq. (7.47)")


def far_edge_mm(*, d_mm: float, hef_mm: float) -> float:
    """The distance from which an edge plays no part in shear: 7.2.2.5."""
    return max(10 * hef_mm, 60 * d_mm)


@equation(
    "{k9} · {d_mm}^{alpha} · {l_f_mm}^{beta} · √({fck_mpa}) · {c1_mm}^1.5 / 1000", "EN 1992-4 Eq. (7.41)"
)
def v0_rk_c_kn(
    *, k9: float, d_mm: float, alpha: float, l_f_mm: float, beta: float, fck_mpa: float, c1_mm: float
) -> float:
    size = math.pow(d_mm, alpha) * math.pow(l_f_mm, beta)
    return k9 * size * math.sqrt(fck_mpa) * math.pow(c1_mm, 1.5) / 1000


@equation("min({hef_mm}; 12 · {d_mm})", "EN 1992-4, 7.2.2.5")
def l_f_mm(*, hef_mm: float, d_mm: float) -> float:
    """Length that bears in shear, up to d = 24 mm."""
    return min(hef_mm, 12 * d_mm)


@equation("min({hef_mm}; max(8 · {d_mm}; 300))", "EN 1992-4, 7.2.2.5")
def l_f_large_mm(*, hef_mm: float, d_mm: float) -> float:
    """Length that bears in shear, above d = 24 mm."""
    return min(hef_mm, max(8 * d_mm, 300.0))


@equation("0.1 · ({l_f_mm} / {c1_mm})^0.5", "EN 1992-4 Eq. (7.42)")
def edge_alpha(*, l_f_mm: float, c1_mm: float) -> float:
    return 0.1 * math.sqrt(l_f_mm / c1_mm)


@equation("0.1 · ({d_mm} / {c1_mm})^0.2", "EN 1992-4 Eq. (7.43)")
def edge_beta(*, d_mm: float, c1_mm: float) -> float:
    return 0.1 * math.pow(d_mm / c1_mm, 0.2)


@equation("4.5 · {c1_mm}^2", "EN 1992-4 Eq. (7.44)")
def a0_c_v_mm2(*, c1_mm: float) -> float:
    return 4.5 * c1_mm**2


@equation("{width_mm} · min({h_mm}; 1.5 · {c1_mm})", "EN 1992-4, 7.2.2.5")
def a_c_v_mm2(*, width_mm: float, h_mm: float, c1_mm: float) -> float:
    return width_mm * min(h_mm, 1.5 * c1_mm)


@equation("max(1; √(1.5 · {c1_mm} / {h_mm}))", "EN 1992-4 Eq. (7.46)")
def psi_h_v(*, c1_mm: float, h_mm: float) -> float:
    return max(1.0, math.sqrt(1.5 * c1_mm / h_mm))


@equation("{e_mm} · {towards_kn} / {v_kn}", "EN 1992-4, 7.2.2.5")
def square_eccentricity_mm(*, e_mm: float, towards_kn: float, v_kn: float) -> float:
    """e_V at right angles to an inclined resultant, from its value along the row."""
    return e_mm * towards_kn / v_kn


@equation("1 / √(({towards_kn} / {v_kn})^2 + (0.5 · {along_kn} / {v_kn})^2)", "EN 1992-4 Eq. (7.48)")
def psi_alpha_v(*, towards_kn: float, along_kn: float, v_kn: float) -> float:
    """With cos α_V and sin α_V written as shares of the resultant."""
    return 1 / math.hypot(towards_kn / v_kn, 0.5 * along_kn / v_kn)


@equation(
    "min({c1_mm}; max({c2_max_mm} / 1.5; {h_mm} / 1.5; {s_max_mm} / 3))", "EN 1992-4 Eq. (7.49), (7.50)"
)
def narrow_c1_mm(*, c1_mm: float, c2_max_mm: float, h_mm: float, s_max_mm: float) -> float:
    """c′₁ in a narrow, thin member."""
    return min(c1_mm, max(c2_max_mm / 1.5, h_mm / 1.5, s_max_mm / 3))
