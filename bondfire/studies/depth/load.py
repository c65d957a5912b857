"""The search for the depth at which one fastener carries a tension load."""

from collections.abc import Iterator

from bondfire.errors import InputError
from bondfire.fastening.prepare import prepare
from bondfire.fastening.tension import Capacity, tension_for
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.products.loading import ProductLike, load_product
from bondfire.inputs.values import Numbers, parse_number
from bondfire.rounding import down
from bondfire.studies.depth.search import DepthSearch, DepthTrial, depth_limits_mm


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
    mortar = load_product(product, temperature_range=bond.temperature_range)
    limits_mm = depth_limits_mm(mortar, parse_number(diameter_mm, "diameter_mm"), heat.thickness_mm)
    tension = tension_for(prepare(None, mortar, diameter_mm, limits_mm[0], heat, bond, steel), load_kn)
    times = tension.fastening.times(minutes)

    def judge(hef_mm: int, temperatures: Temperatures | None) -> Iterator[DepthTrial]:
        assert temperatures
        return (_trial(one, tension.gamma_inst) for one in tension.at_depth(hef_mm).capacities(temperatures))

    return DepthSearch(
        fastening=tension.fastening,
        minutes=times,
        solved_minutes=times,
        limits_mm=limits_mm,
        load_kn=tension.load_kn,
        modes=tension.modes,
        notes=tuple(tension.notes(times)),
        judge=judge,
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
        n0_rk_p_fi_kn=capacity.n0_rk_p_fi_kn,
        n_rk_s_fi_kn=capacity.n_rk_s_fi_kn,
    )
