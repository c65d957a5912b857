"""The result of ``project``, and all that it needs to know of one kind of entry."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from bondfire.display import View
from bondfire.inputs.issuer import Issuer
from bondfire.inputs.project.prices import Allowances
from bondfire.notes import Note
from bondfire.results import NOT_IN_JSON, NotedResult, Result
from bondfire.studies.quantities import Supplies
from bondfire.studies.remembering import HeatNeed
from bondfire.verdicts import Governing, Status, overall
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class ProjectEntry(Result):
    """One fastening. One that is ``not checked`` has an ``error``, and no result or quantities."""

    name: str
    source: str = ""
    count: int = 1
    passes: bool
    status: Status | Literal["not checked"]
    governing: Governing | None = None
    minutes: float | None = None  # the longest time of fire that is asked for
    rating_minutes: float | None = None  # the longest of those asked for that is passed
    member: str = ""  # in a few words, for the schedule
    quantities: tuple[Supplies, ...] = ()  # for all ``count`` of it
    warnings: tuple[Note, ...] = ()
    error: str | None = None
    result: Result | None = field(default=None, repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View("name source count status rating_minutes error", "quantities", "element diameter_mm pieces")

    @property
    def mode(self) -> str | None:
        return self.governing.mode if self.governing else None

    @property
    def utilisation(self) -> float | None:
        return self.governing.utilisation if self.governing else None


@dataclass(frozen=True)
class PreparedEntry:
    """An entry that is in scope. ``finish`` checks it, once what it ``needs`` is solved."""

    needs: Sequence[HeatNeed]
    finish: Callable[[Run], ProjectEntry]


@dataclass(frozen=True, kw_only=True)
class SteelTotal:
    """All the pieces of one kind. ``unproven`` of them belong to fastenings that do not pass."""

    element: str
    grade: str | None
    diameter_mm: float
    length_mm: float
    product: str | None  # of screws and sleeves
    pieces: int
    unproven: int
    steel_kg: float


@dataclass(frozen=True, kw_only=True)
class MortarTotal:
    """All the holes that one product fills, with waste."""

    product: str
    holes: int
    mortar_ml: float
    cartridges: int | None


@dataclass(frozen=True, kw_only=True)
class Project(NotedResult):
    """It ``passes`` if every fastening does. ``files`` are those written."""

    name: str
    report_number: str | None
    revision: str | None
    passes: bool
    verdict: Note
    fastenings: tuple[ProjectEntry, ...]
    steel: tuple[SteelTotal, ...]
    mortar: tuple[MortarTotal, ...]
    notes: tuple[Note, ...]
    files: tuple[Path, ...] = ()
    issuer: Issuer = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    allowances: Allowances = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View(
        "name passes verdict", "fastenings", "name count status mode utilisation rating_minutes error"
    )

    @property
    def status(self) -> Status:
        """An entry that is not checked counts as not verified."""
        return overall(
            "not verified" if one.status == "not checked" else one.status for one in self.fastenings
        )
