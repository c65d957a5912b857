"""The least cover at which a joint passes."""

from collections.abc import Callable
from dataclasses import dataclass, field

from bondfire.display import View
from bondfire.notes import Note
from bondfire.rebar.case.joint import Heat, JointDesign
from bondfire.rebar.case.judge import judge_joint
from bondfire.rebar.case.results import RebarCheck
from bondfire.rebar.case.search import best_cover_mm
from bondfire.results import NOT_IN_JSON, NotedResult
from bondfire.verdicts import Governing, Status


@dataclass(frozen=True, kw_only=True)
class CoverRow:
    """The least cover for one time and all before it, or None if there is none.

    ``status`` and ``governing`` are those of the full check at ``checked_cover_mm``.
    """

    minutes: float
    cover_mm: float | None
    status: Status
    checked_cover_mm: float
    governing: Governing


@dataclass(frozen=True, kw_only=True)
class RebarCover(NotedResult):
    """The result of ``rebar_cover``. ``cover_mm`` and ``check`` are those of the last time."""

    name: str
    kind: str
    product: str
    cover_mm: float | None
    passes: bool
    status: Status
    rows: tuple[CoverRow, ...]
    notes: tuple[Note, ...]
    check: RebarCheck = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View("name product cover_mm passes", "rows", "minutes cover_mm status")


def least_cover(design: JointDesign, heat: Heat | None, pause: Callable[[], None]) -> RebarCover:
    """One field serves every cover and time, so nothing is solved here."""
    rows = []
    for minutes in design.fire_minutes or (0.0,):
        until = design.until(minutes)
        check = judge_joint(until.with_bar(cover_mm=best_cover_mm(until, heat, pause)), heat, pause)
        found_mm = check.cover_mm if all(one.passes for one in check.results) else None
        rows.append(
            CoverRow(
                minutes=minutes,
                cover_mm=found_mm,
                status=check.status,
                checked_cover_mm=check.cover_mm,
                governing=check.governing,
            )
        )
    notes = list(check.notes)
    if check.ambient == "not verified" and rows[0].cover_mm:
        text = "No load acts at ambient temperature, so these covers pass in fire alone."
        notes.append(Note("rebar-cover-fire-only", text, weight="warning"))
    return RebarCover(
        name=check.name,
        kind=check.kind,
        product=check.product,
        cover_mm=found_mm,
        passes=check.passes,
        status=check.status,
        rows=tuple(rows),
        notes=tuple(notes),
        check=check,
    )
