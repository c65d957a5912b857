"""The folder's files, each with its state and the screen that opens it."""

import time
from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath

from nicegui import ui

from bondfire.reports.text import prose
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.state.folder import MOST_FILES, Listed
from bondfire.workbench.tasks.start import FileState, states
from bondfire.workbench.widgets.answer import badge
from bondfire.workbench.widgets.elements import Words, box, file_link, fold, link, section
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of

# In the order of the list: a kind's name, and its screen.
_KINDS = {
    "project": ("Project", "project"),
    "case": ("Fastening", "fastening"),
    "rebar-case": ("Rebar joint", "rebar"),
    "study": ("Study", "study"),
    "mortar": ("Mortar", "product"),
    "screw": ("Bonded screw", "product"),
    "rebar": ("Mortar for rebar", "product"),
    "issuer": ("Issuer of reports", ""),
    "unreadable": ("Unknown", ""),
}
_REST = {"Documents": ("document",), "Tables and other files": ("table", "picture", "mesh", "other")}


class FileList:
    """The files are listed at once, and their states follow as a worker finds them."""

    def __init__(self, page: Page) -> None:
        self._page, self._cells = page, dict[str, ui.element]()
        self._shown: dict[str, FileState] = {}
        self._live = Live(
            page,
            self._request,
            self._fill,
            on_part=self._fill,
            doing="Checking the files",
            unfinished="A file with no state has not been checked.",
        )
        self._live.status()
        self._box = box("stack")
        self._list()
        page.on_files(self._list)
        page.on_files(self._live.refresh)

    def _own(self) -> list[Listed]:
        return sorted(self._page.folder.files(*_KINDS), key=lambda one: list(_KINDS).index(one.kind))

    def _request(self) -> Call[dict[str, FileState]] | None:
        return call(states, [(one.name, one.kind) for one in own]) if (own := self._own()) else None

    def _list(self) -> None:
        everything, shown, self._shown, self._cells = self._page.folder.files(), self._shown, {}, {}
        with self._box.clear():
            if own := self._own():
                with section("Your files", "card"):
                    self._table(own)
            for title, kinds in _REST.items():
                if others := [one for one in everything if one.kind in kinds]:
                    with (
                        fold(f"{title} ({len(others)})", "card", is_open=len(others) <= 12),
                        box("links", "ul"),
                    ):
                        for one in others:
                            with box(tag="li"):
                                file_link(one.name)
            if len(everything) >= MOST_FILES:
                text = (
                    f"Only the first {MOST_FILES} files are listed. Open the workbench on a smaller folder."
                )
                Words(text, "callout warning", "p")
        self._fill(shown)

    def _table(self, files: Sequence[Listed]) -> None:
        with box("rows", "table"):
            with box(tag="thead"), box(tag="tr"):
                for heading in ("File", "Kind", "State", "Changed"):
                    Words(heading, tag="th")
            with box(tag="tbody"):
                for one in files:
                    kind, screen = _KINDS[one.kind]
                    with box(tag="tr", data_file=one.name):
                        with box(tag="td"):
                            link(one.name, address_of(screen, one.name)) if screen else Words(one.name)
                            if one.title != PurePosixPath(one.name).stem:
                                Words(one.title, "muted", "div")
                        Words(kind, "unbroken", "td")
                        with box(tag="td"):
                            self._cells[one.name] = self._live.area()
                        Words(_changed(one), "muted unbroken", "td")

    def _fill(self, found: Mapping[str, FileState]) -> None:
        for name, cell in self._cells.items():
            if (state := found.get(name)) != self._shown.get(name):
                with cell.clear():
                    if state:
                        _show(state)
        self._shown = dict(found)


def _show(state: FileState) -> None:
    if state.status:
        badge(state.status)
    if state.warnings:
        Words(f"{state.warnings} warning{'s' * (state.warnings > 1)}", "tag warning")
    Words(
        state.text if state.is_refused else prose(state.text), "refusal" if state.is_refused else "muted", "p"
    )


def _changed(file: Listed) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(max(0, file.stamp[0]) / 1e9)) if file.stamp else ""
