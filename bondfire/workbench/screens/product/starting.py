"""The ways to start a product, and to choose a test sheet."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from bondfire.inputs.products.loading import BUNDLED
from bondfire.workbench.screens.product import edits
from bondfire.workbench.state.folder import PRODUCTS, Folder
from bondfire.workbench.widgets.columns import ChosenTable, TableChooser, confirm_columns
from bondfire.workbench.widgets.elements import Words, box, button, section
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.toolbar import ask_name

KINDS = {"mortar": "Mortar for bonded fasteners", "screw": "Bonded screw", "rebar": "Mortar for rebar"}
_TITLES = {"temperature_c": "Failure temperature", "embedment_mm": "Bonded length", "valid": "Valid or not"}


def ask_columns(
    page: Page, table: str, on_done: Callable[[ChosenTable], Any], columns: str | None = None
) -> None:
    confirm_columns(page, table, "tests", on_done, columns=columns, titles=_TITLES, action="Fit these tests")


def sheet_chooser(page: Page, on_done: Callable[[ChosenTable], Any]) -> None:
    TableChooser(page, "Choose a test sheet", lambda name: ask_columns(page, name, on_done))


def ways_to_start(page: Page) -> None:
    def create(text: Callable[[str], str], name: str, **values: Any) -> None:
        page.go("product", page.folder.create(f"{name.removesuffix('.toml')}.toml", text(name)), values)

    def from_sheet(chosen: ChosenTable) -> None:
        draft = {"tests": chosen.table} | ({"columns": chosen.columns} if chosen.columns else {})
        start = partial(create, partial(edits.blank, "mortar"), tab="curve", **draft)
        ask_name("Name the mortar", PurePosixPath(chosen.table.partition("#")[0]).stem, start)

    with box("empty ways"):
        Words("Start a product", tag="h2")
        with section("From a test sheet", "card"):
            text = (
                "Heated pull-out tests of a mortar, in Excel or CSV: a row for each test, with its failure "
            )
            Words(text + "temperature, and its bond strength or its load and sizes.", tag="p")
            sheet_chooser(page, from_sheet)
        with section("From an ETA", "card"):
            Words("Empty tables, into which you paste or type the values of the assessment.", tag="p")
            with box("row wraps"):
                for kind, words in KINDS.items():
                    start = partial(create, partial(edits.blank, kind), tab="bond")
                    button(words, partial(ask_name, words, "product", start))
        with section("From a copy", "card"):
            Words("To try Bondfire out. The copy says where its values come from.", tag="p")
            with box("row wraps"):
                for one in Folder(BUNDLED).files(*PRODUCTS):
                    start = partial(create, partial(edits.copy_of, one.name))
                    label = one.title + " (rebar)" * (one.kind == "rebar")
                    button(label, partial(ask_name, "Name the copy", f"Copy of {one.title}", start))
