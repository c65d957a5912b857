"""The dimensioned drawing of a rebar joint with its load, and its temperatures."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondfire.heat.joints import JointField
from bondfire.rebar.case.joint import JointDesign
from bondfire.rebar.case.results import BarResult, RebarCheck
from bondfire.reports.plots.colours import HEAT_COLOURS, INK, ISOTHERM, MUTED
from bondfire.reports.plots.drafting import Paper
from bondfire.reports.plots.drawn.pens import CONCRETE, LOAD, MORTAR
from bondfire.reports.plots.fields import field_levels_c
from bondfire.reports.plots.style import WIDTH_MM, new_figure, own_style, symbols
from bondfire.reports.text import figure as number
from resistance.en1992_4.layout import Box, Point

HEIGHT_MM = 76.0
_NEW, _BAR = "#f8f7f3", "#3d6d99"
_MOST_BARS = 3  # drawn in the cross-section of a slab


@dataclass(frozen=True)
class _View:
    """Millimetres of the joint on the paper."""

    paper: Paper
    origin: Point
    scale: float

    def at(self, x_mm: float, y_mm: float) -> Point:
        return self.origin[0] + self.scale * x_mm, self.origin[1] + self.scale * y_mm

    def box(self, box: Box, fill: str, zorder: float = 0.5, gid: str | None = None) -> None:
        self.paper.box((*self.at(*box[:2]), *self.at(*box[2:])), fill, zorder=zorder, gid=gid)

    def face(self, start: Point, end: Point, *, heated: bool = False) -> None:
        self.paper.face(self.at(*start), self.at(*end), heated=heated)

    def bar(
        self, from_mm: float, to_mm: float, y_mm: float, thick_mm: float, fill: str, zorder: float
    ) -> None:
        half_mm = max(thick_mm, (1.5 if fill == MORTAR else 0.7) / self.scale) / 2
        self.box((from_mm, y_mm - half_mm, to_mm, y_mm + half_mm), fill, zorder)

    def chain(self, axis: int, stops_mm: list[float], side_mm: float, out: float, name: str = "") -> None:
        """Dimensions between the stops, ``out`` on the paper from the line at ``side_mm``."""
        stops = [self.origin[axis] + self.scale * mm for mm in stops_mm]
        start = self.origin[1 - axis] + self.scale * side_mm
        self.paper.chain(axis, stops, np.diff(stops_mm).tolist(), at=start + out, start=start, name=name)


def _fitted(paper: Paper, frame: Box, extent: Box) -> _View:
    scale = min((frame[n + 2] - frame[n]) / (extent[n + 2] - extent[n]) for n in (0, 1))
    x, y = ((frame[n] + frame[n + 2] - scale * (extent[n] + extent[n + 2])) / 2 for n in (0, 1))
    return _View(paper, (x, y), scale)


@own_style()
def joint_figure(result: RebarCheck, *, height_mm: float = HEIGHT_MM, width_mm: float = WIDTH_MM) -> Figure:
    """A section along the bar and one across it, under the governing load."""
    design, paper = result.design, Paper(height_mm, width_mm)
    one = max(result.results, key=lambda one: one.rank)
    cross_mm = width_mm * 12 / 17  # where the cross-section begins
    along = (20.0, 13.0, cross_mm - 21, height_mm - 16)
    across = (cross_mm + 4, 15.0, width_mm * 79 / 85, height_mm - 16)
    paper.text((1, height_mm - 2), "Section along the bar", ha="left", weight="bold")
    paper.text((cross_mm - 4, height_mm - 2), "Section at the joint", ha="left", weight="bold")
    (_lap if design.case.kind == "lap" else _anchorage)(paper, design, one, along)
    _across(paper, design, across)
    return paper.figure


def _bonded_bar(view: _View, design: JointDesign, one: BarResult, start_mm: float) -> None:
    """The bar from ``start_mm`` in the new member, its mortar, and its force."""
    bar, paper = design.case.bar, view.paper
    axis_mm = bar.cover_mm + bar.diameter_mm / 2
    view.bar(0, design.embedment_mm, axis_mm, design.hole_mm or 1.25 * bar.diameter_mm, MORTAR, 2)
    view.bar(start_mm, design.embedment_mm, axis_mm, bar.diameter_mm, _BAR, 3)
    x, y = view.at(start_mm, axis_mm)
    ends = [(x - 1, y), (x - 11, y)]
    paper.arrow(*(ends if one.n_kn > 0 else ends[::-1]))
    paper.text((x - 1, y + 2.8), f"{number(abs(one.n_kn))} kN", color=LOAD, ha="right")


def _lap(paper: Paper, design: JointDesign, one: BarResult, frame: Box) -> None:
    case, depth_mm, heated = design.case, design.embedment_mm, bool(design.fire_minutes)
    high_mm, bar_mm, cover_mm = case.member.thickness_mm, case.bar.diameter_mm, case.bar.cover_mm
    start_mm, end_mm = -0.35 * max(depth_mm, high_mm), depth_mm + 0.12 * max(depth_mm, high_mm)
    view = _fitted(paper, frame, (start_mm, 0, end_mm, high_mm))
    view.box((start_mm, 0, 0, high_mm), _NEW)
    view.box((0, 0, end_mm, high_mm), CONCRETE)
    view.face((start_mm, 0), (end_mm, 0), heated=heated)
    view.face((end_mm, high_mm), (start_mm, high_mm))
    paper.line(view.at(0, 0), view.at(0, high_mm), linestyle="--", width_pt=0.6)
    # The existing bar lies beside the new one. It is drawn a little towards the middle, so that both show.
    shift_mm = np.copysign(max(2 * bar_mm, 2 / view.scale), high_mm / 2 - cover_mm)
    view.bar(design.end_cover_mm, end_mm, cover_mm + bar_mm / 2 + shift_mm, bar_mm, MUTED, 1)
    _bonded_bar(view, design, one, start_mm)
    view.chain(0, [design.end_cover_mm, depth_mm], high_mm, 3, "l_0")
    view.chain(0, [0, depth_mm], high_mm, 8.5, "l_v")
    view.chain(1, [0, cover_mm], end_mm, 6, "c")
    view.chain(1, [0, high_mm], end_mm, 12)
    x, y = view.at(0, 0)
    paper.text((x - 2, y - 4.5), "new slab", color=MUTED, ha="right")
    paper.text((x + 2, y - 4.5), "existing slab, with its bar in grey", color=MUTED, ha="left")


def _anchorage(paper: Paper, design: JointDesign, one: BarResult, frame: Box) -> None:
    case, heated, high_mm = design.case, bool(design.fire_minutes), design.wall.beam_height_mm
    wall_mm = case.member.thickness_mm
    start_mm, low_mm, top_mm = -0.7 * max(wall_mm, high_mm), -0.4 * high_mm, 1.15 * high_mm
    view = _fitted(
        paper, (frame[0], frame[1] - 2, frame[2], frame[3] + 9), (start_mm, low_mm, wall_mm, top_mm)
    )
    view.box((start_mm, 0, 0, high_mm), _NEW)
    view.box((0, low_mm, wall_mm, top_mm), CONCRETE)
    view.face((start_mm, 0), (0, 0), heated=heated)
    view.face((0, 0), (0, low_mm), heated=heated)
    for ends in (
        ((0, high_mm), (start_mm, high_mm)),
        ((0, top_mm), (0, high_mm)),
        ((wall_mm, low_mm), (wall_mm, top_mm)),
    ):
        view.face(*ends)
    paper.line(view.at(0, 0), view.at(0, high_mm), linestyle="--", width_pt=0.6)
    _bonded_bar(view, design, one, start_mm)
    axis_mm = case.bar.cover_mm + case.bar.diameter_mm / 2
    view.chain(0, [0, case.bar.length_mm], axis_mm, 4, "l_v")
    view.chain(0, [0, wall_mm], low_mm, -6)
    paper.text(view.at(start_mm / 2, high_mm + 2.5 / view.scale), "new beam", color=MUTED)
    paper.text(view.at(wall_mm / 2, top_mm + 2 / view.scale), "existing wall", color=MUTED)


def _across(paper: Paper, design: JointDesign, frame: Box) -> None:
    case, bar, heated = design.case, design.case.bar, bool(design.fire_minutes)
    axis_mm, step_mm = bar.cover_mm + bar.diameter_mm / 2, case.spacing_mm or 0.0
    high_mm = case.beam.height_mm if case.beam else case.member.thickness_mm
    count = bar.count if case.beam else min(bar.count, _MOST_BARS)
    first_mm = axis_mm if case.beam else max(step_mm / 2, high_mm / 4)
    wide_mm = case.beam.width_mm if case.beam else 2 * first_mm + (count - 1) * step_mm
    view = _fitted(paper, frame, (0, 0, wide_mm, high_mm))
    view.box((0, 0, wide_mm, high_mm), _NEW if case.beam else CONCRETE)
    view.face((0, 0), (wide_mm, 0), heated=heated)
    view.face((wide_mm, high_mm), (0, high_mm))
    stops_mm = [first_mm + n * step_mm for n in range(count)]
    for x_mm in stops_mm:
        paper.disc(view.at(x_mm, axis_mm), max(0.55, view.scale * bar.diameter_mm / 2), _BAR, zorder=3)
    has_room = count > 1 and step_mm * view.scale > 7.5
    if has_room:
        view.chain(0, stops_mm, 0, -6.5)
    if case.beam:
        view.face((0, high_mm), (0, 0), heated=heated)
        view.face((wide_mm, 0), (wide_mm, high_mm), heated=heated)
        view.chain(0, [0, wide_mm], high_mm, 3)
        view.chain(1, [0, high_mm], wide_mm, 7)
        view.chain(1, [0, bar.cover_mm], 0, -4, "c")
    label = f"{bar.count} × Ø{number(bar.diameter_mm)}"
    label += f" at {number(step_mm, 1)}" if step_mm and not has_room else ""
    label += f", in holes of Ø{number(design.hole_mm)}" if design.hole_mm else ""
    paper.text((view.at(wide_mm / 2, 0)[0], view.origin[1] - (11 if has_room else 6)), label)


@own_style()
def fire_figure(result: RebarCheck, minutes: float) -> Figure:
    """The field round the bar at one time, and the bond strength at each time."""
    design, heat = result.design, result.temperatures
    assert heat is not None
    bar, law = design.case.bar, design.rules.fire_bond(design.case.bar.diameter_mm)
    figure, (left, right) = new_figure(1, 2, height_mm=68)
    rows = {time: heat.solution.minutes.index(time) for time in design.fire_minutes}
    if isinstance(heat, JointField):
        x_mm, y_mm = heat.depth_mm, heat.covers_mm
        field_c = np.array([heat.at(cover_mm)[rows[minutes]] for cover_mm in y_mm])
        left.set(xlabel="← beam     depth in mm     wall →", ylabel="From soffit and side in mm")
        left.axvline(0, color=INK, linewidth=0.6, linestyle="--")
        ends_mm = (-0.4 * bar.length_mm, min(x_mm[-1], 1.2 * bar.length_mm))
        for time, anchorage in ((time, design.anchorage(heat, time)) for time in rows):
            right.stairs(
                law.f_bd_fi_mpa(anchorage.segment_c),
                anchorage.length_mm,
                baseline=None,
                label=f"{time:g} min",
            )
        right.axvline(bar.length_mm, color=INK, linewidth=0.8)
        right.set(xlabel="Depth in the wall in mm", xlim=(0, ends_mm[1]))
    else:
        line = heat.solution.lines[0]
        ends_mm = (-0.4 * design.embedment_mm, 1.2 * design.embedment_mm)
        x_mm, y_mm, field_c = (
            np.array(ends_mm),
            line.depth_mm,
            np.column_stack([line.peak_c[rows[minutes]]] * 2),
        )
        left.set(xlabel="From the joint in mm", ylabel="From the heated face in mm")
        for time, row in rows.items():
            right.plot(y_mm, law.f_bd_fi_mpa(line.peak_c[row]), label=f"{time:g} min")
        right.axvline(bar.cover_mm, color=INK, linewidth=0.8)
        right.set(xlabel="Cover in mm", xlim=(0, min(y_mm[-1], max(300, 1.2 * bar.cover_mm))))
    _bands(left, x_mm, y_mm, field_c, law.theta_max_c)
    left.plot(
        [ends_mm[0], design.embedment_mm], [bar.cover_mm] * 2, color=INK, linewidth=2.2, solid_capstyle="butt"
    )
    left.set(title=f"After {minutes:g} min", xlim=(max(ends_mm[0], x_mm[0]), ends_mm[1]))
    right.set(ylabel=symbols("f_bd,fi in MPa"), ylim=(0, None))
    if len(rows) <= 8:
        right.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.8)
    return figure


def _bands(axes: Axes, x_mm: np.ndarray, y_mm: np.ndarray, field_c: np.ndarray, theta_max_c: float) -> None:
    levels_c = field_levels_c(float(field_c.max()))
    bands = axes.contourf(x_mm, y_mm, field_c, levels=levels_c, colors=HEAT_COLOURS[: len(levels_c) - 1])
    if field_c.min() < theta_max_c < field_c.max():
        axes.contour(x_mm, y_mm, field_c, [theta_max_c], colors=ISOTHERM, linestyles=":")
    axes.grid(False)
    assert axes.figure
    axes.figure.colorbar(bands, ax=axes, label="Temperature in °C", location="left", aspect=30, pad=0.02)
