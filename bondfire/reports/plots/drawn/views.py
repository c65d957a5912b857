"""The plan and the sections of a fastening, with their dimensions.

Parts are named for a screen: "fastener-1", "edge-x_min", "open-x_min" where there is no edge, "front",
"back", "tip" and "corner" of the plate. So are figures: "c-x_min", "s-x-1" after the first row, "plate-x",
"hef" and "h".
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise

from bondfire.inputs.parts.loads import Load
from bondfire.reports.plots.colours import INK, MUTED
from bondfire.reports.plots.drawn.arrows import plan_arrows, section_arrows, sized
from bondfire.reports.plots.drawn.pens import CONCRETE, LOAD, MORTAR, STEEL, Pens
from bondfire.reports.plots.drawn.shape import FasteningShape
from bondfire.reports.text import figure as number
from resistance.en1992_4.layout import Box, FastenerLayout, Point

_DEEPEST = 2.6  # times h_ef: a thicker member is drawn cut short
_PLATE, _GROUT, _LAYERS = "#dbe6f1", "#d4d0c6", ("#cfe5d2", "#e4f1e5")
_SIDES = ("x_min", "y_min", "x_max", "y_max")  # in the order of a Box


@dataclass(frozen=True)
class ViewScale:
    """How a view lies on the paper: its millimetres for one of the member, and the place of 0."""

    scale: float
    origin: Point


@dataclass(frozen=True)
class _Span:
    """What is drawn along one axis. An edge that is far away is drawn nearer, and its dimension is cut."""

    rows_mm: list[float]
    half_plate_mm: float | None
    edges_mm: tuple[float | None, float | None]
    ends_mm: tuple[float, float]
    covers_mm: tuple[float, float]

    @property
    def limits_mm(self) -> tuple[float, float]:
        """The member with its protection, and a plate or a fastener that stands out over it."""
        (low, high), half_mm = self.ends_mm, self.half_plate_mm or 0.0
        return (
            min(low - self.covers_mm[0], -half_mm, self.rows_mm[0]),
            max(high + self.covers_mm[1], half_mm, self.rows_mm[-1]),
        )

    @property
    def length_mm(self) -> float:
        return max(1.0, self.limits_mm[1] - self.limits_mm[0])

    def origin(self, middle: float, scale: float) -> float:
        """Where 0 lies on the paper."""
        return middle - scale * sum(self.limits_mm) / 2


def _span(shape: FasteningShape, axis: int) -> _Span:
    rows_mm, names = shape.rows_mm(axis), _SIDES[axis::2]
    half_mm = shape.plate_mm[axis] / 2 if shape.plate_mm else None
    low, high = min(rows_mm[0], -(half_mm or 0)), max(rows_mm[-1], half_mm or 0)
    size_mm = max(high - low, 1.5 * shape.hef_mm)
    first, last = map(shape.edges.get, names)
    far_mm = max(0.4 * size_mm, 1.5 * shape.hef_mm)
    open_mm = max(0.14 * size_mm, (size_mm - high + low) / 2)
    ends_mm = (
        low - open_mm if first is None else max(first, low - far_mm),
        high + open_mm if last is None else min(last, high + far_mm),
    )
    return _Span(rows_mm, half_mm, (first, last), ends_mm, (_cover(shape, names[0]), _cover(shape, names[1])))


def _cover(shape: FasteningShape, face: str) -> float:
    return sum(shape.layers_mm) * (face in shape.heated)


def _member(pens: Pens, shape: FasteningShape, box: Box, faces: tuple[str, ...], scale: float) -> None:
    """The concrete and its protection. ``faces`` name the box's sides: left, lower, right and upper."""
    x0, y0, x1, y1 = box
    pens.box(box, CONCRETE, zorder=0.5)
    out = [scale * way * (face in shape.heated) for way, face in zip((-1, -1, 1, 1), faces, strict=True)]
    for at, mm in enumerate(accumulate(shape.layers_mm) if any(out) else ()):
        around = (x0 + out[0] * mm, y0 + out[1] * mm, x1 + out[2] * mm, y1 + out[3] * mm)
        pens.box(around, _LAYERS[at % 2], 0.25, zorder=0.4 - at / 100, edgecolor="#4c7d57")
    corners = [(x0, y1), (x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    for face, ends in zip(faces, pairwise(corners), strict=True):
        if face in _SIDES and face not in shape.edges:
            pens.place(f"open-{face}", *ends)
        else:
            gid = f"edge-{face}" if face in _SIDES else face
            pens.face(*ends, heated=face in shape.heated, gid=gid, cover_mm=scale * _cover(shape, face))


def draw_plan(
    pens: Pens, shape: FasteningShape, load: Load | None, frame: Box, held: ViewScale | None = None
) -> ViewScale:
    """It fills the frame, unless its scale is ``held``. The load acts at the origin."""
    spans, (left, bottom, right, top) = (_span(shape, 0), _span(shape, 1)), frame
    room = (left + 12, bottom + 11, right - 9, top - 12)
    scale = min((room[axis + 2] - room[axis]) / spans[axis].length_mm for axis in (0, 1))
    ox, oy = (spans[axis].origin((room[axis] + room[axis + 2]) / 2, scale) for axis in (0, 1))
    view = held or ViewScale(scale, (ox, oy))
    scale, origin, (ox, oy) = view.scale, view.origin, view.origin
    (x0, x1), (y0, y1) = ([origin[axis] + scale * mm for mm in spans[axis].ends_mm] for axis in (0, 1))
    pens.text((left + 1, top - 2), "Plan", ha="left", weight="bold")
    _member(pens, shape, (x0, y0, x1, y1), _SIDES, scale)
    outer = [[origin[axis] + scale * mm for mm in spans[axis].limits_mm] for axis in (0, 1)]
    if size_mm := shape.plate_mm:
        half = [scale * mm / 2 for mm in size_mm]
        pens.box((ox - half[0], oy - half[1], ox + half[0], oy + half[1]), _PLATE, 0.7, gid="plate")
        pens.place("corner", *[(ox + half[0], oy + half[1])] * 2)
        for axis in (0, 1):
            stops = [origin[axis] - half[axis], origin[axis] + half[axis]]
            start, at = origin[1 - axis] + half[1 - axis] + 0.8, outer[1 - axis][1] + 4 + 2 * axis
            pens.chain(axis, stops, [size_mm[axis]], at=at, start=start, gids=[f"plate-{'xy'[axis]}"])
    for axis, span in enumerate(spans):
        start = origin[1 - axis] + scale * spans[1 - axis].rows_mm[0] - 2
        _spacings(pens, axis, span, view, at=outer[1 - axis][0] - 6.5 + axis, start=start)
    for ends in (((x0, oy), (x1, oy)), ((ox, y0), (ox, y1))):
        pens.line(*ends, colour=MUTED, width_pt=0.25, linestyle=(0, (16, 4, 2, 4)))
    _fasteners(pens, shape, view)
    pens.axes_mark((left + 1.5, bottom + 1.5), "x", "y")
    if load:
        plan_arrows(pens, load, ox, oy)
        if load.t_knm:
            pens.text((right - 8, top - 2), sized("T", load.t_knm, "kNm"), color=LOAD, ha="right")
    return view


def _fasteners(pens: Pens, shape: FasteningShape, view: ViewScale) -> None:
    radius = max(0.8, view.scale * shape.diameter_mm / 2)
    size_pt = min(7.0, max(4.5, 1.1 * view.scale * FastenerLayout(shape.points).least_spacing_mm))
    for index, point in enumerate(shape.points):
        x, y = (view.origin[axis] + view.scale * point[axis] for axis in (0, 1))
        if (free := shape.slots.get(index)) is not None:
            dx, dy = (radius * (2.6 if axis == free else 1.3) for axis in (0, 1))
            pens.box((x - dx, y - dy, x + dx, y + dy), "white", 0.5, zorder=3.5, gid=f"slot-{index + 1}")
        pens.disc((x, y), radius, INK, zorder=4, gid=f"fastener-{index + 1}")
        reach = radius * (0.7 if free is None else 1.5)
        at = (x + reach + 0.3, y + reach)
        pens.text(at, str(index + 1), ha="left", va="bottom", weight="bold", fontsize=size_pt)


def _spacings(pens: Pens, axis: int, span: _Span, view: ViewScale, *, at: float, start: float) -> None:
    """Edge distances and spacings. With no edge on a side, the chain runs on to the plate's side."""
    stops = [(mm, mm) for mm in span.rows_mm]  # as drawn, and true
    gids = [f"s-{'xy'[axis]}-{row}" for row in range(1, len(stops))]
    for way, name, edge_mm, end_mm in zip((-1, 1), _SIDES[axis::2], span.edges_mm, span.ends_mm, strict=True):
        if edge_mm is not None:
            stop, gid = (end_mm, edge_mm), f"c-{name}"
        elif span.half_plate_mm:
            stop, gid = (way * span.half_plate_mm, way * span.half_plate_mm), ""
        else:
            continue
        stops, gids = ([stop, *stops], [gid, *gids]) if way < 0 else ([*stops, stop], [*gids, gid])
    if pairs := list(pairwise(stops)):
        pens.chain(
            axis,
            [view.origin[axis] + view.scale * drawn for drawn, _ in stops],
            [after[1] - before[1] for before, after in pairs],
            cut=[before[0] != before[1] or after[0] != after[1] for before, after in pairs],
            at=at,
            start=start,
            gids=gids,
        )


def draw_section(
    pens: Pens, shape: FasteningShape, axis: int, load: Load | None, frame: Box, held: ViewScale | None = None
) -> ViewScale:
    """Seen with this axis to the right, and the fasteners' face on top. Both sections have one scale."""
    span, name, (left, bottom, right, top) = _span(shape, axis), "xy"[axis], frame
    hef_mm, d_mm, thickness_mm = shape.hef_mm, shape.diameter_mm, shape.thickness_mm
    depth_mm = min(thickness_mm or 2 * hef_mm, _DEEPEST * hef_mm)
    plate_mm, arm_mm = shape.plate_thickness_mm or d_mm, shape.lever_arm_mm
    # The lever arm reaches from half a diameter within the concrete to the middle of the plate.
    gap_mm = shape.gap_mm or (min(hef_mm, max(d_mm / 2, arm_mm - (d_mm + plate_mm) / 2)) if arm_mm else 0)
    above_mm = max(gap_mm + plate_mm, _cover(shape, "front"))
    high_mm = above_mm + max(hef_mm, depth_mm + _cover(shape, "back"))
    room = (right - left - 24, top - bottom - 20)
    scale = min(room[0] / max(span.length_mm, _span(shape, 1 - axis).length_mm), room[1] / high_mm)
    face = top - 17 - (room[1] - scale * high_mm) / 2 - scale * above_mm
    view = held or ViewScale(scale, (span.origin((left + right) / 2 + 2, scale), face))
    scale, (origin, face) = view.scale, view.origin
    (x0, x1), back = (origin + scale * mm for mm in span.ends_mm), face - scale * depth_mm
    pens.text((left, top - 2), f"Section {name}–z", ha="left", weight="bold")
    _member(pens, shape, (x0, back, x1, face), (f"{name}_min", "back", f"{name}_max", "front"), scale)
    under, over = face + scale * gap_mm, face + scale * gap_mm + max(1.3, scale * plate_mm)
    half_mm = span.half_plate_mm
    sides_mm = (
        (-half_mm, half_mm)
        if half_mm
        else (min(0, span.rows_mm[0]) - 2 * d_mm, max(0, span.rows_mm[-1]) + 2 * d_mm)
    )
    p0, p1 = (origin + scale * mm for mm in sides_mm)
    if shape.on_grout:
        pens.box((p0, face, p1, under), _GROUT, 0.3, zorder=2.5)
    pens.box((p0, under, p1, over), _PLATE, 0.6, zorder=3, linestyle="-" if half_mm else ":")
    radius, tip = max(0.4, scale * d_mm / 2), face - scale * hef_mm
    end = max(over + 2.6 * radius, face + scale * _cover(shape, "front"))
    rows = [origin + scale * mm for mm in span.rows_mm]
    for x in rows:
        pens.box((x - radius - 0.35, tip, x + radius + 0.35, face), MORTAR)
        pens.box((x - radius, tip, x + radius, end), STEEL, 0.4, zorder=4)
        pens.box((x - 1.8 * radius, over, x + 1.8 * radius, over + 1.6 * radius), STEEL, 0.4, zorder=4)
    pens.place("tip", (rows[0] - radius - 1.5, tip), (rows[-1] + radius + 1.5, tip))
    low, high = (origin + scale * mm for mm in span.limits_mm)
    pens.chain(
        1, [tip, face], [hef_mm], at=low - 3.5, start=rows[0] - radius - 0.8, name="h_ef", gids=["hef"]
    )
    cut = [depth_mm != thickness_mm]
    pens.chain(1, [back, face], [thickness_mm], at=high + 7, start=x1 + 0.8, name="h", cut=cut, gids=["h"])
    notes = [f"lever arm l_a = {number(arm_mm, 1)}"] if arm_mm else []
    if shape.layers_mm and shape.heated:
        notes.append(f"protection {' + '.join(number(mm, 1) for mm in shape.layers_mm)}")
    for line, note in enumerate(notes):
        pens.text((right - 1, top - 2 - 3 * line), note, ha="right")
    pens.axes_mark((left + 1, bottom + 1), name, "z")
    if load:
        section_arrows(pens, load, axis, origin, end + 0.6)
    return view
