"""Standard output and error, made to outlast a closed pipe, a full disk and a console without Greek."""

import codecs
import errno
import io
import os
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


class _Outlet(io.FileIO):
    """Drops what cannot be written, so that after ``| head`` the exit status is still the command's verdict.

    ``failure`` is the reason, unless it is merely that nobody reads.
    """

    failure: OSError | None = None

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            unread = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
            if not unread:
                self.failure = error
            return len(data)


def prepare_streams() -> None:
    """Replace the process's two streams. For the console script only."""
    codecs.register_error("bondfire-spell", _spell)
    sys.stdout, sys.stderr = _prepared(sys.stdout, 1), _prepared(sys.stderr, 2)


def lost_output() -> OSError | None:
    """Flush standard output, and tell why some of it could not be written."""
    sys.stdout.flush()
    outlet = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    return outlet.failure if isinstance(outlet, _Outlet) else None


def _prepared(stream: TextIO | None, descriptor: int) -> TextIO:
    if stream is None:  # closed: the next file to be opened would take its number, and get what is printed
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        os.set_inheritable(descriptor, True)
        return open(descriptor, "w", encoding="utf-8", errors="replace", closefd=False)
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="bondfire-spell")
    if stream.isatty():
        return stream
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    eager = bool(stream.line_buffering or stream.write_through)
    return io.TextIOWrapper(outlet, stream.encoding, stream.errors, line_buffering=eager)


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
