"""EN 1992-4 at ambient temperature. Apart from the published example, each value is worked by hand here."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from bondfire.api.design import check

SQUARE = [[-50, -50], [50, -50], [-50, 50], [50, 50]]
CONE_KN = 7.7 * sqrt(20) * 100**1.5 / 1000  # one fastener, 34.435
BOND_KN = 8 * pi * 12 * 100 / 1000  # 30.159


@pytest.fixture(scope="module")
def worked(bench):
    """Hilti PROFIS Engineering 3.1.38, as simonhansen8/Befaestning-i-beton transcribes its report."""
    return check(bench.examples / "worked.toml")


def test_published_forces(worked):
    (result,) = worked.results
    assert result.tension_kn == approx([21.943, 20.282, 13.639, 11.978, 9.152, 7.491, 0.847, 0], rel=1e-3)
    assert result.compression_kn == approx(13.331, rel=1e-3)
    assert [hypot(*force) for force in result.shear_kn] == approx([7.783] * 8, rel=1e-3)


@pytest.mark.parametrize(
    ("mode", "published_kn"),
    [
        ("steel_tension", 130.667),
        ("pullout", 119.299),
        ("cone", 88.668),
        ("steel_shear", 72.593),
        ("pryout", 286.759),
    ],
)
def test_published_resistances(worked, mode, published_kn):
    assert worked.results[0].modes[mode].design_resistance_kn == approx(published_kn, rel=2e-5)


def test_published_interaction_passes_by_the_linear_rule_alone(worked, bench):
    (result,) = worked.results
    assert result.interaction["concrete"].utilisation == approx(0.983, rel=1e-3)
    assert result.modes["cone"].utilisation ** 1.5 + result.modes["pryout"].utilisation ** 1.5 > 1
    assert (worked.passes, result.governing, worked.heat_model) == (True, "concrete_interaction", None)
    assert bench.recompute(worked) > 40


def test_an_area_that_is_no_rectangle_shows_its_strips(worked):
    (area,) = [step for step in worked.results[0].modes["cone"].steps if step.symbol == "A_c,N"]
    assert (area.numbers, area.value) == ("360 · 900 + 180 · 810", approx(469_800))


def test_group_at_a_corner_with_eccentricity(bench):
    result = bench.one(
        fastener={"positions_mm": SQUARE, "hef_mm": 80},
        member={"edges_mm": {"x_min": -130, "y_max": 150}, "concrete": "C30/37", "cracked": False},
        load={"n_kn": 20, "mx_knm": 0.3, "my_knm": -0.2, "alpha_sus": 0.9},
        factors={"gamma_inst": 1.2},
    )
    # s_cr = 240 for both modes; c = 80 and 100; e = 10 and 15.
    shared = (80 + 100 + 120) * (100 + 100 + 120) / 240**2 * (0.7 + 0.3 * 80 / 120) * 0.9
    shared /= (1 + 20 / 240) * (1 + 30 / 240) * 1.5 * 1.2
    assert result.modes["cone"].design_resistance_kn == approx(11 * sqrt(30) * 80**1.5 / 1000 * shared)
    psi0_g = 2 - (14 / (11 * sqrt(80 * 30) / (pi * 12))) ** 1.5
    psi_g = psi0_g - sqrt(100 / 240) * (psi0_g - 1)
    assert psi_g > 1
    assert result.modes["pullout"].design_resistance_kn == approx(0.8 * 14 * pi * 12 * 0.08 * shared * psi_g)


def test_narrow_member(bench):
    """The standard's own figures: c = 110, 100, 120 and 80, s = 210 and h_ef = 200 give h'_ef = 80."""
    cone = bench.one(
        fastener={"positions_mm": [[-105, 0], [105, 0]], "hef_mm": 200},
        member={"edges_mm": {"x_min": -215, "x_max": 205, "y_min": -120, "y_max": 80}},
        load={"n_kn": 5},
    ).modes["cone"]
    assert bench.value(cone, "h′_ef") == approx(80)
    expected_kn = 7.7 * sqrt(20) * 80**1.5 / 1000 * 420 * 200 / 240**2 * (0.7 + 0.3 * 80 / 120)
    assert cone.characteristic_resistance_kn == approx(expected_kn)


def test_compression_under_the_plate_helps_the_cone(bench):
    result = bench.one(plate={"size_mm": [200, 200]}, load={"mx_knm": 1})
    # The neutral axis of a cracked section: 200·x²/2 = 7·84.3·(100 − x).
    depth_mm = (-590.1 + sqrt(590.1**2 + 400 * 59010)) / 200
    z_mm = 100 - depth_mm / 3
    assert result.tension_kn == approx([1000 / z_mm])
    assert result.modes["cone"].characteristic_resistance_kn == approx(CONE_KN * (2 - z_mm / 150))


def test_a_distant_fastener_lends_no_strength_to_a_close_pair(bench):
    positions = [[-500, -30], [-500, 30], [1000, 0]]
    cone = bench.one(fastener={"positions_mm": positions}, load={"n_kn": 30}).modes["cone"]
    assert cone.fasteners == (0, 1)
    assert cone.utilisation == approx(20 / (CONE_KN * 360 / 300 / 1.5))
    assert cone.design_resistance_kn == approx(30 / cone.utilisation)


def test_splitting(bench):
    product = {**bench.MORTAR, "splitting": {"c_cr_sp_per_hef": 2}, "installation": {"h_min_mm": 130}}
    near = {"member": {"edges_mm": {"x_max": 100}}, "load": {"n_kn": 5, "alpha_sus": 0}}
    psi_h = (250 / 130) ** (2 / 3)  # (h_ef + 1.5·c)/h_min, below both h/h_min and 2
    expected_kn = BOND_KN * 300 * 400 / 400**2 * 0.85 * psi_h / 1.5
    assert bench.one(product=product, **near).modes["splitting"].design_resistance_kn == approx(expected_kn)
    assert bench.one(**near).modes["splitting"].status == "not verified"


@pytest.mark.parametrize(
    ("positions", "member", "checked"),
    [
        ([[0, 0]], {"edges_mm": {"x_max": 200}}, False),
        ([[0, -50], [0, 50]], {"edges_mm": {"x_max": 239}}, True),
        ([[0, -50], [0, 50]], {"edges_mm": {"x_max": 240}}, False),
        ([[0, 0]], {"edges_mm": {"x_max": 99}, "splitting_reinforcement": True}, False),
        ([[0, 0]], {"edges_mm": {"x_max": 99}, "splitting_reinforcement": True, "cracked": False}, True),
    ],
)
def test_splitting_is_waived_only_as_the_standard_says(bench, positions, member, checked):
    product = {**bench.MORTAR, "splitting": {"c_cr_sp_mm": 200}}
    result = bench.one(product=product, fastener={"positions_mm": positions}, member=member, load={"n_kn": 5})
    assert ("splitting" in result.modes, "splitting" in result.waived) == (checked, not checked)


@pytest.mark.parametrize(
    ("grade", "tension_kn", "shear_kn"),
    [
        ("4.6", 84.3 * 0.4 / 2.0, 0.6 * 84.3 * 0.4 / (400 / 240)),
        ("8.8", 84.3 * 0.8 / 1.5, 0.5 * 84.3 * 0.8 / 1.25),
        ("10.9", 84.3 / 1.4, 0.5 * 84.3 / 1.5),
        ("A4-70", 84.3 * 0.7 / (1.2 * 700 / 450), 0.5 * 84.3 * 0.7 / (700 / 450)),
        ("B500B", 36 * pi * 0.54 / 1.4, 0.5 * 36 * pi * 0.54 / 1.5),
    ],
)
def test_steel(bench, grade, tension_kn, shear_kn):
    result = bench.one(fastener={"grade": grade}, load={"n_kn": 5, "vy_kn": 4})
    assert result.modes["steel_tension"].design_resistance_kn == approx(tension_kn)
    assert result.modes["steel_shear"].design_resistance_kn == approx(shear_kn)
    assert result.interaction["steel"].utilisation == approx((5 / tension_kn) ** 2 + (4 / shear_kn) ** 2)


@pytest.mark.parametrize(("restrained", "alpha_m"), [(False, 1), (True, 2)])
def test_lever_arm(bench, restrained, alpha_m):
    result = bench.one(plate={"lever_arm_mm": 40, "restrained": restrained}, load={"n_kn": 9, "vx_kn": 1})
    moment_nm = 104.8  # as ETAs list for M12 of grade 8.8
    expected_kn = alpha_m * moment_nm * (1 - 9 / 44.96) / 40 / 1.25
    assert result.modes["steel_shear"].design_resistance_kn == approx(expected_kn, rel=1e-3)
    assert "steel" not in result.interaction


def edge_kn(c1_mm, k9=1.7, d_mm=12, l_f_mm=100):
    size = d_mm ** (0.1 * sqrt(l_f_mm / c1_mm)) * l_f_mm ** (0.1 * (d_mm / c1_mm) ** 0.2)
    return k9 * size * sqrt(20) * c1_mm**1.5 / 1000


def test_each_edge_of_a_corner_under_inclined_shear(bench):
    result = bench.one(
        fastener={"positions_mm": SQUARE},
        member={"edges_mm": {"x_max": 170, "y_min": -150, "x_min": -900}, "thickness_mm": 160},
        load={"vx_kn": 8, "vy_kn": 6},
    )
    # x_max: its row takes all 8 kN towards it and half of the 6 kN along it.
    area = (100 + 100 + 180) * 160 / (4.5 * 120**2)
    psi = (0.7 + 0.3 * 100 / 180) * sqrt(180 / 160) / sqrt((64 + 0.25 * 9) / 73)
    assert result.edges["x_max"].utilisation == approx(sqrt(73) / (edge_kn(120) * area * psi / 1.5))
    # y_min: the 6 kN point away, and half of the 8 kN runs along it.
    area = (150 + 100 + 120) * 150 / (4.5 * 100**2)
    assert result.edges["y_min"].utilisation == approx(4 / (edge_kn(100) * area * 0.94 * 2 / 1.5))
    assert result.modes["edge"].edge == "x_max"
    assert result.edges["x_min"].action_kn == approx(3)


def test_narrow_thin_member_in_shear(bench):
    """The standard's own figures: c₁ = 200, h = 120, c₂ = 150 and 100, and s = 100 give c'₁ = 100."""
    edge = bench.one(
        fastener={"positions_mm": [[0, -50], [0, 50]], "hef_mm": 80},
        member={"edges_mm": {"x_max": 200, "y_min": -200, "y_max": 150}, "thickness_mm": 120},
        load={"vx_kn": 5},
    ).edges["x_max"]
    expected_kn = edge_kn(100, l_f_mm=80) * 350 * 120 / 45_000 * 0.9 * sqrt(150 / 120)
    assert edge.characteristic_resistance_kn == approx(expected_kn)


@pytest.mark.parametrize(
    ("fastener", "member", "expected_kn"),
    [
        ({}, {"cracked": False, "edge_reinforcement": True}, edge_kn(100, k9=2.4)),
        ({}, {"edge_reinforcement": True}, 1.4 * edge_kn(100)),
        ({"hef_mm": 200}, {}, edge_kn(100, l_f_mm=144)),
        ({"diameter_mm": 30, "hef_mm": 350}, {"thickness_mm": 500}, edge_kn(100, d_mm=30, l_f_mm=300)),
    ],
)
def test_single_fastener_at_an_edge(bench, fastener, member, expected_kn):
    result = bench.one(fastener=fastener, member={"edges_mm": {"y_max": 100}, **member}, load={"vy_kn": 1})
    assert result.modes["edge"].characteristic_resistance_kn == approx(expected_kn)


@pytest.mark.parametrize(("virtual", "psi_s"), [(True, 0.7 + 0.3 * 60 / 150), (False, 0.7 + 0.3 * 100 / 150)])
def test_two_fasteners_in_torsion(bench, virtual, psi_s):
    result = bench.one(
        fastener={"positions_mm": [[0, -60], [0, 60]]},
        member={"edges_mm": {"x_max": 100}},
        load={"t_knm": 0.6, "alpha_sus": 0},
        readings={"virtual_edges_in_psi_s": virtual},
    )
    # 5 kN each way. Pry-out takes one fastener, up to the virtual edge; bond is weaker than the cone.
    assert result.modes["pryout"].utilisation == approx(5 / (2 * BOND_KN * 250 * 210 / 300**2 * psi_s / 1.5))
    assert (result.modes["pryout"].action_kn, len(result.modes["pryout"].fasteners)) == (approx(5), 1)
    assert result.modes["edge"].utilisation == approx(5 / (0.8 * edge_kn(100) / 1.5))


def test_pryout_takes_the_eccentricity_of_the_shear(bench):
    load = {"vx_kn": 10, "t_knm": 0.2, "n_kn": 4, "my_knm": 0.1}
    square = {"fastener": {"positions_mm": SQUARE}, "readings": {"opposing_shear": "forces"}}
    pryout = bench.one(**square, load={**load, "alpha_sus": 0}).modes["pryout"]
    assert bench.value(pryout, "N_Rk,c") == approx(CONE_KN * (400 / 300) ** 2 / (1 + 40 / 300))


def test_a_fastener_just_behind_the_nearest_is_not_spared(bench):
    """Fastener 1 is 1 mm further from the edge than fastener 0, but in a corner."""
    edge = bench.one(
        fastener={"positions_mm": [[0.5, -300], [-0.5, 300]]},
        member={"edges_mm": {"x_max": 100, "y_max": 350}},
        load={"vx_kn": 4},
    ).edges["x_max"]
    assert edge.fasteners == (1,)
    assert edge.utilisation == approx(4 / (edge_kn(100.5) * 200.75 / 301.5 * (0.7 + 15 / 150.75) / 1.5))
