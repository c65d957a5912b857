"""The loads: typed or pasted into a grid, or read from a table."""

from collections.abc import Iterable
from typing import Any

from bondfire.inputs.parts.loads import ACTIONS, POINT, SUSTAINED
from bondfire.reports.check_wording import SIGNS
from bondfire.reports.document.model import TableCell
from bondfire.reports.text import Text, sym
from bondfire.workbench.screens.fastening.importing import ACTION_HEADS, SYMBOLS, action_cells
from bondfire.workbench.screens.fastening.table import TableInUse, table_chooser
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.tasks.fastening import CheckedLoad, CheckSummary
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.elements import Rows, Words, box, button, fold
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live

_SIGNS = (
    "Design actions on the plate: N pulls, M_x lifts the side of +y, and M_y that of −x. "
    "The grid takes rows pasted from a spreadsheet."
)
_USUAL: dict[str, dict[str, Any]] = {
    "name": {"default": None},
    "situation": {"default": "any time"},
    **{key: {"label": sym(SYMBOLS[key])} for key in ACTIONS},
    "alpha_sus": {},
}
_RARE: dict[str, dict[str, Any]] = {
    **{key: {"label": f"At {key[3]}"} for key in POINT},
    **{
        part: {"label": sym(f"Sustained {SYMBOLS[key]}"), "default": "all"} for key, part in SUSTAINED.items()
    },
    "alpha_eq": {},
}


def _checked_cells(one: CheckedLoad) -> list[Text | TableCell]:
    name, *rest = action_cells(one.name, one.load)
    return [name, TableCell(f"{SIGNS[one.status]} {one.outcome}", answer.MARKS[one.status]), *rest]


class LoadsCard:
    def __init__(self, form: Form, file: OpenFile, check: Live[Any]) -> None:
        self._form, self._file = form, file
        self._is_wide: bool | None = None
        self._wants_all = self._wants_grid = self._has_table = False
        page = form.page
        with box("card loads", "section"):
            with box("row"):
                Words("Loads", tag="h2")
                self._badge = check.area("plain grow")
                self._type = button("Type further loads", self._offer_grid, "quiet")
                self._more = button("More columns", self._widen, "quiet")
            TableInUse(page, file)
            self._grid = box()
            with (
                check.area("plain"),
                fold(
                    "Each load as it is checked, the worst first", is_open=bool(file.get("loads"))
                ) as self._fold,
            ):
                heads: list[Text] = ["Load", "Utilisation", "Situation", *ACTION_HEADS]
                self._rows = Rows("Loads as checked", heads, align="lll" + "r" * len(ACTIONS))
                self._some = Words("", "muted", "p")
            table_chooser(page, file)
            Words(sym(_SIGNS), "muted signs", "p")
        page.watch(file, self._follow)
        self._follow()

    def show(self, checked: CheckSummary) -> None:
        with self._badge.clear():
            answer.badge(checked.status)
        self._rows.set(map(_checked_cells, checked.loads))
        some = f"These are the worst {len(checked.loads)} of {checked.load_count} loads. "
        self._some.set(
            some * (len(checked.loads) < checked.load_count)
            + "The actions are those at the origin." * checked.has_moved_loads
        )

    def _offer_grid(self) -> None:
        self._wants_grid = True
        self._follow()

    def _widen(self) -> None:
        self._wants_all = not self._wants_all
        self._follow()

    def _follow(self) -> None:
        loads = self._file.get("load", [])
        rows: Iterable[Any] = loads if isinstance(loads, list) else [loads]
        # A value that counts is never hidden.
        needs_all = any(key in row for row in rows if isinstance(row, dict) for key in _RARE)
        self._wants_all |= needs_all
        self._more.props.update({"aria-pressed": self._wants_all, "disabled": needs_all})
        if self._wants_all != self._is_wide:
            self._is_wide = self._wants_all
            with self._grid.clear():
                self._form.grid("load", "Loads", _USUAL | _RARE if self._is_wide else _USUAL)
        table = self._file.get("loads")
        if table and not self._has_table:
            self._fold.props["open"] = True
        self._has_table = bool(table)
        self._wants_grid = bool(table) and (self._wants_grid or bool(loads))  # it stays while it is emptied
        for element in (self._grid, self._more):
            element.set_visibility(self._wants_grid or not table)
        self._type.set_visibility(not self._grid.visible)
