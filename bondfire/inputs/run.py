"""The arguments that say how to solve, and change no number."""

from typing import Any

from bondfire.errors import refusal
from bondfire.inputs.values import parse_count, parse_switch, shown
from thermal.run import Run


def run_for(*, cache: Any = None, workers: Any = None, progress: Any = None, cancel: Any = None) -> Run:
    """A ``Run`` from a caller's arguments."""
    if progress and not callable(progress):
        raise refusal("progress", shown(progress), "a function of the share done")
    if cancel is not None and not hasattr(cancel, "is_set"):
        raise refusal("cancel", shown(cancel), "a flag such as threading.Event()")
    return Run(
        cache=cache is None or parse_switch(cache, "cache"),
        workers=None if workers is None else parse_count(workers, "workers"),
        progress=progress or None,
        cancel=cancel,
    )
