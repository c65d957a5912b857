"""Steel failure in fire: TR 082 7.2.1 with Tables 7.1 and 7.2, and EN 1992-4 Tables D.1 and D.2."""

import math
import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from resistance.errors import OutOfScope

CLAUSE = "TR 082, 7.2.1"
Metal = Literal["carbon", "stainless"]


@dataclass(frozen=True)
class Grade:
    """A steel grade with its nominal strengths. ``covered`` is whether footnote 1 to 7.2.1 names it."""

    name: str
    fyk_mpa: float
    fuk_mpa: float
    metal: Metal = "carbon"
    is_rebar: bool = False
    covered: bool = True

    @property
    def yield_ratio(self) -> float:
        return self.fyk_mpa / self.fuk_mpa


_STAINLESS_CLASSES = {50: (210, 500), 70: (450, 700), 80: (600, 800)}  # EN ISO 3506-1
GRADES = (
    # EN ISO 898-1: the name gives f_uk/100, then ten times f_yk/f_uk.
    *(
        Grade(f"{a}.{b}", 10 * a * b, 100 * a, covered=a <= 10)
        for a, b in ((4, 6), (4, 8), (5, 6), (5, 8), (6, 8), (8, 8), (9, 8), (10, 9), (12, 9))
    ),
    *(
        Grade(f"{alloy}-{number}", *strengths, "stainless", covered=alloy == "A4")
        for alloy in ("A2", "A4", "HCR")
        for number, strengths in _STAINLESS_CLASSES.items()
    ),
    # EN 1992-1-1, Annex C, with the least f_uk of each ductility class. NR is stainless.
    Grade("B500A", 500, 525, is_rebar=True),
    Grade("B500B", 500, 540, is_rebar=True),
    Grade("B500C", 500, 575, is_rebar=True),
    Grade("B500A-NR", 500, 525, "stainless", is_rebar=True),
    Grade("B500B-NR", 500, 540, "stainless", is_rebar=True),
)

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

# EN ISO 898-1, coarse pitch: (π/4)·(d − 0.9382·P)² to three figures.
_STRESS_AREAS_MM2: dict[float, float] = {
    6: 20.1, 7: 28.9, 8: 36.6, 10: 58.0, 12: 84.3, 14: 115, 16: 157, 18: 192,
    20: 245, 22: 303, 24: 353, 27: 459, 30: 561, 33: 694, 36: 817, 39: 976,
}  # fmt: skip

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


def find_grade(name: str | float) -> Grade:
    """The grade called ``8.8``, ``A4-70`` or ``B500B``, in any case and with or without the hyphen."""

    def bare(text: str) -> str:
        return re.sub(r"[\s-]", "", text).upper()

    for grade in GRADES:
        if bare(grade.name) == bare(str(name)):
            return grade
    names = ", ".join(grade.name for grade in GRADES)
    raise OutOfScope("grade", name, f"one of {names}", "EN ISO 898-1, EN ISO 3506-1, EN 1992-1-1")


def stress_area_mm2(grade: Grade, diameter_mm: float) -> float:
    """A_s: the stress area of a coarse thread, or the whole section of a bar."""
    if grade.is_rebar:
        return math.pi * diameter_mm**2 / 4
    if diameter_mm not in _STRESS_AREAS_MM2:
        sizes = ", ".join(f"M{size}" for size in _STRESS_AREAS_MM2)
        limit = f"a coarse thread for grade {grade.name}: {sizes}"
        raise OutOfScope("diameter_mm", diameter_mm, limit, "EN ISO 898-1")
    return float(_STRESS_AREAS_MM2[diameter_mm])


def n_rk_s_kn(grade: Grade, diameter_mm: float) -> float:
    """N_Rk,s = A_s·f_uk at ambient temperature, for where the ETA gives none."""
    return stress_area_mm2(grade, diameter_mm) * grade.fuk_mpa / 1000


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
