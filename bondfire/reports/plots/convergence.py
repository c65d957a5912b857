"""The sensitivity analysis: errors against refinement, and what the resistance does meanwhile."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from bondfire.language import num, said, tr
from bondfire.reports.plots.colours import COLOURS, MUTED
from bondfire.reports.plots.style import MARKERS, new_figure, own_style, symbols
from bondfire.studies.convergence import Convergence, ErrorEstimate

_MOST_TIMES = len(COLOURS)


@own_style()
def convergence_figure(result: Convergence) -> Figure:
    """For each time, the fastener with the largest error. Of many times, an even choice."""
    worst = {one.minutes: at for at, one in sorted(enumerate(result.results), key=lambda x: x[1].error_k)}
    times = sorted(worst.keys() - {0} or worst)  # 0 min has no error for a logarithmic axis to show
    shown = [worst[time] for time in times[:: -len(times) // _MOST_TIMES][::-1]]
    columns = 3 if any(run.varied == "extent" for run in result.runs) else 2
    figure, panels = new_figure(2, columns, height_mm=125)
    for column, (varied, title, label) in enumerate(
        (
            ("mesh", tr("Mesh"), tr("Cells each way ÷ those used")),
            ("step", tr("Time step"), tr("Steps ÷ those used")),
        )
    ):
        runs = [run for run in result.runs if run.varied == varied]
        factors, above, below = [run.factor for run in runs], panels[column], panels[column + columns]
        for at, marker in zip(shown, MARKERS, strict=False):
            one = result.results[at]
            errors_k = [max(run.deviation_k[at], 1e-4) for run in runs]
            above.loglog(factors, errors_k, marker=marker, ms=4, label=said(num(one.minutes, unit="min")))
            changes_kn = [run.n0_rk_p_fi_kn[at] - one.n0_rk_p_fi_kn for run in runs]
            below.semilogx(factors, changes_kn, marker=marker, ms=4)
        top_k = 1.6 * max(1e-4, *runs[0].deviation_k)
        above.loglog(
            factors,
            [top_k * (factors[0] / f) ** 2 for f in factors],
            "--",
            c=MUTED,
            lw=1,
            label=tr("order 2"),
        )
        above.set(title=title, ylabel=tr("Error in K"))
        above.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        above.yaxis.set_major_formatter(FormatStrFormatter("%g"))
        above.yaxis.set_minor_formatter(NullFormatter())
        below.set(xlabel=label, ylabel=symbols(tr("Change of N⁰_Rk,p,fi in kN")))
        for axes in (above, below):
            axes.set_xticks(factors, [said(num(factor, ".2g")) for factor in factors])
            axes.set_xticks([], minor=True)
    if columns == 3:
        _draw_extent(panels[2], panels[5], [result.results[at] for at in shown])
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(
        tr(
            "d = {diameter_mm:g} mm, depth {hef_mm:g} mm",
            diameter_mm=result.diameter_mm,
            hef_mm=result.hef_mm,
        )
    )
    return figure


def _draw_extent(above: Axes, below: Axes, shown: list[ErrorEstimate]) -> None:
    width = 0.8 / len(shown)
    for place, one in enumerate(shown):
        x = [centre - 0.4 + (place + 0.5) * width for centre in (0, 1)]
        above.bar(x, [one.extent_change_k or 0, one.thickness_change_k or 0], width)
        below.bar(x, [one.extent_change_kn or 0, one.thickness_change_kn or 0], width)
    above.set(title=tr("Twice the concrete"), ylabel=tr("Change in K"))
    below.set_ylabel(symbols(tr("Change of N⁰_Rk,p,fi in kN")))
    for axes, least in ((above, 0.1), (below, 0.01)):  # round-off must not fill the panel
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, -least), max(high, least))
        axes.axhline(0, color=MUTED, lw=0.8)
        axes.set_xticks([0, 1], [tr("round\nthe rod"), tr("below\nthe tip")])
