"""Choosing among the folder's cases, and opening a row of the spreadsheet."""

from collections.abc import Callable, Sequence
from typing import Any

from bondfire.studies.project.results import ProjectEntry
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.project.cases import KINDS, ListedCases
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import Listed, named_by
from bondfire.workbench.state.values import Values
from bondfire.workbench.tasks import project
from bondfire.workbench.widgets.elements import Words, box, button, dialog, link
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of


def case_ticks(page: Page, files: Sequence[Listed], ticked: Sequence[str]) -> Callable[[], list[str]]:
    """Returns what gives the names that are ticked."""

    def tick(names: Sequence[str]) -> None:
        chosen.edit({"ticked": list(names)})

    chosen = Values()
    tick(ticked)
    labels = {one.name: one.name if one.title in one.name else f"{one.name}: {one.title}" for one in files}
    Form(page, chosen).field(
        "ticked", label="The folder's fastenings and rebar joints", kind="several", choices=labels
    )
    if len(files) > 1:
        with box("row"):
            button("Tick all", lambda: tick(list(labels)), "quiet")
            button("Tick none", lambda: tick([]), "quiet")
    return lambda: list(chosen.get("ticked", []))


def ways_to_a_case() -> None:
    with box("row"):
        link("Design a fastening", "/fastening?new=1", "button")
        link("Design a rebar joint", address_of("rebar"), "button")


def ask_cases(page: Page, cases: ListedCases) -> None:
    def add() -> None:
        cases.add(ticked())
        window.close()

    listed = set(cases.names)
    window, content = dialog("Add fastenings")
    with content:
        if free := [one for one in page.folder.files(*KINDS) if one.name not in listed]:
            ticked = case_ticks(page, free, [])
            button("Add", add, "primary")
        else:
            Words("The folder has no further case.", tag="p")
            ways_to_a_case()


def open_row(page: Page, file: OpenFile, entry: ProjectEntry) -> None:
    """A row has no file, so Fastening can show only a copy."""

    def go(found: tuple[dict[str, Any], str]) -> None:
        text = Values("# A copy of a spreadsheet's row. The project goes on using the row.\n")
        text.edit({(key,): value for key, value in found[0].items()})
        page.go("fastening", page.folder.create(f"{entry.name}.toml", text.text, beside=found[1]))

    live = Live(
        page, lambda: call(project.row_as_case, file.name, entry.source), go, manual=True, doing="Copying"
    )
    with dialog(entry.name)[1]:
        Words(
            f"This fastening is {entry.source}. To see its drawing and its checks, open a copy as a case of "
            "its own. The project goes on using the row, so make any change in the spreadsheet.",
            tag="p",
        )
        live.status()
        with box("row wraps"):
            button("Open a copy in Fastening", live.start, "primary")
            if template := file.get("template"):
                link("Open the template", address_of("fastening", named_by(file.name, template)), "button")
