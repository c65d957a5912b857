"""``depth``: the least embedment depth that carries a load, or that passes every mode of a case."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Unpack

from bondfire.errors import InputError, public_errors
from bondfire.heat.model import Minutes, ModelOptions
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.values import parse_count
from bondfire.results import Result
from bondfire.studies.depth.bracket import GRID_MM, Search
from bondfire.studies.depth.trials import Question, Trial, case_question, load_question
from thermal.fem.assembly import engine_name
from thermal.stepping.stepper import Progress

if TYPE_CHECKING:
    from bondfire.inputs.case import CaseLike

_STRETCH_SEGMENTS = 2


@dataclass(frozen=True, kw_only=True)
class LeastDepth:
    """The answer for one time. With no answer ``hef_mm`` is None, and the other values are the deepest's."""

    minutes: float
    hef_mm: float | None
    confirmed_to_mm: float | None  # every whole millimetre up to here was solved, and passes
    max_hef_mm: float | None  # and so does every 10 mm up to here
    thickness_mm: float  # of the member, which may grow with the depth
    n0_rk_p_fi_kn: float | None  # these two for a load
    n_rk_s_fi_kn: float | None
    utilisation: float | None  # for a case
    reason: str  # what fails 1 mm shallower, or why there is no answer


@dataclass(frozen=True, kw_only=True)
class Depth(Result):
    """The result of ``depth``. The load and its factors are None for a case, which states its own."""

    product: str
    diameter_mm: float
    fire: str
    load_kn: float | None
    alpha_sus: float | None
    psi_sus_fire: float | None
    searched_mm: tuple[float, float]
    modes: tuple[str, ...]
    results: tuple[LeastDepth, ...]
    notes: tuple[str, ...]
    engine: str


@public_errors()
def depth(
    case: "CaseLike | None" = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    load_kn: float | str | None = None,
    minutes: Minutes | None = None,
    alpha_sus: float | None = None,
    grade: str | None = None,
    steel_method: str | None = None,
    element: str | None = None,
    segment_mm: float | None = None,
    temperature_range: str | None = None,
    workers: float | None = None,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Depth:
    """The least whole depth from which every greater one is enough, for each time.

    With ``load_kn`` it covers pull-out and, given a grade, steel; α_sus defaults to 1. With a case it covers
    every mode that ``check`` verifies.
    """
    single = {
        "diameter_mm": diameter_mm,
        "load_kn": load_kn,
        "alpha_sus": alpha_sus,
        "segment_mm": segment_mm,
        "grade": grade,
        "steel_method": steel_method,
        "element": element,
        "temperature_range": temperature_range,
    }
    processes = None if workers is None else parse_count(workers, "workers")
    if options.get("mesh"):
        raise InputError("mesh cannot be given: a mesh of your own fixes the depth")
    if case is None:
        question = load_question(product, minutes, options, **single)
    elif extra := [name for name, value in single.items() if value is not None]:
        raise InputError(
            f"{extra[0]} cannot be given with a case: its file states the fasteners and the loads"
        )
    else:
        question = case_question(case, product, minutes, options)
    search = Search(
        low_mm=question.low_mm,
        high_mm=question.high_mm,
        stretch_mm=math.ceil(_STRETCH_SEGMENTS * max(question.segment_mm, GRID_MM)),
        deepest_may_fail=case is not None,
    )
    trials = _run(question, search, processes, progress or (lambda share: None))
    bond = question.tension.bond if question.tension else None
    method = (
        f"Each answer was confirmed at every whole millimetre over the next {search.stretch_mm} mm, "
        f"and at every {GRID_MM} mm beyond, up to {search.high_mm} mm."
    )
    return Depth(
        product=question.product,
        diameter_mm=question.model.diameter_mm,
        fire=question.model.problem.fire.name,
        load_kn=question.tension.load_kn if question.tension else None,
        alpha_sus=bond.alpha_sus if bond else None,
        psi_sus_fire=bond.psi_sus_fire if bond else None,
        searched_mm=(float(search.low_mm), float(search.high_mm)),
        modes=question.modes,
        results=tuple(_answer(question, time, search, trials[time]) for time in question.minutes),
        notes=(method, *question.notes),
        engine=engine_name(),
    )


def _run(
    question: Question, search: Search, workers: int | None, progress: Progress
) -> dict[float, dict[int, Trial]]:
    """Try depths in rounds, so that each round can use every core. One solve serves all the times."""
    trials: dict[float, dict[int, Trial]] = {time: {} for time in question.minutes}
    tried = 0

    def record(depth_mm: int, found: Sequence[Trial]) -> None:
        nonlocal tried
        tried += 1
        progress(min(0.99, tried / expected))
        for time, trial in zip(question.minutes, found, strict=True):
            trials[time][depth_mm] = trial

    def next_round() -> list[int]:
        hopeful = (by_depth for by_depth in trials.values() if not by_depth[search.high_mm].hopeless)
        return sorted({depth_mm for by_depth in hopeful for depth_mm in search.wanted(_passes(by_depth))})

    expected = (search.high_mm - search.low_mm) / GRID_MM + len(trials) * (search.stretch_mm + GRID_MM / 2)
    question.attempt([search.high_mm], record, workers)
    while depths_mm := next_round():
        question.attempt(depths_mm, record, workers)
    return trials


def _passes(trials: dict[int, Trial]) -> dict[int, bool]:
    return {depth_mm: trial.passes for depth_mm, trial in trials.items()}


def _answer(question: Question, minutes: float, search: Search, trials: dict[int, Trial]) -> LeastDepth:
    span = None if trials[search.high_mm].hopeless else search.span(_passes(trials))
    depth_mm = span.least_mm if span else search.high_mm
    at = trials[depth_mm]
    if span is None:
        reason = f"at {search.high_mm} mm, the greatest depth: {at.reason}"
    elif span.least_mm == search.low_mm:
        reason = "the least depth in scope"
    else:
        reason = f"at {span.least_mm - 1} mm: {trials[span.least_mm - 1].reason}"
    if span and span.deepest_mm < search.high_mm:
        reason += f". Too deep at {span.deepest_mm + 1} mm: {trials[span.deepest_mm + 1].reason}"
    return LeastDepth(
        minutes=minutes,
        hef_mm=float(span.least_mm) if span else None,
        confirmed_to_mm=float(span.confirmed_to_mm) if span else None,
        max_hef_mm=float(span.deepest_mm) if span else None,
        thickness_mm=question.model.at_depth(depth_mm).placement.thickness_mm,
        n0_rk_p_fi_kn=at.n0_rk_p_fi_kn,
        n_rk_s_fi_kn=at.n_rk_s_fi_kn,
        utilisation=at.utilisation,
        reason=reason,
    )
