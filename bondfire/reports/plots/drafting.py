"""Pens for a technical drawing. Every length here is in millimetres on the paper, from its lower left."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from bondfire.reports.plots.colours import ALERT, INK, MUTED
from bondfire.reports.plots.style import WIDTH_MM, symbols
from bondfire.reports.text import figure as number
from resistance.en1992_4.layout import Box, Point

CONCRETE, STEEL, MORTAR, LOAD = "#eeebe4", "#a9c4dd", "#f0c987", "#0060a0"
TEXT_PT = 7.0
_LETTER_MM = 1.55  # the width of a digit


class Paper:
    """A figure to draw on. A ``gid`` becomes the id of that part in an SVG, for a screen to find it by."""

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

    def text(self, at: Point, markup: str, *verbatim: str, **style: Any) -> None:
        """Our own words with subscripts. Users' words go into ``verbatim``."""
        style = {"ha": "center", "va": "center", "fontsize": TEXT_PT, "color": INK, "zorder": 6, **style}
        self.axes.text(*at, symbols(markup, *verbatim), **style)

    def face(self, start: Point, end: Point, *, heated: bool, gid: str | None = None) -> None:
        """A face of the member. One in the fire is red and has ticks, on the right of its direction."""
        self.line(start, end, colour=ALERT if heated else INK, width_pt=1.6, gid=gid, zorder=2.2)
        if heated:
            length_mm = math.dist(start, end)
            along = np.subtract(end, start) / length_mm
            tick = 1.2 * np.array([along[1], -along[0]]) + 0.7 * along
            roots = np.linspace(start, end - 0.7 * along, max(2, round(length_mm / 1.8)))
            strokes = np.stack([roots, roots + tick, np.full_like(roots, np.nan)], axis=1).reshape(-1, 2)
            self.line(*map(tuple, strokes), colour=ALERT, width_pt=0.4, zorder=0.9)

    def arrow(self, *path: Point, colour: str = LOAD, width_pt: float = 1.1, head_mm: float = 2.0) -> None:
        """A line with a head at its last point."""
        tip, along = np.array(path[-1]), np.subtract(path[-1], path[-2])
        along = head_mm * along / np.hypot(*along)
        side, neck = 0.33 * np.array([-along[1], along[0]]), tip - along
        self.line(*path[:-1], tuple(neck), colour=colour, width_pt=width_pt, zorder=5)
        self.axes.add_patch(Polygon([tip, neck + side, neck - side], color=colour, linewidth=0, zorder=5))

    def turn(self, centre: Point, radius_mm: float, start_deg: float, end_deg: float) -> None:
        """A curved arrow, for a moment."""
        neck = math.radians(end_deg) - math.copysign(2.0 / radius_mm, end_deg - start_deg)
        angles = [*np.linspace(math.radians(start_deg), neck, 24), math.radians(end_deg)]
        self.arrow(
            *((centre[0] + radius_mm * math.cos(a), centre[1] + radius_mm * math.sin(a)) for a in angles)
        )

    def axes_mark(self, at: Point, right: str, up: str) -> None:
        """The directions of two axes."""
        x, y = at
        for tip, name, label in (((x + 5, y), right, (x + 6.3, y)), ((x, y + 5), up, (x, y + 6.6))):
            self.arrow(at, tip, colour=MUTED, width_pt=0.5, head_mm=1.3)
            self.text(label, name, color=MUTED, style="italic")

    def chain(
        self,
        axis: int,
        stops: Sequence[float],
        lengths_mm: Sequence[float],
        *,
        at: float,
        start: float,
        name: str = "",
        cut: Sequence[bool] = (),
    ) -> None:
        """A row of dimensions along x (0) or y (1), on the line ``at``, with witness lines from ``start``.

        ``lengths_mm`` are the true lengths between the rising ``stops``. One that is ``cut`` has a break.
        """

        def point(along: float, across: float) -> Point:
            return (across, along) if axis else (along, across)

        outward, above = math.copysign(1, at - start), -1 if axis else 1
        self.line(point(stops[0] - 1, at), point(stops[-1] + 1, at))
        for stop in stops:
            self.line(point(stop, start), point(stop, at + outward), colour=MUTED, width_pt=0.25)
            self.line(point(stop - 0.6, at - 0.6), point(stop + 0.6, at + 0.6), width_pt=0.7)
        for (low, high), is_cut in zip(pairwise(stops), cut, strict=False):
            if is_cut:
                zigzag = ((-1.0, 0.0), (-0.4, -1.0), (0.4, 0.6), (1.0, 0.0))
                self.line(*(point((low + high) / 2 + a, at + above * b) for a, b in zigzag), width_pt=0.6)
        free_from = {above: -math.inf, -above: -math.inf}
        for low, high, label in _labels(stops, lengths_mm, name):
            middle, half = (low + high) / 2, _LETTER_MM * len(label) / 2
            # A figure that would run into the one before it goes to the other side of the line.
            side = above if middle - half >= free_from[above] else min(free_from, key=free_from.__getitem__)
            middle = max(middle, free_from[side] + half)
            free_from[side] = middle + half + 0.5
            self.text(point(middle, at + side * (2.1 if name else 1.8)), label, rotation=90 * axis)


def _labels(stops: Sequence[float], lengths_mm: Sequence[float], name: str) -> list[tuple[float, float, str]]:
    """The figure of each length. Equal ones that have no room share one, as in 5 × 80."""
    runs: list[tuple[float, float, str, int]] = []
    for (low, high), length_mm in zip(pairwise(stops), lengths_mm, strict=True):
        label = f"{name} = " * bool(name) + number(length_mm, 1)
        if runs and runs[-1][2] == label and high - low < _LETTER_MM * len(label) + 0.5:
            runs[-1] = (runs[-1][0], high, label, runs[-1][3] + 1)
        else:
            runs.append((low, high, label, 1))
    return [(low, high, f"{count} × " * (count > 1) + label) for low, high, label, count in runs]
