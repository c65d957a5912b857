"""Pull-out tests with their fitted curve and residuals."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bondfire.assessment.fitting import Fit
from bondfire.reports.plots.style import ALERT, COLOURS, INK, MUTED, new_figure, own_style, symbols


@own_style()
def fit_figure(result: Fit) -> Figure:
    """Strength against temperature on the left, and the residuals on the right."""
    figure, (curve, residuals) = new_figure(1, 2, height_mm=80, sharex=True)
    coldest_c = min(test.temperature_c for test in result.tests if not test.excluded)
    theta_c = np.linspace(coldest_c, result.theta_max_c, 200)
    for trend in result.laws:
        chosen = trend.law == result.law
        style, colour = ("-", COLOURS[0]) if chosen else (":", MUTED)
        curve.plot(
            theta_c, trend(theta_c), style, color=colour, label=f"{trend.law}, R² = {trend.r_squared:.2f}"
        )
    if result.reference_mpa:
        curve.axhline(result.reference_mpa, color=COLOURS[1], linewidth=0.8, label="reference, k = 1")
    residuals.axhline(0, color=COLOURS[0], linewidth=1)
    for axes, key in ((curve, "bond_strength_mpa"), (residuals, "residual")):
        limit = symbols("θ_max of a product, {} °C", f"{result.product_theta_max_c:.4g}")
        axes.axvline(result.product_theta_max_c, color=MUTED, linestyle="--", linewidth=0.8, label=limit)
        _draw_tests(axes, result, key)
        axes.set_xlabel("Bond temperature θ in °C")
    curve.set_ylim(
        0, 1.25 * max(result.reference_mpa or 0, *(test.bond_strength_mpa for test in result.tests))
    )
    curve.set_ylabel(symbols("Bond strength f_b in MPa"))
    residuals.set_ylabel(symbols("Residual ln(f_b / f_bm)"))
    residuals.margins(0.08, 0.12)
    figure.legend(*curve.get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return figure


def _draw_tests(axes: Axes, result: Fit, key: str) -> None:
    groups = (
        ("test", "o", INK, [test for test in result.tests if not (test.excluded or test.suspect)]),
        ("suspect, in the fit", "D", ALERT, [t for t in result.tests if t.suspect and not t.excluded]),
        ("excluded", "x", MUTED, [test for test in result.tests if test.excluded]),
    )
    for group, (label, marker, colour, tests) in enumerate(groups):
        points = [(test.temperature_c, getattr(test, key)) for test in tests]
        if points:
            axes.plot(*zip(*points, strict=True), marker, color=colour, markersize=4, label=label)
        for test, point in zip(tests, points, strict=True) if group else ():  # ordinary tests have no number
            number = symbols("{}", str(test.test_no))
            offset = (0, 4 if test.residual > 0 else -11)  # away from the curve
            axes.annotate(number, point, offset, textcoords="offset points", ha="center", color=colour)
