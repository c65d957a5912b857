"""``check``, of a fastening or a rebar joint."""

from dataclasses import replace
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_margin
from bondfire.errors import public_errors
from bondfire.fastening.design import prepare_design
from bondfire.fastening.judge import checked
from bondfire.fastening.results import Check
from bondfire.inputs.case import CaseLike
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.rebar_case import RebarCase, load_case
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.sources import TableLike
from bondfire.inputs.values import Numbers, parse_switch
from bondfire.rebar.case.joint import prepare_joint
from bondfire.rebar.case.judge import judge_joint
from bondfire.rebar.case.results import RebarCheck
from bondfire.studies.remembering import RememberingRun
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions)
def check(
    case: CaseLike | RebarCase,
    *,
    product: ProductLike | None = None,
    minutes: Numbers | None = None,
    loads: TableLike | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    margin_k: float | str | None = None,
    keep_field: bool = False,
    advise: bool = True,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Check | RebarCheck:
    """Verify every failure mode of a case, for each of its loads and times.

    ``product`` replaces the case's product, ``minutes`` its times of fire, and ``margin_k`` its margin.
    ``keep_field`` keeps the temperature field, for a report to show.
    ``loads``, a file or a DataFrame, replaces its loads.
    A check that fails tries a few changes, to say which would pass. ``advise=False`` gives directions only.
    """
    given = {"segment_mm": segment_mm, "margin_k": margin_k, "margin": options.pop("margin", None)}
    heat, loaded = HeatOptions.parse(options), load_case(case, loads=loads)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    if isinstance(loaded, RebarCase):
        given["segment_mm"] = None if segment_mm == DEFAULT_SEGMENT_MM else segment_mm
        joint = prepare_joint(loaded, product, minutes, given | heat.given)
        return judge_joint(joint, joint.heat(run), run.check)
    bond, run = resolve_margin(BondOptions.take(given), heat, product, run, loaded)
    design = prepare_design(loaded, product, minutes, heat, bond)
    is_tried, run = parse_switch(advise, "advise"), RememberingRun.of(run)
    result = checked(design, run, keep_field=keep_field)
    if result.status != "fails":
        return result
    from bondfire.studies.optimise.advice import advice_for, directions
    from bondfire.studies.optimise.study import Variants

    variants = Variants(case=loaded, product=design.product, minutes=minutes, heat=heat, bond=bond)
    return replace(result, advice=advice_for(result, variants, run) if is_tried else directions(result))
