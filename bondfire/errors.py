"""The errors that the public functions raise."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from meshes.errors import GeometryError, MesherError
from resistance.errors import OutOfScope
from thermal.errors import Cancelled, ProblemError, SolverError

__all__ = ["Cancelled", "InputError", "SolverError", "parts_of", "public_errors", "refusal", "within"]


class InputError(ValueError):
    """Bad or out-of-scope input. The message names the place, the value and the limit. Exit status 2.

    The attributes let a form mark what is wrong. Each is empty where the refusal has no such part.
    """

    def __init__(
        self, *args: object, place: object = "", field: str = "", limit: str = "", clause: str = ""
    ) -> None:
        super().__init__(*args)
        self.place, self.field, self.limit, self.clause = str(place), field, limit, clause


def refusal(field: str, value: object, limit: str, clause: str = "") -> InputError:
    """``field = value must be limit (clause)``. Text is printed as it is, so users' text needs ``shown``."""
    text = f"{field} = {value:g}" if isinstance(value, int | float) else f"{field} = {value}"
    text += f" must be {limit}" + (f" ({clause})" if clause else "")
    return InputError(text, field=field, limit=limit, clause=clause)


def parts_of(message: str) -> dict[str, str]:
    """The field and the limit of a refusal that arrives as text, worded as ``refusal`` words it."""
    found = re.match(r"(?P<field>[^\s:]+)(?: = .*? must be (?P<limit>.*)|:| = | is | has | must )", message)
    return found.groupdict("") if found else {}


@contextmanager
def public_errors() -> Iterator[None]:
    """Turn the inner packages' errors into the public ones. Also a decorator."""
    try:
        yield
    except OutOfScope as error:
        field, _, limit, clause = error.args
        raise InputError(str(error), field=field, limit=limit, clause=clause) from error
    except (GeometryError, ProblemError) as error:
        raise InputError(str(error), **parts_of(str(error))) from error
    except MesherError as error:
        raise SolverError(str(error)) from error


@contextmanager
def within(place: object, table: str = "") -> Iterator[None]:
    """Put a file in front of any refusal, and a table such as ``fastener.`` in front of its field."""
    try:
        with public_errors():
            yield
    except InputError as error:
        if not place:
            raise
        field = table + error.field if error.field and table.endswith(".") else error.field
        parts = {"place": error.place or str(place), "limit": error.limit, "clause": error.clause}
        raise InputError(f"{place}: {table}{error}", field=field, **parts) from None
