"""Cone, pry-out and edge where EN 1992-4 Annex D does not hold. No standard gives these routes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from resistance.en1992_4.layout import EDGES, FastenerLayout
from resistance.modes.cone import cone
from resistance.modes.edge import edge
from resistance.modes.groups import in_tension, tension_group, worst
from resistance.modes.pryout import pryout
from resistance.modes.situation import (
    Group,
    GroupResistance,
    ModeOutcome,
    NotVerified,
    Situation,
    Waived,
    judge,
    shear,
)
from resistance.traced import Traced, total

BY_JUDGEMENT = "engineering judgement"
Moved = Mapping[str, float]  # how far each face moves in, by the name of its edge or as "back"


def concrete_mode(situation: Situation, mode: str, edge_name: str | None) -> ModeOutcome:
    """``cone``, ``pryout`` or one ``edge``."""
    if edge_name:
        return edge(situation, edge_name)
    return in_tension(situation, cone) if mode == "cone" else pryout(situation)


def at_equivalent_time(situation: Situation, minutes: float) -> Situation:
    """For the concrete modes alone. The bond keeps its own temperatures."""
    return replace(situation, minutes=minutes, standard_fire=True)


def in_reduced_section(
    situation: Situation, mode: str, edge_name: str | None, sections: Sequence[Moved], radius_mm: float
) -> ModeOutcome:
    """The worst of the sections so far, with the present one first, and of the whole member.

    The rules for narrow members can give a smaller section more, which a fire cannot.
    """
    whole = one_sided(situation)
    members = [_reduced(whole, moved, radius_mm) for moved in sections]
    outcomes = [concrete_mode(members[0], mode, edge_name)]
    for member in (*members[1:], whole):
        try:
            outcomes.append(concrete_mode(member, mode, edge_name))
        except Waived:  # the edge was still far away
            break
    return worst(outcomes)


def one_sided(situation: Situation) -> Situation:
    """Without the condition of 300 mm and 2·h_ef."""
    return replace(situation, exposed_sides=False, exposed_back=False)


def moved_layout(layout: FastenerLayout, moved: Moved) -> FastenerLayout:
    edges = {name: mm - EDGES[name][1] * moved.get(name, 0) for name, mm in layout.edges.items()}
    return replace(layout, edges=edges)


def _reduced(situation: Situation, moved: Moved, radius_mm: float) -> Situation:
    layout, h = moved_layout(situation.layout, moved), situation.h
    if moved.get("back"):
        note = f"{h.value:g} mm, less {moved['back']:g} mm to the isotherm"
        h = Traced("h", h.value - moved["back"], "mm", BY_JUDGEMENT, note=note)
    if layout.c_mm <= radius_mm or h.value <= situation.hef.value:
        raise NotVerified("a rod lies outside the reduced section, in whole or in part")
    return replace(situation, layout=layout, h=h)


def with_tested(situation: Situation, mode: str, edge_name: str | None, resistance_kn: float) -> ModeOutcome:
    """The whole action against a tested resistance.

    It never gives more than cold, cracked C20/25 does, nor in pry-out more than the heated bond does.
    """
    cold, forces = replace(situation, kind="ambient", hef=situation.depth), situation.forces

    def cold_cone(_: Situation, group: Group) -> GroupResistance:
        return cone(cold, group)

    if mode == "cone":
        action, gamma = tension_group(situation, forces.tensioned).action, situation.gamma_tension
        symbol, loaded, limit = "N_Rk,c,fi", forces.tensioned, in_tension(cold, cone)
    else:
        # The sum of the sizes, so that forces which oppose each other do not cancel.
        each = [shear(situation, index) for index in forces.sheared]
        action = total("V_Ed,g", BY_JUDGEMENT, *each) if each[1:] else each[0]
        symbol, loaded = "V_Rk,c,fi" if edge_name else "V_Rk,cp,fi", forces.sheared
        gamma = situation.gamma_shear
        limit = edge(cold, edge_name) if edge_name else pryout(situation, cold_cone)
    tested = judge(action, Traced(symbol, resistance_kn, "kN", BY_JUDGEMENT, note="tested"), gamma, loaded)
    return worst([tested, limit])
