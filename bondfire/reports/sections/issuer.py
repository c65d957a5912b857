"""An issuer's part of any report: its head, its foreword and its record of checked standards."""

import re
from dataclasses import replace

from bondfire.inputs.issuer import CheckedTable, Issuer
from bondfire.language import current, day, fill, phrase, tr
from bondfire.notes import Note
from bondfire.reports.document.model import Letterhead, Report
from bondfire.reports.text import Text, prose

FASTENINGS = "EN 1992-4:2018"


def issued(report: Report, issuer: Issuer | None, *, foreword: bool = True) -> Report:
    """The report under the issuer's name."""
    if issuer is None:
        return report
    keys = issuer.keys
    named = (
        (tr("Report number"), keys.report_number),
        (tr("Revision"), keys.revision),
        (tr("Author"), keys.author),
    )
    revision = keys.revision and tr("Rev. {revision}", revision=keys.revision)
    head = Letterhead(
        company=keys.company or "",
        reference=", ".join(filter(None, (keys.report_number, revision))),
        logo=issuer.logo,
        foreword=re.split(r"\n\s*\n", keys.foreword) if foreword and keys.foreword else (),
    )
    facts = [(name, value) for name, value in named if value]
    return replace(report, letterhead=head, facts=[*facts, *report.facts])


def check_of(issuer: Issuer | None, standard: str) -> CheckedTable | None:
    """The issuer's latest check of this edition of a standard."""
    checks = [one for one in issuer.keys.checked if standard in one.standards] if issuer else []
    return max(checks, key=lambda one: one.on, default=None)


def steel_source(note: Note, issuer: Issuer | None, *grades: str) -> Text:
    """A note "steel-source". Only the stresses of EN 1992-4 have a caveat, which a check replaces."""
    if note.values["method"] != "stress" or not (check := check_of(issuer, FASTENINGS)):
        return prose(note, *grades)
    source = phrase("= σ_Rk,s,fi·A_s up to 120 min (EN 1992-4 Table {table})", table=note.values["table"])
    checked = fill(note.template, {**note.values, "source": source}, current())
    return prose(checked, *grades) + f" {statement(check)}"


def statement(check: CheckedTable) -> str:
    """What replaces our caveat. It is the issuer's word, and says so."""
    record = tr(
        "The issuer states that {name} checked these values against a licensed copy of {standards} on {day}.",
        name=check.by,
        standards=", ".join(dict.fromkeys(check.standards)),
        day=day(check.on),
    )
    return f"{record} {check.statement or ''}".rstrip()
