"""The one table reader: it finds the wanted columns in a CSV file or a workbook, and gives their numbers."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from statistics import fmean

from bondfire.errors import InputError
from bondfire.inputs.fields import MINUTES
from bondfire.inputs.tables.body import Body, read_body
from bondfire.inputs.tables.cells import Marks, cell_at, fault_of, find_marks, is_blank, read_number, text_of
from bondfire.inputs.tables.clocks import Clock, is_format
from bondfire.inputs.tables.header_rows import Header, find_header, nearest
from bondfire.inputs.tables.headers import Heading
from bondfire.inputs.tables.mapping import Found, TableKind, candidates, picks_of, settle
from bondfire.inputs.tables.sheets import read_grids
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.units import convert, is_unit
from bondfire.inputs.values import shown
from bondfire.language import Phrase, joined, phrase, together
from bondfire.notes import Note

_LISTED_ROWS = 20  # more than these share a note


@dataclass(frozen=True)
class SheetRow:
    """The filled cells of one row, by their column's key. Several columns for one key give their mean."""

    place: str
    number: int
    numbers: Mapping[str, float]
    channels: Mapping[str, Mapping[int, float]]  # the values behind each mean, by position
    texts: Mapping[str, str]
    headings: Mapping[str, str]
    cells: list[object]
    section: str
    is_hidden: bool
    is_struck: bool
    fault: str = ""  # why a lone row cannot be read

    def __getitem__(self, key: str) -> float:
        if key not in self.numbers:
            raise InputError(
                f"{self.place}: {shown(self.headings.get(key, key))} is empty, and an empty cell is never "
                "taken as zero: fill it in, or delete the row"
            )
        return self.numbers[key]


@dataclass(frozen=True)
class UserTable:
    """The rows below the header. ``notes`` say what was read and what was left out, and name no folder."""

    source: TableSource
    place: str
    name: str  # the place without its folder
    headings: Mapping[str, str]
    labels: Mapping[int, str]  # of all columns, read or not
    found: Found
    rows: tuple[SheetRow, ...]
    notes: tuple[Note, ...]
    clock_start: str  # the time of day that the minutes count from, if any
    own_labels: Mapping[int, str]  # without the title or the group in the row above
    units: Mapping[int, str]  # of all columns, as the header or the row below it states them

    def is_confirmed(self, key: str) -> bool:
        """Whether the user's own choice states the unit, which settles a doubt about it."""
        return any(heading.is_confirmed for heading in self.found.values() if heading.key == key)

    def kelvin_remedy(self, key: str) -> str:
        """What to do about temperatures that look like kelvin."""
        at, heading = next(one for one in self.found.items() if one[1].key == key)
        choice = f'{self.source.option} "{heading.quantity}=#{at + 1} [K]"'
        return f"For kelvin, head the column 'T [K]' or give {choice}. To confirm °C, give that with [°C]"


def read_table(source: TableSource, kind: TableKind) -> UserTable:
    """Read the columns of ``kind``, or refuse with the place and the remedy."""
    header = _header_of(source, kind)
    grid, top = header.grid, f"{header.grid.place}, row {header.number}"
    found = settle(
        candidates(header.found, header.labels, names_decide=source.names_decide), top, source, kind
    )
    body = read_body(header, found, kind)
    name = source.path.name + (f", sheet {shown(grid.sheet)}" if grid.sheet else "")
    columns = _Columns(found, body, grid.separator, top)
    headings = {heading.key: heading.text for heading in found.values()}
    rows = []
    for number, cells in body.lines:
        place = f"{grid.place}, row {number}"
        try:
            (channels, texts), fault = columns.read(cells, place, kind), ""
        except InputError as error:
            if not kind.has_lone_rows:
                raise
            texts = {
                one.key: text_of(cell_at(cells, at)) for at, one in found.items() if not one.column.limits
            }
            channels, fault = {}, str(error)
        numbers = {key: fmean(values.values()) for key, values in channels.items()}
        section, looks = body.sections[number], (number in grid.hidden_rows, number in grid.struck_rows)
        rows.append(
            SheetRow(place, number, numbers, channels, texts, headings, cells, section, *looks, fault)
        )
    if not kind.has_dead_channels:
        _check_not_all_zero(rows, found, grid.place)
    start = next((clock.start for clock in columns.clocks.values() if clock.start), "")
    notes = [_reading(name, header, found), *columns.notes(name, rows), *_left_out(name, body)]
    notes += _unlike(name, found, kind, source.option)
    if not grid.shows_markup:
        text = "{table}: this format does not tell hidden rows and error cells from others."
        notes.append(Note("table-format", text, weight="warning", remedy="Save it as XLSX.", table=name))
    labels = {at: label.text for at, label in header.labels.items()}
    own = {at: text_of(cell_at(header.rows[-1], at)) or text for at, text in labels.items()}
    units = {at: one.unit or text_of(cell_at(body.units or (), at)) for at, one in header.labels.items()}
    return UserTable(
        source, grid.place, name, headings, labels, found, tuple(rows), tuple(notes), start, own, units
    )


def _unlike(name: str, found: Found, kind: TableKind, option: str) -> Iterator[Note]:
    """The only column in °C may be a specimen's in a fire record, or the oven's in a sheet of tests."""
    for heading in found.values():
        if heading.key == kind.main and not heading.is_chosen and re.search(kind.unlike, heading.text):
            yield Note(
                "unlike-column",
                "{table}: {column} is read as {key}, but its heading suggests another temperature.",
                weight="warning",
                remedy=phrase("Choose or confirm the column with {option}.", option=option),
                table=name,
                column=shown(heading.text),
                key=heading.key,
            )


def _check_not_all_zero(rows: list[SheetRow], found: Found, place: str) -> None:
    """Uncalculated formulas leave no other trace once a sheet is saved as CSV or XLS."""
    for at, heading in found.items():
        values = {row.channels.get(heading.key, {}).get(at) for row in rows}
        if heading.column.unit == "°C" and values == {0} and len(rows) > 1:
            raise InputError(
                f"{place}: {shown(heading.text)} is 0 in every row, as with a dead channel or formulas that "
                "were never calculated: recalculate the sheet, or choose another column"
            )


def _header_of(source: TableSource, kind: TableKind) -> Header:
    picks = picks_of(source, kind)
    headers = [header for grid in read_grids(source) if (header := find_header(grid, kind, picks))]
    if not headers:
        raise InputError(f"{source}: has no header row. It needs the columns {'; '.join(kind.needs)}")
    header = nearest(headers)
    if header.faults:
        there = ", ".join(shown(label.text) for label in list(header.labels.values())[:40])
        raise InputError(
            f"{header.grid.place}, row {header.number}: {header.faults[0]}. Its headings are {there}. "
            + kind.naming(source.option, header.found)
        )
    sheets = [one.grid.sheet for one in headers if one.grid.sheet and one.rank[:2] == header.rank[:2]]
    if len(sheets) > 1:
        raise InputError(
            f"{source}: the sheets {', '.join(map(shown, sheets))} each hold such a table. "
            f"Choose one, as in {f'{source}#{sheets[0]}'!r}"
        )
    return header


class _Columns:
    """How the cells of each column are to be read: their unit, their decimal mark and their clock."""

    def __init__(self, found: Found, body: Body, separator: str, place: str) -> None:
        self.found = found
        cells = {at: [cell_at(row, at) for _, row in body.lines] for at in found if found[at].column.limits}
        self.units = {at: _unit(found[at], text_of(cell_at(body.units or (), at)), place) for at in cells}
        self.clocks = {
            at: Clock.of(cells[at], found[at].text, self.units[at] or "", is_log=found[at].column.is_log)
            for at in cells
            if found[at].column.unit == "min"
        }
        self.in_seconds = [
            at
            for at in self.clocks
            if found[at].column.is_log and self.units[at] is None and _exceeds_minutes(cells[at])
        ]
        self.units = {at: None if is_format(unit or "") else unit for at, unit in self.units.items()}
        self.units |= dict.fromkeys(self.in_seconds, "s")
        self.marks: dict[int, Marks] = find_marks(cells, separator, self._is_possible)

    def _is_possible(self, at: int, number: float) -> bool:
        limits, unit = self.found[at].column.limits, self.units[at]
        return (
            not limits
            or limits.low <= (convert(number, unit, limits.unit) if unit else number) <= limits.high
        )

    def read(
        self, cells: list[object], place: str, kind: TableKind
    ) -> tuple[dict[str, dict[int, float]], dict[str, str]]:
        """The numbers and the texts of one row."""
        numbers: dict[str, dict[int, float]] = {}
        texts = {}
        is_void = all(is_blank(cell_at(cells, at)) for at in self.found)  # kept only for its #N/A
        for at, heading in self.found.items():
            cell, limits = cell_at(cells, at), heading.column.limits
            try:
                if (fault := fault_of(cell)) and (is_void or not is_blank(cell)):
                    raise ValueError(fault)
                if is_blank(cell):
                    continue
                if limits is None:
                    texts[heading.key] = text_of(cell)
                elif at in self.clocks and (minutes := self.clocks[at].minutes(cell)) is not None:
                    numbers.setdefault(heading.key, {})[at] = limits.check(minutes)
                else:
                    numbers.setdefault(heading.key, {})[at] = read_number(
                        cell, limits, self.units[at], self.marks[at]
                    )
            except ValueError as error:
                if kind.has_dead_channels and heading.column.unit == "°C":
                    continue
                value = shown(cell if isinstance(cell, float) else str(cell))
                raise InputError(f"{place}: {shown(heading.text)} = {value} {error}") from None
        return numbers, texts

    def notes(self, name: str, rows: list[SheetRow]) -> Iterator[Note]:
        for at in self.in_seconds:
            text = "{table}: {column} has no unit and runs too far for minutes, so it is read as seconds."
            yield Note("table-seconds", text, weight="warning", table=name, column=shown(self.found[at].text))
        for clock in self.clocks.values():
            if clock.start:
                text = "{table}: its times are clock times, so time is counted from the first row, {start}."
                yield Note("table-clock", text, weight="condition", table=name, start=clock.start)
        for at, heading in self.found.items():
            lacking = [row.number for row in rows if at not in row.channels.get(heading.key, (at,))]
            if lacking:
                text = "{table}: {column} is empty in {rows}, where the mean is that of the other columns."
                yield Note(
                    "table-gap",
                    text,
                    weight="warning",
                    table=name,
                    column=shown(heading.text),
                    rows=rows_text(lacking),
                )


def _exceeds_minutes(cells: list[object]) -> bool:
    last = text_of(cells[-1])
    return (
        bool(re.fullmatch(r"[0-9]{4,}(?:[.,][0-9]+)?", last)) and float(last.replace(",", ".")) > MINUTES.high
    )


def _unit(heading: Heading, below: str, place: str) -> str | None:
    """The column's stated unit or format: "" for the usual unit, and None where it is in doubt."""
    column = heading.column
    if heading.is_confirmed and column.unit == "°C" and is_unit(heading.unit or below):
        heading, below = replace(heading, unit=""), ""  # kelvin under a heading that says °C
    stated = [
        unit for unit in (heading.chosen_unit, heading.unit, below) if not is_blank(unit.strip("[]() "))
    ]
    if column.unit == "min" and (formats := list(filter(is_format, stated))):
        return formats[0]
    try:
        scales = {(convert(0, unit, column.unit), convert(1, unit, column.unit)) for unit in stated}
    except ValueError as error:
        raise InputError(f"{place}: the column {shown(heading.text)} {error}") from None
    if len(scales) > 1:
        units = " and ".join(dict.fromkeys(map(shown, stated)))
        raise InputError(f"{place}: the column {shown(heading.text)} is given in {units}: keep one unit")
    is_vague = column.vague and re.fullmatch(column.vague, heading.name, re.IGNORECASE)
    return stated[0] if stated else None if is_vague else ""


def _reading(name: str, header: Header, found: Found) -> Note:
    by_key: dict[str, list[str]] = {}
    for heading in found.values():
        if heading.column.repeats and not heading.column.limits:  # recognised only to say that it is not used
            continue
        unit = (heading.chosen_unit or heading.unit).strip("[]")
        text = shown(heading.text)
        if unit and unit not in heading.text:
            text = phrase("{column} in {unit}", column=text, unit=unit)
        by_key.setdefault(heading.quantity, []).append(text)
    parts = [_source_of(key, texts) for key, texts in by_key.items()]
    text = "Read from {table}, below row {row}: {columns}."
    return Note("table-read", text, table=name, row=header.number, columns=joined(", ", parts))


def _source_of(key: str, headings: list[str]) -> str:
    if len(headings) > 1:
        return phrase("{key} from the mean of {columns}", key=key, columns=together(headings))
    return key if headings == [shown(key)] else phrase("{key} from {column}", key=key, column=headings[0])


def _left_out(name: str, body: Body) -> Iterator[Note]:
    by_reason: dict[str, list[int]] = {}
    for number, reason in body.left_out:
        if len(body.left_out) > _LISTED_ROWS and isinstance(reason, Phrase):
            reason = Phrase(reason.template, text=phrase("it"))  # rows with different texts share a note
        by_reason.setdefault(reason, []).append(number)
    for reason, numbers in by_reason.items():
        text = "{table}, {rows} left out: {reason}."
        yield Note("row-left-out", text, table=name, rows=rows_text(numbers), reason=reason)


def rows_text(numbers: list[int]) -> str:
    """Rising numbers as "row 4" or "rows 4 to 9, 12"."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    runs = (str(a) if a == b else phrase("{first} to {last}", first=a, last=b) for a, b in spans[:200])
    listed = joined(", ", runs)
    if len(spans) > 200:
        listed = phrase("{rows} … ({count} in all)", rows=listed, count=len(numbers))
    return phrase("rows {rows}", rows=listed) if len(numbers) > 1 else phrase("row {row}", row=listed)


def hidden_rows_note(table: UserTable) -> list[Note]:
    """For a table whose hidden rows count, as a filter hides measurements only from view."""
    hidden = [row.number for row in table.rows if row.is_hidden]
    text = "{table}: what is hidden in {rows} is read too."
    return (
        [Note("hidden-rows", text, weight="warning", table=table.name, rows=rows_text(hidden))]
        if hidden
        else []
    )
