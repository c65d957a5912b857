"""The numerical error and the cost with layers of protection, other heated faces and other fires.

Run ``python -m benchmarks.protection``, or add ``3d``. The error is that of the default against the
second-order limit of it and a finer run. The cost is processor time over that of the same problem left bare.
"""

import sys
import time
from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.accuracy import MINUTES
from meshes.fastener import Fastener
from meshes.joints import BeamWall, Slab
from meshes.layers import Layer
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from thermal.fires import HCM, RABT_ROAD, RWS, Fire, Iso834, Parametric, longest_min
from thermal.problem import Geometry, HeatProblem, materials
from thermal.protection import GENERIC_MATERIALS
from thermal.solver import solve

_AFTER_FALL_MIN = (30.2, 31, 33, 90.5, 92, 95)


def _rod(diameter_mm: float, hef_mm: float, *layers: Layer, **others: Any) -> Fastener:
    return replace(Fastener.annex_a(diameter_mm, hef_mm), layers=layers, **others)


def _problem(geometry: Geometry, material: str = "gypsum-board", fire: Fire | None = None) -> HeatProblem:
    own = materials(layers=[GENERIC_MATERIALS[material].material])
    return HeatProblem(geometry=geometry, materials=own, fire=fire or Iso834())


def plane_problems() -> dict[str, HeatProblem]:
    """Axisymmetric and one-dimensional."""
    rods = {
        "12 × 110 through 5 mm": _rod(12, 110, Layer(5)),
        "12 × 110, out 15 in 25 mm": _rod(12, 110, Layer(25), exposed_mm=15),
        "8 × 60, flush under 25 mm": _rod(8, 60, Layer(25), exposed_mm=0),
        "20 × 100 through 100 mm": _rod(20, 100, Layer(100)),
        "12 × 80, out 50 in 50 mm": _rod(12, 80, Layer(50), exposed_mm=50),
        "30 × 120, out 38 in 40 mm": _rod(30, 120, Layer(40), exposed_mm=38),
        "6 × 40, out 10 in 100 mm": _rod(6, 40, Layer(100), exposed_mm=10),
        "8 × 60, 30 mm falls at 30 min": _rod(8, 60, Layer(30, 30)),
    }
    fires: dict[str, Fire] = {
        "RWS": RWS,
        "HCM": HCM,
        "RABT": RABT_ROAD,
        "parametric": Parametric(opening_factor_m05=0.14, absorptivity_j_m2s05k=600, fire_load_mj_m2=400),
    }
    covers = ("stone-wool", "gypsum-board", "gypsum-plaster")
    return {
        **{f"{name}, {cover}": _problem(rod, cover) for name, rod in rods.items() for cover in covers},
        **{f"12 × 110, {name}": _problem(_rod(12, 110), fire=fire) for name, fire in fires.items()},
        "12 × 110 from behind": _problem(
            _rod(12, 110, heated_front=False, heated_back=True, thickness_mm=140)
        ),
        "12 × 110, 40 mm falls at 90 min": _problem(
            _rod(12, 110, Layer(40, 90), exposed_mm=20), "stone-wool"
        ),
        "6 × 40, 40 mm falls at 30 min in RWS": _problem(_rod(6, 40, Layer(40, 30)), "stone-wool", RWS),
        "slab under 15 mm": _problem(Slab(layers=(Layer(15),))),
    }


def solid_problems() -> dict[str, HeatProblem]:
    """Three-dimensional."""
    edge = (Edge("x_min", -70, heated=True),)
    beam = (*edge, Edge("x_max", 70, heated=True))
    return {
        "edge, through 15 mm of board": _problem(Member(rod=_rod(12, 110, Layer(15)), edges=edge)),
        "beam, buried in 30 mm of wool": _problem(
            Member(rod=_rod(12, 80, Layer(30), exposed_mm=25), edges=beam), "stone-wool"
        ),
        "plate under 25 mm of board": _problem(
            Member(rod=_rod(12, 80, Layer(25), exposed_mm=20), plate=Plate((100, 100), 10))
        ),
        "beam, board falls at 30 min": _problem(Member(rod=_rod(12, 80, Layer(15, 30)), edges=beam)),
        "beam and wall under 20 mm of board": _problem(BeamWall(layers=(Layer(20),))),
    }


def _probe(problem: HeatProblem) -> int:
    if not isinstance(problem.geometry, BeamWall):
        return 0
    return int(np.abs(problem.geometry.covers_mm(problem.mesh_refinement) - 25).argmin())


def error_k(problem: HeatProblem, ratio: float) -> float:
    """The largest error along the rod, or a bar with 25 mm of cover. Negative is too cold."""
    minutes = [time for time in (*MINUTES, *_AFTER_FALL_MIN) if time <= longest_min(problem.fire)]
    finer = replace(problem, mesh_refinement=ratio, step_refinement=ratio)
    own, fine = (solve(each, minutes).lines[_probe(each)] for each in (problem, finer))
    in_concrete = fine.depth_mm >= 0
    own_c = np.array([np.interp(fine.depth_mm, own.depth_mm, row) for row in own.mean_c])
    errors_k = (own_c - fine.mean_c)[:, in_concrete] / (1 - ratio**-2)
    return float(errors_k.flat[np.abs(errors_k).argmax()])


def cost(problem: HeatProblem, repeats: int) -> float:
    """The time to 120 min over that without the layers."""

    def seconds(own: HeatProblem) -> float:
        start_s = time.process_time()
        solve(own, [120])
        return time.process_time() - start_s

    shape: Any = problem.geometry
    bare = (
        replace(shape, rod=replace(shape.rod, layers=()))
        if isinstance(shape, Member)
        else replace(shape, layers=())
    )
    # By the same method: a bare rod would take quadratic elements, and one with layers cannot.
    other = replace(problem, geometry=bare, solver="plain" if isinstance(shape, Fastener) else problem.solver)
    times_s = np.min([[seconds(problem), seconds(other)] for _ in range(repeats)], axis=0)
    return float(times_s[0] / times_s[1])


def main() -> int:
    """Print each case, and fail if any is beyond its limit."""
    solid = "3d" in sys.argv[1:]
    problems, ratio, repeats, limit_k = (
        (solid_problems(), 1.5, 1, 3) if solid else (plane_problems(), 2.0, 3, 1)
    )
    worst_k = 0.0
    for name, problem in problems.items():
        found_k = error_k(problem, ratio)
        worst_k = max(worst_k, abs(found_k))
        print(f"{name:48} {found_k:+.2f} K, cost {cost(problem, repeats):.2f}", flush=True)
    return int(worst_k > limit_k)


if __name__ == "__main__":
    sys.exit(main())
