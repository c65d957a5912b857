"""Running on in a fire that cools, until the watched nodes have passed their peaks."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from meshes.mesh import Indices
from thermal.fires import AMBIENT_C, Fire, hottest_after_c
from thermal.stepping.stepper import Snapshot

_SETTLED_K = 0.05  # the most that a peak may still rise
_RISING_K = 0.01  # over two steps; less is the iteration's noise


class PeakWatcher:
    """No node can get hotter than the hottest of the body and of the gas to come.

    Once that bound is below a node's peak, the peak is final: no second wave of heat can beat it.
    """

    def __init__(self, fire: Fire, size: int, nodes: Indices) -> None:
        self._fire, self._nodes = fire, nodes
        start_c = np.full(size, AMBIENT_C)
        self._last: Sequence[Snapshot] = (Snapshot(0.0, start_c, start_c),)
        self._bound_c = np.inf
        self.peak_s = np.zeros(size)
        self.done = False

    @property
    def last(self) -> Snapshot:
        return self._last[0]

    def see(self, snapshot: Snapshot) -> None:
        self.peak_s[snapshot.peak_c > self.last.peak_c] = snapshot.seconds
        self._last = (snapshot, *self._last[:2])
        gas_c = hottest_after_c(self._fire, snapshot.seconds)
        self._bound_c = max(float(np.nanmax(snapshot.theta_c)), gas_c, AMBIENT_C)
        self.done = bool(snapshot.peak_c[self._nodes].min() + _SETTLED_K >= self._bound_c)

    def still_heating(self) -> NDArray[np.bool_]:
        """For each node, whether it could still beat its peak, and is at that peak or warming."""
        now_c, peak_c = self.last.theta_c, self.last.peak_c
        warming = (now_c > peak_c - _RISING_K) | (now_c > self._last[-1].theta_c + _RISING_K)
        return np.asarray(warming & (peak_c + _SETTLED_K < self._bound_c))
