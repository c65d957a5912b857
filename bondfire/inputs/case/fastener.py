"""A case's [fastener]: the size, the steel and the positions."""

import math
from itertools import combinations
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import (
    WORKING_LIFE,
    BadKey,
    Diameter,
    Text,
    Within,
    listed,
)
from bondfire.inputs.option import declared
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.loads import Coordinate
from bondfire.inputs.products.bond import CHOICES
from resistance.grades import Metal, named_grade
from resistance.tr082.elements import STANDARD_ELEMENT, check_element

MAX_FASTENERS = 64
_HEAT = declared(HeatOptions)

_Slot = Literal["x", "y"]
SteelMethod = Literal["eta", "temperature", "annex-b", "stress"]


def _grade_name(name: Any) -> str:
    """A name that no standard has is left for the product to define."""
    if isinstance(name, bool) or not isinstance(name, str | int | float):
        raise ValueError('must be the name of a grade, such as "8.8"')
    return named_grade(name).name


class FastenerTable(Strict):
    """The fasteners, all of one size."""

    diameter_mm: Diameter = Field(
        description='Nominal diameter d of the rod or bar, such as 12 or "M12". For a sleeve, its outer '
        "diameter."
    )
    hef_mm: Annotated[float, Within(20, 2000, "mm")] = Field(
        description="Effective embedment depth h_ef: the bonded length in the concrete. TR 082 covers "
        "max(40 mm, 4·d) to 20·d."
    )
    grade: Annotated[Text, BeforeValidator(_grade_name, json_schema_input_type=str | float)] | None = Field(
        None,
        description='Steel grade: "4.6" to "12.9", "A4-70" and the like, a bar such as "B500B", or one that '
        "the product defines. Steel failure cannot be verified without it or the ETA's values.",
    )
    positions_mm: tuple[tuple[Coordinate, Coordinate], ...] = Field(
        ((0.0, 0.0),),
        min_length=1,
        max_length=MAX_FASTENERS,
        description="The position [x, y] of each fastener, in any layout. The plate is centred on the "
        "origin.",
    )
    slotted: tuple[StrictInt, ...] = Field(
        (),
        description="The fasteners that sit in slotted holes, and so take no shear along the slot. Count "
        "from 0, in the order of positions_mm.",
    )
    slot_direction: Annotated[
        tuple[_Slot, ...], BeforeValidator(listed, json_schema_input_type=_Slot | list[_Slot])
    ] = Field(
        (),
        description="The axis along which the slots run: one for all, or one for each entry of slotted. "
        "Default: that of the loads' shear.",
    )
    steel: Metal | None = Field(
        None,
        description="The metal in the heat model. Carbon steel conducts better, and heats the bond more. "
        "Default: the grade's, else carbon.",
    )
    steel_method: SteelMethod | None = Field(
        None,
        description="Where the steel's resistance in fire comes from: the product's values (eta), EN 1992-4 "
        "Tables D.1 and D.2 (stress), the computed temperature in TR 082 Eq. (7.1) and (7.12) "
        "(temperature), or TR 082 Annex B (annex-b). Default: eta where the product has a "
        "value, else stress.",
    )
    element: Text = Field(
        STANDARD_ELEMENT,
        description="Name the element if TR 082 Eq. (7.1) excludes it: fine-thread, internal-thread, "
        "friction-welded, weaker-nut, coupled-rebar or welded-rebar.",
    )
    temperature_range: Text | None = Field(
        None,
        description="The service temperature range, as the product names it. Default: the product's weakest.",
    )
    drilling: Text | None = Field(
        None, description="The drilling method, as the product names it. Default: the product's weakest."
    )
    hole_condition: Text | None = Field(
        None,
        description="The state of the hole at installation, such as dry, wet or flooded. Default: the "
        "product's weakest.",
    )
    working_life: Annotated[float, WORKING_LIFE] | None = Field(
        None, description="The working life in years, such as 50 or 100. Default: the product's weakest."
    )
    hole_mm: Annotated[float, _HEAT["hole_mm"].accepts] | None = Field(
        None,
        description="Diameter d₀ of the drilled hole, which gives the thickness of the mortar layer. "
        "Default: the product's.",
    )
    exposed_mm: Annotated[float, _HEAT["exposed_mm"].accepts] | None = Field(
        None,
        description="Length of rod that stands out of the concrete, where the fire heats it. Default: 10·d.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_element(self.element)
        if self.steel not in (None, metal := self.metal):
            raise BadKey("steel", f' = "{self.steel}" must be "{metal}", as grade {self.grade} is')
        if self.hole_mm is not None and self.hole_mm < self.diameter_mm:
            raise BadKey("hole_mm", f" = {self.hole_mm:g} must be at least diameter_mm, {self.diameter_mm:g}")
        count = len(self.positions_mm)
        if len(set(self.slotted) & set(range(count))) < len(self.slotted):
            raise BadKey(
                "slotted", f" = {list(self.slotted)} must name fasteners from 0 to {count - 1}, each once"
            )
        if self.slot_direction and not self.slotted:
            raise BadKey("slotted", " is missing: slot_direction is for fasteners in slotted holes")
        if len(self.slot_direction) not in (0, 1, len(self.slotted)):
            raise BadKey("slot_direction", " must be one axis, or one for each entry of slotted")
        width_mm = self.hole_mm or self.diameter_mm
        for first, second in combinations(self.positions_mm, 2):
            if math.dist(first, second) <= width_mm:
                hint = "; lengths are in mm, not m" if 0 < math.dist(first, second) < 2 else ""
                pair = f"{point_text(first)} and {point_text(second)}"
                raise BadKey("positions_mm", f": {pair} must be more than {width_mm:g} mm apart{hint}")
        return self

    @property
    def metal(self) -> Metal:
        """The steel of the heat model."""
        grade = named_grade(self.grade) if self.grade else None
        return grade.metal if grade and not grade.own else self.steel or "carbon"

    @property
    def choices(self) -> dict[str, Any]:
        """The arguments of ``Product.choose``."""
        return {kind: getattr(self, kind) for kind in CHOICES}


def point_text(point: tuple[float, float]) -> str:
    return f"[{point[0]:g}, {point[1]:g}]"
