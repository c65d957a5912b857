"""The products, sizes, grades and depths to try, and a case with one of them in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.case import Case
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.notes import Note
from bondfire.studies.depth.search import depth_limits_mm
from resistance.grades import Grade, named_grade

STEP_MM = 10
_RODS_MM, _BARS_MM = (8.0, 10.0, 12.0, 16.0, 20.0, 24.0, 30.0), (8.0, 10.0, 12.0, 14.0, 16.0, 20.0, 25.0)
_USUAL_GRADES = ("5.8", "8.8", "A4-70", "A4-80")


@dataclass(frozen=True, kw_only=True)
class Candidate:
    """A product, a size and a grade, whose depth is yet to be found."""

    product: Product | ScrewProduct
    diameter_mm: float
    grade: str | None

    def depths_mm(self, case: Case, thickness_mm: float | None, asked: Sequence[float] = ()) -> list[float]:
        """Those of ``asked`` that are in scope, or else both limits and every step between; rising."""
        if not isinstance(self.product, Product):
            return [self.product.screw.hef_mm or case.fastener.hef_mm]
        if sleeve := self.product.sleeve(self.diameter_mm):
            return [sleeve.length_mm]
        low_mm, high_mm = depth_limits_mm(self.product, self.diameter_mm, thickness_mm)
        steps = asked or (low_mm, *range(0, high_mm, STEP_MM), high_mm)
        if depths_mm := sorted({float(mm) for mm in steps if low_mm <= mm <= high_mm}):
            return depths_mm
        raise InputError(f"hef_mm must hold a depth from {low_mm} to {high_mm} mm", field="hef_mm")

    def in_case(self, case: Case, hef_mm: float) -> Case:
        """The case with these fasteners. Its hole belongs to its own size, and its metal to its own grade."""
        own = case.fastener
        stale = ["hole_mm"] * (self.diameter_mm != own.diameter_mm) + ["steel"] * (self.grade != own.grade)
        keys = {key: getattr(own, key) for key in own.model_fields_set if key not in stale}
        keys |= {"diameter_mm": self.diameter_mm, "grade": self.grade}
        fastener = own.model_construct(**keys)
        return case.model_copy(update={"fastener": fastener}).with_depth(hef_mm)  # which validates it all


def sizes_mm(product: Product | ScrewProduct, case: Case) -> tuple[float, ...]:
    """The sizes that the product's tables name. Where they name none, the usual ones and the case's."""
    own_mm = case.fastener.diameter_mm
    if not isinstance(product, Product):
        return (product.screw.diameter_mm or own_mm,)
    tables: list[Any] = [values for _, values in product.installation or ()]
    tables += [values for one in product.bond.open for key, values in one.values.items() if "tau_" in key]
    named = {size for values in tables if isinstance(values, dict) for size in values}
    grade = named_grade(case.fastener.grade) if case.fastener.grade else None
    usual = {*(_BARS_MM if grade and grade.is_rebar else _RODS_MM), own_mm}
    return tuple(sorted({size.diameter_mm for size in product.sleeves} or named or usual))


def grades_like(product: Product | ScrewProduct, case: Case) -> tuple[str | None, ...]:
    """The case's grade, and the product's of the same metal and form: corrosion is not for us to judge."""
    name = case.fastener.grade
    if not isinstance(product, Product):
        return (name,)
    listed = product.grades or tuple(map(named_grade, _USUAL_GRADES))
    own = grade_of(product, name)
    kind = (own.metal, own.is_rebar) if own else (case.fastener.metal, False)
    like = [one.name for one in listed if (one.metal, one.is_rebar) == kind]
    return tuple(dict.fromkeys([*filter(None, [name]), *like])) or (None,)


def grade_of(product: Product | ScrewProduct, name: str | None) -> Grade | None:
    """A grade as the product defines it, or else as its name alone does."""
    own = product.grades if isinstance(product, Product) else ()
    return next((one for one in own if one.name == name), named_grade(name)) if name else None


def carried_over(case: Case, product: Product | ScrewProduct, candidate: Candidate) -> Iterator[Note]:
    """A warning of each value of the case that may belong to its own fasteners only."""
    other_size = candidate.diameter_mm != case.fastener.diameter_mm
    other_grade, other_product = candidate.grade != case.fastener.grade, candidate.product != product
    kept = {
        "γ_Ms": (other_grade or other_product)
        and (case.factors.gamma_ms_tension or case.factors.gamma_ms_shear),
        "γ_inst": (other_size or other_product) and case.factors.gamma_inst,
        "the lever arm": other_size and case.plate.lever_arm_mm,
    }
    if names := [name for name, is_kept in kept.items() if is_kept]:
        text = "The case's own value of {names} is kept for other fasteners. Confirm that it holds for them."
        yield Note("carried-over", text, weight="warning", names=" and ".join(names))
    if other_size and case.fastener.hole_mm:
        text = "The case's hole belongs to its own size. Other sizes take the product's."
        yield Note("other-hole", text, weight="condition")
