"""The project's verdict, register, quantities and documents."""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import PurePosixPath

from bondfire.api.project import FILES
from bondfire.reports import project_wording as wording
from bondfire.studies.project.results import Project
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.project.cases import KINDS, ListedCases, new_project
from bondfire.workbench.screens.project.dialogs import ask_cases, case_ticks, open_row, ways_to_a_case
from bondfire.workbench.screens.project.inputs import project_inputs
from bondfire.workbench.screens.project.register import RegisterInput
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import project as tasks
from bondfire.workbench.widgets.answer import remarks, verdict, warning_count, warnings
from bondfire.workbench.widgets.blocks import Blocks
from bondfire.workbench.widgets.documents import Earlier, preview, written
from bondfire.workbench.widgets.elements import Words, box, button, dialog, fold, link, section
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of


def build(page: Page) -> None:
    page.style("project.css")
    file = page.open("project")
    if file is None:
        _first(page, page.asked("add"))
    else:
        page.offer_new("project", new_project)
        ProjectScreen(page, file, page.remember({}))


class ProjectScreen:
    """``own`` holds what belongs in no file: the folder to write to, and a case that is offered."""

    def __init__(self, page: Page, file: OpenFile, own: Values) -> None:
        self._page, self._file, self._own, self._cases = page, file, own, ListedCases(file)
        self._default_out = f"{PurePosixPath(file.name).stem}-report"
        self._live = live = Live(page, self._request, self._show, doing="Checking")
        self._writing = writing = Live(
            page,
            lambda: call(tasks.write, file.name, self._out()),
            self._written,
            own,
            manual=True,
            doing="Writing the report",
        )
        inputs, results = page.columns()
        with inputs:
            project_inputs(page, file)
            with section("Report and schedule"):
                Form(page, own).field(
                    "out", label="Folder", default=self._default_out, help="Its other files stay."
                )
        with results:
            self._offer_case(page.asked("add"))
            live.status()
            self._verdict = live.area()
            with box("row wraps documents"):
                self._write = button("Write the report", writing.start, "primary")
                self._files = writing.area("row grow")
                Earlier(page, writing, self._out, FILES)
            writing.status().classes("inline")
            with box("card"):
                with box("row spread"):
                    Words("Register", tag="h2")
                    button("Add fastenings", partial(ask_cases, page, self._cases))
                self._register = RegisterInput(page, self._cases, partial(open_row, page, file))
                self._none = Words(
                    "Nothing is listed yet. Add cases of this folder, or a spreadsheet.", "muted", "p"
                )
            self._rest = live.area("stack")
        live.on_state.append(self._follow)
        self._follow()
        page.command(lambda: [["project", file.name], ["project", file.name, "--out", self._out()]])

    @property
    def _is_empty(self) -> bool:
        return not (self._cases.records or self._file.get("table"))

    def _out(self) -> str:
        return str(self._own.get("out", self._default_out))

    def _request(self) -> Call[tasks.CheckedProject] | None:
        return None if self._is_empty else call(tasks.check, self._file.name)

    def _follow(self) -> None:
        self._register.props["state"] = self._live.state
        self._register.set_visibility(not self._is_empty)
        self._none.set_visibility(self._is_empty)
        self._write.props["disabled"] = self._is_empty

    def _show(self, checked: tasks.CheckedProject) -> None:
        project = checked.project
        names = [one.name for one in project.fastenings]
        self._register.show(checked)
        with (
            self._verdict.clear(),
            verdict(project.status, project.verdict, *_most_used(project), *checked.products),
        ):
            warning_count(project.notes, self._rest)
        with self._rest.clear():
            warnings(project.notes, *names)
            if checked.quantities:
                with section("Quantities", "card"):
                    Blocks(checked.quantities)
                with fold("Schedule", "card"):
                    Blocks(checked.schedule)
            remarks(project.notes, *names)

    def _written(self, names: Sequence[str]) -> None:
        def look() -> None:
            with dialog(names[0], "wide")[1]:
                preview(names[0])

        with self._files.clear():
            written(names)
            button("Preview", look)

    def _offer_case(self, name: str) -> None:
        def end() -> None:
            self._own.edit({"add": None})
            offer.delete()

        def add() -> None:
            self._cases.add([name])
            end()

        if not name:
            return
        page = self._page
        with box("callout row wraps offer") as offer:
            if name not in (one.name for one in page.folder.files(*KINDS)):
                Words(f"{name} is no case of this folder.", "grow")
            else:
                is_listed = name in self._cases.names
                Words(
                    f"{name} is in this project already." if is_listed else f"Add {name} to this project?",
                    "grow",
                )
                if not is_listed:
                    button("Add it", add, "primary")
                button(
                    "To a new project",
                    lambda: page.ask_new("project", lambda title: new_project(title, [name])),
                )
                for other in page.folder.files("project"):
                    if other.name != self._file.name:
                        link(f"To {other.name}", address_of("project", other.name, {"add": name}))
            button("Dismiss", end, "quiet")


def _most_used(project: Project) -> list[str]:
    governed = [one for one in project.fastenings if one.governing]
    if not governed:
        return []
    one = max(governed, key=lambda one: math.inf if one.utilisation is None else one.utilisation)
    return [f"The highest utilisation is {wording.utilisation(one)}, in {one.name}: {wording.mode(one)}."]


def _first(page: Page, add: str) -> None:
    """The folder has no project yet."""
    files = page.folder.files(*KINDS)
    with box("empty"):
        Words("A new project", tag="h2")
        Words(
            "A project checks the fastenings and rebar joints of one job together, and ends in one report "
            "with a schedule and quantities.",
            tag="p",
        )
        if files:
            ticked = case_ticks(page, files, [one.name for one in files if add in ("", one.name)])
        else:
            ticked = list
            Words("This folder has no case yet. Make one first, or start with a spreadsheet.", tag="p")
            ways_to_a_case()
        button(
            "Create the project",
            lambda: page.ask_new("project", lambda title: new_project(title, ticked())),
            "primary",
        )
