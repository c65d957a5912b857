"""The report of a fastening, written beside its file."""

from pathlib import PurePosixPath

from bondfire.reports.check_wording import Detail
from bondfire.workbench.jobs.job import call
from bondfire.workbench.state.files import OpenFile
from bondfire.workbench.tasks.fastening import write_report
from bondfire.workbench.widgets.elements import button, dialog, file_link
from bondfire.workbench.widgets.form import Form
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

_FORMATS = {"pdf": "PDF", "html": "HTML", "docx": "Word"}
_DETAILS: dict[Detail, str] = {
    "summary": "None",
    "governing": "For each situation's worst load",
    "all": "For every load",
}


class ReportTools:
    def __init__(self, page: Page, file: OpenFile) -> None:
        self._page, self._file = page, file
        self._choices = choices = page.remember({"format": "pdf", "detail": "governing"})
        self.live = Live(
            page,
            lambda: call(write_report, file.name, self._out(), self._detail()),
            self._offer,
            choices,
            manual=True,
            doing="Writing",
        )

    def buttons(self) -> None:
        button("Write the report", self.live.start, "primary")
        button("▾", self._ask, "primary more", aria_label="Report options", title="Format and detail")

    def link(self) -> None:
        self._written = self.live.area("written")

    def flags(self) -> list[str]:
        """Of ``check``, which writes no Word file."""
        return ["--report", self._out().replace(".docx", ".pdf"), "--detail", self._detail()]

    def _out(self) -> str:
        form = form if (form := str(self._choices.get("format"))) in _FORMATS else "pdf"
        return PurePosixPath(self._file.name).with_suffix(f".{form}").as_posix()

    def _detail(self) -> Detail:
        return next((one for one in _DETAILS if one == self._choices.get("detail")), "governing")

    def _offer(self, name: str) -> None:
        with self._written.clear():
            form = _FORMATS[name.rpartition(".")[2]]
            file_link(name, f"Open the {form} file").props["title"] = name

    def _ask(self) -> None:
        def write() -> None:
            window.close()
            self.live.start()

        window, content = dialog("Report options")
        form = Form(self._page, self._choices)
        with content:
            form.field("format", kind="choice", choices=_FORMATS, required=True)
            form.field("detail", label="Formulas", kind="choice", choices=_DETAILS, required=True)
            button("Write it", write, "primary")
