"""Which rank owns a node, and what every algebra on several ranks does alike. Importing this starts MPI."""

from dataclasses import dataclass

import numpy as np
from mpi4py import MPI

from meshes.mesh import Floats, Indices


@dataclass(frozen=True, eq=False)
class Ownership:
    """This rank's nodes, by their numbers in the whole mesh, and the rank that owns each."""

    nodes: Indices
    owners: Indices
    rows: Indices  # each node's row in the matrix, in which a rank's own rows follow each other
    total: int


class SeveralRanks:
    """The part of ``Algebra`` that joins the ranks' figures."""

    def __init__(self, comm: MPI.Intracomm, ownership: Ownership) -> None:
        self._comm, self._ownership = comm, ownership

    def largest(self, value: float) -> float:
        return float(self._comm.allreduce(value, MPI.MAX))

    def total(self, value: float) -> float:
        return float(self._comm.allreduce(value))

    def gather(self, values: Floats) -> Floats:
        """Only the first rank reads the results, so the others get an empty field."""
        own = self._ownership.owners == self._comm.rank
        shares = self._comm.gather((self._ownership.nodes[own], values[own]))
        whole = np.empty(self._ownership.total if shares else 0)
        for nodes, share in shares or ():
            whole[nodes] = share
        return whole
