"""Steel grades, and the section of a rod or a bar."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from resistance.errors import OutOfScope

Metal = Literal["carbon", "stainless"]


@dataclass(frozen=True)
class Grade:
    """A steel grade with its nominal strengths. ``covered`` is whether footnote 1 to 7.2.1 names it.

    A grade that a product defines is ``own``. Its strengths are 0 where the ETA gives resistances only.
    """

    name: str
    fyk_mpa: float
    fuk_mpa: float
    metal: Metal = "carbon"
    is_rebar: bool = False
    covered: bool = True
    own: bool = False
    areas_mm2: tuple[tuple[float, float], ...] = ()  # the product's stress areas, by diameter

    def check_strengths(self) -> None:
        """Refuse a formula in f_uk or f_yk for a grade that has neither."""
        if not self.fuk_mpa:
            limit = "given fyk_mpa and fuk_mpa in the product file, or else the ETA's resistance and γ_Ms"
            raise OutOfScope("grade", self.name, limit, "EN 1992-4, 7.2")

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
# ASME B1.1, UNC: threads per inch by diameter in inches, and A_s = (π/4)·(d − 0.9743/n)².
_UNC_THREADS = {
    1 / 4: 20, 5 / 16: 18, 3 / 8: 16, 7 / 16: 14, 1 / 2: 13, 9 / 16: 12, 5 / 8: 11, 3 / 4: 10, 7 / 8: 9,
    1: 8, 9 / 8: 7, 5 / 4: 7, 11 / 8: 6, 3 / 2: 6, 7 / 4: 5, 2: 4.5,
}  # fmt: skip
_UNC_AREAS_MM2 = {
    round(25.4 * inches, 6): math.pi / 4 * (25.4 * (inches - 0.9743 / threads)) ** 2
    for inches, threads in _UNC_THREADS.items()
}


def bare_name(name: str | float) -> str:
    """A grade's name without its case, spaces and hyphens."""
    return re.sub(r"[\s-]", "", str(name)).upper()


def find_grade(name: str | float, own: Sequence[Grade] = ()) -> Grade:
    """The grade called ``8.8``, ``A4-70`` or ``B500B``, or one of a product's ``own``, in any case."""
    for grade in (*own, *GRADES):
        if bare_name(grade.name) == bare_name(name):
            return grade
    names = ", ".join(dict.fromkeys(grade.name for grade in (*GRADES, *own)))
    raise OutOfScope("grade", name, f"one of {names}", "EN ISO 898-1, EN ISO 3506-1, EN 1992-1-1")


def named_grade(name: str | float) -> Grade:
    """A standard grade, or else just a name, which a product has yet to define."""
    try:
        return find_grade(name)
    except OutOfScope:
        return Grade(str(name).strip(), 0, 0, covered=False, own=True)


def stress_area_mm2(grade: Grade, diameter_mm: float) -> float:
    """A_s: the product's own, or that of a coarse metric or UNC thread, or the whole section of a bar."""
    if given_mm2 := dict(grade.areas_mm2).get(diameter_mm):
        return given_mm2
    if grade.is_rebar:
        return math.pi * diameter_mm**2 / 4
    if area_mm2 := _STRESS_AREAS_MM2.get(diameter_mm) or _UNC_AREAS_MM2.get(diameter_mm):
        return float(area_mm2)
    sizes = ", ".join(f"M{size}" for size in _STRESS_AREAS_MM2)
    others = "UNC from 1/4 to 2 in, or a size with a stress_area_mm2 in the product file"
    limit = f"a coarse thread for grade {grade.name}: {sizes}, {others}"
    raise OutOfScope("diameter_mm", diameter_mm, limit, "EN ISO 898-1")


def area_source(grade: Grade | None, diameter_mm: float) -> str:
    """Where the stress area of a thread comes from."""
    if grade and diameter_mm in dict(grade.areas_mm2):
        return "product"
    return "ASME B1.1, UNC" if diameter_mm in _UNC_AREAS_MM2 else "EN ISO 898-1"


def n_rk_s_kn(grade: Grade, diameter_mm: float) -> float:
    """N_Rk,s = A_s·f_uk at ambient temperature, for where the ETA gives none."""
    grade.check_strengths()
    return stress_area_mm2(grade, diameter_mm) * grade.fuk_mpa / 1000
