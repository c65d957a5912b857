"""The tabulated k_fi,s of TR 082 Annex B, for unprotected steel in the ISO 834 fire.

Tables B.1 and B.2 agree wherever both list a size, and so do B.3 and B.4, so each metal has one table here.
The annex merges equal cells. Where the end of a merged cell is in doubt, the lower value stands.
"""

from typing import Any

from resistance.errors import OutOfScope
from resistance.grades import Grade, Metal
from resistance.tr082.elements import STANDARD_ELEMENT, check_covered

CLAUSE = "TR 082, Annex B"
MINUTES = (15, 30, 45, 60, 90, 120, 180)
ROD_SIZES_MM = (6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39)
REBAR_SIZES_MM = (8, 10, 12, 14, 16, 18, 20, 22, 24, 25, 26, 28, 30, 32, 36, 40)

# Thousandths of f_yk/f_uk, by rating and by the least diameter in mm from which each value holds.
_FROM_SIZE: dict[Metal, dict[int, dict[int, int]]] = {
    "carbon": {
        15: {6: 212, 10: 216, 12: 219, 14: 227, 16: 232, 18: 247, 20: 263, 22: 281, 24: 321, 25: 331,
             26: 340, 27: 351, 28: 360, 30: 369, 32: 391, 33: 402, 36: 437, 39: 466, 40: 478},
        30: {6: 92, 14: 93, 20: 95, 22: 97, 24: 99, 25: 100, 26: 101, 27: 102, 28: 104, 30: 106, 32: 109,
             33: 112, 36: 120, 39: 134, 40: 136},
        45: {6: 60, 16: 61, 30: 62, 36: 63, 39: 64},
        60: {6: 51, 39: 52},
        90: {6: 39},
        120: {6: 30},
        180: {6: 18},
    },
    "stainless": {
        15: {6: 196, 10: 197, 12: 200, 14: 203, 16: 206, 18: 211, 20: 216, 22: 223, 24: 235, 25: 244,
             26: 252, 27: 259, 28: 279, 30: 284, 32: 302, 33: 311, 36: 339, 39: 367, 40: 380},
        30: {6: 91, 18: 92, 24: 93, 30: 94, 36: 95, 39: 96},
        45: {6: 59, 16: 60, 25: 61, 36: 62},
        60: {6: 51},
        90: {6: 39},
        120: {6: 30},
        180: {6: 18},
    },
}  # fmt: skip
# Sizes whose cell at R15 stands above the trend of its column. The heat model is 2 to 5 % below their
# neighbours, and 7 to 9 % below them.
_ABOVE_TREND_MM: dict[Metal, tuple[int, ...]] = {"carbon": (24, 25, 26, 27, 28), "stainless": (28,)}
DOUBT = (
    "Table {table} is above the trend of its column for size {size_mm} at R15: "
    "the steel method 'temperature' gives 7 to 9 % less."
)


def table_name(grade: Grade) -> str:
    """``B.1`` to ``B.4``."""
    return f"B.{1 + grade.is_rebar + 2 * (grade.metal == 'stainless')}"


def sizes_mm(grade: Grade) -> tuple[int, ...]:
    """The diameters that a grade's table lists."""
    return REBAR_SIZES_MM if grade.is_rebar else ROD_SIZES_MM


def annex_b_k_fi_s(
    grade: Grade, *, diameter_mm: float, minutes: float, element: str = STANDARD_ELEMENT
) -> float:
    """k_fi,s from Tables B.1 to B.4. A time takes the next longer rating, and a diameter the next smaller."""
    check_covered(grade, element)
    clause, sizes = f"TR 082, Table {table_name(grade)}", sizes_mm(grade)
    if not 0 < minutes <= MINUTES[-1]:
        raise OutOfScope("minutes", minutes, "above 0 and at most 180 for the tabulated factor", clause)
    if not sizes[0] <= diameter_mm <= sizes[-1]:
        limit = f"from {sizes[0]} to {sizes[-1]} mm for the tabulated factor"
        raise OutOfScope("diameter_mm", diameter_mm, limit, clause)
    column = _FROM_SIZE[grade.metal][next(rating for rating in MINUTES if minutes <= rating)]
    listed_mm = max(size for size in sizes if size <= diameter_mm)
    return column[max(size for size in column if size <= listed_mm)] / 1000 * grade.yield_ratio


def doubt(grade: Grade, *, diameter_mm: float, minutes: float) -> dict[str, Any] | None:
    """The values of the warning ``DOUBT`` where the printed factor looks too high, else None."""
    listed_mm = max((size for size in sizes_mm(grade) if size <= diameter_mm), default=0)
    doubted = 0 < minutes <= MINUTES[0] and listed_mm in _ABOVE_TREND_MM[grade.metal]
    return {"table": table_name(grade), "size_mm": listed_mm} if doubted else None
