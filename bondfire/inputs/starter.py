"""``starter``: a commented product file to fill in."""

from dataclasses import dataclass
from pathlib import Path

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


def starter(out: StrPath | None = None, *, kind: str = "mortar") -> Starter:
    """A product file of ``kind`` mortar, screw or rebar, written to ``out`` if given. It never overwrites."""
    kinds = sorted(file.stem for file in _STARTERS.glob("*.toml"))
    if kind not in kinds:
        raise InputError(f"kind = {kind!r} must be one of {', '.join(kinds)}")
    content = (_STARTERS / f"{kind}.toml").read_bytes()
    if out is not None:
        check_writable(path := parse_path(out, "out"))
        try:
            with path.open("rb") as stream:
                existing = stream.read(len(content) + 1)
        except OSError:  # nothing there, or writing will say what is wrong
            existing = b""
        if existing not in (b"", content):
            raise InputError(f"{out}: exists, and may hold your values: choose another name, or delete it")
        write_atomically(out, content)
    return Starter(kind=kind, text=content.decode(), product_file=None if out is None else Path(out))
