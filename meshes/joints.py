"""The two joints of post-installed rebar, as plain concrete with adiabatic unheated faces.

Neither holds a bar, so one field serves every cover, diameter and length.
"""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from meshes.errors import check_length
from meshes.extruded import Zone, extrude
from meshes.grid import Block, block_mesh
from meshes.measures import check_measures
from meshes.mesh import CONCRETE, FIRE, Floats, Indices, Mesh, Probe

# Four hours of standard fire warm the back of such a member by less than 0.1 K.
THICK_MM = 700.0
# Long enough for its far end, where the bar is hottest, not to feel the wall.
BEAM_LENGTH_MM = 600.0
_LARGEST_MM = 5000.0

# Grid lines, as distances from a heated face. They fall on the usual covers and on the ends of the
# 10 mm segments, so that these are read without interpolation.
_FAR = (400, 470, 570, 700, 900, 1200, 1700, 2400, 3400, _LARGEST_MM)
_IN_SLAB = (*range(320), *range(320, 400, 5), *_FAR)
_IN_BEAM = (0, 2, *range(5, 40, 5), 40, 50, 60, 70, 85, 100, 120, 145, 170, 200, 245, 300, *_FAR)
_IN_WALL = (0, 2, 5, 10, 15, 20, 25, *range(30, 260, 10), 260, 280, 300, 325, 360, *_FAR)
_OFF_JOINT = (0, 2, 5, 10, 18, 30, 50, 80, 125, 200, 300, *_FAR)


@dataclass(frozen=True, kw_only=True)
class Slab:
    """A slab heated on one face. Its probe runs through the thickness, so depth is the cover of a lap."""

    FINE_REFINEMENT: ClassVar[float] = 2.0

    thickness_mm: float = THICK_MM

    def __post_init__(self) -> None:
        check_length("thickness_mm", self.thickness_mm, 50, _LARGEST_MM)

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """One column of cells."""
        depth_mm, width_mm = _lines(_IN_SLAB, self.thickness_mm, refinement), 10.0
        mesh = block_mesh([Block(CONCRETE, np.array([0, width_mm]), depth_mm, {"y_min": FIRE})])
        check_measures(mesh, {CONCRETE: width_mm * self.thickness_mm}, {FIRE: width_mm})
        return replace(mesh, probes=(_probe(depth_mm, np.flatnonzero(mesh.points_mm[:, 0] == 0)),))


@dataclass(frozen=True, kw_only=True)
class BeamWall:
    """Half of a beam that meets a wall, with fire on its soffit and side and on the wall round them.

    x and y run into the beam from its side and its soffit. Depth runs into the wall from its heated face,
    and is negative in the beam. The wall ends with the beam's top, and reaches ``wall_margin_mm`` beside
    and below it. There is one probe for each of ``covers_mm``, at that distance from both side and soffit.
    """

    FINE_REFINEMENT: ClassVar[float] = 2.0

    beam_width_mm: float = 400.0
    beam_height_mm: float = 300.0
    wall_thickness_mm: float = THICK_MM
    wall_margin_mm: float = 300.0

    def __post_init__(self) -> None:
        check_length("beam_width_mm", self.beam_width_mm, 80, _LARGEST_MM)
        check_length("beam_height_mm", self.beam_height_mm, 80, _LARGEST_MM)
        check_length("wall_thickness_mm", self.wall_thickness_mm, 100, _LARGEST_MM)
        check_length("wall_margin_mm", self.wall_margin_mm, 100, _LARGEST_MM)

    @property
    def max_cover_mm(self) -> float:
        return min(self.beam_width_mm / 2, self.beam_height_mm)

    def covers_mm(self, refinement: float = 1.0) -> Floats:
        """The cover of each probe."""
        return _lines(_IN_BEAM, self.max_cover_mm, refinement)

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """The graded, tagged mesh. ``refinement`` multiplies the number of cells in each direction."""
        half_mm, height_mm, margin_mm = self.beam_width_mm / 2, self.beam_height_mm, self.wall_margin_mm
        covers_mm = self.covers_mm(refinement)
        x_mm, y_mm = (
            np.union1d(covers_mm, _lines(_IN_BEAM, end_mm, refinement, self.max_cover_mm))
            for end_mm in (half_mm, height_mm)
        )
        outside_mm = -_lines(_OFF_JOINT, margin_mm, refinement)[::-1]
        wall = Block("wall", outside_mm, y_mm), Block("wall", np.union1d(outside_mm, x_mm), outside_mm)
        plan = block_mesh([Block("beam", x_mm, y_mm), *wall])
        depth_mm = np.union1d(
            _lines(_IN_WALL, self.wall_thickness_mm, refinement),
            -_lines(_OFF_JOINT, BEAM_LENGTH_MM, refinement)[1:],
        )
        zones = {
            "beam": Zone([CONCRETE] * (len(depth_mm) - 1), front=None, back=None),
            "wall": Zone([FIRE if z_mm < 0 else CONCRETE for z_mm in depth_mm[:-1]], front=None, back=None),
        }
        mesh = extrude(plan, depth_mm, zones)
        beam_mm2, wall_mm2 = half_mm * height_mm, (half_mm + margin_mm) * (height_mm + margin_mm)
        mesh.check_measures(
            {CONCRETE: beam_mm2 * BEAM_LENGTH_MM + wall_mm2 * self.wall_thickness_mm},
            {FIRE: (half_mm + height_mm) * BEAM_LENGTH_MM + wall_mm2 - beam_mm2},
        )
        columns = (np.flatnonzero((plan.points_mm == cover_mm).all(axis=1))[0] for cover_mm in covers_mm)
        probes = tuple(_probe(depth_mm, mesh.node[column]) for column in columns)
        return replace(mesh, probes=probes, mirrors_mm=((0, half_mm),))


def _lines(marks_mm: tuple[float, ...], end_mm: float, refinement: float, start_mm: float = 0.0) -> Floats:
    """The marks between two ends, less any that would leave a sliver, with each cell refined."""
    if end_mm == start_mm:
        return np.array([end_mm], dtype=float)
    marks = np.array(marks_mm, dtype=float)
    room_mm = np.gradient(marks) / 3
    kept = np.array([start_mm, *marks[(marks > start_mm + room_mm) & (marks < end_mm - room_mm)], end_mm])
    cells = len(kept) - 1
    places = np.linspace(0, cells, max(1, round(cells * refinement)) + 1)
    return np.asarray(np.interp(places, np.arange(cells + 1), kept))


def _probe(depth_mm: Floats, nodes: Indices) -> Probe:
    return Probe(depth_mm, nodes[:, None], np.ones((len(nodes), 1)))
