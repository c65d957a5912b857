"""What a design check rests on: the conditions of its method."""

import math
from collections.abc import Iterator, Sequence

from bondfire.fastening.design import SEISMIC, Design
from bondfire.fastening.details import against_eq_7_36, lever_arm
from bondfire.fastening.results import LoadResult
from bondfire.notes import Note
from bondfire.verdicts import Condition
from resistance.bearing import CLAUSE as BEARING
from resistance.en1992_4.national import ANNEXES
from resistance.en1992_4.shear import K7_BRITTLE, far_edge_mm
from resistance.modes.screw import LEAST_SIZES_MM
from resistance.modes.situation import EN
from resistance.tr082.scope import CLAUSE as SCOPE
from resistance.tr082.steel import FACTOR_METHODS

SECONDARY = (
    "The formulas, tables and clause numbers of EN 1992-4 come from secondary sources, "
    "and those for fire mostly from its predecessor, CEN/TS 1992-4-1. Compare them with your copy."
)
_OF_KIND = {
    "mortar": (
        Condition("The size is at least M6, and h_ef is from max(40 mm, 4·d) to 20·d.", SCOPE, True),
        Condition("The concrete is from C20/25 to C50/60.", SCOPE, True),
        Condition("The concrete is of normal weight.", SCOPE),
        Condition("The mortar has an ETA to EAD 330499-02 or later, for cracked concrete and fire.", SCOPE),
        Condition("The bond strengths are those of the service temperature range in use.", SCOPE),
        Condition("The holes are drilled within 5° of square to the surface.", SCOPE),
        Condition("The fastener is of carbon or stainless steel, and is held mainly by bond.", SCOPE),
    ),
    "screw": (
        Condition("The screw has an ETA to EAD 332795, for this size and this one depth.", "TR 075, 3.1"),
        Condition("The concrete is of normal weight.", f"{EN}, 1.5"),
    ),
}


def conditions(design: Design, results: Sequence[LoadResult]) -> Iterator[Condition]:
    """Each condition of TR 082 2.1, or of TR 075, and those of EN 1992-4 that this fastening meets with."""
    case, in_fire = design.case, design.minutes[-1] > 0
    yield from _OF_KIND[design.product.kind]
    if design.product.kind == "screw" and all(least_mm := LEAST_SIZES_MM[case.readings.screw_sizes]):
        text = "The screw is at least {} mm thick and {} mm deep (readings.screw_sizes).".format(*least_mm)
        yield Condition(text, f"{EN}, 1.3, unconfirmed", True)
        if case.readings.screw_sizes == "redundant":
            yield Condition("The screws fix a redundant, non-structural system.", f"{EN}, 1.3, unconfirmed")
    if in_fire:
        clause = SCOPE if design.model else f"{EN}, D.1"
        yield Condition("The fire is that of ISO 834. No other can pass.", clause, True)
        yield Condition("In fire, the concrete is taken as cracked.", clause, True)
        if design.model:
            yield Condition(
                "With fire on several sides, the temperatures are for the actual geometry.", SCOPE, True
            )
            yield Condition(
                Note(
                    "validated",
                    "The heat model is validated to Annex A.2:",
                    remedy="see 'bondfire benchmark'.",
                ),
                SCOPE,
            )
        yield Condition(
            "The member is designed to EN 1992-1-2 for the same duration, spalling included.", clause
        )
        yield Condition(
            "The member is kept from direct moisture, and is as dry as it would be indoors.", clause
        )
        yield Condition("The rating is that of this fastening. The fixture needs a check of its own.", clause)
        yield Condition(
            "The actions in fire are those of the accidental combination of EN 1990.", f"{EN}, D.3"
        )
    yield from _fastening_conditions(design, results)
    yield from _details(design, results)
    yield from _ductility(design, results)
    yield from _bearing(design, results)
    if any(load.situation in SEISMIC for load in case.load):
        yield Condition(
            "Of a seismic design, these are yours: the category, the actions, α_eq and α_gap, steel, cone, "
            "splitting, pry-out, edge, their interaction, ductility and the limits on displacement.",
            f"{EN}, Annex C",
        )


def _details(design: Design, results: Sequence[LoadResult]) -> Iterator[Condition]:
    case, plate, clause = design.case, design.case.plate, f"{EN}, 6.2.2.3"
    if annex := ANNEXES.get(case.factors.set):
        text = f"The partial factors match the annex in force. {annex.standing}."
        yield Condition(text + " Its factor for fire is not known." * (design.minutes[-1] > 0), annex.clause)
    if slots := design.loads[0].forces.slots:
        which = ", ".join(f"no. {index + 1} along {'xy'[axis]}" for index, axis in sorted(slots.items()))
        text = f"The slots ({which}) stay unfilled, and let each rod slide both ways."
        yield Condition(text, f"{EN}, 6.2.2.1")
    if plate.nut_on_concrete:
        yield Condition("On each rod, a nut and washer are clamped to the concrete.", clause)
    if plate.grout_mm:
        text = f"The grout fills the whole gap, on rough concrete, and reaches {plate.grout_mpa:g} MPa."
        yield Condition(text, clause)
    if any(step.symbol == "V_Rk,s,grout" for one in results for _, mode in one.rows for step in mode.steps):
        yield Condition(
            "Where Eq. (7.36) is used, the concrete is uncracked, the grout has 30 MPa and at most "
            "min(40 mm, 5·d), two fasteners are 10·d apart along the shear, and no tension or moment acts.",
            f"{EN}, 6.2.2.3, unconfirmed",
            True,
        )


def load_notes(design: Design) -> Iterator[Note]:
    """How the loads were read, and what was made of them."""
    case = design.case
    yield from case.load_notes
    if (slots := design.loads[0].forces.slots) and not case.fastener.slot_direction:
        text = "The slots are taken to run along {axis}, as the shear does."
        axis, remedy = "xy"[min(slots.values())], "To confirm it, give fastener.slot_direction."
        yield Note("slot-direction", text, weight="warning", remedy=remedy, axis=axis)
    if relieved := [one.part_of for one in design.loads if one.part_of]:
        text = (
            "In {count} of the loads, first in {name}, the sustained part may be worse than the whole, "
            "so it is also checked alone."
        )
        yield Note("sustained-alone", text, weight="condition", count=len(relieved), name=relieved[0])
    if case.plate.grout_mm and lever_arm(case):
        reasons = (
            against_eq_7_36(
                case,
                one.load,
                one.forces,
                cracked=case.member.cracked or minutes > 0 or one.load.situation in SEISMIC,
            )
            for one in design.loads
            if one.forces.sheared
            for minutes in one.minutes
        )
        for reason in dict.fromkeys(filter(None, reasons)):
            text = "Where {reason}, EN 1992-4 Eq. (7.36) does not apply, and the shear has a lever arm."
            yield Note("grout-lever-arm", text, reason=reason)


def _ductility(design: Design, results: Sequence[LoadResult]) -> Iterator[Condition]:
    steps = (step for result in results for _, mode in result.rows for step in mode.steps)
    if design.case.layout.points[1:] and any(one.symbol == "k_7" and one.value > K7_BRITTLE for one in steps):
        yield Condition(
            Note(
                "ductile",
                "The steel's rupture elongation A_5 is above 8 %. If not, a group in shear has k_7 = 0.8:",
                remedy="set factors.k7 in the product.",
            ),
            f"{EN}, 7.2.2.3",
        )


def _bearing(design: Design, results: Sequence[LoadResult]) -> Iterator[Condition]:
    pressed = [result for result in results if result.compression_kn]
    if any("bearing" in result.modes for result in pressed):
        text = "Under the plate, α_cc = 1 holds, and reinforcement takes the tension from spreading the load."
        yield Condition(text, BEARING)
    if in_fire := [result.forces.pressure_mpa for result in pressed if result.minutes]:
        text = f"In fire, the heated concrete under the plate carries a pressure of {max(in_fire):.3g} MPa."
        yield Condition(f"{text} This is not checked.", "EN 1992-1-2")
    if pressed and design.case.plate.on_grout:
        highest_mpa = max(result.forces.pressure_mpa for result in pressed)
        yield Condition(f"The grout carries a pressure of {highest_mpa:.3g} MPa.", BEARING)


def _fastening_conditions(design: Design, results: Sequence[LoadResult]) -> Iterator[Condition]:
    case, product, layout = design.case, design.product, design.case.layout
    d_mm, hef_mm, clause = case.fastener.diameter_mm, case.fastener.hef_mm, f"{EN}, 7.2.1.7"
    for text, applies, limit in (
        ("The member's thickness is at least h_min", True, product.min_thickness_mm(d_mm, hef_mm)),
        ("Edge distances are at least c_min", layout.edges, product.given("installation", "c_min_mm", d_mm)),
        ("Spacings are at least s_min", layout.points[1:], product.given("installation", "s_min_mm", d_mm)),
    ):
        if applies:
            ending = f" = {limit:g} mm." if limit else " of the ETA, which the product file does not give."
            yield Condition(text + ending, clause, limit is not None)
    yield Condition(
        "The plate is rigid, and the member can carry the loads that it is given.", f"{EN}, 6.2, 7.4"
    )
    if any(
        "splitting" in result.waived and (result.minutes or case.member.splitting_reinforcement)
        for result in results
    ):
        yield Condition("Reinforcement takes the splitting forces.", f"{clause}, D.4.2.4")
    if not case.member.cracked:
        yield Condition(
            "At ambient temperature, the concrete stays uncracked along the fasteners.", f"{EN}, 4.7"
        )
    if not case.member.dense_reinforcement:
        yield Condition("The bars are at least 150 mm apart, or 100 mm up to Ø 10.", f"{EN}, 7.2.1.4")
    if case.member.edge_reinforcement and any(result.edges for result in results):
        yield Condition(
            "Each edge has a bar of at least Ø 12, with stirrups or mesh no further apart than "
            "100 mm and 2·c_1, and h_ef is at least 2.5 times their cover.",
            f"{EN}, 7.2.2.5",
        )
    if case.plate.restrained:
        yield Condition("The plate is clamped to the fasteners, and cannot rotate.", f"{EN}, 6.2.2.3")
    uneven = any(not math.isclose(min(one.tension_kn), max(one.tension_kn)) for one in results)
    if uneven and not (case.plate.size_mm or case.plate.lever_arm_mm):
        remedy = "Give plate.size_mm to have this worked out."
        yield Condition(
            Note("no-plate", "No edge of the plate presses on the concrete.", remedy=remedy), f"{EN}, 6.2.1"
        )
    rows = [len(layout.gaps_mm(axis)) + 1 for axis in (0, 1)]
    if any(result.forces.sheared for result in results):
        if not lever_arm(case):
            text = "The plate is of metal, and lies on the concrete or on grout no thicker than d/2."
            yield Condition(text, f"{EN}, 6.2.2.3")
        if layout.c_mm < far_edge_mm(d_mm=d_mm, hef_mm=hef_mm) and (max(rows) > 2 or not layout.is_grid):
            text = "The plate's holes have no clearance, or are filled: near an edge this layout needs it."
            yield Condition(text, f"{EN}, 1.2")
        elif layout.points[1:]:
            yield Condition("The plate's holes are no wider than those of Table 6.1.", f"{EN}, 6.2.2.1")
    if max(rows) > 3 or not layout.is_grid:
        yield Condition(
            "The method suits this layout: the standard shows grids up to 3 × 3 only.", f"{EN}, 1.2"
        )
    if design.grade and design.minutes[-1] > 0 and case.fastener.steel_method in FACTOR_METHODS:
        rod = "The thread is coarse, and the nut of no lower grade."
        bar = "The bar has no weld, nut or coupler."
        yield Condition(bar if design.grade.is_rebar else rod, "TR 082, 7.2.1")
