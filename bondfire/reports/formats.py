"""The formats that we write, chosen by a file's suffix."""

from pathlib import Path

from bondfire.errors import InputError
from bondfire.files import StrPath

_SUFFIXES = {"plot": (".png", ".svg", ".pdf"), "table": (".csv", ".xlsx"), "report": (".html", ".pdf")}


def format_of(path: StrPath, kind: str) -> str:
    """The format that the name of a plot, table or report asks for."""
    *others, last = _SUFFIXES[kind]
    if (suffix := Path(path).suffix.lower()) not in _SUFFIXES[kind]:
        raise InputError(f"{path}: the name of a {kind} must end in {', '.join(others)} or {last}")
    return suffix[1:]
