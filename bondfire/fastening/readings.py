"""The readings of the standards that a design check rests on."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from bondfire.fastening.design import Design
from bondfire.fastening.results import LoadResult
from bondfire.notes import Note
from resistance.modes.readings import OpenPoints

# These readings have no key. A step with this symbol shows that one was used.
_FIXED = {
    "W_el": "W_el is that of the stress area. A bending resistance in the product file replaces it.",
    "h′_ef": "In a narrow member, h′_ef replaces h_ef in the cone alone.",
}


def typed(value: bool | str) -> str:
    """A value as the case file holds it."""
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def used_by(design: Design, result: LoadResult) -> set[str]:
    """The keys of the readings on which one result depends."""
    used = {step.reading for _, mode in result.rows for step in mode.steps}
    if result.minutes and design.model and design.model.choice.model == "3d":
        used.add("bond_temperature")
    if result.minutes and design.case.member.exposed_back:
        used.add("back_face_is_edge")
    if result.edges and not design.case.layout.is_grid:
        used.add("every_row_at_edge")
    return used


def readings(design: Design, results: Sequence[LoadResult]) -> Iterator[str]:
    """Each reading of an open point that these results use, and each that the case changes."""
    case = design.case
    steps = [step for result in results for _, mode in result.rows for step in mode.steps]
    used, symbols = {key for one in results for key in used_by(design, one)}, {step.symbol for step in steps}
    for point in fields(OpenPoints):
        key, value = point.name, getattr(case.readings, point.name)
        if value != point.default:
            text = "The case sets readings.{key} = {value}, in place of the {which} reading."
            which = "default" if key == "psi_h_sp_by_thickness" else "safe"
            yield Note("other-reading", text, key=key, value=typed(value), which=which)
        elif key in used:
            yield f"{point.metadata['sentence']} (readings.{key})."
    if "bond_temperature" in used and case.layout.points[1:]:
        yield "Every fastener of a group counts as the one with the weakest bond."
    yield from (text for symbol, text in _FIXED.items() if symbol in symbols)
