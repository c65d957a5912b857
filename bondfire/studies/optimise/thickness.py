"""The least thickness of protection with which a case passes as it stands."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from bondfire.fastening.design import Design
from bondfire.fastening.judge import judge
from bondfire.fastening.results import Check
from bondfire.heat.protection import material_name
from bondfire.inputs.parts.protection import Protection
from bondfire.notes import Note, distinct, without
from bondfire.results import NOT_IN_JSON
from bondfire.studies.optimise.trials import Referee, VariantTrial
from meshes.layers import THICKEST_MM
from thermal.run import Run

_FIRST_MM = 16


@dataclass(frozen=True, kw_only=True)
class LeastThickness:
    """Of the outermost layer, for the case's own fasteners. ``thickness_mm`` is None if none passes."""

    material: str
    thickness_mm: float | None
    status: str  # passes, fails or not verified
    utilisation: float | None
    reason: str  # what stops 1 mm less, or why there is no answer
    check: Check | None = field(repr=False, compare=False, metadata=NOT_IN_JSON)


def least_thickness(
    protection: Protection, behind: Callable[[Protection], Design], run: Run
) -> LeastThickness:
    """``behind`` gives the case with other layers."""
    name, referee = material_name(protection.coverings[-1]), Referee()

    def design(thickness_mm: int) -> Design:
        return behind(protection.with_thickness(thickness_mm))

    def trial(thickness_mm: int) -> VariantTrial:
        one = design(thickness_mm)
        return referee.heated(one, one.temperatures(run))

    if not (cold := referee.unheated(design(0))).passes:
        found_mm, stopped, where = None, cold, "even if bond and steel stayed cold"
    else:
        found_mm, at_mm, stopped = _search(trial, _most_mm(protection))
        where = f"at {at_mm} mm"
    final = None if found_mm is None else design(found_mm)
    checked = judge(final, final.temperatures(run), run.check) if final else None
    return LeastThickness(
        material=name,
        thickness_mm=float(found_mm or 0) if checked and checked.passes else None,
        status=checked.status if checked else stopped.status,
        utilisation=checked.governing.utilisation if checked and checked.governing else None,
        reason="the layer is not needed" if stopped.passes else f"{where}: {stopped.reason}",
        check=checked,
    )


def _most_mm(protection: Protection) -> int:
    return math.floor(THICKEST_MM - sum(one.given.thickness_mm for one in protection.coverings[:-1]))


def _search(trial: Callable[[int], VariantTrial], most_mm: int) -> tuple[int | None, int, VariantTrial]:
    """A whole thickness that passes, and the greatest below it with its trial. Doubles, and then halves."""
    low_mm, high_mm, stopped = 0, None, trial(0)
    if stopped.passes:
        return 0, 0, stopped
    while low_mm + 1 < (high_mm or most_mm + 1):
        next_mm = (low_mm + high_mm) // 2 if high_mm else min(most_mm, max(_FIRST_MM, 2 * low_mm))
        if (found := trial(next_mm)).passes:
            high_mm = next_mm
        else:
            low_mm, stopped = next_mm, found
    return high_mm, low_mm, stopped


def thickness_notes(least: LeastThickness, others: tuple[Note, ...]) -> tuple[Note, ...]:
    """The answer and the warnings of its check, among the notes of the options."""
    if least.thickness_mm is None or not least.check:
        text = "No thickness of {material} lets the case's own fasteners pass: {reason}."
        return (Note("no-thickness", text, material=least.material, reason=least.reason.rstrip(".")), *others)
    text = (
        "The least thickness passed the full check, and 1 mm less does not. "
        "The options have the protection as it was given."
    )
    own = (note if note in others else note.of("Least thickness") for note in least.check.warnings)
    return distinct(
        (*own, *without(others, "nothing-passes"), Note("thickness-search", text, weight="condition"))
    )
