"""Combined pull-out and concrete failure of a group in fire: TR 082 7.2.3, Eq. (7.7) to (7.11)."""

import math

from resistance.en1992_4 import shear, tension
from resistance.tr082 import bond
from resistance.traced import equation

psi_sus_fire = equation(tension.psi_sus.formula, "TR 082 Eq. (7.4), (7.5)")(bond.psi_sus)  # both in one line


@equation("{tau_ucr_mpa} · {n0_fi_kn} / {n0_cr_kn}", "TR 082 Eq. (7.7)")
def tau_rk_ucr_fi_mpa(*, tau_ucr_mpa: float, n0_fi_kn: float, n0_cr_kn: float) -> float:
    return tau_ucr_mpa * n0_fi_kn / n0_cr_kn


@equation("min(7.3 · {d_mm} · √({psi_sus} · {tau_ucr_fi_mpa}); 4 · {hef_mm})", "TR 082 Eq. (7.8)")
def s_cr_np_fi_mm(*, d_mm: float, psi_sus: float, tau_ucr_fi_mpa: float, hef_mm: float) -> float:
    """The factor 7.3 holds for mm and MPa only."""
    return min(7.3 * d_mm * math.sqrt(psi_sus * tau_ucr_fi_mpa), 4 * hef_mm)


c_cr_np_fi_mm = tension.c_cr_np_mm.under("TR 082 Eq. (7.9)")
psi_s_np_fi = tension.psi_s_np.under("TR 082 Eq. (7.10)")
psi_ec_np_fi = tension.psi_ec_np.under("TR 082 Eq. (7.11)")
v_rk_cp_fi_kn = shear.v_rk_cp_kn.under("TR 082, 7.3.2")  # pry-out follows the weaker of cone and bond
