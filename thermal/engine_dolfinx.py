"""Assembly by dolfinx. Importing this module starts MPI."""

from functools import cache
from typing import Any

from mpi4py import MPI  # before dolfinx loads petsc4py

# isort: split
import basix.ufl
import dolfinx
import numpy as np
import ufl

from meshes.mesh import CellType, Mesh
from thermal.assembly import Matrices
from thermal.compiled import compiling
from thermal.errors import SolverError

if dolfinx.has_petsc4py:
    from petsc4py import PETSc

    PETSc.Sys.popSignalHandler()  # it turns a closed pipe, as in `| head`, into an MPI abort

VERSION: str = dolfinx.__version__
_CELLS = {"line": "interval", "triangle": "triangle", "quad": "quadrilateral", "tetra": "tetrahedron"}


@cache
def _forms(cell_type: CellType, dimension: int, axisymmetric: bool) -> tuple[Any, Any, Any, Any]:
    """The forms for one kind of mesh, compiled once. Subdomain 1 is the region in hand."""
    cell = _CELLS[cell_type]
    geometry = basix.ufl.element("Lagrange", cell, 1, shape=(dimension,))
    domain = ufl.Mesh(geometry)
    element = basix.ufl.element("Lagrange", cell, 1)
    space = ufl.FunctionSpace(domain, element)
    weight = 2 * np.pi * ufl.SpatialCoordinate(domain)[0] if axisymmetric else 1
    corners = basix.geometry(basix.CellType[cell])
    rule = {
        "quadrature_rule": "custom",
        "quadrature_points": corners,
        "quadrature_weights": np.full(len(corners), basix.cell.volume(basix.CellType[cell]) / len(corners)),
    }
    dx = ufl.Measure("dx", domain=domain, subdomain_id=1, metadata=rule)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    forms = (weight * ufl.dot(ufl.grad(u), ufl.grad(v)) * dx, weight * v * dx)
    try:
        with compiling() as folder:
            options = {"cache_dir": folder}
            stiffness, volume = (
                dolfinx.fem.compile_form(MPI.COMM_SELF, f, jit_options=options) for f in forms
            )
    except Exception as error:  # cffi, setuptools and the loader each raise their own
        raise SolverError(
            f"dolfinx could not compile its forms: {error}. 'bondfire doctor' names the remedy"
        ) from error
    return geometry, element, stiffness, volume


def region_matrices(mesh: Mesh) -> dict[str, Matrices]:
    """The conduction matrix and the lumped volumes of each region."""
    geometry, element, stiffness, volume = _forms(mesh.cell_type, mesh.points_mm.shape[1], mesh.axisymmetric)
    cells = np.concatenate(list(mesh.regions.values()))
    if mesh.cell_type == "quad":
        cells = cells[:, [0, 1, 3, 2]]  # gmsh goes round a cell, dolfinx row by row
    cells = np.ascontiguousarray(cells)
    domain = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, ufl.Mesh(geometry), mesh.points_mm)
    space = dolfinx.fem.functionspace(domain, element)
    origin = domain.topology.original_cell_index
    node_of = np.empty(len(mesh.points_mm), dtype=np.int64)
    node_of[space.dofmap.list] = cells[origin]
    region_of = np.repeat(np.arange(len(mesh.regions)), [len(part) for part in mesh.regions.values()])[origin]
    matrices = {}
    for number, name in enumerate(mesh.regions):
        own = {dolfinx.fem.IntegralType.cell: [(1, np.flatnonzero(region_of == number).astype(np.int32))]}
        bilinear = dolfinx.fem.create_form(stiffness, [space, space], domain, own, {}, {})
        linear = dolfinx.fem.create_form(volume, [space], domain, own, {}, {})
        matrix = dolfinx.fem.assemble_matrix(bilinear)
        lumped = np.empty(len(node_of))
        lumped[node_of] = dolfinx.fem.assemble_vector(linear).array
        rows = np.repeat(node_of, np.diff(matrix.indptr))
        matrices[name] = Matrices(lumped, rows, node_of[matrix.indices], matrix.data.copy())
    return matrices
