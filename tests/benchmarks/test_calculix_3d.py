from dataclasses import replace

import numpy as np
import pytest

from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.calculix_3d import calculix_bond
from benchmarks.speed.three_d import EDGE, TUNED
from thermal.problem import HeatProblem
from thermal.solver import solve


@pytest.mark.slow
@pytest.mark.skipif(not find_calculix(), reason="needs CalculiX")
def test_calculix_agrees_beside_a_heated_edge():
    """Each program may be 1.5 K from converged; the side face adds 32 K at the tip."""
    (line,) = solve(HeatProblem(geometry=EDGE), [30]).lines
    theirs = calculix_bond(EDGE, replace(TUNED, steps=25), [30], line.depth_mm)
    assert np.abs(line.mean_c - theirs.bond_c).max() < 3
