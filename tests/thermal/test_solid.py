"""The fast path in 3D, against the plain one, a known limit and a direct solver. The rules that refine it."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from meshes.fastener import Fastener
from meshes.layers import Layer
from meshes.member import Member
from meshes.member_shape import Edge, Plate
from thermal.errors import Cancelled
from thermal.fem.kronecker import network_of
from thermal.fires import FurnaceRecord
from thermal.materials import StainlessSteel
from thermal.problem import HeatProblem, Line, materials
from thermal.protection import GENERIC_MATERIALS
from thermal.solid import planes
from thermal.solid.limit import line_limit
from thermal.solid.nested import Finer, finer_for
from thermal.solver import solve, solve_on
from thermal.stepping.algebra import BandedAlgebra
from thermal.stepping.equation import Equation
from thermal.stepping.kernels import load_kernels
from thermal.stepping.stepper import Tolerances, march
from thermal.stepping.steps import steps_for

M8 = Fastener.annex_a(8, 60)
EDGE = HeatProblem(geometry=Member(rod=M8, edges=(Edge("x_min", -40, True),)))
LONE = HeatProblem(geometry=Member(rod=M8))
PLATE = HeatProblem(geometry=Member(rod=M8, plate=Plate((50, 50), 8)))
BOARD = HeatProblem(
    geometry=replace(EDGE.geometry, rod=replace(M8, layers=(Layer(12),))),
    materials=materials(layers=[GENERIC_MATERIALS["stone-wool"].material]),
)


def at(depth_mm, line, name):
    return np.array([np.interp(depth_mm, line.depth_mm, row) for row in getattr(line, name)])


def line_of(depth_mm, rows_c):
    rows_c = np.array(rows_c, dtype=float)
    return Line(depth_mm=depth_mm, mean_c=rows_c, peak_c=rows_c, hottest_c=rows_c, steel_c=rows_c[:, 0])


@pytest.mark.parametrize("problem", [EDGE, PLATE, BOARD], ids=["edge", "plate", "board"])
@pytest.mark.parametrize("step_s", [1, 1000])
def test_cycles_over_planes_converge_quickly_on_the_direct_solution(problem, step_s):
    """The stepper judges convergence by the update, so a cycle must remove most of any error."""
    if not (kernels := load_kernels(planes.SOURCE)):
        pytest.skip("needs a C compiler")
    mesh, random = problem.geometry.mesh(0.4), np.random.default_rng(1)
    equation = Equation(network_of(mesh), dict(problem.materials), problem.exposures)
    size, first, second = equation.size, equation.first, equation.second
    diagonal, link = equation.tangent_w_k(random.uniform(20, 900, size), 1 / step_s)
    cycle, direct = planes.PlaneAlgebra(kernels, mesh.node, first, second), BandedAlgebra(size, first, second)
    for one in (cycle, direct):
        one.factor(diagonal, link)
    right, found = random.random(size) * diagonal, np.zeros(size)
    for _ in range(6):
        flow = link * (found[first] - found[second])
        found += cycle.solve(
            right - diagonal * found - np.bincount(first, flow, size) + np.bincount(second, flow, size)
        )
    assert found == pytest.approx(direct.solve(right), abs=0.3**6)
    direct.close()


@pytest.mark.parametrize("problem", [EDGE, PLATE, BOARD], ids=["edge", "plate", "board"])
def test_the_halved_mesh_keeps_every_layer_and_doubles_the_sectors(problem):
    coarse, fine = (problem.geometry.nested_mesh(1, 1, halved=halved) for halved in (False, True))
    assert fine.depth_mm[::2] == pytest.approx(coarse.depth_mm, abs=1e-9)
    assert fine.probes[0].nodes.shape[1] - 1 == 2 * (coarse.probes[0].nodes.shape[1] - 1)


def test_the_limit_removes_an_error_of_second_order_between_the_nodes_too():
    def exact_c(depth_mm):
        return 20 + 600 * np.exp(-depth_mm / 40)

    depth_mm = np.linspace(0, 10, 41) ** 2
    error_k = -2 * np.cos(depth_mm / 50)
    coarse = line_of(depth_mm[::2], [(exact_c(depth_mm) + 4 * error_k)[::2]])
    found = line_limit(coarse, line_of(depth_mm, [exact_c(depth_mm) + error_k]))
    assert len(found.depth_mm) == 81
    assert found.mean_c[0] == pytest.approx(exact_c(found.depth_mm), abs=0.1)
    assert found.steel_c == pytest.approx([620])


def test_the_limit_is_never_below_the_start():
    depth_mm = np.arange(5.0)
    found = line_limit(line_of(depth_mm[::2], [[90, 23, 21]]), line_of(depth_mm, [[90, 40, 20.1, 20, 20]]))
    assert found.mean_c.min() == 20


def test_each_time_is_refined_by_its_own_temperatures():
    depth_mm = np.array([0.0, 15, 30, 45, 60])
    fine = line_of(
        depth_mm, [[900, 800, 700, 600, 500], [900, 800, 740, 600, 500], [500, 400, 300, 200, 100]]
    )
    coarse = line_of(depth_mm[::2], fine.mean_c[:, ::2] - [[14], [14], [16]])
    assert finer_for(EDGE, [coarse], [fine]) == [Finer(), Finer(1, 1.5), Finer(1.5, 1.5)]
    stainless = replace(EDGE, materials=materials(steel=StainlessSteel()))
    assert finer_for(stainless, [coarse], [fine]) == [Finer(), Finer(), Finer(1.5, 1.5)]
    assert finer_for(replace(EDGE, mesh_refinement=2), [coarse], [fine]) == [Finer()] * 3


def test_no_time_depends_on_the_others_even_if_one_is_refined_and_the_field_agrees():
    shares = []
    both = solve(LONE, [20, 200], keep_field=True, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] > 0.8  # a first pair ends at 0.6
    (line,), (probe,) = both.lines, both.mesh.probes
    for row, time in enumerate(both.minutes):
        (alone,) = solve(LONE, [time]).lines
        assert np.array_equal(alone.depth_mm, line.depth_mm)
        assert np.array_equal(alone.hottest_c[0], line.hottest_c[row]) and alone.steel_c == line.steel_c[row]
    in_field_c = (both.field_c[:, probe.nodes] * probe.weights).sum(axis=2)
    assert in_field_c == pytest.approx(at(probe.depth_mm, line, "mean_c"), abs=1e-9)
    (converged,) = solve(HeatProblem(geometry=M8, mesh_refinement=2.5, step_refinement=2.5), [20, 200]).lines
    assert at(converged.depth_mm, line, "mean_c") == pytest.approx(converged.mean_c, abs=1.5)


def test_without_a_compiler_or_petsc_the_answer_is_the_same(monkeypatch):
    small = replace(PLATE, mesh_refinement=0.6)
    (compiled,) = solve(small, [10]).lines
    monkeypatch.setenv("BONDFIRE_KERNELS", "numpy")
    monkeypatch.setenv("BONDFIRE_ENGINE", "scikit-fem")
    assert solve(small, [10]).lines[0].mean_c == pytest.approx(compiled.mean_c, abs=0.05)


@pytest.mark.parametrize("problem", [EDGE, BOARD], ids=["edge", "board"])
def test_on_one_mesh_the_planes_give_the_plain_solvers_field(problem):
    small = replace(problem, mesh_refinement=0.4)
    plain = solve(replace(small, solver="plain"), [15], keep_field=True)
    fast = solve_on(plain.mesh, small, (15.0,), keep_field=True, progress=None)
    assert fast.field_c == pytest.approx(plain.field_c, abs=0.1)


@pytest.mark.slow
def test_the_default_is_within_1_5_k_of_the_plain_solvers_limit():
    """The limit is Richardson's, of two plain runs whose errors are of second order."""
    (fast,) = solve(EDGE, [15, 30]).lines
    plain, finer = (
        solve(replace(EDGE, solver="plain", mesh_refinement=by, step_refinement=by), [15, 30]).lines[0]
        for by in (2 / 3, 4 / 3)
    )
    for name in ("mean_c", "hottest_c"):
        limit_c = (4 * at(plain.depth_mm, finer, name) - getattr(plain, name)) / 3
        assert at(plain.depth_mm, fast, name) == pytest.approx(limit_c, abs=1.5)
    assert fast.steel_c == pytest.approx((4 * finer.steel_c - plain.steel_c) / 3, abs=1.5)


@pytest.mark.slow
def test_the_peaks_of_a_fire_that_cools_are_those_of_the_axisymmetric_model():
    fire = FurnaceRecord(name="short", points=((0, 20), (5, 500), (10, 500), (20, 20), (90, 20)))
    found = solve(replace(LONE, fire=fire, to_peak=True), [10, 40], keep_field=True)
    fine = HeatProblem(geometry=M8, fire=fire, to_peak=True, mesh_refinement=1.5, solver="plain")
    (peak,), (converged,) = found.peaks.lines, solve(fine, [10]).peaks.lines
    assert found.peaks.passed and len(peak.minutes) == len(peak.depth_mm)
    assert np.interp(converged.depth_mm, peak.depth_mm, peak.peak_c) == pytest.approx(
        converged.peak_c, abs=1.5
    )
    assert (found.lines[0].mean_c <= found.lines[0].peak_c).all()
    assert found.peaks.field_c[found.mesh.probes[0].nodes[0]].mean() == pytest.approx(peak.peak_c[0], abs=0.1)


def test_renewing_the_tangent_saves_iterations_in_gypsum_and_changes_no_temperature():
    gypsum = materials(layers=[GENERIC_MATERIALS["gypsum-board"].material])
    problem, mesh = replace(BOARD, materials=gypsum), BOARD.geometry.mesh(0.4)
    equation = Equation(network_of(mesh), dict(problem.materials), problem.exposures)
    with closing(BandedAlgebra(equation.size, equation.first, equation.second)) as direct:
        ((usual,), before), ((found,), after) = (
            march(
                equation,
                direct,
                initial_c=20.0,
                steps_s=steps_for(problem.fire, 0.5),
                times_s=[900],
                tolerances=Tolerances(renew_k=renew_k),
            )
            for renew_k in (None, 20.0)
        )
    assert found.theta_c == pytest.approx(usual.theta_c, abs=0.05)
    assert after.iterations < 0.9 * before.iterations


def test_a_cancel_is_heard_while_the_mesh_is_made_and_while_its_points_are_ordered():
    def cancel():
        raise Cancelled("cancelled")

    with pytest.raises(Cancelled):
        EDGE.geometry.nested_mesh(1, 1, halved=False, may_cancel=cancel)
    mesh = EDGE.geometry.mesh(0.4)
    equation = Equation(network_of(mesh), dict(EDGE.materials), EDGE.exposures)
    with pytest.raises(Cancelled):  # before it needs any compiled loop
        planes.PlaneAlgebra(None, mesh.node, equation.first, equation.second, may_cancel=cancel)


def test_the_mouth_of_a_thick_flush_rod_is_as_hot_as_in_the_axisymmetric_model():
    """That is refined threefold, and then within 0.1 K. With few cells across the rod, 3D is 1.4 K cold."""
    rod = replace(Fastener.annex_a(39, 156), exposed_mm=0)
    (found,) = solve(HeatProblem(geometry=Member(rod=rod)), [90]).lines
    (true,) = solve(HeatProblem(geometry=rod, mesh_refinement=3, step_refinement=3), [90]).lines
    assert at(true.depth_mm, found, "peak_c") == pytest.approx(true.peak_c, abs=0.5)


def test_the_tip_of_a_thick_rod_at_a_heated_edge_is_within_1_5_k():
    """The expected value is the plain solver's limit, by ``_converged`` of ``benchmarks.speed.solid``."""
    member = Member(rod=Fastener.annex_a(39, 300), edges=(Edge("x_min", -60, True),))
    (found,) = solve(HeatProblem(geometry=member), [120]).lines
    assert found.hottest_c[0, -1] == pytest.approx(356.05, abs=1.5)
