"""A table of loads, looked at before a case takes it."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from bondfire.inputs.documents import validate
from bondfire.inputs.parts.load_table import LOADS, read_loads
from bondfire.inputs.parts.loads import Load, LoadTable, plain_label
from bondfire.inputs.tables.cells import cell_at, text_of
from bondfire.inputs.tables.reader import read_table
from bondfire.inputs.tables.sources import source_of
from bondfire.notes import Note
from bondfire.workbench.jobs.job import JobRun

MOST_LABELS = 40
_NUMBER = re.compile(r"[−+-]?[.,]?[0-9]")
_ROWS_SHOWN = 50


@dataclass(frozen=True, kw_only=True)
class TableSurvey:
    """What a user must be asked about.

    Without a column of situations, ``labels`` is None, and ``names`` are those that can stand for them.
    """

    labels: tuple[str, ...] | None
    names: tuple[str, ...]
    has_unlabelled: bool
    nodes: tuple[str, ...]
    unread: tuple[str, ...]
    needs_axes: bool


@dataclass(frozen=True, kw_only=True)
class LoadsAsRead:
    first: tuple[Load, ...]
    counts: dict[str, int]  # by situation
    notes: tuple[Note, ...]


def survey(job: JobRun, table: str, columns: dict[str, str]) -> TableSurvey:
    read = read_table(source_of(table, "loads", columns or None), LOADS)

    def texts(key: str) -> tuple[str, ...]:
        found = (row.texts[key] for row in read.rows if key in row.texts)
        return tuple({plain_label(text): text for text in found}.values())

    names = texts("name") if all("name" in row.texts for row in read.rows) else ()
    unread = [
        label
        for at, label in read.labels.items()
        if label
        and at not in read.found
        and any(_NUMBER.match(text_of(cell_at(row.cells, at))) for row in read.rows)
    ]
    return TableSurvey(
        names=() if "situation" in read.headings else names,
        labels=texts("situation") if "situation" in read.headings else None,
        has_unlabelled=any("situation" not in row.texts for row in read.rows),
        nodes=texts("node"),
        unread=tuple(unread),
        needs_axes=any(key in read.headings for key in ("fx_kn", "fy_kn", "fz_kn")),
    )


def as_read(job: JobRun, table: str, how: dict[str, Any]) -> LoadsAsRead:
    """``how`` is a case's ``[load_table]``."""
    loads, notes = read_loads(table, validate(LoadTable, how, table))
    counts = Counter(str(one.situation or "for any time") for one in loads)
    return LoadsAsRead(first=loads[:_ROWS_SHOWN], counts=dict(counts), notes=notes)
