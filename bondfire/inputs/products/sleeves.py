"""The sizes of an internally threaded sleeve."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, Diameter, Within
from bondfire.language import phrase

ELEMENT = "internal-thread"


class SleeveSize(Strict):
    """One size. Commands, cases and this file's tables by diameter name it by its outer diameter."""

    diameter_mm: Diameter = Field(
        description="The sleeve's outer diameter. Commands, cases and this file's tables by diameter name "
        "the sleeve by it."
    )
    length_mm: Annotated[float, Within(40, 2000, "mm")] = Field(description="Its bonded length, h_ef.")
    screw_mm: Diameter = Field(description='The diameter of the screw or rod in it, such as "M12".')

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if not self.screw_mm <= self.diameter_mm - 1:
            limit = f"at least 1 mm less than the outer diameter, {self.diameter_mm:g} mm"
            raise BadKey("screw_mm", f" = {self.screw_mm:g} must be {limit}")
        return self

    @property
    def label(self) -> str:
        return phrase(
            "{d:g} × {length:g} mm for a screw of {screw:g} mm",
            d=self.diameter_mm,
            length=self.length_mm,
            screw=self.screw_mm,
        )
