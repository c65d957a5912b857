"""The uncertainty of the chosen cell."""

from collections.abc import Callable
from typing import Any

from nicegui import ui

from bondfire.errors import InputError
from bondfire.inputs.distributions import QUANTITIES
from bondfire.inputs.option import declared
from bondfire.inputs.options import SteelOptions
from bondfire.reports import uncertainty_wording as words
from bondfire.reports.plots.colours import COLOURS, INK
from bondfire.reports.text import Text, prose, sym
from bondfire.rounding import down
from bondfire.studies.uncertainty.results import Uncertainty
from bondfire.studies.uncertainty.study import DEFAULT_SAMPLES, DEFAULT_SEED
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.study.cells import StudyCells
from bondfire.workbench.screens.study.results import BOND, size_words
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.answer import reading, remarks, warnings
from bondfire.workbench.widgets.chart import Chart, ChartSeries
from bondfire.workbench.widgets.elements import Rows, Words, box, button, fold, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_OWN = ("samples", "seed", "vary", "load_kn", "tests", "exclude", "distributions")


class SpreadView:
    """It samples only while it is looked at."""

    def __init__(
        self,
        page: Page,
        cells: StudyCells,
        columns: tuple[ui.element, ui.element],
        to_map: Callable[[], None],
    ) -> None:
        self._cells = cells
        self.live = Live(page, self._request, self._show, cells.chosen, doing="Sampling")
        with columns[0]:
            with section("Cell"), box("stack"):
                self._cell = Words(tag="p")
                with box():
                    button("Choose another cell", to_map)
            self._inputs(Form(page, cells.chosen))
        with columns[1]:
            self.live.status()
            self._area = self.live.area("stack")

    def keywords(self) -> dict[str, Any]:
        """Of ``uncertainty``."""
        cells = self._cells
        if not cells.layout:
            raise InputError("The study has no cells yet. If its map shows a fault, mend that first.")
        cell = cells.sizes[cells.size]
        if not (cell and cell.rows):
            raise InputError("This cell has no result. Choose one that is solved, or wait for it.")
        own = {key: value for key in _OWN if (value := cells.chosen.get(("spread", key))) is not None}
        keywords = cells.keywords() | own
        if "load_kn" in own:
            return keywords
        # Without a load no steel is verified, but the grade has decided which metal heats the bond.
        metal = {"steel": cell.rows[0].steel} if "grade" in keywords else {}
        return {key: value for key, value in keywords.items() if key not in declared(SteelOptions)} | metal

    def _request(self) -> Call[Uncertainty] | None:
        cells = self._cells
        if cells.chosen.get("view") != "spread":
            return None
        if cells.layout:
            self._cell.set(size_words(cells.size) + (f", {cells.variant}" if cells.variant else ""))
        return call(study.spread, self.keywords())

    def _inputs(self, form: Form) -> None:
        with section("Sampling"):
            names = {name: name.replace("_", " ") for name in QUANTITIES}
            form.field("spread.vary", label="Vary only", kind="several", choices=names)
            Words("With none ticked, all vary that can.", "muted hint", "p")
            form.field(
                "spread.samples", kind="number", default=DEFAULT_SAMPLES, help="Solves. Best a power of 2."
            )
            form.field("spread.seed", kind="number", default=DEFAULT_SEED)
            load = "A design tension in fire. It adds the spread of the time to failure."
            form.field("spread.load_kn", label=sym("Load N_Ed,fi"), kind="number", default="none", help=load)
        with fold("Your own data"):
            form.file("spread.tests", "table", label="Pull-out tests", default="the product's own")
            form.field("spread.exclude", label="Tests to leave out", help="Their numbers, such as 3, 7.")
            form.file("spread.distributions", "other", default="Bondfire's")

    def _show(self, result: Uncertainty) -> None:
        cells = self._cells
        now = next(one for one in result.results if one.minutes == cells.minutes)
        with self._area.clear():
            with section(BOND + f" at {cells.known.times[now.minutes]}", "card"), box("readings"):
                reading("Nominal", down(now.nominal_kn), "kN")
                for level, kn in ((5, now.p05_kn), (50, now.p50_kn), (95, now.p95_kn)):
                    reading(f"{level} %", down(kn), "kN")
                Words(
                    f"No percentile is a characteristic value. From {words.sampling_line(result)}.",
                    "muted grow",
                    "p",
                )
            warnings(result.notes, result.product)
            with box("pair spreads"):
                with box("stack"):
                    _tables(result)
                with box("card"):
                    _band(result)
            with fold("Distributions"):
                rows: list[list[Text]] = [
                    [one.name, prose(one.meaning), one.distribution.text, words.source_of(one)]
                    for one in result.inputs
                ]
                Rows("Distributions", ["Input", "Meaning", "Distribution", "Basis"], rows, align="lLLL")
            remarks(result.notes, result.product)


def _tables(result: Uncertainty) -> None:
    levels = ["Nominal", "5 %", "50 %", "95 %"]
    with section("Percentiles in kN, and samples in %", "card"):
        header = ["Time in min", *levels, "Below nominal", "At zero"]
        Rows("Percentiles", header, map(words.spread_cells, result.results), align="r" * len(header))
        Words(words.ROUNDING, "muted", "p")
    if failure := result.failure:
        with section(f"Time to failure under {failure.load_kn:g} kN, in min", "card"):
            Rows(
                "Time to failure",
                [*levels, "Below nominal in %"],
                [words.failure_cells(failure)],
                align="rrrrr",
            )
            Words(words.failure_line(failure), "muted", "p")
    with section("Each input's share of the variance in %", "card"):
        header = ["Input", *(f"{one.minutes:g} min" for one in result.results)]
        rows = ([name.replace("_", " "), *shares] for name, *shares in words.share_rows(result.results))
        Rows("Shares", header, rows, align="l" + "r" * len(result.results))


def _band(result: Uncertainty) -> None:
    def curve(name: str, key: str, **look: Any) -> ChartSeries:
        values_kn = [float(down(getattr(one, key))) for one in result.band]
        return ChartSeries(name, [one.minutes for one in result.band], values_kn, **look)

    Chart(BOND + " in kN", "Time in min", height_px=340).show(
        [
            curve("95 %", "p95_kn", colour=COLOURS[5]),
            curve("50 %", "p50_kn", colour=COLOURS[0]),
            curve("5 %", "p05_kn", colour=COLOURS[3]),
            curve("nominal", "nominal_kn", colour=INK, style="dashed"),
        ]
    )
