"""Tables as XLSX or CSV. A ``str`` is always text there; only a ``Formula`` is ever calculated."""

import csv
import io
import math
import re
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from html import escape
from typing import Any

from bondfire.errors import InputError
from bondfire.files import StrPath, write_atomically
from bondfire.language import said, tr
from bondfire.reports.formats import format_of
from bondfire.reports.text import Rich, Text, printable

MAX_ROWS = 1_048_576
_BULK_ROWS = 200


@dataclass(frozen=True, slots=True)
class Formula:
    """A live formula, with the value that a reader shows until it recalculates."""

    text: str
    value: float | str


@dataclass(frozen=True)
class Formatted:
    """A number with an Excel format of its own, in place of its column's."""

    value: float
    number_format: str


Entry = Text | float | bool | Formula | Formatted | None


@dataclass(frozen=True)
class Sheet:
    """``notes`` stand above the table, the first as its title. ``formats`` are Excel's, one a column."""

    name: str
    header: Sequence[Text]
    rows: Sequence[Sequence[Entry]]
    _: KW_ONLY
    notes: Sequence[Text] = ()
    formats: Sequence[str | None] = ()
    widths: Sequence[float] = ()  # in characters, where the longest entry is not to decide


def sheet_row(notes: Sequence[Text], index: int) -> int:
    """The number that a spreadsheet gives to ``rows[index]`` of a sheet with these notes."""
    return (len(notes) + 1 if notes else 0) + 2 + index


def write_table(
    path: StrPath, header: Sequence[Text], rows: Sequence[Sequence[Entry]], *, name: str = "Table"
) -> None:
    """Write one table as CSV or XLSX, by the suffix. CSV has no place for the name."""
    if format_of(path, "table") == "xlsx":
        write_workbook(path, [Sheet(name, header, rows)])
        return
    stream = io.StringIO()
    csv.writer(stream).writerows([_csv_field(entry) for entry in row] for row in (header, *rows))
    text = stream.getvalue()
    # Excel reads UTF-8 only after a byte order mark, which other programs would rather not meet.
    write_atomically(path, text if text.isascii() else "\ufeff" + text)


def write_workbook(path: StrPath, sheets: Sequence[Sheet]) -> None:
    """Write an XLSX file."""
    import xlsxwriter

    for sheet in sheets:
        if sheet_row(sheet.notes, len(sheet.rows) - 1) > MAX_ROWS:  # XlsxWriter would drop the rest silently
            raise InputError(
                f"the sheet {sheet.name} would have {len(sheet.rows):,} rows, and a workbook holds "
                f"{MAX_ROWS:,}. Shorten the lists"
            )
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        bulk = {number: sheet for number, sheet in enumerate(sheets, 1) if _is_bulk(sheet)}
        for number, sheet in enumerate(sheets, 1):
            _add_sheet(book, sheet, ends_only=number in bulk)
    write_atomically(path, _with_bulk(stream, bulk) if bulk else stream.getvalue())


def _is_bulk(sheet: Sheet) -> bool:
    """Whether a sheet is long, and holds only finite numbers and formulas that give them."""
    if len(sheet.rows) < _BULK_ROWS or {len(row) for row in sheet.rows} != {len(sheet.header)}:
        return False
    values: list[Any] = [one.value if type(one) is Formula else one for row in sheet.rows for one in row]
    return {*map(type, values)} <= {float, int} and math.isfinite(sum(values))


def _with_bulk(stream: io.BytesIO, bulk: Mapping[int, Sheet]) -> bytes:
    """The workbook with the rows between the first and the last of these sheets, by their numbers.

    XlsxWriter takes ten times as long over each cell, and a dossier's working has half a million.
    """
    paths = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in bulk.items()}
    whole = io.BytesIO()
    with zipfile.ZipFile(stream) as source, zipfile.ZipFile(whole, "w") as target:
        for member in source.infolist():
            content = source.read(member)
            if sheet := paths.pop(member.filename, None):
                content = _filled(content.decode(), sheet).encode()
            target.writestr(member, content, compresslevel=1)
    assert not paths
    return whole.getvalue()


def _filled(xml: str, sheet: Sheet) -> str:
    """The other rows take the styles of the last."""
    at = xml.index(f'<row r="{sheet_row(sheet.notes, len(sheet.rows) - 1)}"')
    styles = re.findall(r'<c r="([A-Z]+)\d+"( s="\d+")?', xml[at:])
    numbers = [
        str(number)
        for number in range(sheet_row(sheet.notes, 1), sheet_row(sheet.notes, len(sheet.rows) - 1))
    ]
    columns = [
        [
            f'<c r="{letter}{n}"{style}><f>{escape(one.text.removeprefix("="), False)}</f>'
            f"<v>{one.value!r}</v></c>"
            if type(one) is Formula
            else f'<c r="{letter}{n}"{style}><v>{one!r}</v></c>'
            for n, one in zip(numbers, entries, strict=True)
        ]
        for (letter, style), entries in zip(styles, zip(*sheet.rows[1:-1], strict=True), strict=True)
    ]
    rows = zip((f'<row r="{n}">' for n in numbers), *columns, ["</row>"] * len(numbers), strict=True)
    return "".join([xml[:at], *map("".join, rows), xml[at:]])


def _csv_field(entry: Entry) -> object:
    if isinstance(entry, Formula | Formatted):
        return _csv_field(entry.value)
    if not isinstance(entry, str | Rich):
        return entry
    text = printable(str(entry))
    # CSV has no types, so an apostrophe is the only way to keep a spreadsheet from calculating the text.
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _add_sheet(book: Any, sheet: Sheet, *, ends_only: bool) -> None:
    page = book.add_worksheet(sheet.name)
    top = sheet_row(sheet.notes, 0) - 2
    lines = list(enumerate(sheet.rows, top + 1))
    lines = [lines[0], lines[-1]] if ends_only else lines
    for row, note in enumerate(sheet.notes):
        _write(book, page, row, 0, note, {"bold": True, "font_size": 13} if row == 0 else {})
    for column, title in enumerate(sheet.header):
        entries = [line[column] for _, line in lines if column < len(line)]
        values = [entry.value if isinstance(entry, Formula) else entry for entry in entries]
        longest = max((len(str(value)) for value in values if isinstance(value, str | Rich)), default=0)
        look = {"bold": True, "bg_color": "#EDF1F5", "bottom": 1, "align": "left" if longest > 8 else "right"}
        _write(book, page, top, column, title, look)
        natural = min(90, max(9, len(str(title)), longest) + 2)
        page.set_column(column, column, sheet.widths[column] if sheet.widths else natural)
        number_format = sheet.formats[column] if column < len(sheet.formats) else None
        look = {"align": look["align"]} | ({"num_format": number_format} if number_format else {})
        style = book.add_format(look)
        for row, line in lines:
            if column < len(line):
                _write(book, page, row, column, line[column], look, style)
    page.freeze_panes(top + 1, 0)
    page.repeat_rows(top)
    page.set_paper(9)  # A4
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.set_footer(f"&L&A&R{tr('Page')} &P {tr('of')} &N")


def _write(
    book: Any, page: Any, row: int, column: int, entry: Entry, look: dict[str, Any], style: Any = None
) -> None:
    style = style or book.add_format(look)
    if isinstance(entry, Formula):
        page.write_formula(row, column, entry.text, style, entry.value)
    elif isinstance(entry, Formatted):
        own = book.add_format(look | {"num_format": entry.number_format})
        page.write_number(row, column, entry.value, own)
    elif isinstance(entry, Rich) and len(spans := [span for span in entry.spans if span.text]) > 1:
        scripts = {"sup": 1, "sub": 2}
        fonts = [book.add_format(look | {"font_script": scripts.get(span.style, 0)}) for span in spans]
        runs = [part for font, span in zip(fonts, spans, strict=True) for part in (font, span.text)]
        page.write_rich_string(row, column, *runs, style)
    elif isinstance(entry, str | Rich):
        text = printable(said(entry) if isinstance(entry, str) else str(entry))
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own XML
            page.write_rich_string(row, column, text[:1], book.add_format(look), text[1:], style)
        else:
            page.write_string(row, column, text, style)
    elif isinstance(entry, bool):
        page.write_boolean(row, column, entry, style)
    elif entry is not None and math.isfinite(entry):
        page.write_number(row, column, entry, style)
    elif entry is not None:
        page.write_string(row, column, str(entry), style)
