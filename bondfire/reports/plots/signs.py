"""The sign convention: positive actions on the plate, and where a table's axes point."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon

from bondfire.reports.plots.colours import COLOURS, GRID, INK, MUTED
from bondfire.reports.plots.style import new_figure, own_style, symbols

# Seen from above the plate, so that x, y and z look right-handed.
_ON_PAPER = {"x": np.array([1.0, 0.0]), "y": np.array([0.62, 0.42]), "z": np.array([0.0, 0.8])}
_ACTIONS = {"x": ("V_x", "M_x"), "y": ("V_y", "M_y"), "z": ("N", "T")}


@own_style()
def signs_figure(axes: Sequence[str] | None = None, *, reactions: bool = False) -> Figure:
    """One arrowhead is a force, and two are a moment. ``axes`` are a table's, such as ("x", "-z", "y")."""
    figure, panels = new_figure(1, 2 if axes else 1, width_mm=170 if axes else 100, height_mm=52)
    _plate(panels[0], "Positive actions on the plate")
    for axis, (force, moment) in _ACTIONS.items():
        _pair(panels[0], axis, f"{axis}: {force}, {moment}", COLOURS[0])
    if axes:
        _plate(panels[1], "Positive reactions in the table" if reactions else "Positive actions in the table")
        for name, number, axis in zip("XYZ", "123", axes, strict=True):
            _pair(panels[1], axis, f"{name} or {number}", COLOURS[3])
    return figure


def _plate(panel: Axes, title: str) -> None:
    x, y = 0.6 * _ON_PAPER["x"], 0.6 * _ON_PAPER["y"]
    panel.add_patch(Polygon([x + y, y - x, -x - y, x - y], facecolor=GRID, edgecolor=MUTED, linewidth=0.6))
    panel.set(xlim=(-2.4, 2.6), ylim=(-1.35, 1.8), aspect="equal")
    panel.text(0, 1.6, title, ha="center", va="center", weight="bold")
    panel.set_axis_off()


def _pair(panel: Axes, axis: str, label: str, colour: str) -> None:
    """A force along an axis, and beyond it the moment about that axis."""
    way = _ON_PAPER[axis[-1]] * (-1 if axis.startswith("-") else 1)
    style = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.1}
    for start, end in ((0, 0.8), (0.9, 1.25), (0.9, 1.42)):
        panel.annotate("", tuple(end * way), tuple(start * way), arrowprops=style)
    x, y = 1.45 * way
    panel.text(
        x + (0.08 if x >= 0 else -0.08),
        y,
        symbols(label),
        ha="left" if x >= 0 else "right",
        va="center",
        color=INK,
    )
