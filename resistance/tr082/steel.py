"""Steel failure in fire: TR 082 7.2.1 with Tables 7.1 and 7.2, and EN 1992-4 Tables D.1 and D.2."""

import math

import numpy as np

from resistance.errors import OutOfScope
from resistance.grades import Grade

CLAUSE = "TR 082, 7.2.1"
# What the footnotes to 7.2.1 keep from Eq. (7.1), with the number of the footnote.
STANDARD_ELEMENT = "standard"
EXCLUDED_ELEMENTS = {
    "fine-thread": ("a rod without a coarse-pitch thread", 1),
    "internal-thread": ("an internally threaded anchor", 1),
    "friction-welded": ("a rebar tension anchor with a friction weld", 1),
    "weaker-nut": ("a rod whose nut is of a lower grade", 2),
    "coupled-rebar": ("a bar that is loaded through a nut or a coupler", 3),
    "welded-rebar": ("a bar with any weld", 3),
}

# Tables 7.1 and 7.2. k is 1 up to 300 °C; from 400 °C it is these factors times f_yk/f_uk.
_HOT_C = (400, 500, 600, 700, 800, 900, 1000, 1100, 1200)
_ROD_FACTORS = (1.00, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0.0)
_REBAR_FACTORS = (0.90, 0.70, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0.0)

# Tables D.1 and D.2: least d, least h_ef, then σ_Rk,s,fi in MPa of carbon and of stainless steel.
STRESS_MINUTES = (30, 60, 90, 120)
_STRESS_ROWS = (
    (12, 50, (20, 15, 13, 10), (30, 25, 20, 16)),
    (10, 40, (15, 13, 10, 8), (25, 20, 16, 14)),
    (8, 30, (10, 9, 7, 5), (20, 16, 12, 10)),
    (6, 30, (10, 9, 7, 5), (10, 9, 7, 5)),
)


def check_covered(grade: Grade, element: str = STANDARD_ELEMENT) -> None:
    """Refuse k_fi,s for the steel that the footnotes to 7.2.1 exclude."""
    remedy = "Use the ETA's resistance, or the stresses of EN 1992-4 Annex D"
    if element in EXCLUDED_ELEMENTS:
        what, footnote = EXCLUDED_ELEMENTS[element]
        limit = f"{STANDARD_ELEMENT} for k_fi,s, which does not cover {what}. {remedy}"
        raise OutOfScope("element", element, limit, f"{CLAUSE}, footnote {footnote}")
    check_element(element)
    if not grade.covered:
        limit = f"4.6 to 10.9, A4 or a reinforcing bar for k_fi,s. {remedy}"
        raise OutOfScope("grade", grade.name, limit, f"{CLAUSE}, footnote 1")


def check_element(element: str) -> None:
    """Refuse a name that is neither the standard element nor one that the footnotes exclude."""
    names = (STANDARD_ELEMENT, *EXCLUDED_ELEMENTS)
    if element not in names:
        raise OutOfScope("element", element, f"one of {', '.join(names)}", CLAUSE)


def k_fi_s(grade: Grade, theta_c: float, element: str = STANDARD_ELEMENT) -> float:
    """k_fi,s at the hottest point of the steel: Table 7.1 for rods and Table 7.2 for bars, interpolated."""
    check_covered(grade, element)
    if not math.isfinite(theta_c):
        raise OutOfScope("steel temperature", theta_c, "a finite number", CLAUSE)
    factors = np.array(_REBAR_FACTORS if grade.is_rebar else _ROD_FACTORS) * grade.yield_ratio
    return float(np.interp(theta_c, (300, *_HOT_C), (1.0, *factors)))


def sigma_rk_s_fi_mpa(grade: Grade, *, diameter_mm: float, hef_mm: float, minutes: float) -> float:
    """σ_Rk,s,fi of unprotected steel in the ISO 834 fire: EN 1992-4 Tables D.1 and D.2.

    A time takes the next longer rating, and a size the best row whose diameter and depth it reaches.
    The stainless table is for A4 or better, so A2 takes the lower stresses of carbon steel.
    """
    clause = "EN 1992-4, Tables D.1 and D.2"
    if not 0 < minutes <= STRESS_MINUTES[-1]:
        raise OutOfScope("minutes", minutes, "above 0 and at most 120 for the tabulated stress", clause)
    column = next(i for i, rating in enumerate(STRESS_MINUTES) if minutes <= rating)
    for least_d_mm, least_hef_mm, carbon, stainless in _STRESS_ROWS:
        if diameter_mm >= least_d_mm and hef_mm >= least_hef_mm:
            return float((stainless if stress_table(grade) == "D.2" else carbon)[column])
    raise OutOfScope("size", f"{diameter_mm:g} × {hef_mm:g} mm", "at least 6 × 30 mm", clause)


def stress_table(grade: Grade) -> str:
    """The table of EN 1992-4 that a grade's stress comes from."""
    return "D.2" if grade.metal == "stainless" and not grade.name.startswith("A2") else "D.1"
