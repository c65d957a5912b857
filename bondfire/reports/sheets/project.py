"""The workbook of a project: its schedule, its quantities, and what they rest on."""

import math
from collections.abc import Iterator

from bondfire.fastening.results import Check
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports import project_wording as wording
from bondfire.reports.keys import in_words
from bondfire.reports.sections.check.basis import NOT_CHECKED
from bondfire.reports.sheets.workbook import Entry, Sheet
from bondfire.rounding import up
from bondfire.studies.project.results import Project, ProjectEntry

_RESULT = ("no", "name", "status", "utilisation", "mode", "load", "minutes", "member", "count")
# Each is an attribute of a quantity.
_QUANTITY = ("product", "element", "grade", "diameter_mm", "length_mm", "hole_mm", "depth_mm", "pieces")
_STEEL = ("element", "grade", "diameter_mm", "length_mm", "product", "pieces", "unproven", "steel_kg")
_MORTAR = ("product", "holes", "mortar_ml", "cartridges")
_FORMATS = {"utilisation": "0.00", "steel_kg": "0.00", "mortar_ml": "0"}


def project_sheets(project: Project) -> list[Sheet]:
    """The schedule has a row for every entry, checked or not."""
    parts = (project.name, project.report_number, project.revision and f"revision {project.revision}")
    title = ", ".join(filter(None, parts))

    def sheet(name: str, keys: tuple[str, ...], rows: list[list[Entry]], *notes: str) -> Sheet:
        return Sheet(name, keys, rows, notes=[title, *notes], formats=[*map(_FORMATS.get, keys)])

    keys = (*_RESULT, *_QUANTITY, "steel_kg", "mortar_ml", "source", "remarks")
    schedule = [row for number, one in enumerate(project.fastenings, 1) for row in _rows(number, one)]
    steel = [[getattr(one, key) for key in _STEEL] for one in project.steel]
    mortar = [[getattr(one, key) for key in _MORTAR] for one in project.mortar]
    notes: list[list[Entry]] = [
        ["error", f"{one.source}: {one.error}"] for one in project.fastenings if one.error
    ]
    for one in project.fastenings:
        notes += [["not verified", f"{one.name}: {in_words(reason)}"] for reason in wording.gaps(one)]
    words = [word for one in project.fastenings for word in _users_words(one)]
    notes += [[note.weight, in_words(note, *words)] for note in project.notes]
    notes += [["not checked", check] for check in NOT_CHECKED]
    return [
        sheet("Schedule", keys, schedule, project.verdict),
        sheet("Steel", _STEEL, steel, wording.LEFT_OUT, "unproven: the pieces of those that do not pass."),
        sheet("Mortar", _MORTAR, mortar, wording.LEFT_OUT, "Waste is included."),
        sheet("Notes", ("kind", "text"), notes),
    ]


def _users_words(entry: ProjectEntry) -> list[str]:
    result = entry.result
    loads = [one.load for one in result.results] if isinstance(result, Check | RebarCheck) else []
    return [entry.name, *loads, *(one.product for one in entry.quantities)]


def _rows(number: int, entry: ProjectEntry) -> Iterator[list[Entry]]:
    head: list[Entry] = [number, entry.name, entry.status]
    if entry.governing:
        used = math.inf if entry.utilisation is None else float(up(entry.utilisation))
        head += [used, wording.mode(entry), wording.load(entry)]
    else:
        head += [None] * 3
    head += [entry.minutes, entry.member, None if entry.error else entry.count]
    # Whole sentences here would shrink the printed sheet beyond reading.
    tail = [entry.source, "see Notes" if entry.error or entry.warnings or wording.gaps(entry) else None]
    for one in entry.quantities or (None,):
        yield [*head, *(getattr(one, key, None) for key in (*_QUANTITY, "steel_kg", "mortar_ml")), *tail]
