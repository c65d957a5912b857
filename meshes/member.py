"""The graded mesh of a member. Coarse cells come out cold, so the sizes here are a matter of safety."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import ClassVar

import numpy as np

from meshes.extruded import ExtrudedMesh, Fill, Zone, extrude
from meshes.fastener import Fastener
from meshes.grading import Halved, Refinement, cell_count, corner_size_mm, graded
from meshes.layers import LayerGrading
from meshes.member_shape import MemberShape, Window
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats, Indices, Mesh, Probe
from meshes.plan import Rings, Triangulation, points_along, triangulate, widened

_SECTORS = 24
# The scale and growth of ``corner_size_mm``.
_MOUTH, _TIP, _BELOW, _EXPOSED = (0.4, 0.07), (0.7, 0.12), (0.35, 0.2), (0.5, 0.3)
_OUTWARD, _INWARD = (0.15, 0.17), (2.0, 0.5)
_LAYERS = LayerGrading((1.5, 0.35), 1.2, 0.1)
_SIDE_LAYERS = LayerGrading((3.0, 0.5), 1.5, 0.12)  # no steel lies in these
_SHELTER_MM = 10.0  # behind layers this thick that stay, the concrete needs fewer cells at a heated side
_SHELTERED = 1.6
_FAR_GROWTH = 0.3  # of the grid beyond the rings
_RING_DIAMETERS = 4.0
_FACE = (0.04, 0.07)  # cells at a heated face over its distance from the rods, and their growth
# The coarser of two nested meshes, over the plain one. Steel's peak of specific heat needs cells in depth.
_NESTED_PLAN, _NESTED_DEPTH = 1 / 3, 0.5
_STEEL_END, _INWARD_AT_CORNER = (2.0, 0.6), (0.3, 0.2)
_THICK_MM = 20.0


@dataclass(frozen=True, kw_only=True)
class Member(MemberShape):
    """A member that can mesh itself."""

    FINE_REFINEMENT: ClassVar[float] = 2.0
    SEVERE_REFINEMENT: ClassVar[float] = 1.3

    def mesh(self, refinement: Refinement = 1.0) -> Mesh:
        """The tagged mesh of the window, with one probe for each rod in the order of ``positions_mm``."""
        return _mesh(self, _lines(self, refinement, refinement))

    def nested_mesh(
        self, in_plan: float, in_depth: float, *, halved: bool, may_cancel: Callable[[], None] = lambda: None
    ) -> ExtrudedMesh:
        """One of two meshes to extrapolate from. The ``halved`` one has two cells for each of the other's."""
        plan, depth = in_plan * _NESTED_PLAN, in_depth * _NESTED_DEPTH
        refinements = (Halved(plan), Halved(depth)) if halved else (plan, depth)
        return _mesh(self, _lines(self, *refinements, steel_corners=True), may_cancel)

    def estimated_nodes(self, refinement: float = 1.0) -> int:
        """About how many nodes ``mesh`` would give, without gmsh."""
        return round(_default_nodes(self) * refinement**3)


@dataclass(frozen=True, eq=False)
class _Lines:
    """Where every node will be."""

    window: Window
    rings: list[Rings]
    ring_of_rod: list[int]  # a rod outside the window has the rings of its mirror image
    grid_mm: list[Floats]
    depth_mm: Floats
    across_mm: Floats  # the layers on a side face


def _default_nodes(member: MemberShape) -> int:
    lines = _lines(member, 1.0, 1.0)
    mirrors = lines.window.mirrors_mm
    across = len(lines.across_mm)
    columns = math.prod(
        len(own_mm) + across * sum(edge.axis == axis for edge in lines.window.heated)
        for axis, own_mm in enumerate(lines.grid_mm)
    ) + sum(
        len(own.radii_mm) * own.sectors / 2 ** sum(own.centre_mm[axis] == at_mm for axis, at_mm in mirrors)
        for own in lines.rings
    )
    return round(columns * int((lines.depth_mm >= -member.rod.front_stack.thickness_mm).sum()))


def _mesh(member: MemberShape, lines: _Lines, may_cancel: Callable[[], None] = lambda: None) -> ExtrudedMesh:
    window, plate_mm = lines.window, _plate_mm(member, lines.window)
    plan = triangulate(lines.grid_mm[0], lines.grid_mm[1], lines.rings, plate_mm)
    may_cancel()
    stack = member.stack
    across_mm = np.append(0, lines.across_mm)
    for edge in window.heated if stack.regions else ():
        plan = widened(plan, edge.axis, edge.at_mm + (2 * edge.end - 1) * across_mm)

    # The radius of each point's ring tells the triangles of the rods and the holes from the rest.
    radius_mm, rings_of = np.full(len(plan.points_mm), np.inf), np.full(len(plan.points_mm), -1)
    for number, (own, centre, corners) in enumerate(
        zip(lines.rings, plan.centres, plan.corners, strict=True)
    ):
        inside = corners >= 0
        radius_mm[corners[inside]] = own.radii_mm[np.nonzero(inside)[0]]
        radius_mm[centre], rings_of[centre], rings_of[corners[inside]] = 0, number, number
    outer_mm = radius_mm[plan.triangles].max(axis=1)
    covered = np.zeros(len(outer_mm), dtype=bool)
    middle_mm = plan.points_mm[plan.triangles].mean(axis=1)
    if plate_mm is not None:
        covered = ((middle_mm > plate_mm[0]) & (middle_mm < plate_mm[1])).all(axis=1)
    rod_mm = member.rod.diameter_mm / 2
    zone_of = np.select([outer_mm <= rod_mm, outer_mm <= member.hole_mm / 2, covered], [0, 1, 2], 3)
    beside_mm = np.maximum(window.box_mm[0] - middle_mm, middle_mm - window.box_mm[1]).max(axis=1)
    zone_of = np.where(beside_mm > 0, 4 + np.searchsorted(stack.faces_mm, beside_mm), zone_of)

    zones = _zones(member, lines.depth_mm, lines.rings[0].perimeter_scale)
    regions = {name: plan.triangles[zone_of == k] for k, name in enumerate(zones) if (zone_of == k).any()}
    flat = Mesh(
        points_mm=plan.points_mm,
        cell_type="triangle",
        regions=regions,
        surfaces=_heated(plan, window, stack.thickness_mm),
    )
    mesh = extrude(flat, lines.depth_mm, zones)
    mesh.check_measures(*member.measures())
    probes = []
    for k, (own, corners) in enumerate(zip(lines.rings, plan.corners, strict=True)):
        in_rod = (rings_of == k) & (radius_mm <= rod_mm)
        probes.append(_probe(mesh, corners[own.radii_mm == rod_mm][0], in_rod, member.rod))
    return replace(mesh, probes=tuple(probes[k] for k in lines.ring_of_rod), mirrors_mm=window.mirrors_mm)


def _zones(member: MemberShape, depth_mm: Floats, perimeter_scale: float) -> dict[str, Zone]:
    """The four zones over the concrete, then one for each layer on the side faces."""
    rod, stack = member.rod, member.stack
    middle_mm = (depth_mm[1:] + depth_mm[:-1]) / 2

    def zone(along_bond: str, steel_mm: float, side_scale: float = 1.0) -> Zone:
        def fill(z_mm: float) -> Fill:
            if z_mm > rod.thickness_mm:
                return stack.fill(z_mm - rod.thickness_mm)
            if z_mm > 0:
                return along_bond if z_mm < rod.hef_mm else CONCRETE
            if -z_mm < steel_mm:
                return STEEL
            return stack.fill(-z_mm) if rod.heated_front else AIR

        ends = (FIRE if heated else AIR for heated in (rod.heated_front, member.heated_back))
        return Zone([fill(z_mm) for z_mm in middle_mm], next(ends), next(ends), side_scale, no_air=STEEL)

    def beside(face_mm: float) -> Zone:
        """A side's layer is adiabatic where it ends at an unheated face."""
        fills = [
            stack.fill(max(face_mm, -z_mm, z_mm - rod.thickness_mm)) if z_mm > 0 or rod.heated_front else None
            for z_mm in middle_mm
        ]
        return Zone(fills, FIRE if rod.heated_front else None, FIRE if member.heated_back else None)

    return {
        "rod": zone(STEEL, rod.end_mm, perimeter_scale),
        "hole": zone(MORTAR, member.plate_top_mm),
        "covered": zone(CONCRETE, member.plate_top_mm),
        "open": zone(CONCRETE, 0.0),
        **{name: beside(face_mm) for name, face_mm in zip(stack.regions, stack.faces_mm, strict=True)},
    }


def _heated(plan: Triangulation, window: Window, cover_mm: float) -> dict[str, Indices]:
    sides = [points_along(plan, e.axis, e.at_mm + (2 * e.end - 1) * cover_mm) for e in window.heated]
    return {FIRE: np.concatenate([np.column_stack([on[:-1], on[1:]]) for on in sides])} if sides else {}


def _probe(mesh: ExtrudedMesh, ring: Indices, in_rod: np.ndarray, rod: Fastener) -> Probe:
    inside = ring >= 0
    # Where a mirror cuts the ring, its last corner stands for half as much of it.
    weights = (np.roll(inside, 1).astype(float) + np.roll(inside, -1))[inside]
    bond = (mesh.depth_mm >= 0) & (mesh.depth_mm <= rod.hef_mm)
    return Probe(
        mesh.depth_mm[bond],
        mesh.node[ring[inside]][:, bond].T,
        np.tile(weights / weights.sum(), (int(bond.sum()), 1)),
        mesh.node[np.ix_(in_rod, (mesh.depth_mm >= -rod.end_mm) & (mesh.depth_mm <= rod.hef_mm))].ravel(),
    )


def _plate_mm(member: MemberShape, window: Window) -> Floats | None:
    if member.plate is None:
        return None
    return np.asarray(np.clip(np.outer([-0.5, 0.5], member.plate.size_mm), *window.box_mm))


def _lines(
    member: MemberShape, plan: Refinement, depth: Refinement, *, steel_corners: bool = False
) -> _Lines:
    """With ``steel_corners``, cells are also fine at a rod's end and where it meets a plate."""
    window = member.window()
    images_mm = np.array(member.positions_mm, dtype=float)
    for axis, at_mm in window.mirrors_mm:
        images_mm[:, axis] = at_mm + np.round(np.abs(images_mm[:, axis] - at_mm), 6)
    first_alike = (np.abs(images_mm[:, None] - images_mm) < 1e-3).all(axis=2).argmax(axis=1)
    meshed, ring_of_rod = np.unique(first_alike, return_inverse=True)
    inward = _INWARD_AT_CORNER if steel_corners and _is_uneven_across(member) else _INWARD
    rings = [_rings(member, rod, (images_mm[rod, 0], images_mm[rod, 1]), inward, plan) for rod in meshed]
    grid_mm = [_grid_mm(member, window, rings, axis, plan) for axis in (0, 1)]
    depth_mm, across_mm = (
        _depth_mm(member, depth, steel_corners=steel_corners),
        member.stack.lines_mm(_SIDE_LAYERS, depth),
    )
    return _Lines(window, rings, ring_of_rod.tolist(), grid_mm, depth_mm, across_mm)


def _is_uneven_across(member: MemberShape) -> bool:
    """Whether heat enters the rod so near its bond, or crosses so much steel, that its core needs cells."""
    rod = member.rod
    is_stub = rod.heated_front and rod.exposed_mm < rod.diameter_mm
    return bool(member.plate or is_stub or (rod.diameter_mm > _THICK_MM and member.heated_edges))


def _away(
    start_mm: float, end_mm: float, sizes: tuple[float, float], refinement: Refinement, offset_mm: float = 0
) -> Floats:
    """Lines from ``start_mm``, where they are finest, to ``end_mm``."""
    steps_mm = graded(abs(end_mm - start_mm), lambda x: corner_size_mm(x + offset_mm, *sizes), refinement, 2)
    return np.append(start_mm + math.copysign(1, end_mm - start_mm) * steps_mm[:-1], end_mm)


def _through_steel(start_mm: float, end_mm: float, refinement: Refinement) -> Floats:
    length_mm = end_mm - start_mm

    def size_mm(x_mm: Floats) -> Floats:
        return np.minimum(corner_size_mm(x_mm, *_EXPOSED), corner_size_mm(length_mm - x_mm, *_STEEL_END))

    return np.append(start_mm + graded(length_mm, size_mm, refinement, 2)[:-1], end_mm)


def _rings(
    member: MemberShape,
    rod: int,
    centre_mm: tuple[float, float],
    inward: tuple[float, float],
    refinement: Refinement,
) -> Rings:
    position, rod_mm, hole_mm = member.positions_mm[rod], member.rod.diameter_mm / 2, member.hole_mm / 2
    room_mm = [member.rod.surround_mm * math.sqrt(math.pi) / 2]
    room_mm += [math.dist(position, other) / 2 for other in member.positions_mm if other != position]
    room_mm += [
        edge.distance_mm(position) for edge in (*member.edges, *(member.plate.edges if member.plate else ()))
    ]
    outer_mm = min(
        hole_mm + 2 * _RING_DIAMETERS * rod_mm,
        hole_mm + 0.7 * max(min(room_mm) - hole_mm, 0.2 * rod_mm),
        # The grid is finer than the rings towards a heated face.
        *(hole_mm + 0.25 * (edge.distance_mm(position) - hole_mm) for edge in member.heated_edges),
    )
    radii_mm = [
        _away(rod_mm, 0, inward, refinement)[:-1],
        _away(hole_mm, outer_mm, _OUTWARD, refinement, (hole_mm - rod_mm) / 10),
    ]
    if member.rod.hole_mm:
        radii_mm.append(_away(rod_mm, hole_mm, _OUTWARD, refinement))
    return Rings(centre_mm, np.unique(np.concatenate(radii_mm)), 4 * cell_count(_SECTORS / 4, refinement, 2))


def _face_size_mm(distance_mm: Floats, cover_mm: float) -> Floats:
    """Cell size near a heated face that is ``cover_mm`` from the rods. It grows faster beyond them."""
    share, growth = _FACE
    return np.asarray(
        share * cover_mm + growth * distance_mm + _FAR_GROWTH * np.maximum(distance_mm - cover_mm - 20, 0) / 2
    )


def _grid_mm(
    member: MemberShape, window: Window, rings: list[Rings], axis: int, refinement: Refinement
) -> Floats:
    plate_mm = _plate_mm(member, window)
    marks_mm = np.union1d(window.box_mm[:, axis], [] if plate_mm is None else plate_mm[:, axis])
    stack = member.stack
    coarser = _SHELTERED if stack.thickness_mm >= _SHELTER_MM and not stack.falls() else 1

    def size_mm(at_mm: Floats) -> Floats:
        sizes_mm = [
            own.radii_mm[-1] * 2 * np.pi / _SECTORS
            + _FAR_GROWTH * np.maximum(np.abs(at_mm - own.centre_mm[axis]) - own.radii_mm[-1], 0)
            for own in rings
        ]
        sizes_mm += [
            coarser * _face_size_mm(np.abs(at_mm - edge.at_mm), member.distance_mm(edge))
            for edge in window.heated
            if edge.axis == axis
        ]
        if member.plate:
            sizes_mm.append(4 + _FAR_GROWTH * np.abs(np.abs(at_mm) - member.plate.size_mm[axis] / 2))
        return np.asarray(np.min(sizes_mm, axis=0))

    spans_mm = [
        low + graded(high - low, lambda x, low=low: size_mm(low + x), refinement)[:-1]  # type: ignore[misc]
        for low, high in pairwise(marks_mm)
    ]
    return np.concatenate([*spans_mm, marks_mm[-1:]])


def _depth_mm(member: MemberShape, refinement: Refinement, *, steel_corners: bool) -> Floats:
    rod = member.rod
    cover_mm = rod.thickness_mm - rod.hef_mm

    def with_back(size_mm: Floats, from_back_mm: Floats) -> Floats:
        if not member.heated_back:
            return size_mm
        return np.asarray(np.minimum(size_mm, _face_size_mm(from_back_mm, max(cover_mm, 20))))

    def along_bond(x_mm: Floats) -> Floats:
        size_mm = np.minimum(corner_size_mm(x_mm, *_MOUTH), corner_size_mm(rod.hef_mm - x_mm, *_TIP))
        return with_back(size_mm, rod.thickness_mm - x_mm)

    below_mm = graded(cover_mm, lambda x: with_back(corner_size_mm(x, *_BELOW), cover_mm - x), refinement, 2)
    lines_mm = [graded(rod.hef_mm, along_bond, refinement)[:-1], rod.hef_mm + below_mm]
    if member.heated_back and member.stack.regions:
        lines_mm[-1][-1] = rod.thickness_mm
        lines_mm.append(rod.thickness_mm + member.stack.lines_mm(_LAYERS, refinement))
    plate_mm = member.plate_top_mm
    if rod.front_stack.regions:
        lines_mm.append(-rod.front_stack.lines_mm(_LAYERS, refinement, [plate_mm, rod.end_mm]))
    else:
        for start_mm, end_mm in ((0.0, plate_mm), (plate_mm, rod.exposed_mm)):
            if end_mm > start_mm and steel_corners and rod.heated_front:
                lines_mm.append(-_through_steel(start_mm, end_mm, refinement)[1:])
            elif end_mm > start_mm:
                lines_mm.append(-_away(start_mm, end_mm, _EXPOSED, refinement)[1:])
    return np.sort(np.concatenate(lines_mm))
