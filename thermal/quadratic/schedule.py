"""The fixed steps of the standard fire, with the weights of BDF3. No time asked for has a say."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Floats
from thermal.stepping.stepper import extrapolation_weights

ORDER = 3
# Minutes, and the number of steps since the mark before. The steps land on each usual rating.
MARKS = ((0, 0), (1, 4), (5, 6), (15, 7), (30, 8), (60, 9), (90, 5), (120, 4), (180, 8), (240, 6))
SHORT_LATE_MARKS = tuple((minutes, count * (2 if minutes > 60 else 1)) for minutes, count in MARKS)
_OFFSET_S, _ROOT = 1.0, 3
# A factorisation is kept while the steps stay within this ratio, at most so many times, after this time.
_DRIFT, _MOST_REUSES, _EARLY_S = 1.25, 2, 120.0


@dataclass(frozen=True, eq=False)
class Schedule:
    """Row n is for the step that ends at ``seconds[n]``; row 0 is the start, and holds zeros.

    dy/dt = Σ ``rates_1_s[n, k]``·y[n − k], and the first guess is Σ ``guesses[n, k]``·y[n − 1 − k].
    """

    seconds: Floats
    rates_1_s: Floats
    guesses: Floats
    fresh: NDArray[np.bool_]  # whether a step starts with a new factorisation

    def driving(self, values_at: Callable[[Floats], Floats]) -> Floats:
        """A known function of time as each step must see it, for the steps to add up to its true integral.

        That spares the many short steps that the gas's steep start would need. The first axis is time.
        """
        points, weights = np.polynomial.legendre.leggauss(5)
        steps_s = np.diff(self.seconds, prepend=0)
        means = sum(
            w / 2 * values_at(self.seconds - steps_s * (1 - x) / 2)
            for x, w in zip(points, weights, strict=True)
        )
        so_far, rows = np.cumsum(means * steps_s[:, None], axis=0), np.arange(len(steps_s))
        driving: Floats = np.einsum(
            "nk,nkj->nj", self.rates_1_s, so_far[np.maximum(rows[:, None] - np.arange(ORDER + 1), 0)]
        )
        return driving


@lru_cache(maxsize=8)
def schedule_for(refinement: float, marks: Sequence[tuple[int, int]] = MARKS) -> Schedule:
    """``refinement`` multiplies the number of steps. They are even in a root of time between two marks."""
    seconds = [0.0]
    for (start_min, _), (end_min, count) in pairwise(marks):
        first, last = ((60 * time + _OFFSET_S) ** (1 / _ROOT) for time in (start_min, end_min))
        roots = np.linspace(first, last, round(count * refinement) + 1)
        seconds += [*(roots[1:-1] ** _ROOT - _OFFSET_S), 60.0 * end_min]
    rates_1_s, guesses = np.zeros((len(seconds), ORDER + 1)), np.zeros((len(seconds), ORDER))
    for n, end_s in enumerate(seconds[1:], 1):
        before_s = seconds[max(n - ORDER, 0) : n][::-1]
        weights = extrapolation_weights(before_s, end_s)
        guesses[n, : len(weights)] = weights
        # The slope at its end of the polynomial through the new value and those before.
        own = [weight / (time_s - end_s) for weight, time_s in zip(weights, before_s, strict=True)]
        rates_1_s[n, : len(own) + 1] = -sum(own), *own
    fresh, last = np.zeros(len(seconds), dtype=bool), 0
    for n, rate_1_s in enumerate(rates_1_s[1:, 0], 1):
        is_early = seconds[n] <= _EARLY_S  # one iteration is then enough, and there is little heat to lose
        if is_early or n - last > _MOST_REUSES or not 1 / _DRIFT < rates_1_s[last, 0] / rate_1_s < _DRIFT:
            fresh[n], last = True, n
    return Schedule(np.array(seconds), rates_1_s, guesses, fresh)
