"""One more size in ``table``, at its defaults, against CalculiX and dolfinx as its tutorials teach; start-up.

Run ``python -m benchmarks.speed.solvers`` on a quiet machine with Linux. It uses one core, and exits with 1
if a target is missed. ``--search`` first finds each rival's cheapest setting within 1 K anew.
"""

import argparse
import sys
from collections.abc import Iterator
from dataclasses import replace
from importlib.util import find_spec

from threadpoolctl import threadpool_limits

from benchmarks.speed import rivals
from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.child import geometry_s, run_code, run_command
from benchmarks.speed.rivals import LIMIT_K, Setting, Solver, TimedSetting
from meshes.fastener import Fastener

# What --search found, for the tutorial's dolfinx and CalculiX.
SETTINGS = {
    (8, 90): (Setting(0.9, 0.35), Setting(0.265, 0.8, quadratic=True)),
    (16, 200): (Setting(0.7, 0.3), Setting(0.235, 1, quadratic=True)),
    (30, 600): (Setting(0.7, 0.35), Setting(0.235, 2.6, quadratic=True)),
}
_SOLVERS: dict[str, Solver] = {"dolfinx": rivals.tutorial, "CalculiX": rivals.calculix}
_ROUNDS = 3
_TARGETS = {"dolfinx": 10, "CalculiX": 80}


def _quickest(rod: Fastener, settings: dict[str, Setting]) -> dict[str, TimedSetting]:
    """Each solver's quickest run. They take turns, to meet the same load."""
    trials: dict[str, list[TimedSetting]] = {name: [] for name in ("Bondfire", *settings)}
    ours = rivals.bondfire(rod, Setting(1, 1))
    for _ in range(_ROUNDS):
        trials["Bondfire"].append(replace(ours, seconds=geometry_s(rod)))
        for name, setting in settings.items():
            trials[name].append(_SOLVERS[name](rod, setting))
    return {name: min(own, key=lambda trial: trial.seconds) for name, own in trials.items()}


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
    present = {"dolfinx": bool(find_spec("dolfinx")), "CalculiX": bool(find_calculix())}
    print("| Fastener | Solver | Mesh, steps | Nodes | Steps | Error, K | CPU, ms | Bondfire is faster by |")
    print("|---" * 8 + "|")
    for (diameter_mm, hef_mm), stored in SETTINGS.items():
        rod = Fastener.annex_a(diameter_mm, hef_mm)
        settings = {
            name: _cheapest(name, rod) if search else setting
            for name, setting in zip(_SOLVERS, stored, strict=True)
            if present[name]
        }
        trials = _quickest(rod, settings)
        for name, trial in trials.items():
            setting, ratio = trial.setting, trial.seconds / trials["Bondfire"].seconds
            yield trial.error_k <= LIMIT_K
            counts = f"{trial.nodes} | {trial.steps} | {trial.error_k:.2f}"
            cells = f"default | {counts} | {trial.seconds * 1000:.1f} |"
            if name in _TARGETS:
                yield ratio >= _TARGETS[name]
                cells = f"{setting.mesh:g}, {setting.steps:g} | {counts} | "
                cells += f"{trial.seconds * 1000:.0f} | {ratio:.0f}×"
            print(f"| M{diameter_mm} × {hef_mm} | {name}{', quadratic' * setting.quadratic} | {cells} |")
    for name in (name for name in present if not present[name]):
        print(f"\n{name} was not found, so it was not compared.")
        yield False


def start_up() -> Iterator[bool]:
    """One whole command, which solves, against a bare import."""
    words = "bondfire resistance --product example --diameter 12 --hef 110"
    bare = "import dolfinx, gmsh" if find_spec("dolfinx") else "import skfem, gmsh"
    bares, wholes = zip(*((run_code(bare), run_command(words)) for _ in range(7)), strict=True)
    (bare_s, _, bare_mb, _), (whole_s, _, whole_mb, _) = min(bares), min(wholes)
    print("\n| Process | Wall clock, s | Peak, MB |\n|---|---|---|")
    print(f"| `{bare}` | {bare_s:.2f} | {bare_mb:.0f} |")
    print(f"| `{words}` | {whole_s:.2f}, or {whole_s / bare_s:.2f}× | {whole_mb:.0f} |")
    yield whole_s < 2 * bare_s and whole_mb < 400


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--search", action="store_true", help="search for the settings; takes about 5 minutes more"
    )
    search = parser.parse_args().search
    with threadpool_limits(1):
        met = [*compare(search)]
    met += start_up()
    print("\nEvery target is met." if all(met) else "\nA target or the limit of 1 K is missed.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
