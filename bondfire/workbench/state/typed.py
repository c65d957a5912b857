"""Between what is typed or pasted, and a file's values.

Text that is no number stays as it is, so that the reader refuses it in the command line's words.
"""

import csv
import io
import math
import re
from collections.abc import Container
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.values import parse_list
from bondfire.workbench.state.specs import Spec

_SPACES = " \u00a0\u202f"
_PLAIN = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = (
    r"[+-]?[1-9][0-9]{{0,2}}(?:[{0}][0-9]{{3}})+"  # 1,250 or 1.250: with a thousands mark, or a fraction
)


def value_of(typed: Any, spec: Spec) -> Any:
    """What to store. None leaves the key out."""
    if spec.kind == "switch":
        return bool(typed)
    by_text = {str(choice): choice for choice in spec.choices or ()}
    if spec.kind == "several":
        return [by_text[one] for one in typed if one in by_text] or None
    if not (text := str(typed).strip()):
        return None
    if spec.kind == "choice":
        return next((choice for key, choice in by_text.items() if key.casefold() == text.casefold()), text)
    if spec.kind == "number":
        return number_of(text)
    if spec.kind == "numbers":
        return _numbers_of(text)
    if spec.kind == "words":
        return [word.strip() for word in re.split(";" if ";" in text else ",", text) if word.strip()] or None
    return text


def text_of(value: Any, spec: Spec) -> Any:
    """What a field shows."""
    if spec.kind == "switch":
        return (spec.default if value is None else value) is True
    items = [] if value is None else value if isinstance(value, list | tuple) else [value]
    texts = [_shown(item) for item in items]
    if spec.kind == "several":
        return texts
    return ("; " if any("," in text for text in texts) else ", ").join(texts)


def number_of(text: str) -> float | str:
    """``12,5`` is 12.5. ``1,250`` could be either of two numbers, so it stays text, as ``M12`` does."""
    plain = text.replace("−", "-")
    if not re.fullmatch(_GROUPED.format(","), plain) and "." not in plain:
        plain = plain.replace(",", ".", 1)
    if _PLAIN.fullmatch(plain) and math.isfinite(float(plain)):
        return float(plain)
    return re.sub(r"^([+-]?[0-9]+),([0-9]{1,2})(?=\s*[^\d\s,.])", r"\1.\2", text)  # 12,5 mm


def pasted_cells(text: str, words: Container[int] = ()) -> list[list[str]]:
    """A block from a spreadsheet. Where its numbers show the decimal mark, that holds for all.

    ``words`` are the columns that hold no numbers, where 1,2 or 1.100 may be a name.
    """
    rows = [
        [cell.strip() for cell in row] for row in csv.reader(io.StringIO(text, newline=""), delimiter="\t")
    ]
    while rows and not any(rows[-1]):
        rows.pop()
    rows = [row or [""] for row in rows]  # without an empty row, all below it would move up
    cells = [cell.replace("−", "-") for row in rows for at, cell in enumerate(row) if at not in words]
    marks = [mark for mark in ",." if any(_shows_decimal(cell, mark) for cell in cells)]
    if len(marks) != 1:
        return rows
    decimal, group = marks[0], ("." if marks == [","] else ",")
    number = rf"(?:{_GROUPED.format(group + _SPACES)}|[+-]?[0-9]+)(?:[{decimal}][0-9]+)?"

    def plain(cell: str) -> str:
        if not re.fullmatch(number, cell.replace("−", "-")):
            return cell
        return re.sub(rf"[{group}\s]", "", cell).replace(decimal, ".")

    return [[cell if at in words else plain(cell) for at, cell in enumerate(row)] for row in rows]


def _shows_decimal(cell: str, mark: str) -> bool:
    other = ("." if mark == "," else ",") + _SPACES
    has_fraction = re.fullmatch(rf"(?:[+-]?[0-9]+|{_GROUPED.format(other)})[{mark}][0-9]+", cell)
    return bool(has_fraction) and not re.fullmatch(_GROUPED.format(mark), cell)


def _numbers_of(text: str) -> list[Any] | str:
    if ":" in text:  # a range stays as it was typed
        return text
    if ";" in text or re.search(r",\s|^[0-9]+,5$", text):  # 1,5 alone is one number, as in any other field
        return [number_of(item) for item in re.split(r"\s*;\s*|,\s+", text) if item]
    try:
        parse_list(text, "list")
    except InputError:
        return text
    return [number_of(item) for item in text.split(",") if item]


def _shown(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)
