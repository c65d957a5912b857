"""The register of fastenings: what the file lists, with each one's result beside it."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from nicegui.events import GenericEventArguments

from bondfire.errors import InputError
from bondfire.inputs.project.file import ListedCase
from bondfire.reports import project_wording as wording
from bondfire.reports.keys import worded
from bondfire.reports.text import prose
from bondfire.studies.project.results import ProjectEntry
from bondfire.workbench.screens.project.cases import ListedCases
from bondfire.workbench.state.specs import spec_of
from bondfire.workbench.state.typed import text_of, value_of
from bondfire.workbench.tasks.project import CheckedProject
from bondfire.workbench.widgets.answer import MARKS
from bondfire.workbench.widgets.elements import spans
from bondfire.workbench.widgets.inputs import Input
from bondfire.workbench.widgets.page import Page, address_of

_TYPED = {key: spec_of(ListedCase, key) for key in ("name", "count")}


class RegisterInput(Input, component="register.js"):
    """``on_row`` gets the entry of a clicked row of the spreadsheet. Set "state" from a ``Live``."""

    def __init__(self, page: Page, cases: ListedCases, on_row: Callable[[ProjectEntry], Any]) -> None:
        super().__init__(cases.file, "cases")
        self._page, self._cases, self._on_row = page, cases, on_row
        self._stored: list[dict[str, Any]] | None = None
        self._checked: list[tuple[ProjectEntry, list[str]]] = []
        self._checked_names: list[str] = []
        self.props.update(wrong=[], state="idle")
        self.on("remove", self._remove)
        self.on("open", self._open)
        page.add_input(self)
        page.watch(cases.file, self.follow)
        page.on_files(self._draw)
        self.follow()

    def follow(self) -> None:
        if (records := self._cases.records) != self._stored:
            self._stored = records
            self._show([self._texts(one) for one in records])
        self._draw()

    def show(self, checked: CheckedProject) -> None:
        self._checked = list(zip(checked.project.fastenings, checked.gaps, strict=True))
        self._checked_names = self._cases.names
        self._draw()

    def refuse(self, error: InputError | None) -> None:
        super().refuse(error)
        found = error and re.fullmatch(r"cases\[(\d+)\]\.(\w+)", error.field)
        self._set(wrong=[int(found[1]), found[2]] if found else [])

    def _take(self, typed: Mapping[str, Any]) -> None:
        rows, known = typed["value"], [self._texts(one) for one in self._cases.records]
        if [row[0] for row in rows] != [row[0] for row in known]:  # the list has changed under the typing
            return self._show(known)
        changes = {
            index: {key: _value(text, key) for key, text in zip(_TYPED, row[1:], strict=True)}
            for index, row in enumerate(rows)
            if row != known[index]
        }
        self.props["value"] = rows
        self._stored = self._cases.changed(changes)
        return self._cases.change(changes)

    def _remove(self, event: GenericEventArguments) -> None:
        index, records = int(event.args["at"]), self._cases.records
        if index < len(records) and self._texts(records[index])[0] == event.args["path"]:
            self._cases.remove(index)

    def _open(self, event: GenericEventArguments) -> None:
        rows = self._checked[len(self._checked_names) :]
        if 0 <= (index := int(event.args) - len(self._cases.records)) < len(rows):
            self._on_row(rows[index][0])

    def _texts(self, record: Mapping[str, Any]) -> list[str]:
        return [
            str(record.get("file", "")),
            *(text_of(record.get(key), spec) for key, spec in _TYPED.items()),
        ]

    def _draw(self) -> None:
        """A result stays with its own file while the list changes."""
        files, names = {one.name: one for one in self._page.folder.files()}, self._cases.names
        by_name = dict(zip(self._checked_names, self._checked, strict=False))
        rows = []
        for name in names:
            listed = files.get(name)
            screen = "rebar" if listed and listed.kind == "rebar-case" else "fastening"
            own = {"name": (listed and listed.title) or PurePath(name).stem, "source": name}
            result = _result(*by_name[name]) if name in by_name else {}
            rows.append(result | own | {"address": address_of(screen, name) if listed else ""})
        if self.values.get("table"):
            rows += [_result(*one) for one in self._checked[len(self._checked_names) :]]
        self._set(json=json.dumps(rows))


def _value(text: str, key: str) -> Any:
    if re.fullmatch(r"\s*[0-9]+\.000\s*", text):  # to many, 2.000 pieces are two thousand
        return text.strip()
    value = value_of(text, _TYPED[key])
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def _result(entry: ProjectEntry, gaps: Sequence[str]) -> dict[str, Any]:
    share = 1.0 if entry.utilisation is None else min(entry.utilisation, 1.0)
    reasons = [prose(entry.error)] if entry.error else [worded(gap, entry.name) for gap in gaps]
    count = len(entry.warnings)
    return {
        "name": entry.name,
        "source": entry.source,
        "count": "" if entry.error else entry.count,
        "status": entry.status.capitalize(),
        "mark": "warning" if entry.status == "not checked" else MARKS[entry.status],
        "warnings": f"{count} warning{'s' * (count > 1)}" if count else "",
        "utilisation": wording.utilisation(entry),
        "share": share if entry.governing else None,
        "mode": wording.mode(entry),
        "load": wording.load(entry) if entry.governing else "",
        "fire": wording.fire(entry),
        "reasons": [*map(spans, reasons)],
    }
