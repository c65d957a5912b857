"""Temperatures along the bond."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Unpack

from bondfire.errors import public_errors
from bondfire.heat.description import HeatModel, departures, heat_model
from bondfire.heat.model import Minutes, Model, ModelOptions, build_model
from bondfire.inputs.products.loading import ProductLike
from bondfire.results import NOT_IN_JSON, Result
from thermal.problem import Solution
from thermal.stepping.stepper import Progress

if TYPE_CHECKING:
    from bondfire.inputs.case import CaseLike


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One fastener at one time, with straight lines between the depths."""

    minutes: float
    fastener: int
    depth_mm: tuple[float, ...]
    temperature_c: tuple[float, ...]  # the mean round the rod
    peak_c: tuple[float, ...]  # the highest that mean has been; it differs only once a fire cools
    hottest_c: tuple[float, ...]  # the highest that the hottest side has been
    steel_c: float | None  # the highest that any point of the rod has been


@dataclass(frozen=True, kw_only=True)
class Profiles(Result):
    """The result of ``profile``. ``solution`` holds the mesh and the whole field if they were asked for."""

    diameter_mm: float
    hef_mm: float
    profiles: tuple[Profile, ...]
    notes: tuple[str, ...]
    heat_model: HeatModel
    solution: Solution = field(repr=False, compare=False, metadata=NOT_IN_JSON)


@public_errors()
def profile(
    case: "CaseLike | None" = None,
    *,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Minutes | None = None,
    product: ProductLike | None = None,
    keep_field: bool = False,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Profiles:
    """Temperatures along the bond of one fastener, or of each fastener of a case.

    A product only adds its least member thickness and its mortar layer.
    """
    model = build_model(case, product=product, diameter_mm=diameter_mm, hef_mm=hef_mm, **options)
    solution = model.solve(model.times(minutes), keep_field=keep_field, progress=progress)
    return Profiles(
        diameter_mm=model.diameter_mm,
        hef_mm=model.hef_mm,
        profiles=profiles_of(model, solution),
        notes=(*model.notes, *departures(model)),
        heat_model=heat_model(model, solution),
        solution=solution,
    )


def profiles_of(model: Model, solution: Solution) -> tuple[Profile, ...]:
    """One profile for each time and fastener."""
    return tuple(
        Profile(
            minutes=minutes,
            fastener=fastener,
            depth_mm=tuple(line.depth_mm.tolist()),
            temperature_c=tuple(line.mean_c[row].tolist()),
            peak_c=tuple(line.peak_c[row].tolist()),
            hottest_c=tuple(line.hottest_c[row].tolist()),
            steel_c=None if math.isnan(line.steel_c[row]) else float(line.steel_c[row]),
        )
        for row, minutes in enumerate(solution.minutes)
        for fastener, line in enumerate(model.lines(solution))
    )
