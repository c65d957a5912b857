"""Temperature profiles from a table, such as those of another program."""

import re
from dataclasses import dataclass, field

from bondfire.errors import InputError
from bondfire.inputs.fields import DIAMETER, MINUTES, Within
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import SheetRow, UserTable, hidden_rows_note, read_table
from bondfire.inputs.tables.sources import TableLike, source_of
from bondfire.inputs.units import convert
from bondfire.inputs.values import shown
from bondfire.notes import Note
from thermal.fires import Iso834

_TEMPERATURE = Within(-50, 1400, "°C")
_AT_TIME = rf"(?:{headers.TEMPERATURE})?(?:at|after|t)?(?:rei|r|f)?[0-9]+(?:\.[0-9]+)?(?:min|minutes|h|s)?"
_DEPTH = Within(-5000, 5000, "mm")  # negative on the rod outside the concrete
_TIMES, _DEPTHS = "R30, R60 …", "0 mm, 20 mm …"
_SUBTITLE = (
    r"\W*(?:(?:time|zeit|temps|t)\W*)?(?:(?:rei|r|f) ?([0-9]+)|([0-9]+(?:[.,][0-9]+)?) ?(min|minutes|s|h))\W*"
)
_COMSOL = re.compile(r"T(?: \((.+)\))? @ (?:t|Time)=([0-9]+(?:\.[0-9]+)?(?:E[0-9])?) ?(s|min|h)?")
_FREEZING_K = 273.0
_COLUMNS = (
    Column("minutes", rf"minutes?|min|(?:fire)?rating|{headers.TIME}", MINUTES),
    Column(
        "depth_mm",
        headers.named("depth|position|distance|tiefe|profondeur|profondita", symbols="x|z"),
        _DEPTH,
        by_unit=True,
    ),
    Column(
        "temperature_c",
        headers.named(headers.TEMPERATURE_NOUNS, "bond|mortar|mortel|verbund", headers.TEMPERATURE_SYMBOLS),
        _TEMPERATURE,
        by_unit=True,
        plain=headers.TEMPERATURE,
        ousts=("peak_c",),
    ),
    Column("peak_c", "peak", _TEMPERATURE),
    Column("diameter_mm", headers.DIAMETER, DIAMETER),
    Column("hef_mm", headers.EMBEDMENT, _DEPTH),
    Column("fastener", "fastener", None),
    # T1 and T2 are thermocouples rather than times.
    Column(_TIMES, rf"(?!(?:t|θ|temp|temperature)[0-9]$){_AT_TIME}", _TEMPERATURE, repeats="min"),
    Column(
        _DEPTHS,
        rf"(?:{headers.TEMPERATURE})?(?:at)?(?:x|z|depth)?[0-9]+(?:\.[0-9]+)?[cm]?m",
        _TEMPERATURE,
        repeats="mm",
    ),
)


def _reworded(cells: list[object]) -> list[object]:
    """Abaqus calls a temperature NT11. COMSOL's times have no unit: long ones are seconds."""
    timed = [_COMSOL.fullmatch(str(cell).strip()) for cell in cells]
    usual = "s" if any(one and float(one[2]) > MINUTES.high for one in timed) else None
    return [
        f"T {float(one[2]):g} {one[3] or usual} [{one[1] or '°C'}]"
        if one and (one[3] or usual)
        else "?"
        if one
        else re.sub(r"^NT11(?![0-9])", "T", cell)
        if isinstance(cell, str)
        else cell
        for cell, one in zip(cells, timed, strict=True)
    ]


PROFILES = TableKind(
    _COLUMNS,
    [f"depth_mm or hef_mm or {_DEPTHS}", f"temperature_c or {_TIMES} or {_DEPTHS}"],
    main="temperature_c",
    section=_SUBTITLE,
    reword=_reworded,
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
    notes: tuple[Note, ...] = field(default=(), compare=False, repr=False)  # on how its table was read


def read_profiles(profiles: TableLike) -> tuple[FileProfile, ...]:
    """Profiles from a long table, one with a column for each time or depth, or a block for each time.

    A long table's ``peak_c``, the highest temperature so far, counts where it is the higher.
    """
    table = read_table(source_of(profiles, "profiles"), PROFILES)
    columns = _temperature_columns(table)
    # With no other depth, a column headed "embedment depth" is the position along it.
    has_depths = "depth_mm" in table.headings or next(iter(columns)).startswith(_DEPTHS)
    depth = "depth_mm" if has_depths else "hef_mm"
    if len({row.texts.get("fastener") for row in table.rows}) > 1:
        raise InputError(f"{table.place}: holds several fasteners: keep the rows of one")
    points: dict[_Key, dict[float, float]] = {}
    for row in table.rows:
        stated, diameter_mm, hef_mm = (
            row[key] if key in table.headings and key != depth else None
            for key in ("minutes", "diameter_mm", "hef_mm")
        )
        for key, (minutes, at_mm) in columns.items():
            time = next((one for one in (minutes, stated, _subtitle_minutes(row)) if one is not None), None)
            profile = points.setdefault((time, diameter_mm, hef_mm), {})
            theta_c = (
                max(row[key], row.numbers.get("peak_c", row[key])) if key == "temperature_c" else row[key]
            )
            depth_mm = row[depth] if at_mm is None else at_mm
            if profile.setdefault(depth_mm, theta_c) != theta_c:
                raise InputError(
                    f"{row.place}: depth {depth_mm:g} mm has a second temperature. "
                    "Tell profiles apart by the columns minutes, diameter_mm and hef_mm"
                )
    notes = (*table.notes, *hidden_rows_note(table))
    found = tuple(_profile(key, points[key], table.place, notes) for key in points)
    if not any(map(table.is_confirmed, columns)):
        _check_celsius(found, table, next(iter(columns)))
    return found


def _subtitle_minutes(row: SheetRow) -> float | None:
    time = re.fullmatch(_SUBTITLE, row.section, re.IGNORECASE)
    return convert(float((time[1] or time[2]).replace(",", ".")), time[3] or "min", "min") if time else None


def _temperature_columns(table: UserTable) -> dict[str, tuple[float | None, float | None]]:
    """The key of each column of temperatures, and the time or the depth that its heading gives."""
    times, depths = (
        {key: float(key.partition(":")[2]) for key in table.headings if key.startswith(f"{kind}:")}
        for kind in (_TIMES, _DEPTHS)
    )
    if times and {"minutes", "temperature_c"} & set(table.headings):
        raise InputError(
            f"{table.place}: give minutes and temperature_c, or one column for each time, not both"
        )
    for key, minutes in times.items():
        if minutes > MINUTES.high:
            raise InputError(f"{table.place}: the column {table.headings[key]!r} must be a time in minutes")
    if depths and not (times or {"depth_mm", "temperature_c"} & set(table.headings)):
        return {key: (None, depth_mm) for key, depth_mm in depths.items()}
    if not (times or "temperature_c" in table.headings) or not {"depth_mm", "hef_mm"} & set(table.headings):
        there = ", ".join(map(shown, list(table.labels.values())[:40]))
        raise InputError(
            f"{table.place}: needs a column depth_mm, and one of temperatures. Its headings are {there}"
        )
    return {key: (minutes, None) for key, minutes in times.items()} or {"temperature_c": (None, None)}


def _check_celsius(profiles: tuple[FileProfile, ...], table: UserTable, key: str) -> None:
    """Kelvin never fall below 273, and show in a bond hotter than the fire, or one that ends at 293."""
    if min(min(one.temperature_c) for one in profiles) < _FREEZING_K:
        return
    for one in profiles:
        hottest_c, (inner_c, end_c) = max(one.temperature_c), one.temperature_c[-2:]
        if one.minutes is not None and hottest_c > (gas_c := Iso834().temperature_c(60 * one.minutes)) + 0.5:
            sign = f"at {one.minutes:g} min it has {hottest_c:g} °C, more than the {gas_c:.0f} °C of ISO 834"
        elif 283 <= end_c <= 303 and abs(inner_c - end_c) < 1 and hottest_c > end_c + 200:
            sign = f"it levels off at {end_c:g} °C"
        else:
            continue
        raise InputError(
            f"{table.place}: looks like kelvin: nothing is below 273, and {sign}. {table.kelvin_remedy(key)}"
        )


def _profile(key: _Key, points: dict[float, float], place: str, notes: tuple[Note, ...]) -> FileProfile:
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
    return FileProfile(*key, depth_mm, tuple(points[depth] for depth in depth_mm), notes)
