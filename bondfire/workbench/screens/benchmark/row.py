"""One row of Table A.1: its three verdicts, and both profiles."""

import numpy as np

from benchmarks.annex_a import TEMPERATURE_LIMIT_PERCENT, JudgedRow
from bondfire.reports.plots.colours import COLOURS, INK, MUTED
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Text, sym
from bondfire.rounding import down, up
from bondfire.workbench.screens.benchmark.rowmap import title_of
from bondfire.workbench.tasks.benchmark import BenchmarkViews
from bondfire.workbench.widgets.answer import badge
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Words, box, facts

_BAND = "#5b657326"
_DEPTH = "Depth in mm"


class RowView:
    def __init__(self) -> None:
        with box("card one-row"):
            self._facts = box("stack", aria_live="polite")
            self._profiles = Chart("θ in °C", _DEPTH)
            self._difference = Chart("Model − table in K", _DEPTH)

    def show(self, views: BenchmarkViews, index: int) -> None:
        row, found = views.result.rows[index], views.profiles[index]
        with self._facts.clear():
            Words(title_of(row), tag="h2")
            with box("verdicts"):
                for is_met, words in _verdicts(row):
                    badge("passes" if is_met else "fails", words)
            facts(_figures(row, views.result.margin_k))
        depth_mm, table_c = found.depth_mm.round(2).tolist(), found.table_c
        limit_k = table_c * TEMPERATURE_LIMIT_PERCENT / 100
        around_mm, band_k = depth_mm + depth_mm[::-1], np.concatenate([-limit_k, limit_k[::-1]])
        theta_max_c, axis = [round(views.theta_max_c, 1)] * len(depth_mm), {"min": 0, "max": row.hef_mm}
        curves = [
            ChartSeries("model", depth_mm, found.model_c.round(1).tolist()),
            ChartSeries("Table A.1", depth_mm, table_c.round(1).tolist(), colour=INK, style="dashed"),
            ChartSeries(sym("θ_max"), depth_mm, theta_max_c, colour=COLOURS[2]),
        ]
        self._profiles.show(curves, x=axis)
        curves = [
            ChartSeries(
                "model − table", depth_mm, (found.model_c - table_c).round(1).tolist(), in_legend=False
            ),
            ChartSeries("±10 %", around_mm, band_k.round(1).tolist(), colour=_BAND, style="band"),
            ChartSeries("table", [0, row.hef_mm], [0, 0], colour=MUTED, style="dashed"),
        ]
        self._difference.show(curves, x=axis)
        for series in self._difference.echart.options["series"][1:]:
            series["tooltip"] = {"show": False}


def _verdicts(row: JudgedRow) -> list[tuple[bool, str]]:
    kilonewtons = f"Misses ±0.05 kN: {row.miss_side}" if row.miss_side else "Within ±0.05 kN"
    percent = f"{'Within' if row.temperature_ok else 'Misses'} ±10 %: {up(row.max_deviation_percent, 1)} %"
    return [
        (row.resistance_ok, kilonewtons),
        (row.temperature_ok, percent),
        (row.steady_decrease, "Steady decrease" if row.steady_decrease else "No steady decrease"),
    ]


def _figures(row: JudgedRow, margin_k: float) -> list[tuple[Text, Text]]:
    return [
        (f"Model + {margin_k:g} K" if margin_k else "Model", f"{down(row.n_model_kn, 3)} kN"),
        ("Table A.1", f"{down(row.n_table_kn, 3)} kN"),
        ("Difference", f"{signed(row.n_model_kn - row.n_table_kn, 3)} kN"),
        ("Table's rounding", f"{down(row.n_table_low_kn)} to {up(row.n_table_high_kn)} kN"),
        (sym("τ_Rk,cr"), f"{row.tau_rk_cr_mpa:g} MPa"),
    ]
