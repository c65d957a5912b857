"""The one table reader: it finds the wanted columns in a CSV file or a workbook, and gives their numbers."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.tables.cells import find_marks, is_blank, read_number
from bondfire.inputs.tables.header_rows import Header, filled, find_header
from bondfire.inputs.tables.headers import Column, Heading
from bondfire.inputs.tables.sheets import MAX_ROWS, BrokenLine, Line, read_grids
from bondfire.inputs.units import convert, is_unit
from bondfire.inputs.values import shown

_SUMMARY = re.compile(
    r"(?:grand )?totals?|sum(?:me)?|somme|gesamt|(?:mean|average)(?: values?| of .*)?|avg|mittel(?:werte?)?"
    r"|mw|ø|durchschnitt|moyenne|media|m[eé]diane?|min(?:imum)?|max(?:imum)?"
    r"|st(?:andard|d)?\.? ?dev(?:iation)?|sd|standardabw(?:eichung)?|stabw|[eé]cart[- ]type|cov|cv"
    r"|coefficient (?:of|de) variation|variationskoeffizient|count|anzahl",
    re.IGNORECASE,
)
_CLOCK_UNIT = re.compile(r"\W*hh?:m(?:m|in):ss?\W*", re.IGNORECASE)


@dataclass(frozen=True)
class SheetRow:
    """The filled cells of one row, by their column's key."""

    place: str
    numbers: Mapping[str, float]
    texts: Mapping[str, str]
    headings: Mapping[str, str]

    def __getitem__(self, key: str) -> float:
        if key not in self.numbers:
            raise InputError(
                f"{self.place}: {shown(self.headings.get(key, key))} is empty, and an empty cell is never "
                "taken as zero: fill it in, or delete the row"
            )
        return self.numbers[key]


@dataclass(frozen=True)
class UserTable:
    """The rows below the header, with the headings that were found and the rows that were passed over."""

    place: str
    headings: Mapping[str, str]
    rows: tuple[SheetRow, ...]
    notes: tuple[str, ...]


def read_table(
    path: StrPath, columns: Sequence[Column], needs: Sequence[str], max_rows: int = MAX_ROWS
) -> UserTable:
    """Read ``columns``. Each of ``needs`` names columns that must be there: ``"a"`` or ``"a or b + c"``."""
    headers = [header for grid in read_grids(path) if (header := find_header(grid, columns, needs))]
    if not headers:
        raise InputError(f"{path}: has no header row. It needs the columns {'; '.join(needs)}")
    # Spaces come last, because they also cut the headings of a file that has a proper separator.
    header = max(headers, key=lambda one: (not one.missing, one.grid.separator != " ", len(one.found)))
    if header.missing:
        there = ", ".join(shown(cell) for cell in header.cells[:20] if cell != "")
        raise InputError(
            f"{header.grid.place}, row {header.number}: needs a column {header.missing[0]}. "
            f"Its headings are {there}"
        )
    sheets = [other.grid.sheet for other in headers if other.grid.sheet and not other.missing]
    if len(sheets) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(shown, sheets))} each hold such a table. "
            f"Choose one, as in {shown(f'{path}#{sheets[0]}')}"
        )
    return _read_body(header, max_rows)


def _cell(cells: Sequence[object], at: int) -> object:
    return cells[at] if at < len(cells) else ""


def _read_body(header: Header, max_rows: int) -> UserTable:
    grid, found = header.grid, _unique(header)
    lines = [line for line in header.body if line[1] not in header.rows]
    if len(lines) > max_rows:
        raise InputError(f"{grid.place}: has {len(lines)} rows below its header. The limit is {max_rows}")
    units = _units_row(lines[0], found) if lines else None
    lines, notes = _data_lines(lines[1:] if units else lines, units, found, grid.place)
    if not lines:
        raise InputError(f"{grid.place}: has no data below the header in row {header.number}")
    _check_widths(header, lines)
    stated = {
        at: _unit(heading, units, at, f"{grid.place}, row {header.number}") for at, heading in found.items()
    }
    by_column = {at: [_cell(cells, at) for _, cells in lines] for at in found if found[at].column.limits}

    def is_possible(at: int, number: float) -> bool:
        limits, unit = found[at].column.limits, stated[at]
        return not limits or (convert(number, unit, limits.unit) if unit else number) <= limits.high

    marks = find_marks(by_column, grid.separator, is_possible)
    headings = {heading.key: heading.text for heading in found.values()}
    rows = []
    for number, cells in lines:
        place, numbers, texts = f"{grid.place}, row {number}", {}, {}
        for at, heading in found.items():
            if is_blank(cell := _cell(cells, at)):
                continue
            if heading.column.limits is None:
                texts[heading.key] = (
                    f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell).split())
                )
                continue
            try:
                numbers[heading.key] = read_number(cell, heading.column.limits, stated[at], marks[at])
            except ValueError as error:
                value = shown(cell if isinstance(cell, str | float) else str(cell))
                raise InputError(f"{place}: {shown(heading.text)} = {value} {error}") from None
        rows.append(SheetRow(place, numbers, texts, headings))
    return UserTable(grid.place, headings, tuple(rows), notes)


def _unique(header: Header) -> dict[int, Heading]:
    """One column for each quantity. Of two, only the one headed by the key itself can be preferred."""
    chosen: dict[int, Heading] = {}
    for key in dict.fromkeys(heading.key for heading in header.found.values()):
        rivals = {at: heading for at, heading in header.found.items() if heading.key == key}
        rivals = {at: heading for at, heading in rivals.items() if heading.text.lower() == key} or rivals
        if len(rivals) > 1:
            texts = " and ".join(shown(heading.text) for heading in rivals.values())
            place = f"{header.grid.place}, row {header.number}"
            raise InputError(
                f"{place}: the columns {texts} could each be {key}: rename or delete all but one"
            )
        chosen |= rivals
    return chosen


def _units_row(line: Line, found: Mapping[int, Heading]) -> list[object] | None:
    cells = [_cell(line[1], at) for at, heading in found.items() if heading.column.limits]
    words = [cell.strip() for cell in cells if isinstance(cell, str) and not is_blank(cell)]
    if any(not isinstance(cell, str) for cell in cells) or any(re.match(r"\W*[0-9]", word) for word in words):
        return None
    return line[1] if any(is_unit(word) or word[0] in "[(" for word in words) else None


def _unit(heading: Heading, units: list[object] | None, at: int, place: str) -> str | None:
    """The column's stated unit: "" for the usual one, and None where it is in doubt."""
    below = str(_cell(units or [], at))
    stated = [unit for unit in (heading.unit, below) if not is_blank(unit.strip("[]() "))]
    if not heading.column.limits:
        return ""
    if heading.column.unit == "min" and stated and all(map(_CLOCK_UNIT.fullmatch, stated)):
        return None
    try:
        scales = {
            (convert(0, unit, heading.column.unit), convert(1, unit, heading.column.unit)) for unit in stated
        }
    except ValueError as error:
        raise InputError(f"{place}: the column {shown(heading.text)} {error}") from None
    if len(scales) > 1:
        raise InputError(
            f"{place}: the column {shown(heading.text)} has {shown(below)} below it: keep one unit"
        )
    is_vague = heading.column.vague and re.fullmatch(heading.column.vague, heading.name, re.IGNORECASE)
    return stated[0] if stated else None if is_vague else ""


def _data_lines(
    lines: list[Line], units: list[object] | None, found: Mapping[int, Heading], place: str
) -> tuple[list[Line], tuple[str, ...]]:
    """The lines without comments, totals, subtitles and closing remarks, and a note for each of those."""
    kept: list[Line] = []
    notes = []
    for number, cells in reversed(lines):
        content = filled(cells)
        if isinstance(content[0], BrokenLine):
            raise InputError(str(content[0]))
        first = content[0].strip() if isinstance(content[0], str) else ""
        if cells == units or all(is_blank(_cell(cells, at)) for at in found):
            continue
        is_prose = not any(re.fullmatch(r"[\s+−-]*[0-9][0-9.,\s]*", str(cell)) for cell in content)
        is_prose &= sum(bool(re.match(r"\s*[0-9]", str(_cell(cells, at)))) for at in found) < 2  # "5 kN"
        is_subtitle = all(is_blank(_cell(cells, at)) for at in found if found[at].column.limits)
        is_remark = (
            (not kept or is_subtitle) and is_prose and re.search(r"^\W*[^\W\d]{3}|^\W+$|[^\W\d]{3} ", first)
        )
        is_comment = re.match(r"#(?![0-9]|[A-Z/0]+[!?]|N/A)", first)  # not test #1, nor Excel's #REF!
        if is_remark or is_comment or _SUMMARY.fullmatch(first.rstrip(":. ")):
            notes.append(
                f"{place}, row {number}: {shown(first)} is taken as a remark or a total, not as data."
            )
        else:
            kept.append((number, cells))
    return kept[::-1], tuple(notes[::-1])


def _check_widths(header: Header, lines: list[Line]) -> None:
    """In text, a row with too many or too few cells has its numbers under the wrong headings."""
    separator, width = header.grid.separator, len(header.cells)
    widths = {len(cells) for _, cells in lines}
    for number, cells in lines if separator else ():
        beyond = filled(cells[width:])
        shifted = any(re.fullmatch(r"[\s+-]*[0-9.,]+\s*", str(cell)) for cell in beyond)
        if separator == "," and len(cells) > width:
            # An empty last cell hides a split number, unless every row simply ends in a comma.
            spare_is_digits = width - 1 not in header.found and str(cells[width - 1]).isdigit()
            shifted = shifted or bool(beyond) or len(widths) > 1 or spare_is_digits
        if shifted or (separator == " " and len(cells) != width):
            remedy = "give every column a heading and every row its cells"
            if separator == ",":
                remedy = "if it has a decimal comma or a comma in text, save the file with semicolons"
            raise InputError(
                f"{header.grid.place}, row {number}: has {len(cells)} cells, "
                f"but the header has {width}: {remedy}"
            )
