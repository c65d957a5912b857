"""A mortar's steel tables, each of which may define a grade of its own."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from bondfire.inputs.fields import BadKey, ByDiameter, PerDiameter, Within
from bondfire.inputs.products.anchor import SteelTable, plain
from resistance.grades import GRADES, Grade, Metal

_Stress = Annotated[float, Within(150, 2000, "MPa")]
_DEFINING = ("fyk_mpa", "fuk_mpa", "metal", "form", "covered_by_tr082")
_STRONGEST_COVERED_MPA = 1040  # the least tensile strength of 10.9, EN ISO 898-1


class GradeTable(SteelTable):
    """Steel values of one grade from the ETA. A name that no standard has defines a grade."""

    fyk_mpa: _Stress | None = Field(
        None,
        description="f_yk, the yield strength of a grade of your own. Without the two strengths, the table "
        "must give the ETA's resistances and γ_Ms.",
    )
    fuk_mpa: _Stress | None = Field(None, description="f_uk, the tensile strength of a grade of your own.")
    metal: Metal | None = Field(
        None, description="The metal of a grade of your own. Default: carbon, which heats the bond more."
    )
    form: Literal["rod", "bar"] | None = Field(
        None, description="Whether a grade of your own is a threaded rod or a reinforcing bar. Default: rod."
    )
    covered_by_tr082: StrictBool | None = Field(
        None,
        description="Whether footnote 1 to TR 082, 7.2.1 covers a grade of your own. If not, it has no "
        "k_fi,s, and without ETA values it takes the stresses of carbon steel from EN 1992-4 "
        "Table D.1. Default: false.",
    )
    stress_area_mm2: Annotated[ByDiameter, PerDiameter(5, 8000)] | None = Field(
        None,
        description="A_s, the stressed cross-section, also for a standard grade. Default: that of a coarse "
        "metric or UNC thread, or a bar's whole section.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.fyk_mpa is None) != (self.fuk_mpa is None) or (self.covered_by_tr082 and not self.fuk_mpa):
            raise BadKey("fyk_mpa" if self.fuk_mpa else "fuk_mpa", " is missing: give both strengths")
        if self.fyk_mpa and self.fuk_mpa and self.fyk_mpa > self.fuk_mpa:
            raise BadKey("fyk_mpa", f" = {self.fyk_mpa:g} must not exceed fuk_mpa = {self.fuk_mpa:g}")
        if self.covered_by_tr082 and (self.fuk_mpa or 0) > _STRONGEST_COVERED_MPA:
            raise BadKey("covered_by_tr082", " must be false: TR 082, 7.2.1 covers no steel above grade 10.9")
        if isinstance(self.stress_area_mm2, float):
            raise BadKey("stress_area_mm2", " must be given by diameter, as in { 12 = 84.3 }")
        for size, area_mm2 in (self.stress_area_mm2 or {}).items():
            if area_mm2 > 0.8 * size**2:  # π/4, with room for the rounding of nominal bars
                complaint = f" = {area_mm2:g} must not exceed the whole section of {size:g} mm"
                raise BadKey(f"stress_area_mm2.{size:g}", complaint)
        return self

    def to_grade(self, name: str) -> Grade:
        """The standard grade of this name with this table's areas, or else the grade that it defines."""
        areas_mm2 = tuple(self.stress_area_mm2.items()) if isinstance(self.stress_area_mm2, dict) else ()
        if standard := next((grade for grade in GRADES if plain(grade.name) == plain(name)), None):
            for key in _DEFINING:
                if getattr(self, key) is not None:
                    complaint = (
                        f" must be left out: {standard.name} is a standard grade. Name yours otherwise"
                    )
                    raise BadKey(f"steel.{name}.{key}", complaint)
            return replace(standard, areas_mm2=areas_mm2)
        return Grade(
            name,
            self.fyk_mpa or 0.0,
            self.fuk_mpa or 0.0,
            self.metal or "carbon",
            is_rebar=self.form == "bar",
            covered=bool(self.covered_by_tr082),
            own=True,
            areas_mm2=areas_mm2,
        )
