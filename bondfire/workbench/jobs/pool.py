"""The server's workers. One that crashes, or ignores a cancel, is replaced."""

import asyncio
import pickle
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from bondfire.errors import SolverError
from bondfire.workbench.jobs.job import Call, Reply
from bondfire.workbench.jobs.worker import CANCEL, work
from thermal.parallel import pipes

T = TypeVar("T")
Listener = Callable[[str, Any], None]  # told of "progress", of each "part", and of each file "read"
MOST_WORKERS = 4
_PATIENCE_S = 0.8  # with a cancelled call, before its worker is killed
_LONG_S = 3.0  # a call that takes longer gets a second worker beside it, for the quick ones
_WAIT_S = 0.25  # for a warm worker to come free, before a cold one is started


class _Worker:
    """One process. Threads serve its pipes, since asyncio's own subprocesses differ between systems."""

    def __init__(self, folder: Path) -> None:
        self.process = pipes.start(work, folder)
        self.leaving = False  # its call was cancelled, or only warms it up: it is soon free
        self._loop = asyncio.get_running_loop()
        self._reply: asyncio.Future[Reply[Any]] | None = None
        self._listener: Listener | None = None
        threading.Thread(target=self._listen, daemon=True).start()

    def begin(self, call: Call[Any], listener: Listener | None) -> "asyncio.Future[Reply[Any]]":
        self._reply, self._listener = self._loop.create_future(), listener
        self._send(pickle.dumps(call))
        return self._reply

    def cancel(self) -> None:
        reply, self._listener, self.leaving = self._reply, None, True
        self._send(CANCEL)
        self._loop.call_later(_PATIENCE_S, self._end_unless_done, reply)

    def _end_unless_done(self, reply: "asyncio.Future[Reply[Any]] | None") -> None:
        if reply and not reply.done():
            self.process.kill()

    def _send(self, message: bytes) -> None:
        assert self.process.stdin
        with suppress(OSError, ValueError):  # it died, which its listener reports
            pipes.send(self.process.stdin, message)

    def _listen(self) -> None:
        assert self.process.stdout
        with suppress(RuntimeError):  # the server's loop has ended
            with suppress(EOFError, OSError, ValueError):
                while True:
                    self._loop.call_soon_threadsafe(
                        self._hear, *pickle.loads(pipes.receive(self.process.stdout))
                    )
            cause = pipes.describe_exit(pipes.reap(self.process))
            error = SolverError(f"the calculation's process ended ({cause}). No result is given")
            self._loop.call_soon_threadsafe(self._hear, "reply", Reply(error=error))

    def _hear(self, kind: str, content: Any) -> None:
        if kind != "reply":
            if self._listener:
                self._listener(kind, content)
        elif self._reply and not self._reply.done():
            self._reply.set_result(content)


class Jobs:
    """Runs calls in ``folder``. A new worker first runs ``warm_up``, unless it is needed at once."""

    def __init__(self, folder: Path, warm_up: Call[Any]) -> None:
        self._folder, self._warm_up = folder, warm_up
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._freed = asyncio.Event()

    def keep_one_ready(self) -> None:
        """Start a worker ahead of need, unless one is free or soon will be."""
        self._drop_dead()
        if not (self._idle or self._one_is_leaving() or len(self._busy) >= MOST_WORKERS):
            with suppress(OSError):  # the next call says why
                worker = _Worker(self._folder)
                worker.leaving = True
                self._begin(worker, self._warm_up, None)

    async def run(self, call: Call[T], listener: Listener | None = None) -> Reply[T]:
        """The call's reply. Cancelling the task that awaits this cancels the call."""
        try:
            worker = await self._free_worker()
        except OSError as error:
            return Reply(error=SolverError(f"a worker cannot be started: {error}"))
        reply = self._begin(worker, call, listener)
        spare = asyncio.get_running_loop().call_later(_LONG_S, self.keep_one_ready)
        try:
            return await asyncio.shield(reply)
        except asyncio.CancelledError:
            if not reply.done():
                worker.cancel()
            raise
        finally:
            spare.cancel()

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.process.kill()

    async def _free_worker(self) -> _Worker:
        may_wait = True
        while True:
            self._drop_dead()
            if self._idle:
                return self._idle.pop()  # the last one used is the warmest
            is_full = len(self._busy) >= MOST_WORKERS
            if not (is_full or self._one_is_leaving() or (may_wait and self._busy)):
                return _Worker(self._folder)
            self._freed.clear()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._freed.wait(), _WAIT_S)
            may_wait = False

    def _begin(
        self, worker: _Worker, call: Call[Any], listener: Listener | None
    ) -> "asyncio.Future[Reply[Any]]":
        def release(_: object) -> None:
            self._busy.discard(worker)
            worker.leaving = False
            self._idle.append(worker)
            self._freed.set()

        reply = worker.begin(call, listener)
        self._busy.add(worker)
        reply.add_done_callback(release)
        return reply

    def _one_is_leaving(self) -> bool:
        return any(worker.leaving for worker in self._busy)

    def _drop_dead(self) -> None:
        self._idle = [worker for worker in self._idle if worker.process.poll() is None]
