"""A dialog in which a user confirms a table's sheet and columns, before the table is used."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from nicegui import ui

from bondfire.inputs.tables.mapping import NO_COLUMN
from bondfire.inputs.tables.outline import ColumnOutline, SheetOutline, TableOutline
from bondfire.inputs.tables.sources import split_columns
from bondfire.reports.keys import spelt
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.state.folder import TABLE_SUFFIXES
from bondfire.workbench.tasks import general
from bondfire.workbench.widgets.elements import Drop, Words, box, button, dialog
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_TITLES = {
    "minutes": "Time",
    "temperature_c": "Temperature",
    "test_no": "Test number",
    "tc1_c": "Thermocouple 1",
    "tc2_c": "Thermocouple 2",
    "bond_strength_mpa": "Bond strength",
}
_MAIN = "temperature_c"  # what a name without a key stands for


@dataclass(frozen=True)
class ChosenTable:
    """``table`` is the file, with ``#sheet`` if it has several. ``names`` holds only what the user chose."""

    table: str
    names: Mapping[str, tuple[str, ...]]
    sheet: SheetOutline

    @property
    def columns(self) -> str | None:
        """As the API's ``columns`` and the flags take it. None where the reader's own guess holds."""
        return _text_of(self.names)


def confirm_columns(
    page: Page,
    table: str,
    kind: str,
    on_done: Callable[[ChosenTable], Any],
    *,
    columns: str | None = None,
    titles: Mapping[str, str] | None = None,
    action: str = "Use these columns",
) -> None:
    """Ask about a file of the folder. ``kind`` is as in ``bondfire.outline``.

    ``table`` and ``columns`` may be an earlier choice. ``titles`` words the kind's keys.
    """
    _ColumnDialog(page, table, kind, columns, _TITLES | dict(titles or {}), action, on_done)


class TableChooser:
    """A table to drop, or to pick from those that the folder has."""

    def __init__(self, page: Page, label: str, on_file: Callable[[str], Any]) -> None:
        self._page = page
        self._names: list[str] | None = None
        with box("row wraps tables"):
            Drop(label, TABLE_SUFFIXES, on_file)
            self._select = box("", "select", aria_label=f"{label} from the folder")
        pick = "({ target }) => { emit(target.value); target.value = ''; }"
        self._select.on("change", lambda event: event.args and on_file(str(event.args)), js_handler=pick)
        page.on_files(self._offer)
        self._offer()

    def _offer(self) -> None:
        if (names := [one.name for one in self._page.folder.files("table")]) != self._names:
            self._names = names
            self._select.set_visibility(bool(names))
            with self._select.clear():
                Words("or take one in the folder", tag="option", value="", selected=True)
                for name in names:
                    Words(name, tag="option", value=name)


def name_of(column: ColumnOutline, sheet: SheetOutline) -> str:
    """Its heading, which outlasts an inserted column; or its place, if the heading would not tell."""
    others = {
        "".join(text.casefold().split())
        for one in sheet.columns
        if one is not column
        for text in (one.heading, one.name)
    }
    is_clear = "".join(column.heading.casefold().split()) not in others and ";" not in column.heading
    return column.heading if is_clear else f"#{column.number}"


def _shared_title(sheet: SheetOutline) -> str:
    """A title above the table becomes the start of every heading, where it only hides the rest."""
    words = zip(*(one.heading.split(" ")[:-1] for one in sheet.columns), strict=False)
    shared = [alike[0] for alike in takewhile(lambda alike: len(set(alike)) == 1, words)]
    return " ".join([*shared, ""]) if len(sheet.columns) > 2 and len(shared) > 1 else ""


def _text_of(names: Mapping[str, tuple[str, ...]]) -> str | None:
    return "".join(f"{key}={name};" for key, own in names.items() for name in own) or None


class _ColumnList(ui.element, component="columns.js"):
    pass


class _ColumnDialog:
    def __init__(
        self,
        page: Page,
        table: str,
        kind: str,
        columns: str | None,
        titles: Mapping[str, str],
        action: str,
        on_done: Callable[[ChosenTable], Any],
    ) -> None:
        named = re.fullmatch(r"(.+?\.(?:xls[xmb]?|ods))#(.+)", table, re.IGNORECASE)
        self._file: str = named[1] if named else table
        self._sheet_name: str | None = named[2] if named else None
        self._kind, self._titles, self._on_done = kind, titles, on_done
        self._earlier = columns  # until the first outline has turned it into picks
        self._picks: dict[int, tuple[str, str]] = {}  # the key and any stated unit, by column number
        self._names: dict[int, str] = {}
        self._outline: TableOutline | None = None
        self._declined = 0  # a column that the user wants left out
        self._unread: set[str] = set()  # the keys that are to have no column
        self._window, content = dialog(f"Columns of {self._file}", "wide columns")
        self._live = Live(page, self._request, self._show, doing="Reading")
        with content:
            self._live.status().classes("inline")
            with self._live.area():
                self._list = _ColumnList()
            self._says = Words("", "callout", "p", role="status")
            self._says.set_visibility(False)
            with box("row"):
                self._use = button(action, lambda: self._live.after(self._finish), "primary", disabled=True)
                button("Back to the guess", self._reset)
        self._list.on("pick", lambda event: self._pick(*event.args))
        self._list.on("sheet", lambda event: self._reset(str(event.args)))
        self._live.on_state.append(self._enable)
        self._window.on_value_change(self._live.refresh)

    @property
    def _sheet(self) -> SheetOutline:
        assert self._outline
        sheets = self._outline.sheets
        best = max(sheets, key=lambda one: (one.problem is None, len(one.guess) + len(one.open)))
        return next((one for one in sheets if one.sheet == self._sheet_name), best)

    def _chosen(self) -> dict[str, tuple[str, ...]]:
        names: dict[str, tuple[str, ...]] = dict.fromkeys(sorted(self._unread), (NO_COLUMN,))
        for number, (key, unit) in sorted(self._picks.items()):
            names[key] = (
                *names.get(key, ()),
                self._with_unit(key, number, unit) if unit else self._names[number],
            )
        return names

    def _with_unit(self, key: str, number: int, unit: str) -> str:
        """By its heading where that can take the unit: in a later export its place may be another's."""
        assert self._outline
        name = self._names[number]
        stated = next((one.unit for one in self._sheet.columns if one.number == number), "")
        if stated == unit and self._outline.keys.get(key) != "°C":  # which only its place confirms
            return name
        return f"#{number} [{unit}]" if stated or re.search(r"[\[(]", name) else f"{name} [{unit}]"

    def _request(self) -> Call[TableOutline] | None:
        if not self._window.value:
            return None
        return call(general.outline, self._file, self._kind, self._earlier or _text_of(self._chosen()))

    def _show(self, outline: TableOutline) -> None:
        self._outline = outline
        sheet = self._sheet
        self._sheet_name = sheet.sheet
        self._names |= {one.number: name_of(one, sheet) for one in sheet.columns}
        if self._earlier:
            self._adopt(self._earlier, sheet)
        read = {number: key for key, numbers in sheet.guess.items() for number in numbers}
        keys = [key for key in dict.fromkeys([*outline.keys, *sheet.guess]) if " " not in key]
        rows, title = [], _shared_title(sheet)
        for one in sheet.columns:
            key, unit = self._picks.get(one.number, (read.get(one.number, ""), ""))
            could = [self._title(key) for key, numbers in sheet.open.items() if one.number in numbers]
            rows.append(
                {
                    "number": one.number,
                    "heading": one.heading.removeprefix(title),
                    "values": [value[:40] for value in one.first_values],
                    "key": key if key in keys else "",
                    "unit": unit,
                    "stated": one.unit,
                    "hasUnit": bool(outline.keys.get(key)),
                    "could": " or ".join(could),
                }
            )
        self._list.props.update(
            sheets=[one.sheet for one in outline.sheets],
            sheet=sheet.sheet,
            header=sheet.header_row,
            quantities=[[key, self._title(key)] for key in keys],
            rows=rows,
        )
        mark, text = self._verdict(outline, sheet, read)
        self._says.set(text)
        self._says.classes(replace=f"callout {mark}")

    def _verdict(
        self, outline: TableOutline, sheet: SheetOutline, read: Mapping[int, str]
    ) -> tuple[str, str]:
        if sheet.open:
            asks = (
                f"Several columns could be “{self._title(key)}”: choose one"
                + (", or several to average." if outline.keys.get(key) == "°C" else ".")
                for key in sheet.open
            )
            return "unverified", " ".join(asks)
        if sheet.problem:
            return "fail", sheet.problem
        if self._declined in read:
            return "note", (
                f"Column {self._declined} is still read as “{self._title(read[self._declined])}”, for its "
                "heading or its unit. Choose another column in its place, or rename it in the file."
            )
        return "pass", "The table can be read with these columns."

    def _adopt(self, columns: str, sheet: SheetOutline) -> None:
        items = split_columns(columns)
        keys = {item.partition("=")[0].strip() if "=" in item else _MAIN for item in items}
        units = {int(number): unit for number, unit in re.findall(r"#(\d+) *\[([^\]]*)\]", columns)}
        for name, unit in re.findall(r"([^=;]+?) \[([^\]]*)\]", columns):
            units |= {at: unit for at, own in self._names.items() if own == name.strip()}
        self._picks = {at: (key, units.get(at, "")) for key in keys for at in sheet.guess.get(key, ())}
        self._unread = {key for key in keys if f"{key}={NO_COLUMN}" in items and key not in sheet.guess}
        self._earlier = None

    def _title(self, key: str) -> str:
        words = spelt(key)[0]
        return self._titles.get(key) or words[:1].upper() + words[1:]

    def _pick(self, number: int, key: str, unit: str) -> None:
        if not self._outline or number not in self._names:
            return
        self._picks.pop(number, None)
        self._declined = 0 if key else number
        dropped = {own for own in self._outline.optional if number in self._sheet.guess.get(own, ())}
        self._unread = (self._unread | dropped) - {key}
        if self._outline.keys.get(key) != "°C":  # only temperatures are averaged
            self._picks = {at: pick for at, pick in self._picks.items() if pick[0] != key}
        if key:
            self._picks[number] = (key, re.sub(r"[\[\];]", "", unit).strip())
        self._live.start()

    def _reset(self, sheet: str | None = None) -> None:
        self._picks, self._earlier, self._declined, self._unread = {}, None, 0, set()
        self._sheet_name = sheet or self._sheet_name
        self._live.start()

    def _enable(self) -> None:
        if self._window.value:
            # On while an edit is read, or it would turn off in the middle of a click.
            is_on = self._outline if self._live.is_busy else self._live.value and not self._sheet.problem
            self._use.props["disabled"] = not is_on
            self._says.set_visibility(self._live.state in ("current", "running") and bool(self._outline))

    def _finish(self) -> None:
        if (outline := self._live.value) and not (sheet := self._sheet).problem:
            table = f"{self._file}#{sheet.sheet}" if len(outline.sheets) > 1 else self._file
            self._window.close()
            self._on_done(ChosenTable(table, self._chosen(), sheet))
