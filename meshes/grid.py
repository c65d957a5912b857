"""Tensor grids of rectangular blocks, meshed by gmsh."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from meshes.mesh import Floats, Mesh
from meshes.session import gmsh_model

Side = Literal["x_min", "x_max", "y_min", "y_max"]
_ANTICLOCKWISE: tuple[Side, ...] = ("y_min", "x_max", "y_max", "x_min")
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
    x_mm = np.unique(np.concatenate([block.x_mm for block in blocks]))
    y_mm = np.unique(np.concatenate([block.y_mm for block in blocks]))
    # gmsh meshes each block evenly, with the numbers of its lines as coordinates: graded curves take it ten
    # times as long. The nodes are then moved onto the lines, which also joins the blocks exactly.
    with gmsh_model({"Geometry.AutoCoherence": 0, "Mesh.Smoothing": 0, "Mesh.Renumber": 0}) as gmsh:
        entities = [_rectangle(gmsh.model.geo, len(block.x_mm), len(block.y_mm)) for block in blocks]
        gmsh.model.geo.synchronize()
        gmsh.model.mesh.generate(2)
        place_of = np.zeros(gmsh.model.mesh.getMaxNodeTag() + 1, dtype=np.int64)
        regions, surfaces = defaultdict(list), defaultdict(list)
        for block, (face, curves) in zip(blocks, entities, strict=True):
            tags, coordinates, _ = gmsh.model.mesh.getNodes(2, face, True, returnParametricCoord=False)
            i, j, _ = np.rint(coordinates).astype(np.int64).reshape(-1, 3).T
            place_of[tags.view(np.int64)] = (
                y_mm.searchsorted(block.y_mm)[j] * len(x_mm) + x_mm.searchsorted(block.x_mm)[i]
            )
            corners = gmsh.model.mesh.getElementsByType(_QUAD, face)[1]
            regions[block.region].append(place_of[corners.view(np.int64)])
            for side, surface in block.sides.items():
                surfaces[surface].append(place_of[gmsh.model.mesh.getElementsByType(_LINE, curves[side])[1]])
    used = np.bincount(place_of[1:]) > 0
    row, column = np.divmod(np.flatnonzero(used), len(x_mm))
    node_at = np.cumsum(used) - 1
    return Mesh(
        points_mm=np.column_stack([x_mm[column], y_mm[row]]),
        cell_type="quad",
        regions={name: node_at[np.concatenate(parts)].reshape(-1, 4) for name, parts in regions.items()},
        surfaces={name: node_at[np.concatenate(parts)].reshape(-1, 2) for name, parts in surfaces.items()},
        axisymmetric=axisymmetric,
    )


def _rectangle(geo: Any, columns: int, rows: int) -> tuple[int, dict[Side, int]]:
    """A face with so many lines of nodes each way, one unit apart, and its sides."""
    corners = [
        geo.addPoint(x * (columns - 1), y * (rows - 1), 0) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))
    ]
    sides: dict[Side, int] = {}
    for at, side in enumerate(_ANTICLOCKWISE):
        sides[side] = geo.addLine(corners[at], corners[(at + 1) % 4])
        geo.mesh.setTransfiniteCurve(sides[side], rows if at % 2 else columns)
    face = geo.addPlaneSurface([geo.addCurveLoop(list(sides.values()))])
    geo.mesh.setTransfiniteSurface(face)
    geo.mesh.setRecombine(2, face)
    return face, sides
