"""How a mortar behaves when heated: its curve k(θ), and its thermal properties."""

from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import CONDUCTIVITY, DENSITY, PROPERTY_TEMPERATURE, SPECIFIC_HEAT, BadKey, Within
from bondfire.inputs.products.kelvin import check_points
from resistance.tr082.laws import ExponentialLaw, Law, LinearLaw, PowerLaw, TableLaw
from thermal.materials import TabulatedMaterial

_LAWS: dict[str, Callable[..., Law]] = {"exponential": ExponentialLaw, "power": PowerLaw, "linear": LinearLaw}
_Finite = Annotated[float, Within(-1e300, 1e300)]  # the law words its own limits


class Curve(Strict):
    """The reduction factor k(θ): at most 1, never rising, and zero above theta_max_c."""

    law: Literal["exponential", "power", "linear", "table"] = Field(
        description="The form of the curve: exponential, k = a·exp(−b·θ); power, k = a·θ^−b; linear, k = a "
        "− b·θ; or a table of points. θ is in °C."
    )
    a: _Finite | None = Field(
        default=None,
        description="The constant a of the law. It has no unit, since k is a share of the cold strength.",
    )
    b: _Finite | None = Field(default=None, description="The constant b of the law, as a positive number.")
    points: tuple[tuple[_Finite, _Finite], ...] | None = Field(
        None,
        max_length=1000,
        description="For the law table: pairs [θ in °C, k], with straight lines between them.",
    )
    theta_max_c: _Finite | None = Field(
        None,
        description="θ_max, the highest temperature at which the bond counts. Above it, k = 0. Default: a "
        "table's last point.",
    )

    @model_validator(mode="after")
    def _valid_law(self) -> Self:
        needed = ("points",) if self.law == "table" else ("a", "b", "theta_max_c")
        for key in ("a", "b", "points", "theta_max_c"):
            if key in needed and getattr(self, key) in (None, ()):
                raise BadKey(key, f" is missing: the {self.law} law needs {', '.join(needed)}")
            if key not in (*needed, "theta_max_c") and getattr(self, key) is not None:
                raise BadKey(key, f" must be left out: the {self.law} law takes {', '.join(needed)}")
        check_points(self.points)
        self.to_law()
        return self

    def to_law(self) -> Law:
        """The curve as a function of temperature."""
        if self.points:
            last_c = self.points[-1][0] if self.theta_max_c is None else self.theta_max_c
            return TableLaw(points=self.points, theta_max_c=last_c)
        assert self.a is not None and self.b is not None and self.theta_max_c is not None
        return _LAWS[self.law](a=self.a, b=self.b, theta_max_c=self.theta_max_c)


_Conductivity = Annotated[float, CONDUCTIVITY]
_SpecificHeat = Annotated[float, SPECIFIC_HEAT]
_Density = Annotated[float, DENSITY]


class MortarProperties(Strict):
    """Thermal properties of the cured mortar: three constants, or rows against temperature."""

    conductivity_w_mk: _Conductivity | None = Field(
        default=None, description="The mortar's thermal conductivity, as a constant."
    )
    specific_heat_j_kgk: _SpecificHeat | None = Field(
        default=None, description="Its specific heat, as a constant."
    )
    density_kg_m3: _Density | None = Field(default=None, description="Its density, as a constant.")
    rows: (
        tuple[tuple[Annotated[float, PROPERTY_TEMPERATURE], _Conductivity, _SpecificHeat, _Density], ...]
        | None
    ) = Field(
        None,
        description="Properties against temperature, as rows [°C, W/mK, J/kgK, kg/m³], in place of the "
        "three constants.",
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.to_material()
        return self

    def to_material(self) -> TabulatedMaterial:
        """The properties as the heat model takes them."""
        constants = (self.conductivity_w_mk, self.specific_heat_j_kgk, self.density_kg_m3)
        if self.rows and not any(constants):
            return TabulatedMaterial(rows=self.rows)
        if constants[0] and constants[1] and constants[2] and not self.rows:
            return TabulatedMaterial(rows=((20.0, constants[0], constants[1], constants[2]),))
        raise ValueError("give all of conductivity_w_mk, specific_heat_j_kgk and density_kg_m3, or else rows")
