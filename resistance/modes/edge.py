"""Concrete edge failure: EN 1992-4 7.2.2.5 and D.4.3.3, which TR 082 7.3.3 calls on."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from resistance.en1992_4 import annex_d, shear
from resistance.en1992_4.layout import EDGES, Point
from resistance.en1992_4.loads import oppose
from resistance.modes.groups import lowest, psi_ec, worst, worst_part
from resistance.modes.measures import eccentricity, largest_spacings, planned, width
from resistance.modes.situation import Group, GroupResistance, ModeOutcome, NotVerified, Situation, Waived
from resistance.traced import Traced, constant, trace

_CLAUSE = "EN 1992-4, 7.2.2.5"
_PSI_T = Traced("ψ_T", 0.8, "", _CLAUSE, note="two fasteners in torsion", reading="torsion_factor_at_edge")


def edge(situation: Situation, name: str) -> ModeOutcome:
    """One edge, for the row that is used most."""
    layout, d_mm = situation.layout, situation.d.value
    far_mm = shear.far_edge_mm(d_mm=d_mm, hef_mm=situation.hef.value)
    if layout.edge_distances_mm[name] >= far_mm:
        raise Waived(f"it is beyond max(10·h_ef, 60·d) = {far_mm:g} mm ({_CLAUSE})")
    # An unloaded fastener must not shield the others, so the loaded ones are also checked without it.
    # Nor must one that is slotted towards the edge.
    groups = [tuple(range(len(layout.points))), situation.forces.sheared]
    groups += [_holding(situation, group, EDGES[name][0]) for group in groups]
    rows = {
        tuple(row.items()): row
        for group in dict.fromkeys(groups)
        if group
        for row in _rows(situation, name, group)
    }
    loaded = [shares for shares in rows.values() if any(map(any, shares.values()))]
    if not loaded:
        raise Waived(f"the shear points away from it ({_CLAUSE})")
    if situation.in_fire:
        situation.check_annex_d()
    if situation.lever_arm:
        raise NotVerified(f"{_CLAUSE} does not cover shear with a lever arm within {far_mm:g} mm of an edge")
    if layout.least_spacing_mm < 4 * d_mm:
        raise NotVerified(f"{_CLAUSE} needs a spacing of at least 4·d = {4 * d_mm:g} mm")
    return worst([_row(situation, name, shares) for shares in loaded])


def _holding(situation: Situation, group: Iterable[int], axis: int) -> tuple[int, ...]:
    """Those that no slot frees along this axis."""
    return tuple(i for i in group if situation.forces.slots.get(i) != axis)


def _rows(situation: Situation, name: str, group: tuple[int, ...]) -> Iterator[dict[int, Point]]:
    """Rows, with the shear of each fastener towards the edge and along it.

    In a grid the nearest row takes all the shear towards the edge. In an irregular layout each row in turn
    takes all the shear. Every row must also hold its own forces, which torsion can make the highest.
    A fastener takes no share along its slot, and a row that is slotted towards the edge is not the nearest.
    """
    (axis, outward), layout, shear_kn = EDGES[name], situation.layout.only(group), situation.forces.shear_kn
    forces = {i: (outward * shear_kn[i][axis], shear_kn[i][1 - axis]) for i in group}
    towards_kn, along_kn = (math.fsum(component) for component in zip(*forces.values(), strict=True))
    noise_kn = 1e-9 * max(math.hypot(*force) for force in forces.values())

    def from_behind(row: list[int], total_kn: float, direction: int) -> dict[int, float]:
        takers, everyone = (_holding(situation, these, direction) for these in (row, group))
        return {i: total_kn * (1 / len(takers) - 1 / len(everyone)) if i in takers else 0.0 for i in row}

    def shares(row: list[int], all_towards_kn: float, all_along_kn: float) -> dict[int, Point]:
        more, beside = from_behind(row, all_towards_kn, axis), from_behind(row, all_along_kn, 1 - axis)
        both = {i: (forces[i][0] + more[i], abs(forces[i][1] + beside[i])) for i in row}
        return {i: (to * (to > noise_kn), along * (along > noise_kn)) for i, (to, along) in both.items()}

    every_row = situation.readings.every_row_at_edge and not layout.is_grid
    rows = [[group[place] for place in places] for places in layout.rows(name)]
    nearest = next((row for row in rows if _holding(situation, row, axis)), None)
    for row in rows:
        if every_row or row is nearest:
            yield shares(row, max(towards_kn, 0), along_kn * every_row)
        if every_row or row is not nearest:
            yield shares(row, 0, 0)


def _row(situation: Situation, name: str, shares_kn: Mapping[int, Point]) -> ModeOutcome:
    def gather(situation: Situation, indices: tuple[int, ...]) -> Group:
        layout, clause = situation.layout.only(indices), shear.resultant_kn.clause
        towards_kn, along_kn = zip(*(shares_kn[i] for i in indices), strict=True)
        note = "on the row, towards the edge"
        towards = Traced("V_towards", math.fsum(towards_kn), "kN", clause, note=note)
        along = Traced("V_along", math.fsum(along_kn), "kN", clause, note="on the row, along the edge")
        action = trace("V_Ed,g", shear.resultant_kn, first_kn=towards, second_kn=along)
        e_x, e_y = eccentricity("V", layout, towards_kn) if any(towards_kn) else (None, None)
        e_v = (_e_v(situation, e_x, action), _e_v(situation, e_y, action))
        return Group(indices=indices, layout=layout, action=action, eccentricity=e_v)

    return worst_part(situation, tuple(shares_kn), gather, partial(_resistance, name), situation.gamma_shear)


def _e_v(situation: Situation, along_row: Traced | None, action: Traced) -> Traced | None:
    """The two ways to measure e_V differ only where the resultant is inclined to the edge."""
    towards, along = action.inputs
    if along_row is None or not along.value:
        return along_row
    if situation.readings.e_v_along_row:
        return replace(along_row, reading="e_v_along_row")
    return trace("e_V", shear.square_eccentricity_mm, e_mm=along_row, towards_kn=towards, v_kn=action)


def _resistance(name: str, situation: Situation, group: Group) -> GroupResistance:
    return lowest(_at_distance(name, situation, group, c1) for c1 in _c1(situation, group, name))


def _at_distance(name: str, situation: Situation, group: Group, c1: Traced) -> GroupResistance:
    h, fi, sides_mm = situation.h, situation.fi, group.layout.side_distances_mm(name)
    lengths_mm, shape = group.layout.breakout(name, c1.value)
    note = f"1.5·{c1.symbol} to each side of the fasteners, cut at the side edges"
    b = width("b_c,V", lengths_mm, c1, note)
    reach, span = (
        trace(symbol, shear.reach_mm, factor=constant(factor), length_mm=c1)
        for symbol, factor in (("c_cr,V", 1.5), ("s_cr,V", 3))
    )
    psi_s = Traced("ψ_s,V", 1.0, "", shear.psi_s_v.clause, note="no side edge")
    if sides_mm:
        psi_s = trace("ψ_s,V", shear.psi_s_v, c_mm=planned("c_2", min(sides_mm)), c_cr_mm=reach)
    psi_re, bars = (1.4, "edge bars") if situation.edge_reinforcement and situation.cracked else (1.0, "")
    towards, along = group.action.inputs
    value = trace(
        f"V_Rk,c{fi}",
        shear.v_rk_c_kn,
        v0_kn=_single(situation, c1),
        area_mm2=trace("A_c,V", shear.a_c_v_mm2, width_mm=b, h_mm=h, c1_mm=c1),
        reference_mm2=trace("A⁰_c,V", shear.a0_c_v_mm2, c1_mm=c1),
        psi_s=psi_s,
        psi_h=trace("ψ_h,V", shear.psi_h_v, c1_mm=c1, h_mm=h),
        psi_ec=psi_ec("ψ_ec,V", shear.psi_ec_v, group, (span, span)),
        psi_alpha=trace("ψ_α,V", shear.psi_alpha_v, towards_kn=towards, along_kn=along, v_kn=group.action),
        psi_re=Traced("ψ_re,V", psi_re, "", _CLAUSE, note=bars),
    )
    if _pair_in_torsion(situation, name):
        value = trace(f"V_Rk,c,T{fi}", shear.v_rk_c_torsion_kn, force_kn=value, factor=_PSI_T)
    return GroupResistance(value, (span.value,), {"edge": shape})


def _pair_in_torsion(situation: Situation, name: str) -> bool:
    """Whether two fasteners with opposing forces are close enough for their breakouts to meet."""
    layout = situation.layout.only(situation.forces.sheared)
    return (
        situation.readings.torsion_factor_at_edge
        and len(layout.points) == 2
        and oppose(situation.forces.shear_kn)
        and layout.least_spacing_mm <= 1.5 * (situation.hef.value + layout.edge_distances_mm[name])
    )


def _c1(situation: Situation, group: Group, name: str) -> list[Traced]:
    """c₁, or each reading of c′₁ where both side edges and the back face cut the breakout."""
    h, layout, sides_mm = situation.h, group.layout, group.layout.side_distances_mm(name)
    c1 = planned("c_1", layout.edge_distances_mm[name])
    if len(sides_mm) < 2 or max(*sides_mm, h.value) > 1.5 * c1.value:
        return [c1]
    c2 = planned("c_2,max", max(sides_mm), "a narrow, thin member")
    spacings = largest_spacings(situation, "s_2,max", group, [1 - EDGES[name][0]])
    return [trace("c′_1", shear.narrow_c1_mm, c1_mm=c1, c2_max_mm=c2, h_mm=h, s_max_mm=s) for s in spacings]


def _single(situation: Situation, c1: Traced) -> Traced:
    """V⁰_Rk,c, or V⁰_Rk,c,fi."""
    d, clause = situation.d, shear.v0_rk_c_kn.clause
    l_f = trace("l_f", shear.l_f_mm if d.value <= 24 else shear.l_f_large_mm, hef_mm=situation.depth, d_mm=d)
    k9, state = (1.7, "cracked") if situation.cracked else (2.4, "uncracked")
    v0 = trace(
        "V⁰_Rk,c",
        shear.v0_rk_c_kn,
        k9=Traced("k_9", k9, "", clause, note=state),
        d_mm=d,
        l_f_mm=l_f,
        alpha=trace("α", shear.edge_alpha, l_f_mm=l_f, c1_mm=c1),
        beta=trace("β", shear.edge_beta, d_mm=d, c1_mm=c1),
        fck_mpa=situation.fck,
        c1_mm=c1,
    )
    if not situation.in_fire:
        return v0
    up_to_90 = situation.minutes <= 90
    factor, rule = (0.25, annex_d.v0_rk_c_fi_90_kn) if up_to_90 else (0.2, annex_d.v0_rk_c_fi_120_kn)
    return trace("V⁰_Rk,c,fi", rule, factor=constant(factor), force_kn=v0)
