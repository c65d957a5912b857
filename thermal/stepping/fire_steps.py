"""The time steps of one fire: the standard schedule, cut finer where the gas turns or climbs fast."""

import math

import numpy as np

from meshes.mesh import Floats
from thermal.fires import Fire, FurnaceRecord, Hydrocarbon
from thermal.stepping.schedule import fire_steps_s

# The schedule suits ISO 834. A hydrocarbon fire heats twice as fast at first, and so may a record.
_FAST_FIRE_REFINEMENT = 2.0
_KINK_K_S = 10.0  # step² × change of slope, at a corner of a record
_RISE_K = 15.0  # the most that the gas may change within a step
_GROWTH = 0.2  # how fast steps lengthen, away from a corner
_SHORTEST_S = 0.5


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
