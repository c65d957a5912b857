"""The bond resistance in fire of a single fastener, N⁰_Rk,p,fi."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from bondfire.errors import InputError, public_errors
from bondfire.fastening.bond import Bond, bond_for
from bondfire.files import StrPath
from bondfire.heat.description import HeatModel, departures, heat_model
from bondfire.heat.model import Minutes, ModelOptions, build_model
from bondfire.heat.temperatures import Profile, profiles_of
from bondfire.inputs.products.loading import Product, ProductLike
from bondfire.inputs.values import parse_switch
from bondfire.results import NOT_IN_JSON, Result
from resistance.tr082.bond import DEFAULT_SEGMENT_MM, Segment
from thermal.problem import Solution
from thermal.stepping.stepper import Progress

if TYPE_CHECKING:
    from bondfire.inputs.case import CaseLike

COVERAGE = (
    "This is the characteristic bond resistance of a single fastener "
    "in cracked concrete. Steel, the concrete "
    "cone, and the edge and group factors of Eq. (7.7) to (7.11) are not "
    "included: 'bondfire check' verifies them."
)
_SIDED = (
    "N⁰_Rk,p,fi takes the mean temperature round the rod. Its hottest side gives the lower value beside it, "
    "which 'bondfire check' uses."
)


@dataclass(frozen=True, kw_only=True)
class BondResult:
    """One fastener at one time. ``n0_rk_p_fi_kn`` is the lower of the segment sum and the integral."""

    minutes: float
    fastener: int
    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    hottest_side_kn: float  # n0_rk_p_fi_kn if the whole rod were as hot as its hottest side
    max_temperature_c: float
    segments: tuple[Segment, ...]


@dataclass(frozen=True, kw_only=True)
class Resistance(Result):
    """The result of ``resistance``. ``heat_model`` is None where the temperatures were supplied."""

    product: str
    diameter_mm: float
    hef_mm: float
    law: str
    theta_max_c: float
    tau_rk_cr_mpa: float
    alpha_sus: float | None
    psi0_sus_fire: float
    psi_sus_fire: float
    segment_mm: float
    temperatures: str  # where they came from
    results: tuple[BondResult, ...]
    notes: tuple[str, ...]
    heat_model: HeatModel | None
    profiles: tuple[Profile, ...] = field(repr=False, metadata=NOT_IN_JSON)  # one for each of the results
    mortar: Product = field(repr=False, metadata=NOT_IN_JSON)
    solution: Solution | None = field(repr=False, compare=False, metadata=NOT_IN_JSON)


@public_errors()
def resistance(
    case: "CaseLike | None" = None,
    *,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Minutes | None = None,
    alpha_sus: float | None = None,
    segment_mm: float = DEFAULT_SEGMENT_MM,
    temperature_range: str | None = None,
    profiles: StrPath | None = None,
    table_a1: bool = False,
    keep_field: bool = False,
    progress: Progress | None = None,
    **options: Unpack[ModelOptions],
) -> Resistance:
    """N⁰_Rk,p,fi by TR 082 Eq. (7.6), as a sum and as an integral, and by the simplified Eq. (7.3).

    The temperatures are solved for, unless ``profiles`` names a file of them or ``table_a1`` is set.
    """
    if parse_switch(table_a1, "table_a1") or profiles is not None:
        from bondfire.heat.supplied import supplied_profiles

        if case is not None or keep_field or (profiles is not None and table_a1):
            raise InputError("temperatures come from one place: a solved field, --profiles or --table-a1")
        mortar, diameter_mm, hef_mm, found, notes = supplied_profiles(
            profiles, product, diameter_mm, hef_mm, minutes, temperature_range, options
        )
        bond = bond_for(mortar, diameter_mm, alpha_sus, segment_mm)
        source = "TR 082 Table A.1" if profiles is None else Path(profiles).name
        return _result(bond, hef_mm, found, source, notes, None, None)
    model = build_model(
        case,
        product=product,
        diameter_mm=diameter_mm,
        hef_mm=hef_mm,
        temperature_range=temperature_range,
        **options,
    )
    bond = model.bond(alpha_sus, segment_mm)
    solution = model.solve(model.times(minutes), keep_field=keep_field, progress=progress)
    found, described = profiles_of(model, solution), heat_model(model, solution)
    notes = (*model.notes, *departures(model), *([_SIDED] if model.choice.model == "3d" else []))
    return _result(bond, model.hef_mm, found, "finite elements", notes, described, solution)


def _result(
    bond: Bond,
    hef_mm: float,
    profiles: tuple[Profile, ...],
    source: str,
    notes: tuple[str, ...],
    described: HeatModel | None,
    solution: Solution | None,
) -> Resistance:
    product = bond.product
    return Resistance(
        product=product.name,
        diameter_mm=bond.diameter_mm,
        hef_mm=hef_mm,
        law=product.law.formula,
        theta_max_c=product.law.theta_max_c,
        tau_rk_cr_mpa=bond.tau_rk_cr_mpa,
        alpha_sus=bond.alpha_sus,
        psi0_sus_fire=product.psi0_sus_fire,
        psi_sus_fire=bond.psi_sus_fire,
        segment_mm=bond.segment_mm,
        temperatures=source,
        results=tuple(_one(bond, hef_mm, profile) for profile in profiles),
        notes=(bond.sustained_note, *product.notes(bond.diameter_mm), *notes, COVERAGE),
        heat_model=described,
        profiles=profiles,
        mortar=product,
        solution=solution,
    )


def _one(bond: Bond, hef_mm: float, profile: Profile) -> BondResult:
    mean = bond.resistance(hef_mm, profile.depth_mm, profile.peak_c)
    even = profile.hottest_c == profile.peak_c
    hottest = mean if even else bond.resistance(hef_mm, profile.depth_mm, profile.hottest_c)
    return BondResult(
        minutes=profile.minutes,
        fastener=profile.fastener,
        n0_rk_p_fi_kn=mean.n0_rk_p_fi_kn,
        segment_sum_kn=mean.segment_sum_kn,
        integral_kn=mean.integral_kn,
        simplified_kn=hottest.simplified_kn,  # Eq. (7.3) takes the highest temperature of the bond
        hottest_side_kn=hottest.n0_rk_p_fi_kn,
        max_temperature_c=hottest.max_temperature_c,
        segments=mean.segments,
    )
