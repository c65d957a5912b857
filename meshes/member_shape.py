"""A concrete member with edges, and the rods and the plate on it: what the shape is, and what it measures."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from meshes.errors import GeometryError
from meshes.fastener import MAX_LENGTH_MM, Fastener
from meshes.layers import Layer, Stack
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats

SIDES = ("x_min", "x_max", "y_min", "y_max")
MAX_RODS = 64
# Beyond this, 240 min of standard fire on a side face warm a rod by under 0.3 K.
FIRE_REACH_MM = 500.0
WEB_DIAMETERS = 0.25  # the least concrete between a hole and another, or an edge


@dataclass(frozen=True)
class Edge:
    """A side face at one coordinate. It is in the fire, or else adiabatic, which is the hotter reading."""

    side: str
    at_mm: float
    heated: bool = False

    def __post_init__(self) -> None:
        if self.side not in SIDES:
            raise GeometryError(f"edge {self.side!r} must be one of {', '.join(SIDES)}")
        if not math.isfinite(self.at_mm):
            raise GeometryError(f"edges_mm.{self.side} = {self.at_mm:g} must be a finite coordinate")

    @property
    def axis(self) -> int:
        return SIDES.index(self.side) // 2

    @property
    def end(self) -> int:
        """0 at the low end of its axis, 1 at the high one."""
        return SIDES.index(self.side) % 2

    def distance_mm(self, position_mm: tuple[float, float]) -> float:
        """From the edge into the member; negative outside it."""
        return (position_mm[self.axis] - self.at_mm) * (1 - 2 * self.end)


@dataclass(frozen=True)
class Plate:
    """A steel fixture, centred on the origin, in perfect contact with the concrete and the rods."""

    size_mm: tuple[float, float]
    thickness_mm: float

    def __post_init__(self) -> None:
        for name, value in (*(("size_mm", v) for v in self.size_mm), ("thickness_mm", self.thickness_mm)):
            if not 1 <= value <= MAX_LENGTH_MM:
                raise GeometryError(f"plate.{name} = {value:g} must be from 1 to {MAX_LENGTH_MM:g} mm")

    @property
    def edges(self) -> list[Edge]:
        return [Edge(side, self.size_mm[k // 2] * (k % 2 - 0.5)) for k, side in enumerate(SIDES)]


@dataclass(frozen=True, eq=False)
class Window:
    """The part of the member that is meshed: two opposite corners, the sides in the fire, and the mirrors."""

    box_mm: Floats
    heated: tuple[Edge, ...]
    mirrors_mm: tuple[tuple[int, float], ...]


@dataclass(frozen=True, kw_only=True)
class MemberShape:
    """Rods like ``rod`` at ``positions_mm``, heated as ``rod`` is and on the faces named.

    The rod's ``layers`` lie on every heated face and go round the corners. A plate displaces them.

    Where it has no edge near, the member ends in an adiabatic cut as far out as ``rod``'s round slab does.
    """

    rod: Fastener
    positions_mm: tuple[tuple[float, float], ...] = ((0.0, 0.0),)
    edges: tuple[Edge, ...] = ()
    heated_back: bool = False
    plate: Plate | None = None
    use_symmetry: bool = True
    reach_mm: float = FIRE_REACH_MM  # a heated side face further off than this is left out

    def __post_init__(self) -> None:
        if self.rod.heated_back:
            object.__setattr__(self, "heated_back", True)
        if not (self.rod.heated_front or self.heated_back or any(edge.heated for edge in self.edges)):
            raise GeometryError("no face is in the fire: heat the front, the back or a side")
        if not 1 <= len(self.positions_mm) <= MAX_RODS:
            raise GeometryError(f"positions_mm holds {len(self.positions_mm)} rods: give 1 to {MAX_RODS}")
        if len({edge.side for edge in self.edges}) < len(self.edges):
            raise GeometryError("edges_mm names a side twice")
        hole_mm, web_mm = self.hole_mm, WEB_DIAMETERS * self.rod.diameter_mm
        for position in self.positions_mm:
            if not all(abs(value) <= MAX_LENGTH_MM for value in position):
                raise GeometryError(f"{_rod(position)} must be within {MAX_LENGTH_MM:g} mm of the origin")
            for body, edges in (("member", self.edges), ("plate", self.plate.edges if self.plate else [])):
                for edge in edges:
                    if (inside_mm := edge.distance_mm(position)) < hole_mm / 2 + web_mm:
                        where = "outside" if inside_mm < 0 else f"only {inside_mm:g} mm inside"
                        raise GeometryError(
                            f"{_rod(position)} is {where} the {body}'s edge {edge.side} = {edge.at_mm:g}; "
                            f"its axis must be at least {hole_mm / 2 + web_mm:g} mm inside"
                        )
        for one, other in combinations(self.positions_mm, 2):
            if (apart_mm := math.dist(one, other)) < hole_mm + web_mm:
                how = "overlap" if apart_mm < hole_mm else "nearly touch"
                raise GeometryError(
                    f"{_rod(one)} and {_rod(other)} {how}: their axes are {apart_mm:g} mm apart, "
                    f"and must be at least {hole_mm + web_mm:g} mm"
                )
        if self.plate:
            self._check_plate(self.plate)

    def _check_plate(self, plate: Plate) -> None:
        if plate.thickness_mm > self.rod.exposed_mm:
            raise GeometryError(
                f"plate.thickness_mm = {plate.thickness_mm:g} must be at most the {self.rod.exposed_mm:g} mm "
                "that the rods stand out (exposed_mm)"
            )
        for edge in self.edges:
            if edge.distance_mm((0, 0)) < plate.size_mm[edge.axis] / 2:
                raise GeometryError(
                    f"plate.size_mm = {list(plate.size_mm)} overhangs the edge {edge.side} = {edge.at_mm:g}. "
                    "Leave out plate.thickness_mm to neglect the plate's heat, as TR 082 Annex A does"
                )
            flush = edge.distance_mm((0, 0)) == plate.size_mm[edge.axis] / 2
            if flush and edge.heated and self.stack.regions and not self.rod.heated_front:
                raise GeometryError(
                    f"plate.size_mm = {list(plate.size_mm)} reaches the protected edge {edge.side} = "
                    f"{edge.at_mm:g}, where its rim on the unheated front would be neither covered nor bare"
                )

    @property
    def layers(self) -> tuple[Layer, ...]:
        return self.rod.layers

    @property
    def stack(self) -> Stack:
        return Stack.of(self.layers)

    @property
    def plate_top_mm(self) -> float:
        """How far the meshed plate stands out; 0 without one."""
        return self.rod.front_stack.snapped_mm(self.plate.thickness_mm) if self.plate else 0.0

    @property
    def hole_mm(self) -> float:
        return self.rod.hole_mm or self.rod.diameter_mm

    def distance_mm(self, edge: Edge) -> float:
        """From an edge to the nearest rod's axis."""
        return min(edge.distance_mm(position) for position in self.positions_mm)

    @property
    def heated_edges(self) -> tuple[Edge, ...]:
        """The side faces whose fire can reach a rod."""
        return tuple(edge for edge in self.edges if edge.heated and self.distance_mm(edge) < self.reach_mm)

    def window(self) -> Window:
        """What must be meshed. A plane of symmetry of the rods, the faces and the plate halves it."""
        rods_mm = np.array(self.positions_mm, dtype=float)
        # A square of this half-width has the area of the round slab.
        reach_mm = (self.rod.diameter_mm / 2 + self.rod.surround_mm) * math.sqrt(math.pi) / 2
        box_mm = np.array([rods_mm.min(axis=0) - reach_mm, rods_mm.max(axis=0) + reach_mm])
        if self.plate:
            beyond_mm = np.array(self.plate.size_mm) / 2 + reach_mm / 2
            box_mm = np.array([np.minimum(box_mm[0], -beyond_mm), np.maximum(box_mm[1], beyond_mm)])
        heated = self.heated_edges
        for edge in self.edges:
            if edge in heated or edge.distance_mm(tuple(box_mm[edge.end])) < 0:
                box_mm[edge.end, edge.axis] = edge.at_mm
        mirrors_mm = []
        for axis in (0, 1) if self.use_symmetry else ():
            middle_mm = float(rods_mm[:, axis].min() + rods_mm[:, axis].max()) / 2
            images_mm = rods_mm.copy()
            images_mm[:, axis] = 2 * middle_mm - rods_mm[:, axis]
            if (
                _same(box_mm[:, axis].mean(), middle_mm)
                and sum(edge.axis == axis for edge in heated) != 1
                and (self.plate is None or _same(middle_mm, 0))
                and _same(rods_mm[:, None], images_mm).all(axis=2).any(axis=1).all()
            ):
                box_mm[0, axis] = middle_mm
                mirrors_mm.append((axis, middle_mm))
                heated = tuple(edge for edge in heated if (edge.axis, edge.end) != (axis, 0))
        return Window(box_mm, heated, tuple(mirrors_mm))

    def measures(self) -> tuple[dict[str, float], dict[str, float]]:
        """The window's volumes in mm³ and exposed areas in mm², in closed form."""
        rod, window = self.rod, self.window()
        share = 0.5 ** len(window.mirrors_mm)
        rods, sides_mm = share * len(self.positions_mm), np.ptp(window.box_mm, axis=0)
        rods_mm2, holes_mm2 = (rods * math.pi * d_mm**2 / 4 for d_mm in (rod.diameter_mm, self.hole_mm))
        face_mm2 = float(sides_mm.prod())
        end_mm, plate_mm, plate_mm2, rim_mm = rod.end_mm, self.plate_top_mm, 0.0, 0.0
        front, back, cover_mm = rod.heated_front, self.heated_back, self.stack.thickness_mm
        if self.plate:
            plate_mm2 = share * math.prod(self.plate.size_mm)
            heated = {(edge.side, edge.at_mm): edge in self.heated_edges for edge in self.edges}
            rim = [edge for edge in self.plate.edges if heated.get((edge.side, edge.at_mm), front)]
            rim_mm = share * sum(self.plate.size_mm[1 - edge.axis] for edge in rim)
        faces = np.array(
            [*(sum(edge.axis == axis for edge in window.heated) for axis in (0, 1)), front + back]
        )

        def box_mm(out_mm: float) -> Floats:
            return np.asarray(np.append(sides_mm, rod.thickness_mm) + faces * out_mm)

        def steel_mm3(out_mm: float) -> float:
            return rods_mm2 * min(out_mm, end_mm) + (plate_mm2 - rods_mm2) * min(out_mm, plate_mm)

        volumes_mm3 = {
            STEEL: rods_mm2 * rod.hef_mm + steel_mm3(end_mm),
            MORTAR: (holes_mm2 - rods_mm2) * rod.hef_mm,
            CONCRETE: face_mm2 * rod.thickness_mm - holes_mm2 * rod.hef_mm,
            **self.stack.volumes_mm3(lambda out_mm: float(box_mm(out_mm).prod()) - front * steel_mm3(out_mm)),
        }
        fire_mm2 = (
            float((faces * box_mm(cover_mm).prod() / box_mm(cover_mm)).sum())
            + front * rods * math.pi * rod.diameter_mm * max(end_mm - max(plate_mm, cover_mm), 0)
            + rim_mm * max(plate_mm - cover_mm, 0)
        )
        air_mm2 = (not back) * face_mm2 + (not front) * (face_mm2 - (plate_mm2 or rods_mm2))
        return volumes_mm3, {FIRE: fire_mm2, AIR: air_mm2}


def _same(one_mm: float | Floats, other_mm: float | Floats) -> np.ndarray:
    return np.asarray(np.abs(one_mm - other_mm) < 1e-7)


def _rod(position_mm: tuple[float, float]) -> str:
    return f"the rod at [{position_mm[0]:g}, {position_mm[1]:g}]"
