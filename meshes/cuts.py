"""Cutting cells and facets with a plane: rings on a free-form bond surface, and sections to draw."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from meshes.mesh import Floats, Indices, Mesh, Probe


@dataclass(frozen=True, eq=False, kw_only=True)
class CutProbe(Probe):
    """A probe whose points lie on edges: ``along`` of the way from ``nodes`` to ``ends``."""

    ends: Indices
    along: Floats

    def read(self, values: Floats) -> Floats:
        """Values by time and node, as values by time, depth and point of the ring."""
        return values[:, self.nodes] * (1 - self.along) + values[:, self.ends] * self.along


def crossings(cells: Indices, height: Floats) -> tuple[Indices, Indices, Floats]:
    """Where the plane ``height`` = 0 cuts triangles into segments, or tetrahedra into triangles.

    Each corner of a cut is on an edge, given by its two nodes and the share of the way along it.
    A node on the plane counts as below it.
    """
    below = (height[cells] <= 0).sum(axis=1)
    ordered = np.take_along_axis(cells, np.argsort(height[cells], axis=1), axis=1)
    edges = np.concatenate([ordered[below == count][:, pairs] for count, pairs in _CUT_EDGES[cells.shape[1]]])
    low, high = edges[..., 0], edges[..., 1]
    return low, high, height[low] / (height[low] - height[high])


# By the number of corners, then of those below the plane: the edges that are cut, from below to above.
_CUT_EDGES = {
    3: ((1, [[0, 1], [0, 2]]), (2, [[0, 2], [1, 2]])),
    4: (
        (1, [[0, 1], [0, 2], [0, 3]]),
        (2, [[0, 2], [0, 3], [1, 3]]),
        (2, [[0, 2], [1, 3], [1, 2]]),
        (3, [[0, 3], [1, 3], [2, 3]]),
    ),
}


def surface_probe(points_mm: Floats, triangles: Indices, depth_mm: Floats, steel_nodes: Indices) -> CutProbe:
    """The rings in which planes at ``depth_mm`` cut a surface, each point weighted by its length of ring."""
    rings = []
    top_mm = points_mm[triangles, 2].max()
    for at_mm in np.minimum(depth_mm, top_mm - 1e-6):  # the last ring is cut just short of the surface's end
        low, high, along = crossings(triangles, points_mm[:, 2] - at_mm - 1e-7)
        ends_mm = points_mm[low] + along[..., None] * (points_mm[high] - points_mm[low])
        length_mm = np.linalg.norm(ends_mm[:, 1] - ends_mm[:, 0], axis=1)
        rings.append(
            (low.ravel(), high.ravel(), along.ravel(), np.repeat(length_mm / length_mm.sum() / 2, 2))
        )
    width = max(len(ring[0]) for ring in rings)

    def rows(column: int, weightless: bool = False) -> np.ndarray:
        """Short rings repeat their last point."""
        pads = [(ring[column], (0, width - len(ring[column]))) for ring in rings]
        return np.array([np.pad(*pad) if weightless else np.pad(*pad, "edge") for pad in pads])

    return CutProbe(depth_mm, rows(0), rows(3, weightless=True), steel_nodes, ends=rows(1), along=rows(2))


def simplices(cells: Indices, dimension: int) -> Indices:
    """Cells as triangles or tetrahedra, split so that neighbours in an extruded mesh still match."""
    if cells.shape[1] == dimension + 1:
        return cells
    if dimension == 2:
        return cells[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    wedges = (
        cells[:, [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]].reshape(-1, 6) if cells.shape[1] == 8 else cells
    )
    order = np.argsort(wedges[:, :3], axis=1)
    wedges = np.take_along_axis(wedges, np.hstack([order, order + 3]), axis=1)
    return wedges[:, [[0, 1, 2, 3], [1, 2, 3, 4], [2, 3, 4, 5]]].reshape(-1, 4)


def faces(cells: Indices) -> Indices:
    """Every facet of every triangle or tetrahedron, with its nodes in rising order."""
    corners = cells.shape[1]
    return np.sort(cells, axis=1)[:, list(combinations(range(corners), corners - 1))].reshape(-1, corners - 1)


def section(mesh: Mesh, values: Floats, axis: int, at_mm: float) -> tuple[Mesh, Floats]:
    """The triangles in which a plane cuts a 3D mesh, over the other two axes, and the values at their nodes.

    Its surfaces are the lines in which the plane cuts the mesh's.
    """
    height = mesh.points_mm[:, axis] - at_mm
    count = len(height)

    def cut(entities: Indices, dimension: int) -> Indices:
        """Each corner of the cut as one number, which names its edge."""
        near = entities[(height[entities].min(axis=1) <= 0) & (height[entities].max(axis=1) > 0)]
        low, high, _ = crossings(simplices(near, dimension), height)
        return low * count + high

    regions = {name: own for name, cells in mesh.regions.items() if len(own := cut(cells, 3))}
    surfaces = {name: own for name, facets in mesh.surfaces.items() if len(own := cut(facets, 2))}
    edges = np.unique(np.concatenate([own.ravel() for own in (*regions.values(), *surfaces.values())]))
    low, high = np.divmod(edges, count)
    along = height[low] / (height[low] - height[high])
    points_mm = mesh.points_mm[low] + along[:, None] * (mesh.points_mm[high] - mesh.points_mm[low])
    flat = Mesh(
        points_mm=np.delete(points_mm, axis, axis=1),
        cell_type="triangle",
        regions={name: np.searchsorted(edges, own) for name, own in regions.items()},
        surfaces={name: np.searchsorted(edges, own) for name, own in surfaces.items()},
    )
    return flat, values[low] + along * (values[high] - values[low])
