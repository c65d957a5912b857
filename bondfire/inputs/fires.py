"""The fire that a name or a file stands for."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

from bondfire.errors import InputError, public_errors, refusal, within
from bondfire.inputs.tables.sources import (
    ColumnChoice,
    TableLike,
    TableSource,
    is_data,
    needs_table,
    source_of,
)
from bondfire.inputs.values import parse_number, shown
from thermal.fires import (
    ASTM_E119,
    HCM,
    RABT_RAIL,
    RABT_ROAD,
    RWS,
    External,
    Fire,
    Hydrocarbon,
    Iso834,
    Parametric,
)

NAMED_FIRES: dict[str, Fire] = {
    "iso834": Iso834(),
    "hydrocarbon": Hydrocarbon(),
    "external": External(),
    "astm-e119": ASTM_E119,
    "rws": RWS,
    "hcm": HCM,
    "rabt-road": RABT_ROAD,
    "rabt-rail": RABT_RAIL,
}
_PARAMETRIC = re.compile(r"\s*parametric\s*(?::(.*))?", re.IGNORECASE | re.DOTALL)
_SYMBOLS = {"o": "opening_factor_m05", "b": "absorptivity_j_m2s05k", "q": "fire_load_mj_m2"}
_ROOM = ("floor_m2", "height_m", "enclosure_m2", "openings_m2", "opening_height_m", "floor_load_mj_m2")
_PARAMETERS = (
    "A parametric fire takes O, b and q, as in parametric:O=0.04,b=1160,q=200,growth=medium, "
    f"or b and the room's {', '.join(_ROOM)}"
)


@public_errors()
def fire_for(fire: TableLike | Fire, base: Path | None = None, columns: ColumnChoice | None = None) -> Fire:
    """A named curve, the furnace record in a table (whose path starts at ``base``), or a fire as it is."""
    if is_record(fire):
        source = source_of(fire, "fire", columns, base or Path())
        # Path.exists raises on a very long name.
        if not (source.path.suffix or os.path.exists(source.path)):  # noqa: PTH110
            raise refusal(
                "fire", repr(str(source.name if isinstance(fire, TableSource) else fire)), _choices()
            )
        from bondfire.inputs.tables.furnace import read_furnace

        return read_furnace(source)
    if columns is not None:
        raise needs_table("fire")
    if not (isinstance(fire, str) or hasattr(fire, "temperature_c")):
        raise refusal("fire", shown(fire), _choices())
    if isinstance(fire, str) and (found := _PARAMETRIC.fullmatch(fire)):
        with within("fire"):
            return _parametric(_parameters(found[1] or ""))
    return _named(fire) or cast(Fire, fire)


def is_record(fire: object) -> bool:
    """Whether a fire is given as a table, which has yet to be read."""
    return not is_curve(fire) and (isinstance(fire, str | os.PathLike | TableSource) or is_data(fire))


def is_curve(fire: object) -> bool:
    """Whether a fire is text that needs no file."""
    return isinstance(fire, str) and bool(_named(fire) or _PARAMETRIC.fullmatch(fire))


def spelling(fire: object) -> str | None:
    """The text from which ``fire_for`` makes exactly this fire, if there is one."""
    if isinstance(fire, Parametric) and fire.convection_w_m2k == Parametric.convection_w_m2k:
        keys = (*_SYMBOLS.values(), "growth")
        return "parametric:" + ",".join(f"{key}={getattr(fire, key)}" for key in keys)
    return next((name for name, curve in NAMED_FIRES.items() if curve == fire), None)


def split_fires(text: str) -> list[str]:
    """Several fires with commas between. A parametric fire's own commas stand before ``key=``."""
    return [part.strip() for part in re.split(r",(?!\s*\w+\s*=)", text)]


def _parameters(text: str) -> dict[str, str]:
    given: dict[str, str] = {}
    for pair in re.split(r",(?=\s*\w+\s*=)", text) if text.strip() else ():
        name, _, value = (part.strip().lower() for part in pair.partition("="))
        key = _SYMBOLS.get(name, name)
        if key in given or key not in (*_SYMBOLS.values(), *_ROOM, "growth"):
            why = "is given twice" if key in given else "is not a known key"
            raise InputError(f"{shown(name)} {why}. {_PARAMETERS}", field="fire")
        given[key] = value
    return given


def _parametric(given: Mapping[str, str]) -> Parametric:
    of_room = any(key in given for key in _ROOM)
    needed = (*_ROOM, _SYMBOLS["b"]) if of_room else tuple(_SYMBOLS.values())
    for key in (*needed, *given):
        if (key in needed) != (key in given) and key != "growth":
            why = "is missing" if key in needed else "follows from the room, so leave it out"
            raise InputError(f"{key} {why}. {_PARAMETERS}", field="fire")
    values: dict[str, Any] = {key: parse_number(given[key], key) for key in needed}
    return (Parametric.of_room if of_room else Parametric)(
        **values, growth=cast(Any, given.get("growth", "medium"))
    )


def _named(fire: object) -> Fire | None:
    curves = NAMED_FIRES.items() if isinstance(fire, str) else ()
    return next((curve for name, curve in curves if _bare(str(fire)) == _bare(name)), None)


def _bare(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter not in " -_")


def _choices() -> str:
    names = ", ".join(NAMED_FIRES)
    return f"{names}, parametric:O=…,b=…,q=… or the file of a furnace record, such as furnace.csv"
