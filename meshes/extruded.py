"""A 3D mesh made of a plan and layers in depth."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from meshes.measures import check_measure, node_shares
from meshes.mesh import AIR, FIRE, Floats, Indices, Mesh

Fill = str | None  # a material; FIRE or AIR for a gas that faces exchange heat with; None for insulation


@dataclass(frozen=True, eq=False)
class Zone:
    """What fills one region of the plan in each layer, and what lies before the first and behind the last.

    ``side_scale`` multiplies the area of its exposed sides, which gives a polygon a circle's perimeter.
    ``no_air`` names a material whose faces are adiabatic where they touch air.
    """

    fills: Sequence[Fill]
    front: Fill = FIRE
    back: Fill = AIR
    side_scale: float = 1.0
    no_air: str | None = None

    def gases(self, material: Fill) -> tuple[str, ...]:
        """The gases with which a material exchanges heat."""
        return (FIRE,) if material == self.no_air else (FIRE, AIR)

    def layers(self) -> dict[str, Indices]:
        """The layers of each material."""
        materials = dict.fromkeys(fill for fill in self.fills if _is_solid(fill))
        return {str(name): np.flatnonzero([fill == name for fill in self.fills]) for name in materials}


@dataclass(frozen=True, eq=False)
class Skin:
    """The share of one surface that lies on one material, lumped at the nodes."""

    surface: str
    region: str
    nodes: Indices
    area_mm2: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class ExtrudedMesh(Mesh):
    """Wedges or hexahedra over x, y and depth. ``surfaces`` holds triangles, for drawing and for export.

    ``node[i, k]`` is the node over point i of the plan at ``depth_mm[k]``, or -1 where nothing is solid.
    ``mirrors_mm`` are the planes of symmetry that bound the mesh, as (axis, coordinate).
    """

    plan: Mesh
    depth_mm: Floats
    zones: Mapping[str, Zone]
    node: Indices
    skins: tuple[Skin, ...]
    mirrors_mm: tuple[tuple[int, float], ...] = ()

    def check_measures(self, volumes_mm3: Mapping[str, float], areas_mm2: Mapping[str, float]) -> None:
        """Fail unless every material and surface measures what its closed form says."""
        measured: dict[str, float] = defaultdict(float)
        for name, cells in self.plan.regions.items():
            plan_mm2 = node_shares(self.plan, cells, 2).sum()
            for material, layers in self.zones[name].layers().items():
                measured[material] += plan_mm2 * np.diff(self.depth_mm)[layers].sum()
        for skin in self.skins:
            measured[skin.surface] += skin.area_mm2.sum()
        expected = {**volumes_mm3, **areas_mm2}
        for name in measured.keys() | expected.keys():
            check_measure(name, measured[name], expected.get(name, 0.0))


def extrude(plan: Mesh, depth_mm: Floats, zones: Mapping[str, Zone]) -> ExtrudedMesh:
    """Stack the plan at each of the rising ``depth_mm``, with a zone for each of its regions.

    A solid is exposed where it touches a gas, and along the plan's own surfaces. Nodes are numbered
    down each column in turn.
    """
    solid = np.zeros((len(plan.points_mm), len(depth_mm)), dtype=bool)
    for name, cells in plan.regions.items():
        for layers in zones[name].layers().values():
            solid[np.ix_(np.unique(cells), np.union1d(layers, layers + 1))] = True
    node = np.where(solid, np.cumsum(solid).reshape(solid.shape) - 1, -1)
    column, level = np.nonzero(solid)

    regions = defaultdict(list)
    for name, cells in plan.regions.items():
        for material, layers in zones[name].layers().items():
            regions[material].append(np.hstack([_at(node, cells, layers), _at(node, cells, layers + 1)]))

    triangles: dict[str, list[Indices]] = defaultdict(list)
    areas_mm2: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(len(column)))
    for surface, material, facets, shares_mm2 in (
        *_ends(plan, zones, node),
        *_sides(plan, zones, node, np.diff(depth_mm)),
    ):
        triangles[surface] += [facets[:, [0, k, k + 1]] for k in range(1, facets.shape[1] - 1)]
        np.add.at(areas_mm2[surface, material], facets, shares_mm2)
    return ExtrudedMesh(
        points_mm=np.column_stack([plan.points_mm[column], depth_mm[level]]),
        cell_type="wedge" if plan.cell_type == "triangle" else "hexahedron",
        regions={name: np.concatenate(parts) for name, parts in regions.items()},
        surfaces={name: np.concatenate(parts) for name, parts in triangles.items()},
        plan=plan,
        depth_mm=depth_mm,
        zones=zones,
        node=node,
        skins=tuple(Skin(*key, np.flatnonzero(area), area[area > 0]) for key, area in areas_mm2.items()),
    )


_Faces = Iterator[tuple[str, str, Indices, Floats]]  # surface, material, facets, each corner's area


def _is_solid(fill: Fill) -> bool:
    return fill not in (None, FIRE, AIR)


def _at(node: Indices, entities: Indices, levels: Indices) -> Indices:
    """The nodes of the plan's cells or edges at each level, one row each."""
    return np.asarray(node[entities[:, None, :], levels[None, :, None]].reshape(-1, entities.shape[1]))


def _ends(plan: Mesh, zones: Mapping[str, Zone], node: Indices) -> _Faces:
    """Faces parallel to the plan."""
    for name, cells in plan.regions.items():
        fills = [zones[name].front, *zones[name].fills, zones[name].back]
        for level in range(len(fills) - 1):
            for material, gas in ((fills[level], fills[level + 1]), (fills[level + 1], fills[level])):
                if _is_solid(material) and gas in zones[name].gases(material):
                    yield gas, str(material), node[cells, level], node_shares(plan, cells, 2)


def _sides(plan: Mesh, zones: Mapping[str, Zone], node: Indices, thickness_mm: Floats) -> _Faces:
    """Faces along the plan's edges."""
    count = len(plan.points_mm)

    def keys(edges: Indices) -> Indices:
        return np.unique(edges.min(axis=-1) * count + edges.max(axis=-1))

    rims = {name: keys(np.stack([cells, np.roll(cells, 1, 1)], 2)) for name, cells in plan.regions.items()}
    neighbours = [(rims[name], zones[name].fills) for name in rims]
    neighbours += [(keys(edges), [name] * len(thickness_mm)) for name, edges in plan.surfaces.items()]
    for name, rim in rims.items():
        for other_rim, fills in neighbours:
            edges = np.column_stack(np.divmod(np.intersect1d(rim, other_rim), count))
            half_mm = np.linalg.norm(np.diff(plan.points_mm[edges], axis=1), axis=2) / 2
            for material, own in zones[name].layers().items():
                for gas in zones[name].gases(material):
                    layers = own[[fills[layer] == gas for layer in own]]
                    if len(edges) and len(layers):
                        facets = np.hstack([_at(node, edges, layers), _at(node, edges[:, ::-1], layers + 1)])
                        shares_mm2 = half_mm * thickness_mm[layers] / 2 * zones[name].side_scale
                        yield gas, material, facets, np.repeat(shares_mm2.reshape(-1, 1), 4, axis=1)
