"""Anchorage and lap lengths of straight bars: EN 1992-1-1:2004, 8.4 and 8.7."""

import math

from resistance.traced import equation

# Table 3.1 through Eq. (8.2), for good bond and bars up to 32 mm, rounded as the ETAs print it.
CAST_IN_F_BD_MPA = {
    "C12/15": 1.6, "C16/20": 2.0, "C20/25": 2.3, "C25/30": 2.7, "C30/37": 3.0,
    "C35/45": 3.4, "C40/50": 3.7, "C45/55": 4.0, "C50/60": 4.3,
}  # fmt: skip


def cast_in_f_bd_mpa(concrete: str, diameter_mm: float) -> float:
    """f_bd of a cast-in bar in good bond: Eq. (8.2), with η₂ for bars above 32 mm."""
    return CAST_IN_F_BD_MPA[concrete] * min(1.0, (132 - diameter_mm) / 100)


@equation("({diameter_mm}/4)·{sigma_sd_mpa}/{f_bd_mpa}", clause="EN 1992-1-1, Eq. (8.3)")
def l_b_rqd_mm(*, diameter_mm: float, sigma_sd_mpa: float, f_bd_mpa: float) -> float:
    """Basic required anchorage length. Infinite where there is no bond."""
    return diameter_mm / 4 * sigma_sd_mpa / f_bd_mpa if f_bd_mpa > 0 else math.inf


@equation("max({alpha_235}·{l_b_rqd_mm}, {minimum_mm})", "EN 1992-1-1, Eq. (8.4)")
def l_bd_mm(*, alpha_235: float, l_b_rqd_mm: float, minimum_mm: float) -> float:
    """Design anchorage length, with α₁ = α₄ = 1."""
    return max(alpha_235 * l_b_rqd_mm, minimum_mm)


@equation("{alpha_lb}·max(0.3·{l_b_rqd_mm}, 10·{diameter_mm}, 100)", "EN 1992-1-1, Eq. (8.6)")
def l_b_min_mm(*, diameter_mm: float, l_b_rqd_mm: float, alpha_lb: float = 1.0) -> float:
    """Minimum anchorage length, times the ETA's α_lb."""
    return alpha_lb * max(0.3 * l_b_rqd_mm, 10 * diameter_mm, 100.0)


@equation("{alpha_lb}·max(0.6·{l_b_rqd_mm}, 10·{diameter_mm}, 100)", "EN 1992-1-1, Eq. (8.7)")
def l_b_min_compression_mm(*, diameter_mm: float, l_b_rqd_mm: float, alpha_lb: float = 1.0) -> float:
    """Minimum anchorage length in compression, times the ETA's α_lb."""
    return alpha_lb * max(0.6 * l_b_rqd_mm, 10 * diameter_mm, 100.0)


@equation("{alpha_235}·{l_b_rqd_mm}", "EN 1992-1-1, Eq. (8.4)")
def anchored_mm(*, alpha_235: float, l_b_rqd_mm: float) -> float:
    """The anchorage that the force needs, apart from the minimum."""
    return alpha_235 * l_b_rqd_mm


@equation("{alpha_235}·{alpha_6}·{l_b_rqd_mm} + {addition_mm}", "EN 1992-1-1, Eq. (8.10)")
def lapped_mm(*, alpha_235: float, alpha_6: float, l_b_rqd_mm: float, addition_mm: float) -> float:
    """The lap that the force needs, apart from the minimum."""
    return alpha_235 * alpha_6 * l_b_rqd_mm + addition_mm


@equation("min(1.5, max(1, √({lapped_percent}/25)))", "EN 1992-1-1, 8.7.3(1)")
def alpha_6(lapped_percent: float) -> float:
    """The factor for the share of bars lapped in one section: 8.7.3(1)."""
    return min(1.5, max(1.0, math.sqrt(lapped_percent / 25)))


@equation("max({alpha_235}·{alpha_6}·{l_b_rqd_mm}, {minimum_mm}) + {addition_mm}", "EN 1992-1-1, Eq. (8.10)")
def l_0_mm(
    alpha_235: float, alpha_6: float, l_b_rqd_mm: float, minimum_mm: float, addition_mm: float
) -> float:
    """Design lap length, with α₁ = 1 and what the clear distance adds."""
    return max(alpha_235 * alpha_6 * l_b_rqd_mm, minimum_mm) + addition_mm


@equation("{alpha_6}·({diameter_mm}/4)·{sigma_sd_mpa}/{f_bd_mpa} + {addition_mm}", "EN 1992-1-1, Eq. (8.10)")
def l_0_fi_mm(
    alpha_6: float, diameter_mm: float, sigma_sd_mpa: float, f_bd_mpa: float, addition_mm: float
) -> float:
    """The lap that the bond needs in fire, where α₂·α₃·α₅ shortens nothing."""
    basic_mm = l_b_rqd_mm(diameter_mm=diameter_mm, sigma_sd_mpa=sigma_sd_mpa, f_bd_mpa=f_bd_mpa)
    return alpha_6 * basic_mm + addition_mm


@equation("{alpha_lb}·max(0.3·{alpha_6}·{l_b_rqd_mm}, 15·{diameter_mm}, 200)", "EN 1992-1-1, Eq. (8.11)")
def l_0_min_mm(*, diameter_mm: float, l_b_rqd_mm: float, alpha_6: float, alpha_lb: float = 1.0) -> float:
    """Minimum lap length, times the ETA's α_lb."""
    return alpha_lb * max(0.3 * alpha_6 * l_b_rqd_mm, 15 * diameter_mm, 200.0)


@equation("max(0, {clear_distance_mm} − 4·{diameter_mm})", "ETA 22/0892, Figure B1")
def lap_addition_mm(*, diameter_mm: float, clear_distance_mm: float) -> float:
    """What a lap grows by when its bars are more than 4·Ø apart: ETA 22/0892, Figure B1."""
    return max(0.0, clear_distance_mm - 4 * diameter_mm)


@equation("max({base_mm} + {slope}·{embedment_mm}, {least_diameters}·{diameter_mm})", "ETA 22/0892, Table B1")
def c_min_mm(
    *, diameter_mm: float, embedment_mm: float, base_mm: float, slope: float, least_diameters: float
) -> float:
    """Least cover of a drilled hole, which may wander: ETA 22/0892, Table B1."""
    return max(base_mm + slope * embedment_mm, least_diameters * diameter_mm)


@equation("{diameter_mm} + max({diameter_mm}, 20)", "EN 1992-1-1, 8.2(2)")
def cast_in_spacing_mm(*, diameter_mm: float) -> float:
    """Least distance between the axes of cast-in bars, apart from what the aggregate needs."""
    return diameter_mm + max(diameter_mm, 20.0)


@equation("max(5·{diameter_mm}, 50)", "usual in ETAs, unconfirmed")
def drilled_spacing_mm(*, diameter_mm: float) -> float:
    """Least distance between the axes of post-installed bars. It leaves 4·Ø and 40 mm clear."""
    return max(5 * diameter_mm, 50.0)


@equation("{needed}/{available}", "at most 1")
def used_share(*, needed: float, available: float) -> float:
    """A utilisation. Infinite where nothing is available."""
    return needed / available if available > 0 else math.inf


@equation("{whole_mm} − {first_mm} − {second_mm}", "geometry")
def rest_mm(*, whole_mm: float, first_mm: float, second_mm: float) -> float:
    """What is left of a thickness."""
    return whole_mm - first_mm - second_mm
