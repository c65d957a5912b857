"""The product file of a mortar for bonded fasteners to TR 082."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from bondfire.errors import InputError
from bondfire.inputs.fields import (
    BadKey,
    Text,
    value_at,
)
from bondfire.inputs.products.anchor import Anchor, Factor, plain
from bondfire.inputs.products.bond import STRENGTHS, BondTable, Combination, label_of
from bondfire.inputs.products.grades import GradeTable
from bondfire.inputs.products.heated import Curve, MortarProperties
from bondfire.inputs.products.kelvin import doubt_of
from bondfire.inputs.products.sleeves import SleeveSize
from bondfire.inputs.values import F_CK_MPA, shown
from bondfire.language import either, num, phrase
from bondfire.notes import Note
from resistance.grades import Grade, find_grade
from resistance.tr082.bond import DEFAULT_PSI0_SUS
from resistance.tr082.laws import Law
from thermal.materials import TabulatedMaterial

NEEDS_STRENGTH = (
    "heated tests give only the curve k(θ), and a resistance needs the ETA's τ_Rk,cr for cracked C20/25. "
    "Run fit again with --tau-rk-cr MPA, or write it under [bond], as in tau_rk_cr_mpa = 7.5"
)
_DOUBTFUL_FULL_STRENGTH_C = 150.0  # an a in MPa, copied from fit, keeps k at 1 beyond this
_KINDS = {
    "temperature_range": phrase("service temperature range"),
    "drilling": phrase("drilling method"),
    "hole_condition": phrase("hole condition"),
    "working_life": phrase("working life"),
}


@dataclass(frozen=True)
class Variant:
    """A product with everything chosen. ``label`` is empty where there is nothing to choose."""

    label: str
    product: "Product"


class Product(Anchor):
    """A mortar for bonded fasteners, designed to TR 082."""

    kind: Literal["mortar"] = Field(default="mortar", description="The kind of product.")
    bond: BondTable = Field(
        description="The characteristic bond strengths at ambient temperature, from the ETA."
    )
    fire: Curve | None = Field(
        None,
        description="The curve k(θ): the share of the bond strength that is left at each temperature. It is "
        "at most 1, and never rises. Without it, the product serves at ambient temperature "
        "only.",
    )
    steel: dict[Text, GradeTable] = Field(  # type: ignore[assignment]
        {},
        description='The ETA\'s steel values, in a table for each grade, such as [steel."8.8"]. A name that '
        "no standard has, such as [steel.B7], defines a grade of your own.",
    )
    sleeves: tuple[SleeveSize, ...] = Field(
        (),
        description="The sizes of internally threaded sleeves. With these, the whole file is a product of "
        "sleeves.",
    )
    mortar: MortarProperties | None = Field(
        default=None,
        description="Thermal properties of the cured mortar. They are needed where its layer is thicker "
        "than 0.25·d.",
    )

    @model_validator(mode="after")
    def _steel_by_diameter(self) -> Self:
        """One force for every size would let an M8 carry what the ETA gives an M20."""
        for grade, steel in self.steel.items():
            for key, values in steel:
                entries = values.values() if "_fi_" in key and values else [values]
                if "_rk_" in key and any(isinstance(entry, float) for entry in entries):
                    raise BadKey(f"steel.{grade}.{key}", " must be given by diameter, as in { 12 = 1.7 }")
        return self

    @model_validator(mode="after")
    def _each_thing_once(self) -> Self:
        names = [plain(grade.name) for grade in self.grades if grade.own]
        if len(set(names)) < len(names):
            raise BadKey("steel", " has two grades whose names have the same letters and digits: rename one")
        if len({size.diameter_mm for size in self.sleeves}) < len(self.sleeves):
            raise BadKey("sleeves", " must have each outer diameter once: give another length its own file")
        by_condition = any(row.gamma_inst for row in (self.bond, *self.bond.conditions))
        if by_condition and self.factors and self.factors.gamma_inst:
            raise BadKey("factors.gamma_inst", " must be left out, as [bond] gives it: move it there")
        return self

    @model_validator(mode="after")
    def _within_the_tests(self) -> Self:
        """k·τ_Rk,cr of a fitted curve is f_bm·τ_Rk,cr/reference, which must not exceed the tests' mean."""
        for own in (self.bond, *self.bond.ranges.values(), *self.bond.conditions) if self.fit else ():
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

    @property
    def curve(self) -> Curve:
        """The [fire] table. Refused if the file has none."""
        if self.fire is None:
            raise InputError(
                f"{self.place}: fire is missing: a resistance in fire needs the ETA's curve k(θ). "
                "Without it, only a case with minutes = [0] can be checked",
                field="product",
            )
        return self.fire

    @cached_property
    def law(self) -> Law:
        """k_fi,p(θ)."""
        return self.curve.to_law()

    @property
    def mortar_material(self) -> TabulatedMaterial | None:
        """The mortar for the heat model, or None if the file is silent."""
        return self.mortar.to_material() if self.mortar else None

    @property
    def grades(self) -> tuple[Grade, ...]:
        """The grades that have a [steel] table."""
        return tuple(table.to_grade(name) for name, table in self.steel.items())

    def grade(self, name: str) -> Grade:
        """A standard grade, or one that this product defines."""
        return find_grade(name, self.grades)

    def sleeve(self, diameter_mm: float) -> SleeveSize | None:
        """The sleeve of this outer diameter, or None for a product of rods and bars."""
        found = next((size for size in self.sleeves if size.diameter_mm == diameter_mm), None)
        if self.sleeves and not found:
            sizes = "; ".join(size.label for size in self.sleeves)
            raise InputError(
                f"diameter_mm = {diameter_mm:g} must be a sleeve's outer diameter: {sizes} ({self.place})"
            )
        return found

    def choose(
        self,
        *,
        temperature_range: str | None = None,
        drilling: str | None = None,
        hole_condition: str | None = None,
        working_life: float | None = None,
    ) -> Self:
        """The product with these chosen. None changes nothing, and what the ETA does not cover is refused."""
        names = {
            "temperature_range": temperature_range,
            "drilling": drilling,
            "hole_condition": hole_condition,
        }
        wanted: dict[str, Any] = {kind: str(name).strip() for kind, name in names.items() if name is not None}
        wanted |= {} if working_life is None else {"working_life": working_life}
        if not wanted:
            return self
        chosen = {kind: self.bond.spelt(kind, value) for kind, value in wanted.items()}
        for kind, value in wanted.items():
            if chosen[kind] is None:
                raise InputError(f"{kind} = {shown(value)} {self.bond.limit(kind)} ({self.place})")
        bond = self.bond.model_copy(update=chosen)
        if not bond.open:
            raise InputError(f"{self.place} does not cover this combination: {label_of(bond.chosen)}")
        return self.model_copy(update={"bond": bond})

    def with_range(self, temperature_range: str | None) -> Self:
        """The product with this service temperature range chosen. None changes nothing."""
        return self.choose(temperature_range=temperature_range)

    def variants(self) -> tuple[Variant, ...]:
        """Each combination that the ETA covers, and that agrees with what has been chosen already."""
        return tuple(Variant(one.label, self.choose(**one.chosen)) for one in self.bond.open)

    def highest_tau_rk_cr_mpa(self, diameter_mm: float | None = None) -> float | None:
        """Over every combination, chosen or not, at one diameter or at any. None where there is none."""
        found: list[float | None] = []
        for values in (one.values.get("tau_rk_cr_mpa") for one in self.bond.combinations):
            every = isinstance(values, dict) and diameter_mm is None
            found += values.values() if every and values else [value_at(values, diameter_mm or 0.0)]
        return max(filter(None, found), default=None)

    def weakest(self, diameter_mm: float, *, cracked: bool = True) -> Combination:
        """Of the open combinations, that with the lowest bond strength. One without it is the weakest."""
        first, second = STRENGTHS if cracked else STRENGTHS[::-1]

        def strengths(one: Combination) -> tuple[float, float]:
            return self._value(one, first, diameter_mm) or 0, value_at(
                one.values.get(second), diameter_mm
            ) or 0

        return min(self.bond.open, key=strengths)

    def range_for(self, diameter_mm: float) -> str | None:
        """The service temperature range in use: the chosen one, or else the weakest at this diameter."""
        if "temperature_range" not in self.bond.offered:
            return None
        return self.bond.temperature_range or self.weakest(diameter_mm).chosen["temperature_range"]

    def strengths_mpa(self, diameter_mm: float, *, cracked: bool) -> tuple[float | None, float | None]:
        """τ_Rk,cr and τ_Rk,ucr of the combination that is weakest in this concrete. None if it has none."""
        one = self.weakest(diameter_mm, cracked=cracked)
        cracked_mpa = value_at(one.values.get("tau_rk_cr_mpa"), diameter_mm)
        return cracked_mpa, self._value(one, "tau_rk_ucr_mpa", diameter_mm)

    def tau_rk_cr_mpa(self, diameter_mm: float, temperature_range: str | None = None) -> float:
        """The characteristic bond strength in cracked C20/25. Refused if the file has none."""
        return self.with_range(temperature_range)._strength("tau_rk_cr_mpa", diameter_mm)

    def tau_rk_ucr_mpa(self, diameter_mm: float, temperature_range: str | None = None) -> float:
        """The characteristic bond strength in uncracked C20/25. Refused if the file has none."""
        return self.with_range(temperature_range)._strength("tau_rk_ucr_mpa", diameter_mm)

    def _strength(self, key: str, diameter_mm: float) -> float:
        one = self.weakest(diameter_mm, cracked=(cracked := key == "tau_rk_cr_mpa"))
        if (value := self._value(one, key, diameter_mm)) is None:
            why = ". Cracked concrete and fire need it" * cracked
            raise InputError(
                f"{self.place}: {one.keys[key]} is missing: add it from the ETA{why}{self._hint(one)}"
            )
        return value

    def _value(self, one: Combination, key: str, diameter_mm: float) -> float | None:
        try:
            return self._at(one.values.get(key), one.keys.get(key, key), diameter_mm)
        except InputError as error:
            raise InputError(f"{error}{self._hint(one)}") from None

    def _hint(self, one: Combination) -> str:
        if not self.bond.conditions:
            return ""
        return f". This is for {one.label}" + ", which counts until you choose another" * (
            len(self.bond.open) > 1
        )

    def given(self, table: str, key: str, diameter_mm: float) -> float | None:
        """A value of the file, or None if it is silent. γ_inst is the highest of the open combinations."""
        if (table, key) != ("factors", "gamma_inst"):
            return super().given(table, key, diameter_mm)
        found = [self._value(one, key, diameter_mm) for one in self.bond.open]
        general = None if all(found) else super().given(table, key, diameter_mm)
        return max(filter(None, (*found, general)), default=None)

    def sustained(self, *, fire: bool) -> Factor:
        """ψ⁰_sus, or in fire ψ⁰_sus,fire, which falls back to the ambient value and then to 0.6."""
        symbol, key = ("ψ⁰_sus,fire", "psi0_sus_fire") if fire else ("ψ⁰_sus", "psi0_sus")
        factors = (
            Factor(symbol, values.get(key, values.get("psi0_sus", DEFAULT_PSI0_SUS)), key not in values)
            for values in (one.values for one in self.bond.open)
        )
        return min(factors, key=lambda factor: factor.value)

    @property
    def psi_c_exponent(self) -> float | None:
        """The lowest of the open combinations, or None if one of them has none."""
        found = [one.values["psi_c_exponent"] for one in self.bond.open if "psi_c_exponent" in one.values]
        return min(found) if len(found) == len(self.bond.open) else None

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
        if (exponent := self.psi_c_exponent) is not None:
            return Factor("ψ_c", (f_ck_mpa / 20) ** exponent, is_default=False)
        listed = {F_CK_MPA[name]: value for name, value in (self.bond.psi_c or {}).items()}
        lower = [strength for strength in listed if strength <= f_ck_mpa]
        return Factor("ψ_c", listed[max(lower)] if lower else 1.0, is_default=not listed)

    def check_size(self, diameter_mm: float, hef_mm: float) -> None:
        """Refuse a diameter or a depth that the product does not cover."""
        if (sleeve := self.sleeve(diameter_mm)) and hef_mm != sleeve.length_mm:
            limit = f"{sleeve.length_mm:g} mm: a sleeve's length is fixed ({self.place}: sleeves)"
            raise InputError(f"hef_mm = {hef_mm:g} at diameter {diameter_mm:g} mm must be {limit}")
        for one in self.bond.open:
            # An ETA may give the smallest sizes a strength in uncracked concrete only.
            if not any(value_at(one.values.get(key), diameter_mm) for key in STRENGTHS):
                self._value(one, next(key for key in STRENGTHS if key in one.values), diameter_mm)
        super().check_size(diameter_mm, hef_mm)

    def notes(self, *diameters_mm: float) -> tuple[Note, ...]:
        """What a fire result for these diameters must say about the product: status, range and defaults."""
        notes = [*self.status_notes, *self._choice_notes(diameters_mm)]
        for size in self.sleeves:
            if size.diameter_mm in diameters_mm:
                text = "An internally threaded sleeve of {size}. The bond has its outer diameter."
                notes.append(Note("sleeve", text, weight="condition", size=size.label))
        if self.fire is None:
            return tuple(notes)
        if self.law(hot_c := min(self.law.theta_max_c, _DOUBTFUL_FULL_STRENGTH_C)) == 1:
            where = "θ_max" if hot_c == self.law.theta_max_c else num(hot_c, unit="°C")
            text = "k is still 1 at {where}. Check the curve: it must give k, not a strength in MPa, "
            text += "and against °C, not kelvin."
            notes.append(Note("full-strength", text, weight="warning", where=where))
        notes += doubt_of(self.law)
        if (factor := self.sustained(fire=True)).is_default:
            origin = (
                phrase("the default")
                if self.sustained(fire=False).is_default
                else phrase("its ambient value")
            )
            text = "The product gives no ψ⁰_sus,fire, so {origin}, {value:g}, is used."
            notes.append(Note("psi0-default", text, origin=origin, value=factor.value))
        return tuple(notes)

    def _choice_notes(self, diameters_mm: Sequence[float]) -> Iterator[Note]:
        chosen = self.bond.chosen
        unchosen = [kind for kind in self.bond.offered if kind not in chosen]
        if name := chosen.pop("temperature_range", None):
            yield Note("range", "Service temperature range {name}.", name=name)
        if chosen:
            yield Note("installation", "Values for {label}.", weight="condition", label=label_of(chosen))
        if not unchosen:
            return

        def weakest(*, cracked: bool) -> str:
            key = STRENGTHS[not cracked]
            sizes = (
                d for d in diameters_mm if all(value_at(one.values.get(key), d) for one in self.bond.open)
            )
            found = (self.weakest(size, cracked=cracked).chosen for size in sizes)
            if unchosen == ["temperature_range"]:
                return either(dict.fromkeys(str(one["temperature_range"]) for one in found))
            return either(dict.fromkeys(label_of({kind: one[kind] for kind in unchosen}) for one in found))

        in_cracked, in_uncracked = weakest(cracked=True), weakest(cracked=False)
        names = in_cracked or in_uncracked or phrase("by size")
        if in_uncracked not in ("", names):
            names = phrase("{names} ({others} in uncracked concrete)", names=names, others=in_uncracked)
        text = "No {kinds} was chosen, so the weakest is used: {name}."
        if any(row.gamma_inst for row in (*self.bond.conditions, *self.bond.ranges.values())):
            text += " γ_inst is the highest, and ψ⁰_sus the lowest, of all that are left to choose."
        yield Note("range", text, kinds=either(_KINDS[kind] for kind in unchosen), name=names)
