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
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.flags import flags_of
from bondfire.workbench.state.folder import safe_name
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import study
from bondfire.workbench.widgets.documents import written
from bondfire.workbench.widgets.elements import Words, box, button, link
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of

_VIEWS = {"map": "Map", "spread": "Uncertainty", "dossier": "Dossier"}
_EXPORTS = {"xlsx": "Workbook", "csv": "CSV", "png": "Plot, PNG", "svg": "Plot, SVG", "pdf": "Plot, PDF"}


def build(page: Page) -> None:
    page.style("study.css")
    product = page.asked("product")
    file = None if product and not page.query.get("file") else page.open("study")
    if file is None:
        return _offer(page, product)
    page.offer_new("study", lambda _: _starter(_first_product(page), []))
    return StudyScreen(page, file).follow_view()


class StudyScreen:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._page, self._file, self._chosen = page, file, page.remember({})
        self._cells = cells = StudyCells(self._chosen)
        self._columns = {view: page.columns() for view in _VIEWS}
        self._live = live = Live(
            page, lambda: call(study.sweep, file.name), self._finish, on_part=self._take, doing="Solving"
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


def _first_product(page: Page) -> str:
    return next((one.name for one in page.folder.files("mortar")), "example")


def _starter(product: str, diameters_mm: Sequence[float]) -> str:
    text = Values("# A study: every combination of its lists is one cell.\n")
    text.edit(
        {"product": product, "diameter_mm": diameters_mm or [8, 10, 12, 16], "minutes": [30, 60, 90, 120]}
    )
    return text.text


def _offer(page: Page, product: str) -> None:
    """The way to a first study, or to one of a product."""
    chosen = Values()
    chosen.edit({"product": product or _first_product(page)})

    def create() -> None:
        if sizes.value is not None:
            name = str(chosen.get("product"))
            stem = PurePosixPath(name.removeprefix("bundled:")).stem
            page.go("study", page.folder.create(safe_name(f"{stem}-study.toml"), _starter(name, sizes.value)))

    def tell(diameters_mm: Sequence[float]) -> None:
        with area.clear():
            listed = f"its sizes, d = {', '.join(f'{one:g}' for one in diameters_mm)} mm"
            Words(
                f"It starts with {listed if diameters_mm else 'four usual sizes'}, at every 10 mm of depth.",
                tag="p",
            )
            with box():
                button("Create the study", create, "primary")

    sizes = Live(
        page, lambda: call(study.diameters, str(chosen.get("product"))), tell, chosen, doing="Reading"
    )
    with box("empty"):
        Words("A new study", tag="h2")
        Words(
            "A study gives a product's resistance in fire for every diameter and depth, and ends in its "
            "dossier: the report, the tables and the annex.",
            tag="p",
        )
        Form(page, chosen).file("product", "mortar", required=True)
        sizes.status()
        area = sizes.area("stack")
        if others := page.folder.files("study"):
            with box("row wraps"):
                Words("Or open", "muted")
                for one in others:
                    link(one.name, address_of("study", one.name))
        elif not page.folder.files("mortar"):
            link("Or enter a product of your own first", address_of("product"))
