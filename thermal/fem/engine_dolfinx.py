"""Assembly by dolfinx. Importing this module starts MPI."""

import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from types import SimpleNamespace
from typing import Any

from mpi4py import MPI  # before dolfinx loads petsc4py

# isort: split
import basix.ufl
import dolfinx
import ffcx.options
import numpy as np
import ufl

from meshes.mesh import CellType, Floats, Indices, Mesh
from thermal.compiled import compiled_folder, compiling
from thermal.fem.choice import EngineError
from thermal.fem.network import LineCells, Matrices

VERSION: str = dolfinx.__version__
_RELEASE = "0.11"  # _space uses the private cpp layer, which changes with each release
if not VERSION.startswith(f"{_RELEASE}."):
    raise EngineError(f"dolfinx is version {VERSION}, and Bondfire needs {_RELEASE}", "version")

if dolfinx.has_petsc4py:
    from petsc4py import PETSc

    PETSc.Sys.popSignalHandler()  # it turns a closed pipe, as in `| head`, into an MPI abort

_CELLS = {"line": "interval", "triangle": "triangle", "quad": "quadrilateral", "tetra": "tetrahedron"}


@cache
def _forms(
    cell_type: CellType, dimension: int, axisymmetric: bool, degree: int = 1
) -> tuple[Any, Any, Any, Any]:
    """The elements and forms of one kind of mesh, compiled once. Subdomain 1 is the region in hand."""
    cell = _CELLS[cell_type]
    geometry = basix.ufl.element("Lagrange", cell, 1, shape=(dimension,))
    domain = ufl.Mesh(geometry)
    element = basix.ufl.element("Lagrange", cell, degree)
    space = ufl.FunctionSpace(domain, element)
    weight = 2 * np.pi * ufl.SpatialCoordinate(domain)[0] if axisymmetric else 1
    corners = basix.geometry(basix.CellType[cell])
    weights = np.full(len(corners), basix.cell.volume(basix.CellType[cell]) / len(corners))
    if degree == 2:  # of a line: Simpson's rule
        corners, weights = np.array([[0.0], [1], [0.5]]), np.array([1, 1, 4]) / 6
    rule = {
        "quadrature_rule": "custom",
        "quadrature_points": corners,
        "quadrature_weights": weights,
    }
    dx = ufl.Measure("dx", domain=domain, subdomain_id=1, metadata=rule)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    forms = (weight * ufl.dot(ufl.grad(u), ufl.grad(v)) * dx, weight * v * dx)
    try:
        with compiling() as folder, _without_options_files():
            options = {"cache_dir": folder}
            stiffness, volume = (
                dolfinx.fem.compile_form(MPI.COMM_SELF, f, jit_options=options) for f in forms
            )
    except Exception as error:  # cffi, setuptools and the loader each raise their own
        cause = re.sub(r"Command '\[('.*?'),.*\]'", r"\1", str(error)).rstrip(".")  # without the many flags
        message = f"dolfinx could not compile its forms in {compiled_folder()}: {cause}"
        raise EngineError(message, "compiler") from error
    coordinates = dolfinx.fem.coordinate_element(basix.ufl.element("Lagrange", cell, 1).basix_element)
    finite_element = dolfinx.fem.finiteelement(dolfinx.mesh.to_type(cell), element, np.float64)
    return coordinates, finite_element, stiffness, volume


@contextmanager
def _without_options_files() -> Iterator[None]:
    """Both libraries read options from the working folder, whose sender could so give the compiler flags.

    Neither has a switch for that, and options that are passed do not keep them from reading the files.
    """
    readers = {module: module._load_options for module in (dolfinx.jit, ffcx.options)}
    try:
        for module in readers:
            module._load_options = lambda: ({}, {})
        yield
    finally:
        for module, reader in readers.items():
            module._load_options = reader


def region_matrices(mesh: Mesh) -> dict[str, Matrices]:
    """The conduction matrix and the lumped volumes of each region."""
    mapping, element, stiffness, volume = _forms(mesh.cell_type, mesh.points_mm.shape[1], mesh.axisymmetric)
    space = _space(mesh, mapping, element)
    matrices, start = {}, 0
    for name, cells in mesh.regions.items():
        own = {dolfinx.fem.IntegralType.cell: [(1, np.arange(start, start + len(cells), dtype=np.int32))]}
        start += len(cells)
        bilinear = dolfinx.fem.create_form(stiffness, [space, space], space.mesh, own, {}, {})
        linear = dolfinx.fem.create_form(volume, [space], space.mesh, own, {}, {})
        matrix, lumped = dolfinx.fem.assemble_matrix(bilinear), dolfinx.fem.assemble_vector(linear).array
        rows = np.repeat(np.arange(len(lumped)), np.diff(matrix.indptr))
        matrices[name] = Matrices(lumped.copy(), rows, matrix.indices.astype(np.int64), matrix.data.copy())
    return matrices


def line_cells(ends: Floats, *, radial: bool) -> LineCells:
    """Quadratic cells between rising ``ends``, integrated at their nodes. A radial one stands for a ring."""
    return _loose_cells(len(ends) - 1, radial).assemble(ends)


class _LooseCells:
    """Cells of a line that share no node, so that each keeps its matrix. Only their ends change."""

    def __init__(self, count: int, radial: bool) -> None:
        mapping, element, stiffness, volume = _forms("line", 1, radial, 2)
        ends = np.arange(2 * count).reshape(-1, 2)
        points = np.arange(1, 2 * count + 1, dtype=np.float64)[:, None]
        mesh = Mesh(points_mm=points, cell_type="line", regions={"": ends}, surfaces={})
        space = _space(mesh, mapping, element, np.arange(3 * count).reshape(-1, 3)[:, [0, 2, 1]])
        own = {dolfinx.fem.IntegralType.cell: [(1, np.arange(count, dtype=np.int32))]}
        self._bilinear = dolfinx.fem.create_form(stiffness, [space, space], space.mesh, own, {}, {})
        self._linear = dolfinx.fem.create_form(volume, [space], space.mesh, own, {}, {})
        self._matrix, self._points = dolfinx.fem.create_matrix(self._bilinear), space.mesh.geometry.x
        self._lock = threading.Lock()

    def assemble(self, ends: Floats) -> LineCells:
        volume = np.zeros(3 * (len(ends) - 1))
        with self._lock:
            self._points[::2, 0], self._points[1::2, 0], self._matrix.data[:] = ends[:-1], ends[1:], 0
            dolfinx.fem.assemble_matrix(self._matrix, self._bilinear)
            dolfinx.fem.assemble_vector(volume, self._linear)
            return LineCells(volume.reshape(-1, 3), self._matrix.data.reshape(-1, 3, 3).copy())


_loose_cells = lru_cache(maxsize=16)(_LooseCells)


def _space(mesh: Mesh, mapping: Any, element: Any, unknowns: Indices | None = None) -> Any:
    """Elements in the mesh's own numbering: linear, unless each cell's ``unknowns`` are given.

    ``create_mesh`` would renumber cells and nodes, which takes longer than the assembly itself.
    """
    cpp, size = dolfinx.cpp, len(mesh.points_mm)
    cells = np.concatenate(list(mesh.regions.values()))
    if mesh.cell_type == "quad":
        cells = cells[:, [0, 1, 3, 2]]  # gmsh goes round a cell, dolfinx row by row
    cells = np.ascontiguousarray(cells, dtype=np.int32)
    nodes, cell_map = (cpp.common.IndexMap(MPI.COMM_SELF, count) for count in (size, len(cells)))
    corners = cpp.graph.AdjacencyList_int32(cells)
    topology = cpp.mesh.Topology(dolfinx.mesh.to_type(_CELLS[mesh.cell_type]), nodes, cell_map, corners, None)
    points_mm = np.ascontiguousarray(mesh.points_mm, dtype=np.float64)
    geometry = dolfinx.mesh.create_geometry(nodes, cells, mapping, points_mm, np.arange(size))
    domain = cpp.mesh.Mesh_float64(MPI.COMM_SELF, topology, geometry._cpp_object)
    dofs = cpp.fem.DofMap(mapping.create_dof_layout(), nodes, 1, corners, 1)
    if unknowns is not None:
        layout = cpp.fem.create_element_dof_layout(element._cpp_object, [])
        own = cpp.graph.AdjacencyList_int32(np.ascontiguousarray(unknowns, dtype=np.int32))
        dofs = cpp.fem.DofMap(layout, cpp.common.IndexMap(MPI.COMM_SELF, unknowns.size), 1, own, 1)
    space = cpp.fem.FunctionSpace_float64(domain, element._cpp_object, dofs)
    return SimpleNamespace(
        _cpp_object=space, mesh=dolfinx.mesh.Mesh(domain, None)
    )  # all that create_form reads
