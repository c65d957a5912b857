"""A field's values at any points of a mesh."""

import numpy as np
from numpy.typing import ArrayLike

from meshes.cuts import simplices
from meshes.errors import GeometryError
from meshes.extruded import ExtrudedMesh
from meshes.mesh import Floats, Mesh

_SLACK_MM = 1e-6


def values_at(mesh: Mesh, values: Floats, points_mm: ArrayLike) -> Floats:
    """Nodal ``values`` (… × node) at points (point × coordinate), as … × point, linear within each cell.

    A point beyond a plane of symmetry reads its mirror image. One outside the mesh is refused.
    """
    dimension = mesh.points_mm.shape[1]
    asked_mm = np.array(points_mm, dtype=float).reshape(-1, dimension)
    meshed_mm = asked_mm.copy()
    for axis, at_mm in mesh.mirrors_mm if isinstance(mesh, ExtrudedMesh) else ():
        side = np.sign(mesh.points_mm[:, axis].mean() - at_mm)
        meshed_mm[:, axis] = at_mm + side * np.abs(meshed_mm[:, axis] - at_mm)
    cells = np.concatenate(list(mesh.regions.values()))
    corners_mm = mesh.points_mm[cells]
    low_mm, high_mm = corners_mm.min(axis=1) - _SLACK_MM, corners_mm.max(axis=1) + _SLACK_MM
    read = np.empty((*values.shape[:-1], len(meshed_mm)))
    for k, point_mm in enumerate(meshed_mm):
        near = simplices(cells[((low_mm <= point_mm) & (point_mm <= high_mm)).all(axis=1)], dimension)
        first_mm = mesh.points_mm[near[:, :1]]
        spans_mm = (mesh.points_mm[near[:, 1:]] - first_mm).transpose(0, 2, 1)
        along = np.linalg.solve(spans_mm, (point_mm - first_mm).transpose(0, 2, 1))[..., 0]
        weights = np.column_stack([1 - along.sum(axis=1), along])
        if not (inside := np.flatnonzero(weights.min(axis=1) >= -1e-6)).size:
            raise GeometryError(f"the point {asked_mm[k].tolist()} mm lies outside the model")
        counts = weights[inside[0]] > 1e-9  # a fallen layer's nodes beside the point hold NaN
        read[..., k] = values[..., near[inside[0], counts]] @ weights[inside[0], counts]
    return read
