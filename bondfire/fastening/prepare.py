"""From what the user gave to a fastening that is in scope. Nothing is solved here."""

from dataclasses import dataclass, replace
from functools import cached_property

from bondfire.errors import InputError, public_errors, refusal, within
from bondfire.fastening.bond import Bond, bond_for
from bondfire.fastening.of_product import case_of, steel_of
from bondfire.fastening.steel import RodSteel, steel_for
from bondfire.heat.model import Model, model_for
from bondfire.inputs.case import Case, CaseLike, load_case
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.products.loading import Product, ProductLike, load_any_product, load_product
from bondfire.inputs.values import DEFAULT_MINUTES, F_CK_MPA, Numbers, parse_list, parse_number, shown
from resistance.tr082 import scope
from thermal.fires import check_duration
from thermal.solver import rising_minutes

_NO_BOND_OPTIONS, _NO_STEEL_OPTIONS = BondOptions(), SteelOptions()


@dataclass(frozen=True, kw_only=True)
class Fastening:
    """One rod, or the rods of a case, with their heat problem."""

    case: Case | None
    product: Product | None
    model: Model
    bond_options: BondOptions
    steel_options: SteelOptions

    @cached_property
    def bond(self) -> Bond:
        return bond_for(self.product, self.model.diameter_mm, self.model.hef_mm, self.bond_options)

    @cached_property
    def steel(self) -> RodSteel | None:
        """None without a grade."""
        model = self.model
        return steel_for(self.steel_options, self.bond.product, model.diameter_mm, model.problem.fire)

    def times(self, minutes: Numbers | None = None) -> tuple[float, ...]:
        """The times asked for, else the case's, else the usual four; rising."""
        if minutes is None:
            minutes = self.case.minutes if self.case else DEFAULT_MINUTES
        times = rising_minutes(parse_list(minutes, "minutes"), self.model.problem.fire)
        check_duration(self.model.problem.fire, times[-1])
        return times

    def at_depth(self, hef_mm: float) -> "Fastening":
        """The same fastening at another embedment depth that is in scope."""
        model = model_for(
            self.model.diameter_mm, hef_mm, self.model.options, self.product, self.case, self.model.element
        )
        return replace(self, model=model)


@public_errors()
def prepare(
    case: CaseLike | None,
    product: ProductLike | None,
    diameter_mm: float | str | None,
    hef_mm: float | str | None,
    heat: HeatOptions,
    bond: BondOptions = _NO_BOND_OPTIONS,
    steel: SteelOptions = _NO_STEEL_OPTIONS,
) -> Fastening:
    """Check the scope and set up the heat problem. An argument overrides the case's value."""
    loaded, stated = None if case is None else load_case(case), HeatOptions()
    if loaded:
        product = _mortar_of(loaded) if product is None else product
    product = None if product is None else load_product(product)
    steel = steel_of(product, steel)
    if loaded:
        loaded = case_of(product, loaded)
        stated, fastener = loaded.heat_options(heat), loaded.fastener
        diameter_mm = fastener.diameter_mm if diameter_mm is None else diameter_mm
        hef_mm = fastener.hef_mm if hef_mm is None else hef_mm
        bond = replace(
            loaded.with_margin(bond),
            alpha_sus=_fire_alpha_sus(loaded) if bond.alpha_sus is None else bond.alpha_sus,
            **{kind: bond.choices[kind] or stated_choice for kind, stated_choice in fastener.choices.items()},
        )
    if heat.mesh or stated.mesh:
        for name in ("thickness_mm", "exposed_mm", "hole_mm", "edge_mm"):
            if getattr(heat, name) != getattr(stated, name):
                heat.refuse(name, because=" with a mesh of your own, which holds the whole geometry")
    heat = heat.over(stated) if loaded else heat
    if grade := steel.grade:
        if heat.steel not in (None, grade.metal):
            raise refusal("steel", shown(heat.steel), f"{grade.metal}, as grade {grade.name} is")
        heat = replace(heat, steel=grade.metal)
    if product and product.sleeves and diameter_mm is not None and hef_mm is None:
        sleeve = product.sleeve(parse_number(diameter_mm, "diameter_mm"))
        hef_mm = sleeve.length_mm if sleeve else None
    if diameter_mm is None or hef_mm is None:
        raise InputError("give the diameter and the depth (--diameter 12 --hef 110), or a case file")
    mortar, diameter_mm, hef_mm = in_scope(product, diameter_mm, hef_mm, bond)
    if loaded:
        _check_against_case(loaded, heat, mortar)
    model = model_for(diameter_mm, hef_mm, heat, mortar, loaded, steel.element)
    return Fastening(case=loaded, product=mortar, model=model, bond_options=bond, steel_options=steel)


def in_scope(
    product: ProductLike | None, diameter_mm: float | str, hef_mm: float | str, bond: BondOptions
) -> tuple[Product | None, float, float]:
    """The mortar and the size, if TR 082 and the product cover it."""
    diameter_mm, hef_mm = parse_number(diameter_mm, "diameter_mm"), parse_number(hef_mm, "hef_mm")
    scope.check_size(diameter_mm, hef_mm)
    mortar = None if product is None else load_product(product).choose(**bond.choices)
    if mortar:
        mortar.check_size(diameter_mm, hef_mm)
    return mortar, diameter_mm, hef_mm


def _mortar_of(case: Case) -> Product | None:
    """The case's product, if it is a TR 082 mortar. Any other kind adds nothing to the temperatures."""
    product = load_any_product(case.product, case.folder) if case.product else None
    return product if isinstance(product, Product) else None


def _fire_alpha_sus(case: Case) -> float | None:
    """The greatest α_sus among the loads that act in fire, or None if none of them states one."""
    # The share of sustained forces depends on the fastener, so one rod takes them as wholly sustained.
    shares = [1.0 if one.sustained else one.alpha_sus for one in case.load if one.situation in (None, "fire")]
    if all(share is None for share in shares):
        return None
    return max(1.0 if share is None else share for share in shares)


def _check_against_case(case: Case, heat: HeatOptions, mortar: Product | None) -> None:
    """Refuse a steel that contradicts the case's grade, and a concrete that TR 082 does not cover."""
    fastener, concrete = case.fastener, case.member.concrete
    if fastener.grade and heat.steel != fastener.metal:
        limit = f"{fastener.metal}, as grade {fastener.grade} is ({case.place}: fastener.grade)"
        raise refusal("steel", shown(heat.steel), limit)
    if mortar and concrete:
        with within(case.place, "member."):
            scope.check_concrete(concrete, F_CK_MPA[concrete])
