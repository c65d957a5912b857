"""A table as an ETA prints it: a line for each value, and the sizes across."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bondfire.errors import InputError
from bondfire.reports.text import prose, sym
from bondfire.workbench.screens.product.lines import EVERY, EtaLine, Heads, changes_for
from bondfire.workbench.screens.product.pasting import place
from bondfire.workbench.state.specs import Spec
from bondfire.workbench.state.typed import text_of
from bondfire.workbench.state.values import Key, Values, dotted
from bondfire.workbench.widgets.elements import spans
from bondfire.workbench.widgets.inputs import Input


class MatrixInput(Input, component="matrix.js"):
    """``meaning`` tells which heads are one column. ``every`` heads the column for all, if there is one."""

    def __init__(
        self,
        values: Values,
        key: Key,
        title: str,
        lines: Mapping[EtaLine, Spec],
        heads: Callable[[], Heads],
        meaning: Callable[[str], Any],
        every: str = "",
    ) -> None:
        super().__init__(values, key)
        self._lines, self._heads, self._meaning = list(lines), heads, meaning
        self._stored: object = None
        self.props.update(title=spans(sym(title)), every=every, said=[], wrong=[], refused="")
        self.props["lines"] = [
            {
                "label": spans(sym(f"{line.words} {line.symbol}".strip())),
                "unit": line.unit,
                "one": line.takes_one,
                "each": line.takes_each,
                "help": spec.explanation,
                "placeholder": _default_of(line, spec),
            }
            for line, spec in lines.items()
        ]
        self.follow()

    def follow(self) -> None:
        if (state := self._state()) != self._stored:
            self._stored = state
            self.props["heads"] = state[0]
            self._set(said=[], refused="")
            self._show(state[1])

    def claim(self, error: InputError) -> int:
        return 5 if self._cell_of(error) else 1 if error.field == dotted(self.key) else 0

    def refuse(self, error: InputError | None) -> None:
        super().refuse(error)
        self._set(wrong=(error and self._cell_of(error)) or [])

    def _cell_of(self, error: InputError) -> list[Any] | None:
        """The line, and the head if the refusal names one."""
        for row, line in enumerate(self._lines):
            if error.field == (key := dotted(line.key)):
                return [row, None]
            if error.field.startswith(f"{key}."):
                return [row, self._heads().get(self._meaning(error.field.removeprefix(f"{key}.")))]
        return None

    def _state(self) -> tuple[list[str], list[list[str]]]:
        heads, rows = self._heads(), []
        for line in self._lines:
            value = self.values.get(line.key)
            each = {self._meaning(k): one for k, one in value.items()} if isinstance(value, dict) else {}
            cells = [None if isinstance(value, dict) else value, *map(each.get, heads)]
            rows.append([text_of(cell, Spec(label="")) for cell in cells])
        return [EVERY, *heads.values()], rows

    def _take(self, typed: Mapping[str, Any]) -> None:
        self._store([(self._lines[row], head, text) for row, head, text in typed["edits"]])
        said = refused = ""
        if paste := typed.get("paste"):
            try:
                pasted = place(paste[2], self._lines, self._state()[0], (paste[0], paste[1]), self._meaning)
            except InputError as error:
                refused = str(error)
            else:
                # What is pasted by size replaces a value for all sizes, which must not fill its gaps.
                by_size = dict.fromkeys(line for line, head, _ in pasted.cells if head != EVERY)
                self._store([*((line, EVERY, "") for line in by_size), *pasted.cells])
                said = pasted.said
            self._show(self.props["value"])
        self._set(said=spans(prose(said)) if said else [], refused=refused)

    def _store(self, cells: Sequence[tuple[EtaLine, str, str]]) -> None:
        version = self.props["version"]
        self.values.edit(changes_for(self.values, cells, self._heads(), self._meaning))
        self.props["version"] = version  # so that what is being typed stays


def _default_of(line: EtaLine, spec: Spec) -> str:
    """A range or a condition takes the general value, not the default."""
    is_number = str(spec.default).replace(".", "").isdigit()
    return str(spec.default) if is_number and len(line.key) == 2 else ""
