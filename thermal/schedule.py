"""The time steps of a fire. They do not depend on the times asked for, so neither does any result."""

import math
from itertools import pairwise

import numpy as np

from meshes.mesh import Floats

MAX_MINUTES = 240.0
# Steps land on each usual rating. Between two marks they grow smoothly: (minutes, steps since the last mark).
_MARKS = ((0, 0), (1, 8), (5, 8), (15, 12), (30, 12), (45, 6), (60, 5), (90, 7), (120, 5), (180, 7), (240, 5))


def fire_steps_s(refinement: float = 1.0, longest_step_s: float = math.inf) -> Floats:
    """The end of every step up to 240 min. ``refinement`` multiplies their number."""
    ends_s = []
    for (start_min, _), (end_min, count) in pairwise(_MARKS):
        count = max(count, math.ceil((end_min - start_min) * 60 / longest_step_s))
        # Even in √(t + 2 s), which follows the steep start of a fire.
        roots = np.linspace(
            math.sqrt(start_min * 60 + 2), math.sqrt(end_min * 60 + 2), max(1, round(count * refinement)) + 1
        )
        ends_s += [*(roots[1:-1] ** 2 - 2), end_min * 60.0]
    return np.array(ends_s)
