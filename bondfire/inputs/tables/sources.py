"""Where a table comes from: a file, or Python's data written as CSV, with the user's choice of columns."""

import csv
import datetime
import io
import os
import re
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from pathlib import Path
from typing import Any, Protocol

from bondfire.errors import InputError, refusal
from bondfire.files import StrPath
from bondfire.inputs.text import read_bytes
from bondfire.inputs.values import native, parse_path, shown

MAX_TABLE_MB = 20
# The columns of an array that has no headings, by the argument that takes it.
_ORDERS: dict[str, Sequence[tuple[str, ...]]] = {
    "fire": [("minutes", "temperature_c")],
    "profiles": [("depth_mm", "temperature_c"), ("minutes", "depth_mm", "temperature_c")],
    "tests": [
        ("temperature_c", "bond_strength_mpa"),
        ("temperature_c", "load_kn", "diameter_mm", "embedment_mm"),
    ],
    **{
        f"{material}_table": [("temperature_c", "conductivity_w_mk", "specific_heat_j_kgk", "density_kg_m3")]
        for material in ("concrete", "steel", "mortar")
    },
}


class _Array(Protocol):
    def __array__(self) -> Any: ...


@dataclass(frozen=True, kw_only=True)
class TableSource:
    """A table that has not been read yet. ``content`` is None for a file."""

    path: Path
    content: bytes | None = field(default=None, repr=False)
    sheet: str = ""
    columns: str = ""  # as ``parse_columns`` leaves them
    option: str = ""  # the flag that chooses them
    names_decide: bool = False  # as in manifests that record no choice: a known name beats a fitting unit

    def __str__(self) -> str:
        return f"{self.path}#{self.sheet}" if self.sheet else str(self.path)

    @property
    def name(self) -> str:
        """For results, which are handed on and so name no folder."""
        return f"{self.path.name}#{self.sheet}" if self.sheet else self.path.name

    def read(self) -> bytes:
        return read_bytes(self.path, MAX_TABLE_MB) if self.content is None else self.content


# A path, a DataFrame, a mapping of arrays, an array of rows, or one array for each column.
TableLike = StrPath | TableSource | _Array | Mapping[Any, Any] | Sequence[Any]
# "load_kn=F, temperature_c=TE1", its items as a list, or {"load_kn": "F", "temperature_c": ["TE1", "TE2"]}.
ColumnChoice = str | Sequence[str] | Mapping[str, str | Sequence[str]]


def column_keyword(argument: str) -> str:
    """The keyword that chooses the columns of the table in ``argument``."""
    return f"{argument.removesuffix('_table')}_column"


def source_of(
    table: Any, argument: str, columns: ColumnChoice | None = None, folder: Path = Path()
) -> TableSource:
    """The table that ``argument`` was given. ``book.xlsx#Name`` chooses a worksheet."""
    if isinstance(table, TableSource):
        source = table
    elif is_data(table):
        content = _as_csv(_named_columns(table, argument), argument)
        source = TableSource(path=Path(f"{argument}-{zlib.crc32(content):08x}.csv"), content=content)
    elif isinstance(table, str | os.PathLike):
        name = str(parse_path(table, argument))
        chosen = re.fullmatch(r"(.+?\.(?:xls[xmb]?|ods))#(.+)", name, re.IGNORECASE)
        source = TableSource(path=folder / (chosen[1] if chosen else name), sheet=chosen[2] if chosen else "")
    else:
        raise refusal(argument, shown(table), "the path of a file, a DataFrame, or arrays of numbers")
    keyword = column_keyword(argument)
    return replace(
        source,
        columns=source.columns if columns is None else parse_columns(columns, keyword),
        option=source.option or "--" + keyword.replace("_", "-"),
    )


def optional_source(table: Any, argument: str, columns: ColumnChoice | None) -> TableSource | None:
    """The same for a table that may be left out, in which case no columns can be chosen."""
    if table is None and columns is not None:
        raise needs_table(argument)
    return None if table is None else source_of(table, argument, columns)


def needs_table(argument: str) -> InputError:
    """The refusal of columns that are chosen from no table."""
    keyword, flag = column_keyword(argument), "--" + argument.replace("_", "-")
    return InputError(
        f"{keyword} names columns of a table: give its file as {argument} ({flag})", field=keyword
    )


def parse_columns(choice: Any, name: str) -> str:
    """A choice of columns as one text, whose items each end in a semicolon."""
    if isinstance(choice, Mapping):
        pairs = (
            (key, names if isinstance(names, list | tuple) else [names]) for key, names in choice.items()
        )
        choice = [f"{key}={one}" for key, names in pairs for one in names]
    elif isinstance(choice, str):
        choice = split_columns(choice)
    items = list(choice) if isinstance(choice, list | tuple) else []
    if not (0 < len(items) <= 200 and all(isinstance(item, str) and item.strip() for item in items)):
        raise refusal(name, shown(choice), "names of columns, such as 'TC1,TC2' or 'temperature_c=TC1'")
    return "".join(f"{item.strip()};" for item in items)


def split_columns(text: str) -> list[str]:
    """Items end at semicolons, or else at commas outside brackets."""
    if ";" in text:
        return text.strip().removesuffix(";").split(";")
    return re.split(r",(?![^(\[]*[)\]])", text)


def is_data(value: Any) -> bool:
    """Whether a value is one table of Python's, rather than a name, a file or a list of tables."""
    if isinstance(value, Mapping) or _is_frame(value):
        return True
    return _is_series(value) and len(value) > 0 and all(map(_holds_numbers, value))


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and hasattr(value, "items")


def _is_series(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _holds_numbers(value: Any) -> bool:
    return _is_series(value) and not _is_frame(value) and isinstance(next(iter(value), None), Real)


def _named_columns(data: Any, argument: str) -> list[tuple[Any, Any]]:
    if isinstance(data, Mapping):
        return list(data.items())
    if _is_frame(data):
        return [*_index_columns(data), *data.items()]
    if names := getattr(getattr(data, "dtype", None), "names", None):
        return [(name, data[name]) for name in names]
    parts: list[Any] = list(data)
    orders = {len(order): order for order in _ORDERS.get(argument, ())}
    as_columns = len(parts) in orders
    as_rows = len({len(part) for part in parts}) == 1 and len(parts[0]) in orders
    if as_columns and as_rows:  # a square: an array holds rows, and several arrays are columns
        as_rows = hasattr(data, "ndim")
        as_columns = not as_rows and all(hasattr(part, "ndim") for part in parts)
    if not (as_columns or as_rows):
        known = " or ".join(f"({', '.join(order)})" for order in orders.values()) or "named"
        raise InputError(
            f"{argument}: {len(parts)} × {len(parts[0])} numbers do not tell which are the columns, which "
            f"must be {known}. Give a mapping from each column's name to its values",
            field=argument,
        )
    columns: list[Any] = parts if as_columns else list(zip(*parts, strict=True))
    return list(zip(orders[len(columns)], columns, strict=True))


def _index_columns(frame: Any) -> Iterator[tuple[Any, Any]]:
    """The levels of the index that have a name or hold times, unless a column repeats them."""
    for level, name in enumerate(frame.index.names):
        values = frame.index.get_level_values(level)
        name = name or ("Time" if values.dtype.kind in "mM" else None)
        if name and name not in list(frame.columns):
            yield name, values


def _heading(name: Any) -> str:
    """pandas calls an empty cell of a header "Unnamed: 0_level_1"."""
    parts = map(_cell, name if isinstance(name, tuple) else (name,))
    return " ".join(part for part in parts if not re.fullmatch(r"Unnamed: \d+_level_\d+", part))


def _as_csv(columns: Sequence[tuple[Any, Any]], argument: str) -> bytes:
    """The text is what is read, so a manifest that holds it holds exactly the input."""
    if not all(_is_series(values) for _, values in columns) or len({len(v) for _, v in columns}) != 1:
        raise InputError(f"{argument}: its columns must be arrays of one length", field=argument)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(_heading(name) for name, _ in columns)
    writer.writerows(zip(*(map(_cell, values) for _, values in columns), strict=True))
    return text.getvalue().encode(errors="replace")


def _cell(value: Any) -> str:
    if value is None or str(value) in ("nan", "NaT", "<NA>", "--"):  # the last is a masked value
        return ""
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):  # nanoseconds would become an int
        value = value.astype(f"{value.dtype.kind}8[us]")
    value = native(value)
    return f"{value.total_seconds()} s" if isinstance(value, datetime.timedelta) else str(value)
