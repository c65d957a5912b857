"""The two errors that the public functions raise."""

from collections.abc import Iterator
from contextlib import contextmanager

from meshes.errors import GeometryError, MesherError
from resistance.errors import OutOfScope
from thermal.errors import ProblemError, SolverError

__all__ = ["InputError", "SolverError", "public_errors"]


class InputError(ValueError):
    """Bad or out-of-scope input. The message names the place, the value and the limit. Exit status 2."""


@contextmanager
def public_errors(place: str = "") -> Iterator[None]:
    """Turn the inner packages' errors into the public two, with ``place`` in front. Also a decorator."""
    try:
        yield
    except (OutOfScope, GeometryError, ProblemError) as error:
        raise InputError(f"{place}{error}") from error
    except MesherError as error:
        raise SolverError(str(error)) from error
