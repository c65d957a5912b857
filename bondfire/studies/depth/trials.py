"""The two questions that ``depth`` can ask of a depth: does it carry a load, and does a case pass?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from bondfire.errors import InputError, SolverError
from bondfire.fastening.tension import Capacity, Tension, tension_for, with_grade
from bondfire.heat.description import departures
from bondfire.heat.model import Minutes, Model, ModelOptions, build_model
from bondfire.inputs.products.loading import ProductLike, load_product
from bondfire.inputs.values import parse_number
from bondfire.rounding import down
from bondfire.studies.depth.limits import depth_range_mm
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.parallel.batch import solve_all
from thermal.problem import HeatProblem, Solution

if TYPE_CHECKING:
    from bondfire.inputs.case import CaseLike

CASE_MODES = ("steel_tension", "cone", "pullout", "splitting", "steel_shear", "pryout", "edge")


@dataclass(frozen=True, kw_only=True)
class Trial:
    """One depth at one time. ``hopeless``: if this is the greatest depth, there is no answer."""

    passes: bool
    hopeless: bool
    reason: str
    n0_rk_p_fi_kn: float | None = None
    n_rk_s_fi_kn: float | None = None
    utilisation: float | None = None


Record = Callable[[int, Sequence[Trial]], None]  # takes a depth, and its trial at each time


@dataclass(frozen=True, kw_only=True)
class Question:
    """What to try, and between which depths. ``attempt`` takes depths, a ``Record`` and the workers."""

    product: str
    model: Model
    minutes: tuple[float, ...]
    low_mm: int
    high_mm: int
    segment_mm: float
    modes: tuple[str, ...]
    notes: tuple[str, ...]
    tension: Tension | None
    attempt: Callable[[Sequence[int], Record, int | None], None]


def load_question(
    product: ProductLike | None,
    minutes: Minutes | None,
    options: ModelOptions,
    *,
    diameter_mm: Any,
    grade: Any,
    segment_mm: Any,
    temperature_range: Any,
    **factors: Any,
) -> Question:
    """One fastener under a tension load. ``factors`` are the other arguments of ``tension_for``."""
    if product is None or diameter_mm is None:
        raise InputError("give --product, --diameter and --load, or a case file")
    mortar = load_product(product, temperature_range=temperature_range)
    diameter_mm = parse_number(diameter_mm, "diameter_mm")
    thickness_mm = options.get("thickness_mm")
    thickness_mm = None if thickness_mm is None else parse_number(thickness_mm, "thickness_mm")
    low_mm, high_mm = depth_range_mm(mortar, diameter_mm, thickness_mm)
    found, options = with_grade(grade, options)
    model = build_model(product=mortar, diameter_mm=diameter_mm, hef_mm=math.ceil(low_mm), **options)
    segment_mm = DEFAULT_SEGMENT_MM if segment_mm is None else segment_mm
    tension = tension_for(model, grade=found, segment_mm=segment_mm, **factors)
    times = model.times(minutes)

    def attempt(depths_mm: Sequence[int], record: Record, workers: int | None) -> None:
        def judge(deeper: Model, solution: Solution) -> None:
            trials = [_trial(one, tension.gamma_inst) for one in tension.capacities(deeper, solution)]
            record(round(deeper.hef_mm), trials)

        _solve([model.at_depth(depth_mm) for depth_mm in depths_mm], times, judge, workers)

    return Question(
        product=mortar.name,
        model=model,
        minutes=times,
        low_mm=math.ceil(low_mm),
        high_mm=max(math.floor(high_mm), math.ceil(low_mm)),
        segment_mm=tension.bond.segment_mm,
        modes=tension.modes,
        notes=tension.notes(model, times),
        tension=tension,
        attempt=attempt,
    )


def case_question(
    case: "CaseLike", product: ProductLike | None, minutes: Minutes | None, options: ModelOptions
) -> Question:
    """A whole fastening, by ``check``."""
    from bondfire.inputs.case import load_case
    from bondfire.studies.depth.case import case_depth_range_mm, case_passes

    loaded = load_case(case)
    if loaded.member.mesh:
        raise InputError(f"{loaded.place}: member.mesh must be left out: a mesh of your own fixes the depth")
    low_mm, high_mm = case_depth_range_mm(loaded, product=product, **options)
    model = build_model(loaded, product=product, hef_mm=math.ceil(low_mm), **options)
    times = model.times(minutes)
    in_fire = tuple(time for time in times if time > 0)

    def attempt(depths_mm: Sequence[int], record: Record, workers: int | None) -> None:
        def judge(depth_mm: int) -> None:
            verdicts = case_passes(loaded, hef_mm=depth_mm, minutes=times, product=product, **options)
            record(
                depth_mm,
                [
                    Trial(
                        passes=one.passes,
                        hopeless=one.hopeless,
                        reason=one.reason,
                        utilisation=one.utilisation,
                    )
                    for one in verdicts
                ],
            )

        if in_fire and model.cache and len(depths_mm) > 1:  # solve on all cores; check then finds each stored
            deeper = [model.at_depth(depth_mm) for depth_mm in depths_mm]
            _solve(deeper, in_fire, lambda one, _: judge(round(one.hef_mm)), workers)
        else:
            for depth_mm in depths_mm:
                judge(depth_mm)

    covers = "Covers every mode that 'bondfire check' verifies, and their interaction, under every load."
    if 0 not in times and not any(load.situation == "ambient" for load in loaded.load):
        covers += " Not covered: ambient temperature, at which no load acts. Add 0 to the minutes."
    return Question(
        product=model.product.name if model.product else "",
        model=model,
        minutes=times,
        low_mm=math.ceil(low_mm),
        high_mm=max(math.floor(high_mm), math.ceil(low_mm)),
        segment_mm=DEFAULT_SEGMENT_MM,
        modes=CASE_MODES,
        notes=(
            covers,
            *(model.product.notes(model.diameter_mm) if model.product else ()),
            *model.notes,
            *departures(model),
        ),
        tension=None,
        attempt=attempt,
    )


def _solve(
    models: Sequence[Model],
    minutes: Sequence[float],
    judge: Callable[[Model, Solution], None],
    workers: int | None,
) -> None:
    by_problem = {model.problem: model for model in models}

    def done(problem: HeatProblem, outcome: Solution | Exception) -> None:
        if isinstance(outcome, Exception):
            kind = SolverError if isinstance(outcome, SolverError) else InputError
            raise kind(f"hef_mm = {by_problem[problem].hef_mm:g}: {outcome}") from outcome
        judge(by_problem[problem], outcome)

    solve_all(by_problem, minutes, done, workers=workers, cache=models[0].cache)


def _trial(capacity: Capacity, gamma_inst: float) -> Trial:
    if capacity.fails_by != "steel_tension":
        symbol = "N⁰_Rk,p,fi" if gamma_inst == 1 else "N⁰_Rk,p,fi/γ_inst"
        reason = f"pull-out, {symbol} = {down(capacity.n0_rk_p_fi_kn / gamma_inst)} kN"
    elif capacity.n_rk_s_fi_kn is None:
        reason = "the steel's source has no value for this time"
    else:
        reason = f"steel, N_Rk,s,fi = {down(capacity.n_rk_s_fi_kn)} kN"
    return Trial(
        passes=capacity.fails_by is None,
        hopeless=capacity.fails_by is not None,
        reason=reason,
        n0_rk_p_fi_kn=capacity.n0_rk_p_fi_kn,
        n_rk_s_fi_kn=capacity.n_rk_s_fi_kn,
    )
