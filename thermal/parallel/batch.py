"""Many heat problems at once: from the cache, else in this process, on all cores or on all MPI ranks.

Only the calling process reads and writes the cache, and it keeps each solution as it arrives. So an
interrupted study resumes, and machines need no shared folder.
"""

import signal
import sys
import warnings
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any

from meshes.fastener import Fastener
from thermal.cache.store import Slot
from thermal.machine import usable_cores
from thermal.parallel.ranks import launched, on_every_rank, ranks
from thermal.problem import HeatProblem, Solution

if TYPE_CHECKING:
    from concurrent.futures import Future

    from thermal.parallel.workers import NotPortable, Outcome

Done = Callable[[HeatProblem, "Outcome"], None]
_Submit = Callable[[bytes], "Future[Outcome | NotPortable]"]
_Queue = deque[tuple[HeatProblem, Slot]]

_SOLVES_PER_WORKER = 12  # a worker takes about as long to start as this many axisymmetric solves
_FEW_RANKS = 4  # up to here the first rank solves too; more ranks would wait for it to hand out work


def solve_all(
    problems: Iterable[HeatProblem],
    minutes: Iterable[float],
    done: Done,
    *,
    workers: int | None = None,
    cache: bool = True,
) -> int:
    """Call ``done`` with each problem and its solution or error, in any order. Returns how many were solved.

    ``workers`` defaults to as many cores as the work can use, and 1 stays in this process.
    """
    times = tuple(minutes)
    missing: _Queue = deque()
    for problem in problems:
        slot = Slot(problem, times, cache=cache)
        if solution := slot.read():
            done(problem, solution)
        else:
            missing.append((problem, slot))
    count = len(missing)
    if missing:
        _solve(missing, done, workers)
    return count


def _solve(missing: _Queue, done: Done, workers: int | None) -> None:
    from thermal.parallel.workers import WorkerPool

    if workers != 1 and len(missing) > 1 and launched() > 1:
        if ranks() > 1:  # the command line, whose other ranks wait for work
            on_every_rank(_on_communicator, [(missing, done)] + [(None, None)] * (ranks() - 1))
        elif "mpi4py.futures" in sys.orig_argv:
            _on_launched_pool(missing, done)
        else:
            advice = "mpiexec -n N python -m mpi4py.futures SCRIPT"
            warnings.warn(f"the ranks do not share this study; to spread it, run {advice}", stacklevel=1)
    elif launched() == 1:
        size = min(len(missing), workers or min(usable_cores(), _effort(missing) // _SOLVES_PER_WORKER))
        if size > 1:
            with closing(WorkerPool(size)) as pool:
                _spread(missing, done, pool.submit, size)
    while missing:
        _solve_next_here(missing, done)


def _solve_next_here(missing: _Queue, done: Done) -> None:
    from thermal.parallel.workers import attempt

    problem, slot = missing.popleft()
    _finish(problem, slot, attempt(problem, slot.minutes_to_solve), done)


def _effort(missing: _Queue) -> int:
    """The work, roughly, in default axisymmetric solves."""
    return sum(
        max(1, round(problem.mesh_refinement**2 * problem.step_refinement))
        * (1 if isinstance(problem.geometry, Fastener) else 100)
        for problem, _ in missing
    )


def _spread(missing: _Queue, done: Done, submit: _Submit, size: int, *, help_out: bool = False) -> None:
    """Keep every worker fed, with few solutions in flight. What no worker can take is left in ``missing``.

    With ``help_out`` this process solves too, instead of waiting.
    """
    from concurrent.futures import FIRST_COMPLETED, wait

    from thermal.parallel.workers import NotPortable, pack

    running: dict[Future[Outcome | NotPortable], tuple[HeatProblem, Slot]] = {}
    left = []
    while missing or running:
        while len(running) < 3 * size and len(missing) > (len(running) // size if help_out else 0):
            problem, slot = missing.popleft()
            running[submit(pack(problem, slot.minutes_to_solve))] = problem, slot
        timeout_s = 1  # because on Windows a wait without one ignores Ctrl-C
        if help_out and missing:
            _solve_next_here(missing, done)
            timeout_s = 0
        for future in wait(running, timeout=timeout_s, return_when=FIRST_COMPLETED).done:
            job, outcome = running.pop(future), future.result()
            if isinstance(outcome, NotPortable):
                left.append(job)
            else:
                _finish(*job, outcome, done)
    missing.extend(left)


def _finish(problem: HeatProblem, slot: Slot, outcome: "Outcome", done: Done) -> None:
    done(problem, slot.keep(outcome) if isinstance(outcome, Solution) else outcome)


def _on_communicator(missing: _Queue | None, done: Done | None) -> None:
    """Every rank enters: the first hands out the problems, and the others solve them."""
    from mpi4py import MPI
    from mpi4py.futures import MPICommExecutor

    # The executor talks from a thread of its own, and a solve calls MPI too.
    help_out = launched() <= _FEW_RANKS and MPI.Query_thread() == MPI.THREAD_MULTIPLE
    try:
        with MPICommExecutor(main=False) as executor:
            if executor and missing and done:
                _spread_over_ranks(missing, done, executor, help_out=help_out)
    except KeyboardInterrupt:  # no fault, so no traceback
        MPI.COMM_WORLD.Abort(128 + signal.SIGINT)


def _spread_over_ranks(missing: _Queue, done: Done, executor: Any, *, help_out: bool = False) -> None:
    from thermal.parallel.workers import attempt_packed

    _spread(missing, done, partial(executor.submit, attempt_packed), launched() - 1, help_out=help_out)


def _on_launched_pool(missing: _Queue, done: Done) -> None:
    from mpi4py.futures import MPIPoolExecutor

    with MPIPoolExecutor(main=False) as executor:
        _spread_over_ranks(missing, done, executor)
