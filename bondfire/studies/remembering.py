"""A run that solves the heat problems of many checks together, and hands each check its own."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Self

from bondfire.fastening.design import Design
from thermal.problem import HeatProblem, Solution
from thermal.run import Run
from thermal.solver import rising_minutes

HeatNeed = tuple[HeatProblem, tuple[float, ...]]  # with its times


@dataclass(frozen=True, kw_only=True)
class RememberingRun(Run):
    """Keeps each outcome for the length of one request, so that nothing is solved twice, cache or none."""

    outcomes: dict[HeatProblem, Solution | Exception] = field(default_factory=dict)

    @classmethod
    def of(cls, run: Run) -> Self:
        return cls(**{one.name: getattr(run, one.name) for one in fields(run)})

    @property
    def quiet(self) -> Self:
        """The same run, without progress."""
        return replace(self, progress=None)

    def knows(self, problem: HeatProblem, minutes: Iterable[float]) -> bool:
        known = self.outcomes.get(problem)
        return isinstance(known, Exception) or (known is not None and set(minutes) <= set(known.minutes))

    def solve_ahead(self, needs: Iterable[HeatNeed]) -> None:
        """One batch, on every core. A problem's failure is raised when its solution is asked for."""
        times: dict[HeatProblem, tuple[float, ...]] = {}
        for problem, minutes in needs:
            times[problem] = tuple(sorted({*times.get(problem, ()), *minutes}))
        missing = {problem: minutes for problem, minutes in times.items() if not self.knows(problem, minutes)}
        for solved in self.solve_timed(missing) if missing else ():
            self.outcomes[solved.problem] = solved.outcome

    def solve(self, problem: HeatProblem, minutes: Iterable[float], *, keep_field: bool = False) -> Solution:
        times = rising_minutes(minutes, problem.fire)
        if keep_field or not self.knows(problem, times):
            self.outcomes[problem] = super().solve(problem, times, keep_field=keep_field)
        if isinstance(outcome := self.outcomes[problem], Exception):
            raise outcome
        self.report(1.0)
        return outcome.at(times)


def heat_needs(design: Design) -> Iterator[HeatNeed]:
    """What is sure to be solved for the temperatures of a design."""
    if model := design.model:
        times = tuple(time for time in design.minutes if time > 0)
        yield model.problem, times
        if design.case.fastener.steel_method == "temperature" and model.for_steel:
            yield model.for_steel.problem, times
