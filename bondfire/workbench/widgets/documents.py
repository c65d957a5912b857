"""Documents in the folder: links to those just written, a preview, and those that are there already."""

from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import Any

from bondfire.errors import InputError
from bondfire.workbench.widgets.elements import Words, box, file_address, file_link
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page


def written(names: Sequence[str]) -> None:
    """Links to files of one folder."""
    folder = PurePosixPath(names[0]).parent
    with box("row wraps written", role="status"):
        Words(f"Written to {folder}:" if folder.name else "Written:", tag="strong")
        for name in names:
            file_link(name, PurePosixPath(name).name, "button")


def preview(name: str) -> None:
    """Of an HTML page or a PDF."""
    box("preview", "iframe", src=file_address(name), title=f"Preview of {name}")


class Earlier:
    """Says which files ``live`` would replace, unless it has just written them."""

    def __init__(self, page: Page, live: Live[Any], folder: Callable[[], str], names: Sequence[str]) -> None:
        self._page, self._live, self._folder, self._names = page, live, folder, names
        self._element, self._shown = box("row wraps earlier"), list[str]()
        page.on_look(self._follow)
        live.on_state.append(self._follow)
        self._follow()

    def _follow(self) -> None:
        names = [PurePosixPath(self._folder(), name).as_posix() for name in self._names]
        try:
            found = [name for name in names if self._page.folder.path(name).is_file()]
        except (InputError, OSError):  # writing says what is wrong with the folder's name
            found = []
        if (found := [] if self._live.state == "current" else found) != self._shown:
            self._shown = found
            with self._element.clear():
                if found:
                    Words("It replaces these, which may be out of date:", "muted")
                for name in found:
                    file_link(name, PurePosixPath(name).name)
