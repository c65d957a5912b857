"""A CSV file or a workbook as grids of raw cells, within limits that keep a refusal quick."""

import csv
import io
import os
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.text import MB, decode, read_bytes
from bondfire.inputs.values import parse_path, shown

MAX_TABLE_MB = 20
MAX_UNPACKED_MB = 100
MAX_ROWS = 100_000
MAX_CELLS = 5_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX or ODS, and XLS
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})([0-9]{1,9})"[^>]*(?<!/)>')

Line = tuple[int, list[object]]  # the row's number as the user sees it, and its cells


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a worksheet, or the text cut at one separator."""

    place: str
    lines: Iterator[Line]
    separator: str = ""
    sheet: str = ""


def read_grids(path: StrPath) -> list[Grid]:
    """A grid for each worksheet, or for each separator. ``book.xlsx#Name`` chooses a worksheet."""
    parse_path(path, "the table")
    name, sheet = os.fspath(path), ""
    if (chosen := re.fullmatch(r"(.+?\.(?:xls[xm]?|ods))#(.+)", name, re.IGNORECASE)) is not None:
        name, sheet = chosen[1], chosen[2]
    content = read_bytes(name, MAX_TABLE_MB)
    if content.startswith(_WORKBOOK_MARKS):
        return _worksheets(content, name, sheet)
    text = decode(content, name, "CSV or XLSX")
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{name}: has more than the limit of {MAX_ROWS} rows: keep only the data needed")
    separators = [separator for separator in "\t;,|" if separator in text]
    return [Grid(name, _cut(text, separator, name), separator) for separator in (*separators, " ")]


def _cut(text: str, separator: str, place: str) -> Iterator[Line]:
    if separator == " ":
        for number, line in enumerate(text.split("\n"), 1):
            gaps = (
                r"\s{2,}"
                if re.search(r"[^\W\d] [\w(\[].*\s\s|\s\s.*[^\W\d] \w", line[:500])
                else r"\s+(?![(\[])"
            )
            yield number, list(re.split(gaps, line.strip()))
        return
    # Strict, because an unclosed quote would otherwise swallow the rows after it.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    while True:
        number = reader.line_num + 1
        try:
            yield number, list(next(reader))
        except StopIteration:
            return
        except csv.Error:
            yield (
                number,
                [BrokenLine(f"{place}, row {number}: has a stray quote or an overlong cell: mend it")],
            )


class BrokenLine(InputError):
    """Stands in a grid for a line that is not CSV. It matters only if it lies within the table."""


def _worksheets(content: bytes, name: str, wanted: str) -> list[Grid]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if content.startswith(b"PK"):
            _check_unpacked(content, name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        titles = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
        if wanted:
            titles = [sheet.name for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
        if not titles:
            there = ", ".join(shown(sheet.name) for sheet in sheets)
            raise InputError(f"{name}: has no worksheet {shown(wanted)}. It has {there}")
        grids = []
        for title in titles:
            place, sheet = f"{name}, sheet {shown(title)}", book.get_sheet_by_name(title)
            last_row, last_column = sheet.end or (0, 0)
            _check_extent(last_row + 1, last_column + 1, place)
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            grids.append(Grid(place, ((n, list(row)) for n, row in enumerate(rows, 1)), sheet=title))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the reader's Rust is no Exception
        raise InputError(
            f"{name}: is not a workbook, or is damaged or protected by a "
            "password: save it again as XLSX or CSV"
        ) from None
    return grids


def _check_unpacked(content: bytes, name: str) -> None:
    """The reader fills the rectangle round all cells, so a far stray cell would exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * MB:
            raise InputError(f"{name}: unpacks to over the limit of {MAX_UNPACKED_MB} MB: keep only the data")
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and (cells := _FILLED_CELL.findall(archive.read(member))):
                letters = max({letters for letters, _ in cells}, key=lambda word: (len(word), word))
                columns = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
                _check_extent(max(int(row) for _, row in cells), columns, name)


def _check_extent(rows: int, columns: int, place: str) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{place}: has cells over {rows} rows and {columns} columns. The limits are {MAX_ROWS} rows and "
            f"{MAX_CELLS} cells: delete stray cells, or copy the table to a new workbook"
        )
