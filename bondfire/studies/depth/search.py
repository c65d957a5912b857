"""``depth``: the least embedment depth that carries a load, or that passes every mode of a case."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from bondfire.display import View
from bondfire.errors import InputError, refusal
from bondfire.fastening.prepare import Fastening
from bondfire.heat.batch import solve_each
from bondfire.heat.departures import merged
from bondfire.heat.plausibility import coldest
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.products.anchor import cover_behind_mm
from bondfire.inputs.products.loading import Product
from bondfire.notes import Note, distinct
from bondfire.results import NotedResult
from bondfire.studies.depth.bracket import GRID_MM, Bracket
from bondfire.verdicts import Status
from resistance.tr082 import scope
from thermal.fem.choice import engine_name
from thermal.machine import usable_cores
from thermal.ranks import launched
from thermal.run import Run

_STRETCH_SEGMENTS = 2
_DEPTHS_A_WORKER = 6  # in a round: fewer would not repay its start
_WHOLE_FIRE = math.inf  # in place of a time


@dataclass(frozen=True, kw_only=True)
class LeastDepth:
    """The answer for one time. With no answer ``hef_mm`` is None, and the other values are the deepest's."""

    minutes: float
    hef_mm: float | None
    status: Status  # at that depth, or with no answer at the greatest
    confirmed_to_mm: float | None  # every whole millimetre up to here was solved, and passes
    max_hef_mm: float | None  # and so does every 10 mm up to here
    thickness_mm: float  # of the member, which may grow with the depth
    n0_rk_p_fi_kn: float | None  # these two for a load
    n_rk_s_fi_kn: float | None
    utilisation: float | None  # for a case, and at 0 min
    reason: str  # what fails 1 mm shallower, or why there is no answer


@dataclass(frozen=True, kw_only=True)
class Depth(NotedResult):
    """The result of ``depth``. The load and its factors are None for a case, which states its own."""

    product: str
    diameter_mm: float
    fire: str
    load_kn: float | None
    alpha_sus: float | None
    psi_sus_fire: float | None
    margin_k: float
    searched_mm: tuple[float, float]
    modes: tuple[str, ...]
    results: tuple[LeastDepth, ...]
    notes: tuple[Note, ...]
    engine: str
    whole_fire: LeastDepth | None = None  # for a fire that cools; its time is that of the bond's last peak

    _view = View(
        "product diameter_mm fire load_kn modes",
        "results",
        "minutes hef_mm max_hef_mm n0_rk_p_fi_kn n_rk_s_fi_kn utilisation reason",
    )


@dataclass(frozen=True, kw_only=True)
class DepthTrial:
    """One depth at one time. ``hopeless``: if this is the greatest depth, there is no answer."""

    passes: bool
    hopeless: bool
    reason: str
    n0_rk_p_fi_kn: float | None = None
    n_rk_s_fi_kn: float | None = None
    utilisation: float | None = None
    doubt: Note | None = None  # for the result, if this depth is the answer
    verified: bool = True  # false where it does not pass for want of a method, and nothing fails
    warnings: Callable[[], Iterable[Note]] = tuple  # worked out for the answers only
    peak_minutes: float | None = None  # in a trial of the whole fire


@dataclass(frozen=True, kw_only=True)
class DepthSearch:
    """What to try, and between which depths. ``judge`` gives the trials of one depth, one for each time."""

    fastening: Fastening
    minutes: tuple[float, ...]
    solved_minutes: tuple[float, ...]  # those that ``judge`` needs temperatures for
    limits_mm: tuple[int, int]
    load_kn: float | None  # None for a case
    modes: tuple[str, ...]
    notes: tuple[Note, ...]
    judge: Callable[[int, Temperatures | None], Iterable[DepthTrial]]
    margin_k: float
    judges_steel: bool = False  # by its temperature
    judge_peak: Callable[[int, Temperatures], DepthTrial] | None = None  # at the highest temperatures

    @property
    def times(self) -> tuple[float, ...]:
        """Those that get an answer."""
        cools = self.judge_peak and any(self.solved_minutes) and self.fastening.model.problem.to_peak
        return (*self.minutes, *[_WHOLE_FIRE] * bool(cools))


def depth_limits_mm(product: Product, diameter_mm: float, thickness_mm: float | None) -> tuple[int, int]:
    """The least and the greatest whole depth that TR 082, the product and the member's thickness allow."""
    if sleeve := product.sleeve(diameter_mm):
        raise InputError(
            f"{product.place}: the length of this sleeve is fixed at {sleeve.length_mm:g} mm, so there is no "
            "depth to find. Use 'bondfire failure' or 'bondfire check'"
        )
    scope.check_diameter(diameter_mm)
    low_mm, high_mm = scope.depth_range_mm(diameter_mm)
    own_low_mm, own_high_mm = product.depth_limits_mm(diameter_mm)
    low_mm, high_mm = max(low_mm, own_low_mm or low_mm), min(high_mm, own_high_mm or high_mm)
    if high_mm < low_mm:
        raise InputError(f"{product.place}: no depth at diameter {diameter_mm:g} mm is within {scope.CLAUSE}")
    if thickness_mm is not None:
        cover_mm = product.given("installation", "h_min_over_hef_mm", diameter_mm) or cover_behind_mm(
            diameter_mm
        )
        if thickness_mm < low_mm + cover_mm:
            limit = f"at least {low_mm + cover_mm:g} mm, for the least depth of {low_mm:g} mm"
            raise refusal("thickness_mm", thickness_mm, limit)
        high_mm = min(high_mm, thickness_mm - cover_mm)
    return math.ceil(low_mm), max(math.floor(high_mm), math.ceil(low_mm))


def least_depth(search: DepthSearch, run: Run) -> Depth:
    """The least whole depth from which every greater one is enough, for each time."""
    fastening, is_case = search.fastening, search.load_kn is None
    assert fastening.product
    bond = None if is_case else fastening.bond  # a case at ambient temperature needs no fire law
    bracket = Bracket(
        low_mm=search.limits_mm[0],
        high_mm=search.limits_mm[1],
        stretch_mm=math.ceil(_STRETCH_SEGMENTS * max(fastening.bond_options.segment_mm, GRID_MM)),
        deepest_may_fail=is_case,
    )
    trials, cold = _try(search, bracket, run)
    text = (
        "Each answer was confirmed at every whole millimetre over the next {stretch_mm} mm, "
        "and at every {grid_mm} mm beyond, up to {high_mm} mm."
    )
    method = Note("search", text, stretch_mm=bracket.stretch_mm, grid_mm=GRID_MM, high_mm=bracket.high_mm)
    results = tuple(_answer(search, time, bracket, trials[time]) for time in search.minutes)
    whole = _answer(search, _WHOLE_FIRE, bracket, trials[_WHOLE_FIRE]) if _WHOLE_FIRE in trials else None
    # A member that is thick for one depth is thin for another, so the model's notes are those of the answers.
    answers = [(one.minutes, round(one.hef_mm or bracket.high_mm)) for one in results]
    models = [search.fastening.at_depth(float(depth_mm)).model for _, depth_mm in answers]
    doubts = [trials[time][depth_mm].doubt for time, depth_mm in answers]
    of_models = merged(
        distinct((*model.notes(search.solved_minutes), model.steel_note if search.judges_steel else None))
        for model in models
        if search.solved_minutes
    )
    of_trials = (note for time, depth_mm in answers for note in trials[time][depth_mm].warnings())
    cold_mouth = coldest(note for _, depth_mm in answers for note in cold.get(depth_mm, ()))
    return Depth(
        product=fastening.product.name,
        diameter_mm=fastening.model.diameter_mm,
        fire=search.fastening.model.problem.fire.name,
        load_kn=search.load_kn,
        alpha_sus=bond.alpha_sus if bond else None,
        psi_sus_fire=bond.psi_sus_fire if bond else None,
        margin_k=search.margin_k,
        searched_mm=(float(bracket.low_mm), float(bracket.high_mm)),
        modes=search.modes,
        results=results,
        notes=distinct(
            (_whole_fire_note(whole), method, *doubts, *search.notes, *of_models, cold_mouth, *of_trials)
        ),
        engine=engine_name(),
        whole_fire=whole,
    )


def _whole_fire_note(whole: LeastDepth | None) -> Note | None:
    if whole is None:
        return None
    text = "Each depth holds up to its time only. The whole fire, cooling included, needs {hef_mm:g} mm."
    if whole.hef_mm is None:
        text = "Each depth holds up to its time only. None is shown to survive the whole fire: {reason}."
    return Note("whole-fire", text, weight="warning", hef_mm=whole.hef_mm, reason=whole.reason)


def _peak_trial(search: DepthSearch, depth_mm: int, temperatures: Temperatures | None) -> DepthTrial:
    """A depth whose bond is still heating when the record ends does not pass."""
    assert search.judge_peak and temperatures and temperatures.peak
    trial = replace(search.judge_peak(depth_mm, temperatures.peak), peak_minutes=temperatures.peak.minutes[0])
    if temperatures.peak_known or not trial.passes:
        return trial
    reason = "the fire's record ends while the bond is still heating"
    return replace(trial, passes=False, hopeless=True, verified=False, reason=reason)


def _try(
    search: DepthSearch, bracket: Bracket, run: Run
) -> tuple[dict[float, dict[int, DepthTrial]], dict[int, list[Note]]]:
    """Try depths in rounds, so that each round can use every core. One solve serves all the times.

    Returns the trials by time and depth, and the warnings of a cold mouth by depth.
    """
    cold: dict[int, list[Note]] = {}
    trials: dict[float, dict[int, DepthTrial]] = {time: {} for time in search.times}
    expected = (bracket.high_mm - bracket.low_mm) / GRID_MM + len(trials) * (bracket.stretch_mm + GRID_MM / 2)
    depths_mm, tried, at_once = [bracket.high_mm], 0, _depths_at_once(run)
    while depths_mm:
        stage = run.part(min(0.99, tried / expected), min(0.99, (tried := tried + len(depths_mm)) / expected))
        for depth_mm, temperatures in _heated(search, depths_mm, stage):
            for time, trial in zip(search.minutes, search.judge(depth_mm, temperatures), strict=True):
                trials[time][depth_mm] = trial
            cold[depth_mm] = list(temperatures.cold_mouth()) if temperatures else []
            if _WHOLE_FIRE in trials:
                trials[_WHOLE_FIRE][depth_mm] = _peak_trial(search, depth_mm, temperatures)
            run.check()
        hopeful = (by_depth for by_depth in trials.values() if not by_depth[bracket.high_mm].hopeless)
        depths_mm = sorted({mm for by_depth in hopeful for mm in bracket.wanted(_passes(by_depth))[:at_once]})
    run.report(1.0)
    return trials, cold


def _depths_at_once(run: Run) -> int:
    """One core takes them one by one, so that it solves none in vain."""
    workers = run.workers or (launched() if launched() > 1 else usable_cores())
    return 1 if workers == 1 else _DEPTHS_A_WORKER * workers


def _heated(
    search: DepthSearch, depths_mm: Sequence[int], run: Run
) -> Iterable[tuple[int, Temperatures | None]]:
    if not search.solved_minutes:
        return [(depth_mm, None) for depth_mm in depths_mm]
    models = [search.fastening.at_depth(float(depth_mm)).model for depth_mm in depths_mm]
    solved = solve_each(
        models,
        search.solved_minutes,
        run,
        lambda model: f"hef_mm = {model.hef_mm:g}",
        steel=search.judges_steel,
    )
    return ((round(model.hef_mm), temperatures) for model, temperatures in solved)


def _passes(trials: dict[int, DepthTrial]) -> dict[int, bool]:
    return {depth_mm: trial.passes for depth_mm, trial in trials.items()}


def _answer(
    search: DepthSearch, minutes: float, bracket: Bracket, trials: dict[int, DepthTrial]
) -> LeastDepth:
    span = None if trials[bracket.high_mm].hopeless else bracket.span(_passes(trials))
    depth_mm = span.least_mm if span else bracket.high_mm
    at = trials[depth_mm]
    if span is None:
        reason = f"at {bracket.high_mm} mm, the greatest depth: {at.reason}"
    elif span.least_mm == bracket.low_mm:
        reason = "the least depth in scope"
    else:
        reason = f"at {span.least_mm - 1} mm: {trials[span.least_mm - 1].reason}"
    if span and span.deepest_mm < bracket.high_mm:
        reason += f". Too deep at {span.deepest_mm + 1} mm: {trials[span.deepest_mm + 1].reason}"
    return LeastDepth(
        minutes=at.peak_minutes or minutes,
        hef_mm=float(span.least_mm) if span else None,
        status="passes" if span else "fails" if at.verified else "not verified",
        confirmed_to_mm=float(span.confirmed_to_mm) if span else None,
        max_hef_mm=float(span.deepest_mm) if span else None,
        thickness_mm=search.fastening.at_depth(depth_mm).model.placement.thickness_mm,
        n0_rk_p_fi_kn=at.n0_rk_p_fi_kn,
        n_rk_s_fi_kn=at.n_rk_s_fi_kn,
        utilisation=at.utilisation,
        reason=reason,
    )
