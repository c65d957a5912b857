"""MPI ranks as workers, each with whole problems. Importing this module starts MPI.

An executor can neither hear from a running job nor stop it. So a rank sends its progress to the first rank,
whose reply says whether to stop. Each message has one reply, so none is left over for a later batch.
"""

import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from itertools import count
from typing import Any

from mpi4py import MPI
from mpi4py.futures import MPICommExecutor, MPIPoolExecutor

from thermal.errors import Cancelled
from thermal.parallel.workers import NotPortable, Outcome, attempt_packed
from thermal.ranks import on_other_ranks, ranks
from thermal.stepping.stepper import Progress

# Whether two threads may call MPI at once. If not, a rank cannot be heard or stopped within a solve.
THREADED = MPI.Query_thread() == MPI.THREAD_MULTIPLE
_TAG = 82


class RankPool:
    """The ranks of an executor. ``close`` stops their solves, and waits until they have."""

    def __init__(self, executor: Any) -> None:
        self._executor, self._tickets = executor, count()
        self._listeners: dict[int, Progress] = {}
        self._stop, self._closed = False, threading.Event()
        self._thread = threading.Thread(target=self._reply, daemon=True)
        self._thread.start()

    def submit(self, job: bytes, progress: Progress) -> Future[Outcome | NotPortable]:
        """``progress`` is called in a thread of the pool."""
        self._listeners[ticket := next(self._tickets)] = progress
        future: Future[Outcome | NotPortable] = self._executor.submit(_attempt, job, ticket, THREADED)
        future.add_done_callback(lambda _: self._listeners.pop(ticket))
        return future

    def close(self) -> None:
        self._stop = True
        self._executor.shutdown(cancel_futures=True)
        self._closed.set()
        self._thread.join()

    def _reply(self) -> None:
        while THREADED and not self._closed.wait(0.005):
            while message := MPI.COMM_WORLD.improbe(tag=_TAG):
                rank, ticket, share = message.recv()
                self._listeners[ticket](share)
                MPI.COMM_WORLD.send(self._stop, rank, _TAG)


@contextmanager
def rank_pool() -> Iterator[RankPool]:
    """The command line's other ranks, which wait for work, else those of ``python -m mpi4py.futures``."""
    if ranks() == 1:
        with closing(RankPool(MPIPoolExecutor(main=False))) as pool:
            yield pool
        return
    with (
        on_other_ranks(_serve, [()] * (ranks() - 1)),
        _executor() as executor,
        closing(RankPool(executor)) as pool,
    ):
        yield pool


@contextmanager
def _executor() -> Iterator[Any]:
    """Every rank enters: the first gets the executor, and the others work for it until it is shut down."""
    try:
        with MPICommExecutor(main=False) as executor:
            yield executor
    except KeyboardInterrupt:  # no fault, so no traceback
        MPI.COMM_WORLD.Abort(128 + signal.SIGINT)


def _serve() -> None:
    with _executor():
        pass


def _attempt(job: bytes, ticket: int, heard: bool) -> Outcome | NotPortable:
    world, asked = MPI.COMM_WORLD, False

    def report(share: float) -> None:
        nonlocal asked
        if asked and world.iprobe(0, _TAG):
            asked = False
            if world.recv(source=0, tag=_TAG):
                raise Cancelled("cancelled")
        if heard and not asked:
            world.send((world.rank, ticket, share), 0, _TAG)
            asked = True

    try:
        return attempt_packed(job, report)
    finally:
        if asked:
            world.recv(source=0, tag=_TAG)
