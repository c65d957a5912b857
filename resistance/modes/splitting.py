"""Splitting under load: EN 1992-4 7.2.1.7, and TR 082 7.2.4 in fire."""

from dataclasses import replace

from resistance.en1992_4 import shear, tension
from resistance.modes.cone import single_cone
from resistance.modes.groups import GroupEquations, group_terms, in_tension
from resistance.modes.measures import planned
from resistance.modes.situation import EN, Group, GroupResistance, ModeOutcome, Situation, Waived, needed
from resistance.traced import Traced, constant, least, trace

_CLAUSE = f"{EN}, 7.2.1.7"
_NO_H_MIN = "its least value, since the product gives no h_min"
_NAMES = GroupEquations("c,N,sp", "N,sp")


def splitting(situation: Situation) -> ModeOutcome:
    if situation.in_fire:
        raise Waived(f"in fire, the reinforcement is taken to hold the splitting forces ({EN}, D.4.2.4)")
    if situation.cracked and situation.splitting_reinforcement:
        raise Waived(
            f"the concrete is taken as cracked, and reinforcement holds cracks to 0.3 mm ({_CLAUSE})"
        )
    c_mm = situation.layout.only(situation.forces.tensioned).c_mm
    far_mm = shear.far_edge_mm(d_mm=situation.d.value, hef_mm=situation.hef.value)
    if situation.c_cr_sp is None and c_mm >= far_mm:
        raise Waived(
            f"no edge is within max(10·h_ef, 60·d) = {far_mm:g} mm, which is taken to exceed c_cr,sp"
        )
    reason = "the product gives no edge distance c_cr,sp for splitting, and an edge is near"
    keys = "member.splitting_reinforcement" + ("" if situation.cracked else " and member.cracked")
    c_cr = needed(situation.c_cr_sp, f"{reason}. Add it, or set {keys}")
    factor, times = (1.2, "1.2·") if len(situation.layout.points) > 1 else (1.0, "")
    if c_mm >= factor * c_cr.value:
        raise Waived(f"no edge is within {times}c_cr,sp = {factor * c_cr.value:g} mm ({_CLAUSE})")
    return in_tension(situation, lambda situation, group: _resistance(situation, group, c_cr))


def _resistance(situation: Situation, group: Group, c_cr: Traced) -> GroupResistance:
    anchor, hef, n0 = situation.anchor, situation.hef, situation.n0_sp
    n0 = n0 or least("N⁰_Rk,sp", _CLAUSE, anchor.single_pullout(situation), single_cone(situation, hef))
    s_cr = trace("s_cr,sp", tension.s_cr_sp_mm, factor=constant(2), length_mm=c_cr)
    terms, shape = group_terms(situation, group, s_cr, c_cr, _NAMES)
    psi_h = Traced("ψ_h,sp", 1.0, "", tension.psi_h_sp.clause, note=_NO_H_MIN)
    if h_min := situation.h_min:
        c = planned("c", group.layout.c_mm)
        psi_h = trace("ψ_h,sp", tension.psi_h_sp, h_mm=situation.h, h_min_mm=h_min, hef_mm=hef, c_mm=c)
    if situation.c_cr_sp_by_thickness and psi_h.value > 1:
        if not situation.readings.psi_h_sp_by_thickness:
            psi_h = Traced("ψ_h,sp", 1.0, "", psi_h.clause, note="c_cr,sp already follows the thickness")
        psi_h = replace(psi_h, reading="psi_h_sp_by_thickness")
    value = trace("N_Rk,sp", tension.n_rk_sp_kn, n0_kn=n0, **terms, psi_h=psi_h)
    return GroupResistance(value, (s_cr.value,), {"splitting": shape})
