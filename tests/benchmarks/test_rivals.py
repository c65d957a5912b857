"""The rivals of the speed benchmark solve the same problem, so each also checks Bondfire independently."""

from importlib.util import find_spec

import pytest

from benchmarks.speed import rivals
from benchmarks.speed.calculix import find_calculix
from benchmarks.speed.solvers import SETTINGS
from meshes.fastener import Fastener

ROD, (OURS, TUTORIAL, CALCULIX) = Fastener.annex_a(8, 90), SETTINGS[8, 90]


@pytest.mark.parametrize("size", SETTINGS)
def test_bondfire_is_timed_within_the_limit(size):
    assert rivals.bondfire(Fastener.annex_a(*size), SETTINGS[size][0]).error_k <= rivals.LIMIT_K


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("dolfinx"), reason="dolfinx is not installed")
def test_the_tutorial_baseline_agrees():
    assert rivals.tutorial(ROD, TUTORIAL).error_k <= rivals.LIMIT_K


@pytest.mark.slow
@pytest.mark.skipif(not find_calculix(), reason="CalculiX is not installed")
def test_calculix_agrees():
    assert rivals.calculix(ROD, CALCULIX).error_k <= rivals.LIMIT_K
