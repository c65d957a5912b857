"""The network of an extruded mesh: the plan's matrices times those of a line in depth.

With nodal quadrature, a wedge's conduction matrix is K_plan ⊗ M_depth + M_plan ⊗ K_depth and both M are
diagonal. So the engine assembles only the plan, and a node is linked only within its level and its column.
"""

from collections import defaultdict

import numpy as np

from meshes.extruded import ExtrudedMesh
from meshes.mesh import Floats, Indices, Mesh
from thermal.fem.assembly import assemble
from thermal.fem.network import Network, Part, Patch

_Piece = tuple[Indices, Floats, Indices, Indices, Floats]  # nodes, volumes, first, second, conductances


def network_of(mesh: Mesh) -> Network:
    """The network of any mesh."""
    if not isinstance(mesh, ExtrudedMesh):
        return assemble(mesh)
    plan = assemble(mesh.plan)
    pieces = defaultdict(list)
    for zone in plan.parts:
        for material, layers in mesh.zones[zone.region].layers().items():
            pieces[material].append(_product(zone, mesh.node[zone.nodes], layers, mesh.depth_mm * 1e-3))
    size = len(mesh.points_mm)
    joined = tuple(_joined(material, own, size) for material, own in pieces.items())
    patches = tuple(Patch(skin.surface, skin.region, skin.nodes, skin.area_mm2 * 1e-6) for skin in mesh.skins)
    return Network(size, joined, patches, plan.engine, plan.versions)


def _product(zone: Part, node: Indices, layers: Indices, depth_m: Floats) -> _Piece:
    """One material over one zone, whose own figures are those of a slice 1 m thick."""
    thickness_m = np.diff(depth_m)[layers]
    levels, place = np.unique([layers, layers + 1], return_inverse=True)
    share_m = np.bincount(place.ravel(), np.tile(thickness_m / 2, 2))

    def flat(within_levels: Floats | Indices, down_columns: Floats | Indices) -> np.ndarray:
        return np.concatenate([within_levels.ravel(), down_columns.ravel()])

    return (
        node[:, levels].ravel(),
        np.outer(zone.volume_m3, share_m).ravel(),
        flat(node[np.ix_(zone.first, levels)], node[:, layers]),
        flat(node[np.ix_(zone.second, levels)], node[:, layers + 1]),
        flat(np.outer(zone.conductance_m, share_m), np.outer(zone.volume_m3, 1 / thickness_m)),
    )


def _joined(material: str, pieces: list[_Piece], size: int) -> Part:
    at, volume_m3, first, second, conductance_m = (np.concatenate(part) for part in zip(*pieces, strict=True))
    volume_m3 = np.bincount(at, volume_m3, size)
    nodes, place = np.flatnonzero(volume_m3), np.cumsum(volume_m3 > 0) - 1
    return Part(material, nodes, volume_m3[nodes], place[first], place[second], conductance_m)
