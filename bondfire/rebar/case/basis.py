"""What the check of a joint rests on: conditions, defaults and notes."""

from collections.abc import Iterator

from bondfire.notes import Note
from bondfire.rebar.assumptions import assumed, compressed, unchecked
from bondfire.rebar.case.joint import Heat, JointDesign
from bondfire.rebar.readings import model_notes
from bondfire.verdicts import Condition

_PRODUCT = "the product's intended use"


def conditions(design: JointDesign) -> Iterator[Condition]:
    """Those that the inputs show, and those that only the engineer can know."""
    case, product = design.case, design.rules.product
    shown = "The concrete class, the bar's diameter and its f_yk are within the product's scope."
    yield Condition(shown, _PRODUCT, enforced=True)
    yield Condition("The cover is at least Ø.", "EN 1992-1-1, 4.4.1.2", enforced=True)
    for text in product.conditions or ("The conditions of the product's ETA are met.",):
        yield Condition(text, _PRODUCT)
    yield Condition("The cover is enough for durability.", "EN 1992-1-1, 4.4.1")
    yield Condition("Each force is that in the bar which carries most.", "EN 1992-1-1, 8.4.3")
    if design.fire_minutes:
        member = "slab" if case.kind == "lap" else "wall"
        yield Condition(f"Fire reaches one face of the {member}, and none of its edges.", "CSTB report, 4.2")
        yield Condition("The members have the rating themselves, and do not spall.", "EN 1992-1-2")
    if case.kind == "lap" and case.member.edge_cover_mm is None:
        yield Condition("Every hole keeps the least cover for drilling from the slab's edges.", _PRODUCT)
    if design.place.alpha_235 < 1:
        text = f"Cover, links and transverse pressure justify α₂·α₃·α₅ = {design.place.alpha_235:g}."
        yield Condition(text, "EN 1992-1-1, Table 8.2")
    if case.spacing_mm:
        text = "The clear distance between the bars exceeds the largest aggregate by 5 mm."
        yield Condition(text, "EN 1992-1-1, 8.2")


def defaults(design: JointDesign) -> Iterator[str]:
    """The values that the case leaves out."""
    case, options, place = design.case, design.rules.options, design.place
    taken = [
        (case.bar.fyk_mpa, f"f_yk = {options.fyk_mpa:g} MPa"),
        (case.bar.bond, f"{options.bond} bond conditions"),
        (case.bar.drilling, f"{place.drilling} drilling"),
        (case.bar.alpha_235, "α₂·α₃·α₅ = 1"),
        (case.factors.gamma_s, f"γ_s = {options.gamma_s:g}"),
        *([(case.factors.gamma_m_fi, f"γ_M,fi = {options.gamma_m_fi:g}")] if design.fire_minutes else []),
        *([(case.lap.lapped_percent, "all bars lapped in one section")] if case.kind == "lap" else []),
    ]
    return (words for given, words in taken if given is None)


def notes_of(design: JointDesign, heat: Heat | None) -> Iterator[Note]:
    """Those of ``rebar length``, and those of a case alone."""
    case, rules, place = design.case, design.rules, design.place
    if heat:
        yield from model_notes(rules, case.kind, heat.model, design.fire_minutes)
    # An edge that is in no heat model matters only in fire.
    yield from (note for note in assumed(rules, place, design.wall) if heat or note.code != "rebar-wall-edge")
    if heat and case.kind == "lap" and place.wall_cover_mm:
        text = "The slab's edge at {mm:g} mm is NOT in the heat model: "
        text += "the result does not hold if fire reaches that edge."
        yield Note("rebar-slab-edge", text, weight="warning", mm=place.wall_cover_mm)
    yield from unchecked(rules, place)
    if any(load.n_kn < 0 and load.minutes for load in design.loads):
        yield from compressed(rules, place)
    if idle := [load.name for load in design.loads if not load.minutes]:
        text = "{count} of the loads, such as {load}, act only in fire, and no time of fire is asked for."
        yield Note("rebar-idle-load", text, weight="warning", count=len(idle), load=idle[0])
    if case.spacing_mm and not case.readings.min_spacing_mm:
        text = "The least spacing, 5·Ø and 50 mm, is the one usual in ETAs. No source at hand confirms it."
        yield Note("rebar-usual-spacing", text, weight="condition")
    if heat and case.kind == "anchorage":
        text = "The hot start of an anchorage holds little, so its utilisation is no share of a force."
        yield Note("rebar-length-ratio", text)
    text = "The formulas and clause numbers of the Eurocodes come from secondary sources, and the rules for "
    text += "compression partly from memory. Check them against your copy."
    yield Note("rebar-secondary-sources", text, weight="condition")
    yield from case.notes
    yield Note("status", rules.product.status_line, weight="condition")
