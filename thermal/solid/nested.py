"""A member's temperatures by Richardson's extrapolation from two nested meshes, each with its own steps."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from meshes.extruded import ExtrudedMesh
from meshes.member import Member
from meshes.mesh import Floats, Mesh
from thermal.fires import AMBIENT_C, is_severe
from thermal.machine import check_fits
from thermal.problem import HeatProblem, Line, Peak, Peaks, Solution
from thermal.stepping.stepper import Progress

_COARSE_SHARE = 0.1  # of the progress
_FADE_DIAMETERS = 2.0  # over which a rod's correction leaves the field round it


class MeshSolver(Protocol):
    """Solves a problem on one mesh."""

    def __call__(
        self,
        mesh: Mesh,
        problem: HeatProblem,
        times: tuple[float, ...],
        *,
        keep_field: bool,
        progress: Progress | None,
    ) -> Solution: ...


def solve_nested(
    solve_on: MeshSolver,
    problem: HeatProblem,
    times: tuple[float, ...],
    *,
    keep_field: bool,
    progress: Progress | None,
) -> Solution:
    """The limit along each rod. The field, the nodes and the checks are those of the finer mesh."""
    member = problem.geometry
    assert isinstance(member, Member)
    refinement = problem.mesh_refinement * (member.SEVERE_REFINEMENT if is_severe(problem.fire) else 1)

    def solved(own: HeatProblem, start: float, end: float, *, halved: bool) -> Solution:
        def report(share: float) -> None:
            if progress:
                progress(min(end, start + share * (end - start)))

        report(0.0)
        mesh = member.nested_mesh(refinement, halved=halved)
        return solve_on(mesh, own, times, keep_field=keep_field and halved, progress=report)

    check_fits(member.estimated_nodes(refinement), extruded=True)
    fewer_steps = replace(problem, step_refinement=max(0.1, problem.step_refinement / 2))
    coarse = solved(fewer_steps, 0, _COARSE_SHARE, halved=False)
    return _extrapolated(coarse, solved(problem, _COARSE_SHARE, 1, halved=True), member.rod.diameter_mm)


def _extrapolated(coarse: Solution, fine: Solution, diameter_mm: float) -> Solution:
    lines = tuple(map(_line, coarse.lines, fine.lines))
    found = replace(fine, lines=lines)
    if coarse.peaks and fine.peaks:
        peaks = tuple(map(_peak, coarse.peaks.lines, fine.peaks.lines))
        found = replace(found, peaks=Peaks(lines=peaks, until_min=fine.peaks.until_min))
    if not isinstance(mesh := fine.mesh, ExtrudedMesh):
        return found

    def moved(field_c: Floats | None, name: str, rods: Sequence[Line | Peak]) -> Floats | None:
        bonds_c = [getattr(rod, name)[..., ::2] for rod in rods]
        return None if field_c is None else _through(mesh, field_c, bonds_c, _FADE_DIAMETERS * diameter_mm)

    if found.peaks and fine.peaks:
        highest_c = moved(fine.peaks.field_c, "peak_c", found.peaks.lines)
        found = replace(found, peaks=replace(found.peaks, field_c=highest_c))
    return replace(
        found,
        field_c=moved(fine.field_c, "mean_c", lines),
        peak_field_c=moved(fine.peak_field_c, "peak_c", lines),
    )


def _line(coarse: Line, fine: Line) -> Line:
    mean_c, peak_c, hottest_c = np.maximum.accumulate(
        [
            _limit_c(fine.depth_mm, getattr(coarse, name), getattr(fine, name))
            for name in ("mean_c", "peak_c", "hottest_c")
        ]
    )
    # A rod's hottest point may be another on each mesh, so it is never taken below the finer mesh's.
    steel_c = fine.steel_c + np.maximum(fine.steel_c - coarse.steel_c, 0) / 3
    return Line(
        depth_mm=_with_middles(fine.depth_mm),
        mean_c=mean_c,
        peak_c=peak_c,
        hottest_c=hottest_c,
        steel_c=np.maximum(steel_c, hottest_c.max(axis=1)),
    )


def _peak(coarse: Peak, fine: Peak) -> Peak:
    line = _line(coarse.as_line(), fine.as_line())
    return Peak(
        depth_mm=line.depth_mm,
        peak_c=line.peak_c[0],
        hottest_c=line.hottest_c[0],
        steel_c=float(line.steel_c[0]),
        minutes=_with_middles(fine.minutes),
        still_heating=_with_middles(fine.still_heating.astype(float)) > 0,
    )


def _limit_c(depth_mm: Floats, coarse_c: Floats, fine_c: Floats) -> Floats:
    """The limit at the finer mesh's depths and half way between, where straight lines would add an error."""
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


def _through(mesh: ExtrudedMesh, field_c: Floats, bonds_c: Sequence[Floats], fade_mm: float) -> Floats:
    """The field, moved near each rod so that the mean round it is that of ``bonds_c``."""
    nearest_mm, moved_c = np.full(len(mesh.points_mm), np.inf), field_c.copy()
    column, depth_mm = np.nonzero(mesh.node >= 0)[0], mesh.points_mm[:, 2]
    for probe, bond_c in zip(mesh.probes, bonds_c, strict=True):
        change_k = bond_c - (field_c[..., probe.nodes] * probe.weights).sum(axis=-1)
        in_rod_mm = mesh.plan.points_mm[np.unique(column[probe.steel_nodes])]
        beside_mm = np.linalg.norm(mesh.plan.points_mm[:, None] - in_rod_mm, axis=2).min(axis=1)
        level = np.minimum(np.searchsorted(probe.depth_mm, depth_mm), len(probe.depth_mm) - 1)
        away_mm = np.hypot(beside_mm[column], depth_mm - probe.depth_mm[level])
        own = away_mm < nearest_mm
        nearest_mm[own] = away_mm[own]
        share = np.exp(-((away_mm[own] / fade_mm) ** 2))
        moved_c[..., own] = field_c[..., own] + share * change_k[..., level[own]]
    return np.asarray(np.maximum(moved_c, np.minimum(field_c, AMBIENT_C)))
