"""The quadratic elements of a bare rod, against the plain solver, closed forms and their own twins."""

from dataclasses import replace
from importlib.util import find_spec

import numpy as np
import pytest

from meshes.fastener import Fastener
from meshes.quadratic import RodGrid
from thermal.errors import SolverError
from thermal.fem.assembly import quadratic_lines
from thermal.fires import Iso834
from thermal.materials import CarbonSteel, Concrete, StainlessSteel, TabulatedMaterial
from thermal.problem import HeatProblem, materials
from thermal.quadratic import method
from thermal.quadratic.condensed import CondensedAlgebra
from thermal.quadratic.elements import layout_of
from thermal.quadratic.reach import holds
from thermal.quadratic.schedule import schedule_for
from thermal.quadratic.smoothing import Smoothed
from thermal.solver import solve, solve_plain
from thermal.stepping.algebra import Singular

ROD = Fastener.annex_a(12, 110)
PROBLEM = HeatProblem(geometry=ROD)
MINUTES = (0.5, 3, 12, 30, 47, 120, 240)
OTHERS = {
    "Annex A.1": PROBLEM,
    "flush": HeatProblem(geometry=replace(ROD, exposed_mm=0)),
    "thick member": HeatProblem(geometry=replace(ROD, thickness_mm=1500)),
    "thick rod": HeatProblem(geometry=Fastener.annex_a(27, 130), materials=materials(steel=StainlessSteel())),
}


@pytest.mark.parametrize("name", OTHERS)
def test_bond_and_steel_are_within_a_kelvin_of_the_plain_solver_refined(name):
    problem = OTHERS[name]
    assert holds(problem)
    (fast,) = solve(problem, MINUTES).lines
    (plain,) = solve(replace(problem, solver="plain", mesh_refinement=2, step_refinement=2), MINUTES).lines
    for own_c, plain_c in zip(fast.mean_c, plain.mean_c, strict=True):
        assert np.interp(plain.depth_mm, fast.depth_mm, own_c) == pytest.approx(plain_c, abs=1)
    late = np.array(MINUTES) >= 30  # the next test has the times before
    assert fast.steel_c[late] == pytest.approx(plain.steel_c[late], abs=1)


@pytest.mark.slow
def test_the_outer_corner_of_a_thick_rod_is_within_a_kelvin_early_on():
    """The plain grid is coarse there: refined twice, it is still 3 K below its own limit at 3 min."""
    problem, minutes = OTHERS["thick rod"], (0.5, 3, 12)
    plain = replace(problem, solver="plain", mesh_refinement=6, step_refinement=4)
    (fast,), (refined,) = solve(problem, minutes).lines, solve(plain, minutes).lines
    assert fast.steel_c == pytest.approx(refined.steel_c, abs=1)


@pytest.mark.parametrize("minutes", [0, 0.1, 7.3, 30, 100, 240])
def test_a_time_does_not_depend_on_the_others(minutes):
    alone, among = solve(PROBLEM, [minutes]), solve(PROBLEM, [minutes, *MINUTES]).at((minutes,))
    np.testing.assert_array_equal(alone.lines[0].mean_c, among.lines[0].mean_c)
    np.testing.assert_array_equal(alone.lines[0].steel_c, among.lines[0].steel_c)


def test_a_geometry_does_not_depend_on_those_before():
    first = solve(PROBLEM, [60]).lines[0].mean_c
    solve(HeatProblem(geometry=Fastener.annex_a(8, 150)), [60])
    np.testing.assert_array_equal(solve(PROBLEM, [60]).lines[0].mean_c, first)


def test_the_bond_starts_at_20_and_only_warms_with_time_and_towards_the_fire():
    theta_c = solve(PROBLEM, np.linspace(0, 240, 481)).lines[0].mean_c
    assert (theta_c[0] == 20).all()
    assert np.diff(theta_c, axis=0).min() >= 0 and np.diff(theta_c, axis=1).max() <= 0


@pytest.mark.parametrize("size", [(8, 70), (12, 130), (24, 90), (30, 280)])
def test_the_elements_themselves_fall_steadily_with_depth(size, monkeypatch):
    """Results are made to, so Annex A.2's first criterion would not notice if the elements did not."""
    seen, at_times = [], method._at_times
    monkeypatch.setattr(method, "_at_times", lambda *given: seen.append(at_times(*given)) or seen[-1])
    (line,) = solve(HeatProblem(geometry=Fastener.annex_a(*size)), [30, 60, 90, 120]).lines
    assert seen[0] == pytest.approx(line.mean_c, abs=0.01)


@pytest.mark.parametrize("name", OTHERS)
def test_numpy_gives_the_temperatures_of_the_compiled_loops(name, monkeypatch):
    compiled = solve(OTHERS[name], MINUTES)
    monkeypatch.setenv("BONDFIRE_KERNELS", "numpy")
    twin = solve(OTHERS[name], MINUTES)
    assert twin.lines[0].mean_c == pytest.approx(compiled.lines[0].mean_c, abs=1e-6)
    assert twin.checks.iterations == compiled.checks.iterations


@pytest.mark.parametrize("loops", ["", "numpy"])
def test_a_step_that_does_not_converge_gives_no_result(loops, monkeypatch):
    monkeypatch.setenv("BONDFIRE_KERNELS", loops)
    monkeypatch.setattr(method, "_UPDATE_K", -1.0)
    with pytest.raises(SolverError, match=r"did not converge.*--solver plain"):
        solve(PROBLEM, [30])


@pytest.mark.parametrize(
    "change",
    [
        {"geometry": Fastener.annex_a(64, 256)},
        {"geometry": replace(ROD, thickness_mm=115)},
        {"fire": Iso834(convection_w_m2k=50)},
        {"materials": materials(steel=TabulatedMaterial(rows=((20, 45, 7850, 600),)))},
        {"mesh_refinement": 0.5},
    ],
    ids=["thick rod", "tip near the back", "convection", "table", "coarse"],
)
def test_what_lies_beyond_the_measured_limits_is_solved_plainly(change):
    problem = replace(PROBLEM, **change)
    plain = solve_plain(problem, (10.0,), keep_field=False, progress=None)
    np.testing.assert_array_equal(solve(problem, [10]).lines[0].mean_c, plain.lines[0].mean_c)


def test_linear_elements_hold_a_thick_rods_outer_corner_too():
    """Against fine quadratic elements. Without cells at the rod's end, they are 8 and 4.5 K cold."""
    problem = HeatProblem(geometry=Fastener.annex_a(39, 200))
    linear = solve_plain(problem, (10.0, 30.0), keep_field=False, progress=None)
    fine = solve(replace(problem, mesh_refinement=2.5, step_refinement=2.5), [10, 30])
    assert linear.lines[0].steel_c == pytest.approx(fine.lines[0].steel_c, abs=1.2)


@pytest.mark.parametrize("engine", ["dolfinx", "scikit-fem"])
def test_each_engine_gives_the_textbook_cells(engine, monkeypatch):
    """Simpson's rule on three-node lines; a ring's measure is 2π·r."""
    if not find_spec(engine.replace("scikit-", "sk")):
        pytest.skip(f"{engine} is not installed")
    monkeypatch.setenv("BONDFIRE_ENGINE", engine)
    across, along, used, _ = quadratic_lines(np.array([0.0, 1, 4]), np.array([-1.0, 1, 1.5]))
    assert used == engine
    assert along.volume[0] == pytest.approx(np.array([1, 4, 1]) * 2 / 6)
    assert along.stiffness[0] == pytest.approx(np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]) / (3 * 2))
    rings = 2 * np.pi * np.array([1, 2.5, 4]) * np.array([1, 4, 1]) * 3 / 6
    slopes = np.array([[-3, 4, -1], [-1, 0, 1], [1, -4, 3]]) / 3  # node × shape
    assert across.volume[1] == pytest.approx(rings)
    assert across.stiffness[1] == pytest.approx(slopes.T @ (rings[:, None] * slopes))


@pytest.mark.parametrize("name", ["Annex A.1", "flush"])
def test_the_condensed_band_solves_as_the_dense_matrix_does(name):
    layout = layout_of(RodGrid.of(OTHERS[name].geometry, 0.5).counts)
    plan, random, unit = layout.condensation, np.random.default_rng(0), np.eye(layout.size)
    diagonal, right = random.uniform(0.1, 1, layout.size), random.normal(size=layout.size)
    first, second = layout.tied
    link, incidence = random.uniform(0, 9, len(first)), unit[first] - unit[second]
    algebra = CondensedAlgebra(plan)
    with pytest.raises(Singular):
        algebra.factor(diagonal - 1e6 * unit[plan.black[3]], link)
    algebra.factor(diagonal, link)
    dense = np.diag(diagonal) + incidence.T @ (link[:, None] * incidence)
    assert algebra.solve(right) == pytest.approx(np.linalg.solve(dense, right), abs=1e-10)
    algebra.close()


def test_the_steps_differentiate_a_cubic_exactly():
    schedule = schedule_for(1.0)
    seconds = schedule.seconds
    for n in range(3, len(seconds)):
        slope = schedule.rates_1_s[n] @ seconds[n - 3 : n + 1][::-1] ** 3
        assert slope == pytest.approx(3 * seconds[n] ** 2)


@pytest.mark.parametrize("material", [Concrete(moisture_percent=3), CarbonSteel()])
def test_smoothing_keeps_the_heat_of_a_peak(material):
    theta_c = np.arange(-10, 1100, 0.05)

    def heat_j_m3(own):
        return np.trapezoid(own.density_kg_m3(theta_c) * own.specific_heat_j_kgk(theta_c), theta_c)

    assert heat_j_m3(Smoothed(material, 16, 11)) == pytest.approx(heat_j_m3(material), rel=2e-4)


def test_the_kept_field_holds_the_bond_line():
    solution = solve(PROBLEM, [20, 90], keep_field=True)
    radius_mm, depth_mm = solution.mesh.points_mm.T
    on_bond = (radius_mm == 6) & (depth_mm >= 0) & (depth_mm <= 110)
    np.testing.assert_array_equal(solution.field_c[:, on_bond], solve(PROBLEM, [20, 90]).lines[0].mean_c)
    assert np.isfinite(solution.field_c).all() and solution.field_c.min() >= 20
