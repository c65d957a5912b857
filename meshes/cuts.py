"""Cutting cells and facets with a plane: rings on a free-form bond surface, and sections to draw."""

from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats, Indices, Probe


@dataclass(frozen=True, eq=False, kw_only=True)
class CutProbe(Probe):
    """A probe whose points lie on edges: ``along`` of the way from ``nodes`` to ``ends``."""

    ends: Indices
    along: Floats

    def read(self, values: Floats) -> Floats:
        """Values by time and node, as values by time, depth and point of the ring."""
        return values[:, self.nodes] * (1 - self.along) + values[:, self.ends] * self.along


def crossings(simplices: Indices, height: Floats) -> tuple[Indices, Indices, Floats]:
    """Where the plane ``height`` = 0 cuts triangles into segments, or tetrahedra into triangles.

    Each corner of a cut is on an edge, given by its two nodes and the share of the way along it.
    A node on the plane counts as below it.
    """
    below = (height[simplices] <= 0).sum(axis=1)
    ordered = np.take_along_axis(simplices, np.argsort(height[simplices], axis=1), axis=1)
    edges = np.concatenate(
        [ordered[below == count][:, pairs] for count, pairs in _CUT_EDGES[simplices.shape[1]]]
    )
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
