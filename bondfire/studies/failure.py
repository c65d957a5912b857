"""``failure``: how long one fastener carries a load in a fire."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile

from bondfire.display import View
from bondfire.fastening.tension import Capacity, Tension
from bondfire.heat.temperatures import solve
from bondfire.notes import Note
from bondfire.results import NotedResult
from thermal.fires import Iso834, duration_min
from thermal.run import Run
from thermal.stepping.steps import MAX_MINUTES

RATINGS = (15, 20, 30, 45, 60, 90, 120, 180, 240)  # the classes R of EN 13501-2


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
    minutes: float | None
    fails_by: str | None
    limit_minutes: float
    rating: str | None  # the highest class reached; only ISO 834 has classes
    modes: tuple[str, ...]
    curve: tuple[Capacity, ...]
    notes: tuple[Note, ...]
    engine: str
    versions: Mapping[str, str]

    _view = View("product diameter_mm hef_mm fire load_kn minutes fails_by rating limit_minutes modes")


def time_to_failure(tension: Tension, run: Run) -> Failure:
    """Judge every whole minute of the fire."""
    model, bond, steel = tension.fastening.model, tension.fastening.bond, tension.fastening.steel
    fire = model.problem.fire
    temperatures = solve(model, range(math.floor(min(MAX_MINUTES, duration_min(fire))) + 1), run)
    assert temperatures.solution
    known = tension.capacities(temperatures)
    curve = tuple(takewhile(lambda one: not steel or one.n_rk_s_fi_kn is not None, known))
    carried = list(takewhile(lambda one: one.fails_by is None, curve))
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
        minutes=minutes,
        fails_by=curve[len(carried)].fails_by if len(carried) < len(curve) else None,
        limit_minutes=curve[-1].minutes,
        rating=ratings[-1] if ratings else None,
        modes=tension.modes,
        curve=curve,
        notes=(*tension.notes(temperatures.minutes), *temperatures.notes),
        engine=temperatures.solution.engine,
        versions=temperatures.solution.versions,
    )
