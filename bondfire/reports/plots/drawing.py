"""The dimensioned drawing of a fastening: its plan and two sections, with the arrows of one load."""

import math
from dataclasses import dataclass
from itertools import pairwise

from matplotlib.figure import Figure

from bondfire.fastening.design import Design
from bondfire.fastening.details import lever_arm
from bondfire.inputs.parts.loads import Load
from bondfire.reports.plots.colours import INK, MUTED
from bondfire.reports.plots.drafting import CONCRETE, LOAD, MORTAR, STEEL, Paper
from bondfire.reports.plots.style import WIDTH_MM, own_style
from bondfire.reports.text import figure as number
from resistance.en1992_4.layout import Box

HEIGHT_MM = 108.0
KEY = "Lengths in mm. Heavy lines are faces of the member; red ones, with ticks, are in the fire."
_PLAN_MM = 90.0  # of the paper's width
_DEEPEST = 2.6  # times h_ef: a thicker member is drawn cut short
_ARROW_MM = 9.0


@dataclass(frozen=True)
class _Span:
    """What is drawn along one axis. An edge that is far away is drawn nearer, and its dimension is cut."""

    rows_mm: list[float]
    half_plate_mm: float | None
    edges_mm: tuple[float | None, float | None]
    ends_mm: tuple[float, float]

    @property
    def limits_mm(self) -> tuple[float, float]:
        """The member, and a plate that stands out over it."""
        half_mm = self.half_plate_mm or 0.0
        return min(self.ends_mm[0], -half_mm), max(self.ends_mm[1], half_mm)

    @property
    def length_mm(self) -> float:
        return self.limits_mm[1] - self.limits_mm[0]

    def origin(self, middle: float, scale: float) -> float:
        """Where 0 lies on the paper."""
        return middle - scale * sum(self.limits_mm) / 2


@own_style()
def fastening_figure(design: Design, load: Load | None = None, *, height_mm: float = HEIGHT_MM) -> Figure:
    """Fasteners are numbered from 1. Each arrow points the way that its action acts, and gives its size."""
    load = load and load.at_origin
    paper, spans = Paper(height_mm), (_span(design, 0), _span(design, 1))
    _plan(paper, design, spans, load, (0, 0, _PLAN_MM, height_mm))
    for axis in (0, 1):
        frame = (_PLAN_MM + 2, (1 - axis) * height_mm / 2, WIDTH_MM, (2 - axis) * height_mm / 2)
        _section(paper, design, axis, spans, load, frame)
    return paper.figure


def _span(design: Design, axis: int) -> _Span:
    case, name = design.case, "xy"[axis]
    rows_mm = sorted({round(point[axis], 3) for point in case.layout.points})
    half_mm = case.plate.size_mm[axis] / 2 if case.plate.size_mm else None
    low, high = min(rows_mm[0], -(half_mm or 0)), max(rows_mm[-1], half_mm or 0)
    size_mm = max(high - low, 1.5 * case.fastener.hef_mm)
    first, last = (case.member.edges.get(f"{name}_{end}") for end in ("min", "max"))
    far_mm = max(0.4 * size_mm, 1.5 * case.fastener.hef_mm)
    open_mm = max(0.14 * size_mm, (size_mm - high + low) / 2)
    ends_mm = (
        low - open_mm if first is None else max(first, low - far_mm),
        high + open_mm if last is None else min(last, high + far_mm),
    )
    return _Span(rows_mm, half_mm, (first, last), ends_mm)


def _is_heated(design: Design, face: str) -> bool:
    member = design.case.member
    faces = {"front": member.exposed_front, "back": member.exposed_back}
    return design.minutes[-1] > 0 and faces.get(face, face in member.exposed_edges)


def _plan(paper: Paper, design: Design, spans: tuple[_Span, _Span], load: Load | None, frame: Box) -> None:
    case, (left, bottom, right, top) = design.case, frame
    room = (left + 12, bottom + 11, right - 9, top - 12)
    scale = min((room[axis + 2] - room[axis]) / spans[axis].length_mm for axis in (0, 1))
    ox, oy = origin = [spans[axis].origin((room[axis] + room[axis + 2]) / 2, scale) for axis in (0, 1)]
    (x0, x1), (y0, y1) = ([origin[axis] + scale * mm for mm in spans[axis].ends_mm] for axis in (0, 1))
    paper.text((left + 1, top - 2), "Plan", ha="left", weight="bold")
    paper.box((x0, y0, x1, y1), CONCRETE, zorder=0.5)
    corners = [(x0, y1), (x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    for name, ends in zip(("x_min", "y_min", "x_max", "y_max"), pairwise(corners), strict=True):
        if name in case.member.edges:
            paper.face(*ends, heated=_is_heated(design, name), gid=f"edge-{name}")
    outer = [[origin[axis] + scale * mm for mm in spans[axis].limits_mm] for axis in (0, 1)]
    if size_mm := case.plate.size_mm:
        half = [scale * mm / 2 for mm in size_mm]
        paper.box((ox - half[0], oy - half[1], ox + half[0], oy + half[1]), "#dbe6f1", 0.7, gid="plate")
        for axis in (0, 1):
            stops = [origin[axis] - half[axis], origin[axis] + half[axis]]
            start = origin[1 - axis] + half[1 - axis] + 0.8
            paper.chain(axis, stops, [size_mm[axis]], at=outer[1 - axis][1] + 4 + 2 * axis, start=start)
    for axis, span in enumerate(spans):
        start = origin[1 - axis] + scale * spans[1 - axis].rows_mm[0] - 2
        _spacings(paper, axis, span, origin[axis], scale, at=outer[1 - axis][0] - 6.5 + axis, start=start)
    centre_line = {"colour": MUTED, "width_pt": 0.25, "linestyle": (0, (16, 4, 2, 4))}
    paper.line((x0, oy), (x1, oy), **centre_line)  # type: ignore[arg-type]
    paper.line((ox, y0), (ox, y1), **centre_line)  # type: ignore[arg-type]
    radius = max(0.8, scale * case.fastener.diameter_mm / 2)
    size_pt = min(7.0, max(4.5, 1.1 * scale * case.layout.least_spacing_mm))
    for index, (x_mm, y_mm) in enumerate(case.layout.points):
        x, y = ox + scale * x_mm, oy + scale * y_mm
        if (free := design.loads[0].forces.slots.get(index)) is not None:
            dx, dy = (radius * (2.6 if axis == free else 1.3) for axis in (0, 1))
            paper.box((x - dx, y - dy, x + dx, y + dy), "white", 0.5, zorder=3.5, gid=f"slot-{index + 1}")
        paper.disc((x, y), radius, INK, zorder=4, gid=f"fastener-{index + 1}")
        reach = radius * (0.7 if free is None else 1.5)
        at = (x + reach + 0.3, y + reach)
        paper.text(at, str(index + 1), ha="left", va="bottom", weight="bold", fontsize=size_pt)
    paper.axes_mark((left + 1.5, bottom + 1.5), "x", "y")
    if load:
        _plan_arrows(paper, load, ox, oy)
        if load.t_knm:
            paper.text((right - 8, top - 2), _sized("T", load.t_knm, "kNm"), color=LOAD, ha="right")


def _spacings(paper: Paper, axis: int, span: _Span, origin: float, scale: float, **line: float) -> None:
    """Edge distances and spacings. With no edge on a side, the chain runs on to the plate's side."""
    stops = [(mm, mm) for mm in span.rows_mm]  # as drawn, and true
    for sign, edge_mm, end_mm in zip((-1, 1), span.edges_mm, span.ends_mm, strict=True):
        if edge_mm is not None:
            stops.append((end_mm, edge_mm))
        elif span.half_plate_mm:
            stops.append((sign * span.half_plate_mm,) * 2)
    if pairs := list(pairwise(sorted(stops))):
        paper.chain(
            axis,
            [origin + scale * drawn for drawn, _ in sorted(stops)],
            [after[1] - before[1] for before, after in pairs],
            cut=[before[0] != before[1] or after[0] != after[1] for before, after in pairs],
            at=line["at"],
            start=line["start"],
        )


def _sized(symbol: str, value: float, unit: str) -> str:
    return f"{symbol} = {number(abs(value), 2 if abs(value) >= 0.1 else 3)} {unit}"


def _plan_arrows(paper: Paper, load: Load, x: float, y: float) -> None:
    """Their sizes stand elsewhere, clear of the fasteners."""
    east, north = (math.copysign(1, kn) for kn in (load.vx_kn, load.vy_kn))
    if load.vx_kn:
        paper.arrow((x, y), (x + east * _ARROW_MM, y))
        paper.text((x + east * (_ARROW_MM - 1), y - 2.6), "V_x", color=LOAD)
    if load.vy_kn:
        paper.arrow((x, y), (x, y + north * _ARROW_MM))
        paper.text((x - 3, y + north * (_ARROW_MM - 1)), "V_y", color=LOAD)
    if load.t_knm:
        middle, half = -90 * north, math.copysign(70, load.t_knm)
        paper.turn((x, y), 4.5, middle - half, middle + half)
        paper.text((x + 2, y - north * 6.2), "T", color=LOAD)


def _section(
    paper: Paper, design: Design, axis: int, spans: tuple[_Span, _Span], load: Load | None, frame: Box
) -> None:
    """Seen with this axis to the right, and the fasteners' face on top."""
    case, span, name, (left, bottom, right, top) = design.case, spans[axis], "xy"[axis], frame
    plate, hef_mm, d_mm = case.plate, case.fastener.hef_mm, case.fastener.diameter_mm
    depth_mm = min(design.thickness_mm, _DEEPEST * hef_mm)
    plate_mm = plate.thickness_mm or d_mm
    # The lever arm reaches from half a diameter within the concrete to the middle of the plate.
    gap_mm = plate.gap_mm or (
        min(hef_mm, max(d_mm / 2, plate.lever_arm_mm - (d_mm + plate_mm) / 2)) if plate.lever_arm_mm else 0
    )
    room_mm = (right - left - 24, top - bottom - 20)
    scale = min(room_mm[0] / max(one.length_mm for one in spans), room_mm[1] / (depth_mm + gap_mm + plate_mm))
    spare = (room_mm[1] - scale * (depth_mm + gap_mm + plate_mm)) / 2
    origin, face = span.origin((left + right) / 2 + 2, scale), top - 17 - spare - scale * (gap_mm + plate_mm)
    (x0, x1), back = (origin + scale * mm for mm in span.ends_mm), face - scale * depth_mm
    paper.text((left, top - 2), f"Section {name}–z", ha="left", weight="bold")
    paper.box((x0, back, x1, face), CONCRETE, zorder=0.5)
    paper.face((x1, face), (x0, face), heated=_is_heated(design, "front"))
    paper.face((x0, back), (x1, back), heated=_is_heated(design, "back"))
    for edge, ends in ((f"{name}_min", ((x0, face), (x0, back))), (f"{name}_max", ((x1, back), (x1, face)))):
        if edge in case.member.edges:
            paper.face(*ends, heated=_is_heated(design, edge))
    under, over = face + scale * gap_mm, face + scale * gap_mm + max(1.3, scale * plate_mm)
    half_mm = span.half_plate_mm
    sides_mm = (
        (-half_mm, half_mm)
        if half_mm
        else (min(0, span.rows_mm[0]) - 2 * d_mm, max(0, span.rows_mm[-1]) + 2 * d_mm)
    )
    p0, p1 = (origin + scale * mm for mm in sides_mm)
    if plate.on_grout:
        paper.box((p0, face, p1, under), "#d4d0c6", 0.3, zorder=2.5)
    paper.box((p0, under, p1, over), "#dbe6f1", 0.6, zorder=3, linestyle="-" if half_mm else ":")
    radius, tip = max(0.4, scale * d_mm / 2), face - scale * hef_mm
    for x in (origin + scale * mm for mm in span.rows_mm):
        paper.box((x - radius - 0.35, tip, x + radius + 0.35, face), MORTAR)
        paper.box((x - radius, tip, x + radius, over + 2.6 * radius), STEEL, 0.4, zorder=4)
        paper.box((x - 1.8 * radius, over, x + 1.8 * radius, over + 1.6 * radius), STEEL, 0.4, zorder=4)
    low, high = (origin + scale * mm for mm in span.limits_mm)
    first = origin + scale * span.rows_mm[0] - radius - 0.8
    paper.chain(1, [tip, face], [hef_mm], at=low - 3.5, start=first, name="h_ef")
    cut = [depth_mm < design.thickness_mm]
    paper.chain(1, [back, face], [design.thickness_mm], at=high + 7, start=x1 + 0.8, name="h", cut=cut)
    if arm := lever_arm(case):
        paper.text((right - 1, top - 2), f"lever arm l_a = {number(arm.value, 1)}", ha="right")
    paper.axes_mark((left + 1, bottom + 1), name, "z")
    if load:
        _section_arrows(paper, load, axis, origin, over + 2.6 * radius + 0.6)


def _section_arrows(paper: Paper, load: Load, axis: int, x: float, y: float) -> None:
    shear_kn = (load.vx_kn, load.vy_kn)[axis]
    symbol, moment_knm = (("M_y", load.my_knm), ("M_x", load.mx_knm))[axis]
    side = math.copysign(1, shear_kn)
    away, near = ("left", "right") if side > 0 else ("right", "left")
    if load.n_kn:
        paper.arrow(*[(x, y), (x, y + _ARROW_MM)][:: 1 if load.n_kn > 0 else -1])
        paper.text((x + 1.5, y + _ARROW_MM - 0.5), _sized("N", load.n_kn, "kN"), color=LOAD, ha="left")
    if shear_kn:
        paper.arrow((x, y + 0.5), (x + side * _ARROW_MM, y + 0.5))
        paper.text((x + side * 6.5, y + 3.6), _sized(f"V_{'xy'[axis]}", shear_kn, "kN"), color=LOAD, ha=away)
    if moment_knm:
        # M_x lifts the side of +y, which is anticlockwise here. M_y lifts that of −x, which is clockwise.
        half = math.copysign(62, moment_knm if axis else -moment_knm)
        paper.turn((x, y), 5.2, 90 - half, 90 + half)
        paper.text((x - side * 6.5, y + 3.6), _sized(symbol, moment_knm, "kNm"), color=LOAD, ha=near)
