"""Assembly by scikit-fem, for installations without dolfinx."""

from functools import cache
from typing import Any

import numpy as np
import skfem
from skfem.helpers import dot, grad

from meshes.mesh import Floats, Mesh
from thermal.fem.network import LineCells, Matrices

VERSION: str = skfem.__version__
_CELLS = {  # the mesh class, and the volume of its reference cell
    "line": (skfem.MeshLine1, 1.0),
    "triangle": (skfem.MeshTri1, 1 / 2),
    "quad": (skfem.MeshQuad1, 1.0),
    "tetra": (skfem.MeshTet1, 1 / 6),
}


def region_matrices(mesh: Mesh) -> dict[str, Matrices]:
    """The conduction matrix and the lumped volumes of each region."""

    def weight(at: Any) -> Any:
        return 2 * np.pi * at.x[0] if mesh.axisymmetric else 1.0

    stiffness = skfem.BilinearForm(lambda u, v, at: weight(at) * dot(grad(u), grad(v)))
    volume = skfem.LinearForm(lambda v, at: weight(at) * v)
    mesh_class, reference_volume = _CELLS[mesh.cell_type]
    matrices = {}
    for name, cells in mesh.regions.items():
        nodes, local = np.unique(cells, return_inverse=True)
        points, local = np.ascontiguousarray(mesh.points_mm[nodes].T), np.ascontiguousarray(local.T)
        domain = mesh_class(points, local)
        corners = domain.refdom.p
        weights = np.full(corners.shape[1], reference_volume / corners.shape[1])
        basis = skfem.Basis(domain, domain.elem(), quadrature=(corners, weights))
        matrix = stiffness.assemble(basis).tocoo()
        lumped = np.zeros(len(mesh.points_mm))
        lumped[nodes] = volume.assemble(basis)
        matrices[name] = Matrices(lumped, nodes[matrix.row], nodes[matrix.col], matrix.data)
    return matrices


def line_cells(ends: Floats, *, radial: bool) -> LineCells:
    """Quadratic cells between rising ``ends``, integrated at their nodes. A radial one stands for a ring."""
    at_ends = 2 * np.pi * np.column_stack([ends[:-1], ends[1:]]) if radial else np.ones((len(ends) - 1, 2))
    unit, length = _unit_cell(), np.diff(ends)[:, None]
    stiffness = (at_ends / length) @ unit.stiffness.reshape(2, 9)
    return LineCells((at_ends * length) @ unit.volume, stiffness.reshape(-1, 3, 3))


@cache
def _unit_cell() -> LineCells:
    """The cell from 0 to 1, weighted by 1 − x and by x. Any other cell is exactly a sum of these two."""
    simpson = np.array([[0, 0.5, 1]]), np.array([1, 4, 1]) / 6
    basis = skfem.Basis(skfem.MeshLine(np.array([0.0, 1.0])), skfem.ElementLineP2(), quadrature=simpson)
    weights = 1 - simpson[0], simpson[0]
    conducts = skfem.BilinearForm(lambda u, v, at: at.weight * dot(grad(u), grad(v)))
    stores = skfem.LinearForm(lambda v, at: at.weight * v)
    stiffness = np.array([conducts.assemble(basis, weight=weight).toarray() for weight in weights])
    volume = np.array([stores.assemble(basis, weight=weight) for weight in weights])
    rising = [0, 2, 1]  # the middle node comes last
    return LineCells(volume[:, rising], stiffness[:, rising][:, :, rising])
