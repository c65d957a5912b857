"""Which of the lines below a header are data, and why each of the others is not."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from bondfire.errors import InputError
from bondfire.inputs.tables.cells import cell_at, filled, is_blank, is_faulty, is_numeral, text_of
from bondfire.inputs.tables.header_rows import Header
from bondfire.inputs.tables.mapping import Found, TableKind
from bondfire.inputs.tables.sheets import MAX_CELLS, BrokenLine, Grid, Line
from bondfire.inputs.units import is_unit
from bondfire.inputs.values import shown
from bondfire.language import phrase

_SUMMARY = re.compile(
    r"(?:(?:grand|overall|arithmetic|series) )?(?:(?:sub)?totals?|sum(?:me)?|somme|gesamt|mean|average|avg"
    r"|mittel(?:werte?)?|mw|ø|durchschnitt|moyenne|media|m[eé]diane?|min(?:imum)?|max(?:imum)?"
    r"|st(?:andard|d)?\.? ?dev(?:iation)?|std|sd|standardabw(?:eichung)?|stabw|[eé]cart[- ]type|c\.?o\.?v|cv"
    r"|coefficient (?:of|de) variation|variationskoeffizient|variance|varianz|count|anzahl"
    r"|(?:[0-9]+ ?%[- ]*)?(?:fra[ck]til|quantil|percentil)(?:e|wert)?(?: [0-9]+)?"
    r"|characteristic|charakteristischer wert|valeur (?:moyenne|caract[eé]ristique))"
    r"(?: ?[±/].*|\.? values?| of .*| (?:series?|serie|reihe) \w+)?[\s.:%]*(?:[(\[].*[)\]])?[\s.:]*",
    re.IGNORECASE,
)
REMARKS = re.compile(
    r"(?:note|remark|comment|observation|bemerkung|anmerkung|kommentar|remarque)\w{0,4}", re.IGNORECASE
)


@dataclass
class Body:
    """The lines of data, the row of units, each line's subtitle, and the other rows with their reasons."""

    lines: list[Line] = field(default_factory=list)
    units: list[object] | None = None
    sections: dict[int, str] = field(default_factory=dict)
    left_out: list[tuple[int, str]] = field(default_factory=list)


def read_body(header: Header, found: Found, kind: TableKind) -> Body:
    """Sort the lines below the header."""
    grid, lines = header.grid, _within_limits(header, kind.max_rows)
    body = Body(units=_units_row(lines[0][1], found) if lines else None)
    _fill_merged(lines, grid)
    section = _section(header.above, kind)
    for number, cells in lines:
        body.sections[number] = section = _section(cells, kind) or section
    for number, cells in reversed(lines):
        if isinstance(broken := filled(cells)[0], BrokenLine):
            raise InputError(str(broken))
        if cells == body.units or _section(cells, kind):
            continue
        if cells in header.rows:
            reason = phrase("it repeats the header")
        elif number in grid.summary_rows:
            reason = phrase("its formula sums up the column")
        else:
            reason = _why_not_data(cells, found, kind, is_last=not body.lines)
        if reason:
            body.left_out.append((number, reason))
        else:
            body.lines.append((number, cells))
    body.lines.reverse()
    body.left_out.reverse()
    if not body.lines:
        raise InputError(f"{grid.place}: has no data below the header in row {header.number}")
    _check_widths(header, found, body.lines)
    _check_remarks(header, found, body.lines)
    return body


def _within_limits(header: Header, max_rows: int) -> list[Line]:
    lines, cells, place = [], 0, header.grid.place
    for line in header.body:
        lines.append(line)
        if (cells := cells + len(line[1])) > MAX_CELLS:
            raise InputError(
                f"{place}: has more than the limit of {MAX_CELLS} cells: keep only the data needed"
            )
    if len(lines) > max_rows:
        raise InputError(f"{place}: has {len(lines)} rows below its header. The limit is {max_rows}")
    return lines


def _section(cells: Sequence[object], kind: TableKind) -> str:
    content = filled(cells) if kind.section else []
    is_one = len(content) == 1 and re.fullmatch(kind.section, text_of(content[0]), re.IGNORECASE)
    return text_of(content[0]) if is_one else ""


def _fill_merged(lines: list[Line], grid: Grid) -> None:
    """A merged cell holds for every row that it spans, and a number for every column too."""
    by_row = {number - 1: cells for number, cells in lines} if grid.merged else {}
    for (top, left), (bottom, right) in grid.merged:
        value = cell_at(by_row.get(top, ()), left)
        for row in range(top, min(bottom + 1, lines[-1][0])) if value != "" else ():
            cells = by_row.get(row, [])
            for at in range(left, min((right if isinstance(value, float) else left) + 1, len(cells))):
                cells[at] = value


def _units_row(row: list[object], found: Found) -> list[object] | None:
    cells = [cell_at(row, at) for at, heading in found.items() if heading.column.limits]
    words = [cell.strip() for cell in cells if isinstance(cell, str) and not is_blank(cell)]
    if any(not isinstance(cell, str) for cell in cells) or any(re.match(r"\W*[0-9]", word) for word in words):
        return None
    return row if any(is_unit(word) or word[0] in "[(" for word in words) else None


def is_summary(label: str) -> bool:
    """Whether a cell names a statistic, such as "Mean" or "5 % fractile"."""
    return len(label) < 80 and bool(_SUMMARY.fullmatch(label))


def _why_not_data(cells: list[object], found: Found, kind: TableKind, *, is_last: bool) -> str:
    """The reason, or "" for a row of data. ``is_last`` tells that no data follows."""
    content, read = filled(cells), [cell_at(cells, at) for at in found]
    first = content[0].strip() if isinstance(content[0], str) else ""
    for label in (first, *(cell.strip() for cell in read if isinstance(cell, str))):
        if kind.has_summaries and is_summary(label):
            return phrase("{text} is taken as a summary, not as data", text=shown(label))
    if re.match(r"#(?![0-9])", first) and not is_faulty(first):  # not test #1
        return phrase("{text} is a comment", text=shown(first))
    if any(is_faulty(cell) and not (is_last and is_blank(cell)) for cell in read):
        return ""  # to be refused
    if all(map(is_blank, read)):
        return phrase("it has no value in the columns that are read")
    if kind.has_lone_rows:
        return ""
    is_prose = not any(re.fullmatch(r"[\s+−-]*[0-9][0-9.,\s]*", str(cell)) for cell in content)
    is_prose = is_prose and sum(bool(re.match(r"\s*[0-9]", str(cell))) for cell in read) < 2  # "5 kN"
    is_subtitle = all(is_blank(cell_at(cells, at)) for at in found if found[at].column.limits)
    if (is_last or is_subtitle) and is_prose and re.search(r"^\W*[^\W\d]{3}|^\W+$|[^\W\d]{3} ", first):
        return phrase("{text} is taken as a remark, not as data", text=shown(first))
    return ""


def _check_widths(header: Header, found: Found, lines: list[Line]) -> None:
    """In text, a row with too many or too few cells has its numbers under the wrong headings."""
    separator, width = header.grid.separator, len(header.cells)
    widths = {len(cells) for _, cells in lines}
    for number, cells in lines if separator else ():
        beyond = filled(cells[width:])
        shifted = any(map(is_numeral, beyond))
        if separator == "," and len(cells) > width:
            # An empty last cell hides a split number, unless every row simply ends in a comma.
            spare_is_digits = width - 1 not in found and str(cells[width - 1]).isdigit()
            shifted = shifted or bool(beyond) or len(widths) > 1 or spare_is_digits
        if shifted or (separator == " " and len(cells) != width):
            remedy = "give every column a heading and every row its cells"
            if separator == ",":
                remedy = "if it has a decimal comma or a comma in text, save the file with semicolons"
            raise InputError(
                f"{header.grid.place}, row {number}: has {len(cells)} cells, "
                f"but the header has {width}: {remedy}"
            )


def _check_remarks(header: Header, found: Found, lines: list[Line]) -> None:
    """A column of remarks with no text can take up the digits after a decimal comma."""
    spare = [at for at, label in header.labels.items() if at not in found and REMARKS.fullmatch(label.text)]
    if header.grid.separator != "," or not spare:
        return
    if any(re.search(r"[0-9][.,][0-9]", str(cell_at(cells, at))) for _, cells in lines for at in found):
        return
    for number, cells in lines:
        for at in spare:
            split = f"{cell_at(cells, at - 1)},{cell_at(cells, at)}"
            if at and re.fullmatch(r"[0-9]+,[0-9]+", split):
                raise InputError(
                    f"{header.grid.place}, row {number}: {shown(header.labels[at].text)} holds only "
                    f"digits, so {split} may be one number with a decimal comma: "
                    "save the file with semicolons"
                )
