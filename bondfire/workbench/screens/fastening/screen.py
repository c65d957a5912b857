"""Fastening: the drawing and the loads of a case, and its check."""

from collections.abc import Callable
from functools import partial

from bondfire.errors import InputError
from bondfire.fastening.results import TITLES
from bondfire.reports.check_wording import capital
from bondfire.reports.document.layout import Data
from bondfire.reports.keys import in_words, worded
from bondfire.reports.text import prose
from bondfire.verdicts import WorstOfMode
from bondfire.workbench.jobs.job import Call, call
from bondfire.workbench.screens.fastening.exploring import rod_of
from bondfire.workbench.screens.fastening.inputs import case_fields
from bondfire.workbench.screens.fastening.loads import LoadsCard
from bondfire.workbench.screens.fastening.options import OptionsDialog
from bondfire.workbench.screens.fastening.report import ReportTools
from bondfire.workbench.screens.fastening.sketch import Sketch
from bondfire.workbench.screens.fastening.templates import ways_to_start
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.state.folder import kind_of
from bondfire.workbench.tasks import fastening as tasks
from bondfire.workbench.tasks.solid import Solid
from bondfire.workbench.widgets import answer
from bondfire.workbench.widgets.bars import Bars
from bondfire.workbench.widgets.blocks import Blocks
from bondfire.workbench.widgets.elements import Words, box, button, dialog, facts, link
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page, address_of
from bondfire.workbench.widgets.solid import SolidView


def build(page: Page) -> None:
    page.style("board.css")
    page.style("fastening.css")
    if "new" in page.query or not (file := page.open("case")):
        return ways_to_start(page)
    if kind_of(file.content) not in ("case", "other"):
        raise InputError(f"{file.name}: is no case file of a fastening")
    page.offer_copy(ways=True)
    _FasteningScreen(page, file)
    return None


class _FasteningScreen:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._page, self._file = page, file
        inputs, results = page.columns()
        with inputs:
            form = case_fields(page, file)
        self._check = check = Live(
            page, lambda: call(tasks.check, file.name), self._show_heat, on_part=self._show, doing="Checking"
        )
        report = ReportTools(page, file)
        with results, box("board"):
            with box("stack"):
                self._sketch = Sketch(page, file)
                self._loads = LoadsCard(form, file, check)
                self._notes = check.area("card basis")
            with box("stack answer"):
                check.status()
                report.live.status()
                self._verdict = check.area("stack")
                with box("card"):
                    with check.area("plain"):
                        self._bars = Bars(TITLES, self._open)
                    with box("row spread"):
                        Words("Click a bar for its formulas.", "muted")
                        self._options = button("What would pass?", partial(OptionsDialog, page, file))
                self._cautions = check.area("stack plain", role="region", aria_label="Cautions")
                with check.area("card heat plain") as self._heat:
                    with box("row"):
                        Words("Temperatures", "grow", "h2")
                        button("Enlarge", self._enlarge, "quiet")
                        self._explore = link("Explore one rod", "/explore")
                    self._solid = SolidView()
        with page.tools:
            report.link()
            button("Add to project", lambda: page.go("project", values={"add": file.name}))
            with box("row joined"):
                report.buttons()
        check.on_state.append(
            lambda: self._sketch.follow_check(is_current=check.state in ("current", "filling"))
        )
        page.command(lambda: [["check", file.name, *report.flags()], ["optimise", file.name]])

    def _show(self, checked: tasks.CheckSummary) -> None:
        words = checked.words
        self._heat.classes("awaited")
        with (
            self._verdict.clear(),
            answer.verdict(checked.status, *(worded(one, *words) for one in checked.lines)),
        ):
            answer.warning_count(checked.notes, self._cautions)
        self._bars.show(checked.envelope)
        self._options.classes(**{"add" if checked.status == "fails" else "remove": "primary"})
        with self._cautions.clear():
            self._show_cautions(checked)
        with self._notes.clear():
            facts(checked.facts)
            answer.remarks(checked.to_confirm, *words, title="For you to confirm")
            answer.remarks(checked.readings, *words, title="Readings of the standards")
            answer.remarks([*checked.remarks, *checked.notes], *words, title="Remarks")
        self._sketch.show(checked)
        self._loads.show(checked)
        minutes = max((row.minutes for row in checked.envelope), default=0)
        self._explore.props["href"] = address_of("explore", values=rod_of(self._file, checked.shape, minutes))
        self._explore.set_visibility(bool(minutes) and "front" in checked.shape.heated)

    def _show_cautions(self, checked: tasks.CheckSummary) -> None:
        for modes, reason in checked.gaps:
            text = f"Not verified, {modes}: {in_words(reason, *checked.words).removesuffix('.')}."
            Words(prose(text, *checked.words), "callout unverified", "p")
        if checked.could_judge:
            text = (
                "Outside Annex D, “Engineering judgement” among the inputs offers routes that give no pass."
            )
            Words(text, "callout", "p")
        if checked.judgement:
            with box("callout stack"):
                Words(worded(checked.judgement, *checked.words), tag="p")
                request = partial(call, tasks.judgement, self._file.name)
                button("Show the judgement", partial(self._work, "Engineering judgement", request))
        answer.warnings(checked.notes, *checked.words)
        if checked.advice:
            Words(worded(checked.advice, *checked.words), "callout", "p")

    def _show_heat(self, solid: Solid | None) -> None:
        self._solid.show(solid)
        self._heat.classes(remove="awaited").set_visibility(solid is not None)

    def _enlarge(self) -> None:
        with dialog("Temperatures", "wide large")[1]:
            live = Live(self._page, lambda: call(tasks.check, self._file.name), lambda one: view.show(one))
            live.status().classes("inline")
            with live.area():
                view = SolidView()

    def _open(self, row: WorstOfMode) -> None:
        self._work(capital(TITLES[row.mode]), lambda: call(tasks.working, self._file.name, row))

    def _work(self, title: str, request: Callable[[], Call[list[Data]]]) -> None:
        with dialog(title, "wide working")[1]:
            live = Live(self._page, request, lambda found: blocks.show(found))
            live.status().classes("inline")
            with live.area():
                blocks = Blocks()
