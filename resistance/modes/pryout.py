"""Pry-out: EN 1992-4 7.2.2.4 and D.4.3.2, with TR 082 7.3.2 and TR 075 3.3."""

import math

from resistance.en1992_4 import formulas as en
from resistance.en1992_4.layout import SAME_MM
from resistance.en1992_4.loads import oppose, torsion_knmm
from resistance.modes import bond
from resistance.modes.cone import cone
from resistance.modes.groups import Group, Resistance, judge, worst, worst_part
from resistance.modes.situation import EN, Mortar, Outcome, Situation, components, resultant, shear
from resistance.traced import Traced, least, trace

_CLAUSE = f"{EN}, 7.2.2.4"


def pryout(situation: Situation) -> Outcome:
    forces, gamma = situation.forces, situation.gamma_shear
    if not oppose(forces.shear_kn):
        return worst_part(situation, forces.sheared, _together, _resistance, gamma)
    singles = [_alone(situation, i) for i in forces.sheared]
    # Opposing forces have no sum that means anything, so action and resistance are the one fastener's.
    return worst([judge(single, _resistance(situation, single), gamma) for single in singles])


def _together(situation: Situation, indices: tuple[int, ...]) -> Group:
    layout, forces_kn = situation.layout.only(indices), [situation.forces.shear_kn[i] for i in indices]
    x_kn, y_kn = (math.fsum(along) for along in zip(*forces_kn, strict=True))
    action = resultant("V_Ed,g", "g", (x_kn, y_kn))
    torsion = Traced(
        "T_g", torsion_knmm(layout, forces_kn), "kN·mm", action.clause, note="about the centroid"
    )
    x, y = (
        trace(
            f"e_V,{axis}", en.shear_eccentricity_mm, _CLAUSE, torsion=torsion, across_kn=across, v_kn=action
        )
        for axis, across in zip("xy", reversed(components("g", (x_kn, y_kn))), strict=True)
    )
    eccentricity = (x if x.value > SAME_MM else None, y if y.value > SAME_MM else None)
    return Group(indices=indices, layout=layout, action=action, eccentricity=eccentricity)


def _alone(situation: Situation, index: int) -> Group:
    """One of several fasteners whose shear forces oppose each other."""
    points = situation.layout.points
    neighbours = points[:index] + points[index + 1 :]
    half_way_mm = min(math.dist(points[index], other) for other in neighbours) / 2
    return Group(
        indices=(index,),
        layout=situation.layout.only([index]),
        action=shear(situation, index),
        neighbours=neighbours,
        virtual_edge_mm=half_way_mm if situation.readings.virtual_edges_in_psi_s else None,
    )


def _resistance(situation: Situation, group: Group) -> Resistance:
    anchor, fi, parts = situation.anchor, situation.fi, [cone(situation, group)]
    if isinstance(anchor, Mortar):
        parts.append(
            (bond.combined_in_fire if situation.in_fire else bond.combined)(situation, anchor, group)
        )
        clause = "TR 082, 7.3.2" if situation.in_fire else f"{EN} Eq. (7.39c)"
        tension = least(f"N_Rk{fi}", clause, *(part.value for part in parts))
    else:
        clause, tension = f"{EN}, D.4.3.2" if situation.in_fire else "TR 075, 3.3", parts[0].value
    return Resistance(
        trace(f"V_Rk,cp{fi}", en.scaled_kn, clause, force_kn=tension, factor=situation.k8),
        tuple(mm for part in parts for mm in part.spacings_mm),
        {name: shape for part in parts for name, shape in part.shapes.items()},
    )
