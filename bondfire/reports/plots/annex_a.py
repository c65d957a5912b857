"""The Annex A.2 benchmark at a glance."""

import numpy as np
from matplotlib.figure import Figure

from benchmarks.annex_a import RESISTANCE_LIMIT_KN, TEMPERATURE_LIMIT_PERCENT
from bondfire.assessment.annex_a import Benchmark
from bondfire.language import num, said, tr
from bondfire.reports.plots.colours import ALERT, COLOURS
from bondfire.reports.plots.style import MARKERS, new_figure, own_style, symbols
from resistance.tr082.annex_a import table_row


@own_style()
def benchmark_figure(result: Benchmark) -> Figure:
    """Every row's deviation along the bond, and its difference in resistance, against the two limits."""
    figure, (top, bottom) = new_figure(2, 1, height_mm=140)
    sizes = list(dict.fromkeys((row.diameter_mm, row.hef_mm) for row in result.rows))
    for index, minutes in enumerate(sorted({row.minutes for row in result.rows})):
        rows = [row for row in result.rows if row.minutes == minutes]
        for row in rows:
            table = table_row(row.diameter_mm, row.hef_mm, minutes)
            ratio = np.interp(table.depth_mm, row.depth_mm, row.temperature_c) / table.temperature_c
            top.plot(table.depth_mm / row.hef_mm, 100 * (ratio - 1), color=COLOURS[index], linewidth=0.7)
        places = [sizes.index((row.diameter_mm, row.hef_mm)) + 0.16 * (index - 1.5) for row in rows]
        differences_kn = [row.n_model_kn - row.n_table_kn for row in rows]
        style = {"marker": MARKERS[index], "color": COLOURS[index], "markersize": 4, "linestyle": "none"}
        bottom.plot(places, differences_kn, label=said(num(minutes, unit="min")), **style)  # type: ignore[arg-type]
    for sign in (-1, 1):
        top.axhline(sign * TEMPERATURE_LIMIT_PERCENT, color=ALERT, linestyle="--", linewidth=0.9)
        bottom.axhline(sign * RESISTANCE_LIMIT_KN, color=ALERT, linestyle="--", linewidth=0.9)
    top.set(xlabel=symbols(tr("Depth / h_ef")), ylabel=tr("θ, model − table, in %"), xlim=(0, 1))
    top.set_title(tr("Limit ±10 %. Above zero, the model is hotter: the safe side"))
    bottom.set_xticks(
        range(len(sizes)), [tr("{d:g} × {hef:g}", d=d, hef=hef) for d, hef in sizes], rotation=60
    )
    bottom.set(xlabel=symbols(tr("d × h_ef in mm")), ylabel=tr("N, model − table, in kN"))
    bottom.set_title(tr("Limit ±0.05 kN. Below zero, the model is weaker: the safe side"))
    bottom.legend(loc="lower left", ncols=2)
    if result.margin_k:
        bottom.set_ylabel(tr("Model + {margin_k:g} K − table, in kN", margin_k=result.margin_k))
    figure.suptitle(symbols(tr("TR 082 Annex A.2: {}"), result.product))
    return figure
