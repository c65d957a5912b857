"""What the checks of a fastening and of a rebar joint say alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Protocol

from bondfire.notes import Note

Status = Literal["passes", "fails", "not verified"]
Stage = Literal["ambient", "fire", "seismic"]
RANK: dict[Status, int] = {"passes": 0, "not verified": 1, "fails": 2}
VERBS: dict[Status, str] = {"passes": "passes", "fails": "fails", "not verified": "is not verified"}


class Utilised(Protocol):
    """A mode of either kind of case, or a row of an envelope."""

    @property
    def status(self) -> Status: ...
    @property
    def utilisation(self) -> float | None: ...
    @property
    def action_kn(self) -> float | None: ...
    @property
    def design_resistance_kn(self) -> float | None: ...


@dataclass(frozen=True)
class Condition:
    """A condition of the method. One that is not ``enforced`` is for the engineer to confirm."""

    text: str
    clause: str
    enforced: bool = False


@dataclass(frozen=True, kw_only=True)
class Governing:
    """The load, time and mode that are used most. ``utilisation`` is None where no resistance is left."""

    load: str
    minutes: float
    mode: str
    utilisation: float | None


@dataclass(frozen=True, kw_only=True)
class WorstOfMode:
    """One mode under the load and time that are worst for it. A gap outweighs a pass, and a failure both."""

    situation: Stage
    mode: str
    status: Status
    load: str
    minutes: float
    utilisation: float | None
    action_kn: float | None
    design_resistance_kn: float | None
    edge: str | None


@dataclass(frozen=True, kw_only=True)
class RatingReached:
    """The highest class that every load passes in fire, asked for or not, and what ends it."""

    minutes: float | None
    limit: Note
    next_minutes: float | None = None  # the time that does not pass
    next_status: Status | None = None
    governing: Governing | None = None  # what fails then


def overall(statuses: Iterable[Status]) -> Status:
    """A failure outweighs a gap, and a gap outweighs a pass."""
    found = set(statuses)
    return "fails" if "fails" in found else "not verified" if "not verified" in found else "passes"


def rated(fire: Status | None, rating_minutes: float | None) -> str:
    """The rating, and what ends it."""
    if not rating_minutes:
        return f"{fire}, and reaches no rating that was asked for"
    beyond = "" if fire == "passes" else f", and {fire} beyond"
    return f"passes up to R{rating_minutes:g}{beyond}"
