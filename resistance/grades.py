"""Steel grades, and the section of a rod or a bar."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from resistance.errors import OutOfScope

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

# EN ISO 898-1, coarse pitch: (π/4)·(d − 0.9382·P)² to three figures.
_STRESS_AREAS_MM2: dict[float, float] = {
    6: 20.1, 7: 28.9, 8: 36.6, 10: 58.0, 12: 84.3, 14: 115, 16: 157, 18: 192,
    20: 245, 22: 303, 24: 353, 27: 459, 30: 561, 33: 694, 36: 817, 39: 976,
}  # fmt: skip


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
