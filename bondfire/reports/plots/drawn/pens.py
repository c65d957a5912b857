"""Pens for a technical drawing. Every length here is in millimetres on the paper, from its lower left."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from bondfire.reports.plots.colours import ALERT, INK, MUTED
from bondfire.reports.text import figure as number
from resistance.en1992_4.layout import Box, Point

CONCRETE, STEEL, MORTAR, LOAD = "#eeebe4", "#a9c4dd", "#f0c987", "#0060a0"
TEXT_PT = 7.0
_LETTER_MM = 1.55  # the width of a digit


class Pens(ABC):
    """All is drawn with five strokes. ``style`` has Matplotlib's keywords, and a ``gid`` names a part."""

    @abstractmethod
    def line(self, *points: Point, colour: str = INK, width_pt: float = 0.35, **style: Any) -> None:
        """It is broken at a point that is not a number."""

    @abstractmethod
    def box(self, box: Box, fill: str | None, outline_pt: float = 0.0, **style: Any) -> None: ...

    @abstractmethod
    def disc(self, at: Point, radius_mm: float, fill: str, **style: Any) -> None: ...

    @abstractmethod
    def polygon(self, corners: Sequence[Point], fill: str, **style: Any) -> None: ...

    @abstractmethod
    def text(self, at: Point, markup: str, *verbatim: str, **style: Any) -> None:
        """Our own words with subscripts. Users' words go into ``verbatim``."""

    def place(self, gid: str, start: Point, end: Point) -> None:  # noqa: B027
        """Where a part lies that has no stroke of its own, for a screen to take hold of."""

    def face(
        self, start: Point, end: Point, *, heated: bool, gid: str | None = None, cover_mm: float = 0.0
    ) -> None:
        """A face of the member. One in the fire is red, with ticks on its right, beyond any ``cover_mm``."""
        self.line(start, end, colour=ALERT if heated else INK, width_pt=1.6, gid=gid, zorder=2.2)
        if heated and (length_mm := math.dist(start, end)):
            along = np.subtract(end, start) / length_mm
            outward = np.array([along[1], -along[0]])
            tick = 1.2 * outward + 0.7 * along
            roots = np.linspace(start, end - 0.7 * along, max(2, round(length_mm / 1.8)))
            roots += cover_mm * outward
            strokes = np.stack([roots, roots + tick, np.full_like(roots, np.nan)], axis=1).reshape(-1, 2)
            self.line(*map(tuple, strokes), colour=ALERT, width_pt=0.4, zorder=0.9)

    def arrow(self, *path: Point, colour: str = LOAD, width_pt: float = 1.1, head_mm: float = 2.0) -> None:
        """A line with a head at its last point."""
        tip, along = np.array(path[-1]), np.subtract(path[-1], path[-2])
        along = head_mm * along / np.hypot(*along)
        side, neck = 0.33 * np.array([-along[1], along[0]]), tip - along
        self.line(*path[:-1], tuple(neck), colour=colour, width_pt=width_pt, zorder=5)
        self.polygon([tuple(tip), tuple(neck + side), tuple(neck - side)], colour, zorder=5)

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
        lengths_mm: Sequence[float | None],
        *,
        at: float,
        start: float,
        name: str = "",
        cut: Sequence[bool] = (),
        gids: Sequence[str] = (),
    ) -> None:
        """A row of dimensions along x (0) or y (1), on the line ``at``, with witness lines from ``start``.

        ``lengths_mm`` are the true lengths between the rising ``stops``. One that is ``cut`` has a break.
        ``gids`` name their figures. A figure that several share has all their names, joined by "+".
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
        for first, last, label in _labels(stops, lengths_mm, name):
            middle, half = (stops[first] + stops[last]) / 2, _LETTER_MM * len(label) / 2
            # A figure that would run into the one before it goes to the other side of the line.
            side = above if middle - half >= free_from[above] else min(free_from, key=free_from.__getitem__)
            middle = max(middle, free_from[side] + half)
            free_from[side] = middle + half + 0.5
            gid = "+".join(gids[first:last]) or None
            self.text(point(middle, at + side * (2.1 if name else 1.8)), label, rotation=90 * axis, gid=gid)


def _labels(
    stops: Sequence[float], lengths_mm: Sequence[float | None], name: str
) -> list[tuple[int, int, str]]:
    """Each figure, after its first and last stop. Equal ones that have no room share one, as in 5 × 80."""
    runs: list[tuple[int, int, str]] = []
    for at, ((low, high), length_mm) in enumerate(zip(pairwise(stops), lengths_mm, strict=True)):
        label = f"{name} = " * bool(name) + ("?" if length_mm is None else number(length_mm, 1))
        if runs and runs[-1][2] == label and high - low < _LETTER_MM * len(label) + 0.5:
            runs[-1] = (runs[-1][0], at + 1, label)
        else:
            runs.append((at, at + 1, label))
    return [(first, last, f"{last - first} × " * (last - first > 1) + label) for first, last, label in runs]
