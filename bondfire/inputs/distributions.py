"""The inputs that ``uncertainty`` can vary, their distributions, and the file that replaces those."""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, create_model, model_validator

from bondfire.errors import InputError, refusal
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import BadKey, Text, Within
from bondfire.inputs.values import items_of, shown
from meshes.mesh import Floats

DistributionsLike = StrPath | Mapping[str, Any]


@dataclass(frozen=True)
class Quantity:
    """What an input's number means, and the values that the model takes."""

    meaning: str
    limits: Within


# Each input keeps its place, which is its dimension of the Sobol' sequence: add a new one at the end.
QUANTITIES = {
    "conductivity": Quantity("from the lower limit of 2004, at 0, to the upper, at 1", Within(0, 1)),
    "moisture": Quantity("of the concrete, in % by weight", Within(0, 3, "%")),
    "specific_heat": Quantity("a factor on the concrete's", Within(0.5, 1.5)),
    "scatter": Quantity("of the pull-out tests: a factor on the curve k(θ)", Within(0.05, 20)),
    "embedment": Quantity("as built less h_ef, in mm", Within(-20, 20, "mm")),
    "density": Quantity("of the concrete at 20 °C, in kg/m³", Within(2000, 2600, "kg/m³")),
    "emissivity": Quantity("of concrete and steel", Within(0, 1)),
    "convection": Quantity("on the fire's side, in W/m²K", Within(0, 200, "W/m²K")),
}
_KEYS = {
    "uniform": ("low", "high"),
    "triangular": ("low", "mode", "high"),
    "normal": ("mean", "sd"),
    "lognormal": ("median", "sd_ln"),
}
_MOST_CUT_OFF = 0.05  # beyond this, the limits make it another distribution than the one that was typed


@dataclass(frozen=True, kw_only=True)
class Distribution:
    """One input's distribution, cut off at ``low`` and ``high``.

    ``parameters`` are those of its table in a file. The kind log-t, from tests, has ``sd_ln`` and ``dof``.
    """

    kind: str
    parameters: Mapping[str, float]
    low: float
    high: float
    source: str
    proposal: bool  # a judgement, for which no source is known

    def quantile(self, share: ArrayLike) -> Floats:
        """The values below which these shares of the distribution lie."""
        first, last = self.shares_at_limits()
        values = self._uncut().ppf(first + np.asarray(share) * (last - first))
        return np.asarray(np.clip(np.exp(values) if self._of_logs else values, self.low, self.high))

    def shares_at_limits(self) -> Floats:
        """The shares of the uncut distribution below ``low`` and below ``high``."""
        limits = [self.low, self.high]
        with np.errstate(divide="ignore"):
            return np.asarray(self._uncut().cdf(np.log(limits) if self._of_logs else limits))

    @property
    def text(self) -> str:
        """The distribution in words, with its numbers."""
        words = {"sd": "s", "sd_ln": "s of ln", "dof": "degrees of freedom"}
        parts = [f"{words.get(key, key)} {value:.4g}" for key, value in self.parameters.items()]
        cut = "" if self.kind in ("uniform", "triangular") else "cut to "
        return ", ".join([self.kind, *parts, f"{cut}{self.low:g} to {self.high:g}"]).replace(" -", " −")

    @property
    def _of_logs(self) -> bool:
        return self.kind in ("lognormal", "log-t")

    def _uncut(self) -> Any:
        from scipy import stats

        given, width = self.parameters, self.high - self.low
        match self.kind:
            case "uniform":
                return stats.uniform(self.low, width)
            case "triangular":
                return stats.triang((given["mode"] - self.low) / width, self.low, width)
            case "normal":
                return stats.norm(given["mean"], given["sd"])
            case "lognormal":
                return stats.norm(math.log(given["median"]), given["sd_ln"])
        return stats.t(given["dof"], scale=given["sd_ln"])


class DistributionTable(Strict):
    """The keys that the tables of all inputs share."""

    limits: ClassVar[Within]
    distribution: Literal["uniform", "triangular", "normal", "lognormal"] = Field(
        description="The kind of distribution. uniform takes low and high; triangular also mode; normal "
        "takes mean and sd; lognormal takes median and sd_ln."
    )
    low: float | None = Field(
        default=None,
        description="The least value. A normal or lognormal distribution is cut off here. Default: the "
        "input's limit.",
    )
    high: float | None = Field(
        default=None,
        description="The greatest value. A normal or lognormal distribution is cut off here. Default: the "
        "input's limit.",
    )
    mode: float | None = Field(
        default=None, description="The most likely value of a triangular distribution."
    )
    mean: float | None = Field(default=None, description="The mean of a normal distribution.")
    median: float | None = Field(default=None, description="The median of a lognormal distribution.")
    sd: Annotated[float, Within(1e-6, 1000)] | None = Field(
        None, description="The standard deviation of a normal distribution."
    )
    sd_ln: Annotated[float, Within(1e-6, 2)] | None = Field(
        None, description="The standard deviation of the logarithm, for a lognormal distribution."
    )
    source: Text | None = Field(
        None,
        description="Where the distribution comes from. Without it, results mark the distribution as a "
        "proposal.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        kind, needed = self.distribution, _KEYS[self.distribution]
        takes = f"a {kind} distribution takes {', '.join(needed)}"
        for key in ("mode", "mean", "median", "sd", "sd_ln", "low", "high"):
            if key in needed and getattr(self, key) is None:
                raise BadKey(key, f" is missing: {takes}")
            if key not in (*needed, "low", "high") and getattr(self, key) is not None:
                raise BadKey(key, f" must be left out: {takes}")
        one = self.to_distribution("")
        if not one.low < one.high:
            raise BadKey("high", f" = {one.high:g} must be above low = {one.low:g}")
        for key in {"mode", "mean", "median"} & set(needed):
            if not one.low <= (value := one.parameters[key]) <= one.high:
                raise BadKey(key, f" = {value:g} must be from {one.low:g} to {one.high:g}")
        if kind == "lognormal" and (one.low < 0 or not self.median):
            raise BadKey("distribution", ' = "lognormal" needs a median above 0 and no values below 0')
        below, within = one.shares_at_limits()
        if (lost := below * (self.low is None) + (1 - within) * (self.high is None)) > _MOST_CUT_OFF:
            raise BadKey(
                needed[-1],
                f" = {one.parameters[needed[-1]]:g} puts {lost:.0%} of the values outside {one.low:g} to "
                f"{one.high:g}, which the model takes: lessen it, or give low and high to cut it off",
            )
        return self

    def to_distribution(self, place: str) -> Distribution:
        """``place`` names the file."""
        keys = [key for key in _KEYS[self.distribution] if key not in ("low", "high")]
        return Distribution(
            kind=self.distribution,
            parameters={key: getattr(self, key) for key in keys},
            low=self.limits.low if self.low is None else self.low,
            high=self.limits.high if self.high is None else self.high,
            source=f"{self.source} ({place})" if self.source else f"From {place}, which states no source",
            proposal=not self.source,
        )


def _table(name: str, quantity: Quantity) -> Any:
    """An input's own table, so that a refusal and the schema both know its limits."""
    value: Any = Annotated[float, quantity.limits] | None
    keys: dict[str, Any] = {
        key: (value, Field(None, description=DistributionTable.model_fields[key].description))
        for key in ("low", "high", "mode", "mean", "median")
    }
    meaning = f"The distribution of {name.replace('_', ' ')}: {quantity.meaning}."
    table = create_model(name.title().replace("_", ""), __base__=DistributionTable, __doc__=meaning, **keys)
    table.limits = quantity.limits
    return table | None, Field(None, description=meaning)


Distributions = create_model(
    "Distributions",
    __base__=Document,
    __doc__="Distributions for `bondfire uncertainty`. An input that has no table here keeps its default.",
    **{name: _table(name, quantity) for name, quantity in QUANTITIES.items()},
)


def load_distributions(given: DistributionsLike | None) -> dict[str, Distribution]:
    """The distributions of a file, or of a mapping with its content, by input."""
    if given is None:
        return {}
    if isinstance(given, Mapping):
        data, place = dict(given), "distributions"
    elif isinstance(given, str | os.PathLike):
        data, place = read_toml(given), str(given)
    else:
        raise refusal("distributions", shown(given), "the path of a TOML file")
    tables = {name: table for name, table in validate(Distributions, data, place) if name in QUANTITIES}
    return {name: table.to_distribution(Path(place).name) for name, table in tables.items() if table}


def parse_inputs(vary: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """The inputs that ``moisture,specific-heat`` or a sequence names. None stays None."""
    if vary is None:
        return None
    names = set()
    for word in (word for item in items_of(vary) for word in str(item).split(",")):
        if (name := word.strip().lower().replace("-", "_").replace(" ", "_")) not in QUANTITIES:
            raise refusal("vary", shown(word), f"one or more of {', '.join(QUANTITIES)}")
        names.add(name)
    if not names:
        raise InputError(f"vary is empty: name one or more of {', '.join(QUANTITIES)}", field="vary")
    return tuple(name for name in QUANTITIES if name in names)
