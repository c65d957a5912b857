"""The channels of a furnace test's logger file, each on its own."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bondfire.errors import InputError
from bondfire.inputs.fields import Within
from bondfire.inputs.tables.furnace import FIRE
from bondfire.inputs.tables.headers import Column, read_heading
from bondfire.inputs.tables.mapping import Found, TableKind
from bondfire.inputs.tables.reader import hidden_rows_note, read_table
from bondfire.inputs.tables.sources import TableSource, split_columns
from bondfire.inputs.values import shown
from bondfire.notes import Note, without
from meshes.mesh import Floats

_TIME = FIRE.columns[0]
_READING = Within(-50, 1400, "°C")  # loggers mark an open circuit with values such as −999 and 9999
# The times and the furnace's channels, for an outline. A sensor is named with its place, and so has no key.
LOG = replace(FIRE, columns=(_TIME, replace(FIRE.columns[1], limits=_READING)), has_dead_channels=True)


@dataclass(frozen=True, eq=False)
class Log:
    """``readings_c`` has a row for each channel, with NaN where a cell holds no possible temperature."""

    minutes: Floats
    readings_c: Floats
    notes: tuple[Note, ...]


def split_choice(columns: str) -> tuple[list[str], list[str]]:
    """A choice of a fire's columns, as the items that choose its times and the names of its channels."""
    times, channels = [], []
    for item in split_columns(columns) if columns else ():
        key, has_key, name = item.partition("=")
        heading = read_heading(key, FIRE.columns) if has_key else None
        if heading and heading.column == _TIME:
            times.append(item)
        else:
            channels.append(name if heading else item)
    return times, channels


def _naming(option: str, found: Found) -> str:
    """A channel has no key that the user could give, unlike the times."""
    advice = "Name a sensor or a furnace channel by its heading, or by its place, as in '#4'"
    has_times = any(heading.column == _TIME for heading in found.values())
    return advice if has_times else f'{advice}. Choose the times with {option} "minutes=NAME"'


def read_log(source: TableSource, names: Sequence[str]) -> Log:
    """These channels, at rising times that may start anywhere. ``source.columns`` may choose the times."""
    keys = [f"channel_{number}" for number in range(1, len(names) + 1)]
    columns = [_TIME, *(Column(key, "(?!)", _READING) for key in keys)]
    kind = TableKind(columns, ["minutes", *keys], has_dead_channels=True, naming=_naming)
    picks = [*split_choice(source.columns)[0], *map("{}={}".format, keys, names)]
    table = read_table(replace(source, columns="".join(f"{pick};" for pick in picks)), kind)
    minutes: list[float] = []
    rows: list[list[float | None]] = []
    for row in table.rows:
        time, readings = row["minutes"], [row.numbers.get(key) for key in keys]
        if minutes and (time, readings) == (minutes[-1], rows[-1]):
            continue
        if minutes and not time > minutes[-1]:
            raise InputError(f"{row.place}: {time:g} min must be later than the row before, {minutes[-1]:g}")
        minutes.append(time)
        rows.append(readings)
    for key, name, first_c in zip(keys, names, rows[0], strict=True):
        if minutes[0] == 0 and 250 <= (first_c or 0) <= 330 and not table.is_confirmed(key):
            raise InputError(
                f"{table.rows[0].place}: {shown(name)} starts at {first_c:g} °C. If that is kelvin, head the "
                "column with [K]. To confirm °C, name it by its place, as in '#3 [°C]'"
            )
    notes = (*without(table.notes, "table-read"), *hidden_rows_note(table))
    return Log(np.array(minutes), np.array(rows, dtype=float).T, notes)
