"""Slots, stand-off, grout, edge distances, sustained forces and sets of factors, against hand calculations.

The bench's rod is M12 of grade 8.8: A_s = 84.3 mm², V_Rk,s = 0.5 · 84.3 · 800 = 33.72 kN, and γ_Ms,V = 1.25.
"""

import numpy as np
import pytest
from pytest import approx

from bondfire import InputError
from bondfire.inputs.case import load_case

SQUARE = [[80, 80], [-80, 80], [-80, -80], [80, -80]]
PLATE = {"size_mm": [240, 240], "thickness_mm": 20}


def slots(slotted, direction=None):
    return {"positions_mm": SQUARE, "slotted": slotted} | ({"slot_direction": direction} if direction else {})


def codes(result):
    return {note.code for note in result.notes}


def test_slotted_rods_leave_the_shear_to_the_others(bench):
    result = bench.check(fastener=slots([0, 3]), load={"vx_kn": 6})
    assert result.results[0].shear_kn == ((0, 0), (3, 0), (3, 0), (0, 0))
    assert result.results[0].modes["pryout"].fasteners == (1, 2)
    assert "slot-direction" in {note.code for note in result.warnings}
    assert any("no. 1 along x, no. 4 along x" in one.text for one in result.conditions)


def test_slotted_rods_take_torsion_across_their_slots(bench):
    # Two springs along x and four along y, each 80 mm from the centre: 480 kN·mm / (6 · 80) = 1 kN.
    one = bench.one(fastener=slots([0, 3], "x"), load={"t_knm": 0.48})
    assert np.array(one.shear_kn) == approx(np.array([[0, 1], [-1, -1], [1, -1], [0, 1]]))


def test_a_row_that_is_slotted_towards_an_edge_leaves_it_to_the_row_behind(bench):
    common = {"member": {"edges_mm": {"x_max": 160}}, "load": {"vx_kn": 6}}
    edge = bench.one(fastener=slots([0, 3], "x"), **common).modes["edge"]
    assert (edge.fasteners, edge.action_kn, bench.value(edge, "c_1")) == ((1, 2), 6, 240)
    across = bench.one(fastener=slots([0, 3], "y"), **common).modes["edge"]
    assert (across.fasteners, across.action_kn, bench.value(across, "c_1")) == ((0, 3), approx(6), 80)


def test_the_one_round_hole_in_the_front_row_takes_the_whole_shear(bench):
    fastener = {"positions_mm": [[80, 80], [80, -80], [-80, 0]], "slotted": [0], "slot_direction": "x"}
    common = {"member": {"edges_mm": {"x_max": 160}}}
    edge = bench.one(fastener=fastener, load={"vx_kn": 6, "at_y_mm": -40}, **common).modes["edge"]
    alone = bench.one(fastener={"positions_mm": [[80, 0]]}, load={"vx_kn": 6}, **common).modes["edge"]
    assert edge.utilisation >= alone.utilisation * (1 - 1e-9)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"fastener": slots([0, 1, 2, 3], "x")}, "would slide"),
        ({"fastener": slots([0]), "load": {"vx_kn": 1, "vy_kn": 1}}, "slot_direction is missing"),
        ({"fastener": slots([4])}, "from 0 to 3"),
        ({"fastener": slots([0, 1, 2], ["x", "y"])}, "one for each"),
        ({"plate": {"size_mm": [99, 99], "stand_off_mm": 9}}, "thickness_mm is missing"),
        ({"plate": PLATE | {"grout_mm": 9}}, "grout_mpa is missing"),
        ({"plate": PLATE | {"stand_off_mm": 9, "grouted": True}}, "as grout_mm"),
        ({"member": {"edges_mm": {"x_min": -99}, "edge_distances_mm": {"x_min": 99}}}, "gives this edge too"),
        ({"member": {"edge_distances_mm": {"x_min": -99}}}, "x_min"),
        ({"load": {"n_kn": 5, "n_sus_kn": 2, "alpha_sus": 0.5}}, "alpha_sus must be left out"),
        ({"factors": {"set": "FR"}}, "DK"),
    ],
)
def test_what_cannot_be_checked_is_refused(bench, tables, message):
    with pytest.raises(InputError, match=message):
        bench.check(**{"load": {"vx_kn": 5}} | tables)


@pytest.mark.parametrize(("nut", "arm_mm"), [(False, 30 + 10 + 6), (True, 30 + 10)])
def test_the_lever_arm_follows_from_gap_plate_and_nut(bench, nut, arm_mm):
    mode = bench.one(plate=PLATE | {"stand_off_mm": 30, "nut_on_concrete": nut}, load={"vx_kn": 1}).modes[
        "steel_shear"
    ]
    assert bench.value(mode, "l_a") == arm_mm
    # d_s = 10.360 mm, W_el = 109.17 mm³, M⁰_Rk,s = 1.2 · 109.17 · 800 = 104.80 Nm
    assert mode.characteristic_resistance_kn == approx(104.80 / arm_mm, rel=1e-4)


def test_a_plate_over_a_gap_shields_no_concrete(bench):
    result = bench.check(plate=PLATE | {"stand_off_mm": 30}, load={"n_kn": 1}, minutes=[30])
    assert result.design.model.placement.plate_mm is None


def on_grout(bench, plate=(), **tables):
    usual = {
        "fastener": {"positions_mm": [[-60, 0], [60, 0]]},
        "member": {"cracked": False},
        "load": {"vx_kn": 4},
    }
    return bench.check(plate=PLATE | {"grout_mm": 25, "grout_mpa": 30} | dict(plate), **usual | tables)


def test_grout_to_eq_7_36(bench):
    result = on_grout(bench)
    assert result.results[0].modes["steel_shear"].characteristic_resistance_kn == approx(0.75 * 33.72)
    assert any("Eq. (7.36)" in one.text for one in result.conditions)
    thin = on_grout(bench, {"grout_mm": 6}).results[0]
    assert thin.modes["steel_shear"].characteristic_resistance_kn == approx(33.72)


@pytest.mark.parametrize(
    "change",
    [
        {"member": {}},
        {"minutes": [30]},
        {"plate": {"grout_mpa": 29}},
        {"plate": {"grout_mpa": 29, "grout_mm": 5}},
        {"plate": {"grout_mm": 41}},
        {"load": {"vx_kn": 4, "n_kn": 0.1}},
        {"load": {"vx_kn": 4, "n_kn": -50, "my_knm": 0.1}},
        {"load": {"vx_kn": 4, "t_knm": 0.01}},
        {"load": {"vy_kn": 4}},
        {"fastener": {"positions_mm": [[-59, 0], [59, 0]]}},
        {"fastener": {"positions_mm": [[-60, 0], [60, 0]], "slotted": [0]}},
    ],
)
def test_each_unmet_condition_of_eq_7_36_brings_the_lever_arm(bench, change):
    result = on_grout(bench, **change)
    gap_mm = result.design.case.plate.grout_mm
    assert bench.value(result.results[0].modes["steel_shear"], "l_a") == gap_mm + 10 + 6
    assert "grout-lever-arm" in codes(result)


def test_edge_distances_count_from_the_nearest_fastener():
    member = {"edge_distances_mm": {"x_min": 100, "y_max": 70}, "exposed_edges": ["x_min"]}
    case = load_case(
        {"fastener": {"diameter_mm": 12, "hef_mm": 99, "positions_mm": SQUARE}, "member": member}
    )
    assert case.member.edges == case.with_depth(120).member.edges == {"x_min": -180, "y_max": 150}


def test_a_point_of_application_adds_its_moments(bench):
    load = {"n_kn": 10, "vx_kn": 2, "vy_kn": -3, "at_x_mm": 20, "at_y_mm": 30, "at_z_mm": 100}
    result = bench.check(fastener={"positions_mm": SQUARE}, plate=PLATE, load=load)
    # M_x = 0.03·10 + 0.1·3, M_y = 0.1·2 − 0.02·10, T = −0.02·3 − 0.03·2
    assert list(result.design.loads[0].load.actions.values()) == approx([10, 2, -3, 0.6, 0, -0.12])


def test_the_sustained_share_is_that_of_the_worst_fastener(bench):
    # The rods take 5 ± 2.5 kN, of which 3 kN are sustained with the moment left out, and 3 ± 2.5 kN with it.
    pair, load = {"positions_mm": [[0, -100], [0, 100]]}, {"n_kn": 10, "mx_knm": 0.5}
    assert bench.one(fastener=pair, load=load | {"n_sus_kn": 4, "mx_sus_knm": 0}).alpha_sus == approx(2 / 2.5)
    assert bench.one(fastener=pair, load=load | {"n_sus_kn": 6}).alpha_sus == approx(5.5 / 7.5)


def test_pryout_takes_the_sustained_share_of_the_shear_too(bench):
    one = bench.one(load={"n_kn": 10, "n_sus_kn": 2, "vx_kn": 5, "vx_sus_kn": 4.5})
    assert bench.value(one.modes["pullout"], "α_sus") == approx(0.2)
    assert bench.value(one.modes["pryout"], "α_sus") == approx(0.9)


@pytest.mark.parametrize("load", [{"n_kn": 1, "n_sus_kn": 60}, {"vx_kn": 1, "vx_sus_kn": -60}])
def test_a_sustained_part_that_the_rest_relieves_is_checked_alone(bench, load):
    result = bench.check(load=load)
    assert [(one.load, one.passes) for one in result.results] == [
        ("load 1, sustained part", False),
        ("load 1", True),
    ]


@pytest.mark.parametrize(
    ("factors", "grade", "expected"),
    [
        ({"set": "UK"}, "8.8", (1.5, 1.5, 1.25)),
        ({"set": "DK"}, "8.8", (1.45, 1.5, 1.35)),
        ({"set": "dk"}, "10.9", (1.45, 1.5, 1.65)),
        ({"set": "DK-relaxed"}, "4.6", (1.45 * 1.1, 1.2 * 400 / 240, 400 / 240)),
        ({"set": "DK", "gamma_c": 1.7, "gamma_ms_shear": 1.3}, "8.8", (1.7, 1.5, 1.3)),
    ],
)
def test_named_sets_of_factors(bench, factors, grade, expected):
    modes = bench.one(factors=factors, fastener={"grade": grade}, load={"n_kn": 5, "vx_kn": 5}).modes
    found = [modes[name] for name in ("cone", "steel_tension", "steel_shear")]
    assert [one.characteristic_resistance_kn / one.design_resistance_kn for one in found] == approx(expected)


def test_an_etas_factor_does_not_undercut_the_annex(bench):
    product = bench.MORTAR | {"steel": {"8.8": {"gamma_ms_tension": 1.87, "gamma_ms_shear": 1.25}}}
    modes = bench.one(product=product, factors={"set": "DK"}, load={"n_kn": 5, "vx_kn": 5}).modes
    assert bench.value(modes["steel_tension"], "γ_Ms,N") == 1.87
    assert bench.value(modes["steel_shear"], "γ_Ms,V") == 1.35


def test_a_cone_in_fire_is_no_stronger_than_cold(bench):
    # Cold: s_cr,N = 720, so the diagonal pair has (2 · 720² − 620²)/720² = 1.2585 of one cone's area.
    # With e = 45 mm on both axes, ψ_ec = (1 + 90/720)⁻² = 0.7901, and N⁰ = 7.7 · √20 · 240^1.5 = 128.03 kN.
    # In fire, s_cr,N = 960 would give 1.1975 · 0.8359 = 1.0010 of N⁰, in place of 0.9944.
    fastener = {"diameter_mm": 16, "hef_mm": 240, "positions_mm": [[-50, -50], [50, 50]]}
    load = {"n_kn": 10, "at_x_mm": 45, "at_y_mm": 45}
    result = bench.check(fastener=fastener, member={"thickness_mm": 400}, load=load, minutes=[0, 30])
    cold, heated = (one.modes["cone"] for one in result.results)
    assert heated.is_capped
    assert heated.characteristic_resistance_kn == cold.characteristic_resistance_kn
    assert cold.characteristic_resistance_kn == approx(128.03 * 0.9944, rel=1e-4)
