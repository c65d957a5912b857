"""Cutting a 3D mesh into one piece for each rank."""

from dataclasses import dataclass, replace

import numpy as np

from meshes.extruded import ExtrudedMesh, Skin
from meshes.mesh import Indices, Mesh


@dataclass(frozen=True, eq=False)
class Submesh:
    """Some cells as a mesh of their own. ``nodes`` are its nodes' numbers in the whole mesh."""

    mesh: Mesh
    nodes: Indices


def cut_along(mesh: Mesh) -> Mesh:
    """The mesh whose cells are shared out: the plan of an extruded mesh, whose columns stay whole."""
    return mesh.plan if isinstance(mesh, ExtrudedMesh) else mesh


def cut(mesh: Mesh, rank_of_cell: Indices) -> list[Submesh]:
    """The pieces, given a rank for each cell of ``cut_along(mesh)``. Each exposed area goes to one piece."""
    ranks = range(int(rank_of_cell.max()) + 1)
    if isinstance(mesh, ExtrudedMesh):
        free = np.ones(len(mesh.points_mm), dtype=bool)
        return [_columns(mesh, rank_of_cell == rank, free) for rank in ranks]
    left = dict(mesh.surfaces)
    return [_cells(mesh, rank_of_cell == rank, left) for rank in ranks]


def _cells(mesh: Mesh, chosen: np.ndarray, left: dict[str, Indices]) -> Submesh:
    """The chosen cells, with those facets of ``left`` that lie on them, which are taken out of it."""
    starts = np.cumsum([len(cells) for cells in mesh.regions.values()])[:-1]
    regions = {
        name: cells[mine]
        for (name, cells), mine in zip(mesh.regions.items(), np.split(chosen, starts), strict=True)
        if mine.any()
    }
    nodes = np.unique(np.concatenate(list(regions.values())))
    surfaces = {}
    for name, facets in left.items():
        mine = np.any([np.isin(facets, cells).all(axis=1) for cells in regions.values()], axis=0)
        if mine.any():
            surfaces[name], left[name] = np.searchsorted(nodes, facets[mine]), facets[~mine]
    regions = {name: np.searchsorted(nodes, cells) for name, cells in regions.items()}
    own = replace(mesh, points_mm=mesh.points_mm[nodes], regions=regions, surfaces=surfaces, probes=())
    return Submesh(own, nodes)


def _columns(mesh: ExtrudedMesh, chosen: np.ndarray, free: np.ndarray) -> Submesh:
    """The columns over the chosen cells, with the exposed area of their nodes that are still ``free``."""
    plan = _cells(mesh.plan, chosen, {})
    node = mesh.node[plan.nodes]
    nodes = node[node >= 0]
    mine = np.zeros_like(free)
    mine[nodes], free[nodes] = free[nodes], False
    skins = tuple(
        Skin(skin.surface, skin.region, np.searchsorted(nodes, skin.nodes[own]), skin.area_mm2[own])
        for skin in mesh.skins
        if (own := mine[skin.nodes]).any()
    )
    own_mesh = replace(
        mesh,
        points_mm=mesh.points_mm[nodes],
        regions={},  # assembly needs only the plan
        surfaces={},
        probes=(),
        plan=plan.mesh,
        node=np.where(node >= 0, np.searchsorted(nodes, node), -1),
        skins=skins,
    )
    return Submesh(own_mesh, nodes)
