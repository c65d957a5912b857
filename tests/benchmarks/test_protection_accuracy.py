"""Layers against CalculiX, and the accuracy that is promised with them."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.protection import error_k, plane_problems
from benchmarks.speed.calculix import Deck, find_calculix, run_calculix, with_midpoints
from meshes.fastener import Fastener
from meshes.layers import Layer
from thermal.problem import HeatProblem, materials
from thermal.protection import GENERIC_MATERIALS
from thermal.solver import solve

PROBLEMS = plane_problems()


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_default_is_within_a_kelvin(name):
    assert abs(error_k(PROBLEMS[name], 2)) <= 1


@pytest.mark.slow
@pytest.mark.skipif(not find_calculix(), reason="CalculiX is not installed")
@pytest.mark.parametrize("exposed_mm", [10, 60], ids=["buried", "piercing"])
def test_calculix_agrees(exposed_mm):
    """Its elements are quadratic. Its steps are of first order, so two runs are extrapolated."""
    rod = replace(Fastener.annex_a(12, 60), exposed_mm=exposed_mm, layers=(Layer(20),))
    problem = HeatProblem(geometry=rod, materials=materials(layers=[GENERIC_MATERIALS["spray"].material]))
    mesh, minutes = rod.mesh(0.35), [15, 60]
    points_mm, regions = with_midpoints(mesh.points_mm, mesh.regions)
    (probe,) = mesh.probes
    coarse_c, fine_c = (
        run_calculix(
            Deck(
                points_mm=points_mm,
                regions=list(regions.items()),
                surfaces=list(mesh.surfaces.items()),
                materials=dict(problem.materials),
                exposures=problem.exposures,
                steps_s=3600 * np.linspace(0, 1, steps + 1)[1:] ** 2,
                minutes=minutes,
                read_nodes=probe.nodes[:, 0],
            )
        ).temperature_c
        for steps in (50, 100)
    )
    (line,) = solve(problem, minutes).lines
    ours_c = np.array([np.interp(probe.depth_mm, line.depth_mm, row) for row in line.mean_c])
    print(f"from CalculiX: {np.abs(ours_c - (2 * fine_c - coarse_c)).max():.2f} K")
    assert ours_c == pytest.approx(2 * fine_c - coarse_c, abs=1)
