"""``table``, ``depth``, ``failure`` and ``converge``."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_margin, resolve_plan
from bondfire.errors import InputError, public_errors, refusal
from bondfire.fastening.prepare import prepare
from bondfire.fastening.tension import tension_for
from bondfire.inputs.case import CaseLike, load_case
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions, parse_options
from bondfire.inputs.plan import MAX_SOLVES, plan_study
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.study import StudyLike
from bondfire.inputs.values import Numbers, parse_count, shown
from bondfire.studies.convergence import Convergence, convergence_of
from bondfire.studies.depth.load import load_search
from bondfire.studies.depth.search import Depth, least_depth
from bondfire.studies.failure import Failure, time_to_failure
from bondfire.studies.rows import Arrival
from bondfire.studies.sweep import Table, sweep
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions, BondOptions, SteelOptions, lists=True)
def table(
    study: StudyLike | None = None,
    *,
    product: ProductLike | Iterable[ProductLike] | None = None,
    diameter_mm: Numbers | None = None,
    hef_mm: Numbers | None = None,
    minutes: Numbers | None = None,
    workers: float | None = None,
    max_solves: float = MAX_SOLVES,
    keep_segments: bool = False,
    on_cell: Callable[[Arrival], object] | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Table:
    """N⁰_Rk,p,fi, and with a grade N_Rk,s,fi, for every combination of the lists.

    Of the options, grade, steel, conductivity, moisture_percent, density_kg_m3, thickness_mm, edge_mm and
    fire may be lists too. Without ``hef_mm``, every 10 mm in scope is taken. An argument replaces the study
    file's key. A cell that cannot be solved goes in ``failed``, with a warning. ``keep_segments`` keeps each
    row's ``segments`` and ``profile``. ``on_cell`` is told of each cell as soon as it is known, in any order:
    its ``index``, and its ``rows`` or why it was ``skipped`` or ``failed``.
    """
    if on_cell is not None and not callable(on_cell):
        raise refusal("on_cell", shown(on_cell), "a function of one cell")
    run = run_for(cache=cache, workers=workers, progress=progress, cancel=cancel)
    lists = {"product": product, "diameter_mm": diameter_mm, "hef_mm": hef_mm, "minutes": minutes}
    plan = plan_study(study, parse_count(max_solves, "max_solves"), **lists, **options)
    result = sweep(*resolve_plan(plan, run), keep_segments=keep_segments, on_cell=on_cell)
    if failed := len(result.failed):
        count = f"{failed} of {failed + len(result.rows) // len(plan.minutes)} cells"
        warnings.warn(f"{count} failed and have no rows; they are listed as failed", stacklevel=3)
    return result


@public_errors()
@takes(HeatOptions, BondOptions, SteelOptions)
def depth(
    case: CaseLike | None = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    load_kn: float | str | None = None,
    minutes: Numbers | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Depth:
    """The least whole depth from which every greater one is enough, for each time.

    With ``load_kn`` it covers pull-out and, given a grade, steel; α_sus defaults to 1. With a case it covers
    every mode that ``check`` verifies.
    """
    run = run_for(cache=cache, workers=workers, progress=progress, cancel=cancel)
    heat, bond, steel = parse_options(options)
    heat.refuse("mesh", because=": a mesh of your own fixes the depth")
    if case is None:
        bond, run = resolve_margin(bond, heat, product, run)
        return least_depth(load_search(product, diameter_mm, load_kn, minutes, heat, bond, steel), run)
    from bondfire.studies.depth.case import case_search

    for name, value in {"diameter_mm": diameter_mm, "load_kn": load_kn, **options}.items():
        if value is not None and name not in (*heat.given, "margin_k", "margin"):
            why = "its file states the fasteners and the loads"
            raise InputError(f"{name} cannot be given with a case: {why}", field=name)
    bond, run = resolve_margin(bond, heat, product, run, case)
    return least_depth(case_search(load_case(case), product, minutes, heat, bond), run)


@public_errors()
@takes(HeatOptions, BondOptions, SteelOptions)
def failure(
    *,
    product: ProductLike,
    diameter_mm: float | str | None,
    hef_mm: float | str | None = None,
    load_kn: float | str | None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Failure:
    """The time to failure under a design load, in whole minutes, rounded down. α_sus defaults to 1."""
    heat, bond, steel = parse_options(options | {"segment_mm": segment_mm})
    bond, run = resolve_margin(bond, heat, product, run_for(cache=cache, progress=progress, cancel=cancel))
    rod = prepare(None, product, diameter_mm, hef_mm, heat, bond, steel)
    return time_to_failure(tension_for(rod, load_kn), run)


@public_errors()
@takes(HeatOptions, BondOptions)
def converge(
    case: CaseLike | None = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Numbers | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Convergence:
    """Vary the mesh, the steps and the concrete's extent, and estimate the error of ``resistance``."""
    bond = BondOptions.take(rest := options | {"segment_mm": segment_mm})
    heat, run = HeatOptions.parse(rest), run_for(cache=cache, progress=progress, cancel=cancel)
    bond, run = resolve_margin(bond, heat, product, run, case)
    rods = prepare(case, product, diameter_mm, hef_mm, heat, bond)
    return convergence_of(rods, rods.times(minutes), run)
