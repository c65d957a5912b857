"""Help with writing input files."""

from typing import Any

from bondfire.files import StrPath
from bondfire.inputs.starter import Starter, starter_of, write_starter


def starter(out: StrPath | None = None, *, kind: str = "mortar") -> Starter:
    """A file to fill in, written to ``out`` if given. It never overwrites.

    ``kind`` is mortar, screw, rebar, rebar-case, issuer or project.
    """
    result = starter_of(kind)
    return result if out is None else write_starter(result, out)


def schema(kind: str = "mortar") -> dict[str, Any]:
    """The schema of a product file (mortar, screw or rebar), a case, a study, an issuer or distributions."""
    from bondfire.inputs.schema import schema_of

    return schema_of(kind)
