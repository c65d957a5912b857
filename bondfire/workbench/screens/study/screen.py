"""The study's frame: its file, its three views, and its exports."""

from collections.abc import Sequence
from functools import partial
from pathlib import PurePosixPath
from typing import Any

from bondfire.notes import Note
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.study.cells import StudyCells
from bondfire.workbench.screens.study.dossier import DossierView
from bondfire.workbench.screens.study.inputs import study_inputs
from bondfire.workbench.screens.study.results import StudyResults
from bondfire.workbench.screens.study.spread import SpreadView
from bondfire.workbench.screens.study.starting import offer_study
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.flags import flags_of
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.documents import written
from bondfire.workbench.widgets.elements import Words, box, button
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_VIEWS = {"map": "Map", "spread": "Uncertainty", "dossier": "Dossier"}
_EXPORTS = {"xlsx": "Workbook", "csv": "CSV", "png": "Plot, PNG", "svg": "Plot, SVG", "pdf": "Plot, PDF"}


def build(page: Page) -> None:
    page.style("study.css")
    product = page.asked("product")
    is_new = "new" in page.query or (product and not page.query.get("file"))
    file = None if is_new else page.open("study")
    if file is None:
        return offer_study(page, product)
    page.offer_copy(ways=True)
    return StudyScreen(page, file).follow_view()


class StudyScreen:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._page, self._file, self._chosen = page, file, page.remember({})
        self._cells = cells = StudyCells(self._chosen)
        self._columns = {view: page.columns() for view in _VIEWS}
        self._live = live = Live(
            page,
            lambda: call(study.sweep, file.name),
            self._finish,
            on_part=self._take,
            doing="Solving",
            unfinished="The solved cells hold, but their warnings come only with a whole study.",
        )
        live.on_state.append(self._forget)
        self._export: Call[str] | None = None
        self._exporting = Live(page, lambda: self._export, self._exported, manual=True, doing="Writing")
        with self._columns["map"][0]:
            study_inputs(page, file, cells)
        with self._columns["map"][1]:
            self._exporting.status()
            self._files = self._exporting.area()
            self._results = StudyResults(page, cells, live, partial(self._go, "spread"))
        self._spread = SpreadView(page, cells, self._columns["spread"], partial(self._go, "map"))
        self._dossier = DossierView(page, cells, self._columns["dossier"])
        with page.tools:
            with box("row views", role="group", aria_label="View"):
                self._buttons = {
                    view: button(label, partial(self._go, view)) for view, label in _VIEWS.items()
                }
            with box("menu", "details") as self._menu:
                Words("Export", "button", "summary")
                with box("stack"):
                    for suffix, label in _EXPORTS.items():
                        button(label, partial(self._write, suffix), "quiet")
        page.watch(self._chosen, self.follow_view)
        page.command(self._command)

    @property
    def _view(self) -> str:
        return next((view for view in _VIEWS if view == self._chosen.get("view")), "map")

    def follow_view(self) -> None:
        for view, columns in self._columns.items():
            if self._buttons[view].props.get("aria-pressed") != (is_shown := view == self._view):
                self._buttons[view].props["aria-pressed"] = is_shown
                for column in columns:
                    column.set_visibility(is_shown)
        self._page.undo_in(self._file if self._view == "map" else self._chosen)

    def _go(self, view: str) -> None:
        cell = {"map.cell": list(self._cells.size)} if self._cells.layout else {}
        self._chosen.edit({"view": view, **cell})
        self._chosen.forget()

    def _take(self, part: Any) -> None:
        self._cells.take(part)
        self._results.fill()
        self._spread.live.refresh()

    def _finish(self, notes: Sequence[Note]) -> None:
        self._results.finish(notes)

    def _forget(self) -> None:
        """Nothing may start from the keys of a study that has changed since."""
        if self._live.state in ("running", "stale", "refused"):
            self._cells.take(None)
            self._spread.live.refresh()

    def _write(self, suffix: str) -> None:
        name = self._page.folder.free_name(f"{PurePosixPath(self._file.name).stem}.{suffix}")
        self._export = call(study.export, self._file.name, name, _kind_of(name))
        self._menu.run_method("removeAttribute", "open")
        self._go("map")
        self._files.clear()
        self._exporting.start()

    def _exported(self, name: str) -> None:
        with self._files.clear():
            written([name])

    def _command(self) -> list[list[str]]:
        if self._view == "map":
            name = self._exporting.value
            out = ["--out" if _kind_of(name) == "table" else "--plot", name] if name else []
            return [["table", self._file.name, *out]]
        if self._view == "spread":
            return [["uncertainty", *flags_of(self._spread.keywords())]]
        return [["dossier", *flags_of(self._dossier.keywords())]]


def _kind_of(name: str) -> str:
    return "table" if name.endswith((".xlsx", ".csv")) else "plot"
