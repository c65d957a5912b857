"""Halving every edge of a mesh, which is how a user's mesh is refined."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from meshes.mesh import Indices, Mesh

# A cell's new nodes follow its corners: the middle of each edge in the order listed, then a quad's centre.
_EDGES = {
    "line": [(0, 1)],
    "triangle": list(combinations(range(3), 2)),
    "quad": [(0, 1), (1, 2), (2, 3), (3, 0)],
    "tetra": list(combinations(range(4), 2)),
}
_CHILDREN = {
    "line": [[0, 2], [2, 1]],
    "triangle": [[0, 3, 4], [3, 1, 5], [4, 5, 2], [3, 5, 4]],
    "quad": [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]],
    "tetra": [[0, 4, 5, 6], [4, 1, 7, 8], [5, 7, 2, 9], [6, 8, 9, 3]],
}
# The octahedron in a tetrahedron's middle is split round its shortest diagonal, which keeps the cells' shape.
_DIAGONALS = [(4, 9), (5, 8), (6, 7)]
_ROUND = [(5, 6, 8, 7), (4, 7, 9, 6), (4, 5, 9, 8)]


def subdivided(mesh: Mesh) -> Mesh:
    """The same shape, groups and nodes, with a node added in the middle of each edge."""
    size, kind = len(mesh.points_mm), mesh.cell_type

    def edge_keys(entities: Indices, kind: str) -> Indices:
        ends = entities[:, _EDGES[kind]]
        return np.asarray(ends.min(axis=2) * size + ends.max(axis=2))

    def with_middles(entities: Indices, kind: str) -> Indices:
        return np.hstack([entities, size + np.searchsorted(edges, edge_keys(entities, kind))])

    edges = np.unique(edge_keys(np.concatenate(list(mesh.regions.values())), kind))
    points_mm = np.concatenate(
        [mesh.points_mm, mesh.points_mm[np.array(np.divmod(edges, size))].mean(axis=0)]
    )
    regions = {}
    for name, cells in mesh.regions.items():
        nodes = with_middles(cells, kind)
        if kind == "quad":
            nodes = np.column_stack([nodes, len(points_mm) + np.arange(len(cells))])
            points_mm = np.concatenate([points_mm, points_mm[cells].mean(axis=1)])
        children = [nodes[:, child] for child in _CHILDREN[kind]]
        if kind == "tetra":
            ends_mm = points_mm[nodes[:, _DIAGONALS]]
            shortest = np.linalg.norm(ends_mm[:, :, 0] - ends_mm[:, :, 1], axis=2).argmin(axis=1)
            for k, (diagonal, ring) in enumerate(zip(_DIAGONALS, _ROUND, strict=True)):
                children += [nodes[shortest == k][:, [*diagonal, ring[i - 1], ring[i]]] for i in range(4)]
        regions[name] = np.concatenate(children)
    facet = "triangle" if kind == "tetra" else "line"
    surfaces = {
        name: with_middles(facets, facet)[:, _CHILDREN[facet]].reshape(-1, facets.shape[1])
        for name, facets in mesh.surfaces.items()
    }
    return replace(mesh, points_mm=points_mm, regions=regions, surfaces=surfaces)
