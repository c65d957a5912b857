"""Tensor grids of rectangular blocks, extruded by gmsh."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from meshes.mesh import Floats, Indices, Mesh
from meshes.session import gmsh_model

Side = Literal["x_min", "x_max", "y_min", "y_max"]
_LINE, _QUAD = 1, 3  # gmsh's element types


@dataclass(frozen=True, eq=False)
class Block:
    """A rectangle of one material with its grid lines, and the surface that each named side belongs to."""

    region: str
    x_mm: Floats
    y_mm: Floats
    sides: Mapping[Side, str] = field(default_factory=dict)


def block_mesh(blocks: Sequence[Block], *, axisymmetric: bool = False) -> Mesh:
    """Quadrilaterals over blocks that share their grid lines wherever they touch.

    Nodes are numbered row by row, so the matrix is banded and as narrow as a row.
    """
    with gmsh_model() as gmsh:
        # The blocks are joined below by their coordinates, which is exact and far quicker.
        merging = gmsh.option.getNumber("Geometry.AutoCoherence")
        gmsh.option.setNumber("Geometry.AutoCoherence", 0)
        entities = [_extrude(gmsh.model.geo, block) for block in blocks]
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        gmsh.option.setNumber("Geometry.AutoCoherence", merging)
        tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
        points_mm, number = _row_by_row(blocks, coordinates.reshape(-1, 3))
        node_of = np.zeros(int(tags.max()) + 1, dtype=np.int64)
        node_of[tags] = number
        regions, surfaces = defaultdict(list), defaultdict(list)
        for block, (face, curves) in zip(blocks, entities, strict=True):
            cells = gmsh.model.mesh.getElementsByType(_QUAD, face)[1]
            regions[block.region].append(node_of[cells].reshape(-1, 4))
            for side, surface in block.sides.items():
                facets = gmsh.model.mesh.getElementsByType(_LINE, curves[side])[1]
                surfaces[surface].append(node_of[facets].reshape(-1, 2))
    return Mesh(
        points_mm=points_mm,
        cell_type="quad",
        regions={name: np.concatenate(parts) for name, parts in regions.items()},
        surfaces={name: np.concatenate(parts) for name, parts in surfaces.items()},
        axisymmetric=axisymmetric,
    )


def _extrude(geo: Any, block: Block) -> tuple[int, dict[Side, int]]:
    def layers(lines_mm: Floats) -> tuple[list[int], list[float]]:
        return [1] * (len(lines_mm) - 1), ((lines_mm[1:] - lines_mm[0]) / np.ptp(lines_mm)).tolist()

    corner = geo.addPoint(block.x_mm[0], block.y_mm[0], 0)
    base = geo.extrude([(0, corner)], np.ptp(block.x_mm), 0, 0, *layers(block.x_mm))[1]
    top, face, right, left = geo.extrude([base], 0, np.ptp(block.y_mm), 0, *layers(block.y_mm), True)
    return face[1], {"y_min": base[1], "y_max": top[1], "x_max": abs(right[1]), "x_min": abs(left[1])}


def _row_by_row(blocks: Sequence[Block], coordinates_mm: Floats) -> tuple[Floats, Indices]:
    """The distinct points, snapped to the grid lines, and the number of each of gmsh's nodes among them."""
    x_mm = np.unique(np.concatenate([block.x_mm for block in blocks]))
    y_mm = np.unique(np.concatenate([block.y_mm for block in blocks]))
    column = np.searchsorted((x_mm[1:] + x_mm[:-1]) / 2, coordinates_mm[:, 0])
    row = np.searchsorted((y_mm[1:] + y_mm[:-1]) / 2, coordinates_mm[:, 1])
    places, number = np.unique(row * len(x_mm) + column, return_inverse=True)
    return np.column_stack([x_mm[places % len(x_mm)], y_mm[places // len(x_mm)]]), number
