"""The heated pull-out tests behind a product's curve."""

from bondfire.assessment.fitting import Fit, FittedTest
from bondfire.reports.document.model import Block, Bullets, Figure, Paragraph, TableCell, Tabular
from bondfire.reports.plots.fit import fit_figure
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Text, sym


def pullout_blocks(fit: Fit) -> list[Block]:
    """The fit, every test with those left out, and what the fit warns of."""
    used = len(fit.tests) - len(fit.excluded)
    numbers = ", ".join(map(str, fit.excluded))
    excluded = f"Left out by the author: test {numbers}." if fit.excluded else "None is left out."
    reference = f" k_fi,p = 1 stands for {fit.reference_mpa:g} MPa." if fit.reference_mpa else ""
    summary = sym(
        f"{used} of the {len(fit.tests)} tests in {{}} are fitted by least squares on ln f_b. {{}} "
        f"The mean bond strength is {fit.formula}, which the tests support up to "
        f"{fit.product_theta_max_c:.4g} °C.{reference}",
        fit.sheet,
        excluded,
    )
    header = [*map(sym, ("Test", "θ in °C", "f_b in MPa", "f_bm in MPa", "ln(f_b / f_bm)", "Remark"))]
    return [
        Paragraph(summary),
        *([Bullets((*fit.notes, *fit.warnings))] if fit.notes or fit.warnings else []),
        Figure("The tests, the fitted curve and its residuals", fit_figure(fit), height_mm=72),
        Tabular("Heated pull-out tests", header, list(map(_cells, fit.tests)), align="lrrrrL"),
    ]


def _cells(test: FittedTest) -> list[Text | TableCell]:
    suspect = [f"suspect: {'; '.join(test.suspect)}"] if test.suspect else []
    remark = "; ".join((*["excluded"] * test.excluded, *suspect))
    return [
        str(test.test_no),
        f"{test.temperature_c:.1f}",
        f"{test.bond_strength_mpa:.2f}",
        f"{test.fitted_mpa:.2f}",
        signed(test.residual, 3),
        TableCell(remark, "warning") if remark else "",
    ]
