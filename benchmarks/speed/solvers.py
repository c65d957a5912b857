"""Bondfire against CalculiX and against dolfinx as its tutorials teach; its start-up; and its growth.

Run ``python -m benchmarks.speed.solvers`` on a quiet machine. It uses one core and no cache, and exits with 1
if a target is missed. ``--search`` first finds each solver's cheapest setting within 1 K anew.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec

from threadpoolctl import threadpool_limits

from benchmarks.speed import rivals
from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.rivals import LIMIT_K, Setting, Solver, TimedSetting
from meshes.fastener import Fastener
from thermal.machine import ONE_THREAD

# What --search found, for Bondfire, the tutorial's dolfinx and CalculiX.
SETTINGS = {
    (8, 90): (Setting(0.8, 0.35), Setting(0.9, 0.35), Setting(0.265, 0.8, quadratic=True)),
    (16, 200): (Setting(0.8, 0.35), Setting(0.7, 0.3), Setting(0.235, 1, quadratic=True)),
    (30, 600): (Setting(0.7, 0.45), Setting(0.7, 0.35), Setting(0.235, 2.6, quadratic=True)),
}
_SOLVERS: dict[str, Solver] = {
    "Bondfire": rivals.bondfire,
    "dolfinx": rivals.tutorial,
    "CalculiX": rivals.calculix,
}
_ROUNDS, _OWN_RUNS = 6, 8  # Bondfire runs several times in each turn, since one run is so short
_TARGETS = {"dolfinx": 10, "CalculiX": 100}
_GROWTH = """
import time
from meshes.fastener import Fastener
from thermal.problem import HeatProblem
from thermal.solver import solve
for refinement in (0.2, {}):
    started = time.process_time()
    solution = solve(HeatProblem(geometry=Fastener.annex_a(12, 110), mesh_refinement=refinement), [120])
print(solution.nodes, time.process_time() - started)
"""


def _quickest(rod: Fastener, settings: dict[str, Setting]) -> tuple[dict[str, TimedSetting], float]:
    """Each solver's quickest run, and Bondfire's stepping. They take turns, to meet the same load."""
    trials: dict[str, list[TimedSetting]] = {name: [] for name in settings}
    stepping_s = []
    for _ in range(_ROUNDS):
        for name, setting in settings.items():
            trials[name].append(_SOLVERS[name](rod, setting))
            trials["Bondfire"] += [rivals.bondfire(rod, settings["Bondfire"]) for _ in range(_OWN_RUNS)]
            stepping_s += [rivals.stepping_s(rod, settings["Bondfire"]) for _ in range(_OWN_RUNS)]
    return {name: min(own, key=lambda trial: trial.seconds) for name, own in trials.items()}, min(stepping_s)


def _cheapest(name: str, rod: Fastener) -> Setting:
    found = []
    for trial in rivals.search(_SOLVERS[name], rod):
        print(f"{name}: {trial.setting}, {trial.error_k:.2f} K, {trial.seconds:.3f} s", file=sys.stderr)
        found += [trial] * (trial.error_k <= LIMIT_K)
    if not found:
        sys.exit(f"{name} is within {LIMIT_K:g} K at none of the settings tried")
    least = min(trial.work for trial in found)
    close = {trial.setting: trial.seconds for trial in found if trial.work <= rivals.CLOSE * least}
    for setting in [*close] * _ROUNDS * (len(close) > 1):
        close[setting] = min(close[setting], _SOLVERS[name](rod, setting).seconds)
    return min(close, key=close.__getitem__)


def compare(search: bool) -> Iterator[bool]:
    """Print the comparison, and yield whether each limit and target is met."""
    present = {"Bondfire": True, "dolfinx": bool(find_spec("dolfinx")), "CalculiX": bool(find_calculix())}
    print("| Fastener | Solver | Mesh, steps | Nodes | Steps | Error, K | CPU, ms | Bondfire is faster by |")
    print("|---" * 8 + "|")
    for (diameter_mm, hef_mm), stored in SETTINGS.items():
        rod = Fastener.annex_a(diameter_mm, hef_mm)
        settings = {
            name: _cheapest(name, rod) if search else setting
            for name, setting in zip(_SOLVERS, stored, strict=True)
            if present[name]
        }
        trials, stepping_s = _quickest(rod, settings)
        ours_s = {"CalculiX": trials["Bondfire"].seconds, "dolfinx": stepping_s}
        for name, trial in trials.items():
            setting = trial.setting
            yield trial.error_k <= LIMIT_K
            cpu_ms, ratio = f"{trial.seconds * 1000:.0f}", ""
            if name == "Bondfire":
                cpu_ms = f"{trial.seconds * 1000:.1f}, of which stepping {stepping_s * 1000:.1f}"
            else:
                yield trial.seconds / ours_s[name] >= _TARGETS[name]
                ratio = f"{trial.seconds / ours_s[name]:.0f}×"
            print(
                f"| M{diameter_mm} × {hef_mm} | {name}{', quadratic' * setting.quadratic} | "
                f"{setting.mesh:g}, {setting.steps:g} | {trial.nodes} | {trial.steps} | {trial.error_k:.2f} "
                f"| {cpu_ms} | {ratio} |"
            )
    for name in (name for name in present if not present[name]):
        print(f"\n{name} was not found, so it was not compared.")
        yield False


def _child(code: str) -> tuple[float, float, str]:
    """Wall-clock seconds, peak megabytes and output of a new interpreter with an empty cache."""
    # The child reports its own peak: the one that the system gives its parent includes the parent's memory.
    kilobytes = "open('/proc/self/status').read().split('VmHWM:')[1].split()[0]"
    peak = f"import atexit; atexit.register(lambda: print({kilobytes}))\n"
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        environment = os.environ | ONE_THREAD | {"BONDFIRE_CACHE": cache}
        out = subprocess.check_output([sys.executable, "-c", peak + code], env=environment, encoding="utf-8")
        seconds = time.perf_counter() - started
    text, _, kilobytes = out.strip().rpartition("\n")
    return seconds, int(kilobytes) * 1024 / 1e6, text


def start_up() -> Iterator[bool]:
    """One whole command, which solves, against a bare import."""
    words = "bondfire resistance --product example --diameter 12 --hef 110"
    command = f"import sys; sys.argv = {words.split()}; from bondfire.cli.app import main; main()"
    bare = "import dolfinx, gmsh" if find_spec("dolfinx") else "import skfem, gmsh"
    bares, wholes = zip(*((_child(bare), _child(command)) for _ in range(7)), strict=True)
    (bare_s, bare_mb, _), (whole_s, whole_mb, _) = min(bares), min(wholes)
    print("\n| Process | Wall clock, s | Peak, MB |\n|---|---|---|")
    print(f"| `{bare}` | {bare_s:.2f} | {bare_mb:.0f} |")
    print(f"| `{words}` | {whole_s:.2f}, or {whole_s / bare_s:.2f}× | {whole_mb:.0f} |")
    yield whole_s < 2 * bare_s and whole_mb < 400


def growth() -> None:
    """M12 × 110 with the default steps, on the default mesh and with about ten times the nodes."""
    print("\n| Nodes | CPU, ms | Peak of the process, MB |\n|---|---|---|")
    for refinement in (1, 3.25):
        _, peak_mb, text = _child(_GROWTH.format(refinement))
        nodes, seconds = text.split()
        print(f"| {nodes} | {float(seconds) * 1000:.0f} | {peak_mb:.0f} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--search", action="store_true", help="search for the settings; takes about 5 minutes more"
    )
    search = parser.parse_args().search
    with threadpool_limits(1):
        met = [*compare(search)]
    if sys.platform == "linux":
        met += start_up()
        growth()
    print("\nEvery target is met." if all(met) else "\nA target or the limit of 1 K is missed.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
