"""The complete design check of a fastening: TR 082 section 7 on EN 1992-4, and TR 075 for bonded screws."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bondfire.fastening.alternatives import alternatives
from bondfire.fastening.conditions import SECONDARY, conditions, load_notes
from bondfire.fastening.design import Design
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.overview.doubts import notes_of_results
from bondfire.fastening.overview.envelope import envelope, governing
from bondfire.fastening.overview.judgement import check_routes, route_heat, with_judgement
from bondfire.fastening.overview.rating import CLASSES_MINUTES, with_rating
from bondfire.fastening.overview.whole_fire import with_whole_fire
from bondfire.fastening.readings import readings
from bondfire.fastening.results import Check, LoadResult
from bondfire.fastening.verdict import verdict_of
from bondfire.heat.model import AS_GIVEN
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note, distinct, without
from resistance.traced import DEFAULT
from thermal.run import Run


def checked(design: Design, run: Run, *, keep_field: bool = False) -> Check:
    """Solve once, for the times asked for and for every class, and judge."""
    check_routes(design)
    classes = CLASSES_MINUTES if design.standard_fire else ()
    temperatures = design.temperatures(run, also_minutes=classes, keep_field=keep_field)
    asked = temperatures and temperatures.at([time for time in design.minutes if time])
    result = with_rating(with_whole_fire(judge(design, asked, run.check), run.check), temperatures, run.check)
    if not design.case.judgement:
        return result
    return with_judgement(result, route_heat(design, asked, replace(run, progress=None)), run.check)


def judge(
    design: Design, temperatures: Temperatures | None, pause: Callable[[], None] = lambda: None
) -> Check:
    """Every failure mode, for each load and time. ``temperatures`` is None where the design needs none.

    ``pause`` is called between loads, and may raise to cancel.
    """
    verifier = Verifier(design, temperatures)
    results = results_of(verifier, pause)
    verdict, others = verdict_of(design, results), list(alternatives(verifier, results, pause))
    return Check(
        name=design.case.name or Path(design.case.place).stem,
        product=design.product.name,
        passes=verdict.status == "passes",
        status=verdict.status,
        verdict=verdict.sentence(design),
        ambient=verdict.ambient,
        fire=verdict.fire,
        rating_minutes=verdict.rating_minutes,
        governing=governing(results),
        envelope=envelope(results),
        thickness_mm=design.thickness_mm,
        margin_k=design.margin_k,
        results=results,
        alternatives=tuple(other for other, _ in others),
        defaults=_defaults(results),
        readings=tuple(readings(design, results)),
        conditions=tuple(conditions(design, results)),
        notes=distinct(
            (*_notes(design, temperatures), *notes_of_results(design, results), *(note for _, note in others))
        ),
        heat_model=temperatures.heat_model if temperatures else None,
        design=design,
        temperatures=temperatures,
    )


def results_of(verifier: Verifier, pause: Callable[[], None] = lambda: None) -> tuple[LoadResult, ...]:
    """Each load at each time at which it acts."""
    design, results = verifier.design, []
    for minutes in design.minutes:
        for acting in design.loads:
            if minutes in acting.minutes:
                results.append(verifier.result(acting, minutes))
                pause()
    return tuple(results)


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
    yield from design.notes
    yield from load_notes(design)
    yield from design.bond.margin_notes if design.bond else ()
    yield from temperatures.notes if temperatures else ()
    yield Note("secondary", SECONDARY, weight="condition")
