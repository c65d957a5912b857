"""Finding a table's header below its titles. A header may take two rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest

from bondfire.inputs.tables.cells import is_blank
from bondfire.inputs.tables.headers import Column, Heading, read_heading
from bondfire.inputs.tables.sheets import Grid, Line
from bondfire.inputs.units import is_unit

MAX_TITLE_ROWS = 200
MAX_COLUMNS = 1000
MAX_TITLE_CELLS = 5000


@dataclass(frozen=True)
class Header:
    """The header's one or two rows, the headings found in them by position, and the lines that follow."""

    grid: Grid
    number: int
    rows: tuple[list[object], ...]
    found: Mapping[int, Heading]
    missing: Sequence[str]
    body: Iterator[Line]

    @property
    def cells(self) -> list[object]:
        """The wider row."""
        return max(self.rows, key=len)


def filled(cells: Sequence[object]) -> list[object]:
    """The cells that hold anything."""
    return [cell for cell in cells if not (isinstance(cell, str) and not cell.strip())]


def find_header(grid: Grid, columns: Sequence[Column], needs: Sequence[str]) -> Header | None:
    """The first row or pair of rows that names all that is needed, or else the row that comes nearest."""
    lines = (line for line in grid.lines if filled(line[1]))
    best, searched, following = None, 0, next(lines, None)
    for _ in range(MAX_TITLE_ROWS + 1):
        if following is None or searched > MAX_TITLE_CELLS:
            break
        (number, cells), following = following, next(lines, None)
        searched += len(filled(cells[:MAX_COLUMNS]))
        if not any(isinstance(cell, str) and re.search(r"[^\W\d]", cell) for cell in cells[:MAX_COLUMNS]):
            continue
        named = ((at, read_heading(cell, columns)) for at, cell in enumerate(cells[:MAX_COLUMNS]))
        found = {at: heading for at, heading in named if heading}
        missing = _missing(found, needs)
        # Spaces keep no empty cells, so two rows would not line up.
        if following and grid.separator != " " and (missing or not _gives_units(following[1], found)):
            stacked = _stacked(cells, following[1], found, columns)
            if stacked and not _missing(stacked, needs):
                return Header(grid, following[0], (cells, following[1]), stacked, [], lines)
        body = chain([following] if following else [], lines)
        header = Header(grid, number, (cells,), found, missing, body)
        if not header.missing:
            return header
        if found and (best is None or len(found) > len(best.found)):
            best = header
    return best


def _missing(found: Mapping[int, Heading], needs: Sequence[str]) -> list[str]:
    keys = {heading.column.key for heading in found.values()}
    return [need for need in needs if not any({*way.split(" + ")} <= keys for way in need.split(" or "))]


def _stacked(
    upper: list[object], lower: list[object], above: Mapping[int, Heading], columns: Sequence[Column]
) -> dict[int, Heading] | None:
    """The headings of two rows read as one, or None if either row holds values."""
    if any(re.fullmatch(r"[\s+-]*[0-9.,]+\s*", str(cell)) for cell in upper[:MAX_COLUMNS]):
        return None
    found, group, units_above, numbered, added = {}, None, _all_units(upper), 0, False
    for at, (top, low) in enumerate(zip_longest(upper[:MAX_COLUMNS], lower[:MAX_COLUMNS], fillvalue="")):
        group = group if is_blank(top) else above.get(at)  # a merged cell stands in its first column only
        if is_blank(low):
            heading = above.get(at)
        else:
            word = f"{low:g}" if isinstance(low, float) else str(low)
            heading = _below(str(top), word, group, columns)
            if heading is None and at in above:
                return None
            if heading and units_above and not is_blank(top):
                heading = replace(heading, unit=heading.unit or str(top))
            added |= heading is not None
            numbered += heading is not None and not re.search(r"[^\W\d]", word)
        if heading:
            found[at] = heading
    # One bare number under a heading is a value. Two, as 30 and 60 under "Temperature", are headings.
    return found if added and numbered != 1 else None


def _below(top: str, low: str, group: Heading | None, columns: Sequence[Column]) -> Heading | None:
    """The heading that ``low`` makes with the cell ``top`` above it, which may head a ``group``."""
    own = read_heading(low, columns)
    if own and group and own.column.repeats and group.column.unit == "min":
        # Any other unit of time stays, and is refused: 60 under "Time [s]" is not R60.
        return (
            own if not group.unit or group.unit.lower().startswith("min") else replace(own, unit=group.unit)
        )
    if own and group and own.column.unit == group.column.unit:
        return _in_group(own, group)
    if group and (joined := read_heading(f"{group.name} {low}", columns)):
        return _in_group(joined, group)
    if group and not is_blank(top):
        return None
    return read_heading(f"{top} {low}", columns) or own


def _in_group(heading: Heading, group: Heading) -> Heading | None:
    """A heading with its group's unit, or None if the two state different ones."""
    units = {unit.strip("[]() ") for unit in (heading.unit, group.unit) if unit}
    return replace(heading, unit="".join(units)) if len(units) < 2 else None


def _gives_units(cells: Sequence[object], found: Mapping[int, Heading]) -> bool:
    return _all_units([cells[at] for at in found if at < len(cells) and found[at].column.limits])


def _all_units(cells: Sequence[object]) -> bool:
    words = [str(cell).strip() for cell in cells if not is_blank(str(cell).strip("[]() "))]
    return bool(words) and all(is_unit(word) or word[0] in "[(" for word in words)
