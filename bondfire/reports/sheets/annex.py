"""The annex as one sheet: its tables one below the other, with numbers that a spreadsheet can use."""

import re
from collections.abc import Iterator, Sequence

from bondfire.reports.document.model import Block, Paragraph, Report, Section, TableCell, Tabular
from bondfire.reports.sections.governing import STEEL_MARK
from bondfire.reports.sheets.workbook import Entry, Formatted, Sheet
from bondfire.reports.text import Text

_NUMBER = re.compile(rf"(?P<mark>{re.escape(STEEL_MARK)})?(?P<number>\d+(?:[.,](?P<decimals>\d+))?)")


def annex_sheet(report: Report) -> Sheet:
    """Each number is the printed one, already rounded to the safe side."""
    rows = list(_rows(report.blocks))
    header = [report.title, *[""] * (max(map(len, rows)) - 1)]
    return Sheet("Annex", header, rows, notes=[report.subject], widths=[24, *[12] * (len(header) - 1)])


def _rows(blocks: Sequence[Block]) -> Iterator[list[Entry]]:
    for block in blocks:
        match block:
            case Section():
                yield from _rows(block.blocks)
            case Paragraph():
                yield [block.text]
            case Tabular():
                yield []
                yield [block.caption]
                yield [*block.header]
                sides = block.align or "r" * len(block.header)
                for row in block.rows:
                    yield [_entry(cell, side) for cell, side in zip(row, sides, strict=True)]
                for note in block.notes:
                    yield [note]
                yield []


def _entry(cell: Text | TableCell, side: str) -> Entry:
    """A left-aligned column holds names, and the grade 8.8 is no number."""
    text = cell.text if isinstance(cell, TableCell) else cell
    if side in "lL" or not (found := _NUMBER.fullmatch(str(text))):
        return text
    digits = "0" + ("." + "0" * len(found["decimals"]) if found["decimals"] else "")
    mark = f'"{found["mark"]}"' if found["mark"] else ""
    return Formatted(float(found["number"].replace(",", ".")), mark + digits)
