"""The two kinds of input, a field and a grid. Each shows part of some ``Values``, and edits it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import count
from pathlib import PurePath
from typing import Any

from nicegui import ui
from nicegui.events import GenericEventArguments

from bondfire.errors import InputError
from bondfire.reports.text import prose
from bondfire.workbench.state.specs import Spec
from bondfire.workbench.state.typed import pasted_cells, text_of, value_of
from bondfire.workbench.state.values import Key, Values, dotted
from bondfire.workbench.widgets.elements import spans

Record = dict[str, Any]


class Input(ui.element):
    """What was typed stays in the browser. It is replaced only if the value changes by another way."""

    def __init__(self, values: Values, key: Key) -> None:
        super().__init__()
        self.values, self.key = values, key
        self.props.update({"version": 0, "heard": 0, "error": "", "data-key": dotted(key)})
        self.on("typed", self._hear)

    def follow(self) -> None:
        """Show the value as it now is."""
        raise NotImplementedError

    def claim(self, error: InputError) -> int:
        """How surely a refusal is about this input. 0 is not at all."""
        own, field, name = dotted(self.key), error.field, getattr(self.values, "name", None)
        if error.place and name and PurePath(error.place) != PurePath(name):
            return int(self._names_file(error))
        if field == own:
            return 5
        if field.startswith((f"{own}.", f"{own}[")):
            return 4
        if field and _last_word(field) == _last_word(own):  # a clause says h_ef_mm for fastener.hef_mm
            return 3
        return 2 if self._names_file(error) else 0

    def refuse(self, error: InputError | None) -> None:
        self._set(error=str(error).removeprefix(f"{getattr(self.values, 'name', '')}: ") if error else "")

    def _names_file(self, error: InputError) -> bool:
        value = self.values.get(self.key)
        return isinstance(value, str) and "." in value and PurePath(value).name in str(error).split(": ")[0]

    def _hear(self, event: GenericEventArguments) -> None:
        self.props["heard"] = event.args["number"]
        self._take(event.args)

    def _take(self, typed: Mapping[str, Any]) -> None:
        raise NotImplementedError

    def _show(self, value: Any) -> None:
        self.props.update(value=value, version=self.props["version"] + 1)

    def _set(self, **props: Any) -> None:
        if changed := {name: value for name, value in props.items() if self.props.get(name) != value}:
            self.props.update(changed)


class FieldInput(Input, component="field.js"):
    """One key. ``also`` gives the other changes that a new value needs, in the same step of undo."""

    def __init__(
        self,
        values: Values,
        key: Key,
        spec: Spec,
        *,
        step: float | None = None,
        slider: tuple[float, float] | None = None,
        also: Callable[[Any], Mapping[Any, Any]] | None = None,
    ) -> None:
        super().__init__(values, key)
        self._also, self._stored = also, values.get(key)
        self.props.update(step=step, slider=slider, value=text_of(self._stored, spec))
        self.spec = spec
        self.change()

    def change(self, **parts: Any) -> None:
        """Other parts of its ``Spec``, such as the ``choices`` of another product."""
        self.spec = spec = replace(self.spec, **parts)
        self._set(
            label=spans(spec.label),
            kind=spec.kind,
            unit=spec.unit,
            help=spans(prose(spec.explanation)) if spec.explanation else [],
            placeholder=_placeholder(spec),
            choices=[[str(value), label] for value, label in (spec.choices or {}).items()],
            required=spec.required,
        )

    def slide_between(self, low: float, high: float) -> None:
        self._set(slider=(low, high))

    def follow(self) -> None:
        if (value := self.values.get(self.key)) != self._stored:
            self._stored = value
            self._show(text_of(value, self.spec))

    def _take(self, typed: Mapping[str, Any]) -> None:
        self.props["value"] = typed["value"]
        self._stored = value = value_of(typed["value"], self.spec)
        self.values.edit({self.key: value, **(self._also(value) if self._also else {})})


class GridInput(Input, component="grid.js"):
    """Records as rows, which take a paste from a spreadsheet. Keys without a column stay with their row.

    The records are the list of tables at ``key``, unless ``read`` gives them and ``write`` turns them into
    changes. ``locate`` gives the record's index and the column's key that a refused field stands for.
    """

    def __init__(
        self,
        values: Values,
        key: Key,
        label: str,
        columns: Mapping[str, Spec],
        *,
        read: Callable[[], Sequence[Record]] | None = None,
        write: Callable[[list[Record]], Mapping[Any, Any]] | None = None,
        locate: Callable[[str], tuple[int, str] | None] | None = None,
    ) -> None:
        super().__init__(values, key)
        self._columns, self._read, self._locate = columns, read or self._tables, locate or self._indexed
        self._write = write or (lambda records: {key: records or None})
        self._stored: Sequence[Record] | None = None
        self._records: dict[int, Record] = {}  # those that are not blank, by the browser's number
        self.props.update(label=label, columns=[*map(_column, columns.values())], wrong=[])
        self.follow()

    def follow(self) -> None:
        if (records := self._read()) != self._stored:
            self._stored, self._records = records, dict(enumerate(records))
            self._show([[number, self._cells(record)] for number, record in self._records.items()])

    def claim(self, error: InputError) -> int:
        is_ours = not error.place or PurePath(error.place) == PurePath(
            getattr(self.values, "name", error.place)
        )
        return 5 if is_ours and self._locate(error.field) else super().claim(error)

    def refuse(self, error: InputError | None) -> None:
        super().refuse(error)
        found, numbers, keys = error and self._locate(error.field), list(self._records), list(self._columns)
        if found and found[0] < len(numbers):
            self._set(wrong=[numbers[found[0]], keys.index(found[1]) if found[1] in keys else None])
        else:
            self._set(wrong=[])

    def _take(self, typed: Mapping[str, Any]) -> None:
        rows = typed["value"]
        refusal = self._paste(rows, *paste) if (paste := typed.get("paste")) else ""
        self._set(refused=refusal)
        if paste and not refusal:
            self._show(rows)
        self.props["value"] = rows
        self._records = {
            number: self._record(number, cells) for number, cells in rows if any(map(str.strip, cells))
        }
        self._stored = records = list(self._records.values())
        self.values.edit(self._write(records))  # also after a refused paste: it brings what was typed

    def _paste(self, rows: list[Any], row: int, column: int, text: str) -> str:
        """Put a block into ``rows``, or say why not: a column that is dropped could be a force."""
        words = [at - column for at, spec in enumerate(self._columns.values()) if spec.kind != "number"]
        block, room = pasted_cells(text, words), len(self._columns) - column
        width = max((at + 1 for cells in block for at, cell in enumerate(cells) if cell), default=0)
        if width > room:
            return (
                f"Nothing was pasted: the block has {width} columns, and there is room for {room} from here."
            )
        numbers = count(max(number for number, _ in rows) + 1)
        rows += [[next(numbers), [""] * len(self._columns)] for _ in range(row + len(block) - len(rows))]
        for (_, cells), pasted in zip(rows[row:], block, strict=False):
            cells[column : column + len(pasted[:room])] = pasted[:room]
        return ""

    def _record(self, number: int, cells: Sequence[str]) -> Record:
        shown = {
            key: value_of(cell, spec) for (key, spec), cell in zip(self._columns.items(), cells, strict=True)
        }
        return {
            key: value for key, value in (self._records.get(number, {}) | shown).items() if value is not None
        }

    def _cells(self, record: Record) -> list[str]:
        return [text_of(record.get(key), spec) for key, spec in self._columns.items()]

    def _tables(self) -> list[Record]:
        found = self.values.get(self.key, [])
        return [one for one in (found if isinstance(found, list) else [found]) if isinstance(one, dict)]

    def _indexed(self, field: str) -> tuple[int, str] | None:
        found = re.fullmatch(rf"{re.escape(dotted(self.key))}\[(\d+)\]\.?(.*)", field)
        return (int(found[1]), found[2]) if found else None


def _column(spec: Spec) -> dict[str, Any]:
    shown = {"label": spans(spec.label), "unit": spec.unit, "kind": spec.kind, "help": spec.explanation}
    return shown | {"choices": [*map(str, spec.choices or ())], "placeholder": _placeholder(spec)}


def _placeholder(spec: Spec) -> str:
    if spec.kind in ("switch", "several") or spec.default is None:
        return ""
    return str((spec.choices or {}).get(spec.default) or text_of(spec.default, spec))


def _last_word(key: str) -> str:
    return re.sub(r"\[\d+\]", "", key).rpartition(".")[2].replace("_", "")
