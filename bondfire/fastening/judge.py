"""The complete design check of a fastening: TR 082 section 7 on EN 1992-4, and TR 075 for bonded screws."""

from collections.abc import Callable, Iterator, Sequence
from math import inf
from pathlib import Path

from bondfire.fastening.conditions import SECONDARY, conditions
from bondfire.fastening.design import Design
from bondfire.fastening.readings import readings
from bondfire.fastening.results import Check, LoadResult, Status, load_result, overall
from bondfire.fastening.values import situation_of
from bondfire.heat.model import AS_GIVEN
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note, without
from resistance.modes.verification import verify
from resistance.tr082.bond import BondResistance
from resistance.traced import DEFAULT

NO_AMBIENT = 'no load acts at ambient temperature: add 0 to minutes, or a load with situation = "ambient"'


def judge(
    design: Design, temperatures: Temperatures | None, pause: Callable[[], None] = lambda: None
) -> Check:
    """Every failure mode, for each load and time. ``temperatures`` is None where the design needs none.

    ``pause`` is called between loads, and may raise to cancel.
    """
    results = []
    for minutes in design.minutes:
        for result in _at(design, minutes, temperatures):
            results.append(result)
            pause()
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
        results=tuple(results),
        defaults=_defaults(results),
        readings=tuple(readings(design, results)),
        conditions=tuple(conditions(design, results)),
        notes=tuple(_notes(design, temperatures)),
        heat_model=temperatures.heat_model if temperatures else None,
        design=design,
    )


def _at(design: Design, minutes: float, temperatures: Temperatures | None) -> Iterator[LoadResult]:
    """Each load that acts at this time."""
    heated: tuple[BondResistance, ...] = ()
    steel_c: tuple[float, ...] = ()
    if minutes and design.bond and temperatures:
        heated = design.bond.of_each(temperatures, minutes, design.case.readings.bond_temperature)
        steel_c = tuple(temperatures.steel_c(minutes, fastener) for fastener in range(len(heated)))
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
    end = min((result.minutes for result in results if result.minutes and not result.passes), default=inf)
    return max((one.minutes for one in results if 0 < one.minutes < end), default=None)


def _verdict(
    passes: bool, ambient: Status, fire: Status | None, rating: float | None, results: Sequence[LoadResult]
) -> Note:
    title, parts = "The fastening passes" if passes else "The fastening does not pass", []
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
    return Note("verdict", "{title}. {parts}", title=title, parts=" ".join(parts))


def _defaults(results: Sequence[LoadResult]) -> tuple[str, ...]:
    modes = [mode for result in results for mode in (*result.modes.values(), *result.edges.values())]
    used = (step for mode in modes for step in mode.steps if step.clause == DEFAULT)
    return tuple(sorted({f"{step.symbol} = {step.result}" for step in used}))


def _notes(design: Design, temperatures: Temperatures | None) -> Iterator[Note]:
    product, d_mm = design.product, design.case.fastener.diameter_mm
    notes = product.notes(d_mm) if isinstance(product, Product) else product.status_notes
    yield from notes if temperatures else without(notes, "psi0-default")
    if design.thickness_source != AS_GIVEN:
        text = "The case gives no thickness, so it is {thickness_mm:g} mm: {source}."
        thickness_mm, source = design.thickness_mm, design.thickness_source
        yield Note("thickness", text, weight="condition", thickness_mm=thickness_mm, source=source)
    yield from temperatures.notes if temperatures else ()
    yield Note("secondary", SECONDARY, weight="condition")
