"""Curves in the reports' colours. Titles and names are the page's own text, so they get true subscripts."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from nicegui import ui

from bondfire.reports.plots.colours import COLOURS, GRID, INK, MUTED
from bondfire.reports.text import Text
from bondfire.workbench.widgets.elements import Words, box


@dataclass(frozen=True)
class ChartSeries:
    """None in ``y`` is a gap. Round a resistance down first: the tooltip shows the values as they are."""

    name: Text
    x: Sequence[float]
    y: Sequence[float | None]
    _: KW_ONLY
    colour: str = ""
    style: Literal["line", "dashed", "points", "rings", "band"] = "line"
    in_legend: bool = True


class Chart:
    """``on_pick`` gets the index of a clicked curve and of its point."""

    def __init__(
        self,
        title: Text,
        x_title: Text,
        *,
        height_px: int = 200,
        on_pick: Callable[[int, int], Any] | None = None,
    ) -> None:
        with box("chart", "figure") as self.element:
            with box("row spread", "figcaption"):
                Words(title, "title")
                self._legend = box("legend")
            self.echart = ui.echart({}, renderer="svg").style(f"height: {height_px}px")
            self.echart.props.update({"role": "img", "aria-label": f"{title}, against {x_title}"})
            Words(x_title, "axis")
        self._keys: Sequence[tuple[Text, str, str]] = []
        if on_pick:
            self.echart.on_point_click(lambda event: on_pick(event.series_index, event.data_index))

    def show(
        self,
        curves: Sequence[ChartSeries],
        *,
        x: dict[str, Any] | None = None,
        y: dict[str, Any] | None = None,
        **more: Any,
    ) -> None:
        """``x`` and ``y`` add to ECharts' options of each axis, and ``more`` to the whole."""
        colours = [one.colour or COLOURS[at % len(COLOURS)] for at, one in enumerate(curves)]
        self.echart.options.clear()
        self.echart.options.update(
            animation=False,
            textStyle={"fontFamily": "inherit"},
            grid={"left": 44, "right": 14, "top": 10, "bottom": 24},
            # richText draws the tooltip as text. The default would take a name as HTML.
            tooltip={
                "trigger": "axis",
                "renderMode": "richText",
                "confine": True,
                "textStyle": {"color": INK},
            },
            xAxis=_axis() | (x or {}),
            yAxis=_axis() | (y or {}),
            series=[*map(_series, curves, colours)],
        )
        self.echart.options.update(more)
        self.echart.update()
        keys = [
            (one.name, colour, one.style)
            for one, colour in zip(curves, colours, strict=True)
            if one.in_legend
        ]
        if keys != self._keys:
            self._keys = keys
            with self._legend.clear():
                for name, colour, style in keys if len(keys) > 1 else ():
                    Words(name, f"key {style}").style(f"--key: {colour}")


def _axis() -> dict[str, Any]:
    lines = {"axisLine": {"lineStyle": {"color": MUTED}}, "splitLine": {"lineStyle": {"color": GRID}}}
    # Without the comma that ECharts puts in 1,200, which many of our users read as a decimal sign.
    labels = {"color": MUTED, ":formatter": "String", "hideOverlap": True}
    return {"type": "value", "axisLabel": labels, **lines}


def _series(curve: ChartSeries, colour: str) -> dict[str, Any]:
    data = [[float(x), None if y is None else float(y)] for x, y in zip(curve.x, curve.y, strict=True)]
    # Braces would start one of ECharts' styles.
    shared = {"name": str(curve.name).replace("{", "(").replace("}", ")"), "data": data, "color": colour}
    if curve.style in ("points", "rings"):
        ring = {"color": "white", "borderColor": colour, "borderWidth": 1.5} if curve.style == "rings" else {}
        return shared | {"type": "scatter", "symbolSize": 9, "itemStyle": {"opacity": 1, **ring}}
    if curve.style == "band":  # its points run out along one edge, and back along the other
        return shared | {
            "type": "line",
            "showSymbol": False,
            "lineStyle": {"width": 0},
            "areaStyle": {"opacity": 1},
        }
    line = {"width": 2, "type": "dashed" if curve.style == "dashed" else "solid"}
    return shared | {"type": "line", "showSymbol": False, "lineStyle": line}
