"""How one request gets its solutions: the cache, the workers, progress, and a flag that cancels."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Protocol

from thermal.cache.store import solve_cached
from thermal.errors import Cancelled
from thermal.parallel.batch import solve_all
from thermal.problem import HeatProblem, Solution
from thermal.stepping.stepper import Progress

__all__ = ["Cancel", "Progress", "Run", "Solved"]


class Cancel(Protocol):
    """A flag that another thread may set, such as a ``threading.Event``."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Solved:
    """One problem of many, with its solution or the reason why there is none."""

    problem: HeatProblem
    outcome: Solution | Exception
    from_cache: bool = False


@dataclass(frozen=True, kw_only=True)
class Run:
    """``workers`` defaults to as many cores as the work can use, and 1 stays in this process."""

    cache: bool = True
    workers: int | None = None
    progress: Progress | None = None
    cancel: Cancel | None = None

    def report(self, share: float) -> None:
        """Tell the share done, and raise ``Cancelled`` if the flag is set."""
        if self.cancel and self.cancel.is_set():
            raise Cancelled("cancelled")
        if self.progress:
            self.progress(share)

    def part(self, start: float, end: float) -> "Run":
        """The run for one stage of the work, whose progress fills this share of the whole."""
        whole = self.progress
        return replace(self, progress=whole and (lambda share: whole(start + share * (end - start))))

    def solve(self, problem: HeatProblem, minutes: Iterable[float], *, keep_field: bool = False) -> Solution:
        """One solution, from the cache if it has these times."""
        return solve_cached(problem, minutes, cache=self.cache, keep_field=keep_field, progress=self.report)

    def solve_all(self, problems: Iterable[HeatProblem], minutes: Iterable[float]) -> Iterator[Solved]:
        """Each distinct problem once, as its outcome arrives."""
        found: list[Solved] = []
        solve_all(
            dict.fromkeys(problems),
            minutes,
            lambda problem, outcome: found.append(Solved(problem, outcome)),
            workers=self.workers,
            cache=self.cache,
        )
        yield from found
