"""Where the thermocouples of a furnace test lie."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from bondfire.errors import InputError, refusal
from bondfire.inputs.documents import Strict, validate
from bondfire.inputs.fields import BadKey, Text, Within
from bondfire.inputs.values import parse_number, shown

MAX_SENSORS = 100
SensorsLike = str | Mapping[str, Any] | list[Any] | tuple[Any, ...]
_FORMS = "NAME=DEPTH on the rod, or NAME=DEPTH@RADIUS or NAME=DEPTH@X;Y in the concrete, such as 'TC1=40'"
_Length = Annotated[float, Within(0, 10_000, "mm")]
_Coordinate = Annotated[float, Within(-100_000, 100_000, "mm")]


class Sensor(Strict):
    """A column of a logger's file, and its place. Without a radius or a position it lies on the rod."""

    name: Text = Field(
        description="The heading of this thermocouple's column in the logger's file, with or without its "
        "unit."
    )
    depth_mm: _Length = Field(
        description="Its depth below the concrete's face. Without a radius or a position, it lies on the rod."
    )
    radius_mm: _Length | None = Field(
        None, description="For a thermocouple in the concrete: its distance from the rod's axis. Not in 3D."
    )
    position_mm: tuple[_Coordinate, _Coordinate] | None = Field(
        None, description="For a thermocouple in the concrete: its position [x, y] in the case's axes."
    )
    fastener: int = Field(1, ge=1, description="The rod of a group on which it lies, counted from 1.")

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if self.radius_mm is not None and self.position_mm is not None:
            raise BadKey("radius_mm", " and position_mm both place the sensor: give one of them")
        return self

    @property
    def on_rod(self) -> bool:
        return self.radius_mm is None and self.position_mm is None


def parse_sensors(given: SensorsLike | None) -> tuple[Sensor, ...]:
    """Texts such as ``TC1=40``, places by name, or tables with the keys of ``[[sensor]]``."""
    items: Any = [given] if isinstance(given, str) else given
    if isinstance(given, Mapping):
        items = [f"{name}={place}" for name, place in given.items()]
    if not items:
        raise InputError(f"give at least one sensor (--sensor): {_FORMS}", field="sensor")
    if not isinstance(items, list | tuple) or len(items) > MAX_SENSORS:
        raise refusal("sensor", shown(given), f"up to {MAX_SENSORS} of {_FORMS}")
    return tuple(map(_sensor, items))


def _sensor(item: object) -> Sensor:
    if isinstance(item, Sensor):
        return item
    if isinstance(item, Mapping):
        return validate(Sensor, item, "sensor")
    form = r"(.*\S)\s*=([^=@#]+)(?:@([^=@#;]+)(?:;([^=@#;]+))?)?(?:#([0-9]{1,3}))?"
    if not (found := re.fullmatch(form, item.strip()) if isinstance(item, str) and len(item) < 300 else None):
        raise refusal("sensor", shown(item), _FORMS)
    name, depth, first, second, fastener = found.groups()
    place = f"sensor {shown(name)}"
    keys: dict[str, Any] = {"name": name, "depth_mm": parse_number(depth, f"{place}: depth_mm")}
    if second:
        keys["position_mm"] = [parse_number(one, f"{place}: position_mm") for one in (first, second)]
    elif first:
        keys["radius_mm"] = parse_number(first, f"{place}: radius_mm")
    return validate(Sensor, keys | {"fastener": int(fastener or 1)}, place)
