"""Finding a table's header below its titles. A header may take two rows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice, zip_longest

from bondfire.inputs.tables.cells import filled, is_blank, is_numeral, text_of
from bondfire.inputs.tables.headers import Column, Heading, read_heading
from bondfire.inputs.tables.labels import MAX_COLUMNS, Label, is_units_row, labels_of
from bondfire.inputs.tables.mapping import Found, Pick, TableKind, by_units, with_picks, with_units
from bondfire.inputs.tables.sheets import Grid, Line
from bondfire.inputs.units import is_unit

MAX_TITLE_ROWS = 200
MAX_TITLE_CELLS = 5000


@dataclass(frozen=True)
class Header:
    """The header's one or two rows, the headings found in them by position, and the lines that follow."""

    grid: Grid
    number: int
    rows: tuple[list[object], ...]
    above: list[object]
    labels: Mapping[int, Label]
    found: Found
    body: Iterator[Line]
    faults: Sequence[str] = ()  # why it cannot be read, each as the end of a sentence
    is_by_unit: bool = False

    @property
    def cells(self) -> list[object]:
        """The wider row."""
        return max(self.rows, key=len)

    @property
    def rank(self) -> tuple[bool, bool, bool, int, int]:
        """Spaces come late, because they also cut the headings of a file that has a proper separator."""
        heads_numbers = sum(is_numeral(label.sample) for label in self.labels.values())
        is_whole = not self.faults
        is_parted = self.grid.separator != " " and len(self.labels) > 1
        # "Ofen links" cut in two gives a known name, and a heading more than there are values.
        is_cut = self.grid.separator == " " and any(is_blank(one.sample) for one in self.labels.values())
        is_named = is_whole and not self.is_by_unit and not is_cut
        return is_whole, is_named, is_parted, len(self.found), heads_numbers


def nearest(headers: Sequence[Header]) -> Header:
    """The one that comes nearest to what is needed."""
    return max(headers, key=lambda header: header.rank)


def find_header(grid: Grid, kind: TableKind, picks: Sequence[Pick] = ()) -> Header | None:
    """The first row or pair of rows that has all that is needed by name, else by unit, else the nearest."""
    tried = []
    for header in _possible(grid, kind, has_picks=bool(picks)):
        found, faults = with_picks(with_units(header.found, header.labels), header.labels, picks)
        header = replace(header, found=found, faults=[*faults, *_lacks(kind, found)])
        if not header.faults:
            return header
        tried.append((header, faults))
    near = []
    for header, faults in tried:
        # Only directly above the data, since a title such as "Duration [min]" has a unit too.
        if sum(
            bool(re.match(r"[\s+-]*[0-9]", str(label.sample))) for label in header.labels.values()
        ) > 1 and not any(map(is_numeral, header.rows[-1][:MAX_COLUMNS])):
            found = by_units(header.found, header.labels, kind)
            header = replace(header, found=found, faults=[*faults, *_lacks(kind, found)], is_by_unit=True)
        if not header.faults:
            return header
        if header.found or header.is_by_unit:
            near.append(header)
    return nearest(near) if near else None


def _lacks(kind: TableKind, found: Found) -> list[str]:
    return [f"needs a column {need}" for need in kind.missing(found)]


def _possible(grid: Grid, kind: TableKind, *, has_picks: bool) -> Iterator[Header]:
    """Each row or pair of rows that could be the header, with the headings that are known by name."""
    lines = (line for line in grid.lines if filled(line[1]))
    head = list(islice(lines, MAX_TITLE_ROWS + 4))
    rows = [cells for _, cells in head]

    def header(first: int, last: int, found: Found) -> Header:
        own, body = tuple(rows[first : last + 1]), chain(head[last + 1 :], lines)
        labels = labels_of(own, rows[last + 1 : last + 3])
        return Header(grid, head[last][0], own, rows[first - 1] if first else [], labels, found, body)

    searched, before = 0, None
    for index, cells in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if searched > MAX_TITLE_CELLS:
            break
        searched += len(filled(cells[:MAX_COLUMNS]))
        if not any(
            isinstance(cell, str) and re.search(r"[^\W\d]", cell) and not is_numeral(cell)
            for cell in cells[:MAX_COLUMNS]
        ):
            before = None
            continue
        known = enumerate(kind.reword(cells[:MAX_COLUMNS]))
        named = ((at, read_heading(cell, kind.columns)) for at, cell in known)
        found = {at: replace(one, text=text_of(cells[at])) for at, one in named if one}
        # Spaces keep no empty cells, so two rows would not line up.
        can_stack = grid.separator != " "
        below = rows[index + 1] if can_stack and index + 1 < len(rows) else None
        if below and (kind.missing(found) or not _gives_units(below, found)):
            stacked = _stacked(cells, below, found, kind.columns)
            if stacked and not kind.missing(stacked):
                yield header(index, index + 1, stacked)
        if (
            before is not None
            and is_units_row(rows[index - 1])
            and len(rows[index - 1]) >= len(filled(cells))
        ):
            yield header(index - 1, index, found)  # as FDS writes it
        yield header(index, index, found)
        if before is not None and can_stack and has_picks and not any(map(is_numeral, cells[:MAX_COLUMNS])):
            yield header(index - 1, index, before | found)  # sensors below the name of their group
        before = found


def _stacked(
    upper: list[object], lower: list[object], above: Mapping[int, Heading], columns: Sequence[Column]
) -> dict[int, Heading] | None:
    """The headings of two rows read as one, or None if either row holds values."""
    if any(map(is_numeral, upper[:MAX_COLUMNS])):
        return None
    found, group, units_above, numbered, added = {}, None, _all_units(upper), 0, False
    for at, (top, low) in enumerate(zip_longest(upper[:MAX_COLUMNS], lower[:MAX_COLUMNS], fillvalue="")):
        group = group if is_blank(top) else above.get(at)  # a merged cell stands in its first column only
        if is_blank(low):
            heading = above.get(at)
        else:
            word = f"{low:g}" if isinstance(low, float) else str(low)
            if at in above and above[at].column.repeats and is_numeral(low):
                return None  # a value under R30, in a row whose other cells are empty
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
    if own and group and own.column.repeats == "min" and group.column.unit == "min":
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
