"""The model against Table A.1: the verdict, the map of the rows, one row's profiles, and the margin."""

from pathlib import PurePosixPath

from nicegui import ui

from bondfire.assessment.annex_a import ACCURACY, Benchmark
from bondfire.inputs.options import AUTO
from bondfire.rounding import up
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.benchmark.reporting import Keywords, offer_report
from bondfire.workbench.screens.benchmark.row import RowView
from bondfire.workbench.screens.benchmark.rowmap import RowMap
from bondfire.workbench.state.flags import flags_of
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import benchmark as tasks
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.blocks import Blocks
from bondfire.workbench.widgets.columns import ChosenTable, TableChooser, confirm_columns
from bondfire.workbench.widgets.elements import Words, box, button, facts, fold, link, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_OF_MODEL = ("conductivity", "density_kg_m3", "accuracy")
_OF_PROGRAM = ("profiles", "profiles_column")
_MARGIN = "annex.margin_k"


class AnnexPart:
    """Its options stand under ``annex``, apart from those of a furnace test's specimen."""

    def __init__(self, page: Page, values: Values, inputs: ui.element, results: ui.element) -> None:
        self._page, self._values, self._form = page, values, Form(page, values)
        self._views: tasks.BenchmarkViews | None = None
        self._tables: dict[str, Blocks] = {}
        self._live = live = Live(
            page,
            lambda: call(tasks.annex, given) if (given := self._keywords()) else None,
            self._show,
            values,
            doing="Solving Table A.1",
        )
        with inputs:
            self._fields()
        with results:
            live.status()
            self._empty = self._introduction()
            self._answer = live.area("stack")
            with live.area("stack") as self._drawn:
                self._map = RowMap(self._open_row)
                self._row = RowView()
            self._drawn.set_visibility(False)
            self._folds = live.area("stack")
            self._notes = live.area("stack")
            offer_report(page, values, live, tasks.write_annex_report, self._keywords, _report_name, _words)
        page.watch(values, self._follow)
        self._follow()

    def _keywords(self) -> Keywords | None:
        if not (product := self._values.get("product")):
            return None
        names = (
            "margin_k",
            "segment_mm",
            *(_OF_PROGRAM if self._values.get("annex.profiles") else _OF_MODEL),
        )
        given = {name: self._values.get(("annex", name)) for name in names}
        return {"product": str(product), **{name: one for name, one in given.items() if one is not None}}

    def _fields(self) -> None:
        form = self._form
        with section("Mortar"):
            form.file("product", "mortar", label="Product", required=True)
            self._edit = button("Edit the product", self._edit_product, "as-link")
        with section("Safe margin", "stack"):
            with self._live.area("stack margin"):
                self._margin = box("stack")
                self._switch = button("", self._switch_margin)
                self._switch.set_visibility(False)
            form.field(_MARGIN, label="Margin in the rows", kind="number", unit="K", default="none")
        with section("Next", "stack") as self._next:
            Words("A study or a fastening with the margin “auto” takes the safe margin.", "muted", "p")
            button("Start a study with the margin", self._start_study)
        with fold(
            "Other readings of Annex A.1", is_open=any(map(self._is_given, (*_OF_MODEL, "segment_mm")))
        ):
            with box() as self._of_model:
                form.field("annex.conductivity")
                form.field("annex.density_kg_m3")
                form.field("annex.accuracy", default=ACCURACY)
            form.field("annex.segment_mm", label="Longest segment")
        with fold("Judge another program", is_open=self._is_given("profiles")):
            self._program = Words("", "log", "strong")
            text = "A table of its temperatures, by diameter, embedment, time and depth."
            Words(text, "muted", "p")
            TableChooser(self._page, "Choose its table", self._ask_columns)
            self._back = button("Back to Bondfire's model", lambda: self._take(None))

    def _is_given(self, name: str) -> bool:
        return self._values.get(("annex", name)) is not None

    def _introduction(self) -> ui.element:
        with box("empty") as element:
            Words("Does the heat model reproduce Table A.1?", tag="h2")
            text = (
                "TR 082 Annex A.2 asks this for 19 sizes at four times. One of its criteria is in kN, so the "
                "outcome depends on the mortar. Choose yours on the left."
            )
            Words(text, tag="p")
            with box("row"):
                link("Start a product", "/product?new=1", "button primary")
                button("Try the example mortar", lambda: self._values.edit({"product": "example"}))
        return element

    def _follow(self) -> None:
        product = self._values.get("product")
        self._empty.set_visibility(not product)
        self._next.set_visibility(bool(product) and not self._is_given("profiles"))
        self._edit.set_visibility(str(product).endswith(".toml"))
        self._of_model.set_visibility(not self._is_given("profiles"))
        self._program.set(str(self._values.get("annex.profiles", "")))
        self._back.set_visibility(self._is_given("profiles"))

    def _edit_product(self) -> None:
        self._page.go("product", str(self._values.get("product")))

    def _start_study(self) -> None:
        self._page.go("study", values={"product": str(self._values.get("product")), "margin_k": AUTO})

    def _ask_columns(self, name: str) -> None:
        confirm_columns(self._page, name, "profiles", self._take, action="Judge these temperatures")

    def _take(self, chosen: ChosenTable | None) -> None:
        table, columns = (chosen.table, chosen.columns) if chosen else (None, None)
        self._values.edit({"annex.profiles": table, "annex.profiles_column": columns})

    def _show(self, views: tasks.BenchmarkViews) -> None:
        self._views, result = views, views.result
        users_words = (result.product, result.temperatures)
        source = "Bondfire's model" if result.heat_model else result.temperatures
        is_sample = all(row.passes for row in result.rows) and not result.passes
        with self._answer.clear():
            answer.verdict(
                "passes" if result.passes else "not verified" if is_sample else "fails",
                f"{views.outcome.title} by {source}, with {result.product}.",
                views.outcome.text,
                words="Met" if result.passes else "Not judged" if is_sample else "Not met",
            )
            answer.warnings(result.notes, *users_words)
        self._drawn.set_visibility(True)
        self._map.show(views)
        self._show_margin(result)
        self._show_tables(views)
        with self._notes.clear():
            answer.remarks(result.notes, *users_words)

    def _show_tables(self, views: tasks.BenchmarkViews) -> None:
        """The folds last, so that an open one stays open."""
        if list(self._tables) != list(views.tables):
            self._tables = {}
            with self._folds.clear():
                for title in views.tables:
                    with fold(title):
                        self._tables[title] = Blocks()
        for title, blocks in self._tables.items():
            blocks.show(views.tables[title])

    def _show_margin(self, result: Benchmark) -> None:
        effect, is_applied = result.shifted, self._values.get(_MARGIN) is not None
        with self._margin.clear():
            label = "The least that leaves no unsafe miss"
            answer.reading(
                label, f"{result.safe_margin_k:g}", "K", "Safe against Table A.1, not against tests."
            )
            if effect.margin_k:
                before, after = effect.without_margin, effect.with_margin
                Words(f"With {effect.margin_k:g} K added to the bond's temperatures", tag="h3")
                facts(
                    [
                        ("Unsafe misses", f"{after.unsafe_misses}, from {before.unsafe_misses}"),
                        ("Safe misses", f"{after.safe_misses}, from {before.safe_misses}"),
                        ("Greatest loss in a row", f"{up(effect.greatest_cost_kn)} kN"),
                        ("Mean loss, where it carries", f"{up(effect.mean_cost_kn)} kN"),
                        ("Loss over all rows", f"{up(effect.cost_percent, 1)} %"),
                    ]
                )
        self._switch.set_text("Show the rows without a margin" if is_applied else "Show the rows with it")
        self._switch.set_visibility(is_applied or bool(result.safe_margin_k))

    def _switch_margin(self) -> None:
        self._values.edit({_MARGIN: AUTO if self._values.get(_MARGIN) is None else None}, new_step=True)

    def _open_row(self, index: int) -> None:
        if self._views:
            self._row.show(self._views, index)


def _report_name(keywords: Keywords) -> str:
    """Beside the product's file. Another program's report has its table's name too."""
    own = keywords["product"].removeprefix("bundled:").removesuffix(".toml")
    other = PurePosixPath(str(keywords.get("profiles", "")).partition("#")[0]).stem
    return "-".join(filter(None, [own, other, "annex-a2.pdf"]))


def _words(keywords: Keywords) -> list[str]:
    return ["benchmark", *flags_of(keywords)]
