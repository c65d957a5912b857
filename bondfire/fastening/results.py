"""The result of ``check``."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from bondfire.display import View
from bondfire.fastening.design import Design, LoadCase
from bondfire.fastening.least import LeastBond
from bondfire.heat.concrete import EquivalentTime
from bondfire.heat.description import HeatModel
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note
from bondfire.results import NOT_IN_JSON, NotedResult
from bondfire.verdicts import RANK, Condition, Governing, RatingReached, Stage, Status, WorstOfMode, overall
from resistance.en1992_4.layout import Point, Shape
from resistance.en1992_4.loads import Forces
from resistance.modes.situation import ModeOutcome
from resistance.modes.verification import VerifiedModes
from resistance.tr082.bond import BondResistance
from resistance.tr082.recovery import NO_RECOVERY
from resistance.traced import Traced

TITLES = {
    "steel_tension": "steel in tension",
    "cone": "concrete cone",
    "pullout": "pull-out",
    "splitting": "splitting",
    "steel_shear": "steel in shear",
    "pryout": "pry-out",
    "edge": "concrete edge",
    "bearing": "bearing under the plate",
    "steel_interaction": "interaction in the steel",
    "concrete_interaction": "interaction in the concrete",
}
JudgedStatus = Literal["acceptable", "fails", "not verified", "not needed"]
_PUSHED = "rods under a plate that stands off are in compression: their buckling is a matter for EN 1993-1"


@dataclass(frozen=True, kw_only=True)
class Mode:
    """One failure mode. Forces are the group's, but one fastener's in steel, and in pry-out under torsion.

    ``utilisation`` is None, and ``reason`` says why, where the mode is not verified or no resistance is left.
    """

    status: Status
    utilisation: float | None
    design_resistance_kn: float | None
    characteristic_resistance_kn: float | None  # of ``fasteners``
    action_kn: float | None
    fasteners: tuple[int, ...]  # those that govern, counted from 0
    edge: str | None
    method: str | None  # of steel in fire: eta, stress, temperature or annex-b
    reason: str | None
    steps: tuple[Traced, ...] = field(repr=False, metadata=NOT_IN_JSON)
    shapes: Mapping[str, Shape] = field(repr=False, metadata=NOT_IN_JSON)

    @property
    def is_capped(self) -> bool:
        """Whether the resistance is held to that of an earlier time."""
        return any(step.clause == NO_RECOVERY for step in self.steps)

    @property
    def severity(self) -> float:
        """The utilisation, for ranking: infinite where no resistance is left, and 0 where not verified."""
        return self.utilisation or (math.inf if self.status == "fails" else 0.0)


@dataclass(frozen=True, kw_only=True)
class LoadResult:
    """One load at one time. ``passes`` speaks for that load and time alone."""

    minutes: float
    load: str
    situation: str  # ambient, fire, C1 or C2
    passes: bool
    status: Status
    governing: str | None
    utilisation: float | None
    alpha_sus: float
    tension_kn: tuple[float, ...]
    shear_kn: tuple[Point, ...]
    compression_kn: float
    modes: Mapping[str, Mode]
    interaction: Mapping[str, Mode]  # steel and concrete
    edges: Mapping[str, Mode]  # ``modes["edge"]`` is the worst of these
    waived: Mapping[str, str]
    not_verified: tuple[str, ...]
    forces: Forces = field(repr=False, metadata=NOT_IN_JSON)
    bond: tuple[BondResistance, ...] = field(repr=False, metadata=NOT_IN_JSON)  # in fire, with ψ_sus,fire = 1

    @property
    def checks(self) -> dict[str, Mode]:
        """The modes and then the interactions, by the names of ``TITLES``."""
        return _checks(self.modes, self.interaction)

    @property
    def rows(self) -> list[tuple[str, Mode]]:
        """The same, with each edge on its own."""
        return [
            (name, one)
            for name, mode in self.checks.items()
            for one in (self.edges.values() if name == "edge" else [mode])
        ]

    @property
    def severity(self) -> float:
        """That of the governing mode, for ranking."""
        return self.checks[self.governing].severity if self.governing else 0.0

    @property
    def gaps(self) -> list[tuple[list[str], str]]:
        """``not_verified`` in parts: the titles of the modes, and their reason."""
        return _gaps(self.modes, self.forces)

    @property
    def stage(self) -> Stage:
        return "fire" if self.minutes else "ambient" if self.situation == "ambient" else "seismic"

    @property
    def loads_a_fastener(self) -> bool:
        """False where the plate only presses on the concrete."""
        return bool(self.forces.tensioned or self.forces.sheared or self.not_verified)

    @property
    def when(self) -> str:
        if self.minutes:
            return f"{self.minutes:g} min"
        return "Ambient" if self.situation == "ambient" else f"Seismic {self.situation}"


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """What the check would give if the case set ``key`` to ``value``."""

    key: str  # such as readings.distant_fasteners or fastener.steel_method
    value: bool | str | None  # None leaves the key out
    changes_verdict: bool  # the rating or a status; else it only decides how badly a mode fails
    passes: bool
    status: Status
    rating_minutes: float | None
    minutes: float  # the rest is of the load and time that show the difference
    load: str
    governing: str | None
    utilisation: float | None
    mode: str  # the one that differs
    mode_utilisation: float | None
    own_mode_utilisation: float | None  # as the case stands


@dataclass(frozen=True, kw_only=True)
class Advice:
    """A change that helps a failing check. One that is ``verified`` passes, with the values that follow."""

    change: str  # such as depth, diameter, grade or edge_distance
    verified: bool
    text: Note
    diameter_mm: float | None = None
    grade: str | None = None
    hef_mm: float | None = None
    edge_mm: float | None = None  # the least distance to any edge, where that is the change
    utilisation: float | None = None


@dataclass(frozen=True, kw_only=True)
class WholeFire:
    """A fire that cools, at the bond's last peak. Unless ``peak_known``, at the early end of its record."""

    minutes: float
    peak_known: bool
    fails: bool
    mode: str | None  # the most used of those that could be computed
    load: str | None
    utilisation: float | None
    least: tuple[LeastBond, ...]


@dataclass(frozen=True, kw_only=True)
class ReducedSection:
    """What is left once each heated side or back face has moved in to the isotherm."""

    isotherm_c: float
    moved_mm: Mapping[str, float]  # by the name of the edge, or as "back"
    edge_distances_mm: Mapping[str, float]  # negative where a rod lies outside
    thickness_mm: float


@dataclass(frozen=True, kw_only=True)
class JudgedTime:
    """What the routes take from the temperatures. A route that is not asked for is None."""

    minutes: float
    equivalent: EquivalentTime | None = None
    compared_depth_mm: float | None = None
    section: ReducedSection | None = None


@dataclass(frozen=True, kw_only=True)
class JudgedMode:
    """A concrete mode that the standards leave unverified, under one load at one time."""

    minutes: float
    load: str
    mode: str
    edge: str | None
    routes: tuple[str, ...]  # the keys of the case's [judgement]
    status: JudgedStatus
    utilisation: float | None
    action_kn: float | None
    design_resistance_kn: float | None
    reason: str | None
    computed: Mode = field(repr=False, metadata=NOT_IN_JSON)

    @property
    def rank(self) -> tuple[int, float]:
        """A failure outweighs a gap, and a gap any utilisation up to 1."""
        return RANK[self.computed.status], self.computed.severity


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """``acceptable``: the routes fill every gap, and nothing fails. That is no pass, and no rating."""

    acceptable: bool
    status: JudgedStatus
    statement: Note
    utilisation: float | None  # of the worst of ``modes``
    routes: Mapping[str, Any]  # as the case asks for them, with its reasons
    times: tuple[JudgedTime, ...]
    modes: tuple[JudgedMode, ...]


@dataclass(frozen=True, kw_only=True)
class Check(NotedResult):
    """``passes`` needs the ambient check and every result. ``fire`` is None where no fire is asked for.

    ``rating_minutes`` is the longest of the times up to which every load passes in fire.
    ``governing`` is None where no mode could be computed, and ``rating_reached`` where it was not sought.
    """

    name: str
    product: str
    passes: bool
    status: Status
    verdict: Note
    ambient: Status
    fire: Status | None
    rating_minutes: float | None
    rating_reached: RatingReached | None = None
    whole_fire: WholeFire | None = None
    judgement: Judgement | None = None  # where the case asks for a route outside Annex D
    governing: Governing | None
    envelope: tuple[WorstOfMode, ...]
    advice: tuple[Advice, ...] = ()
    thickness_mm: float
    margin_k: float
    results: tuple[LoadResult, ...]
    alternatives: tuple[Alternative, ...]
    defaults: tuple[str, ...]
    readings: tuple[str, ...]
    conditions: tuple[Condition, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel | None
    design: Design = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    temperatures: Temperatures | None = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View(
        "name product passes verdict rating_minutes conditions",
        "results",
        "when load status governing utilisation not_verified",
    )


def load_result(
    acting: LoadCase,
    minutes: float,
    alpha_sus: float,
    verified: VerifiedModes,
    bond: tuple[BondResistance, ...],
) -> LoadResult:
    """A verification as public data."""
    modes, interaction, edges = (
        {name: _mode(outcome) for name, outcome in outcomes.items()}
        for outcomes in (verified.modes, verified.interaction, verified.edges)
    )
    forces = acting.forces
    return LoadResult(
        minutes=minutes,
        load=acting.name,
        situation="fire" if minutes else acting.load.situation or "ambient",
        alpha_sus=alpha_sus,
        tension_kn=forces.axial_kn,
        shear_kn=forces.shear_kn,
        compression_kn=forces.compression_kn,
        edges=edges,
        waived=verified.waived,
        forces=forces,
        bond=bond,
        **_from_modes(modes, interaction, forces),
    )


def with_steel_of(result: LoadResult, steel: LoadResult) -> LoadResult:
    """A result with the steel modes of another. No mode of the concrete depends on the steel's method."""
    concrete = {name: mode for name, mode in result.interaction.items() if name != "steel"}
    modes, interaction = {**result.modes, **steel.modes}, {**steel.interaction, **concrete}
    return replace(result, **_from_modes(modes, interaction, result.forces))


def _from_modes(modes: Mapping[str, Mode], interaction: Mapping[str, Mode], forces: Forces) -> dict[str, Any]:
    checks = _checks(modes, interaction)
    gaps = [f"{', '.join(titles)}: {why}" if titles else why for titles, why in _gaps(modes, forces)]
    status = overall([*(mode.status for mode in checks.values()), "not verified" if gaps else "passes"])
    computed = [name for name, mode in checks.items() if mode.status != "not verified"]
    governing = max(computed, key=lambda name: checks[name].severity, default=None)
    return {
        "modes": modes,
        "interaction": interaction,
        "passes": status == "passes",
        "status": status,
        "governing": governing,
        "utilisation": checks[governing].utilisation if governing else None,
        "not_verified": tuple(gaps),
    }


def _gaps(modes: Mapping[str, Mode], forces: Forces) -> list[tuple[list[str], str]]:
    by_reason: dict[str, list[str]] = {}
    for name, mode in modes.items():
        if mode.status == "not verified":
            by_reason.setdefault(mode.reason or "", []).append(TITLES[name])
    if min(forces.axial_kn) < 0:
        by_reason[_PUSHED] = []
    return [(titles, reason) for reason, titles in by_reason.items()]


def _checks(modes: Mapping[str, Mode], interaction: Mapping[str, Mode]) -> dict[str, Mode]:
    return {**modes, **{f"{name}_interaction": mode for name, mode in interaction.items()}}


def _mode(outcome: ModeOutcome) -> Mode:
    beta, last = outcome.beta, outcome.beta or outcome.characteristic
    exhausted = math.isinf(outcome.value)
    steps = (*(last.steps if last else ()), *(outcome.design.steps if outcome.design else ()))
    return Mode(
        status="not verified" if beta is None else "passes" if beta.value <= 1 else "fails",
        utilisation=None if beta is None or exhausted else beta.value,
        design_resistance_kn=outcome.design.value if outcome.design else None,
        characteristic_resistance_kn=outcome.characteristic.value if outcome.characteristic else None,
        action_kn=outcome.action_kn,
        fasteners=outcome.fasteners,
        edge=outcome.edge,
        method=outcome.method,
        reason="no resistance is left" if exhausted else outcome.reason,
        steps=tuple(dict.fromkeys(steps)),
        shapes=outcome.shapes,
    )
