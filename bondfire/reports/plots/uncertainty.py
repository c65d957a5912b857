"""The spread of the resistance: its band against time, and what each input does alone."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondfire.inputs.distributions import QUANTITIES
from bondfire.reports.plots.colours import ALERT, COLOURS, INK
from bondfire.reports.plots.style import new_figure, own_style, symbols
from bondfire.studies.uncertainty.results import SampledInput, Spread, Uncertainty

_MOST_TIMES = 4
_FORCE = "N⁰_Rk,p,fi in kN"


@own_style()
def uncertainty_figure(result: Uncertainty) -> Figure:
    """The band, above the tornado of the first time at which an input matters."""
    figure, (above, below) = new_figure(2, height_mm=150)
    _draw_band(above, result)
    _draw_tornado(below, result, _telling(result)[0])
    return _finished(figure, result, below)


@own_style()
def band_figure(result: Uncertainty) -> Figure:
    figure, (axes,) = new_figure()
    _draw_band(axes, result)
    return figure


@own_style()
def tornado_figure(result: Uncertainty) -> Figure:
    """One panel for each of the first times at which an input matters."""
    shown = _telling(result)[:_MOST_TIMES]
    figure, panels = new_figure(len(shown), height_mm=16 + len(shown) * (18 + 4 * len(result.inputs)))
    for axes, one in zip(panels, shown, strict=True):
        _draw_tornado(axes, result, one)
    return _finished(figure, result, panels[0])


def _telling(result: Uncertainty) -> list[Spread]:
    """The times in the fire at which some bar has a length, or else the first time."""
    moved = [
        one
        for one in result.results
        if any(kn != one.nominal_kn for ends_kn in one.tornado_kn.values() for kn in ends_kn)
    ]
    return [one for one in moved if one.minutes] or moved or [result.results[0]]


def _finished(figure: Figure, result: Uncertainty, tornado: Axes) -> Figure:
    figure.legend(*tornado.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.suptitle(f"{result.product}: d = {result.diameter_mm:g} mm, depth {result.hef_mm:g} mm")
    return figure


def _draw_band(axes: Axes, result: Uncertainty) -> None:
    rows = ((one.minutes, one.nominal_kn, one.p05_kn, one.p50_kn, one.p95_kn) for one in result.band)
    minutes, nominal_kn, p05_kn, p50_kn, p95_kn = zip(*rows, strict=True)
    axes.fill_between(minutes, p05_kn, p95_kn, color=COLOURS[0], alpha=0.25, lw=0, label="5 to 95 %")
    axes.plot(minutes, p50_kn, color=COLOURS[0], label="50 %")
    axes.plot(minutes, nominal_kn, ".--", color=INK, lw=1, ms=4, label="nominal")
    if result.failure and result.failure.p50.minutes is not None:
        first, last = result.failure.p05.minutes or 0, result.failure.p95.minutes or 0
        if first < minutes[-1]:
            label = f"failure under {result.failure.load_kn:g} kN, 5 to 95 %"
            axes.axvspan(first, min(last + 1, minutes[-1]), color=ALERT, alpha=0.12, lw=0, label=label)
    axes.set(xlabel="Time in min", ylabel=symbols(_FORCE), ylim=(0, None), xlim=(0, minutes[-1] or 1))
    axes.legend(frameon=False, title="No percentile is a characteristic value", loc="upper right")


def _draw_tornado(axes: Axes, result: Uncertainty, one: Spread) -> None:
    def reach_kn(name: str) -> float:
        return max(one.nominal_kn, *one.tornado_kn[name]) - min(one.nominal_kn, *one.tornado_kn[name])

    inputs = sorted(result.inputs, key=lambda varied: reach_kn(varied.name))
    # Two bars for each input, as both of its ends may lie on one side of the nominal value.
    for end, (offset, colour, level) in enumerate(((0.19, COLOURS[0], 5), (-0.19, COLOURS[2], 95))):
        changes_kn = [one.tornado_kn[varied.name][end] - one.nominal_kn for varied in inputs]
        places = [place + offset for place in range(len(inputs))]
        label = f"one input at its {level} % value"
        axes.barh(places, changes_kn, 0.38, one.nominal_kn, color=colour, label=label)
    axes.axvline(one.nominal_kn, color=INK, ls="--", lw=1, label="nominal")
    labels = [_label(varied) for varied in inputs]
    axes.set_yticks(range(len(inputs)), labels)
    axes.grid(axis="y", visible=False)
    axes.use_sticky_edges = False
    axes.set(xlabel=symbols(f"{_FORCE} after {one.minutes:g} min"), ylim=(-0.6, len(inputs) - 0.4))


def _label(one: SampledInput) -> str:
    return f"{one.name}: {_short(one.p05)} to {_short(one.p95)} {QUANTITIES[one.name].limits.unit}".rstrip()


def _short(value: float) -> str:
    return format(value, ".0f" if abs(value) >= 100 else ".3g").replace("-", "−")
