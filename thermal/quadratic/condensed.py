"""The five-point matrix of a grid for LAPACK, where there is no C compiler.

Every second node, like the black squares of a chessboard, is linked to white ones alone. Eliminating the
black nodes first halves the band's length, and so the time of a factorisation.
"""

from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.stepping.algebra import OneRank, Singular, one_blas_thread

_ONE, _OTHER = np.triu_indices(4)


@dataclass(frozen=True, eq=False)
class Condensation:
    """What follows from the grid alone. ``near`` has a column for each black node."""

    white: Indices
    black: Indices
    order: Indices  # of each node among the white nodes and then the black
    near: Indices  # the four columns of the band, rising; at an edge the first is repeated
    spokes: Indices  # where each link is in ``near``
    rows: int
    entries: Indices  # in the band: of the diagonal, and of the pairs round each black node

    @classmethod
    def of(cls, node: Indices, first: Indices, second: Indices) -> "Condensation":
        """``node`` rises row by row, and is −1 where there is none. Links join neighbours, in any number."""
        is_black = np.indices(node.shape).sum(axis=0)[node >= 0] % 2 == 0
        white, black = np.flatnonzero(~is_black), np.flatnonzero(is_black)
        order = np.argsort(np.concatenate([white, black]))
        column, centre = np.sort([order[first], order[second]], axis=0)
        centre -= len(white)
        pairs, pair = np.unique(centre * len(white) + column, return_inverse=True)
        ends = (pairs // len(white)).searchsorted(np.arange(len(black)), side="right")
        near = pairs[np.maximum(ends - np.arange(4, 0, -1)[:, None], np.append(0, ends[:-1]))] % len(white)
        spokes = (4 + pair - ends[centre]) * len(black) + centre
        own = np.arange(len(white))
        column = np.append(own, near[_ONE])
        below = np.append(own, near[_OTHER]) - column
        rows = int(below.max()) + 1
        return cls(white, black, order, near, spokes, rows, column * rows + below)


class CondensedAlgebra(OneRank):
    """Holds BLAS to one thread until it is closed."""

    def __init__(self, plan: Condensation) -> None:
        from scipy.linalg import lapack

        self._lapack, self._plan, self._threads = lapack, plan, one_blas_thread()
        self._factor = self._pivot = self._shares = np.empty(0)
        self._near, self._nodes = plan.near.ravel(), np.append(plan.white, plan.black)

    def factor(self, diagonal: Floats, link: Floats) -> None:
        plan, count = self._plan, len(self._plan.white)
        spokes = np.bincount(plan.spokes, link, plan.near.size).reshape(4, -1)
        self._pivot = diagonal.take(plan.black) + np.add.reduce(spokes)
        self._shares = spokes / self._pivot
        own = diagonal.take(plan.white) + np.bincount(self._near, spokes.ravel(), count)
        pairs = (-spokes).take(_ONE, axis=0) * self._shares.take(_OTHER, axis=0)
        band = np.bincount(plan.entries, np.concatenate([own, pairs.ravel()]), count * plan.rows)
        self._factor, failed = self._lapack.dpbtrf(band.reshape(count, -1).T, lower=1, overwrite_ab=1)
        if failed or not self._pivot.min() > 0:
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        plan = self._plan
        both = right.take(self._nodes)
        white, black = both[: len(plan.white)], both[len(plan.white) :]
        white += np.bincount(self._near, (self._shares * black).ravel(), len(white))
        white[:] = self._lapack.dpbtrs(self._factor, white, lower=1, overwrite_b=1)[0]
        black /= self._pivot
        black += np.add.reduce(self._shares * white.take(plan.near))
        return np.asarray(both.take(plan.order))

    def close(self) -> None:
        self._threads.restore_original_limits()
