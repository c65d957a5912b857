"""The time steps of the standard fire. No step, and so no result, depends on the times asked for."""

from itertools import pairwise

import numpy as np

from meshes.mesh import Floats

MAX_MINUTES = 240.0
# Minutes, and the number of steps since the mark before. The steps land on each usual rating. Those late
# in the fire are set by carbon steel's peak of specific heat, which by then lies in the bond.
_MARKS = {0: 0, 1: 8, 5: 12, 15: 13, 30: 10, 45: 7, 60: 5, 90: 8, 120: 7, 180: 10, 240: 8}
_OFFSET_S = 2.0


def fire_steps_s(refinement: float = 1.0) -> Floats:
    """The end of every step up to 240 min. ``refinement`` multiplies their number."""
    ends_s = []
    for marks_min in pairwise(_MARKS):
        # Even in the root of time, which follows the steep start of a fire.
        first, last = np.sqrt(60.0 * np.array(marks_min) + _OFFSET_S)
        roots = np.linspace(first, last, max(1, round(_MARKS[marks_min[1]] * refinement)) + 1)
        ends_s += [*(roots[1:-1] ** 2 - _OFFSET_S), 60.0 * marks_min[1]]
    return np.array(ends_s)
