"""What passes between the server and a worker. It never comes from a user's file or from the browser."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from bondfire.confinement import Stamp

T = TypeVar("T")
P = ParamSpec("P")


@dataclass(frozen=True)
class JobRun:
    """A task's first argument. ``tell`` sends a part of the result ahead."""

    progress: Callable[[float], None]
    cancel: Event
    tell: Callable[[Any], None]

    @property
    def run(self) -> dict[str, Any]:
        """The keywords for a function of the API: ``check(case, **job.run)``."""
        return {"progress": self.progress, "cancel": self.cancel}


@dataclass(frozen=True)
class Call(Generic[T]):
    """A function of ``bondfire.workbench.tasks`` with its arguments."""

    task: Callable[..., T]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]


def call(task: Callable[Concatenate[JobRun, P], T], /, *arguments: P.args, **keywords: P.kwargs) -> Call[T]:
    """A task to run in the folder, so that a file's name is as the command line would be given it."""
    return Call(task, arguments, keywords)


@dataclass(frozen=True, kw_only=True)
class Reply(Generic[T]):
    """A value, or else an ``InputError``, a ``SolverError`` or ``Cancelled``.

    It holds for as long as the files that were ``read`` keep their stamps.
    """

    value: T | None = None
    error: Exception | None = None
    read: Mapping[Path, Stamp] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
