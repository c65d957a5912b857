"""Rebar: the check of a lap or an anchorage, its drawing and field, and its length against its cover."""

from functools import partial
from pathlib import PurePosixPath

from bondfire.rebar.case.results import TITLES, RebarCheck
from bondfire.reports import joint_wording as wording
from bondfire.reports.check_wording import capital, rating_reached
from bondfire.reports.keys import worded
from bondfire.verdicts import WorstOfMode
from bondfire.workbench.jobs.job import call
from bondfire.workbench.screens.rebar.inputs import joint_fields, load_fields
from bondfire.workbench.screens.rebar.templates import new_joint
from bondfire.workbench.screens.rebar.views import CoverCurves, JointPictures
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.tasks import rebar as tasks
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.bars import Bars
from bondfire.workbench.widgets.blocks import Blocks
from bondfire.workbench.widgets.elements import Words, box, button, dialog, file_link
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page


def build(page: Page) -> None:
    page.style("board.css")
    page.style("rebar.css")
    if file := page.open("rebar-case"):
        page.offer_new("joint", partial(new_joint, kind="lap"))
        _JointScreen(page, file)
        return
    with box("empty"):
        Words("Check a joint of post-installed rebar", tag="h2")
        text = (
            "Lap a new slab to an existing one, or anchor a new beam in a wall. Each starts with an example."
        )
        Words(text, tag="p")
        with box("row"):
            for kind in ("lap", "anchorage"):
                button(f"New {kind}", partial(page.ask_new, kind, partial(new_joint, kind=kind)), "primary")


class _JointScreen:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._file, out = file, PurePosixPath(file.name).with_suffix(".pdf").as_posix()
        self._check = check = Live(page, lambda: call(tasks.check, file.name), self._show, doing="Checking")
        # After the check, so that the two do not solve the same problem side by side.
        views = Live(page, lambda: call(tasks.views, file.name), self._draw, manual=True, doing="Drawing")
        check.on_state.append(lambda: views.start() if check.state == "current" else None)
        report = Live(
            page, lambda: call(tasks.write_report, file.name, out), self._offer, manual=True, doing="Writing"
        )
        inputs, results = page.columns()
        with inputs:
            form = joint_fields(page, file)
        with results, box("board"):
            with box("stack"):
                with views.area():
                    self._pictures = JointPictures()
                load_fields(form, file)
                self._notes = check.area("card")
            with box("stack answer"):
                for live in (check, views, report):
                    live.status()
                self._answer = check.area("stack")
                with check.area("card plain"):
                    self._bars = Bars(TITLES, partial(self._open, page))
                    Words("Click a bar for its formulas.", "muted")
                with views.area("plain"):
                    self._curves = CoverCurves(lambda mm: file.edit({"bar.cover_mm": mm}))
        with page.tools:
            self._written = report.area("written")
            button("Add to project", lambda: page.go("project", values={"add": file.name}))
            button("Write the report", report.start, "primary")
        page.command(lambda: [["check", file.name, "--report", out], ["rebar", "cover", file.name]])

    def _show(self, result: RebarCheck) -> None:
        words = wording.joint_words(result)
        summary = " ".join(filter(None, [result.verdict.values["parts"], rating_reached(result)]))
        lines = [wording.what_governs(result), summary, " ".join([wording.lengths(result), *result.advice])]
        lines += [f"Product: {note}" for note in result.notes if note.code == "status"]
        with self._answer.clear():
            answer.verdict(result.status, *(worded(line, *words) for line in lines))
            for reason in wording.gaps(result):
                Words(worded(f"Not verified in compression: {reason}.", *words), "callout unverified", "p")
            answer.warnings(result.notes, *words)
        self._bars.show(result.envelope)
        yours = [f"{one.text} ({one.clause})" for one in result.conditions if not one.enforced]
        readings = [f"{one.topic}: {one.reading}" for one in result.readings]
        with self._notes.clear():
            answer.remarks(yours, *words, title="For you to confirm")
            answer.remarks(readings, title="Readings of the standards")
            defaults = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
            unchecked = f"Not checked: {'; '.join(wording.NOT_CHECKED)}."
            answer.remarks([*defaults, unchecked, *result.notes], *words, title="Remarks")

    def _draw(self, views: tasks.JointViews) -> None:
        self._pictures.show(views)
        self._curves.show(views)

    def _offer(self, name: str) -> None:
        with self._written.clear():
            file_link(name)

    def _open(self, page: Page, row: WorstOfMode) -> None:
        with dialog(capital(TITLES[row.mode]), "wide")[1]:
            live = Live(
                page, lambda: call(tasks.working, self._file.name, row), lambda found: blocks.show(found)
            )
            live.status()
            with live.area():
                blocks = Blocks()
