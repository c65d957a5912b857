"""The answer first: a verdict or a figure, its warnings beside it, and the other notes folded away."""

import base64
from collections.abc import Iterable

from nicegui import ui

from bondfire.notes import other_than_warnings, warnings_of
from bondfire.reports.document.model import Mark
from bondfire.reports.keys import worded
from bondfire.reports.text import Text
from bondfire.verdicts import Status
from bondfire.workbench.widgets.elements import Words, box, fold, link

MARKS: dict[Status, Mark] = {"passes": "pass", "fails": "fail", "not verified": "unverified"}


def badge(status: Status, words: str = "") -> ui.element:
    """The three differ in word and shape as well as in colour."""
    return Words(words or status.capitalize(), f"badge {MARKS[status]}")


def verdict(status: Status, *lines: Text, words: str = "") -> ui.element:
    """The head of a result: the verdict, then what governs and by how much."""
    with box(f"verdict {MARKS[status]}") as element:
        badge(status, words)
        with box("grow"):
            for line in lines:
                Words(line, tag="p")
    return element


def warning_count(notes: Iterable[str], target: ui.element) -> None:
    """For a verdict whose warnings stand further down, in ``target``."""
    if count := len(warnings_of(notes)):
        link(f"{count} warning{'s' * (count > 1)}", f"#{target.html_id}", "count warning")


def reading(label: Text, value: Text, unit: str = "", remark: Text = "") -> ui.element:
    """One large figure. Round it with ``bondfire.rounding``, as the terminal does."""
    with box("reading") as element:
        Words(label, "muted")
        with box():
            Words(value, "value")
            Words(f" {unit}", "unit")
        if remark:
            Words(remark, "muted")
    return element


def warnings(notes: Iterable[str], *verbatim: str) -> None:
    """``verbatim`` are users' words in the notes, which stay as they are."""
    for note in warnings_of(notes):
        Words(worded(note, *verbatim), "callout warning", "p")


def remarks(notes: Iterable[str], *verbatim: str, title: str = "Conditions and remarks") -> None:
    """All notes but the warnings."""
    if rest := list(dict.fromkeys(other_than_warnings(notes))):
        with fold(f"{title} ({len(rest)})"), box("notes", "ul"):
            for note in rest:
                Words(worded(note, *verbatim), tag="li")


def picture(content: bytes, description: str, form: str = "svg") -> ui.element:
    """A figure of the reports, as ``figure_bytes`` gave it in a worker."""
    kind = "svg+xml" if form == "svg" else form
    return box(
        "picture",
        "img",
        alt=description,
        src=f"data:image/{kind};base64,{base64.b64encode(content).decode()}",
    )
