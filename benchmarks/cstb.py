"""The tables of CSTB report MRF 18 26076859/B (2018) for AT-HP, and the agreement asked of a model.

Blank cells are left out. Five cells that the copy at hand misplaces are realigned, and carry a note.
"""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

PRODUCT = "cstb-at-hp"
SLAB_RMS_MPA = 0.05
BEAM_WALL_MEDIAN_KN = 0.1
BEAM_WALL_P95_KN = 0.4
# Table 1, by diameter: l_b,rqd and l_b,min in mm, and the yield load in kN.
TABLE_1 = {
    8: (290, 100, 16.8), 10: (362, 109, 26.2), 12: (435, 130, 37.7),
    14: (507, 152, 51.3), 16: (580, 174, 67.0), 20: (725, 217, 104.7),
    25: (906, 272, 163.6), 28: (1014, 304, 205.3), 32: (1159, 348, 268.1),
}  # fmt: skip


@dataclass(frozen=True)
class Criterion:
    """One figure of the comparison and its limit."""

    name: str
    cells: int
    value: float
    limit: float
    unit: str
    passes: bool


def slab_cells() -> dict[tuple[float, ...], float]:
    """Appendix 1: f_bd,fire in MPa by cover and time."""
    return _cells("cstb_slab_slab.csv", 2)


def beam_wall_cells() -> dict[tuple[float, ...], float]:
    """Appendix 2: N_Rd,fire in kN by cover, diameter, length and time."""
    return _cells("cstb_beam_wall.csv", 4)


def judge(
    slab_mpa: Sequence[float],
    beam_wall_kn: Sequence[float],
    length_mm: Sequence[float],
    yield_kn: Sequence[float],
) -> tuple[Criterion, ...]:
    """The criteria, from each table's errors. Table 1 must agree within its rounding."""
    slab, beam_wall, length, load = (
        np.abs(errors) for errors in (slab_mpa, beam_wall_kn, length_mm, yield_kn)
    )
    figures = (
        ("Slab to slab, RMS error", slab, np.sqrt(np.mean(slab**2)), SLAB_RMS_MPA, "MPa"),
        ("Beam to wall, median error", beam_wall, np.median(beam_wall), BEAM_WALL_MEDIAN_KN, "kN"),
        ("Beam to wall, 95th percentile", beam_wall, np.percentile(beam_wall, 95), BEAM_WALL_P95_KN, "kN"),
        ("Table 1, lengths, largest error", length, length.max(), 0.5, "mm"),
        ("Table 1, yield loads, largest error", load, load.max(), 0.05, "kN"),
    )
    return tuple(
        Criterion(name, len(errors), float(value), limit, unit, bool(value <= limit))
        for name, errors, value, limit, unit in figures
    )


def _cells(name: str, keys: int) -> dict[tuple[float, ...], float]:
    lines = (files("benchmarks") / "data" / name).read_text("utf-8").splitlines()
    return {tuple(map(float, row[:keys])): float(row[keys]) for row in csv.reader(lines[1:])}
