"""The cover and the length at which a joint passes, in temperatures that are already known."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence

from bondfire.rebar.case.joint import Heat, JointDesign
from bondfire.rebar.case.modes import JointModes
from bondfire.rebar.case.results import BarResult
from bondfire.rounding import up


def needed_length_mm(results: Sequence[BarResult]) -> float | None:
    """The shortest length in whole mm that the bond and the minimum allow, if there is one."""
    needs = [one.modes[name].needed_mm for one in results for name in ("bond", "minimum_length")]
    known = [mm for mm in needs if mm is not None]
    if len(known) < len(needs) or any(one.not_verified for one in results):
        return None
    return float(up(max(known), 0))


def lengths_by_cover_mm(
    design: JointDesign, heat: Heat | None, covers_mm: Sequence[float], pause: Callable[[], None]
) -> dict[float, list[float | None]]:
    """For each time, ``needed_length_mm`` under the loads of that time at each of these covers."""
    strongest, lengths_mm = design.extremes(), defaultdict(list)
    for cover_mm in covers_mm:
        pause()
        results = JointModes(strongest.with_bar(cover_mm=cover_mm), heat).results()
        for minutes in sorted({one.minutes for one in results}):
            lengths_mm[minutes].append(needed_length_mm([one for one in results if one.minutes == minutes]))
    return dict(lengths_mm)


def searched_covers_mm(design: JointDesign) -> range:
    """Every whole cover with which the bars lie in the member."""
    return range(math.ceil(design.place.diameter_mm), math.floor(design.case.most_cover_mm) + 1)


def best_cover_mm(design: JointDesign, heat: Heat | None, pause: Callable[[], None]) -> float:
    """The least cover in whole mm at which nothing fails that more cover would mend, or else the greatest.

    Every other mode stays or worsens with the cover, so no cover passes unless this one does.
    """
    if not (covers_mm := searched_covers_mm(design)):
        return design.place.cover_mm
    strongest = design.extremes()

    def is_enough(cover_mm: int) -> bool:
        pause()
        results = JointModes(strongest.with_bar(cover_mm=cover_mm), heat).results()
        return not any(
            mode.status == "fails" and _gains(design, name, one)
            for one in results
            for name, mode in one.modes.items()
        )

    return float(covers_mm[min(bisect_left(covers_mm, True, key=is_enough), len(covers_mm) - 1)])


def _gains(design: JointDesign, mode: str, result: BarResult) -> bool:
    """Whether more cover helps a mode. An edge that is not given moves with the bar."""
    if mode in ("bond", "steel"):
        return result.minutes > 0
    return mode == "cover" or (mode == "edge_cover" and design.place.wall_cover_mm is None)
