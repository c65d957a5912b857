"""The product file of a mortar for bonded fasteners to TR 082."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from bondfire.errors import InputError
from bondfire.inputs.documents import Strict
from bondfire.inputs.fields import (
    CONDUCTIVITY,
    DENSITY,
    PROPERTY_TEMPERATURE,
    SPECIFIC_HEAT,
    BadKey,
    ByDiameter,
    PerClass,
    PerDiameter,
    Text,
    Within,
    value_at,
)
from bondfire.inputs.products.anchor import Anchor, Factor
from bondfire.inputs.values import F_CK_MPA, shown
from bondfire.notes import Note
from resistance.tr082.bond import DEFAULT_PSI0_SUS
from resistance.tr082.laws import ExponentialLaw, Law, PowerLaw, TableLaw
from thermal.materials import TabulatedMaterial

NEEDS_STRENGTH = (
    "heated tests give only the curve k(θ), and a resistance needs the ETA's τ_Rk,cr for cracked C20/25. "
    "Run fit again with --tau-rk-cr MPA, or write it under [bond], as in tau_rk_cr_mpa = 7.5"
)
_DOUBTFUL_FULL_STRENGTH_C = 150.0  # an a in MPa, copied from fit, keeps k at 1 beyond this
_Strength = Annotated[ByDiameter, PerDiameter(0.1, 50, "MPa")]
_Share = Annotated[float, Within(0, 1)]
_Finite = Annotated[float, Within(-1e300, 1e300)]  # the law words its own limits


class Strengths(Strict):
    """Bond values in C20/25 for one service temperature range."""

    tau_rk_cr_mpa: _Strength | None = Field(None, description="Cracked: a number, or { 8 = 7.0, 10 = 7.5 }.")
    tau_rk_ucr_mpa: _Strength | None = Field(None, description="Uncracked.")
    psi0_sus: _Share | None = Field(None, description="Sustained-load factor, ambient. Default 0.6.")
    psi0_sus_fire: _Share | None = Field(None, description="The same in fire. Default: the ambient value.")

    @model_validator(mode="after")
    def _cracked_is_weaker(self) -> Self:
        tables = [values for values in (self.tau_rk_cr_mpa, self.tau_rk_ucr_mpa) if isinstance(values, dict)]
        for size in [size for values in tables for size in values] or [0.0]:
            cracked, uncracked = value_at(self.tau_rk_cr_mpa, size), value_at(self.tau_rk_ucr_mpa, size)
            if cracked and uncracked and cracked > uncracked:
                complaint = (
                    f" = {cracked:g} must not exceed tau_rk_ucr_mpa = {uncracked:g}: are they swapped?"
                )
                raise BadKey("tau_rk_cr_mpa", complaint)
        return self


class BondTable(Strengths):
    """Characteristic bond values. With several service temperature ranges, the strengths go in `ranges`."""

    ranges: dict[Text, Strengths] = Field({}, description="By service temperature range: [bond.ranges.II].")
    temperature_range: Text | None = Field(None, description="The range to use. Default: the weakest.")
    psi_c_exponent: _Share | None = Field(None, description="Ambient only: ψ_c = (f_ck/20)^exponent.")
    psi_c: Annotated[dict[str, float], PerClass(Within(1, 2))] | None = Field(
        None, description='Ambient only, by class: { "C30/37" = 1.04 }.'
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.psi_c and self.psi_c_exponent is not None:
            raise ValueError("give psi_c or psi_c_exponent, not both")
        if self.ranges and (self.tau_rk_cr_mpa or self.tau_rk_ucr_mpa):
            raise ValueError(
                "give the bond strengths under [bond] or under each [bond.ranges.NAME], not both"
            )
        for name, strengths in self.ranges.items() or [("", self)]:
            if not strengths.tau_rk_cr_mpa:
                key = f"ranges.{name}.tau_rk_cr_mpa" if name else "tau_rk_cr_mpa"
                raise BadKey(key, " is missing: add the ETA's bond strength in cracked C20/25")
        if self.temperature_range and self.temperature_range not in self.ranges:
            raise BadKey("temperature_range", f" = {shown(self.temperature_range)} {self.choices}")
        return self

    @property
    def choices(self) -> str:
        """What a range's name must be, as the end of a sentence."""
        return (
            f"must be one of {', '.join(self.ranges)}"
            if self.ranges
            else "must be left out: there are no ranges"
        )


class Curve(Strict):
    """The reduction factor k(θ): at most 1, never rising, and zero above theta_max_c."""

    law: Literal["exponential", "power", "table"] = Field(
        description="k = a·exp(−b·θ), k = a·θ^−b, or straight lines between points."
    )
    a: _Finite | None = None
    b: _Finite | None = None
    points: tuple[tuple[_Finite, _Finite], ...] | None = Field(
        None, max_length=1000, description="Pairs [θ in °C, k], for the table law."
    )
    theta_max_c: _Finite | None = Field(None, description="A table's default is its last point.")

    @model_validator(mode="after")
    def _valid_law(self) -> Self:
        needed = ("points",) if self.law == "table" else ("a", "b", "theta_max_c")
        for key in ("a", "b", "points", "theta_max_c"):
            if key in needed and getattr(self, key) in (None, ()):
                raise BadKey(key, f" is missing: the {self.law} law needs {', '.join(needed)}")
            if key not in (*needed, "theta_max_c") and getattr(self, key) is not None:
                raise BadKey(key, f" must be left out: the {self.law} law takes {', '.join(needed)}")
        self.to_law()
        return self

    def to_law(self) -> Law:
        """The curve as a function of temperature."""
        if self.points:
            last_c = self.points[-1][0] if self.theta_max_c is None else self.theta_max_c
            return TableLaw(points=self.points, theta_max_c=last_c)
        assert self.a is not None and self.b is not None and self.theta_max_c is not None
        kind = ExponentialLaw if self.law == "exponential" else PowerLaw
        return kind(a=self.a, b=self.b, theta_max_c=self.theta_max_c)


_Conductivity = Annotated[float, CONDUCTIVITY]
_SpecificHeat = Annotated[float, SPECIFIC_HEAT]
_Density = Annotated[float, DENSITY]


class MortarProperties(Strict):
    """Thermal properties of the cured mortar: three constants, or rows against temperature."""

    conductivity_w_mk: _Conductivity | None = None
    specific_heat_j_kgk: _SpecificHeat | None = None
    density_kg_m3: _Density | None = None
    rows: (
        tuple[tuple[Annotated[float, PROPERTY_TEMPERATURE], _Conductivity, _SpecificHeat, _Density], ...]
        | None
    ) = Field(None, description="Rows of [°C, W/mK, J/kgK, kg/m³], in place of the constants.")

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


class Product(Anchor):
    """A mortar for bonded fasteners, designed to TR 082."""

    kind: Literal["mortar"] = "mortar"
    bond: BondTable
    fire: Curve
    mortar: MortarProperties | None = None

    @model_validator(mode="after")
    def _steel_by_diameter(self) -> Self:
        """One force for every size would let an M8 carry what the ETA gives an M20."""
        for grade, steel in self.steel.items():
            for key, values in steel:
                entries = values.values() if "_fi_" in key and values else [values]
                if not key.startswith("gamma") and any(isinstance(entry, float) for entry in entries):
                    raise BadKey(f"steel.{grade}.{key}", " must be given by diameter, as in { 12 = 1.7 }")
        return self

    @model_validator(mode="after")
    def _within_the_tests(self) -> Self:
        """k·τ_Rk,cr of a fitted curve is f_bm·τ_Rk,cr/reference, which must not exceed the tests' mean."""
        for own in (self.bond, *self.bond.ranges.values()) if self.fit else ():
            values = own.tau_rk_cr_mpa
            highest = max(values.values()) if isinstance(values, dict) else values
            if self.fit and highest and highest > self.fit.reference_mpa:
                raise BadKey(
                    "bond.tau_rk_cr_mpa",
                    f" = {highest:g} must be at most the reference strength, {self.fit.reference_mpa:g} MPa, "
                    "or the strength in fire would exceed the mean of the tests: fit again with a higher "
                    "--reference",
                )
        return self

    @model_validator(mode="before")
    @classmethod
    def _fitted_has_a_strength(cls, data: Any) -> Any:
        if isinstance(data, dict) and data.get("fit") and data.get("bond") == {}:
            raise BadKey("bond.tau_rk_cr_mpa", f" is missing: {NEEDS_STRENGTH}")
        return data

    @cached_property
    def law(self) -> Law:
        """k_fi,p(θ)."""
        return self.fire.to_law()

    @property
    def mortar_material(self) -> TabulatedMaterial | None:
        """The mortar for the heat model, or None if the file is silent."""
        return self.mortar.to_material() if self.mortar else None

    def with_range(self, temperature_range: str | None) -> Self:
        """The product with this service temperature range chosen. None changes nothing."""
        if temperature_range is None:
            return self
        wanted = str(temperature_range).strip()
        names = [name for name in self.bond.ranges if name.casefold() == wanted.casefold()]
        if not names:
            raise InputError(
                f"temperature_range = {shown(temperature_range)} {self.bond.choices} ({self.place})"
            )
        chosen = wanted if wanted in names else names[0]
        return self.model_copy(update={"bond": self.bond.model_copy(update={"temperature_range": chosen})})

    def range_for(self, diameter_mm: float) -> str | None:
        """The service temperature range in use: the chosen one, or else the weakest at this diameter."""
        if self.bond.temperature_range or not self.bond.ranges:
            return self.bond.temperature_range

        def strengths(name: str) -> tuple[float, float]:
            values = self.bond.ranges[name]
            cracked = self._at(values.tau_rk_cr_mpa, f"bond.ranges.{name}.tau_rk_cr_mpa", diameter_mm)
            return cracked or 0.0, value_at(values.tau_rk_ucr_mpa, diameter_mm) or 0.0

        return min(self.bond.ranges, key=strengths)

    def tau_rk_cr_mpa(self, diameter_mm: float, temperature_range: str | None = None) -> float:
        """The characteristic bond strength in cracked C20/25."""
        return self.with_range(temperature_range)._strength("tau_rk_cr_mpa", diameter_mm)

    def tau_rk_ucr_mpa(self, diameter_mm: float, temperature_range: str | None = None) -> float:
        """The characteristic bond strength in uncracked C20/25. Refused if the file has none."""
        return self.with_range(temperature_range)._strength("tau_rk_ucr_mpa", diameter_mm)

    def _strength(self, key: str, diameter_mm: float) -> float:
        name = self.range_for(diameter_mm)
        place = f"bond.ranges.{name}.{key}" if name else f"bond.{key}"
        value = self._at(getattr(self.bond.ranges[name] if name else self.bond, key), place, diameter_mm)
        if value is None:
            raise InputError(f"{self.place}: {place} is missing: add it from the ETA")
        return value

    def sustained(self, *, fire: bool) -> Factor:
        """ψ⁰_sus, or in fire ψ⁰_sus,fire, which falls back to the ambient value and then to 0.6."""
        chosen, factors = self.bond.temperature_range, []
        for own in [self.bond.ranges[chosen]] if chosen else self.bond.ranges.values() or [self.bond]:
            ambient = [own.psi0_sus, self.bond.psi0_sus]
            wanted = [own.psi0_sus_fire, self.bond.psi0_sus_fire] if fire else ambient
            value = next(value for value in (*wanted, *ambient, DEFAULT_PSI0_SUS) if value is not None)
            factors.append(Factor("ψ⁰_sus,fire" if fire else "ψ⁰_sus", value, wanted == [None, None]))
        return min(factors, key=lambda factor: factor.value)

    @property
    def psi0_sus(self) -> float:
        """ψ⁰_sus at ambient temperature."""
        return self.sustained(fire=False).value

    @property
    def psi0_sus_fire(self) -> float:
        """ψ⁰_sus,fire."""
        return self.sustained(fire=True).value

    def psi_c(self, concrete: str) -> Factor:
        """The ambient increase of bond for a concrete class. A class not listed takes the next lower one."""
        f_ck_mpa = F_CK_MPA[concrete]
        if self.bond.psi_c_exponent is not None:
            return Factor("ψ_c", (f_ck_mpa / 20) ** self.bond.psi_c_exponent, is_default=False)
        listed = {F_CK_MPA[name]: value for name, value in (self.bond.psi_c or {}).items()}
        lower = [strength for strength in listed if strength <= f_ck_mpa]
        return Factor("ψ_c", listed[max(lower)] if lower else 1.0, is_default=not listed)

    def check_size(self, diameter_mm: float, hef_mm: float) -> None:
        """Refuse a diameter or a depth that the product does not cover."""
        self.tau_rk_cr_mpa(diameter_mm)
        super().check_size(diameter_mm, hef_mm)

    def notes(self, *diameters_mm: float) -> tuple[Note, ...]:
        """What a fire result for these diameters must say about the product: status, range and defaults."""
        notes = list(self.status_notes)
        if chosen := self.bond.temperature_range:
            notes.append(Note("range", "Service temperature range {name}.", name=chosen))
        elif self.bond.ranges:
            names = " or ".join(dict.fromkeys(str(self.range_for(size)) for size in diameters_mm))
            text = "No service temperature range was chosen, so the weakest is used: {name}."
            notes.append(Note("range", text, name=names or "by size"))
        if self.law(hot_c := min(self.law.theta_max_c, _DOUBTFUL_FULL_STRENGTH_C)) == 1:
            where = "θ_max" if hot_c == self.law.theta_max_c else f"{hot_c:g} °C"
            text = "k is still 1 at {where}. Check the curve: it must give k, not a strength in MPa."
            notes.append(Note("full-strength", text, weight="warning", where=where))
        if (factor := self.sustained(fire=True)).is_default:
            origin = "the default" if self.sustained(fire=False).is_default else "its ambient value"
            text = "The product gives no ψ⁰_sus,fire, so {origin}, {value:g}, is used."
            notes.append(Note("psi0-default", text, origin=origin, value=factor.value))
        return tuple(notes)
