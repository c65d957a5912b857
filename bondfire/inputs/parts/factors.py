"""A case's partial factors."""

from typing import Annotated

from pydantic import Field

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import Within
from resistance.en1992_4.national import SetName

_Gamma = Annotated[float, Within(1, 5)]


class PartialFactors(Strict):
    """National Annex values. Each replaces the product's value and the recommended one."""

    set: SetName = Field(default="recommended", description="A named set, for the factors not given here.")
    gamma_c: _Gamma | None = Field(default=None, description="Default: the set's.")
    gamma_inst: _Gamma | None = Field(default=None, description="Default: the product's, or else 1.")
    gamma_ms_tension: _Gamma | None = Field(default=None, description="Default: the product's, or by grade.")
    gamma_ms_shear: _Gamma | None = Field(default=None, description="Default: the product's, or by grade.")
    gamma_m_fi: _Gamma | None = Field(default=None, description="Default 1.")
