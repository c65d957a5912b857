"""The multigrid of ``planes`` on ranks that each hold some columns. Importing this module starts MPI."""

from ctypes import CDLL
from functools import partial
from typing import TypeGuard

import numpy as np
from mpi4py import MPI

from meshes.mesh import Indices
from thermal.solid.planes import PlaneAlgebra, Seam
from thermal.stepping.ownership import Ownership, SeveralRanks


def on_every_rank(kernels: CDLL | None) -> TypeGuard[CDLL]:
    """Whether all ranks have the compiled loops: they must take the same algebra."""
    return all(MPI.COMM_WORLD.allgather(kernels is not None))


class SharedPlaneAlgebra(SeveralRanks, PlaneAlgebra):
    """The same cycle as on one rank, but for rounding, so more ranks need no more iterations."""

    def __init__(
        self, kernels: CDLL, node: Indices, first: Indices, second: Indices, ownership: Ownership
    ) -> None:
        world = MPI.COMM_WORLD
        SeveralRanks.__init__(self, world, ownership)
        own = ownership.nodes[node.max(axis=1)]  # a column is known by its last node, so these rise
        columns = world.allgather(own)
        shared = _shared(columns)
        foreign = ~np.isin(shared, own)
        points = np.where(foreign, len(own) + np.cumsum(foreign) - 1, np.searchsorted(own, shared))
        seam = Seam(
            points=points,
            of_ranks=[points[np.isin(shared, theirs)] for theirs in columns],
            lead=world.rank == 0,
            add_up=partial(world.Allreduce, MPI.IN_PLACE),
        )
        node = np.pad(node, ((0, int(foreign.sum())), (0, 0)), constant_values=-1)
        PlaneAlgebra.__init__(self, kernels, node, first, second, seam)


def _shared(columns: list[Indices]) -> Indices:
    """The columns that several ranks have. Those between ranks of near numbers come first, for less fill."""
    rank = np.repeat(np.arange(len(columns)), [len(own) for own in columns])
    every = np.concatenate(columns)
    names, lowest = np.unique(every, return_index=True)
    apart = rank[lowest] ^ rank[::-1][np.unique(every[::-1], return_index=True)[1]]
    return np.asarray(names[apart > 0][np.argsort(apart[apart > 0], kind="stable")])
