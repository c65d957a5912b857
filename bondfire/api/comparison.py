"""``compare_products``."""

import os
from collections.abc import Iterable, Sequence
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_plan
from bondfire.errors import InputError, public_errors
from bondfire.files import StrPath
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.plan import plan_study
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.study import numbers
from bondfire.inputs.tables.published import read_published
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, optional_source
from bondfire.inputs.values import Numbers
from bondfire.studies.comparison import ProductComparison, at_sizes, comparison_of, reference_of
from bondfire.studies.sweep import sweep
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions, BondOptions)
def compare_products(
    *,
    product: ProductLike | Iterable[ProductLike] | None = None,
    published: TableLike | Sequence[StrPath] | None = None,
    published_column: ColumnChoice | None = None,
    reference: StrPath | None = None,
    diameter_mm: Numbers | None = None,
    hef_mm: Numbers | None = None,
    minutes: Numbers | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> ProductComparison:
    """N⁰_Rk,p,fi of products and ``published`` tables side by side, and as ratios to one of them.

    ``reference`` is its name or path: by default the first table, or else the first product. Sizes and times
    that are not given are those of the tables. Nothing is interpolated.
    """
    run = run_for(cache=cache, workers=workers, progress=progress, cancel=cancel)
    if product is None:
        raise InputError("product is missing: give one or more, as in --product example", field="product")
    sizes_mm = () if diameter_mm is None else numbers("diameter_mm", diameter_mm)
    times = () if minutes is None else numbers("minutes", minutes)
    paths = published if isinstance(published, list | tuple) else []
    items = paths if paths and all(isinstance(one, str | os.PathLike) for one in paths) else [published]
    sources = (optional_source(one, "published", published_column) for one in items)
    tables = [read_published(source, sizes_mm, times) for source in sources if source]
    listed = [at for table in tables for at in table.forces_kn]
    plan = plan_study(
        product=product,
        diameter_mm=sizes_mm or sorted({at[0] for at in listed}) or None,
        hef_mm=hef_mm,
        minutes=times or sorted({at[2] for at in listed}) or None,
        **options,
    )
    if plan.steels != (SteelOptions(),):
        raise InputError("a comparison is of the bond alone: 'bondfire table' adds the steel", field="grade")
    for name in set(plan.several) - {"product"}:
        raise InputError(f"{name} must be one value: 'bondfire table' takes several", field=name)
    chosen = reference_of(reference, plan, tables)
    if hef_mm is None and (shared := [at[:2] for at in listed if at[0] in plan.diameters_mm]):
        plan = at_sizes(plan, shared)
    return comparison_of(plan, sweep(*resolve_plan(plan, run)), tables, chosen)
