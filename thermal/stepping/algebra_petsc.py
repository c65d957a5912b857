"""Conjugate gradients by PETSc, on vectors that dolfinx distributes. Importing this module starts MPI."""

from importlib import import_module

from mpi4py import MPI  # before petsc4py

# isort: split
import dolfinx
import numpy as np

from meshes.mesh import Floats, Indices
from thermal.stepping.algebra import Singular
from thermal.stepping.algebra_scipy import MAX_ITERATIONS, REDUCTION
from thermal.stepping.ownership import Ownership, SeveralRanks

PETSc = import_module("petsc4py.PETSc")  # untyped: its stubs refuse arrays and mpi4py's communicators
VERSION = ".".join(str(part) for part in PETSc.Sys.getVersion())
# Incomplete Cholesky is the quicker on small meshes, but its iterations grow with the mesh.
MULTIGRID_NODES = 25_000
_LAYERED_MULTIGRID_NODES = 100_000  # a multigrid cycle that is kept suits a drying board badly
_MULTIGRID = {  # one Gauss-Seidel sweep down and its reverse up keep the cycle symmetric
    "coarsen_type": "HMIS",
    "interp_type": "ext+i",
    "P_max": 4,
    "relax_type_down": "SOR/Jacobi",
    "relax_type_up": "backward-SOR/Jacobi",
    "no_CF": 1,
}


class PetscAlgebra(SeveralRanks):
    """One rank's share of the matrix. Without an ownership, the whole matrix in this process alone."""

    def __init__(
        self,
        size: int,
        first: Indices,
        second: Indices,
        ownership: Ownership | None = None,
        *,
        layered: bool = False,
    ) -> None:
        comm = MPI.COMM_WORLD if ownership else MPI.COMM_SELF
        ownership = ownership or Ownership(np.arange(size), np.zeros(size, int), np.arange(size), size)
        super().__init__(comm, ownership)
        self._size, self._first, self._second = size, first, second
        ghost = ownership.owners != comm.rank
        self._order = np.argsort(ghost, kind="stable")  # dolfinx keeps the ghosts last
        self._place = np.argsort(self._order)
        owned = size - int(ghost.sum())
        index_map = dolfinx.common.IndexMap(
            comm, owned, ownership.rows[ghost], ownership.owners[ghost].astype(np.int32), tag=0
        )
        self._right, self._update = dolfinx.la.vector(index_map), dolfinx.la.vector(index_map)
        self._vectors = [
            PETSc.Vec().createWithArray(vector.array[:owned], (owned, ownership.total), comm=comm)
            for vector in (self._right, self._update)
        ]
        rows = ownership.rows.astype(PETSc.IntType)
        self._matrix = PETSc.Mat().create(comm)
        self._matrix.setSizes(((owned, ownership.total),) * 2)
        self._matrix.setType("aij")
        self._matrix.setPreallocationCOO(
            np.concatenate([rows, rows[first], rows[second]]),
            np.concatenate([rows, rows[second], rows[first]]),
        )
        self._matrix.setOption(PETSc.Mat.Option.SPD, True)
        self._solver = PETSc.KSP().create(comm)
        self._solver.setType("cg")
        self._solver.setTolerances(rtol=REDUCTION, atol=1e-9, max_it=MAX_ITERATIONS)
        self._solver.setOperators(self._matrix)
        options: dict[str, object]
        if ownership.total < (_LAYERED_MULTIGRID_NODES if layered else MULTIGRID_NODES):
            options = {"pc_type": "bjacobi", "sub_pc_type": "icc"}
        elif PETSc.Sys.hasExternalPackage("hypre"):
            options = {"pc_type": "hypre"} | {f"pc_hypre_boomeramg_{k}": v for k, v in _MULTIGRID.items()}
        else:
            options = {"pc_type": "gamg"}
        prefix = f"bondfire{id(self)}_"
        self._solver.setOptionsPrefix(prefix)
        self._options = [prefix + name for name in options]
        for name, value in zip(self._options, options.values(), strict=True):
            PETSc.Options().setValue(name, value)
        self._solver.setFromOptions()
        self._values = np.empty(size + 2 * len(first))
        self._built_for = np.inf

    def factor(self, diagonal: Floats, link: Floats) -> None:
        size, values = self._size, self._values
        values[:size] = (
            diagonal + np.bincount(self._first, link, size) + np.bincount(self._second, link, size)
        )
        np.negative(link, out=values[size:].reshape(2, -1))
        self._matrix.setValuesCOO(values)
        # A preconditioner serves until the step's length, which sets the diagonal, has changed much.
        storage = self.total(float(diagonal.sum()))
        fresh = 0.5 < storage / self._built_for < 2
        self._solver.getPC().setReusePreconditioner(fresh)
        if not fresh:
            self._built_for = storage
            self._solver.getPC().setUp()  # now, so that a cancel need not wait for both this and a solve

    def solve(self, right: Floats) -> Floats:
        right.take(self._order, out=self._right.array)
        self._right.scatter_reverse(dolfinx.la.InsertMode.add)
        for vector in self._vectors:
            vector.stateIncrease()  # PETSc would otherwise trust the norms that it has kept
        self._solver.solve(*self._vectors)
        if (reason := self._solver.getConvergedReason()) <= 0:
            self._built_for = np.inf
            raise Singular(f"PETSc's conjugate gradients stopped with reason {reason}")
        self._update.scatter_forward()
        return np.asarray(self._update.array.take(self._place))

    def close(self) -> None:
        for name in self._options:
            PETSc.Options().delValue(name)
        for thing in (self._solver, self._matrix, *self._vectors):
            thing.destroy()
