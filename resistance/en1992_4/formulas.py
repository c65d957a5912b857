"""The formulas of EN 1992-4:2018 for post-installed fasteners: section 7, and Annex D for fire.

The constants hold for mm and MPa. Forces are in kN and moments in Nm, hence the factors of 1000.
"""

import math

from resistance.tr082 import bond as integration
from resistance.traced import equation

GAMMA_C = 1.5
GAMMA_M_FI = 1.0
BASE_FCK_MPA = 20.0  # C20/25: the class of an ETA's bond strength, and of every resistance in fire
LAST_RATING_MINUTES = 120.0  # Annex D gives nothing beyond

# Design values and interaction


@equation("{factor} · {length_mm}")
def multiple_mm(*, factor: float, length_mm: float) -> float:
    """A characteristic distance that is a multiple of another length."""
    return factor * length_mm


@equation("{spacing_mm} / 2")
def c_cr_mm(*, spacing_mm: float) -> float:
    """Characteristic edge distance: Eq. (7.16), and TR 082 Eq. (7.9)."""
    return spacing_mm / 2


@equation("{first} · {second}")
def combined_factor(*, first: float, second: float) -> float:
    """γ_c·γ_inst of Table 4.1, or the factors ψ_ec of the two axes."""
    return first * second


@equation("{factor} · {force_kn}")
def scaled_kn(*, factor: float, force_kn: float) -> float:
    """A resistance times a factor: Eq. (7.35), (7.39), (D.10), (D.11), and TR 082 Eq. (7.1), (7.12)."""
    return factor * force_kn


@equation("{force_kn} / {divisor}")
def design_kn(*, force_kn: float, divisor: float) -> float:
    """R_d = R_k/γ_M."""
    return force_kn / divisor


@equation("{action_kn} / {resistance_kn}")
def utilisation(*, action_kn: float, resistance_kn: float) -> float:
    """β, which is infinite where no resistance is left."""
    return action_kn / resistance_kn if resistance_kn > 0 else math.inf


@equation("{beta_n}^2 + {beta_v}^2")
def steel_interaction(*, beta_n: float, beta_v: float) -> float:
    """Eq. (7.54)."""
    return beta_n**2 + beta_v**2


@equation("min({beta_n}^1.5 + {beta_v}^1.5; ({beta_n} + {beta_v}) / 1.2)")
def concrete_interaction(*, beta_n: float, beta_v: float) -> float:
    """Eq. (7.55) or (7.56): either suffices."""
    return min(math.pow(beta_n, 1.5) + math.pow(beta_v, 1.5), (beta_n + beta_v) / 1.2)


# Steel


@equation("max(1.4; 1.2 · {fuk_mpa} / {fyk_mpa})")
def gamma_ms_tension(*, fuk_mpa: float, fyk_mpa: float) -> float:
    """Table 4.1."""
    return max(1.4, 1.2 * fuk_mpa / fyk_mpa)


@equation("max(1.25; {fuk_mpa} / {fyk_mpa})")
def gamma_ms_shear(*, fuk_mpa: float, fyk_mpa: float) -> float:
    """Table 4.1, for f_uk ≤ 800 MPa and f_yk/f_uk ≤ 0.8. Other steel takes 1.5."""
    return max(1.25, fuk_mpa / fyk_mpa)


@equation("π · {d_mm}^2 / 4")
def bar_area_mm2(*, d_mm: float) -> float:
    """A_s of a reinforcing bar."""
    return math.pi * d_mm**2 / 4


@equation("{area_mm2} · {stress_mpa} / 1000")
def steel_force_kn(*, area_mm2: float, stress_mpa: float) -> float:
    """N_Rk,s of 7.2.1.3, and Eq. (D.1) and (D.6) in fire."""
    return area_mm2 * stress_mpa / 1000


@equation("{k6} · {area_mm2} · {fuk_mpa} / 1000")
def v0_rk_s_kn(*, k6: float, area_mm2: float, fuk_mpa: float) -> float:
    """Eq. (7.34)."""
    return k6 * area_mm2 * fuk_mpa / 1000


@equation("π · √(4 · {area_mm2} / π)^3 / 32")
def section_modulus_mm3(*, area_mm2: float) -> float:
    """W_el of the circle that has the stress area."""
    return math.pi * math.sqrt(4 * area_mm2 / math.pi) ** 3 / 32


@equation("1.2 · {modulus_mm3} · {stress_mpa} / 1000")
def m0_rk_s_nm(*, modulus_mm3: float, stress_mpa: float) -> float:
    """M⁰_Rk,s with f_uk, and Eq. (D.7) with σ_Rk,s,fi."""
    return 1.2 * modulus_mm3 * stress_mpa / 1000


@equation("{alpha_m} · {m0_nm} · max(0; 1 − {beta_n}) / {lever_arm_mm}")
def v_rk_s_m_kn(*, alpha_m: float, m0_nm: float, beta_n: float, lever_arm_mm: float) -> float:
    """Shear with a lever arm: Eq. (7.37) and (7.38)."""
    return alpha_m * m0_nm * max(0.0, 1 - beta_n) / lever_arm_mm


# Concrete cone and splitting


@equation("{k1} · √({fck_mpa}) · {hef_mm}^1.5 / 1000")
def n0_rk_c_kn(*, k1: float, fck_mpa: float, hef_mm: float) -> float:
    """Eq. (7.2), and TR 075 Eq. (11) and (21)."""
    return k1 * math.sqrt(fck_mpa) * math.pow(hef_mm, 1.5) / 1000


@equation("min(1; {k_time} · {hef_mm} / 200) · {n0_kn}")
def n0_rk_c_fi_kn(*, k_time: float, hef_mm: float, n0_kn: float) -> float:
    """Eq. (D.2) with a factor of 1, up to 90 min, and Eq. (D.3) with 0.8, up to 120 min."""
    return min(1.0, k_time * hef_mm / 200) * n0_kn


@equation("{spacing_mm}^2")
def reference_area_mm2(*, spacing_mm: float) -> float:
    """A⁰_c,N of Eq. (7.3), and A⁰_p,N."""
    return spacing_mm**2


@equation("{x_mm} · {y_mm}")
def rectangle_mm2(*, x_mm: float, y_mm: float) -> float:
    """A_c,N or A_p,N where it is a rectangle."""
    return x_mm * y_mm


@equation("min(1; 0.7 + 0.3 · {c_mm} / {c_cr_mm})")
def psi_s(*, c_mm: float, c_cr_mm: float) -> float:
    """Edge factor: Eq. (7.4), (7.20), (7.45), and TR 082 Eq. (7.10)."""
    return min(1.0, 0.7 + 0.3 * c_mm / c_cr_mm)


@equation("min(1; 0.5 + {hef_mm} / 200)")
def psi_re(*, hef_mm: float) -> float:
    """Shell spalling factor: Eq. (7.5)."""
    return min(1.0, 0.5 + hef_mm / 200)


@equation("1 / (1 + 2 · {e_mm} / {spacing_mm})")
def psi_ec(*, e_mm: float, spacing_mm: float) -> float:
    """Eccentricity factor: Eq. (7.6), (7.21), (7.47), TR 082 Eq. (7.11), and ψ_ec,Np,CS of TR 075."""
    return 1 / (1 + 2 * e_mm / spacing_mm)


@equation("max(1; 2 − {z_mm} / (1.5 · {hef_mm}))")
def psi_m(*, z_mm: float, hef_mm: float) -> float:
    """Gain from the compression under the plate: Eq. (7.7)."""
    return max(1.0, 2 - z_mm / (1.5 * hef_mm))


@equation("{hef_mm} · min(1; max({c_max_mm} / {c_cr_mm}; {s_max_mm} / (2 · {c_cr_mm})))")
def narrow_hef_mm(*, hef_mm: float, c_max_mm: float, s_max_mm: float, c_cr_mm: float) -> float:
    """h'_ef in a member with three or more near edges: Eq. (7.8) and (7.9)."""
    return hef_mm * min(1.0, max(c_max_mm / c_cr_mm, s_max_mm / (2 * c_cr_mm)))


@equation("{n0_kn} · {area_mm2} / {reference_mm2} · {psi_s} · {psi_re} · {psi_ec} · {psi_own}")
def n_rk_group_kn(
    *,
    n0_kn: float,
    area_mm2: float,
    reference_mm2: float,
    psi_s: float,
    psi_re: float,
    psi_ec: float,
    psi_own: float,
) -> float:
    """Eq. (7.1), (7.13) and (7.23), which differ in one factor: ψ_M,N, ψ_g,Np or ψ_h,sp."""
    return n0_kn * area_mm2 / reference_mm2 * psi_s * psi_re * psi_ec * psi_own


@equation("min(({h_mm} / {h_min_mm})^(2/3); max(1; (({hef_mm} + 1.5 · {c_mm}) / {h_min_mm})^(2/3)); 2)")
def psi_h_sp(*, h_mm: float, h_min_mm: float, hef_mm: float, c_mm: float) -> float:
    """Thickness factor of splitting: Eq. (7.24)."""
    reach = max(1.0, math.pow((hef_mm + 1.5 * c_mm) / h_min_mm, 2 / 3))
    return min(math.pow(h_mm / h_min_mm, 2 / 3), reach, 2.0)


# Combined pull-out and concrete failure

psi_sus = equation("min(1; {psi0_sus} + 1 − {alpha_sus})")(integration.psi_sus)


@equation("({fck_mpa} / 20)^{exponent}")
def psi_c(*, fck_mpa: float, exponent: float) -> float:
    """The ETA's gain in bond above C20/25."""
    return math.pow(fck_mpa / BASE_FCK_MPA, exponent)


@equation("{factor} · {tau_mpa}")
def tau_rk_mpa(*, factor: float, tau_mpa: float) -> float:
    """τ_Rk in the actual concrete."""
    return factor * tau_mpa


@equation("{psi_sus} · {tau_mpa} · π · {d_mm} · {hef_mm} / 1000")
def n0_rk_p_kn(*, psi_sus: float, tau_mpa: float, d_mm: float, hef_mm: float) -> float:
    """Eq. (7.14)."""
    return psi_sus * tau_mpa * math.pi * d_mm * hef_mm / 1000


@equation("min(7.3 · {d_mm} · √({psi_sus} · {tau_ucr_mpa}); 3 · {hef_mm})")
def s_cr_np_mm(*, d_mm: float, psi_sus: float, tau_ucr_mpa: float, hef_mm: float) -> float:
    """Eq. (7.15), with the uncracked bond strength of C20/25."""
    return min(7.3 * d_mm * math.sqrt(psi_sus * tau_ucr_mpa), 3 * hef_mm)


@equation("max(1; {psi0_g} − √({s_mm} / {s_cr_mm}) · ({psi0_g} − 1))")
def psi_g(*, psi0_g: float, s_mm: float, s_cr_mm: float) -> float:
    """Group factor: Eq. (7.17), and TR 075 Eq. (9) and (19)."""
    return max(1.0, psi0_g - math.sqrt(s_mm / s_cr_mm) * (psi0_g - 1))


@equation("max(1; √({n}) − (√({n}) − 1) · ({bond} / {cone})^1.5)")
def psi0_g(*, n: float, bond: float, cone: float) -> float:
    """Eq. (7.18) with two stresses, and TR 075 Eq. (10) and (20) with two forces."""
    return max(1.0, math.sqrt(n) - (math.sqrt(n) - 1) * math.pow(bond / cone, 1.5))


@equation("{k3} · √({hef_mm} · {fck_mpa}) / (π · {d_mm})")
def tau_rk_c_mpa(*, k3: float, hef_mm: float, fck_mpa: float, d_mm: float) -> float:
    """Eq. (7.19)."""
    return k3 * math.sqrt(hef_mm * fck_mpa) / (math.pi * d_mm)


# Concrete edge


def far_edge_mm(*, d_mm: float, hef_mm: float) -> float:
    """The distance from which an edge plays no part in shear: 7.2.2.5."""
    return max(10 * hef_mm, 60 * d_mm)


@equation("min({hef_mm}; 12 · {d_mm})")
def l_f_mm(*, hef_mm: float, d_mm: float) -> float:
    """Length that bears in shear, up to d = 24 mm."""
    return min(hef_mm, 12 * d_mm)


@equation("min({hef_mm}; max(8 · {d_mm}; 300))")
def l_f_large_mm(*, hef_mm: float, d_mm: float) -> float:
    """Length that bears in shear, above d = 24 mm."""
    return min(hef_mm, max(8 * d_mm, 300.0))


@equation("min({c1_mm}; max({c2_max_mm} / 1.5; {h_mm} / 1.5; {s_max_mm} / 3))")
def narrow_c1_mm(*, c1_mm: float, c2_max_mm: float, h_mm: float, s_max_mm: float) -> float:
    """c'₁ in a narrow, thin member: Eq. (7.49) and (7.50)."""
    return min(c1_mm, max(c2_max_mm / 1.5, h_mm / 1.5, s_max_mm / 3))


@equation("0.1 · ({l_f_mm} / {c1_mm})^0.5")
def edge_alpha(*, l_f_mm: float, c1_mm: float) -> float:
    """Eq. (7.42)."""
    return 0.1 * math.sqrt(l_f_mm / c1_mm)


@equation("0.1 · ({d_mm} / {c1_mm})^0.2")
def edge_beta(*, d_mm: float, c1_mm: float) -> float:
    """Eq. (7.43)."""
    return 0.1 * math.pow(d_mm / c1_mm, 0.2)


@equation("{k9} · {d_mm}^{alpha} · {l_f_mm}^{beta} · √({fck_mpa}) · {c1_mm}^1.5 / 1000")
def v0_rk_c_kn(
    *, k9: float, d_mm: float, alpha: float, l_f_mm: float, beta: float, fck_mpa: float, c1_mm: float
) -> float:
    """Eq. (7.41)."""
    size = math.pow(d_mm, alpha) * math.pow(l_f_mm, beta)
    return k9 * size * math.sqrt(fck_mpa) * math.pow(c1_mm, 1.5) / 1000


@equation("4.5 · {c1_mm}^2")
def edge_reference_mm2(*, c1_mm: float) -> float:
    """A⁰_c,V: Eq. (7.44)."""
    return 4.5 * c1_mm**2


@equation("{width_mm} · min({h_mm}; 1.5 · {c1_mm})")
def edge_area_mm2(*, width_mm: float, h_mm: float, c1_mm: float) -> float:
    """A_c,V on the side face."""
    return width_mm * min(h_mm, 1.5 * c1_mm)


@equation("max(1; √(1.5 · {c1_mm} / {h_mm}))")
def psi_h_v(*, c1_mm: float, h_mm: float) -> float:
    """Eq. (7.46)."""
    return max(1.0, math.sqrt(1.5 * c1_mm / h_mm))


@equation("√({first_kn}^2 + {second_kn}^2)")
def resultant_kn(*, first_kn: float, second_kn: float) -> float:
    """The resultant of two components of shear."""
    return math.hypot(first_kn, second_kn)


@equation("{torsion} · {across_kn} / {v_kn}^2")
def shear_eccentricity_mm(*, torsion: float, across_kn: float, v_kn: float) -> float:
    """One component of the distance from the centroid to the line of the shear. The torsion is in kN·mm."""
    return torsion * across_kn / v_kn**2


@equation("{e_mm} · {towards_kn} / {v_kn}")
def square_eccentricity_mm(*, e_mm: float, towards_kn: float, v_kn: float) -> float:
    """e_V at right angles to an inclined resultant, from its value along the row."""
    return e_mm * towards_kn / v_kn


@equation("√({x_mm}^2 + {y_mm}^2)")
def distance_mm(*, x_mm: float, y_mm: float) -> float:
    """A distance from its two components."""
    return math.hypot(x_mm, y_mm)


@equation("1 / √(({towards_kn} / {v_kn})^2 + (0.5 · {along_kn} / {v_kn})^2)")
def psi_alpha_v(*, towards_kn: float, along_kn: float, v_kn: float) -> float:
    """Eq. (7.48), with cos α_V and sin α_V written as shares of the resultant."""
    return 1 / math.hypot(towards_kn / v_kn, 0.5 * along_kn / v_kn)


@equation("{v0_kn} · {area_mm2} / {reference_mm2} · {psi_s} · {psi_h} · {psi_ec} · {psi_alpha} · {psi_re}")
def v_rk_c_kn(
    *,
    v0_kn: float,
    area_mm2: float,
    reference_mm2: float,
    psi_s: float,
    psi_h: float,
    psi_ec: float,
    psi_alpha: float,
    psi_re: float,
) -> float:
    """Eq. (7.40)."""
    return v0_kn * area_mm2 / reference_mm2 * psi_s * psi_h * psi_ec * psi_alpha * psi_re
