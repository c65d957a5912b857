"""The Product screen: tabs of inputs, and beside them what the product is ready for."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from bondfire.errors import InputError
from bondfire.reports.text import sym
from bondfire.workbench.screens.product import bars, mortar, screw
from bondfire.workbench.screens.product.editor import Editor
from bondfire.workbench.screens.product.overview import Overview
from bondfire.workbench.screens.product.pullouts import PullOutPanel
from bondfire.workbench.screens.product.starting import KINDS, ways_to_start
from bondfire.workbench.state.folder import PRODUCTS, kind_of
from bondfire.workbench.widgets.elements import Words, box, button, section
from bondfire.workbench.widgets.page import Page

_Tabs = dict[str, tuple[str, Callable[[Editor], None]]]
_STATUSES = {
    "assessed": "Assessed: every value is an ETA's",
    "fitted": "Fitted to tests, not assessed",
    "illustrative": "Illustrative",
    "unstated": "Not stated",
}
_LAWS = {"exponential": "a·exp(−b·θ)", "power": "a·θ^−b", "linear": "a − b·θ", "table": "A table of points"}
# The tab of each key at the top of a file. Any other is in "about".
_HOMES = {
    **dict.fromkeys(("fire", "fit"), "curve"),
    **dict.fromkeys(("bond", "screw", "conditions", "compression", "published"), "bond"),
    **dict.fromkeys(("installation", "factors", "cone", "splitting"), "installation"),
    **dict.fromkeys(("mortar", "sleeves"), "more"),
    "steel": "steel",
}


def build(page: Page) -> None:
    page.style("product.css")
    if "new" in page.query or not (file := page.open(*PRODUCTS)):
        return ways_to_start(page)
    if (kind := _kind_in(file.content)) not in PRODUCTS:
        raise InputError(f"{file.name}: is no product file")
    page.offer_copy(ways=True)
    tabs = _tabs(kind)
    editor = Editor(page, file, kind, view := page.remember({"tab": next(iter(tabs))}))
    page.watch(file, lambda: None if _kind_in(file.content) == kind else page.go("product", file.name))

    def current() -> str:
        return tab if (tab := str(view.get("tab"))) in tabs else next(iter(tabs))

    def reveal(key: str) -> None:
        view.edit({"tab": _HOMES.get(re.split(r"[.\[]", key)[0], "about")})

    inputs, results = page.columns()
    with inputs:
        with box("tabs", role="group", aria_label="Parts of the product"):
            buttons = {
                name: button(title, partial(view.edit, {"tab": name})) for name, (title, _) in tabs.items()
            }
            name = Words("", "muted name")
        with box("stack") as of_tests:
            tests = None if kind == "screw" else PullOutPanel(editor)
        editor.part(current, lambda: tabs[current()][1](editor))
    with results:
        Overview(editor, tests.fitter if tests else None, reveal)

    def follow() -> None:
        if not buttons[current()].props.get("aria-pressed", True):  # another tab starts at its top
            page.client.run_javascript(f"getHtmlElement({inputs.id}).scrollTop = 0")
        for tab, element in buttons.items():
            element.props["aria-pressed"] = tab == current()
        of_tests.set_visibility(current() == "curve")
        name.set(str(file.get("name", "")))

    follow()
    page.watch(view, follow)
    page.watch(file, follow)
    page.command(lambda: _command(tests, file.name))
    return None


def _kind_in(content: dict[str, Any]) -> str:
    """A file that shows no kind yet is a mortar."""
    return "mortar" if (kind := kind_of(content)) == "other" else kind


def _command(tests: PullOutPanel | None, name: str) -> list[list[str]]:
    if not (words := tests and tests.command()):
        raise InputError(f"No fit is shown, so there is nothing to compute. Commands take --product {name}.")
    return [words]


def _tabs(kind: str) -> _Tabs:
    own: dict[str, _Tabs] = {
        "mortar": {
            "curve": ("Tests and curve", _curve),
            "bond": ("Bond", mortar.bond),
            "installation": ("Installation", mortar.installation),
            "steel": ("Steel", mortar.steel),
            "more": ("Layer and sleeves", mortar.more),
        },
        "screw": {"bond": ("Screw", screw.values), "installation": ("Installation", mortar.installation)},
        "rebar": {
            "curve": ("Tests and curve", _curve),
            "bond": ("Bond", bars.bond),
            "installation": ("Installation", bars.installation),
        },
    }
    return own[kind] | {"about": ("Name and source", _about)}


def _about(editor: Editor) -> None:
    form = editor.form

    def status() -> None:
        is_fitted = editor.file.get("fit") is not None
        choices = {key: words for key, words in _STATUSES.items() if (key == "fitted") == is_fitted}
        form.field("status", choices=choices, default=None if is_fitted else "unstated", required=is_fitted)

    with section(KINDS[editor.kind], "whole"):
        form.field("name")
        form.field("source")
        editor.part(lambda: editor.file.get("fit") is None, status)
    with section("The document that the values come from", "whole"):
        form.field("provenance.document", label="Document or ETA number")
        form.field("provenance.date", label="Date of issue", kind="text")
        form.field("provenance.table", label="Tables or annexes", kind="text")
        form.field("provenance.note")


def _curve(editor: Editor) -> None:
    """The user's own curve. A fitted one has no fields, so that it cannot be edited and stay fitted."""
    file, form, is_rebar = editor.file, editor.form, editor.kind == "rebar"
    a = "a_mpa" if is_rebar else "a"

    def is_hidden() -> bool:
        return file.get("fit") is not None or bool(editor.view.get("tests"))

    def with_law(law: Any) -> dict[str, Any]:
        unused = ["fire"] if law is None else [f"fire.{a}", "fire.b"] if law == "table" else ["fire.points"]
        return dict.fromkeys(unused)

    def constants() -> None:
        if (law := file.get("fire.law")) is None:
            return
        with box("fields"):
            if law != "table":
                form.field(f"fire.{a}", label="Constant a", within=None)
                form.field("fire.b", label="Constant b", within=None)
            form.field("fire.theta_max_c", label=sym("Highest temperature θ_max"), within=None, unit="°C")
            if is_rebar:
                form.field("fire.reference_mpa", label="Strength at k = 1")
                form.field("fire.reference_factor", label=sym("or as a multiple of f_bd,PIR"))
        if law == "table":
            with box("narrow"):
                editor.tuples(
                    "fire.points",
                    "Points of the curve",
                    {"θ": "°C"} | ({"f_bm": "MPa"} if is_rebar else {"k": ""}),
                )

    def fill() -> None:
        if not is_hidden():
            with section("Or the curve as an ETA gives it", "stack"):
                with box("fields"):
                    choices = {law: f"{law.capitalize()}: {words}" for law, words in _LAWS.items()} | {
                        "table": _LAWS["table"]
                    }
                    form.field(
                        "fire.law", label="Form of the curve", choices=choices, required=False, also=with_law
                    )
                editor.part(
                    lambda: (file.get("fire.law") is None, file.get("fire.law") == "table"), constants
                )

    editor.part(is_hidden, fill)
