"""Richardson's limit along a rod, from a mesh and the one that halves its cells and steps."""

import numpy as np

from meshes.mesh import Floats
from thermal.fires import AMBIENT_C
from thermal.problem import Line, Peak


def line_limit(coarse: Line, fine: Line) -> Line:
    """It has the finer line's depths, and those half way between them."""
    mean_c, peak_c, hottest_c = np.maximum.accumulate(
        [
            _limit_c(fine.depth_mm, getattr(coarse, name), getattr(fine, name))
            for name in ("mean_c", "peak_c", "hottest_c")
        ]
    )
    steel_c = fine.steel_c + (fine.steel_c - coarse.steel_c) / 3
    return Line(
        depth_mm=_with_middles(fine.depth_mm),
        mean_c=mean_c,
        peak_c=peak_c,
        hottest_c=hottest_c,
        steel_c=np.maximum(steel_c, hottest_c.max(axis=1)),
    )


def peak_limit(coarse: Peak, fine: Peak) -> Peak:
    """The same for the highest temperatures. Their times are the finer mesh's."""
    line = line_limit(coarse.as_line(), fine.as_line())
    return Peak(
        depth_mm=line.depth_mm,
        peak_c=line.peak_c[0],
        hottest_c=line.hottest_c[0],
        steel_c=float(line.steel_c[0]),
        minutes=_with_middles(fine.minutes),
        still_heating=_with_middles(fine.still_heating.astype(float)) > 0,
    )


def _limit_c(depth_mm: Floats, coarse_c: Floats, fine_c: Floats) -> Floats:
    """Half way between the nodes, a straight line would be up to 1.5 K too hot."""
    limit_c = fine_c + _with_middles(fine_c[:, ::2] - coarse_c) / 3
    # Ahead of the heat, where the coarse mesh runs early, the correction could pass the start.
    limit_c = np.maximum(limit_c, np.minimum(fine_c, AMBIENT_C))
    # A cubic with the harmonic mean of the slopes on either side, which cannot overshoot.
    cell_mm = np.diff(depth_mm)
    slope = np.diff(limit_c) / cell_mm
    before, after = slope[:, :-1], slope[:, 1:]
    inner = np.divide(2 * before * after, before + after, np.zeros_like(before), where=before * after > 0)
    at_ends = np.hstack([slope[:, :1], inner, slope[:, -1:]])
    smooth_c = _with_middles(limit_c)
    smooth_c[:, 1::2] -= np.diff(at_ends) * cell_mm / 8
    return smooth_c


def _with_middles(values: Floats) -> Floats:
    """The values along the last axis, with the mean of each two between them."""
    more = np.repeat(values, 2, axis=-1)[..., :-1]
    more[..., 1::2] = (values[..., :-1] + values[..., 1:]) / 2
    return more


def correction_k(coarse: Line, fine: Line) -> Floats:
    """At each time, the most that the limit differs from the finer mesh."""
    return np.asarray(np.abs(fine.hottest_c[:, ::2] - coarse.hottest_c).max(axis=1) / 3)
