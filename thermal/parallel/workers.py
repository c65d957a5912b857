"""Solver processes on this machine.

``multiprocessing`` would run the user's script again in each worker, and one dead worker would break its
whole pool. So each thread here feeds one plain child process through a pipe, and replaces it if it dies.
"""

import os
import pickle
import threading
import time
import warnings
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import SimpleQueue

from meshes.errors import GeometryError, MesherError
from thermal.errors import Cancelled, ProblemError, SolverError
from thermal.fem.choice import EngineWarning, dolfinx_fault, give_up_dolfinx
from thermal.parallel import pipes
from thermal.problem import HeatProblem, Solution
from thermal.solver import solve
from thermal.stepping.stepper import Progress

# A solution, or why there is none.
Outcome = Solution | GeometryError | ProblemError | SolverError

_REPORT_S = 0.1
_DEATHS_THAT_END_A_POOL = 6  # with no answer from any worker: the installation is at fault, not a problem


class NotPortable(Exception):
    """A worker cannot rebuild the problem, because a class of it exists only in the user's script."""


def attempt(problem: HeatProblem, minutes: tuple[float, ...], progress: Progress) -> Outcome:
    """Solve, and return any failure instead of raising it. What ``progress`` raises is no failure."""
    listening = False

    def report(share: float) -> None:
        nonlocal listening
        listening = True
        progress(share)
        listening = False

    try:
        return solve(problem, minutes, progress=report)
    except Exception as error:
        if listening or isinstance(error, Cancelled):
            raise
        if isinstance(error, GeometryError | ProblemError | SolverError):
            return error
        if isinstance(error, MesherError):
            return SolverError(str(error))
        return SolverError(f"the solver failed with {type(error).__name__}: {error}")


def pack(problem: HeatProblem, minutes: tuple[float, ...]) -> bytes:
    """A job for ``attempt_packed``. It passes only between our own processes."""
    try:
        return pickle.dumps((problem, minutes))
    except (pickle.PicklingError, AttributeError, TypeError):
        return b""


def attempt_packed(job: bytes, progress: Progress) -> Outcome | NotPortable:
    """``attempt`` in another process. Progress must travel, so it is passed on only now and then."""
    try:
        problem, minutes = pickle.loads(job)
    except (EOFError, AttributeError, ImportError):
        return NotPortable()
    last_s = time.monotonic()

    def now_and_then(share: float) -> None:
        nonlocal last_s
        if time.monotonic() - last_s >= _REPORT_S:
            last_s = time.monotonic()
            progress(share)

    return attempt(problem, minutes, now_and_then)


class WorkerPool:
    """Up to ``size`` child processes, each started when it is first needed. ``close`` ends them at once."""

    def __init__(self, size: int) -> None:
        self._threads = ThreadPoolExecutor(size, "bondfire-worker")
        self._processes: dict[int, pipes.Child] = {}  # by thread
        self._lock = threading.Lock()
        self._closed = self._answered = False
        self._deaths = 0

    def submit(self, job: bytes, progress: Progress) -> Future[Outcome | NotPortable]:
        """``progress`` is called in a thread of the pool."""
        return self._threads.submit(self._run, job, progress)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            pipes.reap(process)

    def _run(self, job: bytes, progress: Progress) -> Outcome | NotPortable:
        remedy = "'bondfire doctor' checks the installation"
        with self._lock:
            if self._closed or (self._deaths >= _DEATHS_THAT_END_A_POOL and not self._answered):
                return SolverError(f"every worker died on its first problem; {remedy}")
            try:
                process = self._processes.get(threading.get_ident()) or _start()
            except OSError as error:
                return SolverError(f"a worker cannot be started: {error}; {remedy}")
            self._processes[threading.get_ident()] = process
        assert process.stdin and process.stdout
        try:
            pipes.send(process.stdin, job)
            while isinstance(message := pickle.loads(pipes.receive(process.stdout)), float | str):
                if isinstance(message, str):
                    give_up_dolfinx(message)
                else:
                    progress(message)
            outcome: Outcome | NotPortable = message
        except (EOFError, OSError):
            with self._lock:
                del self._processes[threading.get_ident()]
                self._deaths += 1
            return SolverError(f"its worker died ({pipes.describe_exit(pipes.reap(process))})")
        self._answered = True
        return outcome


def serve() -> None:
    """The life of a worker: answer jobs until the parent closes the pipe or dies."""
    requests, answers = pipes.take_own()
    warnings.simplefilter("ignore", EngineWarning)  # the parent warns, once for all workers
    jobs: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:  # in a thread, so that a long solve does not outlive the parent
        with suppress(EOFError, OSError):
            while True:
                jobs.put(pipes.receive(requests))
        os._exit(0)

    def tell(message: object) -> None:
        pipes.send(answers, pickle.dumps(message))

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):  # a closed pipe, which is no BrokenPipeError on Windows
        while True:
            outcome = attempt_packed(jobs.get(), tell)
            if cause := dolfinx_fault():
                tell(cause)
            tell(outcome)
    os._exit(0)


def _start() -> pipes.Child:
    return pipes.start(serve)
