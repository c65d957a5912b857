"""Concrete cone failure: EN 1992-4, 7.2.1.4 and D.4.2.2, which TR 082 7.2.2 and TR 075 3.5.2 call on."""

from dataclasses import replace

from resistance.en1992_4 import annex_d, tension
from resistance.en1992_4.loads import resultant_mm
from resistance.modes.groups import GroupEquations, group_terms, lowest
from resistance.modes.measures import largest_spacings, planned
from resistance.modes.situation import EN, Group, GroupResistance, Situation
from resistance.tr082.recovery import capped
from resistance.traced import Traced, constant, trace


def cone(situation: Situation, group: Group) -> GroupResistance:
    """N_Rk,c of a group. In fire it is at most that of cold, cracked C20/25."""
    if situation.in_fire:
        situation.check_annex_d()
    fi, hef = situation.fi, situation.depth
    factor, rule = (4, annex_d.s_cr_n_fi_mm) if situation.in_fire else (3, tension.s_cr_n_mm)
    own = situation.s_cr_n_per_hef
    # Fire only widens the cone, so an ETA's ambient spacing counts there if it is wider still.
    multiple = own if own and (not situation.in_fire or own.value > factor) else constant(factor)

    def distances(depth: Traced, mark: str = "") -> tuple[Traced, Traced]:
        s_cr = trace(f"s{mark}_cr,N{fi}", rule, factor=multiple, length_mm=depth)
        return s_cr, trace(f"c{mark}_cr,N{fi}", tension.c_cr_n_mm.under(rule.clause), spacing_mm=s_cr)

    def at_depth(depth: Traced, s_cr: Traced, c_cr: Traced) -> GroupResistance:
        terms, shape = group_terms(situation, group, s_cr, c_cr, GroupEquations(f"c,N{fi}", f"N{fi}"))
        n0, psi_m = single_cone(situation, depth), _psi_m(situation, group)
        value = trace(f"N_Rk,c{fi}", tension.n_rk_c_kn, n0_kn=n0, **terms, psi_m=psi_m)
        return GroupResistance(value, (s_cr.value,), {"cone": shape})

    s_cr, c_cr = distances(hef)
    near_mm = [mm for mm in group.layout.edge_distances_mm.values() if mm < c_cr.value]
    is_narrow = len(near_mm) >= 3 and not group.neighbours
    if is_narrow:
        c = planned("c_max", max(near_mm), "a narrow member: three or more near edges")
        depths = (
            trace("h′_ef", tension.narrow_hef_mm, hef_mm=hef, c_max_mm=c, s_max_mm=s, c_cr_mm=c_cr)
            for s in largest_spacings(situation, "s_max", group, (0, 1))
        )
        found = lowest(at_depth(depth, *distances(depth, "′")) for depth in depths)
    else:
        found = at_depth(hef, s_cr, c_cr)
    # The wider spacing in fire lowers every term but ψ_ec and those of a narrow member.
    if situation.in_fire and (is_narrow or any(group.eccentricity)):
        cold = cone(replace(situation, kind="ambient"), group)
        return replace(found, value=capped(found.value, [cold.value]))
    return found


def single_cone(situation: Situation, hef: Traced) -> Traced:
    """N⁰_Rk,c, or N⁰_Rk,c,fi."""
    n0 = trace("N⁰_Rk,c", tension.n0_rk_c_kn, k1=situation.k1, fck_mpa=situation.fck, hef_mm=hef)
    if not situation.in_fire:
        return n0
    up_to_90 = situation.minutes <= 90
    factor, rule = (1.0, annex_d.n0_rk_c_fi_90_kn) if up_to_90 else (0.8, annex_d.n0_rk_c_fi_120_kn)
    depth = hef if situation.readings.narrow_hef_in_fire_factor else situation.depth
    value = trace("N⁰_Rk,c,fi", rule, n0_kn=n0, k_time=constant(factor), hef_mm=depth)
    return value if hef == situation.depth else replace(value, reading="narrow_hef_in_fire_factor")


def _psi_m(situation: Situation, group: Group) -> Traced:
    forces, hef, clause = situation.forces, situation.depth, tension.psi_m_n.clause
    if not group.in_tension:
        why = "pry-out"
    elif forces.compression_at_mm is None:
        why = "no compression under the plate"
    elif situation.in_fire and not situation.readings.psi_m_in_fire:
        why = "the compression acts on heated concrete"
        return Traced("ψ_M,N", 1.0, "", clause, note=why, reading="psi_m_in_fire")
    elif situation.layout.c_mm < 1.5 * hef.value:
        why = "an edge is nearer than 1.5·h_ef"
    elif forces.compression_kn < 0.8 * sum(forces.axial_kn):
        why = "the compression is below 0.8 of the tension"
    else:
        pulled_at_mm = resultant_mm(situation.layout, forces.axial_kn)
        ends = zip("xy", pulled_at_mm, forces.compression_at_mm, strict=True)
        note = "between the resultants of tension and compression"
        x, y = (Traced(f"z_{xy}", round(abs(a - b), 6), "mm", f"{EN}, 6.2.1", note=note) for xy, a, b in ends)
        z = trace("z", tension.z_mm, x_mm=x, y_mm=y)
        return trace("ψ_M,N", tension.psi_m_n, z_mm=z, hef_mm=hef)
    return Traced("ψ_M,N", 1.0, "", clause, note=why)
