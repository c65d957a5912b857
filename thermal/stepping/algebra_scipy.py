"""Conjugate gradients by SciPy, for large meshes where PETSc is not installed."""

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.stepping.algebra import OneRank, Singular

# Each solve is one iteration of the stepper, which goes on until the update itself is small.
REDUCTION = 3e-2
MAX_ITERATIONS = 5000


class ScipyAlgebra(OneRank):
    """Preconditioned by the links between consecutive nodes: in an extruded mesh, its columns."""

    def __init__(self, size: int, first: Indices, second: Indices) -> None:
        from scipy.sparse import csr_array

        self._size, self._first, self._second = size, first, second
        every = np.arange(size)
        keys = np.concatenate([every * (size + 1), first * size + second, second * size + first])
        entries, self._entry = np.unique(keys, return_inverse=True)
        starts = np.searchsorted(entries, np.arange(size + 1) * size).astype(np.int32)
        self._matrix = csr_array((np.zeros(len(entries)), (entries % size).astype(np.int32), starts))
        self._columns: list[Floats] = []

    def factor(self, diagonal: Floats, link: Floats) -> None:
        from scipy.linalg import lapack

        size = self._size
        diagonal = diagonal + np.bincount(self._first, link, size) + np.bincount(self._second, link, size)
        self._matrix.data[:] = np.bincount(self._entry, np.concatenate([diagonal, -link, -link]))
        *self._columns, info = lapack.dpttrf(diagonal, self._matrix.diagonal(1))
        if info:
            raise Singular("the matrix is not positive definite")

    def solve(self, right: Floats) -> Floats:
        from scipy.linalg import lapack
        from scipy.sparse.linalg import LinearOperator, cg

        columns = LinearOperator(
            self._matrix.shape, lambda x: lapack.dpttrs(*self._columns, x)[0], dtype=float
        )
        # This residual is in watts, where small cells count for little, so it must fall further than PETSc's.
        update, info = cg(self._matrix, right, rtol=REDUCTION / 10, maxiter=MAX_ITERATIONS, M=columns)
        if info:
            raise Singular(f"conjugate gradients did not converge in {MAX_ITERATIONS} iterations")
        return np.asarray(update)

    def close(self) -> None:
        self._columns = []
