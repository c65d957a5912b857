"""The complete design check of a fastening: TR 082 section 7 on EN 1992-4, and TR 075 for bonded screws."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Unpack

from bondfire.errors import InputError, public_errors
from bondfire.fastening import conditions as check_conditions
from bondfire.fastening.bond import Bond, bond_for
from bondfire.fastening.design import Design, prepare
from bondfire.fastening.readings import readings
from bondfire.fastening.results import Check, LoadResult, Status, load_result, overall
from bondfire.fastening.values import situation_of
from bondfire.heat.description import heat_model
from bondfire.heat.model import Minutes, ModelOptions
from bondfire.inputs.case import CaseLike, load_case
from bondfire.inputs.products.loading import Product, ProductLike
from bondfire.inputs.values import parse_number
from resistance.modes.verification import verify
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, BondResistance
from resistance.traced import DEFAULT
from thermal.problem import Solution
from thermal.stepping.stepper import Progress

NO_AMBIENT = 'no load acts at ambient temperature: add 0 to minutes, or a load with situation = "ambient"'
_ALWAYS_USED = ("cache", "fire", "steel", "thickness_mm")


@public_errors()
def check(
    case: CaseLike,
    *,
    product: ProductLike | None = None,
    minutes: Minutes | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Check:
    """Verify every failure mode of a case, for each of its loads and times.

    ``product`` replaces the case's product, and ``minutes`` its times of fire.
    """
    design = prepare(load_case(case), product, minutes, options)
    if not design.minutes:
        raise InputError(
            f"{design.case.place}: minutes must hold a time above 0, since every load is for fire"
        )
    model, bond, solution = design.model, None, None
    if model:
        # Without α_sus, ψ_sus,fire = 1: each load applies its own.
        bond = bond_for(model.product, model.diameter_mm, None, segment_mm)
        solution = model.solve([time for time in design.minutes if time > 0], progress=progress)
    else:
        _refuse_unused(design, segment_mm, options)
    results = tuple(result for time in design.minutes for result in _at(design, time, bond, solution))
    ambient, fire, rating = _ambient(results), _fire(design, results), _rating_minutes(results)
    passes = ambient == "passes" and fire in ("passes", None) and all(result.passes for result in results)
    return Check(
        name=design.case.name or Path(design.case.place).stem,
        product=design.product.name,
        passes=passes,
        verdict=_verdict(passes, ambient, fire, rating, results),
        ambient=ambient,
        fire=fire,
        rating_minutes=rating,
        thickness_mm=design.thickness_mm,
        results=results,
        defaults=_defaults(results),
        readings=tuple(readings(design, results)),
        conditions=tuple(check_conditions.conditions(design, results)),
        notes=(*_notes(design), check_conditions.SECONDARY),
        heat_model=heat_model(model, solution) if model and solution else None,
        design=design,
    )


def _refuse_unused(design: Design, segment_mm: float, options: ModelOptions) -> None:
    """An option that would be ignored is refused, so that nobody believes it was applied."""
    unused = [name for name, value in options.items() if value is not None and name not in _ALWAYS_USED]
    if parse_number(segment_mm, "segment_mm") != DEFAULT_SEGMENT_MM:
        unused.append("segment_mm")
    if unused:
        why = "it asks for no time in fire" if isinstance(design.product, Product) else "it is for screws"
        raise InputError(
            f"{design.case.place}: leave out {unused[0]}: this case needs no temperatures, as {why}"
        )


def _at(design: Design, minutes: float, bond: Bond | None, solution: Solution | None) -> Iterator[LoadResult]:
    """Each load that acts at this time."""
    heated: tuple[BondResistance, ...] = ()
    steel_c: tuple[float, ...] = ()
    if minutes and design.model and bond and solution:
        row, lines = solution.minutes.index(minutes), design.model.lines(solution)
        hottest = design.case.readings.bond_temperature == "hottest"
        by_line = {
            line: bond.resistance(
                design.model.hef_mm, line.depth_mm, (line.hottest_c if hottest else line.peak_c)[row]
            )
            for line in set(lines)
        }
        heated, steel_c = (
            tuple(by_line[line] for line in lines),
            tuple(float(line.steel_c[row]) for line in lines),
        )
    for acting in design.loads:
        if minutes in acting.minutes:
            situation = situation_of(design, acting, minutes, heated, steel_c)
            yield load_result(acting, minutes, situation.alpha_sus.value, verify(situation), heated)


def _ambient(results: Sequence[LoadResult]) -> Status:
    statuses = [result.status for result in results if result.situation == "ambient"]
    return overall(statuses) if statuses else "not verified"


def _fire(design: Design, results: Sequence[LoadResult]) -> Status | None:
    if statuses := [result.status for result in results if result.minutes]:
        return overall(statuses)
    return "not verified" if any(acting.load.situation == "fire" for acting in design.loads) else None


def _rating_minutes(results: Sequence[LoadResult]) -> float | None:
    end = min((result.minutes for result in results if result.minutes and not result.passes), default=None)
    passed = [
        result.minutes for result in results if result.minutes and (end is None or result.minutes < end)
    ]
    return max(passed, default=None)


def _verdict(
    passes: bool, ambient: Status, fire: Status | None, rating: float | None, results: Sequence[LoadResult]
) -> str:
    parts = ["The fastening passes." if passes else "The fastening does not pass."]
    has_ambient = any(result.situation == "ambient" for result in results)
    parts.append(f"Ambient temperature: {ambient}" + ("." if has_ambient else f", as {NO_AMBIENT}."))
    if fire is None:
        parts.append("Fire: not asked for, so no rating is claimed.")
    elif not any(result.minutes for result in results):
        parts.append("Fire: not verified, as minutes holds no time above 0.")
    else:
        beyond = "" if fire == "passes" else f", and {fire} beyond"
        parts.append(
            f"Fire: passes up to R{rating:g}{beyond}." if rating else f"Fire: {fire}, with no rating passed."
        )
    if seismic := [result.status for result in results if result.situation not in ("ambient", "fire")]:
        parts.append(f"Seismic: {overall(seismic)}.")
    return " ".join(parts)


def _defaults(results: Sequence[LoadResult]) -> tuple[str, ...]:
    modes = [mode for result in results for mode in (*result.modes.values(), *result.edges.values())]
    used = (step for mode in modes for step in mode.steps if step.clause == DEFAULT)
    return tuple(sorted({f"{step.symbol} = {step.result}" for step in used}))


def _notes(design: Design) -> Iterator[str]:
    product, d_mm = design.product, design.case.fastener.diameter_mm
    if isinstance(product, Product):
        yield from (note for note in product.notes(d_mm) if design.model or "ψ⁰_sus,fire" not in note)
    elif product.status != "assessed":
        yield product.status_line
    if design.thickness_source != "as given":
        yield f"The case gives no thickness, so it is {design.thickness_mm:g} mm: {design.thickness_source}."
    yield from design.model.notes if design.model else ()
