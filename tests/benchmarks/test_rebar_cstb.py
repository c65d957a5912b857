import numpy as np
import pytest

from benchmarks import cstb
from bondfire.api.rebar import rebar_benchmark, rebar_lap
from bondfire.assessment.rebar_benchmark import bar_limits
from bondfire.heat.joints import MESH_ALLOWANCE_K, joint_field
from bondfire.inputs.rebar import JointSize, RebarOptions
from bondfire.rebar.rules import Rules
from meshes.joints import BeamWall
from resistance.rebar.bond import RATINGS, Anchorage
from thermal.materials import CSTB_CONCRETE
from thermal.problem import HeatProblem, materials
from thermal.run import Run
from thermal.solver import solve


def slab_mpa(**options):
    lap = rebar_lap(product=cstb.PRODUCT, cover_mm="40:300:10", minutes=RATINGS, as_published=True, **options)
    return {(row.cover_mm, row.minutes): row.f_bd_fi_mpa for row in lap.rows}


def slab_rms_mpa(found):
    return np.sqrt(np.mean([(found[key] - printed) ** 2 for key, printed in cstb.slab_cells().items()]))


def test_the_tables_are_whole():
    assert (len(cstb.slab_cells()), len(cstb.beam_wall_cells())) == (64, 1206)


def test_the_slab_cells_and_the_blanks_round_them():
    """A blank above a column's first value is 0, and one below its last is 3.45 MPa."""
    found, printed = slab_mpa(), cstb.slab_cells()
    assert slab_rms_mpa(found) <= 0.05
    for cover_mm, minutes in found.keys() - printed.keys():
        first_mm = min(cover for cover, time in printed if time == minutes)
        assert found[cover_mm, minutes] == pytest.approx(0 if cover_mm < first_mm else 3.45)


def test_another_conductivity_misses_the_slab_cells():
    assert slab_rms_mpa(slab_mpa(conductivity="lower")) > 0.25


def test_table_1():
    rules = Rules.of(cstb.PRODUCT, as_published=True)
    for diameter_mm, printed in cstb.TABLE_1.items():
        bar = bar_limits(rules, diameter_mm)
        assert (round(bar.l_b_rqd_mm), round(bar.l_b_min_mm), round(bar.yield_kn, 1)) == printed


def test_a_coarse_joint_follows_the_report():
    """Appendix 2.2, Ø12 × 320 mm at a cover of 20 mm. 0.4 kN is 3 mm of bond."""
    joint = BeamWall()
    solution = solve(
        HeatProblem(geometry=joint, materials=materials(CSTB_CONCRETE), mesh_refinement=0.5), RATINGS
    )
    bond, depth_mm = Rules.of(cstb.PRODUCT).fire_bond(12), solution.lines[0].depth_mm
    for row, minutes in enumerate(RATINGS):
        columns_c = np.array([line.peak_c[row, depth_mm >= 0] for line in solution.lines]).T
        theta_c = [np.interp(20, joint.covers_mm(0.5), column) for column in columns_c]
        found_kn = Anchorage.along(bond, depth_mm[depth_mm >= 0], theta_c).force_kn(
            diameter_mm=12, length_mm=320
        )
        assert found_kn == pytest.approx(cstb.beam_wall_cells()[20, 12, 320, minutes], abs=0.4)


def test_each_criterion_can_fail():
    criteria = cstb.judge([0.06], [0.11] * 9 + [-5], [-0.6], [0.06])
    assert [one.passes for one in criteria] == [False] * 5


@pytest.mark.slow
def test_every_cell():
    result = rebar_benchmark()
    errors_kn = np.abs([cell.model_kn - cell.table_kn for cell in result.beam_wall])
    assert len(errors_kn) == 1206
    assert np.median(errors_kn) <= 0.1
    assert np.percentile(errors_kn, 95) <= 0.4
    assert result.passes


@pytest.mark.slow
def test_the_allowance_covers_the_mesh_error():
    """The converged field is extrapolated from the default and the fine mesh, as for second order."""
    size = JointSize.parse(
        {"beam_width_mm": 160, "beam_height_mm": 160, "wall_thickness_mm": 150, "wall_margin_mm": 100}
    )
    places_mm = [-600, *range(0, 150, 10)]

    def field_c(accuracy):
        joint = joint_field(
            size, (30, 60, 120), RebarOptions.parse({"as_published": True, "accuracy": accuracy}), Run()
        )
        return np.array(
            [np.interp(places_mm, joint.depth_mm, row) for c in (10, 33, 60) for row in joint.at(c)]
        )

    default_c, fine_c = field_c("default"), field_c("fine")
    counts = fine_c < 350
    counts[:, 0] = True  # the steel's hottest point
    assert -MESH_ALLOWANCE_K < (4 / 3 * (default_c - fine_c))[counts].min() < 0
