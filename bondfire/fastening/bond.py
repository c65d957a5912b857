"""Where temperatures become a bond resistance, for every command."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from bondfire.errors import InputError
from bondfire.heat.temperatures import Side, Temperatures
from bondfire.inputs.options import BondOptions
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note
from resistance.tr082.bond import BondResistance, bond_resistance, check_segment, psi_sus
from resistance.tr082.laws import Law
from resistance.tr082.margin import with_margin


@dataclass(frozen=True)
class HeatedBond:
    """One fastener at one time: by the mean round the rod, and as if all of it were its hottest side."""

    mean: BondResistance
    hottest: BondResistance

    @property
    def forces_kn(self) -> dict[str, Any]:
        """By the keys that results give them."""
        return {
            "n0_rk_p_fi_kn": self.mean.n0_rk_p_fi_kn,
            "segment_sum_kn": self.mean.segment_sum_kn,
            "integral_kn": self.mean.integral_kn,
            "simplified_kn": self.hottest.simplified_kn,  # Eq. (7.3) takes the bond's highest temperature
            "hottest_side_kn": self.hottest.n0_rk_p_fi_kn,
        }


@dataclass(frozen=True, kw_only=True)
class Bond:
    """The factors of Eq. (7.6) for one product and size."""

    product: Product
    diameter_mm: float
    hef_mm: float
    tau_rk_cr_mpa: float
    alpha_sus: float | None
    psi_sus_fire: float
    segment_mm: float
    margin_k: float = 0.0

    @property
    def law(self) -> Law:
        """k at a temperature of the model: the product's law, read ``margin_k`` hotter."""
        return with_margin(self.product.law, self.margin_k)

    def along(self, depth_mm: ArrayLike, temperature_c: ArrayLike) -> BondResistance:
        """N⁰_Rk,p,fi from one profile."""
        return bond_resistance(
            self.law,
            depth_mm,
            temperature_c,
            diameter_mm=self.diameter_mm,
            hef_mm=self.hef_mm,
            tau_rk_cr_mpa=self.tau_rk_cr_mpa,
            psi_sus_fire=self.psi_sus_fire,
            segment_mm=self.segment_mm,
        )

    def at(self, temperatures: Temperatures, minutes: float, fastener: int = 0) -> HeatedBond:
        """N⁰_Rk,p,fi of one fastener at one time."""
        mean = self.along(*temperatures.bond_c(minutes, fastener, "mean"))
        if temperatures.is_even(fastener):
            return HeatedBond(mean, mean)
        return HeatedBond(mean, self.along(*temperatures.bond_c(minutes, fastener, "hottest")))

    def of_each(self, temperatures: Temperatures, minutes: float, side: Side) -> tuple[BondResistance, ...]:
        """The same for every fastener. Those that share their temperatures are worked out once."""
        lines = temperatures.lines
        found = {
            line: self.along(*temperatures.bond_c(minutes, lines.index(line), side)) for line in set(lines)
        }
        return tuple(found[line] for line in lines)

    @property
    def sustained_note(self) -> Note:
        """α_sus and ψ_sus,fire, in one sentence."""
        alpha, limit = self.alpha_sus, self.product.psi0_sus_fire
        text = "α_sus was not given: ψ_sus,fire = 1, which holds up to α_sus = {limit:g} (TR 082 Eq. (7.4))."
        if alpha is not None:
            text = "α_sus = {alpha:g} and ψ⁰_sus,fire = {limit:g} give ψ_sus,fire = {psi:.4g} (TR 082 Eq. "
            text += "(7.4))." if alpha <= limit else "(7.5))."
        return Note("sustained", text, weight="condition", alpha=alpha, limit=limit, psi=self.psi_sus_fire)

    @property
    def margin_notes(self) -> tuple[Note, ...]:
        """Empty without a margin."""
        text = (
            "A margin of {margin_k:g} K is added to the bond's temperatures in Eq. (7.3) and (7.6). "
            "The temperatures that are shown, and the steel, are without it."
        )
        return (Note("margin", text, weight="condition", margin_k=self.margin_k),) if self.margin_k else ()


def bond_for(product: Product | None, diameter_mm: float, hef_mm: float, options: BondOptions) -> Bond:
    """Check the factors, so that bad ones are refused before any solve."""
    if product is None:
        text = "a bond resistance needs a mortar: give --product, such as --product example"
        raise InputError(text, field="product")
    product.curve.to_law()  # refuses a product without one
    check_segment(options.segment_mm, diameter_mm)
    alpha = options.alpha_sus
    return Bond(
        product=product,
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        tau_rk_cr_mpa=product.tau_rk_cr_mpa(diameter_mm),
        alpha_sus=alpha,
        psi_sus_fire=1.0 if alpha is None else psi_sus(alpha_sus=alpha, psi0_sus=product.psi0_sus_fire),
        segment_mm=options.segment_mm,
        margin_k=options.margin_for(product.name),
    )
