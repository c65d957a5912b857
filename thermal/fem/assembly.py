"""From a mesh to its network, by dolfinx or, where that is not installed, by scikit-fem.

Both engines integrate at the nodes. That lumps the capacity, and on rectangles it couples only
neighbours, so no temperature undershoots ahead of the heat front.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from meshes.measures import node_shares
from meshes.mesh import Mesh
from thermal.errors import ProblemError, SolverError
from thermal.fem.network import Matrices, Network, Part, Patch

DOLFINX, SCIKIT_FEM = "dolfinx", "scikit-fem"


def engine_name() -> str:
    """The engine that a solve would use: BONDFIRE_ENGINE, else dolfinx if it is installed. Loads neither."""
    name = os.environ.get("BONDFIRE_ENGINE") or (DOLFINX if find_spec(DOLFINX) else SCIKIT_FEM)
    if name not in (DOLFINX, SCIKIT_FEM):
        raise ProblemError(f"BONDFIRE_ENGINE = {name!r} must be {DOLFINX} or {SCIKIT_FEM}")
    return name


def assemble(mesh: Mesh, engine: str | None = None) -> Network:
    """Conduction links and lumped volumes of each region, and lumped areas of each surface."""
    engine = engine or engine_name()
    try:
        if engine == DOLFINX:
            with _last_words_if_mpi_aborts():
                from thermal.fem.engine_dolfinx import VERSION, region_matrices
        else:
            from thermal.fem.engine_skfem import VERSION, region_matrices
    except (ImportError, OSError, RuntimeError) as error:  # mpi4py raises the last if it finds no MPI
        raise SolverError(
            f"{engine} cannot be loaded: {error}. 'bondfire doctor' names the remedy"
        ) from error
    # A plane mesh stands for a slice 1 m thick, and a line for a column of 1 m².
    metres = 1e-3 ** (mesh.points_mm.shape[1] + mesh.axisymmetric)
    matrices = region_matrices(mesh)
    parts = tuple(_part(mesh, name, matrices[name], metres) for name in mesh.regions)
    patches = tuple(_patches(mesh, parts, metres * 1e3))
    return Network(len(mesh.points_mm), parts, patches, engine, {engine: VERSION})


@contextmanager
def _last_words_if_mpi_aborts() -> Iterator[None]:
    """MPI ends the process without an exception when it cannot start. A waiting shell then explains."""
    if "mpi4py.MPI" in sys.modules or not Path("/bin/sh").exists():
        yield
        return
    words = (
        "error: the program ended while dolfinx was starting MPI. 'bondfire doctor' names the remedy, "
        "and BONDFIRE_ENGINE=scikit-fem gives the same results without MPI"
    )
    command = ["/bin/sh", "-c", 'read -r alive || echo "$0" >&2', words]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as shell:
        try:
            yield
        finally:
            shell.communicate(b"alive\n")


def _part(mesh: Mesh, region: str, matrices: Matrices, metres: float) -> Part:
    inside = np.zeros(len(mesh.points_mm), dtype=bool)
    inside[mesh.regions[region]] = True
    nodes, place = inside.nonzero()[0], inside.cumsum() - 1
    rows, columns, values = matrices.rows, matrices.columns, matrices.stiffness
    on_diagonal, upper = (rows == columns).nonzero()[0], (rows < columns).nonzero()[0]
    diagonal = np.bincount(rows[on_diagonal], values[on_diagonal], len(mesh.points_mm))
    # The diagonals of a rectangle come out as round-off rather than as zero.
    link = upper[np.abs(values[upper]) > 1e-13 * np.minimum(diagonal[rows[upper]], diagonal[columns[upper]])]
    first, second = place[rows[link]], place[columns[link]]
    return Part(region, nodes, matrices.volume[nodes] * metres, first, second, values[link] * (-1e6 * metres))


def _patches(mesh: Mesh, parts: tuple[Part, ...], metres: float) -> Iterator[Patch]:
    size = len(mesh.points_mm)
    insides = [np.bincount(part.nodes, minlength=size) > 0 for part in parts]
    for surface, facets in mesh.surfaces.items():
        shares = node_shares(mesh, facets, mesh.points_mm.shape[1] - 1)
        free = np.ones(len(facets), dtype=bool)
        for part, inside in zip(parts, insides, strict=True):
            mine = free & inside[facets].all(axis=1)
            free &= ~mine
            if mine.any():
                corners = facets[mine].ravel()
                nodes, areas = np.bincount(corners).nonzero()[0], np.bincount(corners, shares[mine].ravel())
                yield Patch(surface, part.region, nodes, areas[nodes] * metres)
        if free.any():
            raise ProblemError(f"surface '{surface}' has {free.sum()} facets that lie on no material")
