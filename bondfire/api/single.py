"""``resistance`` and ``profile``."""

from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_margin
from bondfire.errors import InputError, public_errors
from bondfire.fastening.prepare import prepare
from bondfire.fastening.single import Resistance, resistance_of
from bondfire.heat.temperatures import Profiles, profiles_of, solve
from bondfire.inputs.case import CaseLike
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.sources import ColumnChoice, TableLike, optional_source
from bondfire.inputs.values import Numbers, parse_switch
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions, BondOptions)
def resistance(
    case: CaseLike | None = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Numbers | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    profiles: TableLike | None = None,
    profiles_column: ColumnChoice | None = None,
    table_a1: bool = False,
    keep_field: bool = False,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Resistance:
    """N⁰_Rk,p,fi by TR 082 Eq. (7.6), as a sum and as an integral, and by the simplified Eq. (7.3).

    The temperatures are solved for, unless ``profiles`` is a table of them or ``table_a1`` is set.
    """
    bond = BondOptions.take(rest := options | {"segment_mm": segment_mm})
    heat, run = HeatOptions.parse(rest), run_for(cache=cache, progress=progress, cancel=cancel)
    source = optional_source(profiles, "profiles", profiles_column)
    if parse_switch(table_a1, "table_a1") or profiles is not None:
        from bondfire.fastening.supplied import supplied_resistance

        if case is not None or keep_field or (profiles is not None and table_a1):
            raise InputError("temperatures come from one place: a solved field, --profiles or --table-a1")
        return supplied_resistance(source, product, diameter_mm, hef_mm, minutes, heat, bond)
    bond, run = resolve_margin(bond, heat, product, run, case)
    rods = prepare(case, product, diameter_mm, hef_mm, heat, bond)
    return resistance_of(rods.bond, solve(rods.model, rods.times(minutes), run, keep_field=keep_field))


@public_errors()
@takes(HeatOptions)
def profile(
    case: CaseLike | None = None,
    *,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Numbers | None = None,
    product: ProductLike | None = None,
    keep_field: bool = False,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Profiles:
    """Temperatures along the bond of one fastener, or of each fastener of a case.

    A product only adds its least member thickness and its mortar layer.
    """
    heat, run = HeatOptions.parse(options), run_for(cache=cache, progress=progress, cancel=cancel)
    rods = prepare(case, product, diameter_mm, hef_mm, heat)
    return profiles_of(rods.model, solve(rods.model, rods.times(minutes), run, keep_field=keep_field))
