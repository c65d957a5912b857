"""The network of nine-node rectangles, as products of the engine's matrices of three-node lines.

Integrated at its nodes, a cell's conduction matrix is K_radius ⊗ M_depth + M_radius ⊗ K_depth, and both M
are diagonal. So a node is linked only within its row and its column.

The tangent adds the link between a cell's two ends to the two links between neighbours. That leaves a
five-point matrix, with a band that is a third narrower and a third shorter. The residual keeps every link,
so the iteration has the same limit, and takes about 5 % more iterations to reach it.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from meshes.mesh import Floats, Indices
from meshes.quadratic import Counts, RodGrid, topology
from thermal.fem.assembly import quadratic_lines
from thermal.fem.network import Network, Part, Patch
from thermal.quadratic.condensed import Condensation

_PAIRS = np.array([[0, 1, 0], [1, 2, 2]])  # the three links among a line's nodes, which are in rising order
_THREE = np.arange(3)
# Twice the long link would be exact for a smooth field. This share is within a quarter for any field.
_TIES = np.array([[1, 0, 0], [0, 1, 0], [1.5, 1.5, 0]])


@dataclass(frozen=True, eq=False)
class _Sums:
    """Sums of products of a radial and an axial number, each by its place among the lines' numbers."""

    radial: Indices
    axial: Indices
    target: Indices

    def of(self, radial: Floats, axial: Floats) -> Floats:
        return np.asarray(np.bincount(self.target, radial.take(self.radial) * axial.take(self.axial)))


@dataclass(frozen=True, eq=False)
class Layout:
    """All that the sizes do not change. ``node`` is by row and column, and −1 where there is no material."""

    node: Indices
    size: int
    regions: tuple[tuple[str, Indices, Indices, Indices, _Sums, _Sums], ...]
    surfaces: tuple[tuple[str, str, Indices, _Sums], ...]
    near: Indices  # among the links of all regions in turn, those between neighbours
    ties: _Sums

    @property
    def tied(self) -> Indices:
        """The two nodes of each of the tangent's links."""
        links = np.hstack([(nodes[first], nodes[second]) for _, nodes, first, second, *_ in self.regions])
        return np.asarray(links[:, self.near])

    @cached_property
    def condensation(self) -> Condensation:
        return Condensation.of(self.node, *self.tied)


def network_for(grid: RodGrid) -> Network:
    """The links and the lumped volumes and areas. A link between the two ends of a cell is negative."""
    layout = layout_of(grid.counts)
    across, along, engine, versions = quadratic_lines(grid.radius_mm * 1e-3, grid.depth_mm * 1e-3)
    # Of each cell three measures and three links; then the measure of each line, as a facet sees it.
    cells = [np.hstack([volume, -stiffness[:, *_PAIRS]]) for volume, stiffness in (across, along)]
    radial, axial = np.append(cells[0], 2e-3 * np.pi * grid.radius_mm), np.append(cells[1], 1.0)
    for own in cells:
        own[:, 3:] = own[:, 3:] @ _TIES
    ties = layout.near, layout.ties.of(cells[0].ravel(), cells[1].ravel())
    parts = tuple(
        Part(region, nodes, volumes.of(radial, axial), first, second, links.of(radial, axial))
        for region, nodes, first, second, volumes, links in layout.regions
    )
    patches = tuple(
        Patch(name, region, nodes, areas.of(radial, axial)) for name, region, nodes, areas in layout.surfaces
    )
    return Network(layout.size, parts, patches, engine, versions, ties)


@lru_cache(maxsize=8)
def layout_of(counts: Counts) -> Layout:
    """From gmsh's cells, each with a node at the middle of each side and at its centre."""
    mesh = topology(counts)
    lines = mesh.points_mm.astype(np.int64)
    columns, rows = lines.max(axis=0)
    width = 2 * columns + 1
    # cell × row × column
    cells = {name: lines[own].min(axis=1).T[..., None, None] for name, own in mesh.regions.items()}
    places = {name: (2 * j + _THREE[:, None]) * width + 2 * i + _THREE for name, (i, j) in cells.items()}
    used = np.zeros((2 * rows + 1) * width, dtype=bool)
    for own in places.values():
        used[own] = True
    node = np.where(used, used.cumsum() - 1, -1)

    regions, terms, so_far = [], [], 0
    for name, (i, j) in cells.items():
        nodes, local = np.unique(node[places[name]], return_inverse=True)
        radial, axial = (np.broadcast_to(at, local.shape) for at in (6 * i + _THREE, 6 * j + _THREE[:, None]))
        first, second = (np.concatenate([local[:, :, end], local[:, end]]).ravel() for end in _PAIRS)
        pairs, link = np.unique(first * len(nodes) + second, return_inverse=True)
        volumes = _Sums(radial.ravel(), axial.ravel(), local.ravel())
        links = _Sums(np.append(radial + 3, radial), np.append(axial, axial + 3), link)
        regions.append((name, nodes, *np.divmod(pairs, len(nodes)), volumes, links))
        is_near = np.append(radial % 3, axial % 3) < 2
        terms.append(np.array([links.radial, links.axial, so_far + link])[:, is_near])
        so_far += len(pairs)
    radial, axial, link = np.hstack(terms)
    near, tie = np.unique(link, return_inverse=True)
    ties = _Sums(radial, axial, tie)

    surfaces = []
    for surface, facets in mesh.surfaces.items():
        low, high = lines[facets].min(axis=1), lines[facets].max(axis=1)
        (i, j), level = low.T[..., None], (low[:, 1:] == high[:, 1:])
        on = node[2 * j * width + 2 * i + _THREE * np.where(level, 1, width)]
        radial = np.where(level, 6 * i + _THREE, 6 * columns + i)
        axial = np.where(level, 6 * rows, 6 * j + _THREE)
        for name, inside, *_ in regions:
            if (mine := np.isin(on[:, 1], inside)).any():
                nodes, local = np.unique(on[mine].ravel(), return_inverse=True)
                surfaces.append(
                    (surface, name, nodes, _Sums(radial[mine].ravel(), axial[mine].ravel(), local))
                )
    return Layout(node.reshape(-1, width), int(used.sum()), tuple(regions), tuple(surfaces), near, ties)
