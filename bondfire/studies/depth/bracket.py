"""The least depth from which every greater one is enough.

Eq. (7.6) is not monotonic in depth: a segment drops out whole when its mean passes θ_max, and the segments
shift as the depth grows. Such a loss is at most one segment's force, which one more segment of cooler bond
makes up. So the search brackets the answer on a coarse grid, and then confirms it in whole millimetres.
It works from the deepest up, since nothing shallower than a failure can change the answer.
"""

from collections.abc import Mapping
from dataclasses import dataclass

GRID_MM = 10


@dataclass(frozen=True)
class Passing:
    """Depths that pass: each millimetre up to ``confirmed_to_mm``, then the grid up to ``deepest_mm``."""

    least_mm: int
    confirmed_to_mm: int
    deepest_mm: int


@dataclass(frozen=True, kw_only=True)
class Bracket:
    """A search between two whole depths. Try what ``wanted`` names until it names none; then ask ``span``.

    Without ``deepest_may_fail``, there is no answer unless ``high_mm`` passes.
    """

    low_mm: int
    high_mm: int
    stretch_mm: int
    deepest_may_fail: bool = False

    def wanted(self, passes: Mapping[int, bool]) -> list[int]:
        """The depths to try next, given those tried. An outcome can make those listed after it needless."""
        span = self.span(passes)
        least_mm = span.least_mm if span else self.low_mm
        if missing := [mm for mm in reversed(self._grid) if mm >= least_mm and mm not in passes]:
            return missing
        if span is None:
            return []
        missing = [mm for mm in range(span.confirmed_to_mm, span.least_mm - 1, -1) if mm not in passes]
        if span.deepest_mm < self.high_mm and span.deepest_mm + 1 not in passes:
            missing += range(span.deepest_mm + 1, min(mm for mm in passes if mm > span.deepest_mm))
        return missing

    def span(self, passes: Mapping[int, bool]) -> Passing | None:
        """The deepest run of depths in which none has failed, or None."""
        anchor_mm = max((mm for mm in self._grid if passes.get(mm)), default=None)
        if anchor_mm is None or (anchor_mm < self.high_mm and not self.deepest_may_fail):
            return None
        failed = [depth_mm for depth_mm, passed in passes.items() if not passed]
        least_mm = max((mm + 1 for mm in failed if mm < anchor_mm), default=self.low_mm)
        deepest_mm = anchor_mm
        while passes.get(deepest_mm + 1):
            deepest_mm += 1
        return Passing(least_mm, min(deepest_mm, least_mm + self.stretch_mm), deepest_mm)

    @property
    def _grid(self) -> list[int]:
        inner = range((self.low_mm // GRID_MM + 1) * GRID_MM, self.high_mm, GRID_MM)
        return [self.low_mm, *inner, self.high_mm]
