"""The toolbar of either part: its report, and the command that writes the same."""

from collections.abc import Callable, Mapping
from typing import Any

from bondfire.errors import InputError
from bondfire.workbench.jobs.job import JobRun, call
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import button, file_link
from bondfire.workbench.widgets.live import Live
from bondfire.workbench.widgets.page import Page

Keywords = dict[str, Any]


def offer_report(
    page: Page,
    values: Values,
    shown: Live[Any],
    write: Callable[[JobRun, Mapping[str, Any], str], str],
    keywords: Callable[[], Keywords | None],
    out: Callable[[Keywords], str],
    words: Callable[[Keywords], list[str]],
) -> None:
    """Call it among the results. ``out`` names the report, and ``words`` are the command without it."""

    def offer(name: str) -> None:
        with written.clear():
            file_link(name)

    def enable() -> None:
        start.props["disabled"] = shown.state != "current"

    def command() -> list[list[str]]:
        if not (given := shown.state == "current" and keywords()):
            raise InputError("No result is shown, so there is no command for it.")
        return [[*words(given), "--report", out(given)]]

    report = Live(
        page,
        lambda: call(write, given, out(given)) if (given := keywords()) else None,
        offer,
        values,
        manual=True,
        doing="Writing",
    )
    report.status()
    with page.tools:
        written = report.area("written")
        start = button("Write the report", report.start, "primary", disabled=True)
    shown.on_state.append(enable)
    page.command(command)
