"""From a heat problem to its solution: mesh, assemble once, choose the algebra, step, and read the probes."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from typing import TYPE_CHECKING, Protocol

import numpy as np

from meshes.cuts import CutProbe
from meshes.extruded import ExtrudedMesh
from meshes.fastener import Fastener, Grading
from meshes.layers import stripped
from meshes.member import Member
from meshes.mesh import Floats, Indices, Mesh, Probe
from meshes.session import load_gmsh
from thermal.errors import ProblemError
from thermal.fem.choice import DOLFINX, engine_name
from thermal.fem.kronecker import network_of
from thermal.fires import (
    AMBIENT_C,
    MAX_COOLING_MINUTES,
    MAX_MINUTES,
    Fire,
    check_duration,
    cools,
    falls,
    is_severe,
)
from thermal.machine import check_fits
from thermal.materials import Material
from thermal.problem import HeatProblem, Line, Peak, Peaks, Solution
from thermal.quadratic import reach
from thermal.ranks import in_step, on_other_ranks, ranks
from thermal.solid import planes
from thermal.solid.nested import solve_nested
from thermal.stepping.algebra import Algebra, BandedAlgebra
from thermal.stepping.algebra_scipy import ScipyAlgebra
from thermal.stepping.drying import DryingEquation
from thermal.stepping.equation import Equation, Exposure
from thermal.stepping.kernels import load_kernels
from thermal.stepping.run_on import PeakWatcher
from thermal.stepping.stepper import Checks, Progress, Snapshot, Stage, Tolerances, march
from thermal.stepping.steps import steps_for

if TYPE_CHECKING:
    from thermal.stepping.ownership import Ownership

# Obtuse cells, which any free mesh of tetrahedra has, dip a kelvin or two below the start ahead of the heat.
_OBTUSE_BOUNDS_K = 5.0
_RENEW_K = 20.0  # about the width of gypsum's peak of specific heat, which such an update may have crossed
# Without cells there, a thick rod's outer corner is up to 20 K cold early in a fire.
_WITH_ROD_END = Grading(end=(0.6, 0.35))
_DRYING_FALL_K = 10.0  # gas that never falls further than this gives no moisture back to speak of


class Method(Protocol):
    """A way to solve a problem, at rising times that have been checked."""

    def __call__(
        self, problem: HeatProblem, times: tuple[float, ...], *, keep_field: bool, progress: Progress | None
    ) -> Solution: ...


def rising_minutes(minutes: Iterable[float], fire: Fire | None = None) -> tuple[float, ...]:
    """The distinct times in order, each from 0 to 240 min, or later in a ``fire`` that cools."""
    times = [float(time) for time in minutes]
    if not times:
        raise ProblemError("minutes is empty: give at least one time")
    last_min = MAX_COOLING_MINUTES if fire and max(times) > MAX_MINUTES and cools(fire) else MAX_MINUTES
    for time in times:
        if not 0 <= time <= last_min:
            raise ProblemError(f"minutes = {time:g} must be from 0 to {last_min:g}")
    return tuple(sorted(set(times)))


def solve(
    problem: HeatProblem,
    minutes: Iterable[float],
    *,
    keep_field: bool = False,
    progress: Progress | None = None,
) -> Solution:
    """Solve without the cache. Raises ``SolverError`` rather than return a doubtful field."""
    times = rising_minutes(minutes, problem.fire)
    check_duration(problem.fire, times[-1] - 1e-8)
    method = _fast_method(problem) if problem.solver == "fast" else None
    return (method or solve_plain)(problem, times, keep_field=keep_field, progress=progress)


def _fast_method(problem: HeatProblem) -> Method | None:
    """The quicker method that keeps the accuracy of this problem, if there is one. The times have no say."""
    if reach.holds(problem):
        from thermal.quadratic.method import solve_quadratic

        return solve_quadratic
    if isinstance(problem.geometry, Member):
        return partial(solve_nested, solve_on)
    return None


def solve_plain(
    problem: HeatProblem, times: tuple[float, ...], *, keep_field: bool, progress: Progress | None
) -> Solution:
    """One mesh of linear elements. For the plain solver its results never change: dossiers rely on it."""
    if progress:
        progress(0.0)  # between the stages too, as a chance to cancel
    return solve_on(_mesh(problem), problem, times, keep_field=keep_field, progress=progress)


def solve_on(
    mesh: Mesh, problem: HeatProblem, times: tuple[float, ...], *, keep_field: bool, progress: Progress | None
) -> Solution:
    """The solution on a given mesh of the problem's geometry."""
    report = progress or (lambda _: None)
    report(0.0)
    physics = _Physics(
        dict(problem.materials),
        problem.exposures,
        problem.fire,
        problem.step_refinement,
        times,
        bool(problem.stack.regions),
        problem.solver == "fast",
    )
    fallen = [(60 * time, *stripped(mesh, gone)) for time, gone in problem.stack.falls().items()]
    watcher = PeakWatcher(problem.fire, len(mesh.points_mm), _probed(mesh)) if problem.to_peak else None
    # Stages and the watcher need the whole field, so they stay on one rank.
    if _is_3d(mesh) and ranks() > 1 and engine_name() == DOLFINX and not (fallen or watcher):
        from thermal.distributed import shares

        first, *others = shares(mesh, ranks())
        report(0.0)
        with on_other_ranks(physics.march, others):
            outcome = in_step(physics.march, *first, progress)
    else:
        outcome = physics.march(mesh, None, progress, fallen, watcher)
    snapshots, checks, engine, versions = outcome
    field_c = np.array([snapshot.theta_c for snapshot in snapshots])
    peak_c = np.array([snapshot.peak_c for snapshot in snapshots])
    return Solution(
        minutes=times,
        lines=tuple(_read(probe, field_c, peak_c) for probe in mesh.probes),
        nodes=len(mesh.points_mm),
        engine=engine,
        versions={**versions, "gmsh": load_gmsh().__version__},
        checks=checks,
        mesh=mesh if keep_field else None,
        field_c=field_c if keep_field else None,
        peak_field_c=peak_c if keep_field else None,
        peaks=_peaks(mesh, watcher, keep_field=keep_field) if watcher else None,
    )


def _probed(mesh: Mesh) -> Indices:
    """The nodes that the probes read, or all of a mesh without probes."""
    nodes = [probe.nodes.ravel() for probe in mesh.probes]
    nodes += [probe.ends.ravel() for probe in mesh.probes if isinstance(probe, CutProbe)]
    return np.concatenate(nodes) if nodes else np.arange(len(mesh.points_mm))


def _peaks(mesh: Mesh, watcher: PeakWatcher, *, keep_field: bool) -> Peaks:
    last, heating = watcher.last, watcher.still_heating()
    if not mesh.probes and heating.any():
        raise ProblemError(
            f"the fire's record ends at {last.seconds / 60:g} min, while the concrete still heats"
        )

    def peak(probe: Probe) -> Peak:
        line = _read(probe, last.theta_c[None], last.peak_c[None])
        return Peak(
            depth_mm=probe.depth_mm,
            peak_c=line.peak_c[0],
            hottest_c=line.hottest_c[0],
            steel_c=float(line.steel_c[0]),
            minutes=watcher.peak_s[probe.nodes].max(axis=1) / 60,
            still_heating=np.asarray(heating[probe.nodes].any(axis=1)),
        )

    field_c = last.peak_c if keep_field else None
    return Peaks(lines=tuple(map(peak, mesh.probes)), until_min=last.seconds / 60, field_c=field_c)


def _is_3d(mesh: Mesh) -> bool:
    return bool(mesh.points_mm.shape[1] == 3)


def _mesh(problem: HeatProblem) -> Mesh:
    """A geometry that can foretell its size is refused even before it is meshed."""
    severe = getattr(problem.geometry, "SEVERE_REFINEMENT", 1) if is_severe(problem.fire) else 1
    refinement = problem.mesh_refinement * severe
    if estimate := getattr(problem.geometry, "estimated_nodes", None):
        check_fits(estimate(refinement), extruded=getattr(problem.geometry, "EXTRUDED", True))
    if problem.solver == "fast" and isinstance(problem.geometry, Fastener):
        return problem.geometry.mesh(refinement, _WITH_ROD_END)
    mesh = problem.geometry.mesh(refinement)
    if _is_3d(mesh):
        check_fits(len(mesh.points_mm), extruded=isinstance(mesh, ExtrudedMesh))
    return mesh


@dataclass(frozen=True)
class _Physics:
    """A heat problem without its geometry: what every rank needs beside its own cells."""

    materials: Mapping[str, Material]
    exposures: Mapping[str, Exposure]
    fire: Fire
    step_refinement: float
    minutes: tuple[float, ...]
    layered: bool
    fast: bool

    def march(
        self,
        mesh: Mesh,
        ownership: "Ownership | None",
        progress: Progress | None = None,
        fallen: Sequence[tuple[float, Mesh, Indices]] = (),
        watcher: PeakWatcher | None = None,
    ) -> tuple[list[Snapshot], Checks, str, Mapping[str, str]]:
        def may_cancel() -> None:
            if progress and not ownership:  # ranks can only stop together, in the steps
                progress(0.0)

        if ownership:
            from thermal.distributed import together

            equation, obtuse, engine, versions = together(lambda: self._assemble(mesh))
        else:
            equation, obtuse, engine, versions = self._assemble(mesh)
            may_cancel()

        def algebra_for(own: Equation, mesh: Mesh) -> Algebra:
            if not _is_3d(mesh):
                return BandedAlgebra(own.size, own.first, own.second)
            if self.fast and isinstance(mesh, ExtrudedMesh):
                kernels = load_kernels(planes.SOURCE)
                if ownership:
                    from thermal.solid.shared_planes import SharedPlaneAlgebra, on_every_rank

                    if on_every_rank(kernels):
                        return SharedPlaneAlgebra(kernels, mesh.node, own.first, own.second, ownership)
                elif kernels:
                    return planes.PlaneAlgebra(
                        kernels, mesh.node, own.first, own.second, may_cancel=may_cancel
                    )
            if engine == DOLFINX and find_spec("petsc4py"):
                from thermal.stepping.algebra_petsc import VERSION, PetscAlgebra

                versions["PETSc"] = VERSION
                return PetscAlgebra(own.size, own.first, own.second, ownership, layered=self.layered)
            return ScipyAlgebra(own.size, own.first, own.second)

        with ExitStack() as opened:
            algebra, stages = opened.enter_context(closing(algebra_for(equation, mesh))), []
            for seconds, left, nodes in fallen:
                own = self._assemble(left)[0]
                may_cancel()
                stages.append(
                    Stage(seconds, own, opened.enter_context(closing(algebra_for(own, left))), nodes)
                )
            tolerances = Tolerances.for_steps(self.step_refinement)
            if self.fast and isinstance(mesh, ExtrudedMesh):
                # The coarser of two nested meshes has few steps, but must keep the energy balance as well.
                tolerances = replace(Tolerances.for_steps(max(self.step_refinement, 1.0)), renew_k=_RENEW_K)
            if algebra.largest(obtuse):
                tolerances = replace(tolerances, bounds_k=_OBTUSE_BOUNDS_K)
            snapshots, checks = march(
                equation,
                algebra,
                initial_c=AMBIENT_C,
                steps_s=steps_for(self.fire, self.step_refinement, [stage.seconds for stage in stages]),
                stages=stages,
                watcher=watcher,
                times_s=[60 * time for time in self.minutes],
                tolerances=tolerances,
                progress=progress,
            )
        return snapshots, checks, engine, versions

    def _assemble(self, mesh: Mesh) -> tuple[Equation, bool, str, dict[str, str]]:
        network = network_of(mesh)
        obtuse = any(part.conductance_m.min(initial=0) < 0 for part in network.parts)
        kind = DryingEquation if falls(self.fire, _DRYING_FALL_K) else Equation
        equation = kind(network, self.materials, self.exposures)
        return equation, obtuse, network.engine, dict(network.versions)


def _read(probe: Probe, field_c: Floats, peak_c: Floats) -> Line:
    def ring_c(values_c: Floats) -> Floats:
        return probe.read(values_c) if isinstance(probe, CutProbe) else values_c[:, probe.nodes]

    has_rod = len(probe.steel_nodes) > 0
    return Line(
        depth_mm=probe.depth_mm,
        mean_c=(ring_c(field_c) * probe.weights).sum(axis=2),
        peak_c=(ring_c(peak_c) * probe.weights).sum(axis=2),
        hottest_c=ring_c(peak_c).max(axis=2),
        steel_c=peak_c[:, probe.steel_nodes].max(axis=1) if has_rod else np.full(len(field_c), np.nan),
    )
