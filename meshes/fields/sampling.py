"""A field's values at any points of a mesh."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from meshes.cuts import simplices
from meshes.errors import GeometryError
from meshes.extruded import ExtrudedMesh
from meshes.mesh import Floats, Indices, Mesh

_SLACK_MM = 1e-6


def values_at(mesh: Mesh, values: Floats, points_mm: ArrayLike) -> Floats:
    """Nodal ``values`` (… × node) at points (point × coordinate), as … × point, linear within each cell.

    A point beyond a plane of symmetry reads its mirror image. One outside the mesh is refused.
    """
    dimension = mesh.points_mm.shape[1]
    asked_mm = np.array(points_mm, dtype=float).reshape(-1, dimension)
    meshed_mm = asked_mm.copy()
    for axis in range(dimension):
        meshed_mm[:, axis] = _folded_mm(mesh, axis, meshed_mm[:, axis])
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


def values_on_grid(mesh: Mesh, values: Floats, lines_mm: Sequence[ArrayLike]) -> Floats:
    """The same where lines cross, given along each axis, as … × x × y (× z). Outside the mesh it is NaN."""
    folded = [
        np.unique(_folded_mm(mesh, axis, np.asarray(one, dtype=float)), return_inverse=True)
        for axis, one in enumerate(lines_mm)
    ]
    meshed_mm = [one for one, _ in folded]
    padded = np.concatenate([values, np.full((*values.shape[:-1], 1), np.nan)], axis=-1)  # for node -1
    if isinstance(mesh, ExtrudedMesh):  # far quicker: each point is sought in the plan alone
        levels = np.arange(len(mesh.depth_mm))
        pairs = np.column_stack([levels[:-1], levels[1:]])
        ends, shares = _located(mesh.depth_mm[:, None], pairs, meshed_mm[2:])
        columns, weights = _in_mesh(mesh.plan, meshed_mm[:2])
        used, columns = np.unique(columns, return_inverse=True)
        node = np.pad(mesh.node, (0, 1), constant_values=-1)[used]
        by_depth = _blended(padded[..., node], ends, shares).swapaxes(-1, -2)
        read = np.moveaxis(_blended(by_depth, columns.reshape(weights.shape), weights), -3, -1)
    else:
        read = _blended(padded, *_in_mesh(mesh, meshed_mm))
    for axis, (_, order) in enumerate(folded, -len(folded)):
        read = read.take(order, axis)
    return read


def _folded_mm(mesh: Mesh, axis: int, along_mm: Floats) -> Floats:
    """Coordinates on the meshed side of a plane of symmetry."""
    for mirrored, at_mm in mesh.mirrors_mm if isinstance(mesh, ExtrudedMesh) else ():
        if mirrored == axis:
            along_mm = at_mm + np.sign(mesh.points_mm[:, axis].mean() - at_mm) * np.abs(along_mm - at_mm)
    return along_mm


def _blended(values: Floats, nodes: Indices, weights: Floats) -> Floats:
    return np.asarray(sum(values[..., nodes[..., k]] * weights[..., k] for k in range(nodes.shape[-1])))


def _solved(matrices: Floats, sides: Floats) -> Floats:
    """Many small systems. In two dimensions Cramer's rule is far quicker than LAPACK."""
    if sides.shape[1] != 2:
        return np.asarray(np.linalg.solve(matrices, sides[..., None])[..., 0])
    (a, b), (c, d), (u, v) = matrices[:, 0].T, matrices[:, 1].T, sides.T
    return np.asarray(np.column_stack([d * u - b * v, a * v - c * u]) / (a * d - b * c)[:, None])


def _in_mesh(mesh: Mesh, lines_mm: Sequence[Floats]) -> tuple[Indices, Floats]:
    cells = simplices(np.concatenate(list(mesh.regions.values())), len(lines_mm))
    return _located(mesh.points_mm, cells, lines_mm)


def _located(points_mm: Floats, cells: Indices, lines_mm: Sequence[Floats]) -> tuple[Indices, Floats]:
    """The nodes and weights at each crossing of rising lines, from simplices. The nodes are -1 outside."""
    cell, at = np.arange(len(cells)), list[Indices]()
    for axis, own_mm in enumerate(lines_mm):  # pair each cell with the crossings in its bounding box
        corners_mm = points_mm[cells[cell], axis]
        first = np.searchsorted(own_mm, corners_mm.min(axis=1) - _SLACK_MM)
        count = np.searchsorted(own_mm, corners_mm.max(axis=1) + _SLACK_MM) - first
        index = np.arange(count.sum()) + np.repeat(first - np.cumsum(count) + count, count)
        cell, at = np.repeat(cell, count), [*(np.repeat(one, count) for one in at), index]
    origin_mm = points_mm[cells[cell, 0]]
    spans_mm = (points_mm[cells[cell, 1:]] - origin_mm[:, None]).transpose(0, 2, 1)
    asked_mm = np.column_stack([own_mm[index] for own_mm, index in zip(lines_mm, at, strict=True)])
    along = _solved(spans_mm, asked_mm - origin_mm)
    shares = np.column_stack([1 - along.sum(axis=1), along])
    inside = shares.min(axis=1) >= -1e-6
    shares, corners = shares[inside], cells[cell[inside]]
    # A node without weight may hold NaN, as in a fallen layer beside the point.
    heaviest = np.take_along_axis(corners, shares.argmax(axis=1)[:, None], axis=1)
    shape, found = (*map(len, lines_mm), cells.shape[1]), tuple(index[inside] for index in at)
    nodes, weights = np.full(shape, -1), np.ones(shape)
    nodes[found], weights[found] = np.where(shares > 1e-6, corners, heaviest), shares
    return nodes, weights
