"""Standard output and error, made to outlast a closed pipe and a console without Greek letters."""

import codecs
import io
import sys
import unicodedata
from typing import Any, TextIO

_SPELLED = {
    **dict.fromkeys("−–─", "-"),
    **dict.fromkeys("Ø⌀", "dia "),
    "·": "*",
    "×": "x",
    "°": "deg",
    "±": "+/-",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt",
    "→": "->",
    "²": "^2",
    "³": "^3",
    "⁻": "^-",
    "≈": "~",
    "Σ": "sum",
    "λ": "lambda",
}


class _Pipe(io.FileIO):
    """Drops what nobody reads, so that after ``| head`` the exit status is still the command's verdict."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except BrokenPipeError:
            return len(data)


def prepare_streams() -> None:
    """Replace the process's two streams. For the console script only."""
    codecs.register_error("bondfire-spell", _spell)
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)


def _prepared(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="bondfire-spell")
    if stream.isatty() or stream.seekable():
        return stream
    pipe = io.BufferedWriter(_Pipe(stream.fileno(), "w", closefd=False))
    eager = bool(stream.line_buffering or stream.write_through)
    return io.TextIOWrapper(pipe, stream.encoding, stream.errors, line_buffering=eager)


def _spell(error: UnicodeError) -> tuple[str, int]:
    """A question mark in place of a minus sign would change a formula."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(character: str) -> str:
    if character in _SPELLED:
        return _SPELLED[character]
    name = unicodedata.name(character, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1]
        return letter.title() if character.isupper() else letter.lower()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
