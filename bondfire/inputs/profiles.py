"""Temperature profiles from a table, such as those of another program."""

from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs import headers
from bondfire.inputs.fields import DIAMETER, MINUTES, Within
from bondfire.inputs.headers import Column
from bondfire.inputs.tables import Table, read_table

_TEMPERATURE = Within(-50, 1400, "°C")
_AT_TIME = rf"(?:{headers.TEMPERATURE})?(?:at|after|t)?(?:rei|r|f)?[0-9]+(?:\.[0-9]+)?(?:min|minutes)?"
_COLUMNS = (
    Column("minutes", rf"minutes?|min|(?:fire)?rating|{headers.TIME}", MINUTES),
    Column("depth_mm", r"depthx?|x|z|position|distance|tiefe|profondeur|profondita", Within(0, 5000, "mm")),
    Column("temperature_c", rf"(?:bond|mortar)?(?:{headers.TEMPERATURE})", _TEMPERATURE),
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("hef_mm", headers.EMBEDMENT, Within(10, 5000, "mm")),
    Column("fastener", "fastener", None),
    # T1 and T2 are thermocouples rather than times.
    Column("R30, R60 …", rf"(?!(?:t|θ|temp|temperature)[0-9]$){_AT_TIME}", _TEMPERATURE, repeats=True),
)
_Key = tuple[float | None, float | None, float | None]


@dataclass(frozen=True)
class Profile:
    """Temperatures at rising depths. What the table does not state is None."""

    minutes: float | None
    diameter_mm: float | None
    hef_mm: float | None
    depth_mm: tuple[float, ...]
    temperature_c: tuple[float, ...]


def read_profiles(path: StrPath) -> tuple[Profile, ...]:
    """Profiles from a long table (minutes, depth_mm, temperature_c) or a wide one (depth_mm, R30, R60 …)."""
    table = read_table(path, _COLUMNS, ["depth_mm", "temperature_c or R30, R60 …"])
    columns = _temperature_columns(table)
    if len({row.texts.get("fastener") for row in table.rows}) > 1:
        raise InputError(f"{table.place}: holds several fasteners: keep the rows of one")
    points: dict[_Key, dict[float, float]] = {}
    for row in table.rows:
        stated, diameter_mm, hef_mm = (
            row[key] if key in table.headings else None for key in ("minutes", "diameter_mm", "hef_mm")
        )
        for key, minutes in columns.items():
            profile = points.setdefault((stated if minutes is None else minutes, diameter_mm, hef_mm), {})
            if profile.setdefault(row["depth_mm"], row[key]) != row[key]:
                raise InputError(
                    f"{row.place}: depth {row['depth_mm']:g} mm has a second temperature. "
                    "Tell profiles apart by the columns minutes, diameter_mm and hef_mm"
                )
    return tuple(_profile(key, points[key], table.place) for key in points)


def _temperature_columns(table: Table) -> dict[str, float | None]:
    """The key of each column of temperatures, and the time that its heading gives."""
    wide: dict[str, float | None] = {
        key: float(key.partition(":")[2]) for key in table.headings if ":" in key
    }
    if wide and {"minutes", "temperature_c"} & set(table.headings):
        raise InputError(
            f"{table.place}: give minutes and temperature_c, or one column for each time, not both"
        )
    for key, minutes in wide.items():
        if minutes is not None and minutes > MINUTES.high:
            raise InputError(f"{table.place}: the column {table.headings[key]!r} must be a time in minutes")
    return wide or {"temperature_c": None}


def _profile(key: _Key, points: dict[float, float], place: str) -> Profile:
    depth_mm = tuple(sorted(points))
    name = "the profile" if key[0] is None else f"the profile at {key[0]:g} min"
    if len(depth_mm) < 2:
        raise InputError(f"{place}: {name} has one point: it needs at least two depths")
    if depth_mm[-1] < 5:
        raise InputError(
            f"{place}: {name} ends at {depth_mm[-1]:g} mm. For metres, head the column 'depth [m]'"
        )
    return Profile(*key, depth_mm, tuple(points[depth] for depth in depth_mm))
