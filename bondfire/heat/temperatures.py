"""Temperatures along the bond, whether solved for or supplied."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np

from bondfire.display import View
from bondfire.heat.description import HeatModel, heat_model
from bondfire.heat.fixture import when_reached
from bondfire.heat.floor import each_floored
from bondfire.heat.model import Model
from bondfire.heat.plausibility import cold_mouth
from bondfire.notes import Note, distinct
from bondfire.results import NOT_IN_JSON, NotedResult
from meshes.mesh import Floats
from thermal.problem import HeatProblem, Line, Peak, Solution
from thermal.run import Run

# Round the rod. Either is the highest temperature reached so far, which is what a bond keeps.
Side = Literal["mean", "hottest"]
_FLOOR_SHARES = {"axisymmetric": 0.05, "3d": 0.4}  # of the progress that is left, for one of a model's floors


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One fastener at one time, with straight lines between the depths."""

    minutes: float
    fastener: int
    depth_mm: tuple[float, ...]
    temperature_c: tuple[float, ...]  # the mean round the rod
    peak_c: tuple[float, ...]  # the highest that mean has been; it differs only once a fire cools
    hottest_c: tuple[float, ...]  # the highest that the hottest side has been
    steel_c: float | None  # the highest that any point of the rod has been

    @property
    def mouth_temperature_c(self) -> float:
        return self.temperature_c[0]

    @property
    def tip_temperature_c(self) -> float:
        return self.temperature_c[-1]


@dataclass(frozen=True, kw_only=True)
class Profiles(NotedResult):
    """The result of ``profile``. ``solution`` holds the mesh and the whole field if they were asked for."""

    diameter_mm: float
    hef_mm: float
    profiles: tuple[Profile, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel
    solution: Solution = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    peaks: tuple[
        Profile, ...
    ] = ()  # of a fire that cools: each point at its highest, once all have passed it

    _view = View(
        "diameter_mm hef_mm", "profiles", "minutes fastener? mouth_temperature_c tip_temperature_c steel_c"
    )


@dataclass(frozen=True, eq=False)
class RodHeat:
    """The hottest point of each rod: at each time, and in the whole of a fire that cools."""

    by_time_c: tuple[Floats, ...] = ()
    peaks_c: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Temperatures:
    """One line for each fastener, at rising ``minutes``. ``model`` is None where they were supplied."""

    source: str
    minutes: tuple[float, ...]
    lines: tuple[Line, ...]
    model: Model | None = None
    solution: Solution | None = None
    doubts: tuple[Note, ...] = ()
    steel_judged: bool = False  # whether ``solve`` was asked for the steel too
    long_rods_c: tuple[Floats, ...] = ()  # of ``model.for_steel``: each fastener's steel at each time
    long_peaks_c: tuple[float, ...] = ()  # and in the whole of a fire that cools
    floors: tuple["Temperatures", ...] = ()  # of ``model.floors``

    @classmethod
    def solved(
        cls, model: Model, solution: Solution, floors: Sequence["Temperatures"] = ()
    ) -> "Temperatures":
        """No rod is taken colder than in any of ``floors``."""
        own = [solution.lines[probe] for probe in model.choice.probes]
        return cls(
            source="finite elements",
            minutes=solution.minutes,
            lines=each_floored(own, [floor.lines for floor in floors]),
            model=model,
            solution=solution,
            floors=tuple(floors),
        )

    @classmethod
    def supplied(
        cls,
        source: str,
        minutes: Sequence[float],
        depth_mm: Floats,
        now_c: Floats,
        peak_c: Floats,
        *notes: Note,
    ) -> "Temperatures":
        """Of one rod that is equally hot all round, with a row for each time. Its steel's are not known."""
        unknown_c = np.full(len(minutes), np.nan)
        line = Line(depth_mm=depth_mm, mean_c=now_c, peak_c=peak_c, hottest_c=peak_c, steel_c=unknown_c)
        return cls(source=source, minutes=tuple(minutes), lines=(line,), doubts=notes)

    @property
    def notes(self) -> tuple[Note, ...]:
        """How they depart from Annex A.1, and what else a reader of any result from them must know."""
        of_steel = self.model.steel_note if self.model and self.steel_judged else None
        of_model = self.model.notes(self.minutes) if self.model else ()
        return distinct((*of_model, *self.cold_mouth(), *self._still_heating(), of_steel, *self.doubts))

    @property
    def peak_lines(self) -> tuple[Peak, ...]:
        """Each fastener's highest temperatures in a fire that cools, with their times. Otherwise empty."""
        peaks = self.solution and self.solution.peaks
        return tuple(peaks.lines[probe] for probe in self.model.choice.probes) if peaks and self.model else ()

    @property
    def peak_known(self) -> bool:
        """Whether the fire cools, and was followed until every point of the bond had passed its peak."""
        return bool(self.solution and self.solution.peaks and self.solution.peaks.passed)

    @cached_property
    def peak(self) -> "Temperatures | None":
        """In a fire that cools, every point at its highest, at the time of the last peak.

        Unless ``peak_known``, that is only the highest before the record ends.
        """
        if not (self.solution and (peaks := self.solution.peaks)):
            return None
        last_min = max(math.ceil(one.minutes.max()) for one in peaks.lines)
        minutes = min(float(max(last_min, 1)), peaks.until_min) if peaks.passed else peaks.until_min
        lines = {one: one.as_line() for one in peaks.lines}
        floors = [floor.peak.lines for floor in self.floors if floor.peak]
        return replace(
            self,
            minutes=(round(minutes, 6),),
            lines=each_floored([lines[one] for one in self.peak_lines], floors),
            solution=None,
            long_rods_c=tuple(np.array([peak_c]) for peak_c in self.long_peaks_c),
        )

    def _still_heating(self) -> Iterator[Note]:
        if self.peak and not self.peak_known:
            yield still_heating(self.peak.minutes[0])

    def cold_mouth(self) -> Iterator[Note]:
        """Only a user's own table or mesh can give one, at a bare, heated face. The last time decides."""
        if not self.model or self.model.placement.layers or not self.model.placement.exposed_front:
            return
        if self.model.options.read or self.model.options.mesh:
            yield from cold_mouth(self.minutes[-1], min(float(line.peak_c[-1, 0]) for line in self.lines))

    def at(self, minutes: Sequence[float]) -> "Temperatures":
        """Those of some of the times."""
        rows = [self.minutes.index(time) for time in minutes]
        return replace(
            self,
            minutes=tuple(minutes),
            lines=_rows_of(self.lines, rows),
            solution=self.solution and self.solution.at(minutes),
            long_rods_c=tuple(rod_c[rows] for rod_c in self.long_rods_c),
        )

    def with_steel(self, long: RodHeat | None) -> "Temperatures":
        """Fit for judging steel, given the ``rod_heat`` of ``model.for_steel`` where there is one."""
        long = long or RodHeat()
        return replace(self, steel_judged=True, long_rods_c=long.by_time_c, long_peaks_c=long.peaks_c)

    @property
    def rod_heat(self) -> RodHeat:
        peaks_c = self.peak.rods_c if self.peak else ()  # over their floors
        return RodHeat(self.rods_c, tuple(float(rod_c[0]) for rod_c in peaks_c))

    @property
    def rods_c(self) -> tuple[Floats, ...]:
        """The hottest point of each rod as it is modelled, at each time. Judge steel by ``steel_c``."""
        return tuple(line.steel_c for line in self.lines)

    @property
    def heat_model(self) -> HeatModel | None:
        return heat_model(self.model, self.solution) if self.model and self.solution else None

    def bond_c(self, minutes: float, fastener: int = 0, side: Side = "mean") -> tuple[Floats, Floats]:
        """The depths, and the temperatures that decide the bond's strength there."""
        line = self.lines[fastener]
        return line.depth_mm, (line.peak_c if side == "mean" else line.hottest_c)[self.minutes.index(minutes)]

    def is_even(self, fastener: int = 0) -> bool:
        """Whether the rod is equally hot all round."""
        return np.array_equal(self.lines[fastener].hottest_c, self.lines[fastener].peak_c)

    def steel_c(self, minutes: float, fastener: int = 0) -> float:
        """The highest that any point of the rod has been, with at least 10·d of it in the fire.

        NaN where that is not known: a short rod's own temperature is never given out.
        """
        row = self.minutes.index(minutes)
        own_c = float(self.rods_c[fastener][row])
        if self.model and (reached := when_reached(self.model.placement)) and minutes < reached[0]:
            return own_c  # still buried
        if self.long_rods_c:
            return float(np.fmax(own_c, self.long_rods_c[fastener][row]))
        return math.nan if self.model and self.model.for_steel else own_c

    @property
    def profiles(self) -> tuple[Profile, ...]:
        """One for each time and fastener."""
        return tuple(
            Profile(
                minutes=minutes,
                fastener=fastener,
                depth_mm=tuple(line.depth_mm.tolist()),
                temperature_c=tuple(line.mean_c[row].tolist()),
                peak_c=tuple(line.peak_c[row].tolist()),
                hottest_c=tuple(line.hottest_c[row].tolist()),
                steel_c=None if math.isnan(line.steel_c[row]) else float(line.steel_c[row]),
            )
            for row, minutes in enumerate(self.minutes)
            for fastener, line in enumerate(self.lines)
        )


def _rows_of(lines: Sequence[Line], rows: list[int]) -> tuple[Line, ...]:
    """Fasteners that share a line still do."""
    cut = {line: line.rows(rows) for line in lines}
    return tuple(cut[line] for line in lines)


def solve(
    model: Model, minutes: Iterable[float], run: Run, *, keep_field: bool = False, steel: bool = False
) -> Temperatures:
    """The temperatures of one model. ``steel``: fit for judging steel, which may take a second solve."""
    times, long_rods_c = tuple(minutes), None
    if steel and model.for_steel:
        long_rods_c, run = solve(model.for_steel, times, run.part(0, 0.5)).rod_heat, run.part(0.5, 1)
    below = {}
    for floor in model.floors:
        share = _FLOOR_SHARES[floor.choice.model]
        below[floor.problem], run = run.part(0, share).solve(floor.problem, times), run.part(share, 1)
    found = over_floors(model, run.solve(model.problem, times, keep_field=keep_field), below)
    return found.with_steel(long_rods_c) if steel else found


def over_floors(model: Model, own: Solution, below: Mapping[HeatProblem, Solution]) -> Temperatures:
    """Each floor is taken just as it would be by itself, over floors of its own."""
    floors = [over_floors(floor, below[floor.problem], below) for floor in model.floors]
    return Temperatures.solved(model, own, floors)


def still_heating(minutes: float) -> Note:
    """That a record ended too early to show the least resistance."""
    text = (
        "The least resistance is NOT KNOWN: the fire's record ends at {minutes:g} min, while the bond is "
        "still heating. Extend the record until the gas has cooled and the bond has passed its peak."
    )
    return Note("still-heating", text, weight="warning", minutes=minutes)


def _peak_note(temperatures: Temperatures) -> Note | None:
    if not temperatures.peak_known:
        return None
    tip = max(temperatures.peak_lines, key=lambda line: line.peak_c[-1])
    text = (
        "Over the whole fire, cooling included, the tip reaches {theta_c:.0f} °C, at about {minutes:.0f} min."
    )
    return Note("peak", text, weight="warning", theta_c=tip.peak_c[-1], minutes=tip.minutes[-1])


def profiles_of(model: Model, temperatures: Temperatures) -> Profiles:
    """Solved temperatures as a result."""
    assert temperatures.solution
    return Profiles(
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        profiles=temperatures.profiles,
        notes=distinct((*temperatures.notes, _peak_note(temperatures))),
        heat_model=heat_model(model, temperatures.solution),
        solution=temperatures.solution,
        peaks=temperatures.peak.profiles if temperatures.peak and temperatures.peak_known else (),
    )
