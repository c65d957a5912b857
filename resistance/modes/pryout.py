"""Pry-out: EN 1992-4 7.2.2.4 and D.4.3.2, with TR 082 7.3.2 and TR 075 3.3."""

import math
from collections.abc import Callable
from dataclasses import replace

from resistance.en1992_4.layout import SAME_MM
from resistance.en1992_4.loads import components_oppose, oppose, torsion_knmm
from resistance.en1992_4.shear import shear_eccentricity_mm
from resistance.modes.cone import cone
from resistance.modes.groups import judge_group, worst, worst_part
from resistance.modes.situation import (
    Group,
    GroupResistance,
    ModeOutcome,
    Situation,
    components,
    resultant,
    shear,
)
from resistance.traced import Traced, trace


def pryout(
    situation: Situation, cone_of: Callable[[Situation, Group], GroupResistance] = cone
) -> ModeOutcome:
    if situation.alpha_sus_pryout and situation.alpha_sus_pryout != situation.alpha_sus:
        situation = replace(situation, alpha_sus=situation.alpha_sus_pryout)
    forces, gamma = situation.forces, situation.gamma_shear

    def resist(situation: Situation, group: Group) -> GroupResistance:
        return situation.once_if_centred(
            f"pryout {cone_of.__name__}",
            group,
            lambda: situation.anchor.pryout(situation, group, cone_of(situation, group)),
        )

    def each_alone() -> ModeOutcome:
        # Opposing forces have no sum that means anything, so action and resistance are the one fastener's.
        singles = [_alone(situation, i) for i in forces.sheared]
        return worst([judge_group(single, resist(situation, single), gamma) for single in singles])

    if oppose(forces.shear_kn):
        return each_alone()
    together = worst_part(situation, forces.sheared, _together, resist, gamma)
    if situation.readings.opposing_shear == "forces" or not components_oppose(forces.shear_kn):
        return together
    alone = each_alone()
    assert alone.beta
    return worst([together, replace(alone, beta=replace(alone.beta, reading="opposing_shear"))])


def _together(situation: Situation, indices: tuple[int, ...]) -> Group:
    layout, forces_kn = situation.layout.only(indices), [situation.forces.shear_kn[i] for i in indices]
    x_kn, y_kn = (math.fsum(along) for along in zip(*forces_kn, strict=True))
    action = resultant("V_Ed,g", "g", (x_kn, y_kn))
    torsion = Traced(
        "T_g", torsion_knmm(layout, forces_kn), "kN·mm", action.clause, note="about the centroid"
    )
    x, y = (
        trace(f"e_V,{axis}", shear_eccentricity_mm, torsion=torsion, across_kn=across, v_kn=action)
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
