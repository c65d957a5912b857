"""The heated pull-out tests behind a product's curve, and the report of ``fit``."""

from bondfire.assessment.fitting import Fit, FittedTest
from bondfire.language import Digits, joined, num, phrase, tr
from bondfire.reports import fit_wording as words
from bondfire.reports.document.model import Block, Bullets, Figure, Paragraph, Report, TableCell, Tabular
from bondfire.reports.keys import without_typing
from bondfire.reports.plots.fit import fit_figure
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Text, sym
from resistance.tr082.laws import printed_c


def report(fit: Fit) -> Report:
    """The fit on its own."""
    facts = [(tr("Status"), tr("The curve is fitted to tests and is not assessed."))]
    return Report(
        tr("Bond strength against temperature"), pullout_blocks(fit), subject=fit.sheet, facts=facts
    )


def pullout_blocks(fit: Fit) -> list[Block]:
    """The fit, what it warns of, every test from its readings on, the bands, and the reference's effect."""
    header = [tr("Test"), tr("θ in °C"), tr("f_b in MPa"), tr("f_bm in MPa"), "ln(f_b / f_bm)", tr("Remark")]
    rows, effect = list(map(_cells, fit.tests)), fit.reference_effect
    raw = words.readings_table(fit)
    unrecorded = tr("The product file does not record the loads and thermocouple readings.")
    return [
        Paragraph(_summary(fit)),
        *([Bullets(remarks)] if (remarks := [*map(without_typing, (*fit.notes, *fit.warnings))]) else []),
        Figure(tr("The tests, the fitted curve and its residuals"), fit_figure(fit), height_mm=72),
        _tabular(words.bands_table(fit)),
        *([_tabular(words.reference_table(effect))] if effect else []),
        _tabular(raw) if raw else Paragraph(unrecorded),
        Tabular(tr("Heated pull-out tests"), list(map(sym, header)), rows, align="lrrrrL"),
    ]


def _summary(fit: Fit) -> Text:
    count = len(fit.tests)
    sentences = [
        tr(
            "{used} of the {count} tests in {} are fitted by least squares on ln f_b.",
            used=count - len(fit.excluded),
            count=count,
        ),
        tr("Left out by the author: test {}.") if fit.excluded else tr("None is left out."),
        tr(
            "The mean bond strength is {formula}, which the tests support up to {theta_c:.4g} °C.",
            formula=Digits(fit.formula),
            theta_c=printed_c(fit.product_theta_max_c),
        ),
        *([tr("k_fi,p = 1 stands for {mpa:g} MPa.", mpa=fit.reference_mpa)] if fit.reference_mpa else []),
    ]
    return sym(" ".join(sentences), fit.sheet, ", ".join(map(str, fit.excluded)))


def _tabular(table: words.Listing) -> Tabular:
    header, notes = list(map(sym, table.header)), list(map(sym, table.notes))
    return Tabular(table.caption, header, table.rows, align="l".ljust(len(header), "r"), notes=notes)


def _cells(test: FittedTest) -> list[Text | TableCell]:
    remarks = []
    if test.excluded:
        remarks.append(phrase("excluded: {reason}", reason=test.reason or phrase("no reason is given")))
    if doubts := [doubt for doubt in test.suspect if doubt not in (test.reason or "")]:
        remarks.append(phrase("suspect: {doubts}", doubts=joined("; ", doubts)))
    return [
        str(test.test_no),
        num(test.temperature_c, ".1f"),
        num(test.bond_strength_mpa, ".2f"),
        num(test.fitted_mpa, ".2f"),
        signed(test.residual, 3),
        TableCell(joined("; ", remarks), "warning") if remarks else "",
    ]
