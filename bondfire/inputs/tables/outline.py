"""What a file holds and what the reader would take from it, for a user to confirm."""

from dataclasses import dataclass, replace
from itertools import islice

from bondfire.display import View
from bondfire.errors import InputError
from bondfire.inputs.tables.cells import cell_at, text_of
from bondfire.inputs.tables.header_rows import Header, find_header, nearest
from bondfire.inputs.tables.labels import is_units_row
from bondfire.inputs.tables.mapping import TableKind, candidates, picks_of
from bondfire.inputs.tables.reader import read_table
from bondfire.inputs.tables.sheets import read_grids
from bondfire.inputs.tables.sources import TableSource
from bondfire.results import Result

_FIRST_ROWS = 4


@dataclass(frozen=True, kw_only=True)
class ColumnOutline:
    """``#number`` names it in a choice of columns, as its heading does."""

    number: int
    heading: str
    name: str
    unit: str
    first_value: str
    first_values: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class SheetOutline:
    """``guess`` has the keys that are settled, and ``open`` those that several columns fit, by column number.

    ``problem`` is the reader's refusal, or None if it can read the sheet as it is.
    """

    sheet: str | None
    header_row: int | None
    columns: tuple[ColumnOutline, ...]
    guess: dict[str, tuple[int, ...]]
    open: dict[str, tuple[int, ...]]
    problem: str | None


@dataclass(frozen=True, kw_only=True)
class TableOutline(Result):
    """The result of ``outline``. ``keys`` are the quantities that can be chosen, with their units.

    A key in ``optional`` is left unread by choosing the column ``-`` for it.
    """

    name: str
    keys: dict[str, str]
    needs: tuple[str, ...]
    sheets: tuple[SheetOutline, ...]
    optional: tuple[str, ...] = ()

    _view = View("name needs", "sheets", "sheet header_row problem")


def outline_of(source: TableSource, kind: TableKind) -> TableOutline:
    """Each visible worksheet, or the one table of a text file."""
    picks = picks_of(source, kind)
    by_sheet: dict[str, list[Header]] = {}
    for grid in read_grids(source):
        by_sheet.setdefault(grid.sheet, []).extend(filter(None, [find_header(grid, kind, picks)]))
    return TableOutline(
        name=source.name,
        keys={column.key: column.unit for column in kind.columns},
        needs=tuple(kind.needs),
        optional=tuple(kind.optional),
        sheets=tuple(_sheet(replace(source, sheet=sheet), kind, found) for sheet, found in by_sheet.items()),
    )


def _sheet(source: TableSource, kind: TableKind, headers: list[Header]) -> SheetOutline:
    header, problem = nearest(headers) if headers else None, None
    try:
        read_table(source, kind)
    except InputError as error:
        problem = str(error)
    labels = header.labels if header else {}
    guess, undecided = {}, {}
    for key, own in candidates(header.found if header else {}, labels, names_decide=False).items():
        if len(own) == 1 or all(heading.is_chosen for heading in own.values()):
            guess[key] = tuple(at + 1 for at in own)
        else:
            undecided[key] = tuple(at + 1 for at in own)
    rows = [cells for _, cells in islice(header.body, _FIRST_ROWS + 1)] if header else []
    rows = (rows[1:] if rows and is_units_row(rows[0]) else rows)[:_FIRST_ROWS]
    columns = tuple(
        ColumnOutline(
            number=at + 1,
            heading=one.text,
            name=one.names[0],
            unit=one.unit,
            first_value=text_of(one.sample),
            first_values=tuple(text_of(cell_at(cells, at)) for cells in rows),
        )
        for at, one in labels.items()
    )
    return SheetOutline(
        sheet=source.sheet or None,
        header_row=header.number if header else None,
        columns=columns,
        guess=guess,
        open=undecided,
        problem=problem,
    )
