"""Field types for the TOML files. Each checks its value, words its refusal and knows its JSON Schema."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, StringConstraints
from pydantic_core import core_schema

from bondfire.inputs.values import refused, shown, to_class, to_number

Key = TypeVar("Key")


class BadKey(ValueError):
    """``BadKey(key, complaint)``: a fault below the key being checked. The complaint follows the key."""


class _Checked:
    """``Annotated`` metadata that replaces pydantic's validation, which is also quicker to build."""

    def check(self, value: Any) -> Any:
        raise NotImplementedError

    def schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)

    def __get_pydantic_json_schema__(self, core: Any, handler: Any) -> dict[str, Any]:
        return self.schema()


@dataclass(frozen=True)
class Within(_Checked):
    """``Annotated[float, Within(1, 50, "MPa")]``: a finite number, ends included. Text may state a unit."""

    low: float
    high: float
    unit: str = ""
    diameter: bool = False  # accept M12 and Ø12

    def check(self, value: Any) -> float:
        number = to_number(value, self.unit, diameter=self.diameter)
        if not self.low <= number <= self.high:
            in_metres = self.unit == "mm" and 0 < number < self.low <= number * 1000 <= self.high
            hint = "; lengths are in mm, not m" if in_metres else ""
            raise ValueError(f"must be from {self.low:g} to {self.high:g} {self.unit}".rstrip() + hint)
        return number

    def parse(self, value: object, name: str) -> float:
        """The same check for an option or an argument, which ``name`` names in the InputError."""
        try:
            return self.check(value)
        except ValueError as error:
            raise refused(name, value, error) from None

    def schema(self) -> dict[str, Any]:
        number = {"type": "number", "minimum": self.low, "maximum": self.high}
        return {"anyOf": [number, {"type": "string", "pattern": "[0-9]"}]} if self.unit else number


DIAMETER = Within(4, 100, "mm", diameter=True)
MINUTES = Within(0, 1440, "min")
WORKING_LIFE = Within(1, 200)  # years
TEST_TEMPERATURE = Within(-50, 1200, "°C")
TEST_STRENGTH = Within(0.01, 100, "MPa")
REFERENCE_STRENGTH = Within(1, 100, "MPa")
# Wide enough for any solid from insulation to copper; narrow enough to catch kJ for J and g/cm³ for kg/m³.
PROPERTY_TEMPERATURE = Within(-100, 2000, "°C")
CONDUCTIVITY = Within(0.005, 500, "W/mK")
SPECIFIC_HEAT = Within(50, 100_000, "J/kgK")
DENSITY = Within(25, 25_000, "kg/m³")


def _keyed(table: Any, read_key: Callable[[Any], Key], values: _Checked, example: str) -> dict[Key, Any]:
    if not isinstance(table, Mapping) or not table:
        raise ValueError(f"must be a table such as {example}")
    checked: dict[Key, Any] = {}
    for key, value in table.items():
        try:
            name = read_key(key)
        except ValueError as error:
            raise BadKey(key, f": this key {error}, as in {example}") from None
        if name in checked:
            raise BadKey(key, ": this key is given twice, in two spellings")
        try:
            checked[name] = values.check(value)
        except BadKey as error:
            raise BadKey(f"{key}.{error.args[0]}", error.args[1]) from None
        except ValueError as error:
            dotted = '; put a key with a point in quotes: "12.5"' if isinstance(value, Mapping) else ""
            raise BadKey(key, f" = {shown(value)} {error}{dotted}") from None
    return checked


@dataclass(frozen=True)
class PerDiameter(Within):
    """``Annotated[ByDiameter, PerDiameter(1, 50, "MPa")]``: one number, or ``{ 8 = 7.0, M10 = 7.5 }``."""

    def check(self, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return super().check(value)
        one = Within(self.low, self.high, self.unit)
        return _keyed(value, DIAMETER.check, one, "{ 8 = 7.0, M10 = 7.5 }")

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [super().schema(), {"type": "object", "additionalProperties": super().schema()}]}


@dataclass(frozen=True)
class PerRating(_Checked):
    """``{ R30 = …, R60 = … }``, keyed by minutes. No value may rise with time."""

    values: Within

    def check(self, value: Any) -> dict[float, Any]:
        table = dict(sorted(_keyed(value, MINUTES.check, self.values, "{ R30 = 1.7, R60 = 1.3 }").items()))
        for minutes, later in table.items():
            for earlier in (entry for time, entry in table.items() if time < minutes):
                sizes = [size for entry in (earlier, later) if isinstance(entry, dict) for size in entry]
                for size in sizes or [0.0]:
                    before, after = value_at(earlier, size), value_at(later, size)
                    if before is not None and after is not None and after > before:
                        raise BadKey(f"R{minutes:g}", f" = {after:g} must not exceed the earlier {before:g}")
        return table

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": self.values.schema()}


@dataclass(frozen=True)
class PerClass(_Checked):
    """``{ "C25/30" = … }``, keyed by concrete class."""

    values: Within

    def check(self, value: Any) -> dict[str, Any]:
        return _keyed(value, to_class, self.values, '{ "C25/30" = 1.02 }')

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": self.values.schema()}


ByDiameter = float | dict[float, float]
Diameter = Annotated[float, DIAMETER]
Minutes = Annotated[float, MINUTES]
ConcreteClass = Annotated[str, BeforeValidator(to_class)]
# One line with no control characters, which would reach terminals and reports.
Text = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=500, pattern=r"^[^\x00-\x1f\x7f]*$"),
]


def listed(value: Any) -> Any:
    """One value or several, as several."""
    return value if isinstance(value, list | tuple) else [value]


def value_at(values: ByDiameter | None, diameter_mm: float) -> float | None:
    """The value for this diameter, or None. Nothing is interpolated: an ETA assesses sizes one by one."""
    return values.get(diameter_mm) if isinstance(values, dict) else values
