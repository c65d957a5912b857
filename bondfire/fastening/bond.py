"""What turns temperatures into a bond resistance, besides the temperatures: the product and the load."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from bondfire.errors import InputError
from bondfire.inputs.products.loading import Product
from bondfire.inputs.values import parse_number
from resistance.tr082.bond import BondResistance, bond_resistance, check_segment, psi_sus


@dataclass(frozen=True, kw_only=True)
class Bond:
    """The factors of Eq. (7.6) for one product and diameter."""

    product: Product
    diameter_mm: float
    tau_rk_cr_mpa: float
    alpha_sus: float | None
    psi_sus_fire: float
    segment_mm: float

    def resistance(self, hef_mm: float, depth_mm: ArrayLike, temperature_c: ArrayLike) -> BondResistance:
        """N⁰_Rk,p,fi from one profile."""
        return bond_resistance(
            self.product.law,
            depth_mm,
            temperature_c,
            diameter_mm=self.diameter_mm,
            hef_mm=hef_mm,
            tau_rk_cr_mpa=self.tau_rk_cr_mpa,
            psi_sus_fire=self.psi_sus_fire,
            segment_mm=self.segment_mm,
        )

    @property
    def sustained_note(self) -> str:
        """α_sus and ψ_sus,fire, in one sentence."""
        limit = self.product.psi0_sus_fire
        if self.alpha_sus is None:
            return (
                "α_sus was not given: ψ_sus,fire = 1, which holds up to "
                f"α_sus = {limit:g} (TR 082 Eq. (7.4))."
            )
        equation = "(7.4)" if self.alpha_sus <= limit else "(7.5)"
        return (
            f"α_sus = {self.alpha_sus:g} and ψ⁰_sus,fire = {limit:g} give "
            f"ψ_sus,fire = {self.psi_sus_fire:.4g} "
            f"(TR 082 Eq. {equation})."
        )


def bond_for(
    product: Product | None, diameter_mm: float, alpha_sus: float | str | None, segment_mm: float | str
) -> Bond:
    """Check the factors, so that bad ones are refused before any solve."""
    if product is None:
        raise InputError("a bond resistance needs a mortar: give --product, such as --product example")
    segment_mm = parse_number(segment_mm, "segment_mm")
    check_segment(segment_mm, diameter_mm)
    alpha_sus = None if alpha_sus is None else parse_number(alpha_sus, "alpha_sus")
    return Bond(
        product=product,
        diameter_mm=diameter_mm,
        tau_rk_cr_mpa=product.tau_rk_cr_mpa(diameter_mm),
        alpha_sus=alpha_sus,
        psi_sus_fire=1.0
        if alpha_sus is None
        else psi_sus(alpha_sus=alpha_sus, psi0_sus=product.psi0_sus_fire),
        segment_mm=segment_mm,
    )
