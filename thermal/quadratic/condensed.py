"""The band of a quadratic grid for LAPACK, where there is no C compiler.

The centre of a cell is linked to the middles of its four sides alone. Eliminating the centres first leaves
three quarters of the band's length and width, which halves the time of a factorisation.
"""

from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.stepping.algebra import OneRank, Singular, one_blas_thread

_ONE, _OTHER = np.triu_indices(4)


@dataclass(frozen=True, eq=False)
class Condensation:
    """What follows from the grid alone. ``near`` and ``spokes`` have a column for each centre."""

    first: Indices
    second: Indices
    kept: Indices
    centres: Indices
    order: Indices  # of each node among the kept nodes and then the centres
    near: Indices  # the four columns of the band, rising
    spokes: Indices  # the links to them
    others: Indices  # the links between kept nodes
    rows: int
    entries: Indices  # in the band: of the diagonal, the other links, and the pairs round each centre

    @classmethod
    def of(cls, node: Indices, first: Indices, second: Indices) -> "Condensation":
        """``node`` rises row by row, and is −1 where there is none. A link's ``first`` is its lower node."""
        centres = node[1::2, 1::2][node[1::2, 1::2] >= 0]
        kept = np.setdiff1d(node[node >= 0], centres)
        order = np.argsort(np.concatenate([kept, centres]))
        low, high = np.sort([order[first], order[second]], axis=0)
        by_end = np.lexsort((low, high))
        others, spokes = by_end[: -4 * len(centres)], by_end[-4 * len(centres) :].reshape(-1, 4).T.copy()
        near, own = low[spokes], np.arange(len(kept))
        column = np.concatenate([own, low[others], near[_ONE].ravel()])
        below = np.concatenate([own, high[others], near[_OTHER].ravel()]) - column
        rows = int(below.max()) + 1
        return cls(first, second, kept, centres, order, near, spokes, others, rows, column * rows + below)


class CondensedAlgebra(OneRank):
    """Holds BLAS to one thread until it is closed."""

    def __init__(self, plan: Condensation) -> None:
        from scipy.linalg import lapack

        self._lapack, self._plan, self._threads = lapack, plan, one_blas_thread()
        self._factor = self._pivot = self._shares = np.empty(0)

    def factor(self, diagonal: Floats, link: Floats) -> None:
        plan, size = self._plan, len(diagonal)
        whole = diagonal + np.bincount(plan.first, link, size) + np.bincount(plan.second, link, size)
        self._pivot, spokes = whole.take(plan.centres), link.take(plan.spokes)
        self._shares = spokes / self._pivot
        pairs = (spokes[_ONE] * self._shares[_OTHER]).ravel()
        values = np.concatenate([whole.take(plan.kept), -link.take(plan.others), -pairs])
        band = np.bincount(plan.entries, values, len(plan.kept) * plan.rows).reshape(-1, plan.rows)
        self._factor, failed = self._lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed or not self._pivot.min() > 0:
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        plan = self._plan
        own = right.take(plan.centres)
        kept = right.take(plan.kept) + np.bincount(
            plan.near.ravel(), (self._shares * own).ravel(), len(plan.kept)
        )
        kept = self._lapack.dpbtrs(self._factor, kept, lower=1, overwrite_b=1)[0]
        own = own / self._pivot + np.add.reduce(self._shares * kept.take(plan.near))
        return np.asarray(np.concatenate([kept, own]).take(plan.order))

    def close(self) -> None:
        self._threads.restore_original_limits()
