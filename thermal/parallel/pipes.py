"""A child process of our own, and the messages that pass through its pipes."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

from thermal.machine import ONE_THREAD
from thermal.ranks import without_launcher

Child = subprocess.Popen[bytes]


def start(main: Callable[[], None], folder: Path | None = None) -> Child:
    """A new interpreter that runs ``main`` in ``folder``. It leaves Ctrl-C to its parent."""
    line = (
        "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); "
        f"sys.path[:] = sys.argv[1:]; from {main.__module__} import {main.__name__} as main; main()"
    )
    return subprocess.Popen(
        [sys.executable, "-P", "-c", line, *(str(Path(entry).absolute()) for entry in sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=without_launcher() | ONE_THREAD,
        cwd=folder,
    )


def take_own() -> tuple[IO[bytes], IO[bytes]]:
    """In the child: the pipes for requests and for answers, which no library can then reach."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    # On Windows, loading a DLL waits for any thread that is reading descriptor 0 (cpython#78961).
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return requests, answers


def reap(process: Child) -> int:
    """Close its pipes, and wait for its exit status."""
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            assert pipe
            pipe.close()
    with suppress(subprocess.TimeoutExpired):
        return process.wait(5)
    process.kill()
    return process.wait()


def describe_exit(status: int) -> str:
    if status >= 0:
        return f"exit status {status}"
    return f"signal {-status}, {signal.strsignal(-status)}" + ("; out of memory?" if status == -9 else "")


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8) + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """The next message. Raises EOFError if the other side has gone."""
    header = pipe.read(8)
    message = pipe.read(int.from_bytes(header)) if len(header) == 8 else None
    if message is None or len(message) < int.from_bytes(header):
        raise EOFError
    return message
