"""``optimise``: the candidates that pass a case, each at its least depth, best first."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from bondfire.display import View
from bondfire.errors import InputError, public_errors, within
from bondfire.fastening.design import Design, given_thickness_mm, prepare_design
from bondfire.fastening.judge import judge
from bondfire.fastening.results import Check
from bondfire.inputs.case import Case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.protection import Protection
from bondfire.inputs.products.mortar import Product
from bondfire.inputs.products.screw import ScrewProduct
from bondfire.inputs.project.prices import Allowances, Prices
from bondfire.inputs.values import Numbers
from bondfire.notes import Note, distinct
from bondfire.results import NOT_IN_JSON, NotedResult
from bondfire.studies.optimise.candidates import STEP_MM, Candidate, carried_over, grade_of
from bondfire.studies.optimise.search import DepthHunt, hunt, is_quick, out_of_scope
from bondfire.studies.optimise.thickness import LeastThickness, least_thickness, thickness_notes
from bondfire.studies.optimise.trials import Referee, VariantTrial
from bondfire.studies.quantities import Supplies, assumptions, quantity_of
from bondfire.studies.remembering import RememberingRun
from bondfire.verdicts import Governing

_NOT_TRIED = (
    "not tried, as its temperatures are slow to solve and it cannot come first. List its size to try it"
)


@dataclass(frozen=True, kw_only=True)
class PassingOption:
    """Fasteners that pass the full check. Quantities and ``cost`` are those of the whole fastening."""

    product: str
    diameter_mm: float
    grade: str | None
    hef_mm: float
    utilisation: float | None
    governing: Governing | None
    thickness_mm: float  # of the member, which grows with the depth where the case gives none
    steel_kg: float
    mortar_ml: float | None
    volume_ml: float  # of both
    cost: float | None
    shallower: str  # why one step less does not pass
    warnings: tuple[Note, ...]
    check: Check = field(repr=False, compare=False, metadata=NOT_IN_JSON)


@dataclass(frozen=True, kw_only=True)
class RejectedOption:
    """A candidate for which no depth was found. ``reason`` is that of ``hef_mm``, which came nearest."""

    product: str
    diameter_mm: float
    grade: str | None
    hef_mm: float | None
    status: str  # fails, not verified, out of scope, or not tried
    reason: str


@dataclass(frozen=True, kw_only=True)
class Optimisation(NotedResult):
    """The result of ``optimise``. It ``passes`` if there is an option, or a least thickness."""

    name: str
    passes: bool
    ranked_by: str  # volume_ml or cost
    currency: str | None
    options: tuple[PassingOption, ...]
    rejected: tuple[RejectedOption, ...]
    notes: tuple[Note, ...]
    protection: LeastThickness | None = None  # where the case has layers

    _view = View(
        "name passes ranked_by rejected",
        "options",
        "product? diameter_mm grade hef_mm utilisation steel_kg mortar_ml cost",
    )


@dataclass(frozen=True, kw_only=True)
class Variants:
    """A case, and the options with which each variant of it is checked."""

    case: Case
    product: Product | ScrewProduct  # its own
    minutes: Numbers | None
    heat: HeatOptions
    bond: BondOptions

    def design(self, candidate: Candidate, hef_mm: float) -> Design:
        case = candidate.in_case(self.case, hef_mm)
        with within(case.place):
            product = candidate.product
            product = product.choose(**case.fastener.choices) if isinstance(product, Product) else product
        return prepare_design(case, product, self.minutes, self.heat, self.bond)

    def depths_mm(self, candidate: Candidate, asked: Sequence[float] = ()) -> list[float]:
        with public_errors():
            return candidate.depths_mm(self.case, given_thickness_mm(self.case, self.heat), asked)

    def search(self, candidate: Candidate, depths_mm: Sequence[float]) -> DepthHunt:
        return DepthHunt(depths_mm=depths_mm, prepared=partial(self.design, candidate))


def optimisation_of(
    variants: Variants,
    candidates: Sequence[Candidate],
    depths_mm: Sequence[float],
    prices: Prices | None,
    run: RememberingRun,
    *,
    tries_all: bool,
) -> Optimisation:
    """Search each candidate, put each answer through the full check, and rank those.

    Without ``tries_all``, a candidate that needs slow solves is left out if it cannot come first.
    """
    case, hunts, rejected = variants.case, [], []
    for candidate in candidates:
        if prices:  # refuses before any solve
            prices.of("steel_per_kg", candidate.grade), prices.of("mortar_per_litre", candidate.product.name)
        try:
            hunts.append((candidate, variants.search(candidate, variants.depths_mm(candidate, depths_mm))))
        except InputError as error:
            rejected.append(_rejected(candidate, None, out_of_scope(error)))
    referee, options = Referee(), []
    hunt([one for _, one in hunts], referee, run.part(0, 0.3), is_quick)
    answers = (one.designs[one.answer_mm] for _, one in hunts if one.answer_mm)
    best = min((_expense(design, prices) for design in answers), default=math.inf)
    dear = [
        (candidate, one)
        for candidate, one in hunts
        if one.is_open and (tries_all or _expense(one.designs[min(one.designs)], prices) < best)
    ]
    _guess(variants, dear, referee, run.quiet)
    hunt([one for _, one in dear], referee, run.part(0.3, 0.95))
    for candidate, found in hunts:
        if found.is_open:
            rejected.append(_rejected(candidate, None, VariantTrial(reason=_NOT_TRIED, status="not tried")))
            continue
        if found.answer_mm is None:
            depth_mm, attempt = found.nearest
            is_general = attempt.at_any_depth or attempt.status == "out of scope"
            rejected.append(_rejected(candidate, None if is_general else depth_mm, attempt))
            continue
        design = found.designs[found.answer_mm]
        checked = judge(design, design.temperatures(run.quiet), run.check)
        if checked.passes:
            options.append((candidate, _option(checked, found, prices, variants, candidate)))
        else:
            stopped = VariantTrial(reason=checked.verdict, status=checked.status)
            rejected.append(_rejected(candidate, found.answer_mm, stopped))
    if all(one.status == "out of scope" for one in rejected) and not options:
        raise InputError(f"{case.place}: no candidate is in scope: {rejected[0].reason}")
    ranked = tuple(option for _, option in sorted(options, key=_rank))
    run.report(1.0)
    return Optimisation(
        name=case.name or Path(case.place).stem,
        passes=bool(ranked),
        ranked_by="cost" if prices else "volume_ml",
        currency=prices.currency if prices else None,
        options=ranked,
        rejected=tuple(sorted(rejected, key=lambda one: (one.product, one.diameter_mm))),
        notes=distinct(_notes(ranked, rejected, bool(depths_mm), prices)),
    )


def with_least_thickness(result: Optimisation, variants: Variants, run: RememberingRun) -> Optimisation:
    """The same with ``protection``, where the case has layers and needs temperatures."""
    case, heat = variants.case, variants.heat
    protection = heat.over(case.heat_options(heat)).applied_protection

    def behind(layers: Protection | None) -> Design:
        own = Candidate(
            product=variants.product, diameter_mm=case.fastener.diameter_mm, grade=case.fastener.grade
        )
        return replace(variants, heat=replace(heat, protection=layers)).design(own, case.fastener.hef_mm)

    if not protection.coverings:
        return result
    try:
        if not behind(heat.protection).model:
            return result
    except InputError as error:  # the options may still be in scope
        note = Note("no-thickness", "No least thickness was sought: {reason}.", reason=str(error))
        return replace(result, notes=(*result.notes, note))
    least = least_thickness(protection, behind, run.quiet)
    passes = result.passes or least.thickness_mm is not None
    return replace(result, passes=passes, protection=least, notes=thickness_notes(least, result.notes))


def _expense(design: Design, prices: Prices | None) -> float:
    quantity = quantity_of(design, prices.quantities if prices else Allowances())
    return _cost(quantity, prices) if prices else quantity.volume_ml


def _guess(
    variants: Variants, hunts: Sequence[tuple[Candidate, DepthHunt]], referee: Referee, run: RememberingRun
) -> None:
    """A lone rod's temperatures say where to start a search in 3D. They decide nothing."""
    rough = replace(variants, heat=replace(variants.heat, model="axisymmetric", accuracy="default"))
    guides = [rough.search(candidate, one.depths_mm) for candidate, one in hunts]
    hunt(guides, referee, run)
    for (_, one), guide in zip(hunts, guides, strict=True):
        one.guess_mm = guide.answer_mm


def _rank(entry: tuple[Candidate, PassingOption]) -> tuple[float, ...]:
    """Of two that are equal, the plainer steel comes first."""
    candidate, option = entry
    grade = grade_of(candidate.product, candidate.grade)
    steel = (grade.metal == "stainless", grade.fuk_mpa) if grade else (False, 0.0)
    return option.cost or 0.0, option.volume_ml, *steel, option.utilisation or 0.0


def _rejected(candidate: Candidate, hef_mm: float | None, attempt: VariantTrial) -> RejectedOption:
    return RejectedOption(
        product=candidate.product.name,
        diameter_mm=candidate.diameter_mm,
        grade=candidate.grade,
        hef_mm=hef_mm,
        status=attempt.status,
        reason=attempt.reason + ", at any depth" * (attempt.at_any_depth and attempt.status == "fails"),
    )


def _option(
    checked: Check, found: DepthHunt, prices: Prices | None, variants: Variants, candidate: Candidate
) -> PassingOption:
    design, before_mm = checked.design, found.shallower_mm
    quantity = quantity_of(design, prices.quantities if prices else Allowances())
    return PassingOption(
        product=checked.product,
        diameter_mm=candidate.diameter_mm,
        grade=design.case.fastener.grade,
        hef_mm=design.case.fastener.hef_mm,
        utilisation=checked.governing.utilisation if checked.governing else None,
        governing=checked.governing,
        thickness_mm=checked.thickness_mm,
        steel_kg=quantity.steel_kg,
        mortar_ml=quantity.mortar_ml,
        volume_ml=quantity.volume_ml,
        cost=_cost(quantity, prices) if prices else None,
        shallower=f"at {before_mm:g} mm: {found.attempts[before_mm].reason}"
        if before_mm
        else "the least depth in scope, or the least asked for",
        warnings=(*checked.warnings, *carried_over(variants.case, variants.product, candidate)),
        check=checked,
    )


def _cost(quantity: Supplies, prices: Prices) -> float:
    return (
        quantity.steel_kg * prices.of("steel_per_kg", quantity.grade)
        + (quantity.mortar_ml or 0.0) / 1000 * prices.of("mortar_per_litre", quantity.product)
        + quantity.pieces * (prices.per_fastener + quantity.depth_mm / 1000 * prices.drilling_per_m)
    )


def label_of(option: PassingOption | RejectedOption) -> str:
    """Such as "d = 12 mm, 8.8"."""
    return ", ".join(filter(None, (f"d = {option.diameter_mm:g} mm", option.grade)))


def _notes(
    options: Sequence[PassingOption],
    rejected: Sequence[RejectedOption],
    are_listed: bool,
    prices: Prices | None,
) -> Iterator[Note]:
    if not options:
        in_scope = [one for one in rejected if one.status != "out of scope"]
        largest = max(in_scope, key=lambda one: one.diameter_mm)
        text = "Nothing passes. With the largest size in scope, {label}{depth}: {reason}."
        depth = f", at h_ef = {largest.hef_mm:g} mm" if largest.hef_mm else ""
        remedy = "Try other lists, or change the layout, the edges or the member." * (
            largest.status == "fails"
        )
        reason = largest.reason.rstrip(".")
        yield Note("nothing-passes", text, remedy=remedy, label=label_of(largest), depth=depth, reason=reason)
        return
    for number, option in enumerate(options, 1):
        for note in option.warnings:
            yield note if all(note in other.warnings for other in options) else note.of(f"Option {number}")
    screws = [one.mortar_ml is None for one in options]
    if any(screws) and (prices or not all(screws)):
        text = "The mortar of a bonded screw is not estimated, so its cost and its rank leave that out."
        yield Note("screw-mortar", text, weight="warning")
    if any(note.code == "thickness" for option in options for note in option.check.notes):
        text = (
            "The case gives no thickness, so each option has its own: the member must be at least that thick."
        )
        yield Note("thickness", text, weight="condition")
    text = (
        "Each option passed the full check, and fails or is not verified one step shallower. The steps are "
        "{depths}. A greater depth need not pass: check what you choose, and read its conditions."
    )
    depths = "those asked for" if are_listed else f"the limits of scope and every {STEP_MM} mm between"
    yield Note("search", text, weight="condition", depths=depths)
    yield from assumptions(prices.quantities if prices else Allowances())
