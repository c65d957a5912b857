"""A comparison of products as CSV or XLSX, unrounded."""

from collections.abc import Sequence
from typing import Any

from bondfire.files import StrPath
from bondfire.reports.formats import format_of
from bondfire.reports.sheets.workbook import Sheet, write_table, write_workbook
from bondfire.results import plain
from bondfire.studies.comparison import ProductComparison


def cells_sheet(result: ProductComparison) -> Sheet:
    """Every source in every cell."""
    return _sheet("Comparison", result.cells)


def write_comparison(result: ProductComparison, path: StrPath) -> None:
    """Write the cells. A workbook adds the summary, the sizes out of scope and the notes."""
    cells = cells_sheet(result)
    if format_of(path, "table") == "csv":
        write_table(path, cells.header, cells.rows)
        return
    skipped = [_sheet("Skipped", result.skipped)] if result.skipped else []
    notes = Sheet("Notes", ["weight", "note"], [[note.weight, note] for note in result.notes])
    write_workbook(path, [cells, _sheet("Summary", result.sources), *skipped, notes])


def _sheet(name: str, items: Sequence[Any]) -> Sheet:
    records = plain(items)
    return Sheet(name, list(records[0]), [list(record.values()) for record in records])
