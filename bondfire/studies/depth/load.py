"""The search for the depth at which one fastener carries a tension load."""

from collections.abc import Iterator
from dataclasses import replace

from bondfire.errors import InputError
from bondfire.fastening.prepare import prepare
from bondfire.fastening.steel import OTHER_METHOD
from bondfire.fastening.tension import Capacity, Tension, tension_for
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.products.loading import ProductLike, load_product
from bondfire.inputs.values import Numbers, parse_number
from bondfire.notes import Note
from bondfire.rounding import down
from bondfire.studies.ambient import CONCRETE, at_ambient
from bondfire.studies.depth.search import DepthSearch, DepthTrial, depth_limits_mm

_AMBIENT = Note(
    "ambient",
    "0 min is a design at ambient temperature, as in 'bondfire check': with its partial factors and the "
    "concrete cone, in cracked {concrete} far from edges. Splitting is not covered.",
    weight="condition",
    concrete=CONCRETE,
)


def load_search(
    product: ProductLike | None,
    diameter_mm: float | str | None,
    load_kn: float | str | None,
    minutes: Numbers | None,
    heat: HeatOptions,
    bond: BondOptions,
    steel: SteelOptions,
) -> DepthSearch:
    """Pull-out and, given a grade, steel."""
    if product is None or diameter_mm is None:
        raise InputError("give --product, --diameter and --load, or a case file")
    mortar = load_product(product).choose(**bond.choices)
    limits_mm = depth_limits_mm(mortar, parse_number(diameter_mm, "diameter_mm"), heat.thickness_mm)
    tension = tension_for(prepare(None, mortar, diameter_mm, limits_mm[0], heat, bond, steel), load_kn)
    times = tension.fastening.times(minutes)

    def judge(hef_mm: int, temperatures: Temperatures | None) -> Iterator[DepthTrial]:
        assert temperatures
        return _trials(tension.at_depth(hef_mm), temperatures)

    return DepthSearch(
        fastening=tension.fastening,
        minutes=times,
        solved_minutes=times,
        limits_mm=limits_mm,
        load_kn=tension.load_kn,
        modes=tension.modes,
        notes=(*tension.notes(times), *[_AMBIENT] * (0 in times)),
        margin_k=tension.fastening.bond.margin_k,
        judges_steel=bool(tension.fastening.steel),
        judge=judge,
        judge_peak=lambda hef_mm, peak: next(judge(hef_mm, peak)),
    )


def _trials(tension: Tension, temperatures: Temperatures) -> Iterator[DepthTrial]:
    other = tension.as_in_check
    for one, by_other in zip(
        tension.capacities(temperatures), (other or tension).capacities(temperatures), strict=True
    ):
        trial = _trial(one, tension.gamma_inst)
        if not one.minutes:
            cold = at_ambient(tension)
            trial = replace(trial, **vars(cold), hopeless=not cold.passes)
        elif other and (by_other.fails_by is None) != trial.passes:
            trial = replace(trial, doubt=_other_method(tension, one, other, by_other))
        yield trial


def _other_method(tension: Tension, own: Capacity, other: Tension, by_other: Capacity) -> Note:
    text = (
        "At {minutes:g} min and h_ef = {hef_mm:g} mm the steel method decides: N_Rk,s,fi is {own} by "
        "'{method}', and {found} by '{other}', against a load of {load_kn:g} kN."
    )
    own_kn, other_kn = (
        "not known" if kn is None else f"{down(kn)} kN" for kn in (own.n_rk_s_fi_kn, by_other.n_rk_s_fi_kn)
    )
    return Note(
        "other-steel-method",
        text,
        weight="warning",
        remedy=OTHER_METHOD,
        minutes=own.minutes,
        hef_mm=tension.fastening.model.hef_mm,
        own=own_kn,
        method=tension.steel_method,
        found=other_kn,
        other=other.steel_method,
        load_kn=tension.load_kn,
    )


def _trial(capacity: Capacity, gamma_inst: float) -> DepthTrial:
    if capacity.fails_by != "steel_tension":
        symbol = "N⁰_Rk,p,fi" if gamma_inst == 1 else "N⁰_Rk,p,fi/γ_inst"
        reason = f"pull-out, {symbol} = {down(capacity.n0_rk_p_fi_kn / gamma_inst)} kN"
    elif capacity.n_rk_s_fi_kn is None:
        reason = "the steel's source has no value for this time"
    else:
        reason = f"steel, N_Rk,s,fi = {down(capacity.n_rk_s_fi_kn)} kN"
    return DepthTrial(
        passes=capacity.fails_by is None,
        hopeless=capacity.fails_by is not None,
        reason=reason,
        verified=capacity.fails_by != "steel_tension" or capacity.n_rk_s_fi_kn is not None,
        n0_rk_p_fi_kn=capacity.n0_rk_p_fi_kn,
        n_rk_s_fi_kn=capacity.n_rk_s_fi_kn,
    )
