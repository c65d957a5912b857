"""A fastening in plan, with the projected area of each concrete mode."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Polygon, Rectangle
from matplotlib.path import Path

from bondfire.fastening.overview.envelope import most_used
from bondfire.fastening.results import TITLES, Check, LoadResult, Mode
from bondfire.inputs.case import Case
from bondfire.reports.keys import SIDES
from bondfire.reports.plots.colours import ALERT, COLOURS, GRID, INK, MUTED
from bondfire.reports.plots.style import WIDTH_MM, new_figure, own_style, symbols
from resistance.en1992_4.layout import EDGES, Box, Shape
from resistance.traced import digits

_COLOURS = dict(zip(("cone", "pullout", "splitting", "edge"), COLOURS, strict=False))
_COLUMNS = 4
KEY = (
    "Heavy lines are edges, and red ones are in the fire. Filled circles are the fasteners that act in the "
    "mode. The plate is dashed, and hatched where it presses on the concrete."
)


@own_style()
def layout_figure(case: Case) -> Figure:
    """The member's edges, the plate and the numbered fasteners."""
    figure, (axes,) = new_figure(height_mm=80)
    _draw(axes, case, {}, tuple(range(len(case.layout.points))))
    axes.set(xlabel="x in mm", ylabel="y in mm")
    return figure


@own_style()
def plan_figure(result: Check, one: LoadResult | None = None, *, width_mm: float | None = None) -> Figure:
    """One panel for each mode that has an area. The default is the load and time that is used most.

    With ``width_mm``, the panels stand below one another, in a column that wide.
    """
    case = result.design.case
    one = one or most_used(result.results)
    drawn = [(name, mode) for name, mode in one.rows if mode.shapes]
    if not drawn:
        return layout_figure(case)
    columns = len(drawn) if len(drawn) <= _COLUMNS else _COLUMNS - (len(drawn) <= 6)
    rows = math.ceil(len(drawn) / columns)
    if width_mm:
        figure, panels = new_figure(len(drawn), width_mm=width_mm, height_mm=len(drawn) * 0.85 * width_mm)
    else:
        figure, panels = new_figure(rows, columns, height_mm=8 + rows * min(WIDTH_MM / columns + 4, 50))
    for axes, (name, mode) in zip(panels, drawn, strict=False):
        _draw(axes, case, mode.shapes, mode.fasteners)
        if one.forces.bearing_mm and name in _COLOURS and name != "edge":
            axes.add_patch(
                Polygon(one.forces.bearing_mm, fill=False, hatch="//////", color=MUTED, linewidth=0)
            )
        if name in ("pryout", "edge"):
            _draw_shear(axes, case, one)
        axes.set_title(symbols(_title(name, mode)), loc="left", fontsize=7.5)
    for axes in panels[len(drawn) :]:
        axes.set_visible(False)
    figure.suptitle(symbols("{}, {}: x to the right and y upwards, in mm", one.when, one.load), fontsize=8.5)
    return figure


def _title(name: str, mode: Mode) -> str:
    areas = [step for step in mode.steps if step.symbol.startswith(("A_c", "A_p"))]
    title = TITLES[name].capitalize() + (f" at {SIDES[mode.edge]}" if mode.edge else "")
    return "\n".join([title, *(f"{step.symbol} = {digits(step.value)} mm²" for step in areas)])


def _draw(axes: Axes, case: Case, shapes: Mapping[str, Shape], acting: tuple[int, ...]) -> None:
    layout, view = case.layout, _view(case, shapes)
    x0, y0, x1, y1 = layout.clip(view)
    axes.grid(False)
    axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, color=GRID, alpha=0.5, linewidth=0))
    for name, shape in shapes.items():
        for piece in shape:
            outline = Path.make_compound_path(*(Path(np.array(ring), closed=True) for ring in piece))
            colour = _COLOURS[name]
            axes.add_patch(PathPatch(outline, facecolor=(colour, 0.25), edgecolor=colour, linewidth=0.8))
    for name, at_mm in layout.edges.items():
        ends = ((at_mm, at_mm), (y0, y1)) if EDGES[name][0] == 0 else ((x0, x1), (at_mm, at_mm))
        axes.plot(*ends, color=ALERT if name in case.member.exposed_edges else INK, linewidth=2)
    if size := case.plate.size_mm:
        corner = (-size[0] / 2, -size[1] / 2)
        axes.add_patch(Rectangle(corner, *size, fill=False, color=INK, linestyle="--", linewidth=0.7))
    for index, point in enumerate(layout.points):
        axes.plot(*point, "o", color=INK, markerfacecolor=INK if index in acting else "white", markersize=4)
        axes.annotate(
            str(index + 1), point, xytext=(2.5, 2.5), textcoords="offset points", fontsize=6.5, color=INK
        )
    axes.set(xlim=view[0::2], ylim=view[1::2], aspect="equal", anchor="N")
    axes.locator_params(nbins=5)
    axes.tick_params(labelsize=6.5)


def _view(case: Case, shapes: Mapping[str, Shape]) -> Box:
    """A square round the fasteners, the plate, the areas and the edges that are not far beyond them."""
    corners = (point for shape in shapes.values() for piece in shape for point in piece[0])
    points = [*case.layout.points, *corners]
    if size := case.plate.size_mm:
        points += [(-size[0] / 2, -size[1] / 2), (size[0] / 2, size[1] / 2)]
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    if not shapes:
        low, high = low - case.fastener.hef_mm / 2, high + case.fastener.hef_mm / 2
    reach_mm = (3 if shapes else 10) * case.fastener.hef_mm
    for name, distance_mm in case.layout.edge_distances_mm.items():
        if distance_mm <= reach_mm:
            axis, at_mm = EDGES[name][0], case.layout.edges[name]
            low[axis], high[axis] = min(low[axis], at_mm), max(high[axis], at_mm)
    x_mm, y_mm = (low + high) / 2
    half_mm = max(0.58 * float(np.max(high - low)), 4 * case.fastener.diameter_mm)
    return x_mm - half_mm, y_mm - half_mm, x_mm + half_mm, y_mm + half_mm


def _draw_shear(axes: Axes, case: Case, one: LoadResult) -> None:
    largest_kn = max(math.hypot(*force) for force in one.shear_kn)
    (x_mm, y_mm), (u, v) = np.transpose(case.layout.points), np.transpose(one.shear_kn) / largest_kn
    axes.quiver(x_mm, y_mm, u, v, color=INK, scale=10, width=0.006)
