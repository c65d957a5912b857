"""Who issues a report: the company and its logo, the report's number, and what its author has checked."""

import datetime
import io
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, StringConstraints

from bondfire.errors import InputError, within
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import Text, listed
from bondfire.inputs.products.provenance import Label
from bondfire.inputs.text import read_bytes
from bondfire.inputs.values import parse_path

ROLES = ("issuer", "logo")  # of its files in a manifest. No value depends on them
MAX_LOGO_MB = 5
_MOST_PIXELS = 25_000_000
_PRINTED_PIXELS = (1600, 600)  # over 600 dpi on the cover

# With their editions, because the two of EN 1992-1-2 differ in the conductivity of concrete.
Standard = Literal["EN 1992-1-2:2004", "EN 1992-1-2:2023", "EN 1992-4:2018", "EN 1993-1-2:2005"]


def _past_day(value: Any) -> datetime.date:
    try:
        day = datetime.date.fromisoformat(str(value))
    except ValueError:
        raise ValueError("must be a date such as 2025-03-31") from None
    if day > datetime.date.today() + datetime.timedelta(days=1):  # its author may live further east
        raise ValueError("must not lie in the future")
    return day


class CheckedTable(Strict):
    """Your record of having compared the report's values with a licensed copy of a standard."""

    by: Text = Field(description="Who compared the values.")
    on: Annotated[datetime.date, BeforeValidator(_past_day)] = Field(
        description="The day of the comparison, such as 2025-03-31."
    )
    standards: Annotated[tuple[Standard, ...], BeforeValidator(listed)] = Field(
        min_length=1,
        description="The standards and editions that were compared. Only their values lose the caveat.",
    )
    statement: Text | None = Field(
        None,
        description="Your own words, such as the national edition used. They are printed after the record.",
    )


class IssuerFile(Document):
    """The head of a report. Every text is printed as it is, in any language."""

    company: Text | None = Field(
        default=None, description="Your company's name, for the cover, the head of every page and the annex."
    )
    logo: Text | None = Field(
        None,
        description="Your logo: a PNG or JPEG file of at most 5 MB and 25 million pixels, as a path from "
        "this file.",
    )
    report_number: Label | None = Field(
        default=None, description="Your number for the report, for the cover and the head of every page."
    )
    revision: Label | None = Field(default=None, description='The report\'s revision, such as "A".')
    author: Text | None = Field(default=None, description="The author's name, for the cover and the annex.")
    foreword: Annotated[str, StringConstraints(strip_whitespace=True, max_length=20_000)] = Field(
        "",
        description="Plain text that stands before the report's first section. An empty line starts a "
        "paragraph.",
    )
    checked: Annotated[tuple[CheckedTable, ...], BeforeValidator(listed)] = Field(
        default=(),
        description="Your record of having compared the Eurocode values with a licensed copy. It replaces "
        "the caveat on secondary sources.",
    )


@dataclass(frozen=True)
class Logo:
    """A picture that every writer can take, whatever the colours and the orientation of its file."""

    png: bytes
    aspect: float  # width over height


@dataclass(frozen=True)
class Issuer:
    """``files`` are the file and its logo as they were read, each with its path, by their role."""

    keys: IssuerFile
    logo: Logo | None
    files: dict[str, tuple[Path, bytes]]


def load_issuer(file: StrPath | None) -> Issuer | None:
    """The issuer in a file, with its logo."""
    if file is None:
        return None
    path = parse_path(file, "issuer")
    keys = validate(IssuerFile, read_toml(path), path)
    files, logo = {"issuer": (path, read_bytes(path, 1))}, None
    if keys.logo:
        picture = path.parent / keys.logo
        with within(path, "logo: "):
            files["logo"] = picture, read_bytes(picture, MAX_LOGO_MB)
            logo = _logo(*files["logo"])
    return Issuer(keys, logo, files)


def _logo(path: Path, content: bytes) -> Logo:
    from PIL import Image, ImageOps

    too_large = InputError(f"{path}: has over {_MOST_PIXELS:,} pixels: save it smaller", field="logo")
    try:
        with warnings.catch_warnings(action="ignore"):  # the limit below is lower than Pillow's
            opened = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
        if opened.width * opened.height <= _MOST_PIXELS:
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
        else:
            picture = None
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        remedy = "must be a whole PNG or JPEG picture. Export an SVG or a PDF as PNG"
        raise InputError(f"{path}: {remedy}", field="logo") from None
    if picture is None:
        raise too_large
    picture.thumbnail(_PRINTED_PIXELS)
    picture.save(stream := io.BytesIO(), "PNG", icc_profile=None)
    return Logo(stream.getvalue(), picture.width / picture.height)
