"""A case's partial factors."""

from typing import Annotated

from pydantic import Field

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import Within
from resistance.en1992_4.national import SetName

_Gamma = Annotated[float, Within(1, 5)]


class PartialFactors(Strict):
    """National Annex values. Each replaces the product's value and the recommended one."""

    set: SetName = Field(
        default="recommended",
        description="A national set of factors, for those not given here. DK-relaxed is Denmark's with "
        "relaxed inspection.",
    )
    gamma_c: _Gamma | None = Field(
        default=None,
        description="γ_c, the partial factor for concrete. Default: the set's, 1.5 as recommended.",
    )
    gamma_inst: _Gamma | None = Field(
        default=None,
        description="γ_inst, the factor for sensitivity to installation, in tension. Default: the "
        "product's, else 1.",
    )
    gamma_ms_tension: _Gamma | None = Field(
        default=None,
        description="γ_Ms, the partial factor for steel in tension. Default: the product's, else from the "
        "grade by EN 1992-4 Table 4.1.",
    )
    gamma_ms_shear: _Gamma | None = Field(
        default=None,
        description="γ_Ms, the partial factor for steel in shear. Default: the product's, else from the "
        "grade by EN 1992-4 Table 4.1.",
    )
    gamma_m_fi: _Gamma | None = Field(
        default=None, description="γ_M,fi, the partial factor for materials in fire. Default: 1."
    )
