"""``project``: prepare every entry, solve all their heat problems in one batch, and check each."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bondfire.errors import InputError, SolverError, public_errors
from bondfire.inputs.case import Case
from bondfire.inputs.project.file import Job, ListedEntry
from bondfire.inputs.project.prices import Allowances
from bondfire.inputs.rebar_case import RebarCase
from bondfire.inputs.values import shown
from bondfire.notes import Note, distinct
from bondfire.rebar.case.results import RebarCheck
from bondfire.studies.project.results import MortarTotal, PreparedEntry, Project, ProjectEntry, SteelTotal
from bondfire.studies.quantities import Supplies, assumptions
from bondfire.studies.remembering import RememberingRun

_SOLVING = 0.8  # of the progress


def project_of(
    job: Job, prepare: Callable[[Case | RebarCase, int], PreparedEntry], run: RememberingRun
) -> Project:
    """An entry's own fault is its own result, and stops no other."""
    prepared = []
    for listing in job.listings:
        run.check()
        prepared.append(_prepared(listing, prepare))
    run.part(0, _SOLVING).solve_ahead(need for one in prepared for need in one.needs)
    entries, judging = [], run.part(_SOLVING, 1)
    for done, (listing, one) in enumerate(zip(job.listings, prepared, strict=True), 1):
        try:
            with public_errors():
                entry = one.finish(run.quiet)
        except (InputError, SolverError) as error:
            entry = _not_checked(listing, error)
        entries.append(replace(entry, name=listing.name or entry.name, source=listing.source))
        judging.report(done / len(prepared))
    has_joints = any(isinstance(one.result, RebarCheck) for one in entries)
    return Project(
        name=job.name,
        report_number=job.issuer.keys.report_number,
        revision=job.issuer.keys.revision,
        passes=all(one.passes for one in entries),
        verdict=_verdict(entries),
        fastenings=tuple(entries),
        steel=tuple(_steel(entries)),
        mortar=tuple(_mortar(entries, job.allowances)),
        notes=distinct((*job.notes, *_notes(entries), *assumptions(job.allowances, has_joints=has_joints))),
        issuer=job.issuer,
        allowances=job.allowances,
    )


def _prepared(
    listing: ListedEntry, prepare: Callable[[Case | RebarCase, int], PreparedEntry]
) -> PreparedEntry:
    try:
        with public_errors():
            return prepare(*listing.read())
    except (InputError, SolverError) as error:
        entry = _not_checked(listing, error)
        return PreparedEntry((), lambda _: entry)


def _not_checked(listing: ListedEntry, error: Exception) -> ProjectEntry:
    """The report is handed on, so the message names no folder. The entry's source stands beside it."""
    text = str(error)
    place = Path(getattr(error, "place", "")).parent
    for folder in (*listing.folders, *[place] * bool(place.name)):
        text = text.replace(f"{folder}{os.sep}", "")
    return ProjectEntry(
        name=Path(listing.source).stem if listing.source.endswith(".toml") else listing.source,
        passes=False,
        status="not checked",
        error=text.removeprefix(f"{listing.source}: "),
    )


def _verdict(entries: Sequence[ProjectEntry]) -> Note:
    counts = Counter(one.status for one in entries)
    order = ("passes", "fails", "not verified", "not checked")
    parts = "; ".join(f"{status}: {counts[status]}" for status in order if counts[status])  # type: ignore[index]
    title = "Every fastening passes" if set(counts) == {"passes"} else "Not every fastening passes"
    return Note("verdict", "{title}. {parts}.", title=title, parts=parts.capitalize())


def _notes(entries: Sequence[ProjectEntry]) -> Iterator[Note]:
    for name, count in Counter(one.name for one in entries).items():
        if count > 1:
            text = "{count} entries are named {name}. Each is checked and counted."
            yield Note("same-name", text, weight="warning", count=count, name=shown(name))
    owners: dict[Note, list[str]] = {}
    for one in entries:
        for note in one.warnings:
            owners.setdefault(note, []).append(one.name)
    yield from (note.of(", ".join(names)) for note, names in owners.items())


def _steel(entries: Sequence[ProjectEntry]) -> Iterator[SteelTotal]:
    kinds: dict[tuple[str, float, str, float, str], list[tuple[ProjectEntry, Supplies]]] = {}
    for entry in entries:
        for one in entry.quantities:
            maker = one.product if one.element in ("screw", "sleeve") else ""
            key = one.element, one.diameter_mm, one.grade or "", one.length_mm, maker
            kinds.setdefault(key, []).append((entry, one))
    for (element, diameter_mm, grade, length_mm, maker), alike in sorted(kinds.items()):
        yield SteelTotal(
            element=element,
            grade=grade or None,
            diameter_mm=diameter_mm,
            length_mm=length_mm,
            product=maker or None,
            pieces=sum(one.pieces for _, one in alike),
            unproven=sum(one.pieces for entry, one in alike if not entry.passes),
            steel_kg=sum(one.steel_kg for _, one in alike),
        )


def _mortar(entries: Sequence[ProjectEntry], allowances: Allowances) -> Iterator[MortarTotal]:
    filled = [one for entry in entries for one in entry.quantities if one.mortar_ml is not None]
    for product in sorted({one.product for one in filled}):
        own = [one for one in filled if one.product == product]
        total_ml = sum(one.mortar_ml or 0.0 for one in own)
        yield MortarTotal(
            product=product,
            holes=sum(one.pieces for one in own),
            mortar_ml=total_ml,
            cartridges=math.ceil(total_ml / allowances.cartridge_ml) if allowances.cartridge_ml else None,
        )
