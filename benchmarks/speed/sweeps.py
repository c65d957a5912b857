"""A finer mesh, no C compiler, and a whole dossier: ``python -m benchmarks.speed.sweeps [PART ...]``.

All in CPU time on one core. Needs Linux. Exits with 1 if a target is missed.
"""

import argparse
import json
import sys
import tempfile

from benchmarks.speed.child import ALL_SIZES, geometry_s, run_code, run_command, verdict
from meshes.fastener import Fastener
from thermal.stepping.kernels import load_kernels

MOST_GROWTH, MOST_WITHOUT_COMPILER, MOST_DOSSIER_S = 13.0, 2.0, 15.0
_ROUNDS = 3
_GROWTH = """
import time
from meshes.fastener import Fastener
from thermal.problem import HeatProblem
from thermal.solver import solve
for refinement in [1, 1, 1, 1, 3.35] * 10:
    started = time.process_time()
    solution = solve(HeatProblem(geometry=Fastener.annex_a(12, 110), mesh_refinement=refinement), [120])
    print(solution.nodes, time.process_time() - started)
"""


def growth() -> bool:
    """The solve alone, of M12 × 110 with the default steps. The quickest on each mesh counts."""
    runs = [(int(nodes), float(s)) for nodes, s in map(str.split, run_code(_GROWTH).text.splitlines())]
    (few, few_s), (many, many_s) = sorted(dict(sorted(runs, reverse=True)).items())
    return verdict(
        f"{few} nodes take {few_s * 1000:.1f} ms and {many} take {many_s * 1000:.1f} ms: "
        f"{many_s / few_s:.1f}× for {many / few:.1f}× the nodes; target {MOST_GROWTH:g}× for 10×",
        many >= 10 * few and many_s <= MOST_GROWTH * few_s,
    )


def without_compiler() -> bool:
    """The whole command for every size in scope. The two take turns, to meet the same load."""
    if not load_kernels():
        return verdict("the C loops are not in use, so there is nothing to compare NumPy with", False)
    command, kinds = f"bondfire table {ALL_SIZES} --json", ("", "numpy")
    rounds = [[run_command(command, BONDFIRE_KERNELS=kind) for kind in kinds] for _ in range(_ROUNDS)]
    with_s, without_s = (min(run.cpu_s for run in runs) for runs in zip(*rounds, strict=True))
    with_ms, without_ms = (1000 * geometry_s(Fastener.annex_a(8, 90), BONDFIRE_KERNELS=k) for k in kinds)
    return verdict(
        f"A table of {len(json.loads(rounds[0][1].text)['rows'])} cells takes {with_s:.1f} s, and "
        f"{without_s:.1f} s without a compiler: {without_s / with_s:.2f}×; "
        f"target {MOST_WITHOUT_COMPILER:g}×. One more M8 × 90 takes {with_ms:.1f} and {without_ms:.1f} ms",
        without_s <= MOST_WITHOUT_COMPILER * with_s,
    )


def dossier() -> bool:
    """Every size in scope, with all five files. The target is for 964 cells, which is one steel."""
    with tempfile.TemporaryDirectory() as folder:
        one = run_command(f"bondfire dossier {ALL_SIZES} --steel carbon --out", folder)
        both = run_command(f"bondfire dossier {ALL_SIZES} --out", folder)
    return verdict(
        f"{one.text.splitlines()[0]} Their dossier takes {one.cpu_s:.1f} s and {one.peak_mb:.0f} MB; target "
        f"{MOST_DOSSIER_S:g} s. In both steels: {both.cpu_s:.1f} s and {both.peak_mb:.0f} MB",
        one.cpu_s <= MOST_DOSSIER_S,
    )


def main() -> int:
    """Print each figure beside its target."""
    parts = {"growth": growth, "compiler": without_compiler, "dossier": dossier}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; by default all")
    names = parser.parse_args().parts or list(parts)
    if unknown := [name for name in names if name not in parts]:
        parser.error(f"{unknown[0]} is none of {', '.join(parts)}")
    met = [parts[name]() for name in names]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
