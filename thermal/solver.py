"""From a heat problem to its solution: mesh, assemble once, step, and read the probes."""

from collections.abc import Iterable
from contextlib import closing

import numpy as np

from meshes.mesh import Floats, Probe
from meshes.session import load_gmsh
from thermal.algebra import BandedAlgebra
from thermal.assembly import assemble
from thermal.equation import Equation
from thermal.errors import ProblemError
from thermal.fires import AMBIENT_C
from thermal.problem import HeatProblem, Line, Solution
from thermal.schedule import MAX_MINUTES, fire_steps_s
from thermal.stepper import Progress, Tolerances, march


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
    mesh = problem.geometry.mesh(problem.mesh_refinement)
    network = assemble(mesh)
    equation = Equation(network, problem.materials, problem.exposures)
    with closing(BandedAlgebra(equation.size, equation.first, equation.second)) as algebra:
        snapshots, checks = march(
            equation,
            algebra,
            initial_c=AMBIENT_C,
            steps_s=fire_steps_s(problem.step_refinement, problem.fire.longest_step_s),
            times_s=[60 * time for time in times],
            tolerances=Tolerances(update_k=Tolerances.update_k / problem.step_refinement**2),
            progress=progress,
        )
    field_c = np.array([snapshot.theta_c for snapshot in snapshots])
    peak_c = np.array([snapshot.peak_c for snapshot in snapshots])
    return Solution(
        minutes=times,
        lines=tuple(_read(probe, field_c, peak_c) for probe in mesh.probes),
        nodes=len(mesh.points_mm),
        engine=network.engine,
        versions={**network.versions, "gmsh": load_gmsh().__version__},
        checks=checks,
        mesh=mesh if keep_field else None,
        field_c=field_c if keep_field else None,
    )


def _read(probe: Probe, field_c: Floats, peak_c: Floats) -> Line:
    has_rod = len(probe.steel_nodes) > 0
    return Line(
        depth_mm=probe.depth_mm,
        mean_c=(field_c[:, probe.nodes] * probe.weights).sum(axis=2),
        peak_c=(peak_c[:, probe.nodes] * probe.weights).sum(axis=2),
        hottest_c=peak_c[:, probe.nodes].max(axis=2),
        steel_c=peak_c[:, probe.steel_nodes].max(axis=1) if has_rod else np.full(len(field_c), np.nan),
    )
