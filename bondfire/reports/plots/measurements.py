"""Measured and computed temperatures against time, and their difference."""

import numpy as np
from matplotlib.figure import Figure

from bondfire.assessment.measurements.results import Agreement
from bondfire.language import tr
from bondfire.reports.plots.colours import ALERT, COLOURS, INK, MUTED
from bondfire.reports.plots.style import new_figure, own_style

_MOST_NAMES = 16
_FEW_READINGS = 40


@own_style()
def agreement_figure(result: Agreement) -> Figure:
    """A colour for each sensor. Readings that were left out are crosses."""
    figure, (above, below) = new_figure(2, height_mm=135, sharex=True)
    keys = [
        *above.plot([], [], color=INK, lw=1, label=tr("measured")),
        *above.plot([], [], "--", color=INK, lw=1, label=tr("computed")),
        *above.plot(*zip(*result.gas, strict=True), ":", color=MUTED, lw=1, label=tr("gas")),
    ]
    if any(one.left_out for one in result.sensors):
        keys += above.plot([], [], "x", color=INK, ms=3, label=tr("left out"))
    labels = [str(key.get_label()) for key in keys]
    for index, one in enumerate(result.sensors):
        colour, line = COLOURS[index % len(COLOURS)], ".-" if one.readings < _FEW_READINGS else "-"
        (drawn,) = above.plot(one.minutes, one.measured_c, line, color=colour, lw=1)
        above.plot(one.minutes, one.computed_c, "--", color=colour, lw=1)
        if shown := one.left_out[:: 1 + len(one.left_out) // _FEW_READINGS]:
            above.plot(*zip(*shown, strict=True), "x", color=colour, ms=3, mew=0.6)
        below.plot(one.minutes, np.subtract(one.computed_c, one.measured_c), line, color=colour, lw=0.8)
        if index < _MOST_NAMES:
            keys.append(drawn)
            labels.append(one.name[:30])
    below.axhline(0, color=INK, lw=0.8)
    low_k, high_k = below.get_ylim()
    low_k = min(low_k, -0.15 * high_k)
    below.axhspan(low_k, 0, color=ALERT, alpha=0.06, lw=0)
    below.text(0.01, 0.03, tr("Below zero is the unsafe side"), color=ALERT, transform=below.transAxes)
    above.set(ylabel=tr("Temperature in °C"))
    below.set(
        xlabel=tr("Time in min"), ylabel=tr("Model − measured in K"), xlim=(0, None), ylim=(low_k, high_k)
    )
    figure.legend(keys, labels, loc="outside lower center", ncols=4, frameon=False)
    figure.suptitle(result.log)
    return figure
