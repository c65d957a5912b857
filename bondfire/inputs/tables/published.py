"""A published table of resistances in fire, in the layouts that ETAs and makers print."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.inputs.fields import DIAMETER, MINUTES, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import SheetRow, UserTable, hidden_rows_note, read_table
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import shown
from bondfire.notes import Note

CellAt = tuple[float, float, float]  # diameter and depth in mm, and minutes
_FORCE = Within(0, 3000, "kN")
_VALUE, _RATINGS, _SIZES = "n0_rk_p_fi_kn", "R30, R60 …", "M8, M10 …"
_NUMBER = r"[0-9]+(?:\.[0-9]+)?"
_SYMBOL = "n0?rk(?:p?fi)?p?"  # not the steel's N_Rk,s,fi, nor a design value
_RATING = r"\b(?:rei|r|f) ?([0-9]+)\b|\b([0-9]+) ?min(?:utes)?\b"
_SIZE = r"(?:\bm|[ø⌀∅]|\bd ?=) ?([0-9]+(?:[.,][0-9]+)?)\b(?! ?[/\"″]| ?in\b)"
_COLUMNS = (
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("hef_mm", f"{headers.EMBEDMENT}|depth|tiefe|profondeur", Within(5, 5000, "mm")),
    Column("minutes", rf"minutes?|min|(?:fire)?rating|feuerwiderstand(?:sdauer)?|{headers.TIME}", MINUTES),
    Column(
        _VALUE,
        headers.named("resistance|widerstand|tragfahigkeit", "characteristic|bond|fire|pullout", _SYMBOL),
        _FORCE,
        by_unit=True,
    ),
    Column(
        _RATINGS,
        rf"(?:{_SYMBOL})?(?:(?:rei|r|f)[0-9]+|[0-9]+(?:min|minutes))|{_SYMBOL}[0-9]+",
        _FORCE,
        repeats="min",
    ),
    Column(_SIZES, rf"(?:m|ø|⌀|∅|d){_NUMBER}(?:mm)?|{_NUMBER}mm", _FORCE, repeats="mm"),
)


def _reworded(cells: list[object]) -> list[object]:
    """The 0 of N⁰ would be taken for a rating."""
    return [re.sub(r"^N[\W_]?[0⁰](?=[\W_]*Rk)", "N", one) if isinstance(one, str) else one for one in cells]


PUBLISHED = TableKind(
    _COLUMNS,
    ["hef_mm", f"{_VALUE} or {_RATINGS} or {_SIZES}"],
    main=_VALUE,
    max_rows=50_000,
    section=rf".{{0,80}}?(?:{_RATING}|{_SIZE}).{{0,80}}",
    reword=_reworded,
)


@dataclass(frozen=True)
class PublishedTable:
    """Only the cells that hold a number."""

    source: TableSource
    forces_kn: Mapping[CellAt, float]
    notes: tuple[Note, ...]


def read_published(
    source: TableSource, diameters_mm: Sequence[float] = (), minutes: Sequence[float] = ()
) -> PublishedTable:
    """Read the table. If it states no diameter or no time, the one value that was asked for stands for it."""
    table = read_table(source, PUBLISHED)
    columns, notes = _force_columns(table), [*table.notes, *hidden_rows_note(table)]
    forces_kn: dict[CellAt, float] = {}
    assumed: dict[str, float] = {}

    def stated(row: SheetRow, key: str, heading: float | None, pattern: str, asked: Sequence[float]) -> float:
        if heading is not None or key in table.headings:
            return row[key] if heading is None else heading
        found = {
            float(match[match.lastindex or 0].replace(",", "."))
            for match in re.finditer(pattern, row.section or _title(table), re.IGNORECASE)
        }
        if len(found) == 1:
            return found.pop()
        if found or len(asked) != 1:
            flag, example = ("--minutes", "R60") if key == "minutes" else ("--diameter", "M12")
            raise InputError(
                f"{row.place}: {key} is not stated. Add a column {key}, or a line such as {example} above "
                f"each block, or give one value with {flag}"
            )
        return assumed.setdefault(key, asked[0])

    for row in table.rows:
        for key, (size_mm, time) in columns.items():
            if (kn := row.numbers.get(key)) is None:  # an empty cell or a dash is no zero
                continue
            at = (
                stated(row, "diameter_mm", size_mm, _SIZE, diameters_mm),
                row["hef_mm"],
                stated(row, "minutes", time, _RATING, minutes),
            )
            if forces_kn.setdefault(at, kn) != kn:
                raise InputError(
                    f"{row.place}: {at[0]:g} × {at[1]:g} mm at {at[2]:g} min has a second resistance, "
                    f"{kn:g} kN after {forces_kn[at]:g} kN: keep the rows of one product and variant"
                )
    if not forces_kn:
        raise InputError(f"{table.place}: holds no resistance")
    for key, value in assumed.items():
        text = "{table} does not state {key}, so it is taken to be for {value:g}, as asked."
        notes.append(
            Note("published-assumed", text, weight="warning", table=table.name, key=key, value=value)
        )
    return PublishedTable(source, forces_kn, tuple(notes))


def _title(table: UserTable) -> str:
    """A title directly above the header, which the reader takes for the header's upper row."""
    at = min(table.labels)
    return table.labels[at].removesuffix(table.own_labels[at])


def _force_columns(table: UserTable) -> dict[str, tuple[float | None, float | None]]:
    """The key of each column of resistances, and the diameter or the time that its heading gives."""
    sizes, times = (
        {key: float(key.partition(":")[2]) for key in table.headings if key.startswith(f"{kind}:")}
        for kind in (_SIZES, _RATINGS)
    )
    given = set(table.headings)
    if sum(map(bool, (sizes, times, _VALUE in given))) != 1 or (
        (sizes and "diameter_mm" in given) or (times and "minutes" in given)
    ):
        raise InputError(
            f"{table.place}: give one column of resistances, or one for each diameter, or one for each "
            "rating, and state neither diameter nor rating twice"
        )
    for key, number in (sizes | times).items():
        limits, heading = DIAMETER if sizes else MINUTES, table.headings[key]
        if not limits.low <= number <= limits.high or re.search(r"[0-9] ?[/-] ?[0-9]", heading):
            raise InputError(
                f"{table.place}: the column {shown(heading)} must be headed by one number, "
                f"from {limits.low:g} to {limits.high:g} {limits.unit}"
            )
    return {key: (sizes.get(key), times.get(key)) for key in sizes or times or [_VALUE]}
