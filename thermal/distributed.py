"""Sharing a 3D mesh among the ranks. Importing this module starts MPI."""

from collections.abc import Callable
from typing import TypeVar

from mpi4py import MPI

# isort: split
import dolfinx
import numpy as np

from meshes.mesh import Mesh
from meshes.pieces import cut, cut_along
from thermal.errors import ProblemError, SolverError
from thermal.fem.engine_dolfinx import _CELLS
from thermal.stepping.ownership import Ownership

T = TypeVar("T")


def shares(mesh: Mesh, ranks: int) -> list[tuple[Mesh, Ownership]]:
    """Each rank's cells, as dolfinx partitions them. A shared node belongs to the lowest rank that has it."""
    base = cut_along(mesh)
    cells = np.concatenate(list(base.regions.values()))
    cells = np.ascontiguousarray(cells[:, [0, 1, 3, 2]] if base.cell_type == "quad" else cells)
    cell_type = dolfinx.mesh.to_type(_CELLS[base.cell_type])
    graph = dolfinx.cpp.mesh.build_dual_graph(MPI.COMM_SELF, [cell_type], [cells.ravel()], 2)
    rank_of_cell = dolfinx.graph.partitioner()(MPI.COMM_SELF, ranks, graph, False).array
    if len(np.unique(rank_of_cell)) < ranks:
        raise SolverError(f"a mesh of {len(cells)} cells cannot be shared among {ranks} ranks: use fewer")
    pieces = cut(mesh, rank_of_cell)
    total = len(mesh.points_mm)
    owner = np.empty(total, dtype=np.int64)
    for rank, piece in reversed(list(enumerate(pieces))):
        owner[piece.nodes] = rank
    row = np.argsort(np.argsort(owner, kind="stable"))
    return [(p.mesh, Ownership(p.nodes, owner[p.nodes], row[p.nodes], total)) for p in pieces]


def together(work: Callable[[], T]) -> T:
    """Do this rank's own work. If any rank's fails, every rank raises that error, so none is left waiting."""
    failure = None
    try:
        result = work()
    except (ProblemError, SolverError) as error:
        failure = error
    for failed in filter(None, MPI.COMM_WORLD.allgather(failure)):
        raise failed
    return result
