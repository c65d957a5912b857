"""Strength of a reinforcing bar, cold and in fire. A bar used as a fastener follows ``steel`` instead."""

import math
from typing import Literal

import numpy as np

from resistance.traced import equation

Bar = Literal["cold-worked", "hot-rolled", "low-strain"]
GAMMA_S = 1.15

_TABLE_C = (300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200)
# EN 1992-1-2:2004, Table 3.2a, class N; and 4.2.4.3 for compression, and tension with a strain below 2 %.
_K_S: dict[Bar, tuple[tuple[float, ...], tuple[float, ...]]] = {
    "cold-worked": (_TABLE_C, (1, 0.94, 0.67, 0.40, 0.12, 0.11, 0.08, 0.05, 0.03, 0)),
    "hot-rolled": (_TABLE_C, (1, 1, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0)),
    "low-strain": ((100, 400, 500, 700, 1200), (1, 0.7, 0.57, 0.1, 0)),
}


def k_s(theta_c: float, bar: Bar | None = None, *, compression: bool = False) -> float:
    """f_sy,θ/f_yk. A bar of unknown make takes the lower of cold-worked and hot-rolled, which cross."""
    curves: tuple[Bar, ...] = (bar,) if bar else ("cold-worked", "hot-rolled")
    if compression:
        curves += ("low-strain",)
    return min(float(np.interp(theta_c, *_K_S[curve])) for curve in curves)


@equation("{stress_mpa}·π·{diameter_mm}^2/4000", "EN 1992-1-1, 3.2.7")
def force_kn(*, diameter_mm: float, stress_mpa: float) -> float:
    """The force in a bar at a stress."""
    return stress_mpa * math.pi * diameter_mm**2 / 4000


@equation("4000·{load_kn}/(π·{diameter_mm}^2)", "EN 1992-1-1, 8.4.3")
def sigma_sd_mpa(*, diameter_mm: float, load_kn: float) -> float:
    """The stress in a bar under a force."""
    return load_kn / force_kn(diameter_mm=diameter_mm, stress_mpa=1.0)


@equation("min({k_s}·{fyk_mpa}/{gamma_m_fi}, {fyk_mpa}/{gamma_s})", "EN 1992-1-2, 4.2.4.3")
def f_sd_fi_mpa(*, k_s: float, fyk_mpa: float, gamma_m_fi: float, gamma_s: float) -> float:
    """Design strength in fire, capped at the cold one as in the CSTB report, 4.2."""
    return min(k_s * fyk_mpa / gamma_m_fi, fyk_mpa / gamma_s)


@equation("{fyk_mpa}/{gamma_s}", "EN 1992-1-1, 3.2.7")
def f_yd_mpa(*, fyk_mpa: float, gamma_s: float) -> float:
    """Design yield strength: EN 1992-1-1, 3.2.7."""
    return fyk_mpa / gamma_s
