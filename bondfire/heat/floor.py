"""A rod's temperatures, raised to those of a rod that cannot be hotter."""

from collections.abc import Sequence
from functools import cache, reduce

import numpy as np

from meshes.mesh import Floats
from thermal.problem import Line

_SAME_DEPTH_MM = 1e-6


def each_floored(lines: Sequence[Line], floors: Sequence[Sequence[Line]]) -> tuple[Line, ...]:
    """Each fastener's line, raised to its line in every floor. Those that shared all of them still do."""
    raised = cache(lambda *own: reduce(floored, own))
    return tuple(raised(*own) for own in zip(lines, *floors, strict=True))


def floored(line: Line, floor: Line) -> Line:
    """``line``, nowhere below ``floor``. It takes the depths of both, so that holds between them too.

    In a fire that cools, a further face also draws heat off. So from then on only the peaks are raised.
    """
    is_new = np.abs(floor.depth_mm[:, None] - line.depth_mm).min(axis=1) > _SAME_DEPTH_MM
    depth_mm = np.sort(np.concatenate([line.depth_mm, floor.depth_mm[is_new]]))

    def of(one: Line, rows_c: Floats) -> Floats:
        return np.array([np.interp(depth_mm, one.depth_mm, row_c) for row_c in rows_c])

    mean_c, peak_c = of(line, line.mean_c), of(line, line.peak_c)
    raised_c = np.maximum(peak_c, of(floor, floor.peak_c))
    return Line(
        depth_mm=depth_mm,
        mean_c=np.where(mean_c < peak_c, mean_c, np.maximum(mean_c, of(floor, floor.mean_c))),
        peak_c=raised_c,
        hottest_c=np.maximum.reduce([of(line, line.hottest_c), of(floor, floor.hottest_c), raised_c]),
        steel_c=np.maximum(line.steel_c, floor.steel_c),
    )
