"""Products and published tables in one plot."""

import math
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bondfire.language import tr
from bondfire.reports.comparison_wording import times_of
from bondfire.reports.plots.colours import COLOURS, MUTED
from bondfire.reports.plots.style import MARKERS, new_figure, own_style, symbols
from bondfire.studies.comparison import ProductComparison

_MOST_TIMES = 4
_LONGEST_NAME = 45


@own_style()
def comparison_figure(result: ProductComparison) -> Figure:
    """Resistances above and ratios below, for up to four times. A published table has points and no line."""
    every = times_of(result)
    times = sorted({every[round(at)] for at in np.linspace(0, len(every) - 1, _MOST_TIMES)})
    markers = dict(zip(sorted({cell.diameter_mm for cell in result.cells}), cycle(MARKERS)))
    legend_mm = 5 * math.ceil(len(result.sources) / 2)
    figure, panels = new_figure(2, len(times), height_mm=105 + legend_mm, sharex=True)
    upper, lower, keys = panels[: len(times)], panels[len(times) :], []
    for source, colour in zip(result.sources, COLOURS, strict=False):
        line, face = ("-", colour) if source.kind == "product" else ("", "none")
        cells = result.cells_of(source)
        size_pt = 6 - 3.2 * result.sources.index(source) / (len(result.sources) - 1)  # none hides another
        for time, forces, ratios in zip(times, upper, lower, strict=True):
            for diameter_mm, marker in markers.items():
                own = [cell for cell in cells if (cell.diameter_mm, cell.minutes) == (diameter_mm, time)]
                points = np.array([(one.hef_mm, one.n0_rk_p_fi_kn, one.ratio) for one in own], dtype=float)
                for axes, column in ((forces, 1), (ratios, 2))[: 1 if source.letter == "A" else 2]:
                    style = line if axes is forces else ""
                    x, y = points[:, 0], points[:, column]
                    axes.plot(x, y, marker=marker, ls=style, lw=0.9, ms=size_pt, color=colour, mfc=face)
        name = source.name if len(source.name) <= _LONGEST_NAME else source.name[: _LONGEST_NAME - 1] + "…"
        keys.append(
            Line2D([], [], color=colour, ls=line, marker="o", mfc=face, label=f"{source.letter}: {name}")
        )
    for time, forces, ratios in zip(times, upper, lower, strict=True):
        forces.set_title(tr("{minutes:g} min", minutes=time))
        ratios.axhline(1, color=COLOURS[0], linewidth=0.9)
        ratios.set_xlabel(symbols(tr("h_ef in mm")))
    for row in (upper, lower):
        top = max(axes.get_ylim()[1] for axes in row)
        for axes in row:
            axes.set_ylim(-0.03 * top, 1.05 * top)
            axes.tick_params(labelleft=axes is row[0])
    upper[0].set_ylabel(symbols(tr("N⁰_Rk,p,fi in kN")))
    lower[0].set_ylabel(tr("Ratio to A"))
    sizes = [
        Line2D(
            [], [], color=MUTED, ls="", marker=marker, ms=4, label=tr("d = {diameter:g} mm", diameter=size)
        )
        for size, marker in markers.items()
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=2, frameon=False)
    figure.legend(handles=sizes, loc="outside lower center", ncols=5, frameon=False)
    return figure
