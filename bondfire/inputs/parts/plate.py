"""A case's plate, and how it stands on the concrete."""

from typing import Annotated, Self

from pydantic import Field, StrictBool, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, Within

Size = Annotated[float, Within(20, 20_000, "mm")]


class PlateTable(Strict):
    """The rigid fixture, centred on the origin."""

    size_mm: tuple[Size, Size] | None = Field(
        default=None,
        description="The plate's sides, [x, y]. Needed if a load presses the plate on the concrete.",
    )
    thickness_mm: Annotated[float, Within(1, 200, "mm")] | None = Field(
        default=None,
        description="Thickness t_fix. On the concrete, it puts a steel plate in the heat model; without it "
        "the rods are bare. Over a gap, it enters the lever arm.",
    )
    lever_arm_mm: Annotated[float, Within(1, 2000, "mm")] | None = Field(
        default=None,
        description="The lever arm l_a with which shear bends the rods. Give only one of this, stand_off_mm "
        "and grout_mm.",
    )
    restrained: StrictBool = Field(
        default=False, description="With a lever arm: the plate cannot rotate, so α_M = 2."
    )
    grouted: StrictBool = Field(
        default=False, description="With lever_arm_mm: the plate bears on grout, and not on the rods alone."
    )
    stand_off_mm: Annotated[float, Within(1, 1000, "mm")] | None = Field(
        default=None,
        description="The open gap under the plate, from which the lever arm l_a is worked out. It needs "
        "thickness_mm.",
    )
    grout_mm: Annotated[float, Within(0.5, 1000, "mm")] | None = Field(
        default=None,
        description="The thickness of the grout that fills the gap under the plate. It needs thickness_mm.",
    )
    grout_mpa: Annotated[float, Within(1, 200, "MPa")] | None = Field(
        default=None,
        description="The grout's compressive strength. Below 30 MPa, shear has a lever arm however thin the "
        "grout is.",
    )
    nut_on_concrete: StrictBool = Field(
        default=False,
        description="A nut and washer are clamped to the concrete, which shortens the lever arm by a₃ = d/2.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        ways = [key for key in ("lever_arm_mm", "stand_off_mm", "grout_mm") if getattr(self, key)]
        if ways[1:]:
            raise BadKey(ways[1], f" must be left out: {ways[0]} already says how the plate stands")
        if self.thickness_mm and not self.size_mm:
            raise BadKey("size_mm", " is missing: a plate with a thickness needs its sides, [x, y]")
        if self.thickness_mm and self.lever_arm_mm:
            raise BadKey("thickness_mm", " must be left out: a plate that stands off shields no concrete")
        if self.gap_mm and not self.thickness_mm:
            raise BadKey("thickness_mm", " is missing: the lever arm reaches to the middle of the plate")
        if self.grout_mm and not self.grout_mpa:
            raise BadKey("grout_mpa", " is missing: grout below 30 MPa does not shorten the lever arm")
        if self.grout_mpa and not self.grout_mm:
            raise BadKey("grout_mm", " is missing: grout_mpa is for a plate on grout")
        if self.grouted and self.stand_off_mm:
            raise BadKey("stand_off_mm", " must be left out: give a gap that is grouted as grout_mm")
        if self.grout_mm and "grouted" in self.model_fields_set and not self.grouted:
            raise BadKey("grouted", " = false must be left out: give a gap without grout as stand_off_mm")
        if self.nut_on_concrete and not self.gap_mm:
            raise BadKey("stand_off_mm", " is missing: nut_on_concrete = true is for a gap under the plate")
        for key in ("restrained", "grouted"):
            if getattr(self, key) and not ways:
                raise BadKey("lever_arm_mm", f" is missing: {key} = true is for a plate that stands off")
        return self

    @property
    def gap_mm(self) -> float | None:
        """From the concrete to the plate, open or grouted, where the case states it."""
        return self.stand_off_mm or self.grout_mm

    @property
    def on_grout(self) -> bool:
        return self.grouted or bool(self.grout_mm)

    @property
    def stands_free(self) -> bool:
        """Whether the rods alone carry it."""
        return bool(self.lever_arm_mm or self.stand_off_mm) and not self.grouted

    @property
    def shield_mm(self) -> float | None:
        """Its thickness in the heat model, which holds only a plate that lies on the concrete."""
        return None if self.gap_mm else self.thickness_mm
