"""What a product decides about a fastener's steel: its own grades, and that it is a sleeve."""

from dataclasses import replace

from bondfire.errors import refusal, within
from bondfire.inputs.case import Case
from bondfire.inputs.options import SteelOptions
from bondfire.inputs.products import sleeves
from bondfire.inputs.products.anchor import Anchor
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.values import shown
from resistance.grades import Grade, find_grade


def steel_of(product: Product | None, chosen: SteelOptions) -> SteelOptions:
    """The options with the grade as the product defines it."""
    if chosen.grade is None:
        return chosen
    element = sleeves.ELEMENT if _is_sleeve(product, chosen.element) else chosen.element
    return replace(chosen, grade=_grade(product, chosen.grade.name), element=element)


def case_of(product: Anchor | None, case: Case) -> Case:
    """The case with the metal of the product's own grade, and the element of its sleeves."""
    fastener, known = case.fastener, dict[str, str]()
    with within(case.place, "fastener."):
        if fastener.grade and (grade := _grade(product, fastener.grade)).own:
            if fastener.steel not in (None, grade.metal):
                raise refusal("steel", shown(fastener.steel), f"{grade.metal}, as grade {grade.name} is")
            known |= {"grade": grade.name, "steel": grade.metal}
        if _is_sleeve(product, fastener.element if "element" in fastener.model_fields_set else None):
            known["element"] = sleeves.ELEMENT
    return case.model_copy(update={"fastener": fastener.model_copy(update=known)}) if known else case


def _grade(product: Anchor | None, name: str) -> Grade:
    return product.grade(name) if product else find_grade(name)


def _is_sleeve(product: Anchor | None, element: str | None) -> bool:
    if not (isinstance(product, Product) and product.sleeves):
        return False
    if element not in (None, sleeves.ELEMENT):
        raise refusal(
            "element", shown(element), f"{sleeves.ELEMENT} or left out: {product.place} has sleeves"
        )
    return True
