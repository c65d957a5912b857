"""A table cell as a number, whichever decimal mark it has, and never by a guess."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from bondfire.inputs.fields import Within
from bondfire.inputs.units import convert
from bondfire.inputs.values import to_number, without_mark

_BLANKS = frozenset({"", "-", "–", "—", "n/a", "na", "n.a.", "#n/a", "null", "none"})
_DIGITS = re.compile(r"([+-]?)([0-9.,]*[0-9][.,]?)(.*)", re.DOTALL)
_SPACED_THOUSANDS = re.compile(r"(?<![0-9.,])([0-9]{1,3})(?:[ \u00a0\u202f\u2009'’]([0-9]{3}))+(?![0-9])")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_ERROR = re.compile(r"#(?:N/A|NV|[A-ZÄÖÜ¡¿/0_]+[!?])|Err:[0-9]{3}")


class Uncalculated(str):
    """Stands in a grid for a formula that has no result yet."""


def cell_at(cells: Sequence[object], at: int) -> object:
    """A cell of a row, which may end early."""
    return cells[at] if at < len(cells) else ""


def filled(cells: Sequence[object]) -> list[object]:
    """The cells that hold anything."""
    return [cell for cell in cells if not (isinstance(cell, str) and not cell.strip())]


def text_of(cell: object) -> str:
    """A cell as one line of text."""
    return f"{cell:.12g}" if isinstance(cell, float) else " ".join(str(cell).split())


def is_numeral(cell: object) -> bool:
    """Whether a cell is digits with nothing but their sign and marks."""
    return bool(re.fullmatch(r"[\s+-]*[0-9.,]+(?:[eE][+-]?[0-9]+)?\s*", str(cell)))


def fault_of(cell: object) -> str:
    """The end of a sentence about an error or a formula with no result, and "" for any other cell."""
    if not isinstance(cell, str):
        return ""
    if isinstance(cell, Uncalculated) or re.match(r"=[\w($]", cell):
        return (
            "is a formula that was never calculated: open the file in a spreadsheet, "
            "recalculate it (Ctrl+Alt+F9, or Ctrl+Shift+F9 in LibreOffice) and save it"
        )
    if _ERROR.fullmatch(cell.strip()):
        return "is a spreadsheet's error, not a finite number: mend its formula, or delete the row"
    return ""


def is_faulty(cell: object) -> bool:
    """Whether a cell is an error, or a formula with no result."""
    return bool(fault_of(cell))


def is_blank(cell: object) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return isinstance(cell, str) and cell.strip().casefold() in _BLANKS


def _parts(text: str) -> tuple[str, str, str] | None:
    """Sign, digits with their marks, and what follows."""
    text = _SPACED_THOUSANDS.sub(lambda group: re.sub(r"\D", "", group[0]), text[:200])
    match = _DIGITS.fullmatch(text)
    return (match[1], match[2], match[3]) if match else None


def _grouped(digits: str) -> str | None:
    """The thousands mark of ``1.250,5`` or ``1,250,000``, which leave no doubt."""
    match = re.fullmatch(
        r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:(?:\1[0-9]{3})*(?!\1)[.,][0-9]+|(?:\1[0-9]{3})+)", digits
    )
    return match[1] if match else None


@dataclass(frozen=True)
class Marks:
    """What the unambiguous numbers of a table show about its points and commas."""

    decimal: frozenset[str]
    thousands: frozenset[str]

    def with_point(self, digits: str) -> str:
        """Digits with a decimal point and no thousands mark."""
        either, grouping = _EITHER.fullmatch(digits), _grouped(digits)
        if either and self.decimal != {either[1]}:
            if either[1] in self.decimal or either[1] not in self.thousands:
                whole, fraction = digits.replace(either[1], ""), f"{digits}0"
                raise ValueError(
                    f"could be {whole} or {float(digits.replace(',', '.')):g}: write {whole} or {fraction}"
                )
            grouping = either[1]
        return (digits.replace(grouping, "") if grouping else digits).replace(",", ".")


def find_marks(
    columns: Mapping[int, Iterable[object]], separator: str, is_possible: Callable[[int, float], bool]
) -> dict[int, Marks]:
    """The decimal mark is the whole table's. A thousands mark is believed only in a column that proves it.

    ``is_possible(column, number)`` tells whether a number lies within the range of its column.
    """
    decimal: set[str] = set()
    thousands: dict[int, set[str]] = {at: set() for at in columns}
    for at, cells in columns.items():
        doubtful = []
        for cell in {cell for cell in cells if isinstance(cell, str)}:
            parts = _parts(cell.strip().lstrip("−"))
            if parts and (mark := _grouped(parts[1])):
                thousands[at].add(mark)
                decimal.add("," if mark == "." else ".")
            elif parts and not _EITHER.fullmatch(parts[1]):
                decimal.update(mark for mark in ".," if mark in parts[1])
            elif parts and not parts[2]:
                doubtful.append(parts[1])
        as_thousands = [is_possible(at, float(re.sub("[.,]", "", digits))) for digits in doubtful]
        as_decimals = [is_possible(at, float(digits.replace(",", "."))) for digits in doubtful]
        if all(as_thousands) and not all(as_decimals):  # 3,000 N, since no test is loaded with 3 N
            thousands[at].update(digits[-4] for digits in doubtful)
        # A whole column such as 1,951 and 1,553 W/mK, none of which can be thousands.
        if len(doubtful) > 1 and not any(as_thousands):
            decimal.update(digits[-4] for digits in doubtful)
    if not decimal and separator == ",":  # programs that part cells with commas write decimal points
        decimal.add(".")
    return {at: Marks(frozenset(decimal), frozenset(thousands[at])) for at in columns}


def read_number(cell: object, limits: Within, stated_unit: str | None, marks: Marks) -> float:
    """A cell in the unit of ``limits``. Raises ValueError with the end of a sentence about the cell.

    ``stated_unit`` is the column's: "" if that is the usual one, and None if each cell must state its own.
    """
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError(
            "is a date: Excel turns 12.5 or 1-2 into one. Format the cell as a number and retype it"
        )
    own_unit = False
    if isinstance(cell, str):
        bare = without_mark(cell, limits.unit, diameter=limits.diameter)
        parts = _parts(bare)
        if not parts:
            raise ValueError("must be a finite number" + (f", in {limits.unit}" if limits.unit else ""))
        sign, digits, rest = parts
        is_marked = cell.strip()[0].isalpha() or cell.strip()[0] in "⌀∅"
        own_unit = is_marked or not re.fullmatch(r"(?:[eE][+-]?[0-9]+)?", rest)
        cell = sign + marks.with_point(digits) + rest
    number = to_number(cell, limits.unit)
    if stated_unit is None and not own_unit:
        # To name minutes alone would invite the reading that makes a logger's fire sixty times too slow.
        example = "[s] or [min]" if limits.unit == "min" else f"[{limits.unit}]"
        raise ValueError(f"has no unit: state it in the heading or the choice of columns, such as {example}")
    if stated_unit and not own_unit:
        number = convert(number, stated_unit, limits.unit)
    if limits.unit == "°C" and limits.high < number <= limits.high + 273.15:
        raise ValueError(f"must be from {limits.low:g} to {limits.high:g} °C. For kelvin, state the unit [K]")
    return limits.check(number)
