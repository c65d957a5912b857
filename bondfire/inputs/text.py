"""Opening a user's file: its size limit, and its encoding."""

import codecs
import difflib
import re
from pathlib import Path

from bondfire.confinement import may_read
from bondfire.errors import InputError
from bondfire.files import StrPath

MB = 1_000_000


def read_bytes(path: StrPath, limit_mb: int) -> bytes:
    """The content of a file that exists, is not empty and is within the limit."""
    may_read(path)
    file = Path(path)
    try:
        if file.is_dir():
            raise InputError(f"{path}: is a folder: give the name of a file")
        with file.open("rb") as stream:
            content = stream.read(limit_mb * MB + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. {_remedy(file)}") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from None
    except ValueError as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{str(path)!r}: is not a valid file name") from None
    check_size(content, path, limit_mb)
    return content


def check_size(content: bytes, path: StrPath, limit_mb: int) -> None:
    """Refuse a content that is empty or beyond the limit."""
    if len(content) > limit_mb * MB:
        raise InputError(f"{path}: is larger than the limit of {limit_mb} MB: keep only the data needed")
    if not content.strip():
        raise InputError(f"{path}: the file is empty: check that it was saved")


def _remedy(file: Path) -> str:
    try:
        names = [entry.name for _, entry in zip(range(2000), file.parent.iterdir(), strict=False)]
    except OSError:
        return f"The folder {file.parent} does not exist."
    near = [name for name in names if Path(name).stem.casefold() == file.name.casefold()]
    near = near or difflib.get_close_matches(file.name, names, n=1, cutoff=0.75)
    return f"Did you mean {file.parent / near[0]}?" if near else "Check the name and the folder."


def decode(content: bytes, place: StrPath, expected: str) -> str:
    """Text from UTF-8, UTF-16 or Windows-1252, with ``\\n`` line ends. ``expected`` names the format."""
    head = content[:400]
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif head.count(0) > len(head) / 4:  # UTF-16 with no mark
        encodings = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = content.decode(encoding).rstrip("\x1a")  # the end mark of DOS
        except UnicodeDecodeError:
            continue
        if not re.search(r"[\x00-\x08\x0e-\x1f]", text):
            text = text.replace("\ufeff", "").replace("\r\r\n", "\n")
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{place}: is a binary file, or in an unknown encoding: save it as {expected}")
