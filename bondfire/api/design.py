"""``check``."""

from typing import Any

from bondfire.api.signature import takes
from bondfire.errors import public_errors
from bondfire.fastening.design import prepare_design
from bondfire.fastening.judge import judge
from bondfire.fastening.results import Check
from bondfire.inputs.case import CaseLike, load_case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.values import Numbers
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions)
def check(
    case: CaseLike,
    *,
    product: ProductLike | None = None,
    minutes: Numbers | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Check:
    """Verify every failure mode of a case, for each of its loads and times.

    ``product`` replaces the case's product, and ``minutes`` its times of fire.
    """
    heat, bond = HeatOptions.parse(options), BondOptions.parse({"segment_mm": segment_mm})
    design = prepare_design(load_case(case), product, minutes, heat, bond)
    run = run_for(cache=cache, progress=progress, cancel=cancel)
    return judge(design, design.temperatures(run), run.check)
