"""The dossier of a study's product: its options, what it will cover, and what was written."""

from pathlib import PurePosixPath
from typing import Any

from nicegui import ui

from bondfire.errors import InputError
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.study import Study
from bondfire.reports.bundle import FILES_WITH_ANNEX
from bondfire.reports.keys import worded
from bondfire.reports.text import Text, sym
from bondfire.rounding import up
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.benchmark.earlier import furnace_test
from bondfire.workbench.screens.study.cells import StudyCells
from bondfire.workbench.screens.study.coverage import (
    REPLACING,
    dossier_keywords,
    in_words,
    inherited,
    open_lists,
)
from bondfire.workbench.screens.study.inputs import LABELS, suggestions
from bondfire.workbench.state.folder import TABLE_SUFFIXES
from bondfire.workbench.state.specs import spec_of
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.answer import remarks, verdict, warnings
from bondfire.workbench.widgets.documents import Earlier, preview, written
from bondfire.workbench.widgets.elements import Drop, Rows, Words, box, button, fold, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.inputs import FieldInput
from bondfire.workbench.widgets.issuer import issuer_field
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_LANGUAGES = {"en": "English", "de": "Deutsch", "fr": "Français"}
_COVERS = {"study": "The study's lists", "product": "The whole product"}
# What a dossier covers where no key narrows it.
_UNSET = {
    "diameter_mm": "the product's",
    "hef_mm": "the product's",
    "minutes": "30, 60, 90, 120",
    "grade": "the product's",
    "steel": "both",
    **dict.fromkeys(CHOICES, "all"),
    "margin_k": "none",
}
# The files that a dossier may take beside its product, and what holds without each.
_ADDED = {
    "tests": ("Pull-out tests", "those that the product records"),
    "against": ("Comparison", "none"),
    "log": ("Furnace test", "none"),
}


class DossierView:
    def __init__(self, page: Page, cells: StudyCells, columns: tuple[ui.element, ui.element]) -> None:
        assert page.file
        self._page, self._cells, self._form = page, cells, Form(page, cells.chosen)
        self._default_out = f"{PurePosixPath(page.file.name).stem.removesuffix('-study')}-dossier"
        self._fields: dict[str, FieldInput] = {}
        self._drawn: object = None
        self.live = live = Live(
            page,
            lambda: call(study.dossier, self.keywords()),
            self._show,
            cells.chosen,
            manual=True,
            doing="Writing the dossier",
        )
        with columns[0]:
            self._inputs()
        with columns[1]:
            with box("row wraps"):
                button("Write the dossier", live.start, "primary")
                Earlier(page, live, lambda: str(self._options()["out"]), FILES_WITH_ANNEX)
            live.status().classes("inline")
            self._outcome = live.area("stack")
            with fold("What it covers", "card covers", is_open=True) as self._covers:
                self._coverage = box()
            self._preview = live.area()
        cells.on_layout.append(self._offer)
        page.watch(cells.chosen, self._describe)
        self._describe()

    def keywords(self) -> dict[str, Any]:
        """Of ``dossier``."""
        if not self._cells.layout:
            raise InputError("The study has no cells yet. If its map shows a fault, mend that first.")
        return dossier_keywords(self._cells.layout, self._options())

    def _options(self) -> dict[str, Any]:
        given = self._cells.chosen.get("dossier")
        return {"out": self._default_out} | (given if isinstance(given, dict) else {})

    def _field(self, key: str, **spec: Any) -> FieldInput:
        return self._form.field(("dossier", key), **spec)

    def _inputs(self) -> None:
        field, form = self._field, self._form
        with section("Coverage"):
            whole = "The whole product is every size, depth, grade, steel and variant that its file lists."
            field(
                "covers",
                kind="choice",
                choices={"product": _COVERS["product"]},
                default=_COVERS["study"],
                help=whole,
            )
            self._open = box()
            for key in REPLACING:
                kind = {"grade": "words", "margin_k": "number", "working_life": "number"}.get(key, "text")
                self._fields[key] = field(key, label=LABELS[key], kind=kind)
        with section("Document"):
            field("language", kind="choice", choices=_LANGUAGES, default="en")
            issuer_field(self._page, form, "dossier.issuer")
            field("out", label="Folder", default=self._default_out, help="Its other files stay.")
        with fold("Pull-out tests"):
            self._table("tests", "Sheet of tests", "the product's own")
            field(
                "tests_column",
                label="Columns",
                help="As KEY=NAME with commas between, if they are not found.",
            )
            field("exclude", label="Tests to leave out", help="Their numbers, such as 3, 7.")
            field("include", label="Tests to count", help="Hidden or invalid tests to count all the same.")
        with fold("Comparison"):
            form.file("dossier.against", "mortar", "table", label="Product or table", default="none")
        with fold("Furnace test"):
            if shown := furnace_test(self._page):
                with box("row issuer"):
                    changes: dict[Any, Any] = {("dossier", key): value for key, value in shown.items()}
                    button("Take the test from Benchmark", lambda: self._cells.chosen.edit(changes))
            self._table("log", "Logger file", "none")
            field(
                "sensor", label="Sensors", kind="words", help="Each column with its depth, as TC1=10, TC2=40."
            )
            for key, label in (
                ("diameter", "Diameter d"),
                ("hef", "Depth h_ef"),
                ("thickness", "Thickness h"),
            ):
                field(f"log_{key}_mm", label=sym(label), kind="number", help="Of the test.")
            metals = suggestions(["carbon", "stainless"])
            field("log_steel", label=LABELS["steel"], kind="choice", choices=metals, default="carbon")
            field("log_fire_column", label="Furnace's channels", default="ISO 834")

    def _table(self, key: str, label: str, default: str) -> None:
        def take(name: str) -> None:
            self._page.files_changed()
            self._cells.chosen.edit({("dossier", key): name})

        self._form.file(("dossier", key), "table", label=label, default=default)
        Drop(f"Add a {label.lower()}", TABLE_SUFFIXES, take)

    def _offer(self) -> None:
        if layout := self._cells.layout:
            with self._open.clear():
                for key, words in open_lists(layout).items():
                    choices = suggestions(words)
                    self._field(
                        f"one_{key}", label=LABELS[key], kind="choice", choices=choices, default="choose one"
                    )
                if "edge_mm" in layout.keywords:
                    self._field("without_edge", label="Leave out the study's heated edge", kind="switch")
            for key, one in self._fields.items():
                one.change(
                    choices=suggestions(["auto"] if key == "margin_k" else layout.offered.get(key, ()))
                )
        self._describe()

    def _describe(self) -> None:
        """Each key of the study beside what the dossier makes of it."""
        layout, options = self._cells.layout, self._options()
        if (layout, options) == self._drawn:
            return
        self._drawn = layout, options
        if layout:
            for key, one in self._fields.items():
                one.change(default=in_words(inherited(layout, options).get(key, _UNSET[key])))
        with self._coverage.clear():
            try:
                keywords = self.keywords()
            except InputError as error:
                Words(str(error), "callout", "p")
                return
            of_study, rows = self._cells.known.keywords, []
            for key in (key for key in LABELS if key in keywords or key in of_study or key in _UNSET):
                own = in_words(keywords[key]) if key in keywords else _UNSET.get(key, "left out")
                before = in_words(of_study.get(key, "not set"))
                is_same = before == own or not (key in keywords or key in of_study)
                unit = spec_of(Study, key).unit or "min" * (key == "minutes")
                label: Text = LABELS[key] + (f" in {unit}" if unit else "")
                rows.append([label, own, "" if is_same else before])
            rows += [[label, str(keywords.get(key, unset)), ""] for key, (label, unset) in _ADDED.items()]
            header = ["", "In the dossier", "In the study, if it differs"]
            width = 3 if any(row[2] for row in rows) else 2
            Rows("What the dossier covers", header[:width], (row[:width] for row in rows), align="lLL")

    def _show(self, result: study.DossierOutcome) -> None:
        lines: list[Text] = [worded(result.benchmark_outcome, result.product)]
        if result.margin_k < result.auto_margin_k:
            lines.append(f"With a margin of {result.auto_margin_k:g} K, no miss would be on the unsafe side.")
        skipped = f" Sizes out of scope, which the report lists: {result.skipped}." * bool(result.skipped)
        with self._outcome.clear():
            written(result.files)
            is_met = result.benchmark_passes
            verdict(
                "passes" if is_met else "fails",
                *lines,
                words=f"Annex A.2 is {'met' if is_met else 'not met'}",
            )
            warnings(result.notes, result.product)
            Words(
                f"{result.product}: {result.sizes} size{'s' * (result.sizes > 1)}.{skipped} "
                "The numerical error of a cell is estimated "
                f"at no more than {up(result.error_k)} K and {up(result.error_kn)} kN.",
                tag="p",
            )
            remarks(result.notes, result.product)
        self._covers.props.pop("open", None)
        with self._preview.clear():
            preview(result.files[0])
