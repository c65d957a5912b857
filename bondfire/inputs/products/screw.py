"""The product file of a bonded screw to TR 075."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bondfire.errors import InputError
from bondfire.inputs.fields import BadKey, Diameter, PerRating, Within
from bondfire.inputs.products.anchor import Anchor, SteelTable
from resistance.tr075 import hef_fire_mm

_Force = Annotated[float, Within(0.1, 1000, "kN")]
_Share = Annotated[float, Within(0, 1)]
_TOGETHER = (
    ("n0_cs_c1_kn", "n0_b_c1_kn"),
    ("n0_cs_c2_kn", "n0_b_c2_kn"),
    ("hnom_mm", "ht_mm", "hs_mm", "d0_mm"),
)


class ScrewTable(SteelTable):
    """One size at one depth. Resistances are those of a single fastener in C20/25."""

    diameter_mm: Diameter | None = Field(
        None, description="The screw's nominal diameter. If it is given, a case must match it."
    )
    hef_mm: Annotated[float, Within(20, 2000, "mm")] | None = Field(
        None, description="The effective embedment depth h_ef. If it is given, a case must match it."
    )
    n0_cs_cr_kn: _Force = Field(
        description="The concrete screw's part of the pull-out resistance, in cracked concrete."
    )
    n0_b_cr_kn: _Force = Field(
        description="The mortar's part of the pull-out resistance, in cracked concrete."
    )
    n0_cs_ucr_kn: _Force = Field(
        description="The concrete screw's part of the pull-out resistance, in uncracked concrete."
    )
    n0_b_ucr_kn: _Force = Field(
        description="The mortar's part of the pull-out resistance, in uncracked concrete."
    )
    n0_cs_c1_kn: _Force | None = Field(None, description="The concrete screw's part in seismic category C1.")
    n0_b_c1_kn: _Force | None = Field(None, description="The mortar's part in seismic category C1.")
    n0_cs_c2_kn: _Force | None = Field(None, description="The concrete screw's part in seismic category C2.")
    n0_b_c2_kn: _Force | None = Field(None, description="The mortar's part in seismic category C2.")
    psi0_sus: _Share | None = Field(
        None, description="ψ⁰_sus, the product's factor for sustained load. Default: 0.6."
    )
    psi_c_cs_exponent: _Share | None = Field(
        None,
        description="The gain of the screw's part in stronger concrete, ψ_c = (f_ck/20)^exponent. Default: "
        "no gain.",
    )
    psi_c_b_exponent: _Share | None = Field(
        None, description="The same gain for the mortar's part. Default: no gain."
    )
    stress_area_mm2: Annotated[float, Within(5, 5000)] | None = Field(
        None,
        description="A_s of the shaft. Without the ETA's steel values in fire, EN 1992-4 Tables D.1 and D.2 "
        "need it, and the case's grade.",
    )
    hnom_mm: Annotated[float, Within(20, 2000, "mm")] | None = Field(
        None,
        description="h_nom, the overall depth. With the next three it gives h_ef in fire, 0.85·(h_nom − "
        "0.5·h_t − h_s), at most 8·d₀.",
    )
    ht_mm: Annotated[float, Within(1, 100, "mm")] | None = Field(
        None, description="h_t, the pitch of the thread."
    )
    hs_mm: Annotated[float, Within(0, 100, "mm")] | None = Field(
        None, description="h_s, the length of the screw's tip."
    )
    d0_mm: Diameter | None = Field(None, description="d₀, the diameter of the drilled hole.")
    n_rk_p_fi_kn: Annotated[dict[float, float], PerRating(Within(0, 1000, "kN"))] | None = Field(
        None,
        description="N_Rk,p,fi, pull-out of the screw alone in fire, by rating, such as { R30 = 3.0, R90 = "
        "2.4 }. Without it, fire is not verified.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for keys in _TOGETHER:
            missing = [key for key in keys if getattr(self, key) is None]
            if 0 < len(missing) < len(keys):
                raise BadKey(missing[0], f" is missing: give all of {', '.join(keys)}, or none")
        if self.n0_cs_cr_kn + self.n0_b_cr_kn > self.n0_cs_ucr_kn + self.n0_b_ucr_kn:
            raise BadKey("n0_cs_cr_kn", " + n0_b_cr_kn must not exceed the uncracked sum: are they swapped?")
        if self.thread_mm and not hef_fire_mm(**self.thread_mm) >= 20:
            raise BadKey(
                "hnom_mm", f" = {self.hnom_mm:g} must leave an h_ef of at least 20 mm (TR 075, 3.5.2)"
            )
        return self

    @property
    def thread_mm(self) -> dict[str, float]:
        """The four lengths that give h_ef in fire, or nothing."""
        return {key: getattr(self, key) for key in _TOGETHER[-1]} if self.hnom_mm else {}


class ScrewProduct(Anchor):
    """A concrete screw with mortar, designed to TR 075."""

    kind: Literal["screw"] = Field(default="screw", description="The kind of product.")
    screw: ScrewTable = Field(
        description="The ETA's values for one size at one depth. Resistances are those of a single fastener "
        "in C20/25. The steel's are never derived from a grade."
    )

    @model_validator(mode="after")
    def _one_steel(self) -> Self:
        if self.steel:
            raise BadKey("steel", " must be left out: a screw's steel values go under [screw]")
        return self

    def check_size(self, diameter_mm: float, hef_mm: float) -> None:
        """Refuse any size but the product's own: TR 075 holds for one fixed depth."""
        for key, value in (("diameter_mm", diameter_mm), ("hef_mm", hef_mm)):
            if getattr(self.screw, key) not in (None, value):
                raise InputError(
                    f"{key} = {value:g} must be {getattr(self.screw, key):g} ({self.place}: screw)"
                )
        super().check_size(diameter_mm, hef_mm)

    def _steel(self, grade: str) -> SteelTable:
        return self.screw
