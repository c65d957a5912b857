"""A measured fire curve, from a table."""

from collections.abc import Iterator
from itertools import takewhile
from math import inf

from bondfire.errors import InputError
from bondfire.inputs.fields import MINUTES, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import UserTable, hidden_rows_note, read_table
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, source_of
from bondfire.inputs.values import shown
from bondfire.notes import Note
from thermal.fires import FurnaceRecord

_UNLIT_C = 100.0
_IDLE_C, _IDLE_MIN = 50.0, 2.0  # ISO 834 has 445 °C after two minutes
_HOT_C, _DROP_K_MIN = 200.0, 100.0  # a furnace's lining keeps its gas warm far longer
_SPREAD_K = 200.0  # between channels of one furnace
_GAS = "furnace|oven|gas|fire|ofen|brandraum|brand|four|gaz|forno"
_MEAN = "mean|average|avg|mittel(?:wert)?|mittlere|moyenne"
_QUALIFIERS = f"{_GAS}|{_MEAN}|actual|measured|ist|mesuree"
_COLUMNS = (
    # Loggers count seconds as often as minutes, and seconds read as minutes make a far colder fire.
    Column(
        "minutes",
        rf"minutes?|min|{headers.TIME}",
        MINUTES,
        vague="(?!min(?:utes?)?$).*",
        by_unit=True,
        plain=headers.TIME,
        is_log=True,
    ),
    Column(
        "temperature_c",
        headers.named(
            f"{headers.TEMPERATURE_NOUNS}|{_GAS}|{_MEAN}", _QUALIFIERS, f"(?:{headers.TEMPERATURE_SYMBOLS})g?"
        ),
        Within(-20, 1400, "°C"),
        by_unit=True,
        plain=".*",  # a logger's file also holds the set point and the specimen's temperatures
    ),
)
_NOT_GAS = (
    r"(?i)specimen|sample|anchor|bond|mortar|concrete|steel|unexposed|ambient|set ?point|target"
    r"|\b(?:rod|rise)\b|pr[uü]e?fk|probek|anker|d[uü]e?bel|m[oö]e?rtel|b[eé]ton|stahl|\bsoll|umgebung"
    r"|[eé]prouvette|cheville|acier|consigne|ambiante|[Δ∆]|delta"
)
FIRE = TableKind(_COLUMNS, ["minutes", "temperature_c"], main="temperature_c", unlike=_NOT_GAS)


def read_furnace(record: TableLike, columns: ColumnChoice | None = None) -> FurnaceRecord:
    """Columns minutes and temperature_c, from 0 min, with rising times."""
    table = read_table(source_of(record, "fire", columns), FIRE)
    _check_start(table)
    points: list[tuple[float, float]] = []
    for row in table.rows:
        point = row["minutes"], row["temperature_c"]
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
    notes = (*table.notes, *hidden_rows_note(table), *_disagreement(table), *_late_start(table, points))
    notes += tuple(_drop(table, points))
    return FurnaceRecord(points=tuple(points), name=table.source.name, notes=notes)


def _check_start(table: UserTable) -> None:
    first, *rest = table.rows
    minutes, theta_c = first["minutes"], first["temperature_c"]
    if minutes != 0:
        raise InputError(
            f"{first.place}: the record starts at {minutes:g} min, and elapsed times are never shifted. "
            "If the fire began at 0 min, add that row. If these are times of day, head them 'Clock time'"
        )
    if 250 <= theta_c <= 330 and not table.is_confirmed("temperature_c"):
        raise InputError(
            f"{first.place}: the record starts at {theta_c:g} °C. {table.kelvin_remedy('temperature_c')}"
        )
    if table.clock_start and theta_c > _UNLIT_C:
        raise InputError(
            f"{first.place}: the record starts at {table.clock_start} with {theta_c:g} °C, so the fire began "
            "earlier: add a first row for its start"
        )
    # Still cold after an hour, and from then on logged in steps that are a small part of it.
    if len(rest) > 2 and rest[0]["temperature_c"] < _UNLIT_C < rest[-1]["temperature_c"]:
        gap_min = rest[0]["minutes"]
        if gap_min >= max(60, 10 * (rest[1]["minutes"] - gap_min)):
            raise InputError(
                f"{rest[0].place}: the fire is still cold after a gap of {gap_min:g} min. If the times from "
                "here on are times of day, delete the row before: time is then counted from the first row"
            )


def _late_start(table: UserTable, points: list[tuple[float, float]]) -> Iterator[Note]:
    """A logger that runs before the ignition shortens every fire, too little for it to look cold."""
    idle = list(takewhile(lambda point: point[1] < _IDLE_C, points))
    if 0 < len(idle) < len(points) and idle[-1][0] >= _IDLE_MIN:
        yield Note(
            "late-fire",
            "{table}: the fire still has {theta_c:.0f} °C at {minutes:g} min. If the logger ran before the "
            "ignition, the results are for too short a fire: the record must start at the ignition.",
            weight="warning",
            table=table.name,
            minutes=idle[-1][0],
            theta_c=idle[-1][1],
        )


def _drop(table: UserTable, points: list[tuple[float, float]]) -> Iterator[Note]:
    """A thermocouple that shorts or falls out reads the room's temperature, like a fire that has ended."""
    hot_min, hot_c = 0.0, -inf
    for minutes, theta_c in points:
        if theta_c > _HOT_C:
            hot_min, hot_c = minutes, theta_c
        elif theta_c < _IDLE_C and hot_c - theta_c > _DROP_K_MIN * (minutes - hot_min):
            yield Note(
                "fire-drops",
                "{table}: the fire drops from {hot_c:.0f} to {theta_c:.0f} °C at {minutes:.4g} min, faster "
                "than a furnace cools. If a thermocouple failed there, the results are for too cold a fire.",
                weight="warning",
                table=table.name,
                hot_c=hot_c,
                theta_c=theta_c,
                minutes=minutes,
            )
            return


def _disagreement(table: UserTable) -> Iterator[Note]:
    """A dead thermocouple or a specimen's column makes a mean too cold."""
    row = max(table.rows, key=lambda one: one["temperature_c"] - min(one.channels["temperature_c"].values()))
    channels = row.channels["temperature_c"]
    low, high = min(channels, key=channels.__getitem__), max(channels, key=channels.__getitem__)
    if channels[high] - channels[low] > _SPREAD_K:
        yield Note(
            "channels-differ",
            "{table}: at {minutes:g} min {low} has {low_c:.0f} °C and {high} has {high_c:.0f} °C. "
            "Check that each averaged column is a working thermocouple in the gas.",
            weight="warning",
            table=table.name,
            minutes=row["minutes"],
            low=shown(table.labels[low]),
            low_c=channels[low],
            high=shown(table.labels[high]),
            high_c=channels[high],
        )
