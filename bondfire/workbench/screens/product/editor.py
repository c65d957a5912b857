"""What the parts of the Product screen share: the file, its inputs, and the sizes across its tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from nicegui import ui

from bondfire.inputs.fields import DIAMETER
from bondfire.inputs.products.loading import model_of
from bondfire.reports.text import sym
from bondfire.workbench.screens.product import lines as eta
from bondfire.workbench.screens.product.matrix import MatrixInput
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.specs import spec_of
from bondfire.workbench.state.values import Key, Values, dotted
from bondfire.workbench.widgets.elements import Words, box, button
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.page import Page


class Editor:
    """``view`` holds what belongs in no file: the open tab, and sizes that have no value yet."""

    def __init__(self, page: Page, file: OpenFile, kind: str, view: Values) -> None:
        self.page, self.file, self.kind, self.view = page, file, kind, view
        self.model = model_of(kind)
        self.form = Form(page, file, self.model)
        self._matrices: list[MatrixInput] = []
        self._parts: list[tuple[ui.element, Callable[[], None]]] = []
        self._sizes: tuple[object, eta.Heads] = (None, {})
        for values in (file, view):
            page.watch(values, self._follow)

    def part(self, shape: Callable[[], object], fill: Callable[[], object], classes: str = "stack") -> None:
        """A container that is filled again whenever ``shape()`` differs, as when a range is added."""
        element, shown = box(classes), [shape()]

        def follow() -> None:
            if (now := shape()) != shown[0]:
                shown[0] = now
                with element.clear():
                    fill()
                self.page.mark(self, None)  # which hands the standing refusals to the new inputs

        self._parts.append((element, follow))
        with element:
            fill()

    def sizes(self) -> eta.Heads:
        if self._sizes[0] != (texts := (self.file.text, self.view.text)):
            named = [
                row.get("diameter_mm") for row in eta.rows_at(self.file, "sleeves") if isinstance(row, dict)
            ]
            for row in eta.rows_at(self.file, "bond", "sizes"):
                named += (
                    listed
                    if isinstance(row, dict) and isinstance(listed := row.get("diameters_mm"), list)
                    else []
                )
            more = map(str, filter(None, [*eta.rows_at(self.view, "sizes"), *named]))
            self._sizes = (texts, eta.heads_of(self.file, eta.all_lines(self.file), eta.diameter_of, more))
        return self._sizes[1]

    def by_size(self, key: Key, title: str, lines: Iterable[eta.EtaLine]) -> None:
        self._add(key, title, lines, self.sizes, eta.diameter_of, "All sizes")

    def across(
        self,
        key: Key,
        title: str,
        lines: Sequence[eta.EtaLine],
        heads: Sequence[str],
        meaning: Callable[[str], Any],
    ) -> None:
        """A table by rating or by concrete class."""
        self._add(key, title, lines, lambda: eta.heads_of(self.file, lines, meaning, heads), meaning, "")

    def tuples(self, key: str, label: str, columns: Mapping[str, str]) -> None:
        """A grid for a list of lists of numbers. ``columns`` gives each label, in our markup, its unit."""
        names = [f"column_{at}" for at in range(len(columns))]
        specs = {
            name: {"label": sym(words), "unit": unit, "kind": "number"}
            for name, (words, unit) in zip(names, columns.items(), strict=True)
        }

        def read() -> list[dict[str, Any]]:
            rows = (row for row in eta.rows_at(self.file, *key.split(".")) if isinstance(row, list))
            return [{name: one for name, one in zip(names, row, strict=False) if one != ""} for row in rows]

        def locate(field: str) -> tuple[int, str] | None:
            indices = field.removeprefix(f"{dotted(key)}[").removesuffix("]").split("][")
            return (int(indices[0]), f"column_{indices[-1]}") if all(map(str.isdigit, indices)) else None

        def write(records: list[dict[str, Any]]) -> dict[str, Any]:
            rows = [[record.get(name, "") for name in names] for record in records] or None
            return {key: rows, **self.emptied(key, rows)}

        self.form.grid(key, label, specs, read=read, write=write, locate=locate)

    def emptied(self, key: str, value: Any) -> dict[str, Any]:
        """The change that removes a table with its last key, where an empty one would be refused."""
        table, _, name = key.partition(".")
        return {table: None} if value is None and set(eta.tables_at(self.file, table)) <= {name} else {}

    def size_chooser(self) -> None:
        """The sizes that head every table, to add to and to remove."""

        def chips() -> None:
            for name in self.sizes().values():
                button(f"{name} ×", partial(self._remove, name), "chip", aria_label=f"Remove size {name}")

        def add(text: str) -> None:
            names = text.replace(";", " ").replace(", ", " ").split()
            try:
                for name in names:
                    DIAMETER.parse(name, "diameter")
            except ValueError as error:
                return refusal.set(str(error))
            refusal.set("")
            self.view.edit({"sizes": [*eta.rows_at(self.view, "sizes"), *names]})
            self.page.client.run_javascript(f"getHtmlElement({form.id}).reset()")
            return None

        with box("row wraps sizes"):
            Words("Sizes", tag="strong")
            self.part(lambda: list(self.sizes().values()), chips, "row wraps")
            with box("row", "form") as form:
                with box("", "label"):
                    box(
                        "",
                        "input",
                        type="text",
                        name="sizes",
                        placeholder="M8 M10 M12",
                        aria_label="Sizes to add",
                    )
                box("button", "input", type="submit", value="Add sizes")
        refusal = Words("", "refusal", "p", role="alert")
        handler = "(event) => emit(event.target.elements.sizes.value)"
        form.on("submit.prevent", lambda event: add(str(event.args)), js_handler=handler)
        hint = "Paste a table from Excel or the ETA into any cell: its sizes and symbols place the values."
        Words(hint, "muted", "p")

    def _remove(self, name: str) -> None:
        size = eta.diameter_of(name)
        cells = [(line, name, "") for line in eta.all_lines(self.file) if eta.tables_at(self.file, *line.key)]
        self.file.edit(eta.changes_for(self.file, cells, self.sizes(), eta.diameter_of))
        kept = [one for one in eta.rows_at(self.view, "sizes") if eta.diameter_of(str(one)) != size]
        self.view.edit({"sizes": kept or None})

    def _add(self, key: Key, title: str, lines: Iterable[eta.EtaLine], *columns: Any) -> None:
        specs = {line: spec_of(self.model, line.key[:-1] if line.is_rating else line.key) for line in lines}
        self._matrices.append(MatrixInput(self.file, key, title, specs, *columns))
        self.page.add_input(self._matrices[-1])

    def _follow(self) -> None:
        for element, follow in list(self._parts):
            if not element.is_deleted:
                follow()
        self._parts = [part for part in self._parts if not part[0].is_deleted]
        self._matrices = [one for one in self._matrices if not one.is_deleted]
        for one in self._matrices:
            one.follow()
