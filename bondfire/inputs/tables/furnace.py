"""A measured fire curve, from a table."""

from pathlib import Path

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.fields import MINUTES, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.reader import read_table
from thermal.fires import FurnaceRecord

_GAS = "furnace|oven|gas|fire|ofen|brandraum|brand|four|gaz|forno"
_MEAN = "mean|average|avg|mittel(?:wert)?|mittlere|moyenne"
_QUALIFIERS = f"{_GAS}|{_MEAN}|actual|measured|ist|mesuree"
_COLUMNS = (
    # Loggers count seconds as often as minutes, and seconds read as minutes make a far colder fire.
    Column("minutes", rf"minutes?|min|{headers.TIME}", MINUTES, vague=headers.TIME),
    Column(
        "temperature_c",
        headers.named(
            f"{headers.TEMPERATURE_NOUNS}|{_GAS}|{_MEAN}", _QUALIFIERS, f"(?:{headers.TEMPERATURE_SYMBOLS})g?"
        ),
        Within(-20, 1400, "°C"),
    ),
)


def read_furnace(path: StrPath) -> FurnaceRecord:
    """Columns minutes and temperature_c, from 0 min, with rising times."""
    table = read_table(path, _COLUMNS, ["minutes", "temperature_c"])
    points: list[tuple[float, float]] = []
    for row in table.rows:
        point = row["minutes"], row["temperature_c"]
        if not points and point[0] != 0:
            raise InputError(f"{row.place}: the record starts at {point[0]:g} min: add a first row for 0 min")
        if not points and 250 <= point[1] <= 330:
            raise InputError(
                f"{row.place}: the record starts at {point[1]:g} °C. For kelvin, head the column 'T [K]'"
            )
        if points and point[1] < 10 and points[-1][1] > 100:
            raise InputError(
                f"{row.place}: the fire drops from {points[-1][1]:g} to {point[1]:g} °C, as with a "
                "failed thermocouple or a thousands mark: mend or delete the row"
            )
        if points and point == points[-1]:
            continue
        if points and not point[0] > points[-1][0]:
            raise InputError(
                f"{row.place}: {point[0]:g} min must be later than the row before, {points[-1][0]:g}"
            )
        points.append(point)
    if len(points) < 2:
        raise InputError(f"{table.place}: has one point: a fire needs at least two")
    return FurnaceRecord(points=tuple(points), name=Path(path).name)
