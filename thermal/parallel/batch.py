"""Many heat problems at once: from the cache, else in this process, on all cores or on all MPI ranks.

Only the calling process reads and writes the cache, and it keeps each solution as it arrives. So an
interrupted study resumes, and machines need no shared folder.
"""

import sys
import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING

from meshes.fastener import Fastener
from thermal.cache.store import Slot
from thermal.machine import usable_cores
from thermal.problem import HeatProblem, Solution
from thermal.ranks import launched, ranks
from thermal.stepping.stepper import Progress

if TYPE_CHECKING:
    from concurrent.futures import Future

    from thermal.parallel.workers import NotPortable, Outcome

_Submit = Callable[[bytes, Progress], "Future[Outcome | NotPortable]"]
Times = tuple[float, ...] | Mapping[HeatProblem, tuple[float, ...]]  # for all problems, or for each

_SOLVES_PER_WORKER = 12  # a worker takes about as long to start as this many axisymmetric solves
_FEW_RANKS = 4  # up to here the first rank solves too; more ranks would wait for it to hand out work
_POLL_S = 0.1  # the longest wait without a report. On Windows a wait without an end also ignores Ctrl-C


@dataclass(frozen=True)
class Solved:
    """One problem of many, with its solution or the reason why there is none."""

    problem: HeatProblem
    outcome: Solution | Exception
    from_cache: bool = False


@dataclass(eq=False)
class _Job:
    slot: Slot
    share: float = 0.0

    def note(self, share: float) -> None:
        self.share = share


class Batch:
    """Distinct problems on their way to outcomes. ``report`` gets the share done, in the caller's thread."""

    def __init__(self, problems: Iterable[HeatProblem], report: Progress) -> None:
        self._problems, self._listener = dict.fromkeys(problems), report
        self._missing: deque[_Job] = deque()
        self._running: dict[Future[Outcome | NotPortable], _Job] = {}
        self._finished = 0

    def solve(self, minutes: Times, *, cache: bool, workers: int | None) -> Generator[Solved, None, None]:
        """The stored solutions first, then the others as they arrive."""
        self._report()
        for problem in self._problems:
            slot = Slot(problem, minutes[problem] if isinstance(minutes, Mapping) else minutes, cache=cache)
            if solution := slot.read():
                self._finished += 1
            else:
                self._missing.append(_Job(slot))
            self._report()
            if solution:
                yield Solved(problem, solution, from_cache=True)
        if workers != 1 and len(self._missing) > 1:
            yield from self._on_ranks() if launched() > 1 else self._on_cores(workers)
        while self._missing:
            yield self._solve_next_here()

    def _on_cores(self, workers: int | None) -> Iterator[Solved]:
        from thermal.parallel.workers import WorkerPool

        effort = sum(_effort(job.slot.problem) for job in self._missing)
        size = min(len(self._missing), workers or min(usable_cores(), effort // _SOLVES_PER_WORKER))
        if size > 1:
            with closing(WorkerPool(size)) as pool:
                yield from self._spread(pool.submit, size)

    def _on_ranks(self) -> Iterator[Solved]:
        if ranks() == 1 and "mpi4py.futures" not in sys.orig_argv:
            advice = "mpiexec -n N python -m mpi4py.futures SCRIPT"
            warnings.warn(f"the ranks do not share this study; to spread it, run {advice}", stacklevel=1)
            return
        from thermal.parallel.rank_pool import THREADED, rank_pool

        # The executor talks from a thread of its own, and a solve calls MPI too.
        help_out = 1 < ranks() <= _FEW_RANKS and THREADED
        with rank_pool() as pool:
            yield from self._spread(pool.submit, launched() - 1, help_out=help_out)

    def _spread(self, submit: _Submit, size: int, *, help_out: bool = False) -> Iterator[Solved]:
        """Keep every worker fed, with few solutions in flight. What no worker can take stays missing.

        With ``help_out`` this process solves too, instead of waiting.
        """
        from concurrent.futures import FIRST_COMPLETED, wait

        from thermal.parallel.workers import NotPortable, pack

        missing, running, left = self._missing, self._running, []
        while missing or running:
            self._report()
            while len(running) < 3 * size and len(missing) > (len(running) // size if help_out else 0):
                job = missing.popleft()
                running[submit(pack(job.slot.problem, job.slot.minutes_to_solve), job.note)] = job
            timeout_s = _POLL_S
            if help_out and missing:
                yield self._solve_next_here()
                timeout_s = 0
            for future in wait(running, timeout=timeout_s, return_when=FIRST_COMPLETED).done:
                job, outcome = running.pop(future), future.result()
                if isinstance(outcome, NotPortable):
                    left.append(job)
                else:
                    yield self._finish(job, outcome)
        missing.extend(left)

    def _solve_next_here(self) -> Solved:
        from thermal.parallel.workers import attempt

        job = self._missing.popleft()
        return self._finish(job, attempt(job.slot.problem, job.slot.minutes_to_solve, self._report))

    def _finish(self, job: _Job, outcome: "Outcome") -> Solved:
        solved = Solved(
            job.slot.problem, job.slot.keep(outcome) if isinstance(outcome, Solution) else outcome
        )
        self._finished += 1
        self._report()
        return solved

    def _report(self, share_here: float = 0.0) -> None:
        done = self._finished + share_here + sum(job.share for job in self._running.values())
        self._listener(done / len(self._problems) if self._problems else 1.0)


def _effort(problem: HeatProblem) -> int:
    """The work, roughly, in default axisymmetric solves."""
    refinement = max(1, round(problem.mesh_refinement**2 * problem.step_refinement))
    return refinement * (1 if isinstance(problem.geometry, Fastener) else 100)
