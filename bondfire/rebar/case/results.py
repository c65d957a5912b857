"""The result of ``check`` for a rebar case."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bondfire.display import View
from bondfire.heat.joints import RebarHeatModel
from bondfire.notes import Note
from bondfire.rebar.case.joint import Heat, JointDesign
from bondfire.rebar.readings import RebarReading
from bondfire.results import NOT_IN_JSON, NotedResult
from bondfire.verdicts import Condition, Governing, RatingReached, Status, WorstOfMode
from resistance.traced import Traced

TITLES = {
    "bond": "length for the bond",
    "steel": "steel",
    "minimum_length": "minimum length",
    "cover": "cover for drilling",
    "far_cover": "cover on the far side",
    "edge_cover": "cover at the edge",
    "spacing": "spacing",
    "depth": "depth of the hole",
    "wall": "thickness of the wall",
}
BY_FORCE = ("bond", "steel")  # the size of the force changes no other mode, and neither does time


@dataclass(frozen=True, kw_only=True)
class BarMode:
    """One check. The utilisation is ``needed_mm``/``available_mm``, and in the steel that of the forces.

    It is None, and ``reason`` says why, where the mode is not verified or no resistance is left.
    """

    status: Status
    utilisation: float | None
    needed_mm: float | None = None
    available_mm: float | None = None
    action_kn: float | None = None
    design_resistance_kn: float | None = None
    reason: str | None = None
    steps: tuple[Traced, ...] = field(default=(), repr=False, metadata=NOT_IN_JSON)

    @property
    def severity(self) -> float:
        """For ranking. A failure without a utilisation has no resistance left."""
        return math.inf if self.status == "fails" and self.utilisation is None else self.utilisation or 0.0


@dataclass(frozen=True, kw_only=True)
class BarResult:
    """One load at one time. ``temperature_c`` is the bar's highest."""

    minutes: float
    load: str
    situation: Literal["ambient", "fire"]
    passes: bool
    status: Status
    governing: str
    utilisation: float | None
    n_kn: float
    temperature_c: float | None
    modes: Mapping[str, BarMode]
    waived: Mapping[str, str]
    not_verified: tuple[Note, ...]

    @property
    def rank(self) -> tuple[float, float]:
        """By the highest utilisation, and where a limit of the product sets that, by those of the force."""
        return self.modes[self.governing].severity, max(self.modes[name].severity for name in BY_FORCE)

    @property
    def when(self) -> str:
        return f"{self.minutes:g} min" if self.minutes else "Ambient"


@dataclass(frozen=True, kw_only=True)
class WorstOfBarMode(WorstOfMode):
    """A row of the envelope, with the two lengths that it compares."""

    needed_mm: float | None
    available_mm: float | None


@dataclass(frozen=True, kw_only=True)
class RebarCheck(NotedResult):
    """``passes`` needs the ambient check and every result. ``fire`` is None where no fire is asked for.

    ``needed_length_mm`` serves every load and time, in whole mm. It is None where no length is known to.
    """

    name: str
    kind: str
    product: str
    passes: bool
    status: Status
    verdict: Note
    ambient: Status
    fire: Status | None
    rating_minutes: float | None
    rating_reached: RatingReached | None
    governing: Governing
    envelope: tuple[WorstOfBarMode, ...]
    advice: tuple[Note, ...]
    length_mm: float
    needed_length_mm: float | None
    cover_mm: float
    thickness_mm: float
    embedment_mm: float  # the depth to drill
    hole_mm: float | None  # where the product gives it
    results: tuple[BarResult, ...]
    defaults: tuple[str, ...]
    readings: tuple[RebarReading, ...]
    conditions: tuple[Condition, ...]
    notes: tuple[Note, ...]
    heat_model: RebarHeatModel | None
    design: JointDesign = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    temperatures: Heat | None = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View(
        "name product passes verdict rating_minutes needed_length_mm",
        "results",
        "when load status governing utilisation not_verified",
    )

    @property
    def governing_results(self) -> list[BarResult]:
        """The result that is used most at ambient temperature, and that in fire."""
        groups = ([one for one in self.results if one.situation == name] for name in ("ambient", "fire"))
        return [max(group, key=lambda one: one.rank) for group in groups if group]
