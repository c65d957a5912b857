"""Where the cells of a pasted table belong. ETAs print the sizes across, and spreadsheets often down."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.tables.headers import plain_name
from bondfire.inputs.units import convert
from bondfire.workbench.screens.product.lines import EVERY, EtaLine
from bondfire.workbench.state.typed import number_of, pasted_cells

_NONE = re.compile(r"[-–—]*|n\.?/?a\.?|npa|npd", re.IGNORECASE)
_SIZE_WORDS = re.compile(
    r"(?:anchor|fastener|thread|threadedrod|rod|rebar|bar|nominal|dubel|anker)?"
    r"(?:sizes?|diameters?|gro(?:ß|ss)e|durchmesser|gewinde|taille|diametre)?(?:d|dnom|ø|φ)?(?:mm)?"
)
_UNIT = re.compile(r"\[([^\]]+)\]")


@dataclass(frozen=True)
class Pasted:
    """Each cell is a line, a column's head and a text. ``said`` tells the user what went where."""

    cells: list[tuple[EtaLine, str, str]]
    said: str


def place(
    text: str,
    lines: Sequence[EtaLine],
    heads: Sequence[str],
    at: tuple[int, int],
    meaning: Callable[[str], Any],
) -> Pasted:
    """``heads`` starts with ``EVERY``, and ``at`` is the cell that took the paste.

    A block's own heads and symbols decide where it has them. A block that is in doubt is refused whole.
    """
    block = [*filter(any, pasted_cells(text if "\t" in text else _with_tabs(text, meaning)))]
    turned = [list(cells) for cells in zip_longest(*block, fillvalue="")]
    for rows in (block, turned):
        if columns := _heads_in(rows, heads, meaning):
            block, is_turned = rows[1:], rows is turned
            break
    else:
        is_turned = False
        columns = _heads_from(block, heads, at[1], lines[at[0]])
    first = min(columns, default=0)
    is_full = [any(row) for row in block]
    has_gap = is_full != sorted(is_full, reverse=True) or (_has_empty_row(text) and not is_turned)
    block = [row for row in block if any(row[first:])]  # without subtitles
    if not (block and columns):
        raise _refusal("the block holds no values")
    if any(cell for row in block for index, cell in enumerate(row) if index > first and index not in columns):
        raise _refusal("the block has values under no heading")
    if has_gap and not any(_named(row[:first], lines) for row in block):
        raise _refusal("the block has an empty row, and no symbols to tell its lines. Paste it in parts")
    targets, skipped = _lines_for([row[:first] for row in block], lines, at[0])
    cells, gaps = [], False
    for row, line in zip(block, targets, strict=True):
        if line:
            given = {head: row[index] if index < len(row) else "" for index, head in columns.items()}
            gaps |= line.takes_each and "" in given.values()
            cells += _cells_of(line, given, row[:first])
    said = f"Pasted into {', '.join(line.symbol for line in targets if line)}."
    said += f" Left out, as this table has no such line: {'; '.join(skipped)}." * bool(skipped)
    said += " Empty cells stay empty: repeat a value that the ETA merges across sizes." * gaps
    return Pasted(cells, said)


def _refusal(why: str) -> InputError:
    return InputError(f"Nothing was pasted: {why}.")


def _has_empty_row(text: str) -> bool:
    """Of a block from a spreadsheet. An empty line in text from a PDF means nothing."""
    is_of_cells = "\t" in text or " " not in text
    return is_of_cells and not all(map(any, pasted_cells(text)))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+−-]?[0-9.,]*[0-9]", cell))


def _is_head(cell: str, meaning: Callable[[str], Any]) -> bool:
    return bool(cell) and (meaning(cell) != cell or bool(re.fullmatch(r"C\d+/\d+", cell)))


def _with_tabs(text: str, meaning: Callable[[str], Any]) -> str:
    """Text from a PDF has spaces between its cells and none for an empty one, so its rows must be full."""
    rows = []
    for words in filter(None, map(str.split, text.splitlines())):
        tail = [
            *takewhile(lambda w: _is_number(w) or _NONE.fullmatch(w) or _is_head(w, meaning), words[::-1])
        ]
        if tail:
            rows.append([" ".join(words[: -len(tail)]), *tail[::-1]])
    if len(set(map(len, rows))) > 1:
        raise _refusal(
            "its rows differ in length, and it has no tabs to tell the columns. Paste it row by row"
        )
    has_labels = any(row[0] for row in rows)
    return "\n".join("\t".join(row if has_labels else row[1:]) for row in rows)


def _heads_in(
    rows: Sequence[Sequence[str]], heads: Sequence[str], meaning: Callable[[str], Any]
) -> dict[int, str]:
    """The heads in the first row, by position. Bare numbers could be values, and so need more of a sign."""
    top = rows[0] if len(rows) > 1 else []
    first = next((index for index, cell in enumerate(top) if _is_head(cell, meaning)), len(top))
    found = {index: cell for index, cell in enumerate(top) if index >= first and cell}
    if not all(_is_head(cell, meaning) for cell in found.values()):
        return {}
    is_titled = first > 0 and _SIZE_WORDS.fullmatch(plain_name("".join(top[:first])).casefold())
    if any(map(_is_number, found.values())) and not is_titled:
        return {}
    if len({meaning(cell) for cell in found.values()}) < len(found):
        raise _refusal("it has a size twice. Paste rods and bars into products of their own")
    known = {meaning(head): head for head in heads}
    return {index: known.get(meaning(cell), cell) for index, cell in found.items()}


def _heads_from(
    block: Sequence[Sequence[str]], heads: Sequence[str], column: int, line: EtaLine
) -> dict[int, str]:
    """From the cell that took the paste. Several values never start in the column for all sizes."""
    starts = (next((at for at, cell in enumerate(row) if _is_number(cell)), None) for row in block)
    first = min((start for start in starts if start is not None), default=0)
    while first and all(
        _NONE.fullmatch(cell) or _is_number(cell) for row in block for cell in row[first - 1 : first]
    ):
        first -= 1
    width = max((at + 1 for row in block for at, cell in enumerate(row) if cell), default=0) - first
    room = heads[column or int(width > 1 or not line.takes_one) :]
    if width > len(room):
        raise _refusal(
            f"the block has {width} columns, and there is room for {len(room)} from here. "
            "Copy it with its row of sizes, or add the sizes first"
        )
    return dict(zip(range(first, first + width), room, strict=False))


def _plain(text: str) -> str:
    return plain_name(_UNIT.sub("", text).replace("tau", "τ")).casefold()


def _named(labels: Sequence[str], lines: Sequence[EtaLine]) -> EtaLine | None:
    """The line whose symbol is a cell of the labels, or a cell's last word."""
    cells = [_UNIT.sub("", cell).strip() for cell in labels]
    for names in (cells, [cell.split()[-1] for cell in cells if cell]):
        for line in lines:
            if {*map(_plain, names)} & {*map(_plain, (line.symbol, *line.also))}:
                return line
    return None


def _lines_for(
    labels: Sequence[Sequence[str]], lines: Sequence[EtaLine], row: int
) -> tuple[Sequence[EtaLine | None], list[str]]:
    """The line of each row, and the labels of those that have none."""
    named = [_named(cells, lines) for cells in labels]
    if found := [line for line in named if line]:
        if twice := next((line for line in found if found.count(line) > 1), None):
            raise _refusal(f"it has {twice.symbol} twice. Paste one range, grade or quantity at a time")
        return named, [
            " ".join(cells).strip()[:60] or "a row"
            for cells, line in zip(labels, named, strict=True)
            if not line
        ]
    if len(labels) > 1 and any(_plain(cell) for cells in labels for cell in cells):
        raise _refusal("no row has a symbol of this table. Copy the values alone, in the order of its lines")
    if row + len(labels) > len(lines):
        raise _refusal(
            f"the block has {len(labels)} rows, and there is room for {len(lines) - row} from here"
        )
    return lines[row : row + len(labels)], []


def _cells_of(line: EtaLine, given: dict[str, str], labels: Sequence[str]) -> list[tuple[EtaLine, str, str]]:
    scale = _scale(line, labels)
    texts = {head: "" if _NONE.fullmatch(cell) else _scaled(cell, scale) for head, cell in given.items()}
    if not line.takes_each:
        if len(values := set(texts.values()) - {""}) > 1:
            raise _refusal(f"{line.symbol} takes one value for all sizes")
        texts = {EVERY: "".join(values)}
    elif EVERY in texts and not line.takes_one:
        raise _refusal(f"{line.symbol} must be given for each size")
    return [(line, head, text) for head, text in texts.items()]


def _scale(line: EtaLine, labels: Sequence[str]) -> float:
    """From the unit that the row states in brackets, to the line's."""
    stated = next((unit for cell in labels for unit in _UNIT.findall(cell) if not _NONE.fullmatch(unit)), "")
    if not stated or plain_name(stated) == plain_name(line.unit):
        return 1.0
    try:
        return convert(1, stated, line.unit)
    except (ValueError, KeyError):
        raise _refusal(
            f"{line.symbol} is in {line.unit or 'no unit'} here, and the block gives [{stated}]"
        ) from None


def _scaled(cell: str, scale: float) -> str:
    number = number_of(cell)
    return f"{number * scale:.12g}" if isinstance(number, float) else cell
