"""The two joints of post-installed rebar, as plain concrete with adiabatic unheated faces.

Neither holds a bar, so one field serves every cover, diameter and length.
"""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from meshes.errors import check_length
from meshes.extruded import Zone, extrude
from meshes.fastener import PLAIN_LAYERS
from meshes.grid import Block, Side, block_mesh
from meshes.layers import Layer, LayerGrading, Stack
from meshes.measures import check_measures
from meshes.mesh import AIR, CONCRETE, FIRE, Floats, Indices, Mesh, Probe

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
_JOINT_LAYERS = LayerGrading((1.6, 0.4), 1.5, 0.08)


@dataclass(frozen=True, kw_only=True)
class Slab:
    """A slab heated on one face. Its probe runs through the thickness, so depth is the cover of a lap.

    ``layers`` lie on that face. With ``air_behind`` the other face sees air, as in Figure A.1 of TR 082.
    """

    FINE_REFINEMENT: ClassVar[float] = 2.0

    thickness_mm: float = THICK_MM
    layers: tuple[Layer, ...] = ()
    air_behind: bool = False

    def __post_init__(self) -> None:
        Stack.of(self.layers)
        check_length("thickness_mm", self.thickness_mm, 50, _LARGEST_MM)

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """One column of cells."""
        depth_mm, width_mm = _lines(_IN_SLAB, self.thickness_mm, refinement), 10.0
        stack, x_mm = Stack.of(self.layers), np.array([0, width_mm])
        front: dict[Side, str] = {"y_min": FIRE}
        back: dict[Side, str] = {"y_max": AIR} if self.air_behind else {}
        blocks = [Block(CONCRETE, x_mm, depth_mm, back if stack.regions else front | back)]
        blocks += [
            Block(stack.fill(span[-1]), x_mm, -span[::-1], front if span[-1] == stack.thickness_mm else {})
            for span in stack.spans_mm(PLAIN_LAYERS, 2 * refinement)
        ]
        mesh = block_mesh(blocks)
        check_measures(
            mesh,
            {CONCRETE: width_mm * self.thickness_mm, **stack.volumes_mm3(lambda out_mm: width_mm * out_mm)},
            {FIRE: width_mm, AIR: width_mm * self.air_behind},
        )
        nodes = np.flatnonzero((mesh.points_mm[:, 0] == 0) & (mesh.points_mm[:, 1] >= 0))
        return replace(mesh, probes=(_probe(depth_mm, nodes),))


@dataclass(frozen=True, kw_only=True)
class BeamWall:
    """Half of a beam that meets a wall, with fire on its soffit and side and on the wall round them.

    x and y run into the beam from its side and its soffit. Depth runs into the wall from its heated face,
    and is negative in the beam. The wall ends with the beam's top, and reaches ``wall_margin_mm`` beside
    and below it. There is one probe for each of ``covers_mm``, at that distance from both side and soffit.
    ``layers`` lie on the beam and on the wall.
    """

    FINE_REFINEMENT: ClassVar[float] = 2.0

    beam_width_mm: float = 400.0
    beam_height_mm: float = 300.0
    wall_thickness_mm: float = THICK_MM
    wall_margin_mm: float = 300.0
    layers: tuple[Layer, ...] = ()

    def __post_init__(self) -> None:
        check_length("beam_width_mm", self.beam_width_mm, 80, _LARGEST_MM)
        check_length("beam_height_mm", self.beam_height_mm, 80, _LARGEST_MM)
        check_length("wall_thickness_mm", self.wall_thickness_mm, 100, _LARGEST_MM)
        check_length("wall_margin_mm", self.wall_margin_mm, 100, _LARGEST_MM)
        cover_mm, why = Stack.of(self.layers).thickness_mm, ", so that the wall reaches beyond them"
        check_length("the layers' thickness_mm", cover_mm, 0, self.wall_margin_mm - 10, why)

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
        stack = Stack.of(self.layers)
        cover_mm, spans_mm = stack.thickness_mm, stack.spans_mm(_JOINT_LAYERS, refinement)
        blocks, inner_x_mm, inner_y_mm = [Block("beam", x_mm, y_mm)], x_mm, y_mm
        beyond_mm = _lines(_OFF_JOINT, margin_mm, refinement, cover_mm)
        for name, span_mm in zip((*stack.regions, "wall"), (*spans_mm, beyond_mm), strict=True):
            outside_mm = -span_mm[::-1]
            inner_x_mm = np.union1d(outside_mm, inner_x_mm)
            blocks += [Block(name, outside_mm, inner_y_mm), Block(name, inner_x_mm, outside_mm)]
            inner_y_mm = np.union1d(outside_mm, inner_y_mm)
        plan = block_mesh(blocks)
        before_mm = np.concatenate([*spans_mm, _lines(_OFF_JOINT, BEAM_LENGTH_MM, refinement, cover_mm)])
        depth_mm = np.union1d(_lines(_IN_WALL, self.wall_thickness_mm, refinement), -before_mm[before_mm > 0])

        def zone(from_beam_mm: float) -> Zone:
            fills = [stack.fill(min(from_beam_mm, -z_mm)) if z_mm < 0 else CONCRETE for z_mm in depth_mm[:-1]]
            return Zone(fills, front=None, back=None)

        zones = {
            "beam": Zone([CONCRETE] * (len(depth_mm) - 1), front=None, back=None),
            "wall": zone(np.inf),
            **{name: zone(face_mm) for name, face_mm in zip(stack.regions, stack.faces_mm, strict=True)},
        }
        mesh = extrude(plan, depth_mm, zones)
        wall_mm2 = (half_mm + margin_mm) * (height_mm + margin_mm)

        def beam_mm2(out_mm: float) -> float:
            return (half_mm + out_mm) * (height_mm + out_mm)

        def within_mm3(out_mm: float) -> float:
            return beam_mm2(out_mm) * (BEAM_LENGTH_MM - out_mm) + wall_mm2 * (self.wall_thickness_mm + out_mm)

        beam_faces_mm2 = (half_mm + height_mm + 2 * cover_mm) * (BEAM_LENGTH_MM - cover_mm)
        mesh.check_measures(
            {CONCRETE: within_mm3(0), **stack.volumes_mm3(within_mm3)},
            {FIRE: beam_faces_mm2 + wall_mm2 - beam_mm2(cover_mm)},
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
