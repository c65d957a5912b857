"""A member's temperatures from two nested meshes, and from a finer pair at the times that need one."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Protocol

import numpy as np

from meshes.extruded import ExtrudedMesh
from meshes.member import Member
from meshes.mesh import STEEL, Floats, Mesh
from thermal.fires import AMBIENT_C, is_severe
from thermal.machine import check_fits
from thermal.materials import StainlessSteel
from thermal.problem import HeatProblem, Line, Peak, Solution
from thermal.solid.limit import correction_k, line_limit, peak_limit
from thermal.stepping.stepper import Progress

# Carbon steel's peak of specific heat is a front that jumps from node to node. Near the mouth they are close.
_STEEL_PEAK_C, _FINE_CELLS_MM = 725.0, 30.0
_TRUSTED_K = 5.0  # the largest correction that the first pair is left to make
_FINER = 1.5
_COARSE_SHARE, _FIRST_SHARE = 0.1, 0.6  # of the progress: of a pair, and of what is left for further pairs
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


@dataclass(frozen=True, order=True)
class Finer:
    """Factors on the cells of the plan, and on the layers in depth and the steps."""

    in_plan: float = 1.0
    in_depth: float = 1.0


def finer_for(problem: HeatProblem, coarse: Sequence[Line], fine: Sequence[Line]) -> list[Finer]:
    """What each time needs, by its own temperatures alone. Only the default accuracy is ever refined."""
    has_peak = not isinstance(problem.material(STEEL), StainlessSteel)
    from_mm = 0 if is_severe(problem.fire) else _FINE_CELLS_MM  # there the front outruns the steps too
    deep_c = np.max(
        [line.peak_c[:, line.depth_mm >= min(from_mm, line.depth_mm[-1])].max(axis=1) for line in fine],
        axis=0,
    )
    if problem.mesh_refinement != 1:
        return [Finer()] * len(deep_c)
    return [
        Finer(_FINER, _FINER)
        if own_k > _TRUSTED_K
        else Finer(1, _FINER)
        if has_peak and own_c > _STEEL_PEAK_C
        else Finer()
        for own_k, own_c in zip(np.max(list(map(correction_k, coarse, fine)), axis=0), deep_c, strict=True)
    ]


def solve_nested(
    solve_on: MeshSolver,
    problem: HeatProblem,
    times: tuple[float, ...],
    *,
    keep_field: bool,
    progress: Progress | None,
) -> Solution:
    """The limit along each rod. The mesh and the checks are those of the first pair's finer one."""
    pairs = _Pairs(solve_on, problem, progress)
    coarse, fine = pairs.solve(Finer(), times, keep_field=keep_field, to_peak=problem.to_peak)
    lines, peaks = _limits(coarse, fine)
    needs = finer_for(problem, coarse.lines, fine.lines)
    peaks_need = finer_for(problem, _peak_lines(coarse), _peak_lines(fine))[0] if peaks else Finer()
    for finer in sorted({*needs, peaks_need} - {Finer()}):
        rows = [row for row, need in enumerate(needs) if need == finer]
        own = tuple(times[row] for row in rows) or (0.0,)
        better_lines, better_peaks = _limits(*pairs.solve(finer, own, to_peak=peaks_need == finer))
        if rows:
            lines = tuple(
                _with_rows(line, rows, better) for line, better in zip(lines, better_lines, strict=True)
            )
        peaks = better_peaks or peaks
    found = replace(fine, lines=lines, peaks=fine.peaks and replace(fine.peaks, lines=peaks))
    return _with_fields_moved(found, _FADE_DIAMETERS * pairs.member.rod.diameter_mm)


class _Pairs:
    """Solves pairs of meshes. Their number is not known, so each takes a share of the progress left."""

    def __init__(self, solve_on: MeshSolver, problem: HeatProblem, progress: Progress | None) -> None:
        assert isinstance(problem.geometry, Member)
        self.member, self._solve_on, self._problem = problem.geometry, solve_on, problem
        self._progress, self._done = progress, 0.0

    def solve(
        self, finer: Finer, times: tuple[float, ...], *, to_peak: bool, keep_field: bool = False
    ) -> tuple[Solution, Solution]:
        member, problem = self.member, self._problem
        refinement = problem.mesh_refinement * (member.SEVERE_REFINEMENT if is_severe(problem.fire) else 1)
        check_fits(member.estimated_nodes(refinement * finer.in_plan), extruded=True)
        steps, share = problem.step_refinement * finer.in_depth, _FIRST_SHARE * (1 - self._done)

        def solved(steps: float, share: float, *, halved: bool) -> Solution:
            start, self._done = self._done, self._done + share

            def report(done: float) -> None:
                if self._progress:
                    self._progress(start + done * share)

            report(0.0)
            mesh = member.nested_mesh(
                refinement * finer.in_plan,
                refinement * finer.in_depth,
                halved=halved,
                may_cancel=lambda: report(0.0),
            )
            own = replace(problem, step_refinement=min(max(steps, 0.1), 64), to_peak=to_peak)
            return self._solve_on(mesh, own, times, keep_field=keep_field and halved, progress=report)

        coarse = solved(steps / 2, share * _COARSE_SHARE, halved=False)
        return coarse, solved(steps, share * (1 - _COARSE_SHARE), halved=True)


def _peak_lines(solution: Solution) -> list[Line]:
    return [peak.as_line() for peak in solution.peaks.lines] if solution.peaks else []


def _limits(coarse: Solution, fine: Solution) -> tuple[tuple[Line, ...], tuple[Peak, ...]]:
    peaks = map(peak_limit, coarse.peaks.lines, fine.peaks.lines) if coarse.peaks and fine.peaks else ()
    return tuple(map(line_limit, coarse.lines, fine.lines)), tuple(peaks)


def _at(depth_mm: Floats, own_mm: Floats, rows_c: Floats) -> Floats:
    return np.array([np.interp(depth_mm, own_mm, row_c) for row_c in rows_c])


def _with_rows(line: Line, rows: list[int], better: Line) -> Line:
    """The line keeps its depths, which therefore do not depend on the times."""
    changed = {one.name: getattr(line, one.name).copy() for one in fields(line) if one.name != "depth_mm"}
    for name, values_c in changed.items():
        own_c = getattr(better, name)
        values_c[rows] = own_c if name == "steel_c" else _at(line.depth_mm, better.depth_mm, own_c)
    return replace(line, **changed)


def _with_fields_moved(found: Solution, fade_mm: float) -> Solution:
    mesh, peaks = found.mesh, found.peaks
    if not isinstance(mesh, ExtrudedMesh) or found.field_c is None or found.peak_field_c is None:
        return found
    if peaks and peaks.field_c is not None:
        highest_c = _moved(
            mesh, peaks.field_c[None], [(one.depth_mm, one.peak_c) for one in _peak_lines(found)], fade_mm
        )
        peaks = replace(peaks, field_c=highest_c[0])
    return replace(
        found,
        field_c=_moved(mesh, found.field_c, [(one.depth_mm, one.mean_c) for one in found.lines], fade_mm),
        peak_field_c=_moved(
            mesh, found.peak_field_c, [(one.depth_mm, one.peak_c) for one in found.lines], fade_mm
        ),
        peaks=peaks,
    )


def _moved(
    mesh: ExtrudedMesh, field_c: Floats, bonds: Sequence[tuple[Floats, Floats]], fade_mm: float
) -> Floats:
    """The field, changed near each rod so that the mean round it is that of its bond, given by depth."""
    nearest_mm, moved_c = np.full(len(mesh.points_mm), np.inf), field_c.copy()
    column, depth_mm = np.nonzero(mesh.node >= 0)[0], mesh.points_mm[:, 2]
    for probe, bond in dict(zip(mesh.probes, bonds, strict=True)).items():  # mirrored rods share a probe
        change_k = _at(probe.depth_mm, *bond) - (field_c[:, probe.nodes] * probe.weights).sum(axis=2)
        in_rod_mm = mesh.plan.points_mm[np.unique(column[probe.steel_nodes])]
        beside_mm = np.linalg.norm(mesh.plan.points_mm[:, None] - in_rod_mm, axis=2).min(axis=1)
        level = np.minimum(np.searchsorted(probe.depth_mm, depth_mm), len(probe.depth_mm) - 1)
        away_mm = np.hypot(beside_mm[column], depth_mm - probe.depth_mm[level])
        own = away_mm < nearest_mm
        nearest_mm[own] = away_mm[own]
        moved_c[:, own] = field_c[:, own] + np.exp(-((away_mm[own] / fade_mm) ** 2)) * change_k[:, level[own]]
    return np.asarray(np.maximum(moved_c, np.minimum(field_c, AMBIENT_C)))
