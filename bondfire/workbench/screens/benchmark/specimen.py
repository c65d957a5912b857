"""From what the furnace test's form holds to the keywords and the command of ``compare``."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from bondfire.inputs.tables.outline import ColumnOutline, SheetOutline
from bondfire.workbench.state.flags import flags_of
from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.columns import name_of

KINDS = {"rod": "One rod", "slab": "A plain slab", "case": "A fastening's file"}
_OF_HEAT = ("conductivity", "moisture_percent", "density_kg_m3", "convection_w_m2k", "accuracy")
_OF_ROD = ("diameter_mm", "hef_mm", "thickness_mm", "steel", "exposed_mm", "hole_mm", "edge_mm", "protection")
_IN_DOSSIER = ("diameter_mm", "hef_mm", "thickness_mm", "steel", "fire_column")
OF_WORTH = ("minutes", "alpha_sus", "temperature_range", "drilling", "hole_condition")
PLACES = {
    "rod": ("depth_mm", "radius_mm"),
    "edge": ("depth_mm", "radius_mm", "x_mm", "y_mm"),
    "slab": ("depth_mm",),
    "case": ("depth_mm", "fastener", "radius_mm", "x_mm", "y_mm"),
}
_FURNACE = re.compile(r"furnace|ofen|oven|brandraum|\bfour\b|\bgas\b", re.IGNORECASE)


def kind_in(values: Values) -> str:
    return kind if (kind := str(values.get("specimen"))) in KINDS else "rod"


def layout_in(values: Values) -> str:
    """The key of ``PLACES``. A rod at a heated edge is solved in 3D, where a radius names no one point."""
    return "edge" if (kind := kind_in(values)) == "rod" and values.get("edge_mm") is not None else kind


def keys_in(values: Values) -> tuple[str, ...]:
    """The options that apply. What was typed for another kind of specimen is kept, and not used."""
    own = {
        "rod": (*_OF_ROD, "product", *(OF_WORTH if values.get("product") else ())),
        "slab": ("thickness_mm",),
        "case": ("case", *OF_WORTH),
    }
    return (*own[kind_in(values)], *_OF_HEAT, *(() if furnace_in(values) else ("fire",)))


def furnace_in(values: Values) -> list[str]:
    return [*map(str, listed)] if isinstance(listed := values.get("furnace"), list) else []


def sensors_in(values: Values) -> list[dict[str, Any]]:
    listed = values.get("sensor")
    return [one for one in listed if isinstance(one, dict)] if isinstance(listed, list) else []


def is_placed(sensor: Mapping[str, Any], kind: str) -> bool:
    return any(key in sensor for key in PLACES[kind])


def table_in(values: Values) -> str:
    return "#".join(str(part) for part in (values.get("log"), values.get("sheet")) if part)


def time_choice(values: Values) -> str:
    """As an item of a choice of columns, or "" where the reader's own guess holds."""
    number, unit = values.get("time_column"), values.get("time_unit")
    return f"minutes=#{number}{f' [{unit}]' if unit else ''};" if number else ""


def lacking(values: Values) -> list[str]:
    """What is still to do before anything can be compared."""
    kind = kind_in(values)
    needed = {
        "rod": {"diameter_mm": "Give the rod's diameter.", "hef_mm": "Give its embedment."},
        "slab": {"thickness_mm": "Give the slab's thickness."},
        "case": {"case": "Choose the fastening's file."},
    }
    steps = [step for key, step in needed[kind].items() if values.get(key) is None]
    if kind != "case" and not any(is_placed(one, layout_in(values)) for one in sensors_in(values)):
        steps.append("Give the depth of each thermocouple that is to be compared.")
    return steps


def keywords_in(values: Values) -> dict[str, Any] | None:
    if not values.get("log") or lacking(values):
        return None
    kind = layout_in(values)
    given = {key: values.get(key) for key in keys_in(values)} | {
        "fire_column": time_choice(values) + "".join(f"{name};" for name in furnace_in(values)) or None,
        "sensor": [_sensor(one, kind) for one in sensors_in(values) if is_placed(one, kind)] or None,
    }
    return {"log": table_in(values), **{key: one for key, one in given.items() if one is not None}}


def command_of(keywords: Mapping[str, Any]) -> list[str]:
    """Of keywords that gave a result."""
    rest = {key: one for key, one in keywords.items() if key not in ("log", "case")}
    rest["sensor"] = [*map(_spelt, rest.get("sensor", ()))] or None
    return ["compare", keywords["log"], *filter(None, [keywords.get("case")]), *flags_of(rest)]


def for_dossier(values: Values) -> dict[str, Any] | None:
    """The test as keywords of ``dossier``. None unless it is of one rod, and none of it would be lost."""
    keywords = keywords_in(values) if kind_in(values) == "rod" else None
    if not keywords or keywords.keys() - {"log", "sensor", "product", *OF_WORTH, *_IN_DOSSIER}:
        return None
    if any("depth_mm" not in one or "name" not in one for one in keywords["sensor"]):
        return None
    own = {f"log_{key}": keywords.get(key) for key in _IN_DOSSIER}
    return {"log": keywords["log"], "sensor": [*map(_spelt, keywords["sensor"])], **own}


def channels_of(sheet: SheetOutline) -> list[str]:
    """The shortest clear name of each column that could hold temperatures."""
    times = {*sheet.guess.get("minutes", ()), *sheet.open.get("minutes", ())}
    return [_short(one, sheet) for one in sheet.columns if one.number not in times]


def likely_furnace(channels: Iterable[str]) -> list[str]:
    return [name for name in channels if _FURNACE.search(name)]


def named_channels(values: Values) -> list[str]:
    """Those of the furnace and of the sensors."""
    sensors = (str(one["name"]) for one in sensors_in(values) if "name" in one)
    return [*dict.fromkeys([*furnace_in(values), *sensors])]


def with_channels(
    values: Values, channels: Iterable[str], furnace: Iterable[str]
) -> list[dict[str, Any]] | None:
    """The sensors, with a row for each channel that is not the furnace's. Placed ones always stay."""
    free = [name for name in channels if name not in furnace]
    kept = [one for one in sensors_in(values) if one.keys() != {"name"} or one["name"] in free]
    return [*kept, *({"name": name} for name in free if all(one.get("name") != name for one in kept))] or None


def _short(column: ColumnOutline, sheet: SheetOutline) -> str:
    others = {"".join(one.name.casefold().split()) for one in sheet.columns if one is not column}
    own = name_of(column, sheet)
    is_clear = own == column.heading and "".join(column.name.casefold().split()) not in {"", *others}
    name = column.name if is_clear else own
    return f"#{column.number}" if "=" in name else name


def _sensor(row: Mapping[str, Any], kind: str) -> dict[str, Any]:
    sensor = {key: row[key] for key in ("name", *PLACES[kind]) if key in row}
    if sensor.keys() & {"x_mm", "y_mm"}:
        sensor["position_mm"] = [sensor.pop(key, "") for key in ("x_mm", "y_mm")]
    return sensor


def _spelt(sensor: Mapping[str, Any]) -> str:
    across = ";".join(map(str, sensor.get("position_mm") or [sensor.get("radius_mm", "")]))
    rod = f"#{sensor['fastener']}" if "fastener" in sensor else ""
    return f"{sensor['name']}={sensor['depth_mm']}{across and '@'}{across}{rod}"
