"""The rivals of the speed benchmark solve the same problem, so each also checks Bondfire independently."""

from importlib.util import find_spec

import pytest

from benchmarks.speed import rivals
from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.solvers import SETTINGS
from meshes.fastener import Fastener

ROD, (TUTORIAL, CALCULIX) = Fastener.annex_a(8, 90), SETTINGS[8, 90]


@pytest.mark.parametrize("size", SETTINGS)
def test_bondfire_is_timed_within_the_limit(size):
    assert rivals.bondfire(Fastener.annex_a(*size), rivals.Setting(1, 1)).error_k <= rivals.LIMIT_K


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("dolfinx"), reason="dolfinx is not installed")
def test_the_tutorial_baseline_agrees():
    assert rivals.tutorial(ROD, TUTORIAL).error_k <= rivals.LIMIT_K


@pytest.mark.slow
@pytest.mark.skipif(not find_calculix(), reason="CalculiX is not installed")
def test_calculix_agrees():
    assert rivals.calculix(ROD, CALCULIX).error_k <= rivals.LIMIT_K


def test_the_search_finds_the_least_work_on_its_ladders():
    """A made-up solver with an error of second order in both, against a try of every setting."""

    def solver(rod, setting):
        nodes, steps = round(2300 * setting.mesh**2), round(70 * setting.steps)
        return rivals.TimedSetting(setting, nodes, steps, 0.3 / setting.mesh**2 + 0.06 / setting.steps**2, 0)

    def least(trials):
        return min(trial.work for trial in trials if trial.error_k <= rivals.LIMIT_K)

    meshes, steps = rivals._LADDERS["dolfinx"]
    every = [solver(ROD, rivals.Setting(mesh, factor)) for mesh, _ in meshes for factor in steps]
    tried = list(rivals.search(solver, ROD))
    assert least(tried) == least(every) and len(tried) < len(every) / 3
