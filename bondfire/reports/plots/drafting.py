"""The pens of a technical drawing, on a figure of Matplotlib."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from bondfire.reports.plots.colours import INK
from bondfire.reports.plots.drawn.pens import TEXT_PT, Pens
from bondfire.reports.plots.style import WIDTH_MM, symbols
from resistance.en1992_4.layout import Box, Point


class Paper(Pens):
    """A figure to draw on. A ``gid`` becomes the id of that part in an SVG."""

    def __init__(self, height_mm: float, width_mm: float = WIDTH_MM) -> None:
        self.figure = Figure(figsize=(width_mm / 25.4, height_mm / 25.4))
        self.axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width_mm), ylim=(0, height_mm))
        self.axes.set_axis_off()

    def line(self, *points: Point, colour: str = INK, width_pt: float = 0.35, **style: Any) -> None:
        self.axes.plot(*zip(*points, strict=True), color=colour, linewidth=width_pt, **style)

    def box(self, box: Box, fill: str | None, outline_pt: float = 0.0, **style: Any) -> None:
        x0, y0, x1, y1 = box
        style = {"facecolor": fill or "none", "edgecolor": INK, "linewidth": outline_pt, **style}
        self.axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, **style))

    def disc(self, at: Point, radius_mm: float, fill: str, **style: Any) -> None:
        self.axes.add_patch(Circle(at, radius_mm, facecolor=fill, edgecolor=INK, linewidth=0.5, **style))

    def polygon(self, corners: Sequence[Point], fill: str, **style: Any) -> None:
        self.axes.add_patch(Polygon(corners, color=fill, linewidth=0, **style))

    def text(self, at: Point, markup: str, *verbatim: str, **style: Any) -> None:
        style = {"ha": "center", "va": "center", "fontsize": TEXT_PT, "color": INK, "zorder": 6, **style}
        self.axes.text(*at, symbols(markup, *verbatim), **style)
