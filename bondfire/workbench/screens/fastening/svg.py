"""The pens of a technical drawing as elements of an SVG, and the parts of it that a user can take hold of."""

import math
from collections.abc import Sequence
from typing import Any

from bondfire.reports.plots.colours import INK
from bondfire.reports.plots.drawn.pens import LOAD, TEXT_PT, Pens
from bondfire.reports.text import sym
from bondfire.workbench.widgets.elements import spans
from resistance.en1992_4.layout import Box, Point

_MM_A_PT = 25.4 / 72
_FINEST_MM = 0.16  # a screen shows no finer line
_LETTER = 0.46  # the mean width of one, for its size
_MARGIN_MM = 2.5  # of the card, which a label may use
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


class SvgPens(Pens):
    """``parts`` holds the place of each part that has a name: a line, a disc, or a figure with its text."""

    def __init__(self, width_mm: float, height_mm: float) -> None:
        self._width_mm, self._height_mm = width_mm, height_mm
        self._strokes: list[tuple[float, str, dict[str, Any], list[list[str]]]] = []
        self.parts: dict[str, dict[str, Any]] = {}

    @property
    def strokes(self) -> list[list[Any]]:
        """Each one's tag, attributes and text, from the lowest up."""
        return [list(one[1:]) for one in sorted(self._strokes, key=lambda one: one[0])]

    def line(self, *points: Point, colour: str = INK, width_pt: float = 0.35, **style: Any) -> None:
        path, pen = "", "M"
        for point in points:
            path += "" if math.isnan(point[0]) else "{}{} {}".format(pen, *self._at(point))
            pen = "M" if math.isnan(point[0]) else "L"
        self._add("path", {"d": path, "fill": "none", **_stroke(colour, width_pt, style)}, style, 2)
        if gid := style.get("gid"):
            self.place(gid, points[0], points[-1])

    def box(self, box: Box, fill: str | None, outline_pt: float = 0.0, **style: Any) -> None:
        x0, y0, x1, y1 = box
        self.polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill or "none", outline_pt=outline_pt, **style)

    def disc(self, at: Point, radius_mm: float, fill: str, **style: Any) -> None:
        x, y = self._at(at)
        self._add("circle", {"cx": x, "cy": y, "r": round(radius_mm, 2), "fill": fill}, style, 1)
        if gid := style.get("gid"):
            self.parts[gid] = {"at": [x, y], "radius": radius_mm}

    def polygon(self, corners: Sequence[Point], fill: str, **style: Any) -> None:
        points = " ".join("{},{}".format(*self._at(corner)) for corner in corners)
        width_pt = style.get("outline_pt")
        outline = _stroke(style.get("edgecolor", INK), width_pt, style) if width_pt else {}
        self._add("polygon", {"points": points, "fill": fill, **outline}, style, 1)

    def text(self, at: Point, markup: str, *verbatim: str, **style: Any) -> None:
        (x, y), words, turn = self._at(at), sym(markup, *verbatim), style.get("rotation", 0)
        size_mm = style.get("fontsize", TEXT_PT) * _MM_A_PT * 1.08
        if style.get("ha") == "left" and not turn:  # a long label of a load stays on the sheet
            x = round(min(x, self._width_mm + _MARGIN_MM - _LETTER * size_mm * len(str(words))), 2)
        attributes = {
            "transform": f"translate({x} {y}) rotate({-turn})",
            "y": round(size_mm * (0.35 if style.get("va", "center") == "center" else -0.15), 2),
            "text-anchor": _ANCHORS[style.get("ha", "center")],
            "font-size": round(size_mm, 2),
            "font-weight": style.get("weight"),
            "font-style": style.get("style"),
            "fill": style.get("color", INK),
        }
        self._add("text", attributes, style, 6, spans(words))
        if gid := style.get("gid"):
            self.parts[gid] = {"at": [x, y], "text": str(words), "upright": bool(turn)}

    def place(self, gid: str, start: Point, end: Point) -> None:
        self.parts[gid] = {"at": self._at(start)} | ({"radius": 1} if start == end else {"to": self._at(end)})

    def _at(self, point: Point) -> list[float]:
        return [round(float(point[0]), 2), round(self._height_mm - float(point[1]), 2)]

    def _add(
        self,
        tag: str,
        attributes: dict[str, Any],
        style: dict[str, Any],
        layer: float,
        text: Sequence[list[str]] = (),
    ) -> None:
        if LOAD in attributes.values():
            attributes["class"] = "load"
        given = {name: value for name, value in attributes.items() if value is not None}
        self._strokes.append((style.get("zorder", layer), tag, given, list(text)))


def _stroke(colour: str, width_pt: float, style: dict[str, Any]) -> dict[str, Any]:
    width_mm, dashes = max(_FINEST_MM, width_pt * _MM_A_PT), style.get("linestyle", "-")
    lengths = dashes[1] if isinstance(dashes, tuple) else (1, 2) if dashes == ":" else ()
    return {
        "stroke": colour,
        "stroke-width": round(width_mm, 2),
        "stroke-dasharray": " ".join(f"{width_mm * length:.2f}" for length in lengths) or None,
    }
