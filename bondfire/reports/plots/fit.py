"""Pull-out tests with their fitted curve and residuals."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondfire.assessment.fitting import Fit
from bondfire.language import tr
from bondfire.reports.plots.colours import ALERT, COLOURS, INK, MUTED
from bondfire.reports.plots.style import new_figure, own_style, symbols
from resistance.tr082.laws import printed_c


@own_style()
def fit_figure(result: Fit) -> Figure:
    """Strength against temperature on the left, and the residuals on the right."""
    figure, (curve, residuals) = new_figure(1, 2, height_mm=88, sharex=True)
    coldest_c = min(test.temperature_c for test in result.tests if not test.excluded)
    theta_c = np.linspace(coldest_c, result.theta_max_c, 200)
    for trend in result.laws:
        chosen = trend.law == result.law
        style, colour = ("-", COLOURS[0]) if chosen else (":", MUTED)
        law = tr("exponential") if trend.law == "exponential" else tr("power")
        label = tr("{law}, R² = {r_squared:.2f}", law=law, r_squared=trend.r_squared)
        curve.plot(theta_c, trend(theta_c), style, color=colour, label=label)
    _draw_bands(curve, residuals, result, theta_c.tolist())
    if result.reference_mpa:
        curve.axhline(result.reference_mpa, color=COLOURS[1], linewidth=0.8, label=tr("reference, k = 1"))
    residuals.axhline(0, color=COLOURS[0], linewidth=1)
    for axes, key in ((curve, "bond_strength_mpa"), (residuals, "residual")):
        limit = symbols(
            tr("θ_max of a product, {theta_c:.4g} °C", theta_c=printed_c(result.product_theta_max_c))
        )
        axes.axvline(result.product_theta_max_c, color=MUTED, linestyle="--", linewidth=0.8, label=limit)
        _draw_tests(axes, result, key)
        axes.set_xlabel(tr("Bond temperature θ in °C"))
    curve.set_ylim(
        0, 1.25 * max(result.reference_mpa or 0, *(test.bond_strength_mpa for test in result.tests))
    )
    curve.set_ylabel(symbols(tr("Bond strength f_b in MPa")))
    residuals.set_ylabel(symbols(tr("Residual ln(f_b / f_bm)")))
    residuals.margins(0.08, 0.12)
    figure.legend(*curve.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure


def _draw_bands(curve: Axes, residuals: Axes, result: Fit, theta_c: list[float]) -> None:
    points, percent = result.bands_at(theta_c), 100 * result.band_level
    mean_mpa = np.array([point.fitted_mpa for point in points])
    for key, alpha, label in (
        ("prediction", 0.12, tr("{percent:.0f} % prediction band", percent=percent)),
        ("confidence", 0.3, tr("{percent:.0f} % confidence band", percent=percent)),
    ):
        low, high = (
            np.array([getattr(one, f"{key}_{end}_mpa") for one in points]) for end in ("low", "high")
        )
        look: dict[str, Any] = {"color": COLOURS[0], "alpha": alpha, "linewidth": 0}
        curve.fill_between(theta_c, low, high, label=label, **look)
        residuals.fill_between(theta_c, np.log(low / mean_mpa), np.log(high / mean_mpa), **look)


def _draw_tests(axes: Axes, result: Fit, key: str) -> None:
    groups = (
        (tr("test"), "o", INK, [test for test in result.tests if not (test.excluded or test.suspect)]),
        (tr("suspect, in the fit"), "D", ALERT, [t for t in result.tests if t.suspect and not t.excluded]),
        (tr("excluded"), "x", MUTED, [test for test in result.tests if test.excluded]),
    )
    for group, (label, marker, colour, tests) in enumerate(groups):
        points = [(test.temperature_c, getattr(test, key)) for test in tests]
        if points:
            axes.plot(*zip(*points, strict=True), marker, color=colour, markersize=4, label=label)
        for test, point in zip(tests, points, strict=True) if group else ():  # ordinary tests have no number
            number = symbols("{}", str(test.test_no))
            offset = (0, 4 if test.residual > 0 else -11)  # away from the curve
            axes.annotate(number, point, offset, textcoords="offset points", ha="center", color=colour)
