"""The words for routes of engineering judgement, which the terminal and the report share."""

from collections.abc import Iterator

from bondfire.fastening.results import TITLES, Check, JudgedMode, JudgedTime, Judgement
from bondfire.reports.keys import SIDES
from resistance.en1992_4.annex_d import LAST_RATING_MINUTES

ROUTES = {
    "equivalent_exposure": "equivalent exposure",
    "reduced_section": "reduced section",
    "tested": "tested resistance",
}


def could_ask(result: Check) -> bool:
    """Whether a bonded fastener's fire lies outside Annex D, and leaves a gap that a route might fill."""
    design, member = result.design, result.design.case.member
    is_late = design.minutes[-1] > LAST_RATING_MINUTES
    is_outside = is_late or not design.standard_fire or member.exposed_back or member.exposed_edges
    gaps = {one.mode for one in result.envelope if (one.situation, one.status) == ("fire", "not verified")}
    return bool(design.model and is_outside and gaps & {"cone", "pryout"})


def reasons(result: Check) -> Iterator[tuple[str, str]]:
    """Each route that is asked for, with the user's own words."""
    asked = result.design.case.judgement
    assert asked
    if asked.equivalent_exposure:
        yield "Reason for the equivalent exposure", asked.equivalent_exposure.reason
    if asked.reduced_section:
        yield "Reason for the reduced section", asked.reduced_section.reason
    for test in asked.tested:
        what = f"Tested {_title(test.mode, test.edge)}, {test.resistance_kn:g} kN at {test.minutes:g} min"
        yield what, f"{test.reason.removesuffix('.')}. Source: {test.source}"


def findings(time: JudgedTime) -> Iterator[str]:
    """The equivalent time and the reduced section at one time."""
    if one := time.equivalent:
        found = f"{one.minutes:g} min of ISO 834" if one.minutes else "none up to 120 min of ISO 834"
        yield (
            f"At {time.minutes:g} min, equivalent time: {found}, compared to a depth of "
            f"{time.compared_depth_mm:g} mm. The {one.place} at a depth of {one.depth_mm:.0f} mm decides, "
            f"with {one.reached_c:.1f} °C against {one.bare_c:.1f} °C when bare."
            + " The heat still to come in this fire is counted."
            * one.whole_fire
        )
    if section := time.section:
        moves = ", ".join(
            f"{mm:g} mm at {SIDES.get(face, 'the back')}" for face, mm in section.moved_mm.items()
        )
        left = [f"c = {mm:g} mm at {SIDES[edge]}" for edge, mm in section.edge_distances_mm.items()]
        left = [text.replace("-", "−") for text in (*left, f"h = {section.thickness_mm:g} mm")]
        yield (
            f"At {time.minutes:g} min, reduced section: the faces move in to {section.isotherm_c:g} °C, "
            f"by {moves}. That leaves {', '.join(left)}."
        )


def worst_modes(judgement: Judgement) -> list[JudgedMode]:
    """For each time and mode, the load that is worst. A failure outweighs a gap, and a gap the rest."""
    groups: dict[tuple[float, str, str | None], list[JudgedMode]] = {}
    for one in judgement.modes:
        groups.setdefault((one.minutes, one.mode, one.edge), []).append(one)
    return [max(group, key=lambda one: one.rank) for group in groups.values()]


def title(one: JudgedMode) -> str:
    return _title(one.mode, one.edge)


def routes(one: JudgedMode) -> str:
    return " and ".join(ROUTES[route] for route in one.routes)


def open_reasons(judgement: Judgement) -> list[str]:
    """Why a route gives no value, once for each time."""
    open_ = (one for one in judgement.modes if one.reason and one.mode != "concrete_interaction")
    return list(dict.fromkeys(f"At {one.minutes:g} min, {one.reason}." for one in open_))


def _title(mode: str, edge: str | None) -> str:
    return TITLES[mode] + (f" at {SIDES[edge]}" if edge else "")
