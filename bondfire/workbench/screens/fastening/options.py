"""What would pass? The options of ``optimise``, each of which can be applied."""

from functools import partial
from typing import Any

from bondfire.reports.keys import worded
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.fastening import geometry
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import relative
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks.fastening import OtherWay, PassingChange, WaysToPass, ways_to_pass
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.elements import Rows, Words, box, button, dialog, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page
from bondfire.workbench.widgets.protection import as_layers

_WORDS = ("Fasteners", "Product", "Governed by")  # the columns that hold no number


class OptionsDialog:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._file, self._lists = file, Values()
        self._window, content = dialog("What would pass?", "wide options")
        self._live = live = Live(page, self._request, self._show, self._lists, doing="Searching")
        form, products = Form(page, self._lists), page.folder.files("mortar", "screw")
        with content:
            with fold("What to try"), box("pair"):
                with box():
                    usual: dict[str, Any] = {"kind": "numbers", "unit": "mm", "help": ""}
                    form.field("diameter_mm", label="Diameters", default="the product's", **usual)
                    form.field("hef_mm", label="Depths", default="every 10", **usual)
                    form.field("grade", label="Grades", kind="words", default="those of this metal", help="")
                with box():
                    form.file("prices", "other", label="File of prices", default="none: rank by volume")
                    if products:
                        choices = {one.name: one.title or one.name for one in products}
                        form.field("product", label="Products", kind="several", choices=choices)
            live.status().classes("inline")
            self._found = live.area("stack")
        self._window.on_value_change(live.refresh)

    def _request(self) -> Call[WaysToPass] | None:
        return call(ways_to_pass, self._file.name, self._lists.content) if self._window.value else None

    def _show(self, ways: WaysToPass) -> None:
        with self._found.clear():
            if ways.options:
                text = f"These pass the full check, ranked by {ways.ranked_by}. It now has {ways.now}."
                Words(worded(text), tag="p")
                heads = list(ways.options[0].cells)
                Rows(
                    "Options that pass",
                    ["Option", *heads],
                    [
                        [
                            f"Apply no. {number}",
                            *(worded(cell) if head == heads[0] else cell for head, cell in one.cells.items()),
                        ]
                        for number, one in enumerate(ways.options, 1)
                    ],
                    align="l" + "".join("l" if head in _WORDS else "r" for head in heads),
                    on_pick=lambda row: self._apply(self._changes(ways.options[row])),
                )
            if ways.protection:
                thickness_mm, text = ways.protection
                with box("callout row"):
                    Words(worded(text), "grow", "p")
                    button("Apply this thickness", lambda: self._apply(self._with_thickness(thickness_mm)))
            for way in ways.advice:
                with box("callout row"):
                    Words(worded(way.text), "grow", "p")
                    button("Move the edges" if way.edge_mm else "Apply this grade", partial(self._take, way))
            mark = "" if ways.protection or ways.advice else "fail"
            for note in (note for note in ways.notes if note.code == "nothing-passes"):
                Words(worded(note), f"callout {mark}", "p")
            answer.warnings(ways.notes)
            answer.remarks(ways.rejected, title="Those that do not pass")
            answer.remarks(note for note in ways.notes if note.code != "nothing-passes")

    def _changes(self, option: PassingChange) -> dict[str, Any]:
        product = {"product": relative(option.product, to=self._file.name)} if option.product else {}
        return option.changes | product

    def _take(self, way: OtherWay) -> None:
        if not way.edge_mm:
            self._apply({"fastener.grade": way.grade, "fastener.steel": None})
        elif shape := geometry.shape_in(self._file):
            self._apply(geometry.changes_to(self._file, geometry.with_room(shape, way.edge_mm)))

    def _with_thickness(self, thickness_mm: float) -> dict[str, Any]:
        *inner, outer = as_layers(self._file.get("protection")) or [{}]
        return {"protection": [*inner, outer | {"thickness_mm": thickness_mm}]}

    def _apply(self, changes: dict[str, Any]) -> None:
        if self._live.value:  # never an option of an earlier case
            self._window.close()
            self._file.edit(changes, new_step=True)
