"""Layers of protection on the heated faces: where they lie, their grid lines, and what a fall leaves."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from meshes.errors import GeometryError, check_length
from meshes.extruded import ExtrudedMesh, extrude
from meshes.grading import Refinement, corner_size_mm, finer_at_end, graded
from meshes.mesh import FIRE, Floats, Indices, Mesh

MAX_LAYERS = 8
THINNEST_MM, THICKEST_MM = 0.1, 300.0
HAIR_MM = 0.01  # steel that ends this close to a layer's face ends on it


@dataclass(frozen=True)
class Layer:
    """One layer. At ``falls_min`` it falls off, and takes those outside it along."""

    thickness_mm: float
    falls_min: float | None = None

    def __post_init__(self) -> None:
        if self.thickness_mm != 0:
            check_length("thickness_mm", self.thickness_mm, THINNEST_MM, THICKEST_MM, ", or 0 for no layer")
        if self.falls_min is not None and not 0 <= self.falls_min < math.inf:
            raise GeometryError(f"falls_min = {self.falls_min:g} must be a time from 0 min on")


def layer_region(index: int) -> str:
    """The region of a layer, by its place from the concrete outward."""
    return f"layer_{index + 1}"


@dataclass(frozen=True)
class LayerGrading:
    """Cell sizes across layers: ``corner`` as in ``corner_size_mm``, and the largest over the layers' depth.

    The limit follows a drying front, which may be anywhere in a board.
    """

    corner: tuple[float, float]
    largest_mm: float
    largest_share: float


@dataclass(frozen=True)
class Stack:
    """The layers that are there when the fire starts. Distances run outward from the concrete."""

    regions: tuple[str, ...]
    faces_mm: tuple[float, ...]  # the outer face of each
    falls_min: tuple[float, ...]  # infinite for one that stays

    @classmethod
    def of(cls, layers: tuple[Layer, ...]) -> "Stack":
        if len(layers) > MAX_LAYERS:
            raise GeometryError(f"there are {len(layers)} layers: give at most {MAX_LAYERS}")
        regions, faces_mm, falls_min = [], [], []
        face_mm, fall_min = 0.0, math.inf
        for index, layer in enumerate(layers):
            fall_min = min(fall_min, math.inf if layer.falls_min is None else layer.falls_min)
            if layer.thickness_mm and fall_min:
                face_mm += layer.thickness_mm
                regions.append(layer_region(index))
                faces_mm.append(face_mm)
                falls_min.append(fall_min)
        check_length("the layers' thickness_mm", face_mm, 0, THICKEST_MM, " in all")
        return cls(tuple(regions), tuple(faces_mm), tuple(falls_min))

    @property
    def thickness_mm(self) -> float:
        return self.faces_mm[-1] if self.faces_mm else 0.0

    def falls(self) -> dict[float, tuple[str, ...]]:
        """Each time of falling in order, with all the regions that are gone by then."""
        return {
            time: tuple(name for name, own in zip(self.regions, self.falls_min, strict=True) if own <= time)
            for time in sorted(set(self.falls_min) - {math.inf})
        }

    def fill(self, distance_mm: float) -> str:
        """The layer at a distance from the concrete, or the fire beyond them."""
        return (*self.regions, FIRE)[int(np.searchsorted(self.faces_mm, distance_mm))]

    def snapped_mm(self, distance_mm: float) -> float:
        """A distance, moved onto a face that is within a hair of it."""
        return next((face for face in self.faces_mm if abs(face - distance_mm) <= HAIR_MM), distance_mm)

    def volumes_mm3(self, within: Callable[[float], float]) -> dict[str, float]:
        """Each layer's volume, from the volume ``within`` a distance of the concrete."""
        spans = zip(self.regions, pairwise((0.0, *self.faces_mm)), strict=True)
        return {name: within(outer) - within(inner) for name, (inner, outer) in spans}

    def spans_mm(
        self,
        grading: LayerGrading,
        refinement: Refinement,
        steel_mm: Iterable[float] = (),
        steel_end: tuple[float, float] | None = None,
    ) -> list[Floats]:
        """Rising grid lines, in one array from each face or end of steel (``steel_mm``) to the next.

        They are finest where steel ends in the layers or enters the concrete, and where fire can strike.
        """
        if not self.regions:
            return []
        ends_mm, total_mm = set(steel_mm), self.thickness_mm
        later_min = (*self.falls_min[1:], 0.0)
        struck_mm = [
            f for f, own, outer in zip(self.faces_mm, self.falls_min, later_min, strict=True) if outer < own
        ]
        corners_mm = np.array(
            [*struck_mm, *(end for end in ends_mm if end < total_mm), *([0] if ends_mm else [])]
        )
        largest_mm = grading.largest_mm + grading.largest_share * total_mm

        def span_mm(start_mm: float, end_mm: float) -> Floats:
            def size_mm(x_mm: Floats) -> Floats:
                away_mm = np.abs(start_mm + x_mm - corners_mm[:, None]).min(axis=0)
                sizes_mm = corner_size_mm(away_mm, *grading.corner)
                if start_mm < total_mm:
                    return np.minimum(sizes_mm, largest_mm)
                return finer_at_end(sizes_mm, end_mm - start_mm - x_mm, steel_end)

            length_mm = end_mm - start_mm
            lines_mm = start_mm + graded(length_mm, size_mm, refinement, 2 if length_mm > 1 else 1)
            return np.append(lines_mm[:-1], end_mm)

        return [span_mm(*ends) for ends in pairwise(sorted({0.0, *self.faces_mm, *ends_mm}))]

    def lines_mm(
        self, grading: LayerGrading, refinement: Refinement, steel_mm: Iterable[float] = ()
    ) -> Floats:
        """The lines of ``spans_mm`` in one array, without the concrete's face."""
        spans_mm = self.spans_mm(grading, refinement, steel_mm)
        return np.concatenate([np.empty(0), *(span_mm[1:] for span_mm in spans_mm)])


def stripped(mesh: Mesh, gone: Collection[str]) -> tuple[Mesh, Indices]:
    """The mesh with fire in the place of some regions, and the number that each of its nodes had."""
    if isinstance(mesh, ExtrudedMesh):
        zones = {
            name: replace(zone, fills=[FIRE if fill in gone else fill for fill in zone.fills])
            for name, zone in mesh.zones.items()
        }
        left = extrude(mesh.plan, mesh.depth_mm, zones)
        return left, mesh.node[left.node >= 0]
    count = len(mesh.points_mm)

    def keys(edges: Indices) -> Indices:
        return np.asarray(edges.min(axis=-1) * count + edges.max(axis=-1))

    def edge_keys(names: Iterable[str]) -> Indices:
        cells = np.concatenate([mesh.regions[name] for name in names])
        return keys(np.stack([cells, np.roll(cells, 1, axis=1)], axis=2)).ravel()

    kept = [name for name in mesh.regions if name not in gone]
    kept_keys, lost_keys = edge_keys(kept), edge_keys(gone)
    surfaces = {name: edges[np.isin(keys(edges), kept_keys)] for name, edges in mesh.surfaces.items()}
    freed = np.column_stack(np.divmod(lost_keys[np.isin(lost_keys, kept_keys)], count))
    surfaces[FIRE] = np.concatenate([surfaces[FIRE], freed])
    nodes = np.unique(np.concatenate([mesh.regions[name] for name in kept]))
    return Mesh(
        points_mm=mesh.points_mm[nodes],
        cell_type=mesh.cell_type,
        regions={name: np.searchsorted(nodes, mesh.regions[name]) for name in kept},
        surfaces={name: np.searchsorted(nodes, edges) for name, edges in surfaces.items() if len(edges)},
        axisymmetric=mesh.axisymmetric,
    ), nodes
