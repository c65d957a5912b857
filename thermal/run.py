"""How one request gets its solutions: the cache, the workers, progress, and a flag that cancels."""

from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Protocol, Self

from thermal.cache.store import Slot
from thermal.errors import Cancelled
from thermal.parallel.batch import Batch, Solved
from thermal.problem import HeatProblem, Solution
from thermal.stepping.stepper import Progress

__all__ = ["Cancel", "Progress", "Run", "Solved"]


class Cancel(Protocol):
    """A flag that another thread may set, such as a ``threading.Event``."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True, kw_only=True)
class Run:
    """``workers`` defaults to as many cores as the work can use, and 1 stays in this process."""

    cache: bool = True
    workers: int | None = None
    progress: Progress | None = None
    cancel: Cancel | None = None

    def check(self) -> None:
        """Raise ``Cancelled`` if the flag is set."""
        if self.cancel and self.cancel.is_set():
            raise Cancelled("cancelled")

    def report(self, share: float) -> None:
        """Check the flag, and tell the share done."""
        self.check()
        if self.progress:
            self.progress(share)

    def part(self, start: float, end: float) -> Self:
        """The run for one stage of the work, whose progress fills this share of the whole."""
        whole = self.progress

        def report(share: float) -> None:
            if whole:  # rounding must not pass the end, where the next stage starts
                whole(min(end, start + share * (end - start)) if share < 1 else end)

        return replace(self, progress=whole and report)

    def solve(self, problem: HeatProblem, minutes: Iterable[float], *, keep_field: bool = False) -> Solution:
        """One solution, from the cache if it has these times."""
        report = self._rising()
        report(0.0)
        solution = Slot(problem, minutes, cache=self.cache, keep_field=keep_field).read_or_solve(report)
        report(1.0)
        return solution

    def solve_all(
        self, problems: Iterable[HeatProblem], minutes: Iterable[float]
    ) -> Generator[Solved, None, None]:
        """Each distinct problem once, as its outcome arrives, with progress over all of them.

        Leaving a ``for`` loop over the call ends the workers. If you keep the generator, close it.
        """
        return Batch(problems, self._rising()).solve(tuple(minutes), cache=self.cache, workers=self.workers)

    def solve_timed(self, minutes: Mapping[HeatProblem, tuple[float, ...]]) -> Generator[Solved, None, None]:
        """``solve_all`` for problems that have times of their own."""
        return Batch(minutes, self._rising()).solve(minutes, cache=self.cache, workers=self.workers)

    def _rising(self) -> Progress:
        """``report`` for a solver that calls very often: each call can cancel, but only a rise is told."""
        told, quiet = 0.0, replace(self, progress=None)

        def report(share: float) -> None:
            nonlocal told
            (self if share > told else quiet).report(share)
            told = max(told, share)

        return report
