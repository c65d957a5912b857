"""Speed of the 3D model: ``python -m benchmarks.speed.three_d [calculix] [scaling] [ranks]``.

The case is an M12 × 110 rod 70 mm from a heated side face, to 120 min. Each run is a process of its own,
so that start-up counts and memory can be measured. Use a quiet machine. Exit status 1 is a missed target.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.calculix_3d import calculix_bond
from meshes.fastener import Fastener
from meshes.member import Member
from meshes.member_shape import Edge
from meshes.mesh import Floats
from thermal.machine import ONE_THREAD
from thermal.problem import HeatProblem
from thermal.ranks import on_first_rank
from thermal.solver import solve

EDGE = Member(rod=Fastener.annex_a(12, 110), edges=(Edge("x_min", -70, heated=True),))
MINUTES = (30.0, 60.0, 90.0, 120.0)
DEPTHS_MM = np.linspace(0, 110, 23)
SMALL, LARGE = 1.29, 2.84  # the refinements that give 50,000 and 500,000 nodes
CALCULIX_MESH, CALCULIX_STEPS = 0.75, 1.0


@dataclass(frozen=True, eq=False)
class TimedSolve:
    """One process. ``cpu_s`` is its whole processor time; the other two times leave out start-up."""

    nodes: int
    bond_c: Floats
    cpu_s: float
    solve_cpu_s: float
    solve_s: float
    peak_gb: float


def _on_depths(depth_mm: Floats, rows_c: Floats) -> Floats:
    return np.array([np.interp(DEPTHS_MM, depth_mm, row) for row in rows_c])


def _solve_here(mesh: float, steps: float) -> None:
    import resource

    solve(HeatProblem(geometry=EDGE, mesh_refinement=0.3), [0])  # loads the libraries
    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    solution = solve(HeatProblem(geometry=EDGE, mesh_refinement=mesh, step_refinement=steps), MINUTES)
    solve_s, (line,) = time.perf_counter() - start_s, solution.lines
    peak_gb = (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    )
    bond_c = _on_depths(line.depth_mm, line.mean_c).tolist()
    cpu_s = time.process_time()
    print(json.dumps([solution.nodes, bond_c, cpu_s, cpu_s - start_cpu_s, solve_s, peak_gb]))


def run(mesh: float, steps: float = 1.0, ranks: int = 1) -> TimedSolve:
    """Solve in a new process, on one thread for each rank."""
    launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, sys.executable, "-m", "benchmarks.speed.three_d", "--solve", str(mesh), str(steps)]
    done = subprocess.run(command, env=os.environ | ONE_THREAD, stdout=subprocess.PIPE, text=True, check=True)
    nodes, bond_c, *figures = json.loads(done.stdout)
    return TimedSolve(nodes, np.array(bond_c), *figures)


def _judge(text: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {text}", flush=True)
    return met


def against_calculix(mesh: float = CALCULIX_MESH, steps: float = CALCULIX_STEPS) -> bool:
    """Processor time of both whole processes. Bondfire's run must be at least as accurate as CalculiX's."""
    if not find_calculix():
        print("CalculiX was not found, so that comparison is left out. Set BONDFIRE_CCX to its ccx.")
        return True
    default, finer = run(1), run(2, 2)
    converged_c = finer.bond_c + (finer.bond_c - default.bond_c) / 3  # the errors are of second order
    problem = HeatProblem(geometry=EDGE, mesh_refinement=mesh, step_refinement=steps)
    depth_mm, rows_c, nodes, cpu_s = calculix_bond(problem, MINUTES)
    theirs_c = _on_depths(depth_mm, rows_c)
    their_k, our_k = (float(np.abs(own_c - converged_c).max()) for own_c in (theirs_c, default.bond_c))
    print(f"Converged at the tip, °C: {converged_c[:, -1].round(1)}; CalculiX: {theirs_c[:, -1].round(1)}")
    print(f"CalculiX: {nodes:,} nodes, {their_k:.1f} K from converged, {cpu_s:.1f} s")
    print(f"Bondfire: {default.nodes:,} nodes, {our_k:.1f} K from converged, {default.cpu_s:.1f} s")
    ratio, allowed_k = cpu_s / default.cpu_s, 3 / min(mesh, 1) ** 2  # the default's limit, for larger cells
    return all(
        [
            _judge(f"the default is {our_k:.1f} K from converged (at most 3)", our_k <= 3),
            _judge(f"CalculiX agrees within {their_k:.1f} K (at most {allowed_k:.1f})", their_k <= allowed_k),
            _judge(
                f"{ratio:.0f} times CalculiX, and no less accurate (at least 10)",
                ratio >= 10 and our_k <= their_k,
            ),
        ]
    )


def scaling() -> bool:
    """Processor time and memory at ten times the nodes."""
    small, large = run(SMALL), run(LARGE)
    for one in (small, large):
        print(f"{one.nodes:,} nodes: {one.solve_cpu_s:.1f} s, {one.peak_gb:.2f} GB")
    growth = large.solve_cpu_s / small.solve_cpu_s * 10 * small.nodes / large.nodes
    scales = _judge(f"time grows {growth:.1f}-fold for ten times the nodes (at most 15)", growth <= 15)
    memory = f"{large.nodes:,} nodes take {large.peak_gb:.2f} GB (500,000 in 4)"
    return _judge(memory, large.nodes >= 500_000 and large.peak_gb <= 4) and scales


def second_rank() -> bool:
    """Wall time on one and two ranks."""
    if not shutil.which("mpiexec"):
        print("mpiexec was not found, so the second rank is left out.")
        return True
    one, two = run(2), run(2, ranks=2)
    print(
        f"{one.nodes:,} nodes: {one.solve_s:.1f} s on one rank, {two.solve_s:.1f} s on "
        f"two, a gain of {one.solve_s / two.solve_s:.2f}"
    )
    apart_k = float(np.abs(one.bond_c - two.bond_c).max())
    return _judge(f"one and two ranks differ by {apart_k:.4f} K (at most 0.05)", apart_k <= 0.05)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="calculix, scaling or ranks; all if none is named")
    parser.add_argument(
        "--calculix-refinement",
        nargs=2,
        type=float,
        default=(CALCULIX_MESH, CALCULIX_STEPS),
        metavar=("MESH", "STEPS"),
        help="1 1 gives CalculiX the default mesh and steps, which takes it several times as long",
    )
    parser.add_argument("--solve", nargs=2, type=float, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        on_first_rank(lambda: _solve_here(*options.solve))
        return 0
    parts: dict[str, Callable[[], bool]] = {
        "calculix": lambda: against_calculix(*options.calculix_refinement),
        "scaling": scaling,
        "ranks": second_rank,
    }
    if unknown := set(options.parts) - set(parts):
        parser.error(f"{min(unknown)!r} must be calculix, scaling or ranks")
    verdicts = [parts[name]() for name in options.parts or parts]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
