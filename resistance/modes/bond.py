"""Combined pull-out and concrete failure of bonded fasteners: EN 1992-4 7.2.1.6, and TR 082 7.2.3 in fire."""

import math
from dataclasses import dataclass, replace
from functools import partial

from resistance.en1992_4 import shear, tension
from resistance.en1992_4.layout import strips_mm
from resistance.modes.groups import GroupEquations, group_terms, in_tension
from resistance.modes.measures import count, spacing
from resistance.modes.situation import Anchoring, Group, GroupResistance, ModeOutcome, Situation, needed
from resistance.tr082 import pullout
from resistance.tr082.bond import BondResistance, n0_rk_p_fi_kn
from resistance.tr082.recovery import NO_RECOVERY, capped, weakest_spacing_mm
from resistance.traced import Traced, TracedEquation, constant, least, trace

NAMES = GroupEquations("p,N", "Np", tension.a0_p_n_mm2, tension.psi_s_np, tension.psi_ec_np)
_FIRE_NAMES = GroupEquations("p,N,fi", "Np,fi", tension.a0_p_n_mm2, pullout.psi_s_np_fi, pullout.psi_ec_np_fi)
_NO_TAU_UCR = "the product gives no bond.tau_rk_ucr_mpa, which the characteristic spacing needs"
_NO_TAU_CR = "the product gives no bond.tau_rk_cr_mpa, which cracked concrete needs"
_NO_BOND_KN = 1e-9


@dataclass(frozen=True, kw_only=True)
class BondedRod(Anchoring):
    """A mortar's values in C20/25. In fire, ``heated`` holds each fastener's bond with ψ_sus,fire = 1."""

    plain_steel = True
    tau_cr: Traced | None
    tau_ucr: Traced | None
    psi_c: Traced
    heated: tuple[BondResistance, ...] = ()

    def pullout(self, situation: Situation) -> ModeOutcome:
        return in_tension(situation, self._resistance)

    def single_pullout(self, situation: Situation) -> Traced:
        return _n0("N⁰_Rk,p", situation, _psi_sus(situation, self), _tau(situation, self))

    def pryout(self, situation: Situation, group: Group, cone: GroupResistance) -> GroupResistance:
        bond, fi = self._resistance(situation, group), situation.fi
        rule = pullout.v_rk_cp_fi_kn if situation.in_fire else shear.v_rk_cp_kn
        weaker = least(f"N_Rk{fi}", rule.clause, cone.value, bond.value)
        value = trace(f"V_Rk,cp{fi}", rule, force_kn=weaker, factor=situation.k8)
        return GroupResistance(value, cone.spacings_mm + bond.spacings_mm, {**cone.shapes, **bond.shapes})

    def _resistance(self, situation: Situation, group: Group) -> GroupResistance:
        rule = combined_in_fire if situation.in_fire else combined
        return situation.once_if_centred("bond", group, partial(rule, situation, self, group))


def combined(situation: Situation, mortar: BondedRod, group: Group) -> GroupResistance:
    """N_Rk,p of a group at ambient temperature."""
    d, hef, psi_sus = situation.d, situation.hef, _psi_sus(situation, mortar)
    tau_ucr = needed(mortar.tau_ucr, _NO_TAU_UCR)
    s_cr = trace("s_cr,Np", tension.s_cr_np_mm, d_mm=d, psi_sus=psi_sus, tau_ucr_mpa=tau_ucr, hef_mm=hef)
    n0 = mortar.single_pullout(situation)
    if n0.value < _NO_BOND_KN:
        return GroupResistance(_nothing_left("N_Rk,p", n0))
    c_cr = trace("c_cr,Np", tension.c_cr_np_mm, spacing_mm=s_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, NAMES)
    tau_c = trace("τ_Rk,c", tension.tau_rk_c_mpa, k3=situation.k3, hef_mm=hef, fck_mpa=situation.fck, d_mm=d)
    psi0 = trace("ψ⁰_g,Np", tension.psi0_g_np, n=count(group), bond=_tau(situation, mortar), cone=tau_c)
    group_factor = psi_g(situation, group, s_cr, psi0, tension.psi_g_np)
    value = trace("N_Rk,p", tension.n_rk_p_kn, n0_kn=n0, **terms, psi_g=group_factor)
    return GroupResistance(value, (s_cr.value,), {"pullout": shape})


def combined_in_fire(situation: Situation, mortar: BondedRod, group: Group) -> GroupResistance:
    """N_Rk,p,fi of a group, in which every fastener counts as its weakest.

    Between edges the formulas can rise as the bond weakens. Time enters them through l_fi alone, which
    falls from h_ef, so the least value so far is found without the temperatures of any other time.
    """
    weakest = min(group.indices, key=lambda i: mortar.heated[i].n0_rk_p_fi_kn)
    bond, clause = mortar.heated[weakest], n0_rk_p_fi_kn.clause
    summed = f"Σ k_fi,p·Δx over the {len(bond.segments)} segments of fastener {weakest + 1}"
    by_sum = Traced("l_sum", bond.segment_sum_mm, "mm", clause, note=summed)
    by_integral = Traced("l_int", bond.integral_mm, "mm", clause, note="∫ k_fi,p dx")
    length = least("l_fi", clause, by_sum, by_integral)
    now = _with_length(situation, mortar, group, length)
    if not now.spacings_mm:
        return now
    (now_mm,), hef_mm = now.spacings_mm, situation.hef.value
    cold_mm = min(now_mm * math.sqrt(hef_mm / length.value), 4 * hef_mm)
    c_mm = min(group.layout.c_mm, group.virtual_edge_mm or math.inf)
    weakest_mm = weakest_spacing_mm(now_mm, cold_mm, c_mm, partial(_area_with_psi_ec_mm2, group))
    if weakest_mm == now_mm:
        return now
    note = "the value from h_ef down to l_fi at which N_Rk,p,fi is least"
    before = Traced("l_fi,e", length.value * (weakest_mm / now_mm) ** 2, "mm", NO_RECOVERY, note=note)
    earlier = _with_length(situation, mortar, group, before, ",e")
    return replace(now, value=capped(now.value, [earlier.value]))


def _area_with_psi_ec_mm2(group: Group, s_cr_mm: float) -> float:
    strips = strips_mm(group.layout.projected_area(s_cr_mm, group.neighbours))
    factors = (pullout.psi_ec_np_fi(e_mm=e.value, spacing_mm=s_cr_mm) for e in group.eccentricity if e)
    return math.prod(factors, start=math.fsum(width * height for width, height in strips))


def _with_length(
    situation: Situation, mortar: BondedRod, group: Group, length: Traced, mark: str = ""
) -> GroupResistance:
    """Eq. (7.6) to (7.11) for one effective length of bond. ``mark`` ends the symbols that depend on it."""
    d, hef, psi_sus = situation.d, situation.hef, _psi_sus(situation, mortar)
    tau_cr = needed(mortar.tau_cr, _NO_TAU_CR)
    fi = f"fi{mark}"
    n0 = trace(f"N⁰_Rk,p,{fi}", n0_rk_p_fi_kn, d_mm=d, psi_sus=psi_sus, tau_cr_mpa=tau_cr, length_mm=length)
    if n0.value < _NO_BOND_KN:
        return GroupResistance(_nothing_left("N_Rk,p,fi", n0))
    # With ψ_sus,fire in both forces of Eq. (7.7), it lowers the spacing once, in Eq. (7.8), and not twice.
    psi_cr = psi_sus if situation.readings.psi_sus_in_eq_7_7 else constant(1)
    n0_cr = _n0("N⁰_Rk,p,cr", situation, psi_cr, tau_cr)
    n0_cr = replace(n0_cr, reading="psi_sus_in_eq_7_7") if psi_sus.value < 1 else n0_cr
    tau_ucr = needed(mortar.tau_ucr, _NO_TAU_UCR)
    tau = trace(f"τ_Rk,ucr,{fi}", pullout.tau_rk_ucr_fi_mpa, tau_ucr_mpa=tau_ucr, n0_fi_kn=n0, n0_cr_kn=n0_cr)
    s_cr = trace(
        f"s_cr,Np,{fi}", pullout.s_cr_np_fi_mm, d_mm=d, psi_sus=psi_sus, tau_ucr_fi_mpa=tau, hef_mm=hef
    )
    c_cr = trace(f"c_cr,Np,{fi}", pullout.c_cr_np_fi_mm, spacing_mm=s_cr)
    names = replace(_FIRE_NAMES, area=f"p,N,{fi}", factor=f"Np,{fi}")
    terms, shape = group_terms(situation, group, s_cr, c_cr, names)
    no_gain = Traced("ψ_g,Np,fi", 1.0, "", "TR 082, 7.2.3")
    value = trace(f"N_Rk,p,{fi}", tension.n_rk_p_kn, n0_kn=n0, **terms, psi_g=no_gain)
    return GroupResistance(value, (s_cr.value,), {"pullout": shape})


def psi_g(
    situation: Situation, group: Group, s_cr: Traced, psi0: Traced, rule: TracedEquation[...]
) -> Traced:
    """ψ_g,Np from ψ⁰_g,Np."""
    if len(group.indices) == 1:
        return Traced("ψ_g,Np", 1.0, "", rule.clause, note="one fastener")
    return trace("ψ_g,Np", rule, psi0_g=psi0, s_mm=spacing(situation, group, widest=True), s_cr_mm=s_cr)


def _psi_sus(situation: Situation, mortar: BondedRod) -> Traced:
    symbol, rule = ("ψ_sus,fire", pullout.psi_sus_fire) if situation.in_fire else ("ψ_sus", tension.psi_sus)
    return trace(symbol, rule, psi0_sus=mortar.psi0_sus, alpha_sus=situation.alpha_sus)


def _tau(situation: Situation, mortar: BondedRod) -> Traced:
    base = needed(mortar.tau_cr, _NO_TAU_CR) if situation.cracked else needed(mortar.tau_ucr, _NO_TAU_UCR)
    return trace("τ_Rk", tension.tau_rk_mpa, factor=mortar.psi_c, tau_mpa=base)


def _n0(symbol: str, situation: Situation, psi_sus: Traced, tau: Traced) -> Traced:
    d, hef = situation.d, situation.hef
    return trace(symbol, tension.n0_rk_p_kn, psi_sus=psi_sus, tau_mpa=tau, d_mm=d, hef_mm=hef)


def _nothing_left(symbol: str, n0: Traced) -> Traced:
    return Traced(symbol, 0.0, "kN", tension.n_rk_p_kn.clause, note="no bond is left", inputs=(n0,))
