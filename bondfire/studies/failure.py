"""``failure``: how long one fastener carries a load in a fire."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile

from bondfire.display import View
from bondfire.fastening.least import LeastBond, least_notes, least_of
from bondfire.fastening.steel import OTHER_METHOD
from bondfire.fastening.tension import Capacity, Tension
from bondfire.heat.temperatures import Temperatures, solve
from bondfire.notes import Note, distinct
from bondfire.results import NotedResult
from bondfire.rounding import down
from bondfire.studies.ambient import CONCRETE, START_OF_FIRE, at_ambient
from thermal.fires import Iso834, duration_min
from thermal.run import Run
from thermal.stepping.steps import MAX_MINUTES

RATINGS = (15, 20, 30, 45, 60, 90, 120, 180, 240)  # the classes R of EN 13501-2
_Curve = tuple[Capacity, ...]


@dataclass(frozen=True, kw_only=True)
class Failure(NotedResult):
    """The result of ``failure``.

    ``minutes`` is the last whole minute at which the load is carried, or None if it is too great from the
    start. ``fails_by`` is None if it is still carried at ``limit_minutes``, beyond which nothing is known.
    """

    product: str
    diameter_mm: float
    hef_mm: float
    thickness_mm: float
    fire: str
    load_kn: float
    alpha_sus: float | None
    psi_sus_fire: float
    margin_k: float
    minutes: float | None
    fails_by: str | None
    limit_minutes: float
    rating: str | None  # the highest class reached; only ISO 834 has classes
    modes: tuple[str, ...]
    curve: tuple[Capacity, ...]
    notes: tuple[Note, ...]
    engine: str
    versions: Mapping[str, str]
    least: LeastBond | None = None  # in the whole of a fire that cools
    survives: bool | None = None  # the whole of a fire that cools; None where that is not known

    _view = View("product diameter_mm hef_mm fire load_kn minutes fails_by rating limit_minutes modes")


def time_to_failure(tension: Tension, run: Run, *, run_on: bool = True) -> Failure:
    """Judge every whole minute of the fire. One that cools is followed to the bond's peak, if ``run_on``."""
    model, bond, steel = tension.fastening.model, tension.fastening.bond, tension.fastening.steel
    fire = model.problem.fire
    temperatures = solve(
        model, range(math.floor(min(MAX_MINUTES, duration_min(fire))) + 1), run, steel=bool(steel)
    )
    curve, carried = _curve(tension, temperatures)
    least, peak = least_of(bond, temperatures), temperatures.peak
    least_note = tuple(least_notes(bond, temperatures))
    if run_on and peak and len(carried) == len(curve) and peak.minutes[0] > curve[-1].minutes:
        curve, carried = _later(tension, curve, peak, run.part(1, 1))
    assert temperatures.solution
    minutes = carried[-1].minutes if carried else None
    ratings = [f"R{rating}" for rating in RATINGS if rating <= (minutes or 0) and fire == Iso834()]
    return Failure(
        product=bond.product.name,
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        thickness_mm=model.placement.thickness_mm,
        fire=fire.name,
        load_kn=tension.load_kn,
        alpha_sus=bond.alpha_sus,
        psi_sus_fire=bond.psi_sus_fire,
        margin_k=bond.margin_k,
        minutes=minutes,
        fails_by=curve[len(carried)].fails_by if len(carried) < len(curve) else None,
        limit_minutes=curve[-1].minutes,
        rating=ratings[-1] if ratings else None,
        modes=tension.modes,
        curve=curve,
        least=least[0] if least else None,
        survives=_survives(temperatures, curve, carried),
        notes=distinct(
            (
                *least_note,
                _other_method(tension, temperatures, curve, carried),
                _too_weak_cold(tension),
                *tension.notes(temperatures.minutes),
                *temperatures.notes,
                START_OF_FIRE,
            )
        ),
        engine=temperatures.solution.engine,
        versions=temperatures.solution.versions,
    )


def _curve(tension: Tension, temperatures: Temperatures) -> tuple[_Curve, _Curve]:
    """The minutes for which the resistances are known, and of those the ones before the first failure."""
    known = tension.capacities(temperatures)
    curve = tuple(takewhile(lambda one: not tension.steel_method or one.n_rk_s_fi_kn is not None, known))
    return curve, tuple(takewhile(lambda one: one.fails_by is None, curve))


def _later(tension: Tension, curve: _Curve, peak: Temperatures, run: Run) -> tuple[_Curve, _Curve]:
    """The same, carried on to the peak. Only a load that fails by then needs the minutes in between."""
    model, steel = tension.fastening.model, bool(tension.fastening.steel)
    (last,) = tension.capacities(peak)
    found = {one.minutes: one for one in (*curve, last)}
    while last.fails_by:
        low = max(time for time, one in found.items() if not one.fails_by)
        high = min(time for time, one in found.items() if one.fails_by)
        if not (between := range(int(low) + 1, math.ceil(high), math.ceil((high - low) / MAX_MINUTES))):
            break
        found |= {one.minutes: one for one in tension.capacities(solve(model, between, run, steel=steel))}
    whole = tuple(found[time] for time in sorted(found))
    return whole, tuple(takewhile(lambda one: one.fails_by is None, whole))


def _survives(temperatures: Temperatures, curve: _Curve, carried: _Curve) -> bool | None:
    if not temperatures.peak or len(carried) < len(curve):
        return False if temperatures.peak else None
    return True if temperatures.peak_known and curve[-1].minutes >= temperatures.peak.minutes[0] else None


def _other_method(
    tension: Tension, temperatures: Temperatures, curve: _Curve, carried: _Curve
) -> Note | None:
    """Both answers, where the steel method of ``check`` gives another."""
    if not (other := tension.as_in_check):
        return None
    other_curve, by_other = _curve(other, temperatures)
    if len(by_other) == len(carried):
        return None
    at = min(len(carried), len(by_other))  # the first minute at which they differ
    own_kn, other_kn = (
        f"{down(one[at].n_rk_s_fi_kn or 0)} kN" if one[at:] else "not known" for one in (curve, other_curve)
    )
    text = (
        "The steel method decides the time: {own_minutes} min by the method '{method}', but {other_minutes} "
        "min by '{other}'. They part at {minutes} min, where N_Rk,s,fi is {own} by the first and {found} by "
        "the second."
    )
    return Note(
        "other-steel-method",
        text,
        weight="warning",
        remedy=OTHER_METHOD,
        own_minutes=max(len(carried) - 1, 0),
        other_minutes=max(len(by_other) - 1, 0),
        method=tension.steel_method,
        other=other.steel_method,
        minutes=at,
        own=own_kn,
        found=other_kn,
    )


def _too_weak_cold(tension: Tension) -> Note | None:
    """A design load in fire is no more than the one before it, so the fastener must carry it cold too."""
    if (cold := at_ambient(tension)).passes:
        return None
    text = "Under this load {reason}, with its partial factors and in cracked {concrete}."
    return Note("fails-at-ambient", text, weight="warning", reason=cold.reason, concrete=CONCRETE)
