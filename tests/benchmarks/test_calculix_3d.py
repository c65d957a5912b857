import numpy as np
import pytest

from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.calculix_3d import calculix_bond
from benchmarks.speed.three_d import EDGE
from thermal.problem import HeatProblem
from thermal.solver import solve


@pytest.mark.slow
@pytest.mark.skipif(not find_calculix(), reason="needs CalculiX")
def test_calculix_agrees_beside_a_heated_edge():
    """On so coarse a mesh each program errs by several kelvin; the side face adds 32 K at the tip."""
    problem = HeatProblem(geometry=EDGE, mesh_refinement=0.4)
    _, theirs_c, _, _ = calculix_bond(problem, [30])
    assert np.abs(solve(problem, [30]).lines[0].mean_c - theirs_c).max() < 8
