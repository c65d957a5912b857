"""Which engine assembles: dolfinx where it works, else scikit-fem. Loads neither, nor NumPy."""

import os
import warnings
from importlib.util import find_spec
from typing import Literal

from thermal.errors import ProblemError, SolverError
from thermal.ranks import launched

DOLFINX, SCIKIT_FEM = "dolfinx", "scikit-fem"

# Why dolfinx was given up. It lasts as long as the process, like the broken library that it describes.
_faults: list[str] = []


class EngineError(SolverError):
    """An engine does not work here. ``doctor`` selects its remedy by ``code``."""

    def __init__(self, cause: str, code: Literal["load", "mpi", "version", "compiler"] = "load") -> None:
        super().__init__(cause)
        self.cause, self.code = cause, code

    def __str__(self) -> str:
        return f"{self.cause}. 'bondfire doctor' names the remedy"


class EngineWarning(UserWarning):
    """dolfinx is installed but does not work, so scikit-fem assembles. The result is not affected."""


def wanted_engine() -> str:
    """BONDFIRE_ENGINE as it is set, else dolfinx if it is installed."""
    return os.environ.get("BONDFIRE_ENGINE") or (DOLFINX if find_spec(DOLFINX) else SCIKIT_FEM)


def may_fall_back() -> bool:
    """Not against the user's word, nor under a launcher, whose ranks must all use one engine."""
    return not os.environ.get("BONDFIRE_ENGINE") and launched() == 1 and wanted_engine() == DOLFINX


def engine_name() -> str:
    """The engine that the next solve will try."""
    name = SCIKIT_FEM if _faults and may_fall_back() else wanted_engine()
    if name not in (DOLFINX, SCIKIT_FEM):
        raise ProblemError(f"BONDFIRE_ENGINE = {name!r} must be {DOLFINX} or {SCIKIT_FEM}")
    return name


def dolfinx_fault() -> str | None:
    """Why this process has given up dolfinx, if it has."""
    return _faults[0] if _faults else None


def give_up_dolfinx(cause: str) -> None:
    """Use scikit-fem from now on, and say so once."""
    if not _faults:
        _faults.append(cause)
        advice = "scikit-fem assembles instead, with the same results. 'bondfire doctor' names the remedy"
        warnings.warn(f"{cause}. {advice}", EngineWarning, stacklevel=1)
