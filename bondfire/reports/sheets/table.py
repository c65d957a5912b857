"""A study's rows as CSV or XLSX, unrounded."""

from bondfire.files import StrPath
from bondfire.reports.formats import format_of
from bondfire.reports.sheets.workbook import Sheet, write_table, write_workbook
from bondfire.results import plain
from bondfire.studies.sweep import Table


def write_rows(table: Table, path: StrPath) -> None:
    """Write the rows. A workbook adds sheets of the warnings, the skipped cells and the notes."""
    records = table.records()
    header, rows = list(records[0]), [list(record.values()) for record in records]
    if format_of(path, "table") == "csv":
        write_table(path, header, rows)
        return
    sheets = [Sheet("Rows", header, rows)]
    if table.warnings:  # not above the rows, whose header programs expect in the first line
        sheets.append(Sheet("Warnings", ["warning"], [[note] for note in table.warnings]))
    if skipped := plain(table.skipped):
        sheets.append(Sheet("Skipped", list(skipped[0]), [list(cell.values()) for cell in skipped]))
    versions = ", ".join(f"{name} {version}" for name, version in table.versions.items())
    notes = (*table.notes, f"Solved with {versions}, at {table.accuracy} accuracy. Nothing is rounded.")
    write_workbook(path, [*sheets, Sheet("Notes", ["note"], [[note] for note in notes])])
