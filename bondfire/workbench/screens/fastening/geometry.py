"""Between a case file and its drawing: the shape that the file describes, and what a gesture changes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.fields import DIAMETER, Within
from bondfire.inputs.parts.loads import COORDINATE
from bondfire.reports.plots.drawn.shape import FasteningShape
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.inputs import Record
from bondfire.workbench.widgets.protection import as_layers
from resistance.en1992_4.layout import EDGES, Point

WITH_SHEAR = "shear"  # a slot whose axis is left to the loads
LENGTH = Within(0.1, 50_000, "mm")
_POSITIONS = "fastener.positions_mm"
_STEP_MM = 5


def rod_records(case: Values) -> list[Record]:
    """Each fastener's x, y and slot, as they are written."""
    slotted, axes = _listed(case.get("fastener.slotted")), _listed(case.get("fastener.slot_direction"))
    records = [dict(zip("xy", _listed(one), strict=False)) for one in _listed(case.get(_POSITIONS, [[0, 0]]))]
    for at, index in enumerate(slotted):
        if isinstance(index, int) and 0 <= index < len(records):
            records[index]["slot"] = axes[at % len(axes)] if axes else WITH_SHEAR
    return [{key: value for key, value in one.items() if value != ""} for one in records]


def rod_changes(records: Sequence[Record]) -> dict[str, Any]:
    """A coordinate that is left out is refused, and never taken as zero."""
    slots = {index: one["slot"] for index, one in enumerate(records) if "slot" in one}
    axes = list(slots.values())
    direction = None if set(axes) <= {WITH_SHEAR} else axes[0] if len(set(axes)) == 1 else axes
    return {
        _POSITIONS: [[one.get("x", ""), one.get("y", "")] for one in records],
        "fastener.slotted": list(slots) or None,
        "fastener.slot_direction": direction,
    }


def asks_for_fire(case: Values) -> bool:
    return any(time not in (0, "0") for time in _listed(case.get("minutes", 1)))


def shape_in(case: Values) -> FasteningShape | None:
    """What the file describes, even if it is out of scope. None while one of its lengths is no length."""
    try:
        return _shape_in(case)
    except (InputError, ValueError, KeyError):
        return None


def _shape_in(case: Values) -> FasteningShape:
    def length(key: str) -> float | None:
        return None if (value := case.get(key)) is None else LENGTH.parse(value, key)

    rods = rod_records(case)
    points = tuple((COORDINATE.parse(one["x"], "x"), COORDINATE.parse(one["y"], "y")) for one in rods)
    if not points:
        raise ValueError("no fastener")
    edges = {}
    for edge, (_, outward) in EDGES.items():
        if (at := case.get(f"member.edges_mm.{edge}")) is not None:
            edges[edge] = COORDINATE.parse(at, edge)
        elif mm := length(f"member.edge_distances_mm.{edge}"):
            edges[edge] = _outermost(points, edge) + outward * mm
    heated = {edge for edge in edges if edge in _listed(case.get("member.exposed_edges"))}
    heated |= {face for face in ("front", "back") if case.get(f"member.exposed_{face}", face == "front")}
    plate_mm = None
    if sides := _listed(case.get("plate.size_mm")):
        along_x, along_y = (LENGTH.parse(mm, "side") for mm in sides)
        plate_mm = (along_x, along_y)
    layers = as_layers(case.get("protection")) or ()
    return FasteningShape(
        diameter_mm=DIAMETER.parse(case.get("fastener.diameter_mm"), "d"),
        hef_mm=LENGTH.parse(case.get("fastener.hef_mm"), "h_ef"),
        thickness_mm=length("member.thickness_mm"),
        points=points,
        slots={at: "xy".index(one["slot"]) for at, one in enumerate(rods) if one.get("slot") in ("x", "y")},
        edges=edges,
        heated=frozenset(heated if asks_for_fire(case) else ()),
        layers_mm=tuple(LENGTH.parse(one["thickness_mm"], "t") for one in layers if one.get("thickness_mm")),
        plate_mm=plate_mm,
        plate_thickness_mm=length("plate.thickness_mm"),
        gap_mm=length("plate.stand_off_mm") or length("plate.grout_mm"),
        on_grout=bool(case.get("plate.grout_mm") or case.get("plate.grouted")),
        lever_arm_mm=length("plate.lever_arm_mm"),
    )


def changes_to(case: Values, shape: FasteningShape) -> dict[str, Any]:
    """The keys that give the file this shape. An edge stays a coordinate or a distance, as it is written."""
    old = shape_in(case)
    assert old
    changes: dict[str, Any] = {
        key: getattr(shape, name)
        for key, name in (
            ("fastener.hef_mm", "hef_mm"),
            ("member.thickness_mm", "thickness_mm"),
            ("plate.size_mm", "plate_mm"),
            (_POSITIONS, "points"),
        )
        if getattr(shape, name) != getattr(old, name)
    }
    for edge in EDGES:
        if case.get(key := f"member.edges_mm.{edge}") is not None:
            changes |= {key: shape.edges.get(edge)} if shape.edges.get(edge) != old.edges[edge] else {}
        elif (mm := distance_mm(shape, edge)) != distance_mm(old, edge):
            changes[f"member.edge_distances_mm.{edge}"] = mm
    exposed = _listed(case.get("member.exposed_edges"))
    for face in shape.heated ^ old.heated:
        if face in EDGES:
            exposed = [*exposed, face] if face in shape.heated else [one for one in exposed if one != face]
        else:
            changes[f"member.exposed_{face}"] = face in shape.heated
    exposed = [edge for edge in exposed if edge in shape.edges or edge not in old.edges]
    if exposed != _listed(case.get("member.exposed_edges")):
        changes["member.exposed_edges"] = exposed or None
    return changes


def distance_mm(shape: FasteningShape, edge: str) -> float | None:
    """From an edge to the nearest fastener."""
    if edge not in shape.edges:
        return None
    return round(EDGES[edge][1] * (shape.edges[edge] - _outermost(shape.points, edge)), 6)


def moved(shape: FasteningShape, part: str, by_mm: tuple[float, float, float]) -> FasteningShape:
    """A part moved along x, y and z. It stops before a fastener would leave the concrete."""
    kind, _, name = part.partition("-")
    clear_mm = _stepped(shape.diameter_mm)
    if kind == "fastener":
        point = [round(mm + by, 6) for mm, by in zip(shape.points[int(name) - 1], by_mm, strict=False)]
        for edge, at in shape.edges.items():
            axis, outward = EDGES[edge]
            point[axis] = outward * min(outward * point[axis], outward * at - clear_mm)
        points = list(shape.points)
        points[int(name) - 1] = (point[0], point[1])
        return _covered(replace(shape, points=tuple(points)))
    if kind == "edge":
        axis, outward = EDGES[name]
        return _with_distance(
            shape, name, max(clear_mm, (distance_mm(shape, name) or 0) + outward * by_mm[axis])
        )
    if kind == "corner" and shape.plate_mm:
        x, y = (max(_least_side_mm(shape, axis), shape.plate_mm[axis] + 2 * by_mm[axis]) for axis in (0, 1))
        return replace(shape, plate_mm=(x, y))
    if kind == "tip":
        deepest_mm = shape.thickness_mm - _STEP_MM if shape.thickness_mm else math.inf
        return replace(shape, hef_mm=max(4 * _STEP_MM, min(deepest_mm, shape.hef_mm - by_mm[2])))
    if kind == "back" and shape.thickness_mm and by_mm[2]:
        return replace(shape, thickness_mm=max(shape.hef_mm + _STEP_MM, shape.thickness_mm - by_mm[2]))
    return shape


def dimensioned(shape: FasteningShape, figure: str, mm: float) -> FasteningShape:
    """With another length for one figure of the drawing. The other figures keep theirs."""
    kind, _, name = figure.partition("-")
    if kind == "c":
        return _with_distance(shape, name, mm)
    if kind == "s":
        axis, row = "xy".index(name[0]), int(name[2:])
        rows_mm = shape.rows_mm(axis)
        half_mm = (mm - rows_mm[row] + rows_mm[row - 1]) / 2  # the group stays centred where it is

        def spread(point: Point) -> Point:
            at = round(point[axis] + (half_mm if round(point[axis], 3) >= rows_mm[row] else -half_mm), 6)
            return (point[0], at) if axis else (at, point[1])

        return with_points(shape, [*map(spread, shape.points)])
    if kind == "plate" and shape.plate_mm:
        return replace(shape, plate_mm=(mm, shape.plate_mm[1]) if name == "x" else (shape.plate_mm[0], mm))
    return replace(shape, hef_mm=mm) if kind == "hef" else replace(shape, thickness_mm=mm)


def with_points(shape: FasteningShape, points: Sequence[Point]) -> FasteningShape:
    """Other fasteners, at the same distances from the edges."""
    other = replace(shape, points=tuple(points))
    for edge in shape.edges:
        other = _with_distance(other, edge, distance_mm(shape, edge) or 0)
    return _covered(other)


def with_room(shape: FasteningShape, least_mm: float) -> FasteningShape:
    """Every edge at least this far from the fasteners."""
    for edge in shape.edges:
        if (distance_mm(shape, edge) or 0) < least_mm:
            shape = _with_distance(shape, edge, least_mm)
    return shape


def pattern(counts: tuple[int, int], spacings_mm: Point) -> list[Point]:
    """A grid of fasteners, centred on the origin."""
    xs, ys = (
        [round((at - (count - 1) / 2) * mm, 6) for at in range(count)]
        for count, mm in zip(counts, spacings_mm, strict=True)
    )
    return [(x, y) for y in ys for x in xs]


def pressed(shape: FasteningShape, part: str) -> FasteningShape:
    """A face goes into the fire or out of it, and an open side gets an edge."""
    kind, _, name = part.partition("-")
    if kind == "open":
        return _with_distance(shape, name, _stepped(1.5 * shape.hef_mm))
    return replace(shape, heated=shape.heated ^ {name or kind})


def without_edge(shape: FasteningShape, edge: str) -> FasteningShape:
    edges = {name: at for name, at in shape.edges.items() if name != edge}
    return replace(shape, edges=edges, heated=shape.heated - {edge})


def _with_distance(shape: FasteningShape, edge: str, mm: float) -> FasteningShape:
    at = round(_outermost(shape.points, edge) + EDGES[edge][1] * mm, 6)
    return replace(shape, edges={**shape.edges, edge: at})


def _covered(shape: FasteningShape) -> FasteningShape:
    """The plate grows where a fastener would leave it."""
    if not shape.plate_mm:
        return shape
    x, y = (
        side if side >= (least := _least_side_mm(shape, axis)) else least + _stepped(2 * shape.diameter_mm)
        for axis, side in enumerate(shape.plate_mm)
    )
    return replace(shape, plate_mm=(x, y))


def _least_side_mm(shape: FasteningShape, axis: int) -> float:
    return _stepped(2 * max(abs(point[axis]) for point in shape.points) + shape.diameter_mm)


def _outermost(points: Sequence[Point], edge: str) -> float:
    axis, outward = EDGES[edge]
    return outward * max(outward * point[axis] for point in points)


def _stepped(mm: float) -> float:
    return _STEP_MM * math.ceil(mm / _STEP_MM)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]
