"""A mortar's bond values by temperature range, drilling method, hole condition and working life."""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, StrictBool, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import (
    WORKING_LIFE,
    BadKey,
    ByDiameter,
    PerClass,
    PerDiameter,
    Text,
    Within,
    listed,
    value_at,
)
from bondfire.inputs.values import shown
from bondfire.language import Phrase, joined, phrase

# What can be chosen, by its key in every file, and how a label words it.
CHOICES = {
    "temperature_range": phrase("range {name}"),
    "drilling": phrase("{name} drilling"),
    "hole_condition": phrase("{name} hole"),
    "working_life": phrase("{name:g} years"),
}
STRENGTHS = ("tau_rk_cr_mpa", "tau_rk_ucr_mpa")
MAX_COMBINATIONS = 2000
_FACTORS = ("psi0_sus", "psi0_sus_fire", "gamma_inst", "psi_c_exponent")
_Strength = Annotated[ByDiameter, PerDiameter(0.1, 50, "MPa")]
_Share = Annotated[float, Within(0, 1)]
_Years = Annotated[float, WORKING_LIFE]
_Names = Annotated[tuple[Text, ...], BeforeValidator(listed, json_schema_input_type=str | list[str])]
_Lives = Annotated[tuple[_Years, ...], BeforeValidator(listed, json_schema_input_type=float | list[float])]


class Strengths(Strict):
    """Bond values in C20/25 for one service temperature range."""

    tau_rk_cr_mpa: _Strength | None = Field(
        None,
        description="τ_Rk,cr, the characteristic bond strength in cracked C20/25: one number, or by "
        "diameter, such as { M8 = 7.0, M10 = 7.5 }. Every result in fire needs it.",
    )
    tau_rk_ucr_mpa: _Strength | None = Field(
        None,
        description="τ_Rk,ucr, the characteristic bond strength in uncracked C20/25. A check needs it for "
        "pull-out and pry-out.",
    )
    psi0_sus: _Share | None = Field(
        None,
        description="ψ⁰_sus, the product's factor for sustained load at ambient temperature. Default: 0.6.",
    )
    psi0_sus_fire: _Share | None = Field(
        None, description="ψ⁰_sus,fire, the same factor in fire. Default: psi0_sus."
    )
    gamma_inst: Annotated[ByDiameter, PerDiameter(1, 3)] | None = Field(
        None, description="γ_inst, where it depends on the variant. Default: that under [factors]."
    )
    psi_c_exponent: _Share | None = Field(
        None,
        description="The gain in stronger concrete, ψ_c = (f_ck/20)^exponent, at ambient temperature only. "
        "Default: no gain.",
    )

    @model_validator(mode="after")
    def _cracked_is_weaker(self) -> Self:
        _check_order(self.tau_rk_cr_mpa, self.tau_rk_ucr_mpa, "tau_rk_cr_mpa")
        return self


class ConditionRow(Strengths):
    """Values that hold for the choices named here, and for every choice of a kind that is left out."""

    temperature_range: _Names = Field(
        (), description="The service temperature ranges for which this row holds. Default: all."
    )
    drilling: _Names = Field(
        (),
        description='The drilling methods for which it holds, such as "hammer" or ["hammer", "hollow-bit"]. '
        "Default: all.",
    )
    hole_condition: _Names = Field(
        (), description='The hole conditions for which it holds, such as ["dry", "wet"]. Default: all.'
    )
    working_life: _Lives = Field(
        (), description="The working lives for which it holds, in years. Default: all."
    )
    covered: StrictBool = Field(
        True, description="False where the ETA does not cover this combination, which is then refused."
    )

    @model_validator(mode="after")
    def _names_a_choice(self) -> Self:
        if not any(getattr(self, kind) for kind in CHOICES):
            raise ValueError(f"must name what it holds for: {', '.join(CHOICES)}")
        return self


@dataclass(frozen=True)
class Combination:
    """One choice of each kind that the file has, with each value that holds for it and that value's key."""

    chosen: Mapping[str, Any]
    values: Mapping[str, Any]
    keys: Mapping[str, str]

    @property
    def label(self) -> str:
        return label_of(self.chosen)


@dataclass(frozen=True)
class _Source:
    """A table of the file, and the choices that it is limited to."""

    key: str
    table: Strengths
    limits: Mapping[str, frozenset[Any]]

    def holds_for(self, chosen: Mapping[str, Any]) -> bool:
        return all(_plain(chosen[kind]) in names for kind, names in self.limits.items())

    def gives(self, names: Sequence[str]) -> bool:
        return any(getattr(self.table, name) is not None for name in names)


class BondTable(Strengths):
    """Characteristic bond values. Those that vary go in `ranges` or in `conditions`."""

    ranges: dict[Text, Strengths] = Field(
        {},
        description="Values that depend only on the service temperature range, in a table for each range, "
        "such as [bond.ranges.II].",
    )
    conditions: tuple[ConditionRow, ...] = Field(
        (),
        max_length=200,
        description="Values that depend on drilling, hole condition or working life, in a row for each "
        "combination.",
    )
    temperature_range: Text | None = Field(
        None,
        description="The service temperature range to use where a calculation chooses none. Default: the "
        "weakest.",
    )
    drilling: Text | None = Field(
        None, description="The drilling method to use where a calculation chooses none. Default: the weakest."
    )
    hole_condition: Text | None = Field(
        None, description="The hole condition to use where a calculation chooses none. Default: the weakest."
    )
    working_life: _Years | None = Field(
        None,
        description="The working life in years to use where a calculation chooses none. Default: the "
        "weakest.",
    )
    psi_c: Annotated[dict[str, float], PerClass(Within(1, 2))] | None = Field(
        None,
        description='ψ_c by concrete class, in place of psi_c_exponent, such as { "C30/37" = 1.04 }. A '
        "class that is not listed takes the next lower.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.psi_c and any(source.gives(["psi_c_exponent"]) for source in self._sources):
            raise ValueError("give psi_c or psi_c_exponent, not both")
        if self.ranges and (self.tau_rk_cr_mpa or self.tau_rk_ucr_mpa):
            raise ValueError(
                "give the bond strengths under [bond] or under each [bond.ranges.NAME], not both"
            )
        for name, own in () if self.conditions else self.ranges.items() or [("", self)]:
            if not (own.tau_rk_cr_mpa or own.tau_rk_ucr_mpa):
                key = f"ranges.{name}.tau_rk_cr_mpa" if name else "tau_rk_cr_mpa"
                raise BadKey(key, " is missing: add the ETA's bond strength in cracked C20/25")
        for number, row in enumerate(self.conditions if self.ranges else ()):
            for name in row.temperature_range:
                if _plain(name) not in map(_plain, self.ranges):
                    complaint = f" = {shown(name)} must be one of {', '.join(self.ranges)}"
                    raise BadKey(f"conditions[{number}].temperature_range", complaint)
        if not self.combinations:
            raise BadKey("conditions", " must give a bond strength for at least one combination")
        for kind, value in self.chosen.items():
            if self.spelt(kind, value) is None:
                raise BadKey(kind, f" = {shown(value)} {self.limit(kind)}")
        if not self.open:
            raise ValueError(f"chooses {label_of(self.chosen)}, for which it has no values")
        return self

    @property
    def chosen(self) -> dict[str, Any]:
        """What has been chosen, as it was typed."""
        return {kind: value for kind in CHOICES if (value := getattr(self, kind)) is not None}

    @cached_property
    def offered(self) -> dict[str, tuple[Any, ...]]:
        """The choices that the file names, for each kind that it has."""
        found = {}
        for kind in CHOICES:
            names: dict[Any, Any] = {}
            for name in (name for row in self.conditions for name in getattr(row, kind)):
                names.setdefault(_plain(name), name)
            found[kind] = tuple(names.values())
        found["temperature_range"] = tuple(self.ranges) or found["temperature_range"]
        return {kind: choices for kind, choices in found.items() if choices}

    def spelt(self, kind: str, value: Any) -> Any:
        """A choice in the file's own spelling, or None if the file does not name it."""
        offered = self.offered.get(kind, ())
        alike = (name for name in offered if _plain(name) == _plain(value))
        return value if value in offered else next(alike, None)

    @property
    def choices(self) -> str:
        """What a range's name must be, as the end of a sentence."""
        return self.limit("temperature_range")

    def limit(self, kind: str) -> str:
        """What a choice must be, as the end of a sentence."""
        if names := [name if isinstance(name, str) else f"{name:g}" for name in self.offered.get(kind, ())]:
            return f"must be one of {', '.join(names)}"
        return "must be left out: there are no " + (
            "ranges" if kind == "temperature_range" else "values by it"
        )

    @cached_property
    def combinations(self) -> tuple[Combination, ...]:
        """All that the ETA covers, whatever has been chosen."""
        if self.conditions and math.prod(map(len, self.offered.values())) > MAX_COMBINATIONS:
            raise BadKey("conditions", f" must give at most {MAX_COMBINATIONS} combinations")
        found = (
            self._combination(dict(zip(self.offered, names, strict=True)))
            for names in itertools.product(*self.offered.values())
        )
        return tuple(filter(None, found))

    @property
    def open(self) -> list[Combination]:
        """The combinations that agree with what has been chosen."""
        chosen = {kind: self.spelt(kind, value) for kind, value in self.chosen.items()}
        return [one for one in self.combinations if chosen.items() <= one.chosen.items()]

    @property
    def _sources(self) -> list[_Source]:
        rows = [
            _Source(
                f"bond.conditions[{number}]",
                row,
                {kind: frozenset(map(_plain, getattr(row, kind))) for kind in CHOICES if getattr(row, kind)},
            )
            for number, row in enumerate(self.conditions)
        ]
        return [_Source("bond", self, {}), *rows, *map(self._range_source, self.ranges)]

    def _range_source(self, name: str) -> _Source:
        limits = {"temperature_range": frozenset([_plain(name)])}
        return _Source(f"bond.ranges.{name}", self.ranges[name], limits)

    def _combination(self, chosen: dict[str, Any]) -> Combination | None:
        """None where the ETA does not cover it."""
        if self.ranges and not self.conditions:
            sources = [_Source("bond", self, {}), self._range_source(chosen["temperature_range"])]
        else:
            sources = [source for source in self._sources if source.holds_for(chosen)]
        if any(isinstance(source.table, ConditionRow) and not source.table.covered for source in sources):
            return None
        values: dict[str, Any] = {}
        keys: dict[str, str] = {}
        # The strengths go together, or a method for uncracked concrete would inherit another's τ_Rk,cr.
        for names in (STRENGTHS, *((name,) for name in _FACTORS)):
            for source, name in itertools.product(_narrowest([s for s in sources if s.gives(names)]), names):
                keys.setdefault(name, f"{source.key}.{name}")
                if (value := getattr(source.table, name)) is None:
                    continue
                if values.setdefault(name, value) != value:
                    raise ValueError(
                        f"has two values for {label_of(chosen)}: {keys[name]} and {source.key}.{name}. "
                        "Limit one of them, or add a row that names the choices of both"
                    )
                keys[name] = f"{source.key}.{name}"
        # Where γ_inst goes by condition, a condition without one is not assessed. It must not default to 1.
        lacks_gamma = "gamma_inst" not in values and any(row.gamma_inst for row in self.conditions)
        if lacks_gamma or not values.keys() & STRENGTHS:
            return None
        _check_order(values.get("tau_rk_cr_mpa"), values.get("tau_rk_ucr_mpa"), keys["tau_rk_cr_mpa"][5:])
        return Combination(chosen, values, keys)


def label_of(chosen: Mapping[str, Any]) -> str:
    """Choices in words: "range II, diamond drilling, flooded hole, 100 years"."""
    return joined(
        ", ", (Phrase(words, name=chosen[kind]) for kind, words in CHOICES.items() if kind in chosen)
    )


def _plain(name: Any) -> Any:
    return name.strip().casefold() if isinstance(name, str) else name


def _narrowest(sources: Sequence[_Source]) -> list[_Source]:
    """Those that no other replaces by naming the same kinds of choice and more."""
    return [one for one in sources if not any(one.limits.keys() < other.limits.keys() for other in sources)]


def _check_order(cracked_mpa: ByDiameter | None, uncracked_mpa: ByDiameter | None, key: str) -> None:
    tables = [values for values in (cracked_mpa, uncracked_mpa) if isinstance(values, dict)]
    for size in [size for values in tables for size in values] or [0.0]:
        cracked, uncracked = value_at(cracked_mpa, size), value_at(uncracked_mpa, size)
        if cracked and uncracked and cracked > uncracked:
            raise BadKey(
                key, f" = {cracked:g} must not exceed tau_rk_ucr_mpa = {uncracked:g}: are they swapped?"
            )
