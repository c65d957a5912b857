"""From a mesh to its network, by dolfinx or, where that does not work, by scikit-fem.

Both engines integrate at the nodes. That lumps the capacity, and on rectangles it couples only
neighbours, so no temperature undershoots ahead of the heat front.
"""

import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TypeVar

import numpy as np

from meshes.measures import node_shares
from meshes.mesh import CONCRETE, Floats, Mesh
from thermal.errors import ProblemError
from thermal.fem.choice import DOLFINX, SCIKIT_FEM, EngineError, engine_name, give_up_dolfinx, may_fall_back
from thermal.fem.network import LineCells, Matrices, Network, Part, Patch
from thermal.ranks import launched, start_petsc, without_launcher

_MPI_START_S = 60
_Made = TypeVar("_Made")


def assemble(mesh: Mesh, engine: str | None = None) -> Network:
    """Conduction links and lumped volumes of each region, and lumped areas of each surface.

    An engine that is named, here or by BONDFIRE_ENGINE, is never replaced.
    """
    return _by_engine(partial(_network, mesh), engine)


def quadratic_lines(radius_m: Floats, depth_m: Floats) -> tuple[LineCells, LineCells, str, dict[str, str]]:
    """The three-node cells between rising radii and between rising depths, and the engine that made them."""

    def by(engine: str) -> tuple[LineCells, LineCells, str, dict[str, str]]:
        module = _load(engine)
        across, along = module.line_cells(radius_m, radial=True), module.line_cells(depth_m, radial=False)
        return across, along, engine, {engine: module.VERSION}

    return _by_engine(by, None)


def _by_engine(work: Callable[[str], _Made], engine: str | None) -> _Made:
    name = engine or engine_name()
    try:
        return work(name)
    except EngineError as error:
        if engine or name != DOLFINX or not may_fall_back():
            raise
        give_up_dolfinx(error.cause)
    return work(SCIKIT_FEM)


def working_engine() -> str:
    """The engine that works here, found by assembling one cell."""
    points_mm, cells = np.array([[0.0, 0.0], [1, 0], [1, 1], [0, 1]]), np.array([[0, 1, 2, 3]])
    cell = Mesh(
        points_mm=points_mm, cell_type="quad", regions={CONCRETE: cells}, surfaces={}, axisymmetric=True
    )
    return assemble(cell).engine


def _network(mesh: Mesh, engine: str) -> Network:
    module = _load(engine)
    # A plane mesh stands for a slice 1 m thick, and a line for a column of 1 m².
    metres = 1e-3 ** (mesh.points_mm.shape[1] + mesh.axisymmetric)
    matrices = module.region_matrices(mesh)
    parts = tuple(_part(mesh, name, matrices[name], metres) for name in mesh.regions)
    patches = tuple(_patches(mesh, parts, metres * 1e3))
    return Network(len(mesh.points_mm), parts, patches, engine, {engine: module.VERSION})


def _load(engine: str) -> ModuleType:
    try:
        if engine != DOLFINX:
            return import_module("thermal.fem.engine_skfem")
        if "mpi4py.MPI" not in sys.modules and launched() == 1:
            _try_mpi()
        start_petsc()
        return import_module("thermal.fem.engine_dolfinx")
    except EngineError:
        raise
    except Exception as error:  # a library of the wrong version can raise anything
        raise EngineError(f"{engine} cannot be loaded: {error}") from error


def _try_mpi() -> None:
    """Start MPI in a child first: where it cannot start, it ends its process without an exception."""
    code = "import sys; sys.path[:] = sys.argv[1:]; from mpi4py import MPI"
    with subprocess.Popen(
        [sys.executable, "-P", "-c", code, *map(str, sys.path)],
        env=without_launcher(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as child:
        try:
            import_module("basix.ufl")  # needs no MPI, and takes about as long as the child
            status = child.wait(_MPI_START_S)
        except subprocess.TimeoutExpired:
            raise EngineError(
                f"MPI, which dolfinx needs, did not start within {_MPI_START_S} s", "mpi"
            ) from None
        finally:
            child.kill()
    if status:
        raise EngineError(f"MPI, which dolfinx needs, cannot start (exit status {status})", "mpi")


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
