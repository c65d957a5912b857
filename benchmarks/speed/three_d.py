"""Speed of the 3D model: ``python -m benchmarks.speed.three_d [calculix] [agreement] [scaling] [ranks]``.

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
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.calculix_3d import BlockMesh, calculix_bond
from benchmarks.speed.rivals import read_along
from meshes.fastener import Fastener
from meshes.member import Member
from meshes.member_shape import Edge
from meshes.mesh import Floats
from thermal.machine import ONE_THREAD
from thermal.problem import HeatProblem, Solution
from thermal.ranks import on_first_rank
from thermal.solver import solve, solve_on

EDGE = Member(rod=Fastener.annex_a(12, 110), edges=(Edge("x_min", -70, heated=True),))
MINUTES = (30.0, 60.0, 90.0, 120.0)
LIMIT_K = 1.5
SMALL, SHARED, LARGE = 1.29, 2.0, 2.84  # the refinements that give 50,000, 180,000 and 500,000 nodes
# The quickest that was found within the limit.
TUNED = BlockMesh(
    rings_mm=(7.5, 12),
    square_mm=24,
    x_mm=(-62, -46, 65),
    y_mm=(),
    depth_mm=(-20, 3, 15, 42, 76, 100, 108.7, 111.3, 119, 140, 185),
    steps=82,
)
FINE = BlockMesh(
    rings_mm=(6.4, 7.5, 10, 14),
    square_mm=20,
    x_mm=(-66, -59, -49, -36, 38, 64, 100),
    y_mm=(42, 80),
    depth_mm=(-40, -8, 2, 8, 20, 36, 55, 75, 93, 104, 108.5, 109.7, 110.3, 111.5, 116, 127, 145, 172, 215),
    steps=40,
)


@dataclass(frozen=True, eq=False)
class TimedSolve:
    """One process. ``cpu_s`` is its whole processor time; the other two times leave out start-up."""

    nodes: int
    depth_mm: Floats
    bond_c: Floats
    cpu_s: float
    solve_cpu_s: float
    solve_s: float
    peak_gb: float


def _solved(mesh: float, steps: float, minutes: tuple[float, ...]) -> Solution:
    """On one mesh of this refinement. For a ``mesh`` of 0, by whatever method is the default."""
    problem = HeatProblem(geometry=EDGE, step_refinement=steps)
    if not mesh:
        return solve(problem, minutes)
    return solve_on(EDGE.mesh(mesh), problem, minutes, keep_field=False, progress=None)


def _solve_here(mesh: float, steps: float) -> None:
    import resource

    _solved(0.3, 1, (0,))  # loads the libraries
    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    solution = _solved(mesh, steps, MINUTES)
    solve_s, (line,) = time.perf_counter() - start_s, solution.lines
    peak_gb = (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    )
    cpu_s, profiles = time.process_time(), (line.depth_mm.tolist(), line.mean_c.tolist())
    print(json.dumps([solution.nodes, *profiles, cpu_s, cpu_s - start_cpu_s, solve_s, peak_gb]))


def run(mesh: float = 0, steps: float = 1.0, ranks: int = 1) -> TimedSolve:
    """Solve in a new process, on one thread for each rank. Without a ``mesh``, at the default settings."""
    launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, sys.executable, "-m", "benchmarks.speed.three_d", "--solve", str(mesh), str(steps)]
    done = subprocess.run(command, env=os.environ | ONE_THREAD, stdout=subprocess.PIPE, text=True, check=True)
    nodes, depth_mm, bond_c, *figures = json.loads(done.stdout)
    return TimedSolve(nodes, np.array(depth_mm), np.array(bond_c), *figures)


def _judge(text: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {text}", flush=True)
    return met


@cache
def _converged() -> tuple[Floats, Floats]:
    """The depths that two meshes share, and the limit there of errors of second order (time × depth)."""
    coarse, fine = run(1), run(2, 2)
    fine_c = read_along(fine.depth_mm, fine.bond_c, coarse.depth_mm)
    return coarse.depth_mm, fine_c + (fine_c - coarse.bond_c) / 3


def against_calculix() -> bool:
    """Processor time at equal accuracy: Bondfire's default, and CalculiX tuned for this one case."""
    at_mm, converged_c = _converged()
    ours = min((run() for _ in range(3)), key=lambda own: own.cpu_s)
    theirs = calculix_bond(EDGE, TUNED, MINUTES, at_mm)
    our_k = float(np.abs(read_along(ours.depth_mm, ours.bond_c, at_mm) - converged_c).max())
    their_k = float(np.abs(theirs.bond_c - converged_c).max())
    print(f"CalculiX: {theirs.nodes:,} nodes, {theirs.steps} steps, {theirs.cpu_s:.1f} s")
    print(f"Bondfire: {ours.nodes:,} nodes, {ours.cpu_s:.2f} s, or {ours.solve_cpu_s:.2f} s without start-up")
    ratio, once_started = theirs.cpu_s / ours.cpu_s, theirs.cpu_s / ours.solve_cpu_s
    return all(
        [
            _judge(f"the default is {our_k:.2f} K from converged (at most {LIMIT_K})", our_k <= LIMIT_K),
            _judge(f"CalculiX is {their_k:.2f} K from converged (at most {LIMIT_K})", their_k <= LIMIT_K),
            _judge(
                f"{ratio:.1f} times CalculiX (at least 10), or {once_started:.0f} without start-up",
                ratio >= 10,
            ),
        ]
    )


def agreement() -> bool:
    """The converged bond against CalculiX's on a fine mesh, less the error of its first-order steps."""
    at_mm, converged_c = _converged()
    few, many = (calculix_bond(EDGE, replace(FINE, steps=k * FINE.steps), MINUTES, at_mm) for k in (1, 2))
    theirs_c = 2 * many.bond_c - few.bond_c
    print(
        f"CalculiX: {many.nodes:,} nodes, {few.steps} and {many.steps} steps, {few.cpu_s + many.cpu_s:.0f} s"
    )
    print(f"At the tip, °C: Bondfire {converged_c[:, -1].round(1)}, CalculiX {theirs_c[:, -1].round(1)}")
    excess_k = converged_c - theirs_c
    text = f"Bondfire is {excess_k.min():+.2f} to {excess_k.max():+.2f} K from CalculiX (within 1)"
    return _judge(text, bool(np.abs(excess_k).max() <= 1))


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
    """Wall time on one and two ranks, the best of two runs each.

    Two virtual cores may be halves of one. Two lone solves side by side show what the machine can give.
    """
    if not shutil.which("mpiexec"):
        print("mpiexec was not found, so the second rank is left out.")
        return True
    return all([_second_rank_on(SHARED), _second_rank_on(LARGE)])


def _second_rank_on(mesh: float) -> bool:
    runs = [run(mesh, ranks=count) for count in (1, 2, 1, 2)]
    one, two = (min(runs[at::2], key=lambda own: own.solve_s) for at in (0, 1))
    with ThreadPoolExecutor(2) as pool:
        beside_s = max(own.solve_s for own in pool.map(run, [mesh] * 2))
    print(f"{one.nodes:,} nodes: {one.solve_s:.2f} s on one rank, {two.solve_s:.2f} s on two")
    print(f"Two lone solves side by side: {beside_s:.2f} s, a gain of {2 * one.solve_s / beside_s:.2f}")
    gain, apart_k = one.solve_s / two.solve_s, float(np.abs(one.bond_c - two.bond_c).max())
    gains = _judge(f"a second rank gains {gain:.2f} (at least 1.6)", gain >= 1.6)
    return _judge(f"one and two ranks differ by {apart_k:.1g} K (at most 0.05)", apart_k <= 0.05) and gains


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", help="calculix, agreement, scaling or ranks; all if none is named"
    )
    parser.add_argument("--solve", nargs=2, type=float, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        on_first_rank(lambda: _solve_here(*options.solve))
        return 0
    with_calculix: dict[str, Callable[[], bool]] = {"calculix": against_calculix, "agreement": agreement}
    parts = with_calculix | {"scaling": scaling, "ranks": second_rank}
    names = options.parts or list(parts)
    if unknown := set(names) - set(parts):
        parser.error(f"{min(unknown)!r} must be calculix, agreement, scaling or ranks")
    if with_calculix.keys() & names and not find_calculix():
        print("CalculiX was not found, so it is left out. Set BONDFIRE_CCX to its ccx.")
        names = [name for name in names if name not in with_calculix]
    verdicts = [parts[name]() for name in names]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
