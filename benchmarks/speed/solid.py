"""Accuracy and processor time of the default 3D model: ``python -m benchmarks.speed.solid``.

Exits with 1 if a target is missed. The converged temperatures take some ten minutes. ``--keep FOLDER``
stores them for the next run, and ``--times`` leaves them out.
"""

import argparse
import sys
import time
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import bondfire
from benchmarks.speed.solid_cases import CASES
from meshes.grading import Halved
from meshes.member import Member
from meshes.mesh import Floats
from thermal.fires import duration_min
from thermal.problem import HeatProblem, Solution
from thermal.solver import solve, solve_on

_MINUTES = (15.0, 20.0, 30.0, 45.0, 60.0, 75.0, 90.0, 120.0, 150.0, 180.0, 240.0)
_LIMIT_K, _ONE_ROD_S, _DEPTH_S, _CHECK_S = 1.5, 0.6, 20.0, 2.0
_EXAMPLES = Path(__file__).parents[2] / "examples"
_Arrays = dict[str, Floats]  # the depths; the mean and the hottest side by rod, time and depth; and the steel


def _arrays(solution: Solution) -> _Arrays:
    names = ("mean_c", "hottest_c", "steel_c")
    by_rod = {name: np.array([getattr(line, name) for line in solution.lines]) for name in names}
    return {"depth_mm": solution.lines[0].depth_mm, **by_rod}


def _at(depth_mm: Floats, own_mm: Floats, values: Floats) -> Floats:
    return np.apply_along_axis(lambda row: np.interp(depth_mm, own_mm, row), -1, values)


def _converged(problem: HeatProblem, minutes: tuple[float, ...]) -> _Arrays:
    """Richardson's limit of the plain solver's mesh and of that with half its cells' size and steps."""
    member = problem.geometry
    assert isinstance(member, Member)
    coarse, fine = (
        _arrays(
            solve_on(mesh, replace(problem, step_refinement=steps), minutes, keep_field=False, progress=None)
        )
        for mesh, steps in ((member.mesh(1.0), 1), (member.mesh(Halved(1.0)), 2))
    )
    for name in ("mean_c", "hottest_c"):
        fine[name] += _at(fine["depth_mm"], coarse["depth_mm"], fine[name][..., ::2] - coarse[name]) / 3
    fine["steel_c"] += (fine["steel_c"] - coarse["steel_c"]) / 3
    return fine


def _accuracy(keep: Path | None) -> Iterator[bool]:
    print(f"{'From converged, K':<18}{'nodes':>7}{'mean':>12}{'hottest':>12}{'steel':>12}")
    for name, problem in CASES.items():
        minutes = tuple(one for one in _MINUTES if one <= duration_min(problem.fire))
        path = keep and keep / f"{name}.npz"
        limit = dict(np.load(path)) if path and path.exists() else _converged(problem, minutes)
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            np.savez(path, allow_pickle=False, **limit)
        found = _arrays(solution := solve(problem, minutes))
        errors_k = [
            *(
                _at(limit["depth_mm"], found["depth_mm"], found[key]) - limit[key]
                for key in ("mean_c", "hottest_c")
            ),
            found["steel_c"] - limit["steel_c"],
        ]
        met = all(np.abs(own_k).max() <= _LIMIT_K for own_k in errors_k)
        spans = "".join(f"   {own_k.min():+.1f} {own_k.max():+.1f}" for own_k in errors_k)
        print(f"{name:<18}{solution.nodes:>7}{spans}{'' if met else '  MISSED'}", flush=True)
        yield met


def _timed(
    name: str, limit_s: float, work: Callable[..., object], *given: Any, tries: int = 3, **more: Any
) -> bool:
    taken_s = []
    for _ in range(tries):
        start_s = time.process_time()
        work(*given, **more)
        taken_s.append(time.process_time() - start_s)
    met = min(taken_s) <= limit_s
    print(f"{name:<44}{min(taken_s):6.2f} s, target {limit_s:g} s{'' if met else '  MISSED'}", flush=True)
    return met


def _times() -> Iterator[bool]:
    beam = tomllib.loads((_EXAMPLES / "beam.toml").read_text(encoding="utf-8"))
    beam["load"] = {"n_kn": 4.5, "alpha_sus": 0.6}
    # So near to a heated side the cone is not verified at any depth. In the wider beam, a depth passes.
    wide = beam | {"member": beam["member"] | {"edges_mm": {"x_min": -480, "x_max": 480}}}
    yield _timed(
        "One rod near a heated edge, to 120 min", _ONE_ROD_S, solve, CASES["edge"], (30, 60, 90, 120)
    )
    files = {
        name: _EXAMPLES / name for name in ("corner.toml", "bracket.toml", "group.toml", "heated-edge.toml")
    }
    for name, case in {"beam.toml with a load": beam, **files}.items():
        yield _timed(
            f"check, {name}", _CHECK_S, bondfire.check, case, keep_field=True, advise=False, cache=False
        )
    for name, case in {"beam.toml with a load": beam, "the same, 960 mm wide": wide}.items():
        yield _timed(
            f"depth at 60 min, {name}",
            _DEPTH_S,
            bondfire.depth,
            case,
            tries=1,
            minutes=60,
            cache=False,
            workers=1,
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    parser.add_argument("--times", action="store_true")
    given = parser.parse_args()
    return 0 if all([*_times(), *(() if given.times else _accuracy(given.keep))]) else 1


if __name__ == "__main__":
    sys.exit(main())
