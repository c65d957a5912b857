"""The least margin that leaves no row of Table A.1 on the unsafe side, and what a margin does to the rows."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.annex_a import (
    RESISTANCE_LIMIT_KN,
    TEMPERATURE_LIMIT_PERCENT,
    JudgedRow,
    Tally,
    deviation_percent,
    tally,
)
from resistance.tr082.annex_a import table_row
from resistance.tr082.bond import bond_resistance
from resistance.tr082.laws import Law
from resistance.tr082.margin import with_margin

STEPS_PER_K = 10


@dataclass(frozen=True, kw_only=True)
class MarginEffect:
    """The rows without and with one margin. Both tallies judge the temperatures as the model gives them."""

    margin_k: float
    without_margin: Tally
    with_margin: Tally
    temperature_ok: int  # these two are of the shifted temperatures, and decide no verdict
    max_deviation_percent: float
    greatest_cost_kn: float  # the resistance that the margin takes from a row
    mean_cost_kn: float  # over the rows that carry load without it
    cost_percent: float  # of the sum of all rows


def safe_margin_k(rows: Sequence[JudgedRow], law: Law, segment_mm: float) -> float:
    """The least margin, in steps of 0.1 K from 0, with which no row is over 0.05 kN above the table.

    A segment sum jumps, so nothing is interpolated. It never rises with the margin, since no law does:
    bisection over the steps is exact, and every greater margin is safe too.
    """
    return max(_least_steps(row, law, segment_mm) for row in rows) / STEPS_PER_K


def _least_steps(row: JudgedRow, law: Law, segment_mm: float) -> int:
    def is_safe(steps: int) -> bool:
        found = bond_resistance(
            with_margin(law, steps / STEPS_PER_K),
            row.depth_mm,
            row.temperature_c,
            diameter_mm=row.diameter_mm,
            hef_mm=row.hef_mm,
            tau_rk_cr_mpa=row.tau_rk_cr_mpa,
            segment_mm=segment_mm,
        )
        return found.segment_sum_kn - row.n_table_kn <= RESISTANCE_LIMIT_KN

    if is_safe(0):
        return 0
    nothing_left = math.ceil((law.theta_max_c - row.temperature_c.min()) * STEPS_PER_K) + 1
    return bisect_left(range(nothing_left), True, key=is_safe)


def effect_of(margin_k: float, bare: Sequence[JudgedRow], shifted: Sequence[JudgedRow]) -> MarginEffect:
    """From the same rows, judged without the margin and with it."""
    costs_kn = [one.n_model_kn - other.n_model_kn for one, other in zip(bare, shifted, strict=True)]
    carried_kn = [row.n_model_kn for row in bare if row.n_model_kn]
    deviations = [
        deviation_percent(
            table_row(row.diameter_mm, row.hef_mm, row.minutes), row.depth_mm, row.temperature_c + margin_k
        )
        for row in bare
    ]
    return MarginEffect(
        margin_k=margin_k,
        without_margin=tally(bare),
        with_margin=tally(shifted),
        temperature_ok=sum(percent <= TEMPERATURE_LIMIT_PERCENT for percent in deviations),
        max_deviation_percent=max(deviations),
        greatest_cost_kn=max(costs_kn),
        mean_cost_kn=sum(costs_kn) / len(carried_kn) if carried_kn else 0.0,
        cost_percent=100 * sum(costs_kn) / sum(carried_kn) if carried_kn else 0.0,
    )
