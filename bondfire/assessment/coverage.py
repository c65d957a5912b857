"""What one dossier covers of a product: its sizes, steels and grades."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from bondfire.errors import InputError, refusal
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.plan import StudyCell, StudyPlan, plan_study
from bondfire.inputs.products.loading import Product
from bondfire.inputs.values import shown
from resistance.tr082 import scope
from resistance.tr082.bond import psi_sus

METALS = ("carbon", "stainless")  # the first heats the bond more


@dataclass(frozen=True, kw_only=True)
class ProductPlan(StudyPlan):
    """Every size of one product in each steel, without a grade and with each grade of that steel.

    The bond is that of the weakest variant. The others follow from it in proportion, with no further solve.
    """

    def cells(self) -> Iterator[StudyCell]:
        for heat in self.variants():
            grades = [one for one in self.steels if one.grade and _is_of(one, heat)]
            for diameter_mm in self.diameters_mm:
                product = weakest_with_bond(self.products[0], diameter_mm, self.bond.alpha_sus)
                for hef_mm in self.depths_mm or self._own_depths_mm(diameter_mm):
                    for steel in (SteelOptions(), *grades):
                        yield StudyCell(product, steel, heat, diameter_mm, hef_mm)

    def _own_depths_mm(self, diameter_mm: float) -> tuple[float, ...]:
        """Every 10 mm in scope, from the product's least depth to its greatest, which are both included."""
        product, steps_mm = self.products[0], self._depths_mm(diameter_mm)
        if fixed_mm := [size.length_mm for size in product.sleeves if size.diameter_mm == diameter_mm]:
            return tuple(fixed_mm)
        try:
            least_mm, most_mm = (
                product.given("installation", key, diameter_mm) for key in ("hef_min_mm", "hef_max_mm")
            )
        except InputError:
            return steps_mm  # to be listed as skipped, with the reason
        low_mm, high_mm = scope.depth_range_mm(diameter_mm)
        low_mm, high_mm = max(low_mm, least_mm or low_mm), min(high_mm, most_mm or high_mm)
        ends_mm = [end_mm for end_mm, stated in ((low_mm, least_mm), (high_mm, most_mm)) if stated]
        return tuple(sorted({mm for mm in (*steps_mm, *ends_mm) if low_mm <= mm <= high_mm})) or steps_mm


def plan_product(product: Product, **arguments: Any) -> ProductPlan:
    """Parse a dossier's arguments. What they leave open is the whole of what the product lists."""
    given = {name: value for name, value in arguments.items() if value is not None}
    if "diameter_mm" not in given:
        given["diameter_mm"] = listed_diameters_mm(product.choose(**BondOptions.take(dict(given)).choices))
    asked = "grade" in given
    grades = given.pop("grade", [grade.name for grade in product.grades])
    plan = plan_study(product=product, grade=None if grades in ([], ()) else grades, **given)
    named = plan.varied.get("steel")
    metals = tuple(metal for metal in METALS if metal in (named or METALS))
    varied = {**plan.varied, "steel": metals if named else (None, *METALS[1:])}
    if plan.heat.steel_table:  # the user's table stands for every steel
        varied["steel"] = varied["steel"][:1]
    steels = []
    for steel in plan.steels:
        if steel.grade is None or steel.grade.metal in metals:
            steels.append(steel)
        elif asked:
            raise refusal("grade", shown(steel.grade.name), f"a grade of {metals[0]} steel, as steel is")
    return ProductPlan(**vars(replace(plan, varied=varied, steels=tuple(steels) or (SteelOptions(),))))


def listed_diameters_mm(product: Product) -> list[float]:
    """Those of its sleeves, else of its bond strengths, else of its installation table."""
    strengths = [one.values.get("tau_rk_cr_mpa") for one in product.bond.open]
    for tables in (strengths, [value for _, value in product.installation or ()]):
        listed = {size for table in tables if isinstance(table, dict) for size in table}
        if sizes := {size.diameter_mm for size in product.sleeves} or listed:
            return sorted(sizes)
    raise InputError(
        f"diameter_mm is missing, and {product.place} lists no sizes: give them as in --diameter 8,10,12",
        field="diameter_mm",
    )


def weakest_with_bond(product: Product, diameter_mm: float, alpha_sus: float | None) -> Product:
    """The product as it is, unless a variant has no τ_Rk,cr at this size: then the weakest that has one."""
    if cracked_strength_mpa(product, diameter_mm):
        return product

    def strength_mpa(one: Product) -> float:
        return one.tau_rk_cr_mpa(diameter_mm) * sustained_factor(one, alpha_sus)

    rated = (one.product for one in product.variants() if cracked_strength_mpa(one.product, diameter_mm))
    return min(rated, key=strength_mpa, default=product)


def sustained_factor(product: Product, alpha_sus: float | None) -> float:
    """ψ_sus,fire."""
    return 1.0 if alpha_sus is None else psi_sus(alpha_sus=alpha_sus, psi0_sus=product.psi0_sus_fire)


def cracked_strength_mpa(product: Product, diameter_mm: float) -> float | None:
    """τ_Rk,cr, or None where the product or one of its open variants has none."""
    try:
        return product.tau_rk_cr_mpa(diameter_mm)
    except InputError:
        return None


def _is_of(steel: SteelOptions, heat: HeatOptions) -> bool:
    assert steel.grade
    return steel.grade.metal == (heat.steel or METALS[0]) or bool(heat.steel_table and not heat.steel)
