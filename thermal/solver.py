"""From a heat problem to its solution: mesh, assemble once, choose the algebra, step, and read the probes."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from importlib.util import find_spec
from typing import TYPE_CHECKING

import numpy as np

from meshes.cuts import CutProbe
from meshes.extruded import ExtrudedMesh
from meshes.mesh import Floats, Mesh, Probe
from meshes.session import load_gmsh
from thermal.errors import ProblemError
from thermal.fem.choice import DOLFINX, engine_name
from thermal.fem.kronecker import network_of
from thermal.fires import AMBIENT_C, Fire
from thermal.machine import check_fits
from thermal.materials import Material
from thermal.problem import HeatProblem, Line, Solution
from thermal.ranks import in_step, on_other_ranks, ranks
from thermal.stepping.algebra import Algebra, BandedAlgebra
from thermal.stepping.algebra_scipy import ScipyAlgebra
from thermal.stepping.equation import Equation, Exposure
from thermal.stepping.stepper import Checks, Progress, Snapshot, Tolerances, march
from thermal.stepping.steps import MAX_MINUTES, steps_for

if TYPE_CHECKING:
    from thermal.stepping.algebra_petsc import Ownership

# Obtuse cells, which any free mesh of tetrahedra has, dip a kelvin or two below the start ahead of the heat.
_OBTUSE_BOUNDS_K = 5.0


def rising_minutes(minutes: Iterable[float]) -> tuple[float, ...]:
    """The distinct times in order, each from 0 to 240 min."""
    times = [float(time) for time in minutes]
    if not times:
        raise ProblemError("minutes is empty: give at least one time")
    for time in times:
        if not 0 <= time <= MAX_MINUTES:
            raise ProblemError(f"minutes = {time:g} must be from 0 to {MAX_MINUTES:g}")
    return tuple(sorted(set(times)))


def solve(
    problem: HeatProblem,
    minutes: Iterable[float],
    *,
    keep_field: bool = False,
    progress: Progress | None = None,
) -> Solution:
    """Solve without the cache. Raises ``SolverError`` rather than return a doubtful field."""
    times = rising_minutes(minutes)
    report = progress or (lambda _: None)
    report(0.0)  # between the stages too, as a chance to cancel
    mesh = _mesh(problem)
    report(0.0)
    physics = _Physics(
        dict(problem.materials), problem.exposures, problem.fire, problem.step_refinement, times
    )
    if _is_3d(mesh) and ranks() > 1 and engine_name() == DOLFINX:
        from thermal.distributed import shares

        first, *others = shares(mesh, ranks())
        report(0.0)
        with on_other_ranks(physics.march, others):
            outcome = in_step(physics.march, *first, progress)
    else:
        outcome = physics.march(mesh, None, progress)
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
    )


def _is_3d(mesh: Mesh) -> bool:
    return bool(mesh.points_mm.shape[1] == 3)


def _mesh(problem: HeatProblem) -> Mesh:
    """A geometry that can foretell its size is refused even before it is meshed."""
    if estimate := getattr(problem.geometry, "estimated_nodes", None):
        check_fits(estimate(problem.mesh_refinement), extruded=getattr(problem.geometry, "EXTRUDED", True))
    mesh = problem.geometry.mesh(problem.mesh_refinement)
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

    def march(
        self, mesh: Mesh, ownership: "Ownership | None", progress: Progress | None = None
    ) -> tuple[list[Snapshot], Checks, str, Mapping[str, str]]:
        if ownership:
            from thermal.distributed import together

            equation, obtuse, engine, versions = together(lambda: self._assemble(mesh))
        else:
            equation, obtuse, engine, versions = self._assemble(mesh)
            if progress:
                progress(0.0)
        algebra: Algebra
        if not _is_3d(mesh):
            algebra = BandedAlgebra(equation.size, equation.first, equation.second)
        elif engine == DOLFINX and find_spec("petsc4py"):
            from thermal.stepping.algebra_petsc import VERSION, PetscAlgebra

            algebra = PetscAlgebra(equation.size, equation.first, equation.second, ownership)
            versions["PETSc"] = VERSION
        else:
            algebra = ScipyAlgebra(equation.size, equation.first, equation.second)
        tolerances = Tolerances.for_steps(self.step_refinement)
        if algebra.largest(obtuse):
            tolerances = replace(tolerances, bounds_k=_OBTUSE_BOUNDS_K)
        with closing(algebra):
            snapshots, checks = march(
                equation,
                algebra,
                initial_c=AMBIENT_C,
                steps_s=steps_for(self.fire, self.step_refinement),
                times_s=[60 * time for time in self.minutes],
                tolerances=tolerances,
                progress=progress,
            )
        return snapshots, checks, engine, versions

    def _assemble(self, mesh: Mesh) -> tuple[Equation, bool, str, dict[str, str]]:
        network = network_of(mesh)
        obtuse = any(part.conductance_m.min(initial=0) < 0 for part in network.parts)
        equation = Equation(network, self.materials, self.exposures)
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
