"""``optimise``."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_margin
from bondfire.errors import InputError, public_errors
from bondfire.fastening.design import product_of
from bondfire.inputs.case import Case, CaseLike, load_case
from bondfire.inputs.fields import DIAMETER
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.plan import named_once, take_items
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.inputs.project.prices import PricesLike, load_prices
from bondfire.inputs.run import run_for
from bondfire.inputs.values import Numbers, parse_list
from bondfire.studies.optimise.candidates import Candidate, grades_like, sizes_mm
from bondfire.studies.optimise.study import Optimisation, Variants, optimisation_of, with_least_thickness
from bondfire.studies.remembering import RememberingRun
from resistance.grades import find_grade
from thermal.run import Cancel, Progress

MAX_CANDIDATES = 500


@public_errors()
@takes(HeatOptions)
def optimise(
    case: CaseLike,
    *,
    product: ProductLike | Iterable[ProductLike] | None = None,
    diameter_mm: Numbers | None = None,
    grade: str | Iterable[str] | None = None,
    hef_mm: Numbers | None = None,
    prices: PricesLike | None = None,
    minutes: Numbers | None = None,
    margin_k: float | str | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Optimisation:
    """The products, sizes and grades that pass a case, each at its least depth, best first.

    By default these are the case's product, all its sizes, its grades of the case's metal, and every 10 mm of
    depth. Options are ranked by the volume of steel and mortar, or by ``prices``: a file, or its content.
    With protection, it also finds the least thickness of the outermost layer for the case's own fasteners.
    """
    run = RememberingRun.of(run_for(cache=cache, workers=workers, progress=progress, cancel=cancel))
    loaded, heat = load_case(case), HeatOptions.parse(options)
    if loaded.member.mesh or heat.mesh:
        raise InputError(f"{loaded.place}: mesh must be left out: a mesh of your own fixes size and depth")
    given = {"product": product, "grade": grade}
    names = (
        [product] if product is None or isinstance(product, ScrewProduct) else take_items(given, "product")
    )
    products = named_once([_product(loaded, name) for name in names], "product")
    grades = () if grade is None else _grades(take_items(given, "grade"), products)
    sizes = () if diameter_mm is None else parse_list(diameter_mm, "diameter_mm")
    candidates = [
        Candidate(product=one, diameter_mm=DIAMETER.parse(size_mm, "diameter_mm"), grade=name)
        for one in products
        for size_mm in sizes or sizes_mm(one, loaded)
        for name in grades or grades_like(one, loaded)
    ]
    if len(candidates) > MAX_CANDIDATES:
        count = f"{len(candidates)} combinations of product, size and grade"
        raise InputError(f"the lists give {count}, and must give at most {MAX_CANDIDATES}")
    depths_mm = () if hef_mm is None else parse_list(hef_mm, "hef_mm")
    priced = None if prices is None else load_prices(prices)
    asked, margins_k = BondOptions.take({"margin_k": margin_k}), dict[str, float]()
    for one in products:
        bond, _ = resolve_margin(asked, heat, one, run.quiet, loaded)
        margins_k |= bond.safe_margins_k
    own = _product(loaded, None) if product is None or loaded.product else products[0]
    bond = replace(asked, safe_margins_k=margins_k) if margins_k else asked
    variants = Variants(case=loaded, product=own, minutes=minutes, heat=heat, bond=bond)
    result = optimisation_of(variants, candidates, depths_mm, priced, run, tries_all=bool(sizes))
    return with_least_thickness(result, variants, run)


def _product(case: Case, product: ProductLike | None) -> Product | ScrewProduct:
    """The case's choices, such as its temperature range, are left for each candidate to meet or not."""
    unchosen = case.fastener.model_copy(update=dict.fromkeys(case.fastener.choices))
    return product_of(case.model_copy(update={"fastener": unchosen}), product)


def _grades(names: Sequence[Any], products: Sequence[Product | ScrewProduct]) -> tuple[str, ...]:
    """A name that neither a standard nor any of the products knows is refused."""
    own = [grade for one in products if isinstance(one, Product) for grade in one.grades]
    return tuple(dict.fromkeys(find_grade(name, own).name for name in names))
