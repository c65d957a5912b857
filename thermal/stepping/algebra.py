"""The linear algebra that the stepper needs, and its serial, direct implementation."""

from ctypes import CDLL, c_int64, c_void_p
from functools import cache
from importlib import import_module
from typing import Any, Protocol

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.stepping.kernels import Struct, load_kernels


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


class OneRank:
    """The part of ``Algebra`` that has nothing to do where one process holds the whole mesh."""

    def largest(self, value: float) -> float:
        return value

    def total(self, value: float) -> float:
        return value

    def gather(self, values: Floats) -> Floats:
        return values


class BandedAlgebra(OneRank):
    """Banded Cholesky. A mesh that is not numbered row by row is renumbered first.

    Nodes with at most four neighbours are eliminated first, if they are a large share of all.
    """

    def __init__(self, size: int, first: Indices, second: Indices) -> None:
        place = np.arange(size)
        if (width := np.abs(first - second).max()) > 2 * np.sqrt(size):
            narrow = np.argsort(_narrow_order(size, first, second))
            place = narrow if np.abs(narrow[first] - narrow[second]).max() < width else place
        ends = np.minimum(place[first], place[second]), np.maximum(place[first], place[second])
        kernels = load_kernels()
        self._band = _CompiledBand(kernels, place, *ends) if kernels else _LapackBand(place, *ends)

    @property
    def compiled(self) -> tuple[Struct, c_void_p] | None:
        """The arguments of ``factor`` and ``solve`` in kernels.c."""
        return self._band.arguments if isinstance(self._band, _CompiledBand) else None

    def factor(self, diagonal: Floats, link: Floats) -> None:
        if self._band.factor(diagonal, link):
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        return self._band.solve(right)

    def close(self) -> None:
        self._band.close()


class _CompiledBand:
    """``Band`` of kernels.c. Node i is column ``place[i]``, and a link joins columns ``low`` and ``high``."""

    def __init__(self, kernels: CDLL, place: Indices, low: Indices, high: Indices) -> None:
        self._kernels, size, links = kernels, len(place), len(low)
        self._values, self._link = np.empty(size), np.empty(links)
        given = {"place": place, "low": low, "high": high}
        blank = {"near": 4 * size, "start": size + 3, "length": size + 3, "count": size, "renumbered": size}
        self._struct = Struct(
            "Band",
            size=size, links=links, values=self._values, link=self._link, least_leaves=0.4,
            kept=0, columns=0, leaves=0, stride=0, entry=np.zeros(links, np.int64),
            **{name: columns.astype(np.int32) for name, columns in given.items()},  # copies: plan rewrites
            **{name: np.zeros(count, np.int32) for name, count in blank.items()},
        )  # fmt: skip
        kernels.plan.restype = c_int64
        self._memory = np.zeros(kernels.plan(self._struct)).ctypes.data_as(c_void_p)
        self.arguments = self._struct, self._memory

    def factor(self, diagonal: Floats, link: Floats) -> int:
        self._values[:], self._link[:] = diagonal, link
        return int(self._kernels.factor(self._struct, self._memory))

    def solve(self, right: Floats) -> Floats:
        self._values[:] = right
        self._kernels.solve(self._struct, self._memory)
        return self._values.copy()

    def close(self) -> None:
        """NumPy owns all the memory."""


class _LapackBand:
    """The same by LAPACK, held to one thread until closed: more only slow so narrow a band."""

    def __init__(self, place: Indices, low: Indices, high: Indices) -> None:
        from scipy.linalg import lapack

        self._lapack, self._threads = lapack, one_blas_thread()
        self._place, self._order, self._low, self._high = place, np.argsort(place), low, high
        self._rows = int((high - low).max()) + 1
        self._link_place = low * (self._rows - 1) + high
        self._factor = np.empty((0, 0))

    def factor(self, diagonal: Floats, link: Floats) -> int:
        size = len(self._place)
        band = np.bincount(self._link_place, -link, size * self._rows).reshape(size, self._rows)
        band[:, 0] = diagonal[self._order] + np.bincount(self._low, link, size)
        band[:, 0] += np.bincount(self._high, link, size)
        self._factor, failed = self._lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        return int(failed)

    def solve(self, right: Floats) -> Floats:
        return np.asarray(self._lapack.dpbtrs(self._factor, right[self._order], lower=1)[0][self._place])

    def close(self) -> None:
        self._threads.restore_original_limits()


def one_blas_thread() -> Any:
    """Hold SciPy's BLAS to one thread until ``restore_original_limits`` is called on the result."""
    return _thread_pools().limit(limits=1, user_api="blas")


@cache
def _thread_pools() -> Any:
    """Finding the loaded libraries takes as long as a solve, so it is done once."""
    from threadpoolctl import ThreadpoolController

    import_module("scipy.linalg.lapack")
    return ThreadpoolController()


def _narrow_order(size: int, first: Indices, second: Indices) -> Indices:
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    graph = csr_matrix((np.ones(len(first)), (first, second)), shape=(size, size))
    return np.asarray(reverse_cuthill_mckee(graph), dtype=np.int64)
