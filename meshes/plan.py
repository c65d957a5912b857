"""The plan of a member: rings round each rod, set in a graded grid and triangulated by gmsh.

A Delaunay triangulation of these points keeps the rings and the grid's rectangles. It has no pair of
angles that makes a link negative, and it can be fine across a heated edge without being fine along it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from meshes.mesh import Floats, Indices
from meshes.session import gmsh_model

_TRIANGLE, _NO_NEW_POINTS = 2, 3  # gmsh's element type and algorithm


@dataclass(frozen=True, eq=False)
class Rings:
    """Regular polygons round a centre, each with the area of the circle of one of ``radii_mm``."""

    centre_mm: tuple[float, float]
    radii_mm: Floats
    sectors: int  # a multiple of 4, so that a plane of symmetry through the centre meets corners

    @property
    def stretch(self) -> float:
        """The radius to a corner, over the circle's."""
        angle = 2 * math.pi / self.sectors
        return math.sqrt(angle / math.sin(angle))

    @property
    def perimeter_scale(self) -> float:
        """The circle's perimeter, over the polygon's."""
        return math.pi / (self.sectors * self.stretch * math.sin(math.pi / self.sectors))

    def corners_mm(self) -> Floats:
        """By ring, sector and coordinate."""
        angle = np.arange(self.sectors) * 2 * np.pi / self.sectors
        unit = np.column_stack([np.cos(angle), np.sin(angle)])
        unit[np.abs(unit) < 1e-12] = 0
        return np.asarray(self.centre_mm + self.stretch * self.radii_mm[:, None, None] * unit)


@dataclass(frozen=True, eq=False)
class Triangulation:
    """Triangles, and for each set of rings its points by ring and sector: -1 outside the plan."""

    points_mm: Floats
    triangles: Indices
    centres: list[int]
    corners: list[Indices]


def triangulate(
    x_mm: Floats, y_mm: Floats, rings: Sequence[Rings], plate_mm: Floats | None = None
) -> Triangulation:
    """Mesh the rectangle that the grid lines span. Rings lie inside it, or are centred on its outline.

    ``plate_mm`` holds two opposite corners of a rectangle of grid lines that no triangle may cross.
    """
    box_mm = np.array([[x_mm[0], y_mm[0]], [x_mm[-1], y_mm[-1]]])
    boxes_mm = [box_mm] if plate_mm is None else [box_mm, plate_mm]
    parts, centres, corners = [], [], []
    count = 0
    for own in rings:
        corners_mm = own.corners_mm()
        inside = ((corners_mm >= box_mm[0]) & (corners_mm <= box_mm[1])).all(axis=2)
        centres.append(count)
        corners.append(np.where(inside, count + np.cumsum(inside).reshape(inside.shape), -1))
        parts += [np.array([own.centre_mm]), corners_mm[inside]]
        count += 1 + int(inside.sum())
    points_mm = np.concatenate([*parts, _grid_points(x_mm, y_mm, rings, boxes_mm)])

    outline = _loop(points_mm, box_mm)
    fixed = [np.stack([ring, np.roll(ring, -1, axis=1)], axis=2).reshape(-1, 2) for ring in corners]
    if plate_mm is not None:
        edges = _loop(points_mm, plate_mm)
        middle_mm = points_mm[edges].mean(axis=1)
        fixed.append(edges[((middle_mm > box_mm[0]) & (middle_mm < box_mm[1])).all(axis=1)])
    inner = np.concatenate(fixed)
    return Triangulation(
        points_mm, _delaunay(points_mm, outline, inner[inner.min(axis=1) >= 0]), centres, corners
    )


def points_along(plan: Triangulation, axis: int, at_mm: float) -> Indices:
    """The points on one side of the plan, in order."""
    on = np.flatnonzero(plan.points_mm[:, axis] == at_mm)
    return np.asarray(on[np.argsort(plan.points_mm[on, 1 - axis])])


def widened(plan: Triangulation, axis: int, lines_mm: Floats) -> Triangulation:
    """The plan with a strip of halved rectangles, from its side at ``lines_mm[0]`` to the last line."""
    side = points_along(plan, axis, lines_mm[0])
    added_mm = np.tile(plan.points_mm[side], (len(lines_mm) - 1, 1))
    added_mm[:, axis] = np.repeat(lines_mm[1:], len(side))
    grid = np.append(side, len(plan.points_mm) + np.arange(len(added_mm))).reshape(-1, len(side))
    quads = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4)
    if (lines_mm[-1] > lines_mm[0]) == bool(axis):  # keep them anticlockwise
        quads = quads[:, ::-1]
    triangles = np.concatenate([plan.triangles, quads[:, :3], quads[:, [0, 2, 3]]])
    return replace(plan, points_mm=np.concatenate([plan.points_mm, added_mm]), triangles=triangles)


def _grid_points(x_mm: Floats, y_mm: Floats, rings: Sequence[Rings], boxes_mm: list[Floats]) -> Floats:
    """The grid's points, but for those within the rings or too close to them."""
    grid_mm = np.stack(np.meshgrid(x_mm, y_mm, indexing="ij"), axis=2).reshape(-1, 2)
    on_a_box = np.any([(grid_mm == corner).any(axis=1) for box_mm in boxes_mm for corner in box_mm], axis=0)
    keep = np.ones(len(grid_mm), dtype=bool)
    for own in rings:
        offset_mm = grid_mm - own.centre_mm
        needed = on_a_box & (offset_mm != 0).all(axis=1)
        clear_mm = own.stretch * own.radii_mm[-1] * (1 + math.pi / own.sectors)
        keep &= needed | (np.linalg.norm(offset_mm, axis=1) > clear_mm)
    corner = np.any(
        [np.isin(grid_mm[:, 0], box[:, 0]) & np.isin(grid_mm[:, 1], box[:, 1]) for box in boxes_mm], axis=0
    )
    for own in rings:
        corner &= (grid_mm != own.centre_mm).any(axis=1)
    return np.asarray(grid_mm[keep | corner])


def _loop(points_mm: Floats, box_mm: Floats) -> Indices:
    """The edges between the points on a rectangle, in order round it."""
    within = ((points_mm >= box_mm[0]) & (points_mm <= box_mm[1])).all(axis=1)
    on = np.flatnonzero(within & ((points_mm == box_mm[0]) | (points_mm == box_mm[1])).any(axis=1))
    offset_mm = points_mm[on] - box_mm.mean(axis=0)
    on = on[np.argsort(np.arctan2(offset_mm[:, 1], offset_mm[:, 0]))]
    return np.column_stack([on, np.roll(on, -1)])


def _delaunay(points_mm: Floats, outline: Indices, fixed: Indices) -> Indices:
    with gmsh_model() as gmsh:
        geo, mesher = gmsh.model.geo, gmsh.model.mesh
        for number, (x_mm, y_mm) in enumerate(points_mm.tolist(), 1):
            geo.addPoint(x_mm, y_mm, 0, tag=number)
        lines = [geo.addLine(*ends) for ends in (np.concatenate([outline, fixed]) + 1).tolist()]
        for line in lines:
            geo.mesh.setTransfiniteCurve(line, 2)
        face = geo.addPlaneSurface([geo.addCurveLoop(lines[: len(outline)])])
        geo.synchronize()
        loose = np.setdiff1d(np.arange(len(points_mm)), np.concatenate([outline, fixed]))
        mesher.embed(0, loose + 1, 2, face)
        mesher.embed(1, lines[len(outline) :], 2, face)
        mesher.setAlgorithm(2, face, _NO_NEW_POINTS)
        mesher.generate(2)
        tags, coordinates, _ = mesher.getNodes(returnParametricCoord=False)
        triangles = mesher.getElementsByType(_TRIANGLE, face)[1]
    # gmsh keeps the coordinates exactly, so sorting both sets pairs them up.
    point_of = np.empty(int(tags.max()) + 1, dtype=np.int64)
    point_of[tags[np.lexsort(coordinates.reshape(-1, 3).T[:2])]] = np.lexsort(points_mm.T)
    return np.asarray(point_of[triangles].reshape(-1, 3))
