"""A project's report: its register, two pages for each entry, the schedule, quantities and conditions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from bondfire.fastening.results import Check
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports import project_wording as wording
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Callout,
    Mark,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.keys import worded
from bondfire.reports.sections.check.basis import checks_not_made
from bondfire.reports.sections.check.summary import MARKS
from bondfire.reports.sections.issuer import issued
from bondfire.reports.sections.project.joint_pages import joint_pages
from bondfire.reports.sections.project.pages import EntryPages, fastening_pages
from bondfire.reports.sections.project.schedule import quantity_blocks, schedule_table
from bondfire.reports.text import Text
from bondfire.studies.project.results import Project, ProjectEntry

# By the class of an entry's result.
PAGES: Mapping[type, Callable[[Any], EntryPages]] = {Check: fastening_pages, RebarCheck: joint_pages}


def report(project: Project, progress: Callable[[float], None] = lambda _: None) -> Report:
    """Entries keep their order, and the register's numbers."""
    pages: dict[int, EntryPages] = {}
    for number, entry in enumerate(project.fastenings, 1):
        if entry.result:
            pages[number] = PAGES[type(entry.result)](entry.result)
        progress(number / len(project.fastenings))
    blocks = [
        *_verdict(project),
        Section("Register", list(_register(project))),
        Section("Checks not made", [checks_not_made()]),
        *(_entry(number, project.fastenings[number - 1], one) for number, one in pages.items()),
    ]
    if pages:
        blocks += [
            Section("Schedule", [schedule_table(project)], new_page=True),
            Section("Quantities", list(quantity_blocks(project))),
            Section("Conditions and assumptions", list(_shared(pages)), new_page=True),
        ]
    keys = project.issuer.keys
    document = Report(
        "Design check of fastenings",
        blocks,
        subject=project.name,
        facts=[] if keys.revision else [("Revision", "not stated")],
        compact=True,
    )
    return issued(document, project.issuer)


def _mark(entry: ProjectEntry) -> Mark:
    return "warning" if entry.status == "not checked" else MARKS[entry.status]


def _verdict(project: Project) -> Iterator[Block]:
    marks, values = {_mark(one) for one in project.fastenings}, project.verdict.values
    worst = next(mark for mark in ("fail", "warning", "unverified", "pass") if mark in marks)
    yield Callout(worst, values["title"], f"{values['parts']}.")
    if own := [note for note in project.warnings if "owner" not in note.values]:
        yield from (Callout("warning", "Warning", note.statement) for note in own)


def _register(project: Project) -> Iterator[Block]:
    rows: list[list[Text | TableCell]] = [
        [
            str(number),
            one.name,
            "" if one.error else str(one.count),
            wording.fire(one),
            wording.load(one),
            wording.mode(one),
            wording.utilisation(one),
            TableCell(wording.status(one) + " *" * bool(one.warnings), _mark(one)),
        ]
        for number, one in enumerate(project.fastenings, 1)
    ]
    note = "Utilisations are rounded up, and fail above 1.00. ∞: no resistance is left."
    note += " * Read the warnings on its pages." * any(one.warnings for one in project.fastenings)
    heads = ["No.", "Fastening", "Count", "Fire", "Governing load", "Mode", "Utilisation", "Status"]
    yield Tabular("The fastenings, and what governs each", heads, rows, align="rLrrLLrl", notes=[note])
    for number, one in enumerate(project.fastenings, 1):
        if one.error:
            yield Callout(
                "warning", f"No. {number}, {one.name}, is not checked", f"{one.source}: {one.error}"
            )


def _entry(number: int, entry: ProjectEntry, pages: EntryPages) -> Section:
    source = Paragraph(f"From {entry.source}. Count: {entry.count}.", small=True)
    second = Section(f"Input and forces of no. {number}", [source, *pages.second], new_page=True)
    return Section(f"No. {number}: {entry.name}", [*pages.first, second], new_page=True)


def _shared(pages: Mapping[int, EntryPages]) -> Iterator[Block]:
    """What several entries say is said once, with their numbers."""
    yield Paragraph("A statement holds for every fastening, unless it ends with the numbers of some.")
    for title in dict.fromkeys(title for one in pages.values() for title in one.statements):
        owners: dict[str, list[int]] = {}
        for number, one in pages.items():
            for sentence in dict.fromkeys(one.statements.get(title, ())):
                owners.setdefault(sentence, []).append(number)
        words = {word for one in pages.values() for word in one.users_words}
        lines = [
            worded(sentence + f" [No. {_spans(numbers)}]" * (len(numbers) < len(pages)), *words)
            for sentence, numbers in owners.items()
        ]
        if lines:
            yield Section(title, [Bullets(lines)])


def _spans(numbers: Sequence[int]) -> str:
    """Rising numbers as "1–4, 7"."""
    starts = [number for number in numbers if number - 1 not in numbers]
    ends = [number for number in numbers if number + 1 not in numbers]
    return ", ".join(f"{a}" if a == b else f"{a}–{b}" for a, b in zip(starts, ends, strict=True))
