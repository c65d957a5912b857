"""The complete design check of a fastening: TR 082 section 7 on EN 1992-4, and TR 075 for bonded screws."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from bondfire.fastening.alternatives import alternatives
from bondfire.fastening.conditions import SECONDARY, conditions
from bondfire.fastening.design import Design
from bondfire.fastening.envelope import envelope, governing
from bondfire.fastening.loadwise import Verifier
from bondfire.fastening.readings import readings
from bondfire.fastening.results import TITLES, Check, LoadResult
from bondfire.fastening.verdict import unloaded, verdict_of
from bondfire.heat.model import AS_GIVEN
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note, distinct, without
from resistance.tr082 import annex_b
from resistance.traced import DEFAULT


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


def notes_of_results(design: Design, results: Sequence[LoadResult]) -> Iterator[Note]:
    """What the results themselves call for."""
    yield from unloaded(results)
    modes = [(one.minutes, name, mode) for one in results if one.minutes for name, mode in one.modes.items()]
    if held := dict.fromkeys(TITLES[name] for _, name, mode in modes if mode.is_capped):
        text = (
            "In {modes}, the formulas or tables give more than at an earlier time. "
            "A fastening does not recover in a fire, so the earlier value is taken."
        )
        yield Note("no-recovery", text, modes=" and ".join(held))
    for minutes in sorted({minutes for minutes, _, mode in modes if mode.method == "annex-b"}):
        assert design.grade
        if doubt := annex_b.doubt(
            design.grade, diameter_mm=design.case.fastener.diameter_mm, minutes=minutes
        ):
            yield Note("annex-b-doubt", annex_b.DOUBT, weight="warning", **doubt)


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
    yield from design.bond.margin_notes if design.bond else ()
    yield from temperatures.notes if temperatures else ()
    yield Note("secondary", SECONDARY, weight="condition")
