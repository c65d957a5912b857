"""TR 082 Annex A.2: judging a temperature profile against its row of Table A.1."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from meshes.mesh import Floats
from resistance.tr082.annex_a import DECIMALS, TableRow
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, bond_resistance
from resistance.tr082.laws import Law
from resistance.tr082.margin import with_margin

TEMPERATURE_LIMIT_PERCENT = 10.0
RESISTANCE_LIMIT_KN = 0.05


@dataclass(frozen=True, kw_only=True)
class JudgedRow:
    """One row with its three verdicts. The fields after them explain a miss and never excuse it."""

    diameter_mm: float
    hef_mm: float
    minutes: float
    max_deviation_percent: float  # the largest |model − table| / table along the bond, in °C
    mean_deviation_k: float  # positive where the model is hotter
    n_model_kn: float
    n_table_kn: float
    steady_decrease: bool
    temperature_ok: bool
    resistance_ok: bool
    miss_side: Literal["safe", "unsafe"] | None  # unsafe: the model is stronger than the table
    both_zero: bool
    n_table_low_kn: float  # the band that the rounding of the table's coefficients allows
    n_table_high_kn: float
    within_band: bool  # within the limit of that band
    own_fit_ok: bool  # against the model's own cubic fit, rounded as the table is
    tau_rk_cr_mpa: float
    depth_mm: Floats = field(repr=False, compare=False, metadata={"json": False})
    temperature_c: Floats = field(repr=False, compare=False, metadata={"json": False})

    @property
    def passes(self) -> bool:
        return self.steady_decrease and self.temperature_ok and self.resistance_ok


@dataclass(frozen=True, kw_only=True)
class Tally:
    """Counts of rows, and the extremes."""

    rows: int
    steady_decrease: int
    temperature_ok: int
    resistance_ok: int
    both_zero: int
    safe_misses: int
    unsafe_misses: int
    within_band: int
    own_fit_ok: int
    max_deviation_percent: float
    mean_deviation_k: float
    least_difference_kn: float  # model − table
    greatest_difference_kn: float


def judge(
    row: TableRow,
    depth_mm: Floats,
    temperature_c: Floats,
    *,
    law: Law,
    tau_rk_cr_mpa: float,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    margin_k: float = 0.0,
) -> JudgedRow:
    """Apply A.2 to one profile. Both resistances are segment sums of Eq. (7.6), with ψ_sus,fire = 1.

    The margin enters the model's resistance, and neither the table's nor a verdict on temperatures.
    """

    def segment_sum_kn(x_mm: Floats, theta_c: Floats, added_k: float = 0.0) -> float:
        size = {"diameter_mm": row.diameter_mm, "hef_mm": row.hef_mm, "segment_mm": segment_mm}
        shifted = with_margin(law, added_k)
        return bond_resistance(shifted, x_mm, theta_c, tau_rk_cr_mpa=tau_rk_cr_mpa, **size).segment_sum_kn

    n_model_kn = segment_sum_kn(depth_mm, temperature_c, margin_k)
    grid_mm, table_c = row.depth_mm, row.temperature_c
    n_table_kn, low_kn, high_kn = (segment_sum_kn(grid_mm, table_c + s * row.rounding_k) for s in (0, 1, -1))
    on_grid_c = np.interp(grid_mm, depth_mm, temperature_c)
    fit = [round(float(c), n) for c, n in zip(np.polyfit(grid_mm, on_grid_c, 3), DECIMALS, strict=True)]
    n_fit_kn = segment_sum_kn(grid_mm, np.asarray(np.polyval(fit, grid_mm), dtype=float), margin_k)

    worst_percent = deviation_percent(row, depth_mm, temperature_c)
    own_c = np.interp(_own_points_mm(row, depth_mm), depth_mm, temperature_c)
    resistance_ok = abs(n_model_kn - n_table_kn) <= RESISTANCE_LIMIT_KN
    return JudgedRow(
        diameter_mm=row.diameter_mm,
        hef_mm=row.hef_mm,
        minutes=row.minutes,
        max_deviation_percent=worst_percent,
        mean_deviation_k=float(np.mean(on_grid_c - table_c)),
        n_model_kn=n_model_kn,
        n_table_kn=n_table_kn,
        # Equal neighbours are allowed, because another program's output is rounded. A rise is not.
        steady_decrease=bool((np.diff(own_c) <= 0).all() and own_c[-1] < own_c[0]),
        temperature_ok=worst_percent <= TEMPERATURE_LIMIT_PERCENT,
        resistance_ok=resistance_ok,
        miss_side=None if resistance_ok else "unsafe" if n_model_kn > n_table_kn else "safe",
        both_zero=n_model_kn == n_table_kn == 0,
        n_table_low_kn=low_kn,
        n_table_high_kn=high_kn,
        within_band=low_kn - RESISTANCE_LIMIT_KN <= n_model_kn <= high_kn + RESISTANCE_LIMIT_KN,
        own_fit_ok=abs(n_model_kn - n_fit_kn) <= RESISTANCE_LIMIT_KN,
        tau_rk_cr_mpa=tau_rk_cr_mpa,
        depth_mm=depth_mm,
        temperature_c=temperature_c,
    )


def deviation_percent(row: TableRow, depth_mm: Floats, temperature_c: Floats) -> float:
    """The largest |profile − table| / table along the bond, in °C."""
    # The profile's own points are judged too, so that a spike between grid points cannot hide.
    every_mm = np.union1d(row.depth_mm, _own_points_mm(row, depth_mm))
    ratio = np.interp(every_mm, depth_mm, temperature_c) / np.polyval(row.coefficients, every_mm)
    return float(100 * np.abs(ratio - 1).max())


def _own_points_mm(row: TableRow, depth_mm: Floats) -> Floats:
    return np.union1d(depth_mm[(depth_mm > 0) & (depth_mm < row.hef_mm)], [0.0, row.hef_mm])


def tally(rows: Sequence[JudgedRow]) -> Tally:
    """Count the verdicts of at least one row."""
    differences_kn = [row.n_model_kn - row.n_table_kn for row in rows]
    return Tally(
        rows=len(rows),
        steady_decrease=sum(row.steady_decrease for row in rows),
        temperature_ok=sum(row.temperature_ok for row in rows),
        resistance_ok=sum(row.resistance_ok for row in rows),
        both_zero=sum(row.both_zero for row in rows),
        safe_misses=sum(row.miss_side == "safe" for row in rows),
        unsafe_misses=sum(row.miss_side == "unsafe" for row in rows),
        within_band=sum(row.within_band for row in rows),
        own_fit_ok=sum(row.own_fit_ok for row in rows),
        max_deviation_percent=max(row.max_deviation_percent for row in rows),
        mean_deviation_k=sum(row.mean_deviation_k for row in rows) / len(rows),
        least_difference_kn=min(differences_kn),
        greatest_difference_kn=max(differences_kn),
    )
