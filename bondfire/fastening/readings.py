"""The readings of the standards that a design check rests on."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from bondfire.fastening.design import Design
from bondfire.fastening.results import LoadResult
from resistance.modes.readings import OpenPoints

# These readings have no key. A step with this symbol shows that one was used.
_FIXED = {
    "W_el": "W_el is that of the stress area. A bending resistance in the product file replaces it.",
    "h′_ef": "In a narrow member, h′_ef replaces h_ef in the cone alone.",
}


def readings(design: Design, results: Sequence[LoadResult]) -> Iterator[str]:
    """Each reading of an open point that these results use, and each that the case changes."""
    case = design.case
    steps = [step for result in results for _, mode in result.rows for step in mode.steps]
    used, symbols = {step.reading for step in steps}, {step.symbol for step in steps}
    in_3d = design.model is not None and design.model.choice.model == "3d"
    if in_3d:
        used.add("bond_temperature")
    if case.member.exposed_back and design.minutes[-1] > 0:
        used.add("back_face_is_edge")
    if not case.layout.is_grid and any(result.edges for result in results):
        used.add("every_row_at_edge")
    for point in fields(OpenPoints):
        key, value = point.name, getattr(case.readings, point.name)
        if value != point.default:
            typed = f'"{value}"' if isinstance(value, str) else str(value).lower()
            yield f"The case sets readings.{key} = {typed}, in place of the safe reading."
        elif key in used:
            yield f"{point.metadata['sentence']} (readings.{key})."
    if in_3d and case.layout.points[1:]:
        yield "Every fastener of a group counts as the one with the weakest bond."
    yield from (text for symbol, text in _FIXED.items() if symbol in symbols)
