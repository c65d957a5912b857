"""What an ETA gives for any anchor besides its bond: sizes, concrete factors and steel values."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from bondfire.errors import InputError
from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import BadKey, ByDiameter, PerDiameter, PerRating, Text, Within, value_at
from bondfire.inputs.products.provenance import ProductFile
from resistance.grades import Grade, find_grade

_Length = Annotated[ByDiameter, PerDiameter(5, 5000, "mm")]
_Gamma = Annotated[ByDiameter, PerDiameter(1, 3)]
_ConeFactor = Annotated[ByDiameter, PerDiameter(1, 15)]
_Force = Annotated[ByDiameter, PerDiameter(0.1, 5000, "kN")]
_FireValues = Annotated[dict[float, ByDiameter], PerRating(PerDiameter(0, 1000, "kN"))]
_FireMoments = Annotated[dict[float, ByDiameter], PerRating(PerDiameter(0, 20_000, "Nm"))]
_Ratios = tuple[Annotated[float, Within(1, 10)], Annotated[float, Within(0.5, 10)]]
SteelKey = Literal["n_rk_s_kn", "v0_rk_s_kn", "m0_rk_s_nm", "gamma_ms_tension", "gamma_ms_shear"]
SteelFireKey = Literal["n_rk_s_fi_kn", "v_rk_s_fi_kn", "m0_rk_s_fi_nm"]


class Installation(Strict):
    """Sizes from the ETA. Each is one number, or a table by diameter."""

    hef_min_mm: _Length | None = Field(
        None, description="h_ef,min, the least embedment depth. The limits of TR 082 apply too."
    )
    hef_max_mm: _Length | None = Field(None, description="h_ef,max, the greatest embedment depth.")
    h_min_mm: _Length | None = Field(None, description="The least member thickness, whatever the depth.")
    h_min_over_hef_mm: _Length | None = Field(
        None,
        description="The least concrete behind the hole: 30 for h_min = h_ef + 30 mm. The greater of this "
        "rule and h_min_mm counts.",
    )
    hole_mm: _Length | None = Field(None, description="d₀, the diameter of the drilled hole.")
    c_min_mm: _Length | None = Field(None, description="c_min, the least edge distance.")
    s_min_mm: _Length | None = Field(None, description="s_min, the least spacing.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        tables = [values for values in (self.hef_min_mm, self.hef_max_mm) if isinstance(values, dict)]
        for size in [size for values in tables for size in values] or [0.0]:
            low, high = value_at(self.hef_min_mm, size), value_at(self.hef_max_mm, size)
            if low and high and low > high:
                raise BadKey("hef_min_mm", f" = {low:g} must not exceed hef_max_mm = {high:g}")
        for size, hole_mm in self.hole_mm.items() if isinstance(self.hole_mm, dict) else ():
            if hole_mm < size:
                raise BadKey(
                    f"hole_mm.{size:g}", f" = {hole_mm:g} must be at least the diameter, {size:g} mm"
                )
        return self


class Factors(Strict):
    """Factors of EN 1992-4 from the ETA. Each is one number, or a table by diameter."""

    gamma_inst: _Gamma | None = Field(
        None, description="γ_inst, the factor for sensitivity to installation, in tension. Default: 1."
    )
    k1_cr: _ConeFactor | None = Field(
        None, description="k₁ of the concrete cone in cracked concrete, k_cr,N. Default: 7.7."
    )
    k1_ucr: _ConeFactor | None = Field(
        None, description="k₁ of the concrete cone in uncracked concrete, k_ucr,N. Default: 11."
    )
    k3_cr: _ConeFactor | None = Field(
        None,
        description="k₃ of the group effect in pull-out, in cracked concrete. Not used for screws. Default: "
        "7.7.",
    )
    k3_ucr: _ConeFactor | None = Field(
        None,
        description="k₃ of the group effect in pull-out, in uncracked concrete. Not used for screws. "
        "Default: 11.",
    )
    k7: Annotated[ByDiameter, PerDiameter(0.1, 1)] | None = Field(
        None,
        description="k₇, the ductility factor for the steel of a group in shear. Default: 1, or 0.8 for "
        "steel that may be brittle.",
    )
    k8: Annotated[ByDiameter, PerDiameter(0.5, 4)] | None = Field(
        None, description="k₈, the pry-out factor. Default: 2, or 1 below h_ef = 60 mm."
    )


class Splitting(Strict):
    """Splitting under load. Give c_cr,sp in mm, as a multiple of h_ef, or against h/h_ef."""

    c_cr_sp_mm: _Length | None = Field(
        None, description="c_cr,sp, the characteristic edge distance for splitting."
    )
    c_cr_sp_per_hef: Annotated[ByDiameter, PerDiameter(0.5, 10)] | None = Field(
        None, description="c_cr,sp as a multiple of h_ef."
    )
    c_cr_sp_by_thickness: tuple[_Ratios, ...] | None = Field(
        None,
        min_length=2,
        max_length=20,
        description="c_cr,sp by the member's thickness: pairs [h/h_ef, c_cr,sp/h_ef], linear between them "
        "and constant beyond. [[1.3, 2.26], [2.0, 1.0]] is the usual 4.6·h_ef − 1.8·h. A case "
        "without a thickness takes the thinnest member.",
    )
    n0_rk_sp_kn: _Force | None = Field(
        None,
        description="N⁰_Rk,sp, the splitting resistance of one fastener. Default: the lower of cone and "
        "pull-out.",
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.c_cr_sp_mm and self.c_cr_sp_per_hef:
            raise ValueError("give c_cr_sp_mm or c_cr_sp_per_hef, not both")
        if self.c_cr_sp_by_thickness and (self.c_cr_sp_mm or self.c_cr_sp_per_hef):
            raise BadKey("c_cr_sp_by_thickness", " must be the only form of c_cr,sp")
        for thinner, thicker in pairwise(self.c_cr_sp_by_thickness or ()):
            if thicker[0] <= thinner[0] or thicker[1] > thinner[1]:
                complaint = " must have h/h_ef rising and c_cr,sp/h_ef never rising: [[1.3, 2.26], [2, 1]]"
                raise BadKey("c_cr_sp_by_thickness", complaint)
        return self


class ConeTable(Strict):
    """The cone's characteristic distances, where they are not 3·h_ef and 1.5·h_ef."""

    s_cr_n_mm: _Length | None = Field(
        None, description="s_cr,N, the characteristic spacing. Default: 3·h_ef."
    )
    s_cr_n_per_hef: Annotated[ByDiameter, PerDiameter(2, 10)] | None = Field(
        None, description="s_cr,N as a multiple of h_ef."
    )
    c_cr_n_mm: _Length | None = Field(
        None, description="c_cr,N, the characteristic edge distance. Default: 1.5·h_ef."
    )
    c_cr_n_per_hef: Annotated[ByDiameter, PerDiameter(1, 5)] | None = Field(
        None, description="c_cr,N as a multiple of h_ef."
    )

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        for name in ("s_cr_n", "c_cr_n"):
            if getattr(self, f"{name}_mm") and getattr(self, f"{name}_per_hef"):
                raise ValueError(f"give {name}_mm or {name}_per_hef, not both")
        return self


class SteelTable(Strict):
    """Steel values of one grade from the ETA, by diameter, and in fire by rating and diameter."""

    n_rk_s_kn: _Force | None = Field(
        None, description="N_Rk,s, the steel's resistance in tension at ambient temperature."
    )
    v0_rk_s_kn: _Force | None = Field(
        None, description="V⁰_Rk,s, its resistance in shear without a lever arm, at ambient temperature."
    )
    m0_rk_s_nm: Annotated[ByDiameter, PerDiameter(1, 100_000, "Nm")] | None = Field(
        None, description="M⁰_Rk,s, its resistance in bending at ambient temperature."
    )
    gamma_ms_tension: _Gamma | None = Field(
        default=None,
        description="γ_Ms, the ETA's partial factor for steel in tension. Default: from the grade.",
    )
    gamma_ms_shear: _Gamma | None = Field(
        default=None,
        description="γ_Ms, the ETA's partial factor for steel in shear. Default: from the grade.",
    )
    n_rk_s_fi_kn: _FireValues | None = Field(
        None,
        description="N_Rk,s,fi, tension in fire, by rating and diameter, such as { R30 = { M12 = 2.8 } }. A "
        "time between ratings takes the longer one.",
    )
    v_rk_s_fi_kn: _FireValues | None = Field(
        None, description="V_Rk,s,fi, shear without a lever arm in fire, by rating and diameter."
    )
    m0_rk_s_fi_nm: _FireMoments | None = Field(
        None, description="M⁰_Rk,s,fi, bending in fire, by rating and diameter."
    )


@dataclass(frozen=True)
class Factor:
    """A factor, and whether the product file was silent on it, so that a result can list the default."""

    symbol: str
    value: float
    is_default: bool


class Anchor(ProductFile):
    """The tables that mortars and bonded screws share."""

    installation: Installation | None = Field(
        default=None, description="The ETA's limits on depth, thickness, edge distance and spacing."
    )
    factors: Factors | None = Field(
        default=None, description="The ETA's factors for the formulas of EN 1992-4."
    )
    cone: ConeTable | None = Field(
        default=None,
        description="The cone's characteristic distances, if they are not the usual ones. The greater of "
        "s_cr,N and 2·c_cr,N counts for both. In fire s_cr,N is at least 4·h_ef.",
    )
    splitting: Splitting | None = Field(
        default=None, description="Splitting under load. Give c_cr,sp in one of three ways."
    )
    steel: dict[Text, SteelTable] = Field(
        {},
        description='The ETA\'s steel values, in a table for each grade, such as [steel."8.8"] or '
        "[steel.A4-70].",
    )

    def given(self, table: str, key: str, diameter_mm: float) -> float | None:
        """A value of the file, or None if it is silent. A table that leaves this diameter out is refused."""
        return self._at(getattr(getattr(self, table), key, None), f"{table}.{key}", diameter_mm)

    def _at(self, values: ByDiameter | None, key: str, diameter_mm: float) -> float | None:
        if isinstance(values, dict) and diameter_mm not in values:
            sizes = ", ".join(f"{size:g}" for size in sorted(values))
            raise InputError(f"diameter_mm = {diameter_mm:g} must be one of {sizes} ({self.place}: {key})")
        return value_at(values, diameter_mm)

    def depth_limits_mm(self, diameter_mm: float) -> tuple[float | None, float | None]:
        """The product's own least and greatest embedment depth."""
        return (
            self.given("installation", "hef_min_mm", diameter_mm),
            self.given("installation", "hef_max_mm", diameter_mm),
        )

    def check_size(self, diameter_mm: float, hef_mm: float) -> None:
        """Refuse a diameter or a depth that the product does not cover."""
        for key in Installation.model_fields:
            self.given("installation", key, diameter_mm)
        low_mm, high_mm = self.depth_limits_mm(diameter_mm)
        if low_mm and not hef_mm >= low_mm:
            limit = f"at least {low_mm:g} mm ({self.place}: installation.hef_min_mm)"
        elif high_mm and not hef_mm <= high_mm:
            limit = f"at most {high_mm:g} mm ({self.place}: installation.hef_max_mm)"
        else:
            return
        raise InputError(f"hef_mm = {hef_mm:g} at diameter {diameter_mm:g} mm must be {limit}")

    def min_thickness_mm(self, diameter_mm: float, hef_mm: float) -> float | None:
        """h_min, or None if the file is silent."""
        least_mm = self.given("installation", "h_min_mm", diameter_mm)
        beyond_mm = self.given("installation", "h_min_over_hef_mm", diameter_mm)
        return max(least_mm or 0.0, hef_mm + beyond_mm) if beyond_mm else least_mm

    def hole_mm(self, diameter_mm: float) -> float | None:
        """The drilled diameter, or None if the file is silent."""
        return self.given("installation", "hole_mm", diameter_mm)

    def c_cr_sp_mm(
        self, diameter_mm: float, hef_mm: float, thickness_mm: float | None = None
    ) -> float | None:
        """c_cr,sp, or None if the file is silent. Without a thickness, it is that of the thinnest member."""
        if self.splitting and (points := self.splitting.c_cr_sp_by_thickness):
            h_mm = thickness_mm or self.min_thickness_mm(diameter_mm, hef_mm) or hef_mm
            ratios, multiples = zip(*points, strict=True)
            return round(float(np.interp(h_mm / hef_mm, ratios, multiples)) * hef_mm, 9)
        multiple = self.given("splitting", "c_cr_sp_per_hef", diameter_mm)
        return multiple * hef_mm if multiple else self.given("splitting", "c_cr_sp_mm", diameter_mm)

    def s_cr_n_per_hef(self, diameter_mm: float, hef_mm: float) -> float | None:
        """s_cr,N/h_ef, or None if the file is silent. The greater of s_cr,N and 2·c_cr,N counts for both."""
        multiples = [
            times * value / per_mm
            for name, times in (("s_cr_n", 1), ("c_cr_n", 2))
            for form, per_mm in (("mm", hef_mm), ("per_hef", 1))
            if (value := self.given("cone", f"{name}_{form}", diameter_mm))
        ]
        if multiples and max(multiples) < 2:
            raise InputError(
                f"{self.place}: cone: s_cr,N = {max(multiples) * hef_mm:g} mm must be at least 2·h_ef = "
                f"{2 * hef_mm:g} mm. If the ETA gives a multiple of h_ef, use s_cr_n_per_hef"
            )
        return max(multiples, default=None)

    def grade(self, name: str) -> Grade:
        """A steel grade, as this product has it."""
        return find_grade(name)

    def factor(
        self,
        name: Literal["gamma_inst", "k1", "k3", "k7", "k8"],
        diameter_mm: float,
        hef_mm: float,
        *,
        cracked: bool = True,
    ) -> Factor:
        """A factor from the file, or else the value that EN 1992-4 recommends."""
        cone = 7.7 if cracked else 11.0
        defaults = {"gamma_inst": 1.0, "k1": cone, "k3": cone, "k7": 1.0, "k8": 2.0 if hef_mm >= 60 else 1.0}
        key = f"{name}_{'cr' if cracked else 'ucr'}" if name in ("k1", "k3") else name
        value = self.given("factors", key, diameter_mm)
        return Factor(name.replace("gamma", "γ"), value or defaults[name], is_default=value is None)

    def steel_value(self, key: SteelKey, grade: str, diameter_mm: float) -> float | None:
        """An ambient steel value of the ETA, or None if it has none for this grade and diameter."""
        return value_at(getattr(self._steel(grade), key, None), diameter_mm)

    def steel_fire_value(
        self, key: SteelFireKey, grade: str, diameter_mm: float, minutes: float
    ) -> float | None:
        """The ETA's value at this or the next longer rating that lists the diameter, or None."""
        by_rating = getattr(self._steel(grade), key, None) or {}
        values = (value_at(by_rating[rating], diameter_mm) for rating in by_rating if rating >= minutes)
        return next((value for value in values if value is not None), None)

    def steel_fire_before(
        self, key: SteelFireKey, grade: str, diameter_mm: float, minutes: float
    ) -> dict[float, float]:
        """The ETA's values for the diameter at the ratings shorter than ``minutes``."""
        by_rating = getattr(self._steel(grade), key, None) or {}
        values = {
            rating: value_at(by_rating[rating], diameter_mm) for rating in by_rating if rating < minutes
        }
        return {rating: value for rating, value in values.items() if value is not None}

    def _steel(self, grade: str) -> SteelTable | None:
        return next((values for name, values in self.steel.items() if plain(name) == plain(grade)), None)


def cover_behind_mm(diameter_mm: float) -> float:
    """The concrete behind a hole where the product is silent: what ETAs commonly ask for."""
    return max(30.0, 2 * diameter_mm)


def plain(grade: str) -> str:
    """What tells one [steel] table from another: the letters and digits of its name."""
    return "".join(filter(str.isalnum, grade.casefold()))
