"""Table A.1 of EOTA TR 082:2024-04: cubic temperature profiles of 19 geometries at four times.

In the copy at hand the row for 12 × 130 at 120 min is garbled. It is read as a = −0.000099, b = 0.0616,
c = −12.045, d = 908.76, which fits its neighbours.
"""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from resistance.errors import OutOfScope

DECIMALS = (6, 4, 3, 2)  # to which a, b, c and d are printed
_SPACING_MM = 0.25  # straight lines between such points are within 0.003 K of any row's cubic


@dataclass(frozen=True)
class TableRow:
    """θ(x) = a·x³ + b·x² + c·x + d, Eq. (8.1), with x in mm from the heated face."""

    diameter_mm: float
    hef_mm: float
    minutes: float
    coefficients: tuple[float, ...]

    @property
    def depth_mm(self) -> NDArray[np.float64]:
        """Close points along the bond."""
        return np.linspace(0.0, self.hef_mm, round(self.hef_mm / _SPACING_MM) + 1)

    @property
    def temperature_c(self) -> NDArray[np.float64]:
        """The cubic at ``depth_mm``."""
        return np.asarray(np.polyval(self.coefficients, self.depth_mm), dtype=float)

    @property
    def rounding_k(self) -> NDArray[np.float64]:
        """How far the unrounded cubic may lie from the printed one, at ``depth_mm``."""
        return np.asarray(np.polyval([0.5 * 10.0**-n for n in DECIMALS], self.depth_mm), dtype=float)


@cache
def table_rows() -> tuple[TableRow, ...]:
    """All 76 rows, in the table's order."""
    lines = (files("resistance.tr082") / "table_a1.csv").read_text("utf-8").splitlines()
    numbers = ([float(cell) for cell in row] for row in csv.reader(lines[1:]))
    return tuple(TableRow(row[0], row[1], row[2], tuple(row[3:])) for row in numbers)


def geometries() -> tuple[tuple[float, float], ...]:
    """The 19 pairs of diameter and depth."""
    return tuple(dict.fromkeys((row.diameter_mm, row.hef_mm) for row in table_rows()))


def table_row(diameter_mm: float, hef_mm: float, minutes: float) -> TableRow:
    """One row. The table may be neither interpolated nor extrapolated."""
    clause = "TR 082, A.1, footnote 4"
    rows = [row for row in table_rows() if (row.diameter_mm, row.hef_mm) == (diameter_mm, hef_mm)]
    if not rows:
        listed = ", ".join(f"{d:g} × {hef:g}" for d, hef in geometries())
        limit = f"a geometry of Table A.1, which may not be interpolated: {listed}"
        raise OutOfScope("diameter_mm × hef_mm", f"{diameter_mm:g} × {hef_mm:g}", limit, clause)
    for row in rows:
        if row.minutes == minutes:
            return row
    raise OutOfScope("minutes", minutes, "a time of Table A.1: 30, 60, 90 or 120", clause)
