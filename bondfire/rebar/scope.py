"""Which covers, diameters and lengths a rebar joint can have."""

import math
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass

from bondfire.errors import InputError
from bondfire.inputs.products.anchor import cover_behind_mm
from bondfire.inputs.rebar import Joint, JointSize, SlabSize
from bondfire.rebar.rules import Rules
from bondfire.rounding import up
from resistance.errors import OutOfScope

MAX_ROWS = 200_000


@dataclass(frozen=True)
class SkippedBar:
    """A combination that is out of scope."""

    joint: Joint
    cover_mm: float
    diameter_mm: float | None
    length_mm: float | None
    reason: str


def skipped_laps(
    rules: Rules, size: SlabSize, covers_mm: Iterable[float], diameter_mm: float | None
) -> list[SkippedBar]:
    """The covers that a bar cannot have. Without a diameter, those that not even the thinnest can."""
    skipped, bar_mm = [], diameter_mm or rules.product.diameters_mm[0]
    for cover_mm in covers_mm:
        try:
            check_lap(rules, size, cover_mm, bar_mm)
            _check_drillable(rules, cover_mm, bar_mm)
        except OutOfScope as error:
            skipped.append(SkippedBar("lap", cover_mm, diameter_mm, None, str(error)))
    return skipped


def check_lap(rules: Rules, size: SlabSize, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a bar that is not assessed or does not lie in the slab."""
    check_bar(rules, cover_mm, diameter_mm)
    if size.thickness_mm and cover_mm > size.thickness_mm - 2 * diameter_mm:
        limit = f"at most {size.thickness_mm - 2 * diameter_mm:g} mm, to leave a cover of Ø on the far side"
        raise OutOfScope("cover_mm", cover_mm, limit, f"a slab of {size.thickness_mm:g} mm")


def check_corner(rules: Rules, size: JointSize, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a bar that is not assessed or does not lie in the beam's corner."""
    check_bar(rules, cover_mm, diameter_mm)
    most_mm = min((size.beam_width_mm - diameter_mm) / 2, size.beam_height_mm - diameter_mm)
    if cover_mm > most_mm:
        beam = f"a beam of {size.beam_width_mm:g} × {size.beam_height_mm:g} mm"
        raise OutOfScope("cover_mm", cover_mm, f"at most {most_mm:g} mm for Ø{diameter_mm:g}", beam)


def deepest(rules: Rules, size: JointSize, diameter_mm: float) -> tuple[float, str]:
    """The greatest embedment that product and wall allow, and which of them sets it."""
    limits = [(rules.product.max_depth_mm(diameter_mm) or math.inf, "the product's l_v,max")]
    if size.wall_thickness_mm:
        behind_mm = cover_behind_mm(diameter_mm)
        source = f"the wall's thickness, less a cover of {behind_mm:g} mm behind the hole"
        limits.append((size.wall_thickness_mm - behind_mm, source))
    return min(limits)


def check_bar(rules: Rules, cover_mm: float, diameter_mm: float, name: str = "cover_mm") -> None:
    """Refuse a bar that is not assessed, or is thicker than the cover called ``name``."""
    rules.product.sizes_for(diameter_mm)
    if cover_mm < diameter_mm:
        raise OutOfScope(name, cover_mm, f"at least Ø = {diameter_mm:g} mm", "EN 1992-1-1, 4.4.1.2")


def _check_drillable(rules: Rules, cover_mm: float, diameter_mm: float) -> None:
    """Refuse a cover that no drilling method allows, however short the hole."""
    methods = {
        rule.drilling for rule in rules.product.installation.cover if rule.from_diameter_mm <= diameter_mm
    }
    found = (rules.product.cover_rule(diameter_mm, method) for method in methods)
    least_mm = min((rule.least_mm(diameter_mm, 0, aid=False) for rule in found if rule), default=0)
    if cover_mm < least_mm:
        limit = f"at least {least_mm:g} mm, and more for a deep hole"
        raise OutOfScope("cover_mm", cover_mm, limit, "the product's drilling limits")


def check_length(rules: Rules, size: JointSize, diameter_mm: float, length_mm: float | None) -> None:
    """Refuse a length outside its limits. Without one, refuse a bar for which no length is within them."""
    least_mm, (most_mm, source) = rules.l_b_min_mm(diameter_mm), deepest(rules, size, diameter_mm)
    if length_mm is None:
        if least_mm > most_mm:
            limit = f"one whose l_b,min, here {up(least_mm, 0)} mm, fits in {most_mm:g} mm"
            raise OutOfScope("diameter_mm", diameter_mm, limit, source)
        return
    # The report rounds its minimum lengths to the nearest millimetre.
    if length_mm < least_mm - (0.5 if rules.options.as_published else 0):
        limit = f"at least l_b,min = {up(least_mm, 0)} mm for Ø{diameter_mm:g}"
        raise OutOfScope("length_mm", length_mm, limit, "EN 1992-1-1, Eq. (8.6)")
    if length_mm > most_mm:
        raise OutOfScope("length_mm", length_mm, f"at most {most_mm:g} mm for Ø{diameter_mm:g}", source)


def check_count(rows: int) -> None:
    """Refuse lists that give too many rows."""
    if rows > MAX_ROWS:
        raise InputError(f"the lists give {rows} rows, and the limit is {MAX_ROWS}: shorten them")


def check_any(kept: Sized, skipped: Sequence[SkippedBar]) -> None:
    """Refuse a request of which everything was skipped."""
    if not len(kept):
        raise InputError(f"no combination is in scope: {skipped[0].reason}")
