"""Pull-out of bonded screws: TR 075, 3.2, 3.4 and 3.5.3."""

from dataclasses import replace

from resistance import tr075
from resistance.en1992_4 import formulas as en
from resistance.modes import bond
from resistance.modes.groups import (
    Group,
    Resistance,
    for_the_whole,
    group_terms,
    in_tension,
    judge,
    psi_ec,
    tension_group,
    worst,
)
from resistance.modes.situation import PLAN, NotVerified, Outcome, Screw, Situation, needed
from resistance.traced import Traced, greatest, total, trace

# The number of each equation for uncracked concrete (3.2.2), and of its twin for cracked concrete (3.2.3).
_CRACKED = {1: 12, 2: 15, 3: 13, 4: 14, 5: 16, 6: 17, 7: 18, 9: 19, 10: 20, 11: 21}
_NO_BOND = 1e-9  # a ψ_sus of zero, but for round-off


def combined(situation: Situation, screw: Screw, group: Group) -> Resistance:
    """N_Rk,p of a group: the screws' part, plus the mortar's."""
    cracked, (n0_cs, n0_b) = situation.cracked, _parts(situation, screw)
    phi, psi_sus = _sustained(situation, screw, (n0_cs, n0_b), cracked, "")
    spacings = [_spacing(situation, group, axis) for axis in (0, 1)]
    screws = trace(
        "N_Rk,p,CS",
        tr075.n_rk_p_cs_kn,
        _clause(cracked, 2),
        n=bond.count(group),
        n0_cs_kn=n0_cs,
        psi_ec=psi_ec("ψ_ec,Np,CS", _clause(cracked, 2), group, spacings),
    )
    if psi_sus.value < _NO_BOND:
        return Resistance(_without_bond("N_Rk,p", situation, screw, screws, (phi, psi_sus)))
    s_cr = trace(
        "s_cr,Np",
        tr075.s_cr_np_mm,
        "TR 075 Eq. (8)",
        psi_sus=_psi_sus_of_spacing(situation, screw, psi_sus),
        d_mm=situation.d,
        hef_mm=situation.hef,
        n0_cs_kn=screw.uncracked[0],
        n0_b_kn=screw.uncracked[1],
    )
    c_cr = trace("c_cr,Np", en.c_cr_mm, "EN 1992-4 Eq. (7.16)", spacing_mm=s_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, bond.NAMES)
    cone = trace(
        "N_Rk,c,1",
        en.n0_rk_c_kn,
        _clause(cracked, 11),
        k1=situation.k3,
        fck_mpa=situation.fck,
        hef_mm=situation.hef,
    )
    psi_g = bond.psi_g(situation, group, s_cr, n0_b, cone, (_clause(cracked, 9), _clause(cracked, 10)))
    mortar = trace(
        "N_Rk,p,B",
        tr075.n_rk_p_b_kn,
        _clause(cracked, 5),
        n0_b_kn=n0_b,
        psi_sus=psi_sus,
        **terms,
        psi_g=psi_g,
    )
    if len(group.indices) > 1:
        s = bond.spacing(situation, group, widest=False)
        alpha_b = trace("α_b", tr075.alpha_b, _clause(cracked, 3), phi_b=phi, s_cr_mm=s_cr, s_mm=s)
    else:
        alpha_b = Traced("α_b", 1.0, "", _clause(cracked, 3), note="one fastener")
    value = trace(
        "N_Rk,p", tr075.n_rk_p_kn, _clause(cracked, 1), screw_kn=screws, bond_kn=mortar, alpha_b=alpha_b
    )
    return Resistance(value, (s_cr.value,), {"pullout": shape})


def _without_bond(
    symbol: str, situation: Situation, screw: Screw, screws: Traced, sustained: tuple[Traced, Traced]
) -> Traced:
    """The resistance where sustained load leaves nothing of the mortar's part."""
    (phi, psi_sus), clause = sustained, _clause(situation.cracked, 1)
    if psi_sus.value > -_NO_BOND or not situation.readings.negative_psi_sus:
        gone = Traced("N_Rk,p,B", 0.0, "kN", clause, note="no bond is left", inputs=(psi_sus,))
        return total(symbol, clause, screws, gone)
    factors = {"psi0_sus": screw.psi0_sus, "alpha_sus": situation.alpha_sus, "phi_b": phi}
    value = trace(symbol, tr075.n_rk_p_sustained_kn, clause, screw_kn=screws, **factors)
    note = "ψ_sus is negative, so each screw stands alone"
    return replace(value, note=note, inputs=(psi_sus, *value.inputs), reading="negative_psi_sus")


def _psi_sus_of_spacing(situation: Situation, screw: Screw, own: Traced) -> Traced:
    """Cracked concrete borrows Eq. (8) from 3.2.2, without saying whose ψ_sus it takes."""
    reading = situation.readings.psi_sus_in_eq_8
    if not situation.cracked or own.value == 1 or reading == "cracked":
        return own
    other = _sustained(situation, screw, _in_concrete(screw, screw.uncracked, ",ucr,c"), False, ",ucr")[1]
    if reading == "uncracked" and other.value >= _NO_BOND:
        return other
    return replace(greatest("ψ_sus,s", "TR 075, 3.2.3", own, other), reading="psi_sus_in_eq_8")


def single_screw(situation: Situation, screw: Screw) -> Traced:
    """N⁰_Rk,p: Eq. (1) or (12) for one screw that no edge disturbs."""
    cracked, (n0_cs, n0_b) = situation.cracked, _parts(situation, screw)
    phi, psi_sus = _sustained(situation, screw, (n0_cs, n0_b), cracked, "")
    if psi_sus.value < _NO_BOND:
        return _without_bond("N⁰_Rk,p", situation, screw, n0_cs, (phi, psi_sus))
    return trace(
        "N⁰_Rk,p", tr075.n_rk_p_kn, _clause(cracked, 1), screw_kn=n0_cs, alpha_b=psi_sus, bond_kn=n0_b
    )


def pullout_in_fire(situation: Situation, screw: Screw) -> Outcome:
    """3.5.3: the most loaded screw against the ETA's value, for which nothing else may stand in."""
    situation.check_standard_fire()
    situation.check_several_sides()
    reason = f"the product gives no screw.n_rk_p_fi_kn for {situation.minutes:g} min (TR 075, 3.5.3)"
    resistance, tensioned = Resistance(needed(screw.pullout_fire, reason)), situation.forces.tensioned
    singles = [tension_group(situation, (index,)) for index in tensioned]
    outcome = worst([judge(single, resistance, situation.gamma_tension) for single in singles])
    return for_the_whole(outcome, tension_group(situation, tensioned).action)


def pullout_in_earthquake(situation: Situation, screw: Screw) -> Outcome:
    """3.4: R⁰_eq, and its design value where the user gives α_eq."""

    def reduced(situation: Situation, group: Group) -> Resistance:
        basic = combined(situation, screw, group)
        if situation.alpha_eq is None:
            return basic
        clause = "EN 1992-4, Annex C"
        value = trace("N_Rk,p,eq", en.scaled_kn, clause, force_kn=basic.value, factor=situation.alpha_eq)
        return replace(basic, value=value)

    if situation.alpha_eq:
        return in_tension(situation, reduced)
    group = tension_group(situation, situation.forces.tensioned)
    basic = reduced(situation, group)
    return Outcome(
        beta=None,
        action_kn=group.action.value,
        characteristic=basic.value,
        fasteners=group.indices,
        shapes=basic.shapes,
        reason="only R⁰_eq is given: its design value needs load.alpha_eq, from EN 1992-4 Annex C",
    )


def _parts(situation: Situation, screw: Screw) -> tuple[Traced, Traced]:
    """The screw's part and the mortar's in the actual concrete."""
    if screw.acting is None:
        raise NotVerified(
            f"the product gives no values for seismic category {situation.seismic} (TR 075, 3.4)"
        )
    return _in_concrete(screw, screw.acting, "", "TR 075, 3.4" if situation.seismic else "TR 075, 3.2")


def _in_concrete(
    screw: Screw, bases: tuple[Traced, Traced], mark: str, clause: str = "TR 075, 3.2"
) -> tuple[Traced, Traced]:
    n0_cs, n0_b = (
        trace(f"N⁰_Rk,p,{part}{mark}", en.scaled_kn, clause, force_kn=base, factor=psi_c)
        for part, base, psi_c in zip(("CS", "B"), bases, screw.psi_c, strict=True)
    )
    return n0_cs, n0_b


def _sustained(
    situation: Situation, screw: Screw, parts: tuple[Traced, Traced], cracked: bool, mark: str
) -> tuple[Traced, Traced]:
    """φ_b and ψ_sus."""
    phi = trace(f"φ_b{mark}", tr075.phi_b, _clause(cracked, 4), n0_b_kn=parts[1], n0_cs_kn=parts[0])
    alpha, psi0 = situation.alpha_sus, screw.psi0_sus
    clause = _clause(cracked, 6 if alpha.value <= psi0.value else 7)
    return phi, trace(f"ψ_sus{mark}", tr075.psi_sus, clause, psi0_sus=psi0, alpha_sus=alpha, phi_b=phi)


def _spacing(situation: Situation, group: Group, axis: int) -> Traced:
    gaps_mm = group.layout.gaps_mm(axis)
    if group.layout.is_regular:
        return Traced(f"s_{'xy'[axis]}", min(gaps_mm, default=0.0), "mm", PLAN)
    return bond.spacing(situation, group, widest=False)


def _clause(cracked: bool, number: int) -> str:
    return f"TR 075 Eq. ({_CRACKED[number] if cracked else number})"
