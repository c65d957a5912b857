"""Each column's name and unit as its header gives them, whether or not it is a known quantity."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from bondfire.inputs.tables.cells import cell_at, is_blank, is_numeral, text_of
from bondfire.inputs.tables.clocks import is_format
from bondfire.inputs.units import is_foreign_unit, is_unit

MAX_COLUMNS = 1000


@dataclass(frozen=True)
class Label:
    """``text`` is the heading as written. ``names`` are the ways to name it, each without its unit."""

    text: str
    names: tuple[str, ...]
    unit: str
    unit_apart: bool = False  # it stands in a row of units
    sample: object = ""  # the first value


def split_unit(text: str) -> tuple[str, str]:
    """A heading's name and its unit, which is "" if it states none."""
    marked = re.fullmatch(r"(.*?)\s*(?:\[([^\[]*)\]|\(((?:[^()]|\([^()]*\))*)\))\W*", text[:200])
    if marked and (marked[2] is not None or _is_any_unit(marked[3])):
        return marked[1], (marked[2] or marked[3] or "").strip()
    for gap in re.finditer(r" (?:in|en|/) |[\s_,/]+|(?=[°º℃])", text[:200]):
        name, unit = text[: gap.start()], text[gap.end() :]
        # A lone letter may be the name's, as in "Sensor C", and the mm of "TE1 10 mm" tells a place.
        is_plain = len(unit) > 1 or gap[0] not in (" ", "") or unit in ("s", "℃")
        if name and is_plain and _is_any_unit(unit) and not re.search(r"(?:^|[\s=])[0-9.,]+$", name):
            return name, unit
        if name and re.match("[°º℃]", unit) and is_unit(unit):
            return name, unit
    return text, ""


def _is_any_unit(text: str) -> bool:
    return is_unit(text) or is_format(text) or is_foreign_unit(text)


def is_units_row(cells: Sequence[object]) -> bool:
    """Whether a row gives units, of which some may be unknown."""
    words = [text_of(cell) for cell in cells[:MAX_COLUMNS] if not is_blank(cell)]
    known = sum(_is_any_unit(word) or word[0] + word[-1] in ("[]", "()") for word in words)
    return known >= min(2, len(words)) > 0 and not any(map(is_numeral, words))


def _is_title(cells: Sequence[object]) -> bool:
    """A sentence alone in the first cell, with no unit to hand down. It is no part of any heading."""
    first = text_of(cell_at(cells, 0))
    is_alone = all(map(is_blank, cells[1:MAX_COLUMNS]))
    return is_alone and len(first.split()) > 3 and not split_unit(first)[1]


def labels_of(rows: Sequence[Sequence[object]], following: Sequence[Sequence[object]]) -> dict[int, Label]:
    """By position. ``rows`` are the header's one or two, and ``following`` the next two rows."""
    units: Sequence[object] = ()
    if len(rows) > 1 and is_units_row(rows[0]):
        units, rows = rows[0], rows[1:]
    elif following and is_units_row(following[0]):
        units, following = following[0], following[1:]
    if len(rows) > 1 and _is_title(rows[0]) and not is_blank(cell_at(rows[1], 0)):
        rows = rows[1:]
    labels, group = {}, ""
    for at in range(min(max(map(len, rows)), MAX_COLUMNS)):
        parts = [text_of(cell_at(row, at)) for row in rows]
        if len(parts) > 1 and (parts[0] or parts[1]):  # a merged cell stands in its first column only
            parts[0] = group = parts[0] or group
        if not (parts := [part for part in parts if part]):
            continue
        names, stated = zip(*map(split_unit, parts), strict=True)
        apart = text_of(cell_at(units, at))
        apart = "" if is_blank(apart.strip("[]() ")) else split_unit(apart)[1] or apart
        labels[at] = Label(
            text=" ".join(parts),
            names=(" ".join(filter(None, names)), *parts, *names),
            unit=apart or next(filter(None, reversed(stated)), ""),
            unit_apart=bool(apart),
            sample=cell_at(following[0], at) if following else "",
        )
    return labels
