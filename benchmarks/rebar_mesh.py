"""The numerical error of the rebar joint's default field: ``python -m benchmarks.rebar_mesh``, some minutes.

The converged field is extrapolated, as for second order, from finer meshes and from finer steps.
"""

import numpy as np

from meshes.joints import BEAM_LENGTH_MM, BeamWall
from meshes.mesh import Floats
from resistance.rebar.bond import CSTB_HOTTEST_C, RATINGS
from thermal.materials import CSTB_CONCRETE
from thermal.problem import HeatProblem, materials
from thermal.solver import solve

_COVERS_MM = (10, 12, 20, 25, 30, 40, 45, 55, 60, 80, 110, 150)
_DEPTHS_MM = (-BEAM_LENGTH_MM, *range(0, 400, 10))  # the steel's hottest point, then the bond


def field_c(mesh: float, steps: float) -> Floats:
    """Temperatures by time, depth and cover at these refinements."""
    joint = BeamWall()
    problem = HeatProblem(
        geometry=joint, materials=materials(CSTB_CONCRETE), mesh_refinement=mesh, step_refinement=steps
    )
    lines = solve(problem, RATINGS).lines
    probed_c = np.array(
        [[np.interp(_DEPTHS_MM, line.depth_mm, row) for row in line.peak_c] for line in lines]
    )
    return np.apply_along_axis(
        lambda column: np.interp(_COVERS_MM, joint.covers_mm(mesh), column), 2, probed_c.transpose(1, 2, 0)
    )


def main() -> None:
    finest_c = field_c(3, 2)
    converged_c = finest_c + (finest_c - field_c(2, 2)) * 4 / 5 + (field_c(1, 4) - field_c(1, 2)) * 4 / 3
    error_k = field_c(1, 1) - converged_c
    parts = {"bond": error_k[:, 1:][converged_c[:, 1:] < CSTB_HOTTEST_C], "steel": error_k[:, 0]}
    for name, part_k in parts.items():
        print(f"{name}: error {part_k.min():+.1f} to {part_k.max():+.1f} K, mean {part_k.mean():+.1f} K")


if __name__ == "__main__":
    main()
