"""The time steps: the standard schedule, cut finer where the gas turns or climbs fast.

No step, and so no result, depends on the times asked for.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats
from thermal.fires import (
    MAX_MINUTES,
    Fire,
    FurnaceRecord,
    Hydrocarbon,
    Parametric,
    cools,
    duration_min,
    longest_min,
)

__all__ = ["MAX_MINUTES", "fire_steps_s", "steps_for"]

# Minutes, and the number of steps since the mark before. The steps land on each usual rating. Those late
# in the fire are set by carbon steel's peak of specific heat, which by then lies in the bond.
_MARKS = {0: 0, 1: 8, 5: 12, 15: 13, 30: 10, 45: 7, 60: 5, 90: 8, 120: 7, 180: 10, 240: 8}
_OFFSET_S = 2.0
# The schedule suits ISO 834. A hydrocarbon fire heats twice as fast at first, and so may a record.
_FAST_FIRE_REFINEMENT = 2.0
_KINK_K_S = 10.0  # step² × change of slope, at a corner of a record
_RISE_K = 15.0  # the most that the gas may change within a step
_GROWTH = 0.2  # how fast steps lengthen, away from a corner
_SHORTEST_S = 0.5
_COOLING_REFINEMENT = 1.5  # a sudden decay is a second shock
_LATE_GROWTH = 0.045  # of the time from one step to the next, beyond 240 min
_SHOCK_STEPS = 2.5  # after a layer has fallen: steps so far, over the cube root of the seconds since
_SHOCK_GAS_K = 1115.0  # up to which that is enough: ISO 834 at 30 min


def fire_steps_s(refinement: float = 1.0) -> Floats:
    """The end of every step of the standard fire up to 240 min. ``refinement`` multiplies their number."""
    ends_s = []
    for marks_min in pairwise(_MARKS):
        # Even in the root of time, which follows the steep start of a fire.
        first, last = np.sqrt(60.0 * np.array(marks_min) + _OFFSET_S)
        roots = np.linspace(first, last, max(1, round(_MARKS[marks_min[1]] * refinement)) + 1)
        ends_s += [*(roots[1:-1] ** 2 - _OFFSET_S), 60.0 * marks_min[1]]
    return np.array(ends_s)


def steps_for(fire: Fire, refinement: float = 1.0, shocks_s: Sequence[float] = ()) -> Floats:
    """The end of every step: to 240 min, or as far as a fire that cools can be solved.

    ``refinement`` multiplies their number. Steps end at the rising ``shocks_s``, and short ones follow.
    """
    ends_s = _following(fire, refinement * (_COOLING_REFINEMENT if cools(fire) else 1))
    known_s = 60 * duration_min(fire)
    for shock_s in shocks_s:
        if shock_s < ends_s[-1]:
            # The bared rod heats as fast as the gas radiates, and soon passes its peak of specific heat.
            gas_c = max(fire.temperature_c(min(shock_s + later_s, known_s)) for later_s in (0, 300))
            radiation = max(1.0, ((gas_c + 273.15) / _SHOCK_GAS_K) ** 4)
            ends_s = _with_shock(ends_s, shock_s, refinement * radiation, shocks_s)
    return ends_s


def _with_shock(ends_s: Floats, shock_s: float, refinement: float, shocks_s: Sequence[float]) -> Floats:
    kept = (np.abs(ends_s - shock_s) > 1e-3) | np.isin(ends_s, shocks_s) | (ends_s == ends_s[-1])
    finer_s = [*ends_s[kept & (ends_s < shock_s)], shock_s]
    for start_s, end_s in pairwise([shock_s, *ends_s[kept & (ends_s > shock_s)]]):
        first, last = np.cbrt([start_s - shock_s, end_s - shock_s])
        roots = np.linspace(first, last, math.ceil(_SHOCK_STEPS * refinement * (last - first)) + 1)
        finer_s += [*(shock_s + roots[1:-1] ** 3), end_s]
    return np.array(finer_s)


def _following(fire: Fire, refinement: float) -> Floats:
    fast = isinstance(fire, Hydrocarbon | FurnaceRecord | Parametric)
    ends_s = fire_steps_s(refinement * (_FAST_FIRE_REFINEMENT if fast else 1))
    if not isinstance(fire, FurnaceRecord | Parametric):
        return ends_s
    minutes, gas_c = _outline(fire)
    until_s = ends_s[-1]
    if cools(fire):
        last_s = 60 * longest_min(fire)
        count = math.ceil(refinement * math.log(last_s / until_s) / _LATE_GROWTH)
        ends_s = np.append(ends_s, np.geomspace(until_s, last_s, max(count, 0) + 1)[1:])
        ends_s = np.append(ends_s[ends_s < last_s - 1e-3], last_s)
        settled_min = minutes[np.flatnonzero(np.diff(gas_c))[-1] + 1]
        until_s = max(until_s, min(last_s, 1.5 * 60 * settled_min))
    grid_s = np.arange(0, until_s + _SHORTEST_S, _SHORTEST_S)
    steps_so_far = refinement * np.cumsum(_SHORTEST_S / _longest_steps_s(minutes, gas_c, grid_s))
    at_ends = np.interp([0, *ends_s], grid_s, steps_so_far)
    finer_s = []
    for end_s, before, after in zip(ends_s, at_ends[:-1], at_ends[1:], strict=True):
        inner = np.linspace(before, after, math.ceil(after - before) + 1)[1:-1]
        finer_s += [*np.interp(inner, steps_so_far, grid_s), end_s]
    return np.array(finer_s)


def _outline(fire: FurnaceRecord | Parametric) -> tuple[Floats, Floats]:
    """Minutes and gas temperatures between which a fire is all but straight."""
    if isinstance(fire, FurnaceRecord):
        minutes, gas_c = np.array(fire.points, dtype=float).T
        return minutes, gas_c
    minutes = np.append(fire.peak_min * np.linspace(0, 1, 400) ** 3, fire.end_min)
    return minutes, np.array([fire.temperature_c(60 * time) for time in minutes])


def _longest_steps_s(minutes: Floats, gas_c: Floats, grid_s: Floats) -> Floats:
    """The longest step at each time that misses no peak and rounds off no corner of the record."""
    slope_k_s = np.diff(np.interp(grid_s, 60 * minutes, gas_c), append=gas_c[-1]) / _SHORTEST_S
    slope_k_s[-1] = slope_k_s[-2]
    kink_k_s = np.abs(np.diff(slope_k_s, prepend=slope_k_s[0]))
    with np.errstate(divide="ignore"):
        longest_s = np.minimum(np.sqrt(_KINK_K_S / kink_k_s), _RISE_K / np.abs(slope_k_s))
    longest_s = np.clip(longest_s, _SHORTEST_S, grid_s[-1])
    ramp_s = _GROWTH * grid_s
    after_s = np.minimum.accumulate(longest_s - ramp_s) + ramp_s
    before_s = np.minimum.accumulate((longest_s + ramp_s)[::-1])[::-1] - ramp_s
    return np.asarray(np.minimum(after_s, before_s))
