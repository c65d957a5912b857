"""Pull-out of bonded screws: TR 075, 3.2, 3.4 and 3.5.3."""

from dataclasses import dataclass, replace

from resistance import tr075
from resistance.en1992_4 import annex_d, design, tension
from resistance.modes import bond, groups, measures
from resistance.modes.groups import for_the_whole, group_terms, in_tension, judge_group, tension_group, worst
from resistance.modes.situation import (
    EN,
    Anchoring,
    Group,
    GroupResistance,
    ModeOutcome,
    NotVerified,
    Situation,
    needed,
)
from resistance.traced import Traced, TracedEquation, greatest, total, trace

Pair = tuple[Traced, Traced]
_NO_BOND = 1e-9  # a ψ_sus of zero, but for round-off
# The least d and h_ef in mm that EN 1992-4 covers, by readings.screw_sizes. No source at hand confirms them.
LEAST_SIZES_MM = {"general": (6, 40), "redundant": (6, 30), "eta": (0, 0)}


@dataclass(frozen=True, kw_only=True)
class BondedScrew(Anchoring):
    """A bonded screw's values in C20/25. Each pair is the screw's part and the mortar's."""

    plain_steel = False
    acting: Pair | None  # for the state of the concrete, or the seismic category
    uncracked: Pair
    psi_c: Pair
    pullout_fire: Traced | None

    def check_size(self, situation: Situation) -> None:
        d_mm, hef_mm = LEAST_SIZES_MM[situation.readings.screw_sizes]
        if situation.d.value < d_mm or situation.hef.value < hef_mm:
            raise NotVerified(
                f"a screw of {situation.d.value:g} × {situation.hef.value:g} mm is below the {d_mm} × "
                f"{hef_mm} mm that {EN} covers. That limit is unconfirmed: if the ETA allows this size, set "
                'readings.screw_sizes = "eta"'
            )

    def pullout(self, situation: Situation) -> ModeOutcome:
        if situation.in_fire:
            return pullout_in_fire(situation, self)
        if situation.seismic:
            return pullout_in_earthquake(situation, self)
        return in_tension(situation, lambda situation, group: combined(situation, self, group))

    def single_pullout(self, situation: Situation) -> Traced:
        cracked, (n0_cs, n0_b) = situation.cracked, _parts(situation, self)
        phi, psi_sus = _sustained(situation, self, (n0_cs, n0_b), cracked, "")
        if psi_sus.value < _NO_BOND:
            return _without_bond("N⁰_Rk,p", situation, self, n0_cs, (phi, psi_sus))
        return trace("N⁰_Rk,p", _rules(cracked).n_rk_p_kn, screw_kn=n0_cs, alpha_b=psi_sus, bond_kn=n0_b)

    def pryout(self, situation: Situation, group: Group, cone: GroupResistance) -> GroupResistance:
        rule = annex_d.v_rk_cp_fi_kn if situation.in_fire else tr075.v_rk_cp_kn
        value = trace(f"V_Rk,cp{situation.fi}", rule, force_kn=cone.value, factor=situation.k8)
        return replace(cone, value=value)


def combined(situation: Situation, screw: BondedScrew, group: Group) -> GroupResistance:
    """N_Rk,p of a group: the screws' part, plus the mortar's."""
    rules, (n0_cs, n0_b) = _rules(situation.cracked), _parts(situation, screw)
    phi, psi_sus = _sustained(situation, screw, (n0_cs, n0_b), situation.cracked, "")
    spacings = [_spacing(situation, group, axis) for axis in (0, 1)]
    eccentric, n = groups.psi_ec("ψ_ec,Np,CS", rules.psi_ec_np_cs, group, spacings), measures.count(group)
    screws = trace("N_Rk,p,CS", rules.n_rk_p_cs_kn, n=n, n0_cs_kn=n0_cs, psi_ec=eccentric)
    if psi_sus.value < _NO_BOND:
        return GroupResistance(_without_bond("N_Rk,p", situation, screw, screws, (phi, psi_sus)))
    d, hef, (cs, b) = situation.d, situation.hef, screw.uncracked
    psi = _psi_sus_of_spacing(situation, screw, psi_sus)
    s_cr = trace("s_cr,Np", tr075.s_cr_np_mm, psi_sus=psi, d_mm=d, hef_mm=hef, n0_cs_kn=cs, n0_b_kn=b)
    c_cr = trace("c_cr,Np", tension.c_cr_np_mm, spacing_mm=s_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, bond.NAMES)
    # TR 075 sets k_3 to the ETA's k_cr,N or k_ucr,N.
    cone = trace("N_Rk,c,1", rules.n_rk_c_kn, k1=situation.k1, fck_mpa=situation.fck, hef_mm=hef)
    psi0 = trace("ψ⁰_g,Np", rules.psi0_g_np, n=n, bond=n0_b, cone=cone)
    psi_g = bond.psi_g(situation, group, s_cr, psi0, rules.psi_g_np)
    mortar = trace("N_Rk,p,B", rules.n_rk_p_b_kn, n0_b_kn=n0_b, psi_sus=psi_sus, **terms, psi_g=psi_g)
    alpha_b = Traced("α_b", 1.0, "", rules.alpha_b.clause, note="one fastener")
    if n.value > 1:
        s = measures.spacing(situation, group, widest=False)
        alpha_b = trace("α_b", rules.alpha_b, phi_b=phi, s_cr_mm=s_cr, s_mm=s)
    value = trace("N_Rk,p", rules.n_rk_p_kn, screw_kn=screws, bond_kn=mortar, alpha_b=alpha_b)
    return GroupResistance(value, (s_cr.value,), {"pullout": shape})


def _without_bond(
    symbol: str, situation: Situation, screw: BondedScrew, screws: Traced, sustained: Pair
) -> Traced:
    """The resistance where sustained load leaves nothing of the mortar's part."""
    (phi, psi_sus), rule = sustained, _rules(situation.cracked).n_rk_p_sustained_kn
    if psi_sus.value > -_NO_BOND or not situation.readings.negative_psi_sus:
        gone = Traced("N_Rk,p,B", 0.0, "kN", rule.clause, note="no bond is left", inputs=(psi_sus,))
        return total(symbol, rule.clause, screws, gone)
    factors = {"psi0_sus": screw.psi0_sus, "alpha_sus": situation.alpha_sus, "phi_b": phi}
    value = trace(symbol, rule, screw_kn=screws, **factors)
    note = "ψ_sus is negative, so each screw stands alone"
    return replace(value, note=note, inputs=(psi_sus, *value.inputs), reading="negative_psi_sus")


def _psi_sus_of_spacing(situation: Situation, screw: BondedScrew, own: Traced) -> Traced:
    """Cracked concrete borrows Eq. (8) from 3.2.2, without saying whose ψ_sus it takes."""
    reading = situation.readings.psi_sus_in_eq_8
    if not situation.cracked or own.value == 1 or reading == "cracked":
        return own
    uncracked = _in_concrete(screw, screw.uncracked, ",ucr,c", tr075.n0_rk_p_part_kn)
    other = _sustained(situation, screw, uncracked, False, ",ucr")[1]
    if reading == "uncracked" and other.value >= _NO_BOND:
        return other
    return replace(greatest("ψ_sus,s", "TR 075, 3.2.3", own, other), reading="psi_sus_in_eq_8")


def pullout_in_fire(situation: Situation, screw: BondedScrew) -> ModeOutcome:
    """3.5.3: the most loaded screw against the ETA's value, for which nothing else may stand in."""
    situation.check_standard_fire()
    situation.check_several_sides()
    reason = f"the product gives no screw.n_rk_p_fi_kn for {situation.minutes:g} min (TR 075, 3.5.3)"
    resistance, tensioned = GroupResistance(needed(screw.pullout_fire, reason)), situation.forces.tensioned
    singles = [tension_group(situation, (index,)) for index in tensioned]
    outcome = worst([judge_group(single, resistance, situation.gamma_tension) for single in singles])
    return for_the_whole(outcome, tension_group(situation, tensioned).action)


def pullout_in_earthquake(situation: Situation, screw: BondedScrew) -> ModeOutcome:
    """3.4: R⁰_eq, and its design value where the user gives α_eq."""

    def reduced(situation: Situation, group: Group) -> GroupResistance:
        basic = combined(situation, screw, group)
        if situation.alpha_eq is None:
            return basic
        value = trace("N_Rk,p,eq", design.n_rk_eq_kn, force_kn=basic.value, factor=situation.alpha_eq)
        return replace(basic, value=value)

    if situation.alpha_eq:
        return in_tension(situation, reduced)
    group = tension_group(situation, situation.forces.tensioned)
    basic = reduced(situation, group)
    return ModeOutcome(
        beta=None,
        action_kn=group.action.value,
        characteristic=basic.value,
        fasteners=group.indices,
        shapes=basic.shapes,
        reason="only R⁰_eq is given: its design value needs load.alpha_eq, from EN 1992-4 Annex C",
    )


def _parts(situation: Situation, screw: BondedScrew) -> Pair:
    """The screw's part and the mortar's in the actual concrete."""
    reason = f"the product gives no values for seismic category {situation.kind} (TR 075, 3.4)"
    rule = tr075.n0_rk_p_part_eq_kn if situation.seismic else tr075.n0_rk_p_part_kn
    return _in_concrete(screw, needed(screw.acting, reason), "", rule)


def _in_concrete(screw: BondedScrew, bases: Pair, mark: str, rule: TracedEquation[...]) -> Pair:
    n0_cs, n0_b = (
        trace(f"N⁰_Rk,p,{part}{mark}", rule, force_kn=base, factor=psi_c)
        for part, base, psi_c in zip(("CS", "B"), bases, screw.psi_c, strict=True)
    )
    return n0_cs, n0_b


def _sustained(situation: Situation, screw: BondedScrew, parts: Pair, cracked: bool, mark: str) -> Pair:
    """φ_b and ψ_sus."""
    rules, alpha, psi0 = _rules(cracked), situation.alpha_sus, screw.psi0_sus
    phi = trace(f"φ_b{mark}", rules.phi_b, n0_b_kn=parts[1], n0_cs_kn=parts[0])
    rule = rules.psi_sus_full if alpha.value <= psi0.value else rules.psi_sus_reduced
    return phi, trace(f"ψ_sus{mark}", rule, psi0_sus=psi0, alpha_sus=alpha, phi_b=phi)


def _spacing(situation: Situation, group: Group, axis: int) -> Traced:
    gaps_mm = group.layout.gaps_mm(axis)
    if group.layout.is_regular:
        return measures.planned(f"s_{'xy'[axis]}", min(gaps_mm, default=0.0))
    return measures.spacing(situation, group, widest=False)


def _rules(cracked: bool) -> tr075.ScrewEquations:
    return tr075.CRACKED if cracked else tr075.UNCRACKED
