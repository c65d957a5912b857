"""The product file of a mortar for post-installed rebar (EAD 330087)."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, ByDiameter, ConcreteClass, PerDiameter, Text, Within, value_at
from bondfire.inputs.products.kelvin import check_points
from bondfire.inputs.products.provenance import ProductFile
from resistance.errors import OutOfScope
from resistance.rebar.bond import REFERENCE_FACTOR, MeanBond, fitted_bond, tabulated_bond
from resistance.rebar.lengths import CAST_IN_F_BD_MPA, c_min_mm

Drilling = Literal["hammer", "compressed-air", "diamond"]
BarDiameter = Annotated[float, Within(6, 40, "mm", diameter=True)]
_Slope = Annotated[float, Within(0, 0.2)]
_Yield = Annotated[float, Within(400, 600, "MPa")]


class RebarFire(Strict):
    """The mean bond strength of the heated pull-out tests, and the divisor that turns it into k."""

    law: Literal["exponential", "power", "linear", "table"] = Field(
        description="The form of the mean bond strength in MPa: exponential, a·exp(−b·θ); power, a·θ^−b; "
        "linear, a − b·θ; or a table of points. θ is in °C."
    )
    a_mpa: Annotated[float, Within(0.1, 1e12)] | None = Field(None, description="The constant a of the law.")
    b: Annotated[float, Within(1e-6, 10)] | None = Field(
        default=None, description="The constant b of the law, as a positive number."
    )
    points: (
        tuple[tuple[Annotated[float, Within(20, 1200, "°C")], Annotated[float, Within(0, 100, "MPa")]], ...]
        | None
    ) = Field(
        None,
        description="For the law table: pairs [θ in °C, strength in MPa], with straight lines between them.",
    )
    theta_max_c: Annotated[float, Within(21, 1200, "°C")] = Field(
        description="θ_max, the highest temperature at which the bond counts."
    )
    reference_mpa: Annotated[float, Within(1, 100, "MPa")] | None = Field(
        None,
        description="The divisor that turns the mean strength into k, for one concrete class. It must be at "
        "least 4.3·f_bd,PIR.",
    )
    reference_factor: Annotated[float, Within(REFERENCE_FACTOR, 10)] | None = Field(
        None, description="The divisor as a multiple of f_bd,PIR, in place of reference_mpa."
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        needed = ("points",) if self.law == "table" else ("a_mpa", "b")
        for key in ("a_mpa", "b", "points"):
            if (getattr(self, key) is None) == (key in needed):
                raise BadKey(
                    key, f' {"is missing for" if key in needed else "is no key of"} law = "{self.law}"'
                )
        if (self.reference_mpa is None) == (self.reference_factor is None):
            raise BadKey("reference_mpa", " or reference_factor must be given, and not both")
        check_points(self.points)
        self.mean_bond()
        return self

    def mean_bond(self) -> MeanBond:
        """f_bm(θ) in MPa."""
        if self.a_mpa is None or self.b is None:
            return tabulated_bond(self.points or (), theta_max_c=self.theta_max_c)
        return fitted_bond(self.law, a_mpa=self.a_mpa, b=self.b, theta_max_c=self.theta_max_c)


class Sizes(Strict):
    """Bars that share their values. Each list has one value for each concrete class."""

    diameters_mm: tuple[BarDiameter, ...] = Field(
        min_length=1, description="The bar diameters that share these values."
    )
    f_bd_pir_mpa: tuple[Annotated[float, Within(0.5, 4.3, "MPa")], ...] = Field(
        description="f_bd,PIR, the design bond strength in good bond conditions: one value for each class "
        "in bond.concrete."
    )
    k_b: tuple[Annotated[float, Within(0.1, 1)], ...] | None = Field(
        default=None, description="k_b, the bond efficiency factor: one value for each class."
    )
    alpha_lb: tuple[Annotated[float, Within(1, 3)], ...] | None = Field(
        default=None,
        description="α_lb, the factor on the minimum anchorage and lap lengths: one value for each class.",
    )


class RebarBond(Strict):
    """Design bond strengths at ambient temperature."""

    concrete: tuple[ConcreteClass, ...] = Field(
        min_length=1, description='The concrete classes that the ETA covers, such as ["C20/25", "C25/30"].'
    )
    fyk_mpa: tuple[_Yield, _Yield] = Field(
        (400, 600), description="The least and the greatest yield strength of the bars that it covers."
    )
    sizes: tuple[Sizes, ...] = Field(
        min_length=1, description="The bond values, in a row for each set of diameters."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(set(self.concrete) & set(CAST_IN_F_BD_MPA)) < len(self.concrete):
            raise BadKey("concrete", " must be classes from C12/15 to C50/60, each of them once")
        if self.fyk_mpa[0] > self.fyk_mpa[1]:
            raise BadKey("fyk_mpa", " must be the least and then the greatest yield strength")
        seen: set[float] = set()
        for number, row in enumerate(self.sizes):
            for key in ("f_bd_pir_mpa", "k_b", "alpha_lb"):
                values = getattr(row, key)
                if values is not None and len(values) != len(self.concrete):
                    complaint = f" has {len(values)} values: it needs one for each class in bond.concrete"
                    raise BadKey(f"sizes[{number}].{key}", complaint)
            for name, mpa in zip(self.concrete, row.f_bd_pir_mpa, strict=True):
                if mpa > CAST_IN_F_BD_MPA[name]:
                    limit = f"{CAST_IN_F_BD_MPA[name]:g} MPa, that of a cast-in bar in {name}"
                    raise BadKey(f"sizes[{number}].f_bd_pir_mpa", f" = {mpa:g} must be at most {limit}")
            for diameter_mm in row.diameters_mm:
                if diameter_mm in seen:
                    raise BadKey(f"sizes[{number}].diameters_mm", f": {diameter_mm:g} mm is given twice")
                seen.add(diameter_mm)
        return self


class CoverRule(Strict):
    """The least cover of a drilled hole: base_mm + slope·l_v, and at least least_diameters·Ø."""

    drilling: Drilling = Field(description="The drilling method for which this rule holds.")
    from_diameter_mm: Annotated[float, Within(0, 40, "mm")] = Field(
        default=0.0, description="The rule holds for bars of this diameter and above."
    )
    base_mm: Annotated[float, Within(5, 200, "mm")] = Field(description="The fixed part of the least cover.")
    slope: _Slope = Field(
        description="The part that grows with the hole's depth l_v, such as 0.06, since the drill may stray."
    )
    slope_with_aid: _Slope | None = Field(
        default=None, description="The same with a drilling aid, such as 0.02."
    )
    least_diameters: Annotated[float, Within(0, 10)] = Field(
        default=0.0, description="The least cover as a multiple of the bar's diameter."
    )

    def slope_for(self, *, aid: bool) -> float:
        """A drilling aid counts only where the product gives a slope for it."""
        return self.slope_with_aid if aid and self.slope_with_aid is not None else self.slope

    def least_mm(self, diameter_mm: float, embedment_mm: float, *, aid: bool) -> float:
        """c_min."""
        return c_min_mm(
            diameter_mm=diameter_mm,
            embedment_mm=embedment_mm,
            base_mm=self.base_mm,
            slope=self.slope_for(aid=aid),
            least_diameters=self.least_diameters,
        )


class RebarInstallation(Strict):
    """Limits of drilling. What is left out is not checked, and results say so."""

    max_depth_mm: Annotated[ByDiameter, PerDiameter(100, 5000, "mm")] | None = Field(
        default=None, description="l_v,max, the greatest depth of the hole."
    )
    hole_mm: Annotated[ByDiameter, PerDiameter(7, 80, "mm")] | None = Field(
        default=None, description="The diameter of the drill, for drawings and the quantity of mortar."
    )
    cover: tuple[CoverRule, ...] = Field(
        default=(),
        description="Rules for the least cover, c_min = max(base_mm + slope·l_v, least_diameters·Ø): a row "
        "for each drilling method and range of diameters.",
    )


class Published(Strict):
    """Rules that the product's document prints, and that only --as-published follows in full."""

    gamma_s: Annotated[float, Within(1, 2)] | None = Field(
        default=None, description="The partial factor on steel that the document uses, if it is not 1.15."
    )
    full_bond_to_c: Annotated[float, Within(20, 350, "°C")] | None = Field(
        default=None, description="The document takes k = 1 up to this temperature, whatever its curve gives."
    )


class RebarProduct(ProductFile):
    """A mortar for post-installed rebar. Its k is a share of f_bd, so it is no TR 082 mortar."""

    kind: Literal["rebar"] = Field(default="rebar", description="The kind of product.")
    conditions: tuple[str, ...] = Field(
        (), description="The ETA's conditions of use, as sentences. Every result lists them."
    )
    compression: Text | None = Field(
        None,
        description="The place in the ETA that allows bars in compression, in words. Without it, they are "
        "not verified.",
    )
    fire: RebarFire = Field(
        description="The mean bond strength of the heated pull-out tests, and the divisor that turns it "
        "into k(θ)."
    )
    bond: RebarBond = Field(description="The design bond strengths at ambient temperature, from the ETA.")
    installation: RebarInstallation = Field(
        default_factory=RebarInstallation,
        description="The limits of drilling. One that is left out is not checked, and results say so.",
    )
    published: Published = Field(
        default_factory=Published,
        description="Rules that the product's document prints, and that only --as-published follows in full.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        least_mpa = REFERENCE_FACTOR * max(max(row.f_bd_pir_mpa) for row in self.bond.sizes)
        if (self.fire.reference_mpa or least_mpa) < least_mpa:
            limit = f"at least {REFERENCE_FACTOR}·f_bd,PIR = {least_mpa:.4g} MPa, or k would be too high"
            raise BadKey("fire.reference_mpa", f" = {self.fire.reference_mpa:g} must be {limit}")
        depths_mm = self.installation.max_depth_mm
        for diameter_mm in self.diameters_mm:
            if depths_mm is not None and value_at(depths_mm, diameter_mm) is None:
                raise BadKey("installation.max_depth_mm", f" has no value for {diameter_mm:g} mm: add one")
            if (value_at(self.installation.hole_mm, diameter_mm) or math.inf) <= diameter_mm:
                raise BadKey("installation.hole_mm", f" must be wider than the bar of {diameter_mm:g} mm")
        starts = [(rule.drilling, rule.from_diameter_mm) for rule in self.installation.cover]
        for drilling, start_mm in starts:
            if starts.count((drilling, start_mm)) > 1:
                raise BadKey("installation.cover", f" has two rules for {drilling} from {start_mm:g} mm")
        return self

    @property
    def diameters_mm(self) -> tuple[float, ...]:
        """Every assessed diameter, rising."""
        return tuple(sorted(diameter for row in self.bond.sizes for diameter in row.diameters_mm))

    def class_number(self, concrete: str) -> int:
        """The place of a concrete class in the lists of ``Sizes``."""
        if concrete not in self.bond.concrete:
            raise OutOfScope("concrete", concrete, _one_of(self.bond.concrete), f"the scope of {self.place}")
        return self.bond.concrete.index(concrete)

    def sizes_for(self, diameter_mm: float) -> Sizes:
        """The values of one diameter. Nothing is interpolated: sizes are assessed one by one."""
        for row in self.bond.sizes:
            if diameter_mm in row.diameters_mm:
                return row
        sizes = _one_of(tuple(f"{size:g}" for size in self.diameters_mm))
        raise OutOfScope("diameter_mm", diameter_mm, f"{sizes} mm", f"the scope of {self.place}")

    def max_depth_mm(self, diameter_mm: float) -> float | None:
        """l_v,max, or None if the product gives none."""
        return value_at(self.installation.max_depth_mm, diameter_mm)

    def cover_rule(self, diameter_mm: float, drilling: str) -> CoverRule | None:
        """The rule for a bar and a drilling method, or None if the product gives no rules."""
        rules = [rule for rule in self.installation.cover if rule.from_diameter_mm <= diameter_mm]
        own = [rule for rule in rules if rule.drilling == drilling]
        if self.installation.cover and not own:
            methods = tuple(dict.fromkeys(rule.drilling for rule in rules)) or ("a method with a cover rule",)
            limit = f"{_one_of(methods)} for Ø{diameter_mm:g}"
            raise OutOfScope("drilling", drilling, limit, f"the scope of {self.place}")
        return max(own, key=lambda rule: rule.from_diameter_mm, default=None)


def _one_of(names: tuple[str, ...]) -> str:
    return names[0] if len(names) == 1 else f"one of {', '.join(names)}"
