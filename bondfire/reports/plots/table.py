"""Resistance against depth, with a panel for each rating."""

import math
from collections import defaultdict
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, NullLocator, StrMethodFormatter

from bondfire.errors import InputError
from bondfire.language import joined, said, tr
from bondfire.language.terms import fire_name
from bondfire.reports.plots.colours import COLOURS, INK
from bondfire.reports.plots.style import MARKERS, new_figure, own_style, symbols
from bondfire.studies.rows import Row, time_name, variant
from bondfire.studies.sweep import Table

MAX_PANELS = 12
_WIDE_RANGE = 5  # between the greatest resistances of two diameters
_LINES: Any = ("-", "--", "-.")
_MORE_COLOURS = ("#7F7F7F", "#6A3D9A", "#17BECF", "#B2B200")


def check_panels(times: int) -> None:
    """Refuse more times than a page can show."""
    if times > MAX_PANELS:
        raise InputError(f"a plot has room for {MAX_PANELS} times, and the table has {times}")


@own_style()
def table_figure(table: Table) -> Figure:
    """A colour for each diameter, and a marker for each combination of the study's other lists."""
    times = sorted({row.minutes for row in table.rows})
    check_panels(len(times))
    curves: dict[tuple[float, float, str], list[Row]] = defaultdict(list)
    for row in sorted(table.rows, key=lambda row: row.hef_mm):
        curves[row.minutes, row.diameter_mm, variant(row, table.varied)].append(row)
    colours = dict(zip(sorted({row.diameter_mm for row in table.rows}), cycle(COLOURS + _MORE_COLOURS)))
    variants = dict.fromkeys(variant(row, table.varied) for row in table.rows)
    looks = dict(zip(variants, zip(cycle(MARKERS), cycle(_LINES)), strict=False))
    columns = min(2, len(times))
    lines = math.ceil(len(times) / columns)
    listed = len(looks) if len(looks) > 1 else 0
    figure, panels = new_figure(lines, columns, height_mm=30 + 62 * lines + 4.5 * listed, sharey=True)
    for (minutes, diameter_mm, name), rows in curves.items():
        axes, colour, (marker, line) = panels[times.index(minutes)], colours[diameter_mm], looks[name]
        depths_mm = [row.hef_mm for row in rows]
        bond_kn = [row.n0_rk_p_fi_kn for row in rows]
        look: Any = {"color": colour, "linewidth": 1, "zorder": 2 + 1 / diameter_mm}  # short curves on top
        axes.plot(depths_mm, bond_kn, marker=marker, linestyle=line, markersize=2.5, **look)
        steel_kn = [math.nan if row.n_rk_s_fi_kn is None else row.n_rk_s_fi_kn for row in rows]
        hollow: Any = {"marker": marker, "markevery": [0, -1], "markersize": 4, "markerfacecolor": "white"}
        axes.plot(depths_mm, steel_kn, linestyle=":", **look, **hollow)
    for index, (axes, minutes) in enumerate(zip(panels, times, strict=False)):
        axes.set_title(said(time_name(minutes, any(row.outside_tr082 for row in table.rows))))
        axes.set_xlabel(symbols(tr("h_ef in mm")))
        axes.set_ylabel(symbols(tr("N⁰_Rk,p,fi in kN")) if index % columns == 0 else "")
    _scale(panels[0], table)
    for axes in panels[len(times) :]:
        axes.set_visible(False)
    keys = [
        Line2D([], [], color=colour, label=tr("d = {size:g} mm", size=size))
        for size, colour in colours.items()
    ]
    if any(row.n_rk_s_fi_kn is not None for row in table.rows):
        keys.append(Line2D([], [], color=INK, linestyle=":", label=symbols(tr("steel, N_Rk,s,fi"))))
    for name, (marker, line) in looks.items() if listed else ():
        keys.append(
            Line2D([], [], color=INK, marker=marker, linestyle=line, markersize=3, label=symbols("{}", name))
        )
    widest = max(map(len, looks)) if listed else 0
    figure.legend(
        handles=keys, loc="outside lower center", ncols=max(1, min(5, 95 // (widest + 6))), frameon=False
    )
    figure.suptitle(_title(table))
    return figure


def _scale(axes: Axes, table: Table) -> None:
    """From zero, and logarithmic above 1 kN where large rods would flatten the curves of small ones."""
    tops_kn: dict[float, float] = defaultdict(lambda: 1.0)
    for row in table.rows:
        tops_kn[row.diameter_mm] = max(tops_kn[row.diameter_mm], row.n0_rk_p_fi_kn, row.n_rk_s_fi_kn or 0)
    if (top_kn := max(tops_kn.values())) > _WIDE_RANGE * min(tops_kn.values()):
        axes.set_yscale("symlog", linthresh=1, linscale=0.3)
        axes.yaxis.set_major_locator(FixedLocator([0, *(m * 10**n for n in range(5) for m in (1, 2, 5))]))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.yaxis.set_minor_locator(NullLocator())
        axes.set_ylim(top=1.25 * top_kn)
    axes.set_ylim(bottom=0)


def _title(table: Table) -> str:
    first = table.rows[0]
    same = tuple(key for key in ("product", "grade", "fire", "edge_mm") if key not in table.varied)
    others = dict.fromkeys(row.fire for row in table.rows if row.outside_tr082)
    limit = min(row.psi0_sus_fire for row in table.rows)
    sustained = (
        tr("α_sus ≤ {limit:g}", limit=limit)
        if first.alpha_sus is None
        else tr("α_sus = {alpha_sus:g}", alpha_sus=first.alpha_sus)
    )
    inputs = said(variant(first, same))
    outside = (
        "\n" + tr("Outside TR 082: {fires}", fires=joined(", ", map(fire_name, others))) if others else ""
    )
    return symbols("{}" + sustained + "{}", inputs and f"{inputs}, ", outside)
