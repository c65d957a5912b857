"""The numerical error of the default and the fine settings, over the corners of TR 082's scope.

Run ``python -m benchmarks.accuracy``. The reference is the plain solver with mesh and steps refined two and
four times, extrapolated by Richardson's rule. ``--drawn N`` takes N random problems instead.
"""

import argparse
import math
import sys
from dataclasses import replace

import numpy as np

from meshes.fastener import MAX_LENGTH_MM, Fastener
from meshes.mesh import Floats
from thermal.fires import Iso834
from thermal.materials import CarbonSteel, Concrete, StainlessSteel, TabulatedMaterial
from thermal.problem import HeatProblem, Line, materials, refinement_for
from thermal.quadratic.reach import LIMITS
from thermal.sampled import SampledConcrete
from thermal.solver import solve

LIMITS_K = {"default": 1.0, "fine": 0.2}
_EARLY_MINUTES = (0.25, 1, 2, 3.5, 5, 7, 10, 15, 17, 20, 25)
MINUTES = (*_EARLY_MINUTES, 30, 37, 45, 52, 60, 75, 90, 105, 120, 150, 180, 210, 240)
SIZES_MM = (
    *((6, 40), (6, 120), (8, 40), (8, 90), (12, 48), (12, 110), (12, 240), (16, 200)),
    *((20, 80), (24, 300), (30, 120), (30, 600), (39, 156), (39, 780)),
)


def problems() -> dict[str, HeatProblem]:
    """Both steels at every size, and each option of the model at a size where it matters."""
    cases = {
        f"{d} × {hef}, {name}": HeatProblem(
            geometry=Fastener.annex_a(d, hef), materials=materials(steel=steel)
        )
        for d, hef in SIZES_MM
        for name, steel in (("carbon", CarbonSteel()), ("stainless", StainlessSteel()))
    }
    rod, resin = Fastener.annex_a(12, 80), TabulatedMaterial(rows=((20, 0.4, 1200, 1600),))
    return cases | {
        "12 × 80, member 110 mm": HeatProblem(geometry=replace(rod, thickness_mm=110)),
        "12 × 80, member 2000 mm": HeatProblem(geometry=replace(rod, thickness_mm=2000)),
        "12 × 80, flush": HeatProblem(geometry=replace(rod, exposed_mm=0)),
        "16 × 320, flush, stainless": HeatProblem(
            geometry=replace(Fastener.annex_a(16, 320), exposed_mm=0),
            materials=materials(steel=StainlessSteel()),
        ),
        "12 × 80, mortar in 24 mm": HeatProblem(
            geometry=replace(rod, hole_mm=24), materials=materials(mortar=resin)
        ),
        "12 × 80, lower limit, 3 %": HeatProblem(
            geometry=rod, materials=materials(Concrete(conductivity="lower", moisture_percent=3))
        ),
        "12 × 80, upper limit, dry": HeatProblem(
            geometry=rod, materials=materials(Concrete(conductivity="upper", moisture_percent=0))
        ),
        "64 × 256, carbon": HeatProblem(geometry=Fastener.annex_a(64, 256)),
        "100 × 2000, stainless": HeatProblem(
            geometry=Fastener.annex_a(100, 2000), materials=materials(steel=StainlessSteel())
        ),
    }


def drawn(seed: int) -> HeatProblem:
    """A random problem that the quadratic elements take. One value in three is at a limit."""
    random = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        share = float(np.clip(random.uniform(-0.25, 1.25), 1e-9, 1 - 1e-9))
        return float(low * (high / low) ** share if low else high * share)

    value = {name: between(*limits) for name, limits in LIMITS.items()}
    diameter_mm = value["diameter_mm"]
    rod = Fastener.annex_a(
        diameter_mm, float(np.clip(value["hef_diameters"] * diameter_mm, *LIMITS["hef_mm"]))
    )
    if random.random() < 0.6:
        rod = replace(rod, thickness_mm=min(rod.hef_mm + value["below_tip_mm"], MAX_LENGTH_MM))
    if random.random() < 0.5:
        rod = replace(rod, exposed_mm=math.floor(value["exposed_diameters"] ** 2 / 20 * diameter_mm))
    if random.random() < 0.2:
        rod = replace(rod, surround_mm=value["surround_depths"] * rod.hef_mm)
    concrete = SampledConcrete(
        conductivity_share=between(0, 1) if random.random() < 0.5 else None,
        moisture_percent=between(0, 3),
        density_20_kg_m3=between(2000, 2600),
        density_falls=bool(random.integers(2)),
        specific_heat_factor=value["specific_heat_factor"],
        emissivity=value["concrete_emissivity"],
    )
    steel = (CarbonSteel if random.integers(2) else StainlessSteel)(emissivity=value["steel_emissivity"])
    fire = Iso834(convection_w_m2k=value["convection_w_m2k"])
    return HeatProblem(geometry=rod, materials=materials(concrete, steel), fire=fire)


def bond_line(problem: HeatProblem, refinement: float) -> Line:
    """The bond line with mesh and steps refined alike."""
    return solve(replace(problem, mesh_refinement=refinement, step_refinement=refinement), MINUTES).lines[0]


def errors_k(problem: HeatProblem, accuracies: tuple[str, ...], base: int = 2) -> dict[str, float]:
    """The largest error of each accuracy, with its sign, at any depth and time. Negative is too cold."""
    coarse, fine = (bond_line(replace(problem, solver="plain"), times * base) for times in (1, 2))
    # The finer grid holds every node of the coarser.
    reference_c = fine.mean_c + _along(
        fine.depth_mm, coarse.depth_mm, (fine.mean_c[:, ::2] - coarse.mean_c) / 3
    )
    worst = {}
    for accuracy in accuracies:
        line = bond_line(problem, refinement_for(accuracy, problem.geometry))
        error_k = _along(fine.depth_mm, line.depth_mm, line.mean_c) - reference_c
        worst[accuracy] = float(error_k.flat[np.abs(error_k).argmax()])
    return worst


def _along(depth_mm: Floats, own_mm: Floats, rows: Floats) -> Floats:
    return np.array([np.interp(depth_mm, own_mm, row) for row in rows])


def main() -> int:
    """Print each case, and fail if any is beyond its limit."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--drawn", type=int, default=0, metavar="N", help="from all that the fast solver takes"
    )
    cases = {f"seed {seed}": drawn(seed) for seed in range(parser.parse_args().drawn)} or problems()
    worst = dict.fromkeys(LIMITS_K, 0.0)
    for name, problem in cases.items():
        found = errors_k(problem, tuple(LIMITS_K))
        worst = {accuracy: max(worst[accuracy], abs(found[accuracy])) for accuracy in worst}
        print(f"{name:28}", *(f"{accuracy} {error:+.2f} K" for accuracy, error in found.items()), flush=True)
    print("Worst:", *(f"{name} {error:.2f} K (limit {LIMITS_K[name]:g})" for name, error in worst.items()))
    return int(any(worst[accuracy] > limit for accuracy, limit in LIMITS_K.items()))


if __name__ == "__main__":
    sys.exit(main())
