"""What ``depth`` asks of a case: the depths that it allows, and whether it passes at one of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Unpack

from bondfire.errors import InputError, public_errors
from bondfire.fastening.design import given_thickness_mm, in_file, product_of
from bondfire.fastening.judge import NO_AMBIENT, check
from bondfire.fastening.results import TITLES
from bondfire.heat.model import ModelOptions
from bondfire.inputs.case import CaseLike, load_case
from bondfire.inputs.products.loading import Product, ProductLike
from bondfire.inputs.values import parse_list
from bondfire.studies.depth.limits import depth_range_mm
from resistance.en1992_4.annex_d import LAST_RATING_MINUTES
from resistance.tr082.bond import DEFAULT_SEGMENT_MM

# The stresses of EN 1992-4 Tables D.1 and D.2 stop rising with h_ef here.
_FULL_STRESS_DEPTH_MM = 50.0


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """Whether a case passes at one depth and time. ``hopeless`` says that no other depth can pass either."""

    minutes: float
    passes: bool
    utilisation: float | None
    governing: str | None
    reason: str
    hopeless: bool


def case_passes(
    case: CaseLike,
    *,
    hef_mm: float,
    minutes: Sequence[float],
    product: ProductLike | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    **options: Unpack[ModelOptions],
) -> tuple[Verdict, ...]:
    """For each time, whether all modes pass at this depth, under its loads and under the ambient ones."""
    deeper = load_case(case).with_depth(hef_mm)
    checked = check(deeper, product=product, minutes=minutes, segment_mm=segment_mm, **options)
    fixed_steel = hef_mm >= _FULL_STRESS_DEPTH_MM and deeper.fastener.steel_method != "temperature"
    verdicts = []
    for time in parse_list(minutes, "minutes"):
        results = [result for result in checked.results if result.minutes in (0, time)]
        checks = [(result, name, mode) for result in results for name, mode in result.checks.items()]
        worst = max(checks, key=lambda entry: entry[2].severity, default=None)
        reasons = [f"{result.when}: not verified: {gap}" for result in results for gap in result.not_verified]
        if worst and worst[2].status == "fails":
            reasons.insert(0, f"{worst[0].when}: {TITLES[worst[1]]} fails")
        steel = [
            (one, name) for one, name, mode in checks if name.startswith("steel") and mode.status != "passes"
        ]
        if steel and fixed_steel:
            reasons.insert(0, f"{steel[0][0].when}: {TITLES[steel[0][1]]} does not pass at any depth")
        if not results:
            reasons.append(NO_AMBIENT)
        verdicts.append(
            Verdict(
                minutes=time,
                passes=not reasons,
                utilisation=worst[2].utilisation if worst else None,
                governing=worst[1] if worst else None,
                reason=reasons[0] if reasons else "",
                hopeless=bool(
                    reasons and (time > LAST_RATING_MINUTES or (steel and fixed_steel) or not results)
                ),
            )
        )
    return tuple(verdicts)


@public_errors()
def case_depth_range_mm(
    case: CaseLike, *, product: ProductLike | None = None, **options: Unpack[ModelOptions]
) -> tuple[float, float]:
    """The depths that TR 082, the product and the member's thickness allow."""
    loaded = load_case(case)
    mortar = product_of(loaded, product)
    if not isinstance(mortar, Product):
        raise InputError(
            f"{loaded.place}: a bonded screw has one fixed depth (TR 075, 3.1): use 'bondfire check'"
        )
    with in_file(loaded):
        return depth_range_mm(mortar, loaded.fastener.diameter_mm, given_thickness_mm(loaded, options))
