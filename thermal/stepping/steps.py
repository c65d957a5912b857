"""The time steps: the standard schedule, cut finer where the gas turns or climbs fast.

No step, and so no result, depends on the times asked for.
"""

import math
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats
from thermal.fires import Fire, FurnaceRecord, Hydrocarbon

MAX_MINUTES = 240.0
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


def fire_steps_s(refinement: float = 1.0) -> Floats:
    """The end of every step of the standard fire up to 240 min. ``refinement`` multiplies their number."""
    ends_s = []
    for marks_min in pairwise(_MARKS):
        # Even in the root of time, which follows the steep start of a fire.
        first, last = np.sqrt(60.0 * np.array(marks_min) + _OFFSET_S)
        roots = np.linspace(first, last, max(1, round(_MARKS[marks_min[1]] * refinement)) + 1)
        ends_s += [*(roots[1:-1] ** 2 - _OFFSET_S), 60.0 * marks_min[1]]
    return np.array(ends_s)


def steps_for(fire: Fire, refinement: float = 1.0) -> Floats:
    """The end of every step up to 240 min. ``refinement`` multiplies their number."""
    fast = isinstance(fire, Hydrocarbon | FurnaceRecord)
    ends_s = fire_steps_s(refinement * (_FAST_FIRE_REFINEMENT if fast else 1))
    if not isinstance(fire, FurnaceRecord):
        return ends_s
    grid_s = np.arange(0, ends_s[-1] + _SHORTEST_S, _SHORTEST_S)
    steps_so_far = refinement * np.cumsum(_SHORTEST_S / _longest_steps_s(fire, grid_s))
    at_ends = np.interp([0, *ends_s], grid_s, steps_so_far)
    finer_s = []
    for end_s, before, after in zip(ends_s, at_ends[:-1], at_ends[1:], strict=True):
        inner = np.linspace(before, after, math.ceil(after - before) + 1)[1:-1]
        finer_s += [*np.interp(inner, steps_so_far, grid_s), end_s]
    return np.array(finer_s)


def _longest_steps_s(record: FurnaceRecord, grid_s: Floats) -> Floats:
    """The longest step at each time that misses no peak and rounds off no corner of the record."""
    minutes, gas_c = np.array(record.points, dtype=float).T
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
