"""A table cell as a number, whichever decimal mark it has, and never by a guess."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from bondfire.inputs.fields import Within
from bondfire.inputs.units import convert
from bondfire.inputs.values import to_number, without_mark

_BLANKS = frozenset({"", "-", "–", "—", "n/a", "na", "n.a.", "#n/a", "null", "none"})
_DIGITS = re.compile(r"([+-]?)([0-9.,]*[0-9][.,]?)(.*)", re.DOTALL)
_SPACED_THOUSANDS = re.compile(r"(?<![0-9.,])([0-9]{1,3})(?:[ \u00a0\u202f\u2009'’]([0-9]{3}))+(?![0-9])")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9]):([0-5][0-9](?:[.,][0-9]+)?)")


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
            if len(self.decimal) != 1 or either[1] not in self.thousands:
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

    ``is_possible(column, number)`` tells whether a number is small enough for its column.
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
        # A whole column such as 1,951 and 1,553 W/mK, none of which can be thousands.
        if len(doubtful) > 1 and not any(is_possible(at, float(re.sub("[.,]", "", n))) for n in doubtful):
            decimal.update(digits[-4] for digits in doubtful)
    if not decimal and separator == ",":  # programs that part cells with commas write decimal points
        decimal.add(".")
    return {at: Marks(frozenset(decimal), frozenset(thousands[at])) for at in columns}


def read_number(cell: object, limits: Within, stated_unit: str | None, marks: Marks) -> float:
    """A cell in the unit of ``limits``. Raises ValueError with the end of a sentence about the cell.

    ``stated_unit`` is the column's: "" if that is the usual one, and None if each cell must state its own.
    """
    if limits.unit == "min" and (minutes := _clock_minutes(cell)) is not None:
        return limits.check(minutes)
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
        raise ValueError(f"has no unit: state it in the heading, such as [{limits.unit}]")
    return limits.check(convert(number, stated_unit, limits.unit) if stated_unit and not own_unit else number)


def _clock_minutes(cell: object) -> float | None:
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, str | datetime.time) and (clock := _CLOCK.fullmatch(str(cell).strip())):
        return 60 * int(clock[1]) + int(clock[2]) + float(clock[3].replace(",", ".")) / 60
    if isinstance(cell, str) and re.fullmatch(r"\s*[0-9]+:[0-9]+\s*", cell):
        raise ValueError("could be hours or minutes: write it as h:mm:ss, or as a number of minutes")
    return None
