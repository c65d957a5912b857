"""Layers that stay or fall, fire from the other side, and the generic materials."""

from dataclasses import replace

import numpy as np
import pytest

from meshes.fastener import Fastener
from meshes.fields.sampling import values_at
from meshes.joints import Slab
from meshes.layers import Layer
from meshes.member import Member
from meshes.section import PlainSection
from thermal.fires import FurnaceRecord, Iso834
from thermal.materials import Concrete, TabulatedMaterial
from thermal.problem import HeatProblem, materials
from thermal.protection import GENERIC_MATERIALS
from thermal.solver import solve
from thermal.stepping.steps import steps_for

ROD = Fastener.annex_a(12, 80)
WOOL, BOARD = (GENERIC_MATERIALS[name].material for name in ("stone-wool", "gypsum-board"))


def bond_c(geometry, minutes, *covers, **others):
    return solve(HeatProblem(geometry=geometry, materials=materials(layers=covers), **others), minutes).lines[
        0
    ]


@pytest.mark.parametrize("layer", [Layer(0), Layer(20, falls_min=0)])
def test_a_layer_that_is_never_there_gives_the_bare_result(layer):
    assert (bond_c(replace(ROD, layers=(layer,)), [60], WOOL).mean_c == bond_c(ROD, [60]).mean_c).all()


def test_a_layer_of_concrete_is_deeper_concrete():
    covered = bond_c(Slab(thickness_mm=200, layers=(Layer(8), Layer(12))), [30, 120], Concrete(), Concrete())
    assert covered.mean_c == pytest.approx(bond_c(Slab(thickness_mm=220), [30, 120]).mean_c[:, 20:], abs=0.3)


def test_after_a_fall_the_rod_heats_as_a_bare_one_in_a_fire_that_starts_then():
    """The layer lets nothing through, and the gas is steady."""
    perfect = TabulatedMaterial(rows=((20, 1e-9, 1000, 1000),))
    fire = FurnaceRecord(points=((0, 900), (240, 900)))
    buried = replace(ROD, exposed_mm=20, layers=(Layer(30, falls_min=17.3),))
    after_min = np.array([0.1, 1, 5, 30])
    fallen = bond_c(buried, [17.3, *(17.3 + after_min)], perfect, fire=fire)
    bare = bond_c(replace(buried, layers=()), after_min, fire=fire, step_refinement=8)
    assert fallen.mean_c[0] == pytest.approx(20, abs=0.01)
    assert fallen.mean_c[1:] == pytest.approx(bare.mean_c, abs=1)


def test_no_step_straddles_a_fall_and_no_result_depends_on_other_times():
    shocks_s = [1038.0, 1038.0001, 1800.0]
    steps_s = steps_for(Iso834(), 1, shocks_s)
    assert set(shocks_s) <= set(steps_s) and (np.diff(steps_s) > 0).all()
    problem = HeatProblem(
        geometry=replace(ROD, layers=(Layer(10, 40), Layer(10, 17.3))),
        materials=materials(layers=[BOARD, WOOL]),
        mesh_refinement=0.4,
    )
    many, one = solve(problem, [17.3, 17.31, 40, 45], keep_field=True), solve(problem, [45])
    assert (many.lines[0].mean_c[-1] == one.lines[0].mean_c[0]).all()
    in_board = values_at(many.mesh, many.field_c, [[50, -5], [50, 0]])
    assert np.isfinite(in_board[1, 0]) and np.isnan(in_board[3, 0]) and np.isfinite(in_board[3, 1])
    assert np.isfinite(many.peak_field_c).all()


def test_a_projection_on_the_unheated_side_is_no_fin():
    """Adiabatic steel that stores no heat to speak of leaves the bond as it is, however long."""
    light = materials(steel=TabulatedMaterial(rows=((20, 50, 1, 1),)))
    rod = replace(ROD, thickness_mm=100, heated_front=False, heated_back=True)
    short, long = (
        solve(HeatProblem(geometry=replace(rod, exposed_mm=out_mm), materials=light), [120])
        .lines[0]
        .mean_c[0]
        for out_mm in (20, 500)
    )
    assert short == pytest.approx(long, abs=0.05) and long[-1] > long[0] > 200


def test_plain_concrete_agrees_between_the_slab_the_section_and_fire_from_behind():
    depths_mm = np.array([0, 10, 25, 60])
    slab = bond_c(Slab(thickness_mm=100, air_behind=True), [30]).mean_c[0, depths_mm]
    section = PlainSection(width_mm=50, height_mm=100, heated=("y_min",))
    behind = replace(ROD, thickness_mm=100, surround_mm=300, heated_front=False, heated_back=True)
    for shape, at_mm in ((section, depths_mm), (behind, 100 - depths_mm)):
        solution = solve(HeatProblem(geometry=shape), [30], keep_field=True)
        points_mm = [[solution.mesh.points_mm[:, 0].max(), y_mm] for y_mm in at_mm]
        assert values_at(solution.mesh, solution.peak_field_c, points_mm)[0] == pytest.approx(slab, abs=1)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rod",
    [
        replace(ROD, exposed_mm=10, layers=(Layer(15, falls_min=40),)),
        replace(ROD, layers=(Layer(25),)),
        replace(ROD, thickness_mm=110, heated_front=False, heated_back=True, layers=(Layer(5),)),
    ],
)
def test_a_lone_rod_in_3d_agrees_with_the_axisymmetric_model(rod):
    minutes = [30, 41, 60, 120]
    solid, plane = bond_c(Member(rod=rod), minutes, BOARD), bond_c(rod, minutes, BOARD, mesh_refinement=2)
    for solid_c, plane_c in zip(solid.mean_c, plane.mean_c, strict=True):
        assert solid_c == pytest.approx(np.interp(solid.depth_mm, plane.depth_mm, plane_c), abs=3)


def test_the_spray_gives_its_source_s_values():
    """The median laws of Gernay and others, worked out by hand at 400 °C."""
    spray, theta_c = GENERIC_MATERIALS["spray"].material, np.array([400.0])
    values = [
        law(theta_c)[0] for law in (spray.conductivity_w_mk, spray.specific_heat_j_kgk, spray.density_kg_m3)
    ]
    assert values == pytest.approx([0.136, 1189, 245], rel=3e-3)


def test_the_board_holds_less_water_than_pure_gypsum():
    """Driving the water out of pure gypsum takes about 625 kJ/kg."""
    theta_c = np.linspace(78, 148, 701)
    assert 400e3 < np.trapezoid(BOARD.specific_heat_j_kgk(theta_c) - 1000, theta_c) < 625e3
