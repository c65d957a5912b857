"""A commented product file to fill in."""

from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from bondfire.display import View
from bondfire.errors import InputError
from bondfire.files import StrPath, check_writable, write_atomically
from bondfire.inputs.values import parse_path
from bondfire.results import Result

_STARTERS = Path(__file__).parent.parent / "data" / "starters"


@dataclass(frozen=True, kw_only=True)
class Starter(Result):
    """The text of the file, and where it was written."""

    kind: str
    text: str
    product_file: Path | None

    _view = View("kind product_file")


def starter_of(kind: str) -> Starter:
    """The starter for a kind of product."""
    kinds = sorted(file.stem for file in _STARTERS.glob("*.toml"))
    if kind not in kinds:
        raise InputError(f"kind = {kind!r} must be one of {', '.join(kinds)}")
    return Starter(kind=kind, text=(_STARTERS / f"{kind}.toml").read_bytes().decode(), product_file=None)


def write_starter(starter: Starter, out: StrPath) -> Starter:
    """Write it, unless a file with other content is there."""
    check_writable(path := parse_path(out, "out"))
    content = starter.text.encode()
    with suppress(OSError), path.open("rb") as stream:  # nothing there, or writing will say what is wrong
        if stream.read(len(content) + 1) not in (b"", content):
            raise InputError(f"{out}: exists, and may hold your values: choose another name, or delete it")
    write_atomically(out, content)
    return replace(starter, product_file=Path(out))
