"""Plain parts of a page. Users' text goes in as text or as an attribute's value, never as markup."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any
from urllib.parse import quote

from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

from bondfire.reports.document.model import TableCell
from bondfire.reports.text import Text, spans_of


def spans(text: Text) -> list[list[str]]:
    """For ``spans`` in static/shared.js, which sets the subscripts."""
    return [[span.text, span.style] for span in spans_of(text)]


def box(classes: str = "", tag: str = "div", **attributes: Any) -> ui.element:
    """``with box("row", aria_label=name):``. Never use NiceGUI's ``.props("...")`` for users' text."""
    return _dressed(ui.element(tag), classes, attributes)


class Words(ui.element, component="words.js"):
    """Text with its subscripts, which ``set`` can replace."""

    def __init__(self, text: Text = "", classes: str = "", tag: str = "span", **attributes: Any) -> None:
        super().__init__()
        _dressed(self, classes, {"tag": tag, "parts": spans(text), **attributes})

    def set(self, text: Text) -> None:
        self.props["parts"] = spans(text)


def button(label: str, on_click: Callable[[], Any], classes: str = "", **attributes: Any) -> TextElement:
    """The classes "primary" and "quiet" rank it."""
    element = TextElement(tag="button", text=label)
    _dressed(element, f"button {classes}", {"type": "button", **attributes})
    return element.on("click", on_click, args=[])


def link(label: str, address: str, classes: str = "", **attributes: Any) -> ui.element:
    return _dressed(TextElement(tag="a", text=label), classes, {"href": address, **attributes})


def file_address(name: str) -> str:
    """Where the browser gets a file of the folder."""
    return f"/files/{quote(name)}"


def file_link(name: str, label: str = "", classes: str = "") -> ui.element:
    return link(label or name, file_address(name), classes, target="_blank")


def section(title: Text, classes: str = "") -> ui.element:
    """A titled group of fields, or with "card" a titled result."""
    with box(f"section {classes}", "section") as element:
        Words(title, tag="h2")
    return element


def fold(title: Text, classes: str = "", *, is_open: bool = False) -> ui.element:
    """What most users can leave shut. A field in it opens it when it is refused."""
    with box(f"fold {classes}", "details", **({"open": True} if is_open else {})) as element:
        Words(title, tag="summary")
    return element


def facts(rows: Iterable[tuple[Text, Text]]) -> ui.element:
    """Names and values side by side."""
    with box("facts", "dl") as element:
        for name, value in rows:
            Words(name, tag="dt")
            Words(value, tag="dd")
    return element


def dialog(title: str, classes: str = "") -> tuple[ui.dialog, ui.element]:
    """An open dialog, which is deleted when it closes, and the element that takes its content."""
    with ui.context.client.content, ui.dialog(value=True) as window, box(f"dialog {classes}") as content:
        window.props["aria-label"] = title
        window.props["transition-duration"] = 100
        with box("row spread"):
            Words(title, tag="h2")
            button("Close", window.close, "quiet")
    window.on("hide", window.delete, args=[])
    return window, content


class Rows(ui.element, component="rows.js"):
    """A table to read. ``align`` is as in a report. With ``on_pick``, a row's first cell is a button."""

    def __init__(
        self,
        label: str,
        header: Sequence[Text],
        rows: Iterable[Sequence[Text | TableCell]] = (),
        *,
        align: str = "",
        on_pick: Callable[[int], Any] | None = None,
    ) -> None:
        super().__init__()
        self.props.update(label=label, header=[*map(spans, header)], align=align, picks=bool(on_pick))
        self.set(rows)
        if on_pick:
            self.on("pick", lambda event: on_pick(int(event.args)))

    def set(self, rows: Iterable[Sequence[Text | TableCell]]) -> None:
        cells = [[one if isinstance(one, TableCell) else TableCell(one) for one in row] for row in rows]
        self.props["rows"] = [[[spans(one.text), one.mark, one.span] for one in row] for row in cells]


class Drop(ui.element, component="drop.js"):
    """A button that also takes a dropped file. The file is copied into the folder, and its name passed on."""

    def __init__(
        self, label: str, suffixes: Sequence[str], on_file: Callable[[str], Any], *, several: bool = False
    ) -> None:
        super().__init__()
        self.props.update(label=label, accept=",".join(suffixes), several=several)
        self.on("kept", lambda event: on_file(str(event.args)))


def _dressed(element: Any, classes: str, attributes: dict[str, Any]) -> ui.element:
    element.props.update({name.replace("_", "-"): value for name, value in attributes.items()})
    dressed: ui.element = element.classes(classes)
    return dressed
