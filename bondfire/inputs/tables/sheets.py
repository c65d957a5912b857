"""A CSV file or a workbook as grids of raw cells, within limits that keep a refusal quick."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.inputs.tables.cells import Uncalculated
from bondfire.inputs.tables.markup import Markup, Place, read_markup
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.text import MB, decode
from bondfire.inputs.values import shown

MAX_UNPACKED_MB = 100
MAX_ROWS = 100_000
MAX_CELLS = 5_000_000
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # XLSX or ODS, and XLS

Line = tuple[int, list[object]]  # the row's number as the user sees it, and its cells


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a worksheet, or the text cut at one separator."""

    place: str
    lines: Iterator[Line]
    separator: str = ""
    sheet: str = ""
    merged: Sequence[tuple[Place, Place]] = ()
    hidden_rows: Set[int] = frozenset()  # by their numbers, as the next two
    struck_rows: Set[int] = frozenset()
    summary_rows: Set[int] = frozenset()
    shows_markup: bool = True  # whether hidden rows and errors can be told


def read_grids(source: TableSource) -> list[Grid]:
    """A grid for each worksheet, or for each separator."""
    name, sheet, content = str(source.path), source.sheet, source.read()
    if content.startswith(_WORKBOOK_MARKS):
        return _worksheets(content, name, sheet)
    text = decode(content, name, "CSV or XLSX")
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"{name}: has more than the limit of {MAX_ROWS} rows: keep only the data needed")
    if source.content is not None:  # written from Python's data
        return [Grid(name, _cut(text, ",", name), ",")]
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
            if line.startswith("% ") and "  " in line:  # COMSOL's header
                line, gaps = line[2:], r"\s{2,}"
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
        markups = _markups(content, name) if content.startswith(b"PK") else {}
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
            markup = markups.get(title) or _presumed(rows, getattr(sheet, "merged_cell_ranges", None) or [])
            grids.append(
                Grid(
                    place,
                    enumerate(_as_shown([list(row) for row in rows], markup), 1),
                    sheet=title,
                    merged=markup.merged,
                    hidden_rows={row + 1 for row in markup.hidden_rows},
                    struck_rows={row + 1 for row in markup.struck_rows},
                    summary_rows={row + 1 for row in markup.summary_rows},
                    shows_markup=title in markups,
                )
            )
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a panic in the reader's Rust is no Exception
        raise InputError(
            f"{name}: is not a workbook, or is damaged or protected by a "
            "password: save it again as XLSX or CSV"
        ) from None
    return grids


def _markups(content: bytes, name: str) -> dict[str, Markup]:
    """Read first: calamine fills the rectangle round all cells, so a far stray cell would exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * MB:
            raise InputError(f"{name}: unpacks to over the limit of {MAX_UNPACKED_MB} MB: keep only the data")
        markups = read_markup(archive)
    for markup in markups.values():
        _check_extent(*markup.extent, name)
    return markups


def _presumed(rows: Sequence[Sequence[object]], merged: list[tuple[Place, Place]]) -> Markup:
    """XLS tells no formats. Times that leap from 0 to an hour or more may have been typed as 5:00."""
    times = {
        (row, column): cell
        for row, cells in enumerate(rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, datetime.time | datetime.timedelta)
    }
    early = [cell for cell in times.values() if isinstance(cell, datetime.time) and not cell.hour]
    is_doubtful = set(early) == {datetime.time()}
    return Markup(merged=merged, without_seconds=set(times) if is_doubtful else set())


def _as_shown(rows: list[list[object]], markup: Markup) -> list[list[object]]:
    """The cells as the sheet's CSV would have them, so that both are read alike."""
    texts: dict[Place, str] = {place: Uncalculated("=…") for place in markup.uncalculated()}
    for row, column in markup.without_seconds:
        cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if isinstance(cell, datetime.time):
            cell = datetime.timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
        if isinstance(cell, datetime.timedelta) and not (seconds := round(cell.total_seconds())) % 60:
            texts.setdefault((row, column), f"{seconds // 3600}:{seconds // 60 % 60:02}")
    for (row, column), text in (texts | markup.errors).items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    return rows


def _check_extent(rows: int, columns: int, place: str) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{place}: has cells over {rows} rows and {columns} columns. The limits are {MAX_ROWS} rows and "
            f"{MAX_CELLS} cells: delete stray cells, or copy the table to a new workbook"
        )
