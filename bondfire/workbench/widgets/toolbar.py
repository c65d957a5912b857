"""The parts of the frame that concern the open file."""

from collections.abc import Callable, Sequence

from bondfire.errors import InputError
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Listed
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box, button, dialog

_VALUE = "(event) => emit(event.target.value)"


class FileChooser:
    """The folder's files of one kind."""

    def __init__(self, current: str, files: Sequence[Listed], on_choice: Callable[[str], None]) -> None:
        self._current, self._names = current, [""]
        self._select = box("chooser", "select", aria_label="File")
        self._select.on("change", lambda event: on_choice(event.args), js_handler=_VALUE)
        self.offer(files)

    def offer(self, files: Sequence[Listed]) -> None:
        names = sorted({self._current, *(one.name for one in files)}, key=str.casefold)
        if names != self._names:
            self._names = names
            with self._select.clear():
                for name in names:
                    Words(name, tag="option", value=name, selected=name == self._current)


def undo_buttons(values: Values) -> Callable[[], None]:
    """Returns what brings them up to date. static/page.js gives them their keys."""
    saved = Words("", "saved", role="status")
    undo = button("Undo", values.undo, "quiet", data_key="undo", title="Ctrl+Z")
    redo = button("Redo", values.redo, "quiet", data_key="redo", title="Ctrl+Y")

    def follow() -> None:
        undo.props["disabled"], redo.props["disabled"] = not values.can_undo, not values.can_redo
        if isinstance(values, OpenFile):
            saved.set("Not saved" if values.problem else "Saved")

    follow()
    return follow


def saving_banner(file: OpenFile) -> Callable[[], None]:
    """Says why page and file differ, and asks which is to hold. Returns what brings it up to date."""
    with box("callout warning row", role="alert") as banner:
        text = Words()
        mine = button("Keep my version", file.keep_mine)
        theirs = button("Take the file's version", file.take_theirs)

    def follow() -> None:
        text.set(file.problem)
        banner.set_visibility(bool(file.problem))
        theirs.set_visibility(not file.is_saved)
        mine.set_visibility(file.conflict or file.is_saved)

    follow()
    return follow


def ask_name(title: str, what: str, create: Callable[[str], None]) -> None:
    """A dialog for the name of a new file."""

    def submit(name: str) -> None:
        try:
            create(name.strip() or what)
        except InputError as error:
            refusal.set(str(error))
        else:
            window.close()

    window, content = dialog(title)
    with content:
        with box("row", "form") as form:
            with box("row grow", "label"):
                Words("Name")
                box(
                    "grow",
                    "input",
                    type="text",
                    name="name",
                    placeholder=what,
                    maxlength=80,
                    data_autofocus="",
                )
            box("button primary", "input", type="submit", value="Create")
        refusal = Words("", "refusal", "p", role="alert")
    form.on(
        "submit.prevent",
        lambda event: submit(event.args),
        js_handler="(event) => emit(event.target.elements.name.value)",
    )
