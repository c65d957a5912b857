"""What fasteners take and cost: allowances for quantities, and the user's file of prices."""

import os
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field, PrivateAttr

from bondfire.errors import InputError, refusal
from bondfire.files import StrPath
from bondfire.inputs.documents import Document, Strict, read_toml, validate
from bondfire.inputs.fields import Text, Within
from bondfire.inputs.products.anchor import plain
from bondfire.inputs.values import shown

_PRICE = Within(0, 1e9)


class Allowances(Strict):
    """What quantities assume, where a case is silent."""

    fixture_mm: Annotated[float, Within(0, 2000, "mm")] = Field(
        default=20.0,
        description="The thickness of the fixture, which adds to each rod's length, where a case gives none.",
    )
    waste_percent: Annotated[float, Within(0, 200, "%")] = Field(
        default=20.0, description="The mortar that is lost in mixing and overfilling."
    )
    cartridge_ml: Annotated[float, Within(10, 100_000)] | None = Field(
        default=None, description="The content of one cartridge. With it, the schedule gives their number."
    )


class _PriceByName(Within):
    """One price, or a table of them."""

    def check(self, value: Any) -> Any:
        if not isinstance(value, Mapping):
            return _PRICE.check(value)
        prices: dict[str, float] = {}
        for name, price in ((str(name), price) for name, price in value.items()):
            if name in Prices.model_fields:  # TOML puts every line below a [heading] into its table
                raise ValueError(f"{name} must stand above this table's heading, or it is read as a name")
            if isinstance(price, Mapping):
                raise ValueError('must have one number for each name, in quotes, as in { "8.8" = 4.0 }')
            if twins := [known for known in prices if plain(known) == plain(name)]:
                raise ValueError(f"{shown(twins[0])} and {shown(name)} are one name: keep one price")
            try:
                prices[name] = _PRICE.check(price)
            except ValueError as error:
                raise ValueError(f"{shown(name)} = {shown(price)} {error}") from None
        return prices

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [_PRICE.schema(), {"type": "object", "additionalProperties": _PRICE.schema()}]}


_ByName = Annotated[float | dict[str, float], _PriceByName(_PRICE.low, _PRICE.high)]


class Prices(Document):
    """Prices, by which ``optimise`` ranks what passes."""

    currency: Text | None = Field(None, description="The currency's name. It is only printed.")
    steel_per_kg: _ByName = Field(
        description='The price of a kilogram of rod: one number, or by grade, such as { "8.8" = 4.0, '
        '"A4-70" = 14.0 }. A grade that is left out is refused.'
    )
    mortar_per_litre: _ByName = Field(
        description="The price of a litre of mortar: one number, or by the product's name."
    )
    drilling_per_m: Annotated[float, _PRICE] = Field(
        0.0, description="The price of drilling a metre of hole."
    )
    per_fastener: Annotated[float, _PRICE] = Field(
        0.0, description="The price of nut, washer and setting, for each fastener."
    )
    quantities: Allowances = Field(
        default_factory=Allowances, description="What the estimates of steel and mortar assume."
    )
    _place: str = PrivateAttr("prices")

    def of(self, key: str, name: str | None) -> float:
        """The price of a grade or a product. One that a table leaves out is refused, never taken as free."""
        prices: float | dict[str, float] = getattr(self, key)
        if not isinstance(prices, dict):
            return prices
        if name is None:
            raise InputError(
                f"{self._place}: {key} must be one number, as the fastener has no grade", field=key
            )
        found = [price for known, price in prices.items() if plain(known) == plain(name)]
        if not found:
            raise InputError(f"{self._place}: {key} must have one price for {shown(name)}", field=key)
        return found[0]


PricesLike = StrPath | Mapping[str, Any]


def load_prices(prices: PricesLike) -> Prices:
    """Prices from their file, or from its content as a dictionary."""
    if isinstance(prices, Mapping):
        return validate(Prices, dict(prices), "prices")
    if not isinstance(prices, str | os.PathLike):
        raise refusal("prices", shown(prices), "the path of a file of prices")
    loaded = validate(Prices, read_toml(prices), prices)
    loaded._place = str(prices)
    return loaded
