"""``failure``: how long one fastener carries a load in a fire."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import Unpack

from bondfire.errors import public_errors
from bondfire.fastening.tension import Capacity, tension_for, with_grade
from bondfire.heat.model import ModelOptions, build_model
from bondfire.inputs.products.loading import ProductLike
from bondfire.results import Result
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.fires import Iso834, duration_min
from thermal.stepping.stepper import Progress
from thermal.stepping.steps import MAX_MINUTES

RATINGS = (15, 20, 30, 45, 60, 90, 120, 180, 240)  # the classes R of EN 13501-2


@dataclass(frozen=True, kw_only=True)
class Failure(Result):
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
    notes: tuple[str, ...]
    engine: str
    versions: Mapping[str, str]


@public_errors()
def failure(
    *,
    product: ProductLike,
    diameter_mm: float | str | None,
    hef_mm: float | str | None,
    load_kn: float | str | None,
    alpha_sus: float | None = None,
    grade: str | None = None,
    steel_method: str | None = None,
    element: str | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    temperature_range: str | None = None,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Failure:
    """The time to failure under a design load, in whole minutes, rounded down. α_sus defaults to 1."""
    found, options = with_grade(grade, options)
    model = build_model(
        product=product,
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        temperature_range=temperature_range,
        **options,
    )
    tension = tension_for(
        model,
        load_kn=load_kn,
        alpha_sus=alpha_sus,
        segment_mm=segment_mm,
        grade=found,
        steel_method=steel_method,
        element=element,
    )
    fire = model.problem.fire
    solution = model.solve(range(math.floor(min(MAX_MINUTES, duration_min(fire))) + 1), progress=progress)
    known = tension.capacities(model, solution)
    curve = tuple(takewhile(lambda one: not found or one.n_rk_s_fi_kn is not None, known))
    carried = list(takewhile(lambda one: one.fails_by is None, curve))
    minutes = carried[-1].minutes if carried else None
    ratings = [f"R{rating}" for rating in RATINGS if rating <= (minutes or 0) and fire == Iso834()]
    return Failure(
        product=tension.bond.product.name,
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        thickness_mm=model.placement.thickness_mm,
        fire=fire.name,
        load_kn=tension.load_kn,
        alpha_sus=tension.bond.alpha_sus,
        psi_sus_fire=tension.bond.psi_sus_fire,
        minutes=minutes,
        fails_by=curve[len(carried)].fails_by if len(carried) < len(curve) else None,
        limit_minutes=curve[-1].minutes,
        rating=ratings[-1] if ratings else None,
        modes=tension.modes,
        curve=curve,
        notes=tension.notes(model, solution.minutes),
        engine=solution.engine,
        versions=solution.versions,
    )
