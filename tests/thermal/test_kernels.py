"""The compiled loops against their NumPy and LAPACK twins, and both against a dense solve."""

import shutil

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from threadpoolctl import threadpool_info, threadpool_limits

from meshes.fastener import Fastener
from thermal.fem.assembly import assemble
from thermal.problem import HeatProblem
from thermal.solver import solve
from thermal.stepping import kernels
from thermal.stepping.algebra import BandedAlgebra, Singular
from thermal.stepping.equation import Equation
from thermal.stepping.kernels import Struct

PROBLEM = HeatProblem(geometry=Fastener.annex_a(12, 110), mesh_refinement=0.4)
needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")


@pytest.fixture(scope="module", params=[pytest.param("", marks=needs_compiler, id="compiled"), "numpy"])
def loops(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BONDFIRE_KERNELS", request.param)
        assert (kernels.load_kernels() is None) == (request.param == "numpy")
        yield


@given(size=st.integers(2, 90), extra=st.integers(0, 120), seed=st.integers(0, 999))
def test_any_links_solve_as_the_dense_matrix_does(loops, size, extra, seed):
    random = np.random.default_rng(seed)
    first = random.integers(size, size=extra + 1)
    second = (first + random.integers(1, size, size=extra + 1)) % size
    diagonal, link, right = (
        random.uniform(0.1, 1, size),
        random.uniform(0, 9, extra + 1),
        random.normal(size=size),
    )
    incidence = np.eye(size)[first] - np.eye(size)[second]
    dense = np.diag(diagonal) + incidence.T @ (link[:, None] * incidence)
    algebra = BandedAlgebra(size, first, second)
    algebra.factor(diagonal, link)
    assert algebra.solve(right) == pytest.approx(np.linalg.solve(dense, right), abs=1e-10)
    with pytest.raises(Singular):
        algebra.factor(-diagonal, link)
    algebra.close()


@given(columns=st.integers(1, 40), rows=st.integers(2, 6), seed=st.integers(0, 999))
def test_a_grid_with_lost_and_doubled_links_solves_as_the_dense_matrix_does(loops, columns, rows, seed):
    """On a grid, the compiled loops eliminate every second node first."""
    random, size = np.random.default_rng(seed), rows * columns
    node = np.arange(size).reshape(rows, columns)
    first, second = np.append(node[:, :-1], node[:-1]), np.append(node[:, 1:], node[1:])
    chosen = random.integers(len(first), size=2 * len(first))
    first, second, link = first[chosen], second[chosen], random.uniform(0, 9, len(chosen))
    diagonal, right = random.uniform(0.1, 1, size), random.normal(size=size)
    incidence = np.eye(size)[first] - np.eye(size)[second]
    dense = np.diag(diagonal) + incidence.T @ (link[:, None] * incidence)
    algebra = BandedAlgebra(size, first, second)
    with pytest.raises(Singular):
        algebra.factor(np.where(np.arange(size) == seed % size, -1e6, diagonal), link)
    algebra.solve(right * np.nan)  # a failed step must leave nothing behind
    algebra.factor(diagonal, link)
    assert algebra.solve(right) == pytest.approx(np.linalg.solve(dense, right), abs=1e-10)
    algebra.close()


@needs_compiler
def test_both_loops_give_the_same_equation_and_temperatures(monkeypatch):
    network = assemble(PROBLEM.geometry.mesh(0.4))
    theta_c = np.random.default_rng(1).uniform(-50, 1300, network.size)

    def everything():
        equation = Equation(network, dict(PROBLEM.materials), PROBLEM.exposures)
        heat_j = equation.heat_j(theta_c)
        residual_w = equation.residual_w(theta_c, 0.1, heat_j / -9, equation.supply_w(600))
        return (
            heat_j,
            residual_w,
            equation.inflow_w(theta_c, equation.supply_w(600)),
            *equation.tangent_w_k(theta_c, 0.1),
            solve(PROBLEM, [30, 120]).lines[0].mean_c,
        )

    monkeypatch.delenv("BONDFIRE_KERNELS", raising=False)
    compiled = everything()
    monkeypatch.setenv("BONDFIRE_KERNELS", "numpy")
    for ours, twin in zip(compiled, everything(), strict=True):
        np.testing.assert_allclose(ours, twin, rtol=1e-8)


def test_a_wild_field_stays_inside_the_table(loops):
    network = assemble(PROBLEM.geometry.mesh(0.2))
    equation = Equation(network, dict(PROBLEM.materials), PROBLEM.exposures)
    with np.errstate(all="ignore"):
        for wild in (np.nan, 1e300, -1e300):
            assert not np.abs(equation.heat_j(np.full(network.size, wild))).max() < 1e200


@needs_compiler
def test_an_array_of_another_length_never_reaches_c(monkeypatch):
    monkeypatch.delenv("BONDFIRE_KERNELS", raising=False)
    algebra = BandedAlgebra(4, np.arange(3), np.arange(1, 4))
    with pytest.raises(ValueError, match="shape"):
        algebra.factor(np.ones(3), np.ones(3))


def test_lapack_runs_on_one_thread_and_gives_the_others_back(monkeypatch):
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    monkeypatch.setenv("BONDFIRE_KERNELS", "numpy")
    solve(PROBLEM, [1])  # loads SciPy's own BLAS
    with threadpool_limits(2):
        before, during = threads(), set()
        solve(PROBLEM, [1], progress=lambda share: share and during.update(threads()))
        assert during <= {1} and threads() == before


def test_a_struct_needs_exactly_the_members_that_the_c_file_declares():
    with pytest.raises(TypeError, match=r"struct Band: missing or unknown members .*'near'.*'sizes'"):
        Struct("Band", sizes=1)
