"""Temperature profiles from a table, such as those of another program."""

from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.files import StrPath
from bondfire.inputs.fields import DIAMETER, MINUTES, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.reader import UserTable, read_table

_TEMPERATURE = Within(-50, 1400, "°C")
_AT_TIME = rf"(?:{headers.TEMPERATURE})?(?:at|after|t)?(?:rei|r|f)?[0-9]+(?:\.[0-9]+)?(?:min|minutes|h|s)?"
_DEPTH = Within(-5000, 5000, "mm")  # negative on the rod outside the concrete
_COLUMNS = (
    Column("minutes", rf"minutes?|min|(?:fire)?rating|{headers.TIME}", MINUTES),
    Column(
        "depth_mm",
        headers.named("depth|position|distance|tiefe|profondeur|profondita", symbols="x|z"),
        _DEPTH,
    ),
    Column(
        "temperature_c",
        headers.named(headers.TEMPERATURE_NOUNS, "bond|mortar|mortel|verbund", headers.TEMPERATURE_SYMBOLS),
        _TEMPERATURE,
    ),
    Column("peak_c", "peak", _TEMPERATURE),
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("hef_mm", headers.EMBEDMENT, _DEPTH),
    Column("fastener", "fastener", None),
    # T1 and T2 are thermocouples rather than times.
    Column("R30, R60 …", rf"(?!(?:t|θ|temp|temperature)[0-9]$){_AT_TIME}", _TEMPERATURE, repeats=True),
)
_Key = tuple[float | None, float | None, float | None]


@dataclass(frozen=True)
class FileProfile:
    """Temperatures at rising depths. What the table does not state is None."""

    minutes: float | None
    diameter_mm: float | None
    hef_mm: float | None
    depth_mm: tuple[float, ...]
    temperature_c: tuple[float, ...]


def read_profiles(path: StrPath) -> tuple[FileProfile, ...]:
    """Profiles from a long table (minutes, depth_mm, temperature_c) or a wide one (depth_mm, R30, R60 …).

    A long table's ``peak_c``, the highest temperature so far, counts where it is the higher.
    """
    table = read_table(path, _COLUMNS, ["depth_mm or hef_mm", "temperature_c or R30, R60 …"])
    # With no other depth, a column headed "embedment depth" is the position along it.
    depth = "depth_mm" if "depth_mm" in table.headings else "hef_mm"
    columns = _temperature_columns(table)
    if len({row.texts.get("fastener") for row in table.rows}) > 1:
        raise InputError(f"{table.place}: holds several fasteners: keep the rows of one")
    points: dict[_Key, dict[float, float]] = {}
    for row in table.rows:
        stated, diameter_mm, hef_mm = (
            row[key] if key in table.headings and key != depth else None
            for key in ("minutes", "diameter_mm", "hef_mm")
        )
        for key, minutes in columns.items():
            profile = points.setdefault((stated if minutes is None else minutes, diameter_mm, hef_mm), {})
            theta_c = max(row[key], row.numbers.get("peak_c", row[key])) if minutes is None else row[key]
            if profile.setdefault(row[depth], theta_c) != theta_c:
                raise InputError(
                    f"{row.place}: depth {row[depth]:g} mm has a second temperature. "
                    "Tell profiles apart by the columns minutes, diameter_mm and hef_mm"
                )
    return tuple(_profile(key, points[key], table.place) for key in points)


def _temperature_columns(table: UserTable) -> dict[str, float | None]:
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


def _profile(key: _Key, points: dict[float, float], place: str) -> FileProfile:
    depth_mm = tuple(sorted(points))
    name = "the profile" if key[0] is None else f"the profile at {key[0]:g} min"
    if len(depth_mm) < 2:
        raise InputError(f"{place}: {name} has one point: it needs at least two depths")
    if depth_mm[-1] <= 0:
        raise InputError(f"{place}: {name} has no depth above 0: count it from the heated face inwards")
    if depth_mm[-1] < 5:
        raise InputError(
            f"{place}: {name} ends at {depth_mm[-1]:g} mm. For metres, head the column 'depth [m]'"
        )
    return FileProfile(*key, depth_mm, tuple(points[depth] for depth in depth_mm))
