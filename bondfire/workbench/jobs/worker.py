"""The life of a worker: one call after another, each kept to the folder."""

import gc
import os
import pickle
import threading
import time
import traceback
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import psutil

from bondfire.confinement import Stamp, confined
from bondfire.errors import Cancelled, InputError, SolverError, public_errors
from bondfire.workbench.jobs.job import Call, JobRun, Reply
from thermal.parallel import pipes

CANCEL = b"cancel"
_REPORT_S = 0.1
_NICE = 8


def work() -> None:
    """Answer calls until the server closes the pipe or dies."""
    requests, answers = pipes.take_own()
    gc.set_threshold(100_000)
    _give_way()
    calls: SimpleQueue[tuple[bytes, threading.Event]] = SimpleQueue()
    sending = threading.Lock()  # progress may come from a pool's threads

    def listen() -> None:
        cancel = threading.Event()
        with suppress(EOFError, OSError):
            while True:
                if (message := pipes.receive(requests)) == CANCEL:
                    cancel.set()
                else:
                    calls.put((message, cancel := threading.Event()))
        cancel.set()
        time.sleep(0.3)  # for a file that is half written to be removed
        os._exit(0)

    def send(kind: str, content: object) -> None:
        message = pickle.dumps((kind, content))
        with sending:
            pipes.send(answers, message)

    threading.Thread(target=listen, daemon=True).start()
    with suppress(OSError):
        while True:
            message, cancel = calls.get()
            job = JobRun(_now_and_then(send), cancel, lambda part: send("part", part))
            send("reply", answer(pickle.loads(message), job, Path.cwd(), lambda *read: send("read", read)))
    os._exit(0)


def answer(
    call: Call[Any], job: JobRun, folder: Path, on_read: Callable[[Path, Stamp], object] | None = None
) -> Reply[Any]:
    """Run a call. Its failures are worded as the command line words them."""
    value = None
    error: Exception | None = None
    with confined(folder, on_read) as read, warnings.catch_warnings(record=True) as caught:
        try:
            with public_errors():
                value = call.task(job, *call.arguments, **call.keywords)
        except (InputError, SolverError, Cancelled) as known:
            error = known
        except MemoryError:
            error = SolverError("the machine ran out of memory. No result is given")
        except Exception:
            traceback.print_exc()
            error = SolverError("Bondfire failed unexpectedly. 'bondfire doctor' checks the installation")
    told = (str(one.message) for one in caught if issubclass(one.category, UserWarning | RuntimeWarning))
    return Reply(value=value, error=error, read=read, warnings=tuple(dict.fromkeys(told)))


def _give_way() -> None:
    """A study takes every core, and the browser must not wait for one. Child processes inherit this."""
    with suppress(psutil.Error, OSError):
        own = psutil.Process()
        own.nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", None) or max(own.nice(), _NICE))


def _now_and_then(send: Callable[[str, object], None]) -> Callable[[float], None]:
    last_s = time.monotonic()

    def report(share: float) -> None:
        nonlocal last_s
        if time.monotonic() - last_s >= _REPORT_S:
            last_s = time.monotonic()
            send("progress", share)

    return report
