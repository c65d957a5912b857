"""The sensitivity analysis: errors against refinement, and what the resistance does meanwhile."""

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from bondfire.api.converge import Convergence
from bondfire.reports.plots.style import COLOURS, MARKERS, MUTED, new_figure, symbols

_MOST_TIMES = len(COLOURS)


def convergence_figure(result: Convergence) -> Figure:
    """For each time, the fastener with the largest error. Of many times, an even choice."""
    worst = {one.minutes: at for at, one in sorted(enumerate(result.results), key=lambda x: x[1].error_k)}
    times = sorted(worst)
    shown = [worst[time] for time in times[:: -len(times) // _MOST_TIMES][::-1]]
    figure, panels = new_figure(2, 3, height_mm=125)
    for column, (varied, title, label) in enumerate(
        (("mesh", "Mesh", "Cells each way ÷ those used"), ("step", "Time step", "Steps ÷ those used"))
    ):
        runs = [run for run in result.runs if run.varied == varied]
        factors, above, below = [run.factor for run in runs], panels[column], panels[column + 3]
        for at, marker in zip(shown, MARKERS, strict=False):
            one = result.results[at]
            errors_k = [max(run.deviation_k[at], 1e-4) for run in runs]
            above.loglog(factors, errors_k, marker=marker, ms=4, label=f"{one.minutes:g} min")
            changes_kn = [run.n0_rk_p_fi_kn[at] - one.n0_rk_p_fi_kn for run in runs]
            below.semilogx(factors, changes_kn, marker=marker, ms=4)
        top_k = 1.6 * max(1e-4, *runs[0].deviation_k)
        above.loglog(
            factors, [top_k * (factors[0] / f) ** 2 for f in factors], "--", c=MUTED, lw=1, label="order 2"
        )
        above.set(title=title, ylabel="Error in K")
        above.yaxis.set_major_formatter(FormatStrFormatter("%g"))
        above.yaxis.set_minor_formatter(NullFormatter())
        below.set(xlabel=label, ylabel=symbols("Change of N⁰_Rk,p,fi in kN"))
        for axes in (above, below):
            axes.set_xticks(factors, [f"{factor:.2g}" for factor in factors])
            axes.set_xticks([], minor=True)
    width = 0.8 / len(shown)
    for place, at in enumerate(shown):
        one, x = result.results[at], [centre - 0.4 + (place + 0.5) * width for centre in (0, 1)]
        panels[2].bar(x, [one.extent_change_k, one.thickness_change_k], width)
        panels[5].bar(x, [one.extent_change_kn, one.thickness_change_kn], width)
    panels[2].set(title="Twice the concrete", ylabel="Change in K")
    panels[5].set_ylabel(symbols("Change of N⁰_Rk,p,fi in kN"))
    for axes, least in ((panels[2], 0.1), (panels[5], 0.01)):  # round-off must not fill the panel
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, -least), max(high, least))
        axes.axhline(0, color=MUTED, lw=0.8)
        axes.set_xticks([0, 1], ["round\nthe rod", "below\nthe tip"])
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    figure.suptitle(f"d = {result.diameter_mm:g} mm, depth {result.hef_mm:g} mm")
    return figure
