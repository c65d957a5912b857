"""Three solvers on one problem, each judged against the converged temperatures along the bond."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from benchmarks.speed.calculix import Deck, run_calculix, with_midpoints
from meshes.fastener import Fastener
from meshes.mesh import Floats
from thermal.convergence import extrapolate
from thermal.errors import SolverError
from thermal.problem import HeatProblem
from thermal.solver import solve
from thermal.stepping.stepper import Tolerances
from thermal.stepping.steps import fire_steps_s

MINUTES = (30, 60, 90, 120)
LIMIT_K = 1.0
CLOSE = 1.15  # a setting with this much more work may still be the quicker one


@dataclass(frozen=True)
class Setting:
    """``mesh`` and ``steps`` multiply the plain solver's counts. ``quadratic`` is for CalculiX alone."""

    mesh: float
    steps: float
    quadratic: bool = False


@dataclass(frozen=True)
class TimedSetting:
    """One run, in CPU seconds. The error is the largest along the bond at any of ``MINUTES``."""

    setting: Setting
    nodes: int
    steps: int
    error_k: float
    seconds: float

    @property
    def work(self) -> int:
        """What guides a search: the time roughly follows it, and it is the same in every run."""
        return self.nodes * self.steps


Solver = Callable[[Fastener, Setting], TimedSetting]


@cache
def _converged(rod: Fastener) -> tuple[Floats, Floats]:
    problems = [
        HeatProblem(geometry=rod, mesh_refinement=k, step_refinement=1.5 * k, solver="plain")
        for k in (0.5, 1, 2)
    ]
    lines = [solve(problem, MINUTES).lines[0] for problem in problems]
    depth_mm = lines[-1].depth_mm
    profiles_c = [
        [np.interp(depth_mm, line.depth_mm, line.mean_c[row]) for line in lines]
        for row in range(len(MINUTES))
    ]
    return depth_mm, np.array([extrapolate(depth_mm, three, 2).theta_c for three in profiles_c])


def _error_k(rod: Fastener, depth_mm: Floats, theta_c: Floats, degree: int = 1) -> float:
    at_mm, converged_c = _converged(rod)
    return float(np.abs(read_along(depth_mm, theta_c, at_mm, degree) - converged_c).max())


def read_along(depth_mm: Floats, theta_c: Floats, at_mm: Floats, degree: int = 1) -> Floats:
    """Profiles (time × depth), read between their nodes with the polynomial of their own elements."""
    first = (
        np.minimum(np.searchsorted(depth_mm[::degree], at_mm, side="right") * degree, len(depth_mm) - 1)
        - degree
    )
    read_c = np.zeros((len(theta_c), len(at_mm)))
    for own in range(degree + 1):
        others_mm = [depth_mm[first + other] for other in range(degree + 1) if other != own]
        shape = np.prod([(at_mm - x_mm) / (depth_mm[first + own] - x_mm) for x_mm in others_mm], axis=0)
        read_c += shape * theta_c[:, first + own]
    return read_c


def bondfire(rod: Fastener, setting: Setting) -> TimedSetting:
    """Meshing, assembly, stepping and the solution's own checks."""
    problem = HeatProblem(geometry=rod, mesh_refinement=setting.mesh, step_refinement=setting.steps)
    started = time.process_time()
    solution = solve(problem, MINUTES)
    seconds, (line,) = time.process_time() - started, solution.lines
    return TimedSetting(
        setting, solution.nodes, solution.checks.steps, _error_k(rod, line.depth_mm, line.mean_c), seconds
    )


def tutorial(rod: Fastener, setting: Setting) -> TimedSetting:
    """The stepping alone."""
    from benchmarks.speed.dolfinx_baseline import run_baseline

    mesh, steps_s = rod.mesh(setting.mesh), fire_steps_s(setting.steps)
    field_c, seconds = run_baseline(mesh, steps_s, MINUTES, Tolerances.for_steps(setting.steps).update_k)
    error_k = _error_k(rod, mesh.probes[0].depth_mm, field_c[:, mesh.probes[0].nodes[:, 0]])
    return TimedSetting(
        setting, len(mesh.points_mm), int((steps_s <= 60 * MINUTES[-1]).sum()), error_k, seconds
    )


def calculix(rod: Fastener, setting: Setting) -> TimedSetting:
    """The whole process. It is handed the mesh, with Bondfire's grading."""
    mesh, problem = rod.mesh(setting.mesh), HeatProblem(geometry=rod)
    points_mm, regions = mesh.points_mm, mesh.regions
    if setting.quadratic:
        points_mm, regions = with_midpoints(points_mm, regions)
    radius_mm, depth_mm = points_mm.T
    bond = np.flatnonzero((radius_mm == rod.diameter_mm / 2) & (depth_mm >= 0) & (depth_mm <= rod.hef_mm))
    bond = bond[np.argsort(depth_mm[bond])]
    # Even in t^(2/3), which suits its backward Euler better than Bondfire's steps do.
    count = setting.steps * (fire_steps_s() <= 60 * MINUTES[-1]).sum()
    marks = (np.array([0, *MINUTES]) / MINUTES[-1]) ** (2 / 3)
    shares = np.concatenate([np.linspace(a, b, round(count * (b - a)) + 1)[1:] for a, b in pairwise(marks)])
    run = run_calculix(
        Deck(
            points_mm=points_mm,
            regions=list(regions.items()),
            surfaces=list(mesh.surfaces.items()),
            materials=dict(problem.materials),
            exposures=problem.exposures,
            steps_s=60 * MINUTES[-1] * shares**1.5,
            minutes=MINUTES,
            read_nodes=bond,
        )
    )
    error_k = _error_k(rod, depth_mm[bond], run.temperature_c, 1 + setting.quadratic)
    return TimedSetting(setting, len(points_mm), run.increments, error_k, run.cpu_s)


_MESHES = tuple(twentieths / 20 for twentieths in range(10, 23))
_QUADRATIC_MESHES = (0.17, 0.18, 0.19, 0.2, 0.21, 0.22, 0.235, 0.25, 0.265, 0.28, 0.3, 0.32, 0.35)
_LADDERS = {  # rising meshes, and falling steps
    "dolfinx": (
        [(mesh, False) for mesh in _MESHES],
        (1, 0.8, 0.7, 0.6, 0.5, 0.45, 0.4, 0.35, 0.3, 0.25, 0.2),
    ),
    "CalculiX": (
        [(mesh, True) for mesh in _QUADRATIC_MESHES] + [(mesh, False) for mesh in _MESHES],
        (
            4.4,
            4,
            3.6,
            3.2,
            2.9,
            2.6,
            2.4,
            2.2,
            2,
            1.8,
            1.6,
            1.45,
            1.3,
            1.2,
            1.1,
            1,
            0.9,
            0.8,
            0.72,
            0.65,
            0.6,
        ),
    ),
}


def search(solver: Solver, rod: Fastener) -> Iterator[TimedSetting]:
    """On each mesh, bisect for the fewest steps within the limit. What cannot be cheaper is not run."""
    meshes, steps = _LADDERS["CalculiX" if solver is calculix else "dolfinx"]
    best, default_steps = math.inf, int((fire_steps_s() <= 60 * MINUTES[-1]).sum())
    seen = set()
    for mesh, quadratic in meshes:
        grid = rod.mesh(mesh)
        points_mm = with_midpoints(grid.points_mm, grid.regions)[0] if quadratic else grid.points_mm
        if points_mm.tobytes() in seen:  # counts of cells are rounded
            continue
        seen.add(points_mm.tobytes())
        left = [factor for factor in steps if len(points_mm) * factor * default_steps < CLOSE * best]
        at = 0  # the most steps first: if they miss, the mesh is too coarse
        while left:
            try:
                trial = solver(rod, Setting(mesh, left[at], quadratic))
            except SolverError:
                left = left[:at]
            else:
                yield trial
                if trial.error_k <= LIMIT_K:
                    best, left = min(best, trial.work), left[at + 1 :]
                else:
                    left = left[:at]
            at = len(left) // 2
