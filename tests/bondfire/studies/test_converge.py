"""The estimated error must cover the true one, taken from a solve that is finer in both mesh and steps."""

from dataclasses import replace

import numpy as np
import pytest

from bondfire.api.studies import converge
from bondfire.fastening.prepare import prepare
from bondfire.inputs.options import HeatOptions
from bondfire.reports.plots.convergence import convergence_figure
from thermal.convergence import extrapolate
from thermal.run import Run


def rod(case=None, product=None, diameter_mm=None, hef_mm=None, **options):
    return prepare(case, product, diameter_mm, hef_mm, HeatOptions.parse(options))


def assert_covered(minutes, refinement, **given):
    result, model, bond = converge(minutes=minutes, **given), rod(**given).model, rod(**given).bond
    finer = replace(model.problem, mesh_refinement=refinement, step_refinement=3)
    (own,), (true,) = Run().solve(model.problem, minutes).lines, Run().solve(finer, minutes).lines
    for estimate, own_c, true_c in zip(result.results, own.peak_c, true.peak_c, strict=True):
        true_k = np.abs(np.interp(true.depth_mm, own.depth_mm, own_c) - true_c).max()
        true_kn = bond.along(true.depth_mm, true_c).n0_rk_p_fi_kn
        assert true_k <= estimate.error_k <= 3 * true_k + 0.2, estimate
        assert abs(true_kn - estimate.n0_rk_p_fi_kn) <= estimate.error_kn, estimate
    return result


@pytest.mark.slow
@pytest.mark.parametrize(
    ("diameter_mm", "hef_mm", "options"),
    [
        (6, 120, {"steel": "stainless"}),
        (12, 110, {"thickness_mm": 140, "fire": "hydrocarbon"}),
        (30, 120, {"moisture_percent": 3}),
        (20, 400, {"conductivity": "lower"}),
    ],
)
def test_the_estimate_covers_the_true_error(diameter_mm, hef_mm, options):
    result = assert_covered(
        [5, 30, 60], 3.3, product="example", diameter_mm=diameter_mm, hef_mm=hef_mm, **options
    )
    # Another fire takes linear elements, of order 2. Quadratic ones reach order 4 at their nodes.
    highest = 2.6 if "fire" in options else 4
    assert all(1.2 < estimate.mesh_order < highest for estimate in result.results)


def test_the_estimate_covers_a_jump_at_the_cut_off():
    """At the time when the last segment reaches θ_max, the resistance drops from one segment's force to 0."""
    size = {"product": "example", "diameter_mm": 8, "hef_mm": 60}
    model, minutes = rod(**size).model, np.arange(10, 30, 0.25)
    bond, (line,) = rod(**size).bond, Run().solve(model.problem, minutes).lines
    last_c = [bond.along(line.depth_mm, row).segments[-1].temperature_c for row in line.peak_c]
    crossing = float(np.interp(136, last_c, minutes))
    result = assert_covered([crossing - 0.004, crossing + 0.004], 3.3, **size)
    assert [one.n0_rk_p_fi_kn > 0.1 for one in result.results] == [True, False]
    assert any(one.near_cut_off and one.error_kn > 0.1 for one in result.results)


@pytest.mark.parametrize("order", [1, 2])
def test_richardson_finds_the_order_and_encloses_the_limit(order):
    depth_mm = np.linspace(0, 10, 11)
    limit = extrapolate(depth_mm, [100 + (1 + depth_mm) / n**order for n in (1, 2, 4)], 2)
    assert limit.order == pytest.approx(order)
    assert np.abs(limit.theta_c - 100).max() <= (limit.doubt_k if order == 1 else 1e-12)


def test_the_command_prints_and_plots_what_resistance_gives(cli, tmp_path):
    size = ("--product", "example", "--diameter", "6", "--hef", "40", "--minutes", "5,30")
    assert "Estimated error" in cli("converge", *size, "--plot", tmp_path / "plot.svg").out
    assert (tmp_path / "plot.svg").stat().st_size > 10_000
    results, plain = cli("converge", *size, "--json").json["results"], cli("resistance", *size, "--json").json
    assert [one["n0_rk_p_fi_kn"] for one in results] == pytest.approx(
        [one["n0_rk_p_fi_kn"] for one in plain["results"]]
    )
    # More concrete can only draw heat from the bond.
    assert results[-1]["extent_change_k"] < -0.02 and results[-1]["thickness_change_k"] < -0.02


def test_the_time_before_the_fire_proves_nothing_and_is_not_drawn():
    size = {"product": "example", "diameter_mm": 6, "hef_mm": 40}
    cold, both = converge(minutes=[0], **size), converge(minutes=[0, 1], **size)
    assert ["shows nothing" in " ".join(result.notes) for result in (cold, both)] == [True, False]
    assert convergence_figure(both).axes[0].get_legend_handles_labels()[1] == ["1 min", "order 2"]


def test_a_departure_from_annex_a1_is_named(cli):
    size = ("--diameter", 8, "--hef", 60, "--minutes", 15)
    notes = cli("converge", "--product", "example", *size, "--moisture", 3, "--json").json["notes"]
    assert any("moisture" in note for note in notes)
