"""The linear algebra that the stepper needs, and its serial, direct implementation."""

from typing import Protocol

import numpy as np

from meshes.mesh import Floats, Indices


class Singular(ArithmeticError):
    """A linear solve failed. The stepper answers with a smaller step."""


class Algebra(Protocol):
    """Solves with the matrix of a set of links. Every array holds this rank's nodes, ghosts included."""

    def factor(self, diagonal: Floats, link: Floats) -> None:
        """Take the matrix diag(``diagonal``) + Σ link·(e_i − e_j)(e_i − e_j)ᵀ, from this rank's share."""

    def solve(self, right: Floats) -> Floats:
        """Add up the ranks' shares of ``right``, solve, and update the ghosts of the result."""

    def largest(self, value: float) -> float:
        """The largest of the ranks' values."""

    def total(self, value: float) -> float:
        """The sum of the ranks' values."""

    def gather(self, values: Floats) -> Floats:
        """The whole field, in the mesh's node numbers, on every rank."""

    def close(self) -> None:
        """Free what the garbage collector would not."""


class BandedAlgebra:
    """Banded Cholesky. A mesh that is not numbered row by row is renumbered first."""

    def __init__(self, size: int, first: Indices, second: Indices) -> None:
        from scipy.linalg import lapack

        self._lapack = lapack
        self._size, self._first, self._second = size, first, second
        self._order: Indices | None = None
        place = np.arange(size)
        if np.abs(first - second).max() > 2 * np.sqrt(size):
            self._order = _narrow_order(size, first, second)
            place[self._order] = np.arange(size)
        low, offset = np.minimum(place[first], place[second]), np.abs(place[first] - place[second])
        self._rows = int(offset.max()) + 1
        self._place, self._link_place = place, low * self._rows + offset
        self._factor = np.empty((0, 0))

    def factor(self, diagonal: Floats, link: Floats) -> None:
        size = self._size
        band = np.bincount(self._link_place, -link, size * self._rows).reshape(size, self._rows)
        diagonal = diagonal + np.bincount(self._first, link, size) + np.bincount(self._second, link, size)
        band[:, 0] = diagonal if self._order is None else diagonal[self._order]
        self._factor, info = self._lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        if info:
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        if self._order is None:
            return np.asarray(self._lapack.dpbtrs(self._factor, right, lower=1)[0])
        return np.asarray(self._lapack.dpbtrs(self._factor, right[self._order], lower=1)[0][self._place])

    def largest(self, value: float) -> float:
        return value

    def total(self, value: float) -> float:
        return value

    def gather(self, values: Floats) -> Floats:
        return values

    def close(self) -> None:
        self._factor = np.empty((0, 0))


def _narrow_order(size: int, first: Indices, second: Indices) -> Indices:
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    graph = csr_matrix((np.ones(len(first)), (first, second)), shape=(size, size))
    return np.asarray(reverse_cuthill_mckee(graph), dtype=np.int64)
