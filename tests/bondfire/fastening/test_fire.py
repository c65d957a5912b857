"""TR 082 section 7, by hand. The bond is at a uniform 200 °C, where the bench mortar has k = 0.5."""

import json
from math import pi, sqrt

import pytest
from pytest import approx

from bondfire.reports.check_wording import remarks

GROUP = {"positions_mm": [[-60, -50], [60, -50], [-60, 50], [60, 50]], "hef_mm": 120}
CORNER = {"edges_mm": {"x_min": -140, "y_min": -250}, "concrete": "C50/60", "cracked": False}
LOAD = {"n_kn": 4, "mx_knm": 0.08, "vx_kn": -2, "alpha_sus": 0.95}

# ψ_sus,fire = 0.75 + 1 − 0.95. Class and state of the concrete count for nothing in fire.
N0_KN = 0.8 * 0.5 * 8 * pi * 12 * 120 / 1000
S_CR_MM = 7.3 * 12 * sqrt(0.8 * 14 * 0.5)  # 207.3
BOND_KN = N0_KN * (80 + 120 + S_CR_MM / 2) * (100 + S_CR_MM) / S_CR_MM**2 * (0.7 + 0.3 * 80 / (S_CR_MM / 2))
CONE_KN = 0.6 * 7.7 * sqrt(20) * 120**1.5 / 1000 * (80 + 120 + 240) * (200 + 100 + 240) / 480**2 * 0.8


@pytest.fixture(scope="module")
def corner(bench):
    product = {**bench.MORTAR, "bond": {**bench.MORTAR["bond"], "psi_c_exponent": 0.2}}
    result = bench.check(product=product, minutes=(90, 120), fastener=GROUP, member=CORNER, load=LOAD)
    return {one.minutes: one for one in result.results}


def test_pullout_of_a_group_at_a_corner(corner, bench):
    pullout = corner[90].modes["pullout"]
    assert bench.value(pullout, "N⁰_Rk,p,fi") == approx(N0_KN)
    assert bench.value(pullout, "τ_Rk,ucr,fi") == approx(7)
    assert bench.value(pullout, "c_cr,Np,fi") == approx(S_CR_MM / 2)
    assert pullout.design_resistance_kn == approx(BOND_KN / (1 + 2 * 20 / S_CR_MM))


@pytest.mark.parametrize(("minutes", "factor"), [(90, 1), (120, 0.8)])
def test_cone_of_a_group_at_a_corner(corner, minutes, factor):
    assert corner[minutes].modes["cone"].design_resistance_kn == approx(factor * CONE_KN / (1 + 40 / 480))
    assert "splitting" in corner[minutes].waived


def test_pryout_takes_the_weaker_of_cone_and_bond(corner):
    assert 0.8 * CONE_KN < CONE_KN < BOND_KN
    assert corner[90].modes["pryout"].design_resistance_kn == approx(2 * CONE_KN)


def test_pryout_follows_a_hot_bond(bench):
    pryout = bench.one(minutes=[60], bond_c=280, load={"vx_kn": 1, "alpha_sus": 0}).modes["pryout"]
    assert pryout.design_resistance_kn == approx(2 * 0.1 * 8 * pi * 1.2)


@pytest.mark.parametrize(("minutes", "factor"), [(90, 0.25), (120, 0.2)])
def test_edge_of_a_group_at_a_corner(corner, minutes, factor):
    v0_kn = 1.7 * 12 ** (0.1 * sqrt(1.5)) * 120 ** (0.1 * 0.15**0.2) * sqrt(20) * 80**1.5 / 1000
    assert corner[minutes].edges["x_min"].design_resistance_kn == approx(factor * v0_kn * 340 / 240)


def test_interaction(corner):
    result = corner[90]
    beta_n, beta_v = result.modes["cone"].utilisation, result.edges["x_min"].utilisation
    assert beta_n > result.modes["pullout"].utilisation
    expected = min(beta_n**1.5 + beta_v**1.5, (beta_n + beta_v) / 1.2)
    assert result.interaction["concrete"].utilisation == approx(expected)
    assert result.interaction["steel"].utilisation == approx((1.4**2 + 0.5**2) / (0.0843 * 13) ** 2)


def test_the_cap_on_the_cone_follows_the_factor_of_120_minutes(bench):
    fastener = {"diameter_mm": 16, "hef_mm": 260}
    cone = bench.one(minutes=[120], fastener=fastener, load={"n_kn": 1}).modes["cone"]
    assert cone.design_resistance_kn == approx(7.7 * sqrt(20) * 260**1.5 / 1000)


def test_spacing_is_capped_at_four_depths(bench):
    arguments = {
        "minutes": [30],
        "bond_c": 50,
        "fastener": {"hef_mm": 60},
        "load": {"n_kn": 1, "alpha_sus": 0},
    }
    assert bench.value(bench.one(**arguments).modes["pullout"], "s_cr,Np,fi") == 240


def test_a_group_counts_as_its_weakest_fastener(bench):
    arguments = {"minutes": [60], "fastener": GROUP, "member": CORNER, "load": LOAD}
    uneven = bench.one(bond_c=[120, 120, 200, 150], **arguments).modes["pullout"]
    assert uneven.design_resistance_kn == approx(BOND_KN / (1 + 40 / S_CR_MM))


@pytest.mark.parametrize(("readings", "k"), [({}, 0.25), ({"bond_temperature": "mean"}, 0.5)])
def test_bond_takes_the_hottest_side_unless_told_otherwise(bench, readings, k):
    result = bench.one(minutes=[60], hottest_c=250, readings=readings, load={"n_kn": 1, "alpha_sus": 0})
    assert result.modes["pullout"].design_resistance_kn == approx(k * 8 * pi * 1.2)


def test_zero_bond_fails_without_dividing_by_zero(bench):
    checked = bench.check(minutes=[0, 60], bond_c=400, fastener=GROUP, member=CORNER, load=LOAD)
    result = json.loads(json.dumps(checked.to_dict(), allow_nan=False))["results"][1]
    for mode in (result["modes"]["pullout"], result["modes"]["pryout"]):
        assert (mode["status"], mode["design_resistance_kn"], mode["utilisation"]) == ("fails", 0, None)
    assert (result["passes"], result["governing"], checked.rating_minutes) == (False, "pullout", None)
    assert "Fails with no resistance left: pull-out, pry-out." in remarks(checked.results[1])


@pytest.mark.parametrize(
    ("fastener", "tension_kn", "shear_kn"),
    [
        ({}, 84.3 * 0.015, 84.3 * 0.015),  # Table D.1, with no k₆
        ({"grade": "A4-70"}, 84.3 * 0.025, 84.3 * 0.025),  # Table D.2
        ({"steel_method": "annex-b"}, 0.051 * 0.8 * 67.44, 0.051 * 0.8 * 33.72),
        ({"steel_method": "temperature"}, 0.78 * 0.8 * 67.44, 0.78 * 0.8 * 33.72),
        ({"steel_method": "temperature", "grade": "B500B"}, 0.7 * 18 * pi, 0.7 * 9 * pi),  # Table 7.2
    ],
)
def test_steel_by_each_method(bench, fastener, tension_kn, shear_kn):
    modes = bench.one(minutes=[60], steel_c=500, fastener=fastener, load={"n_kn": 1, "vx_kn": 1}).modes
    assert modes["steel_tension"].design_resistance_kn == approx(tension_kn)
    assert modes["steel_shear"].design_resistance_kn == approx(shear_kn)
    assert (
        modes["steel_tension"].method == modes["steel_shear"].method == fastener.get("steel_method", "stress")
    )


@pytest.mark.parametrize(("steel_c", "k"), [(250, 1), (350, 0.9), (930, 0.054 * 0.8), (1250, 0)])
def test_steel_between_the_rows_of_table_7_1(bench, steel_c, k):
    fastener = {"steel_method": "temperature"}
    result = bench.one(minutes=[60], steel_c=steel_c, fastener=fastener, load={"n_kn": 1})
    assert result.modes["steel_tension"].design_resistance_kn == approx(k * 67.44)


@pytest.mark.parametrize(
    ("method", "shear_kn"), [("stress", 84.3 * 0.015), ("annex-b", 0.0408 * 0.8 * 33.72)]
)
def test_k7_is_part_of_eq_7_12_but_not_of_eq_d_6(bench, method, shear_kn):
    product, fastener = {**bench.MORTAR, "factors": {"k7": 0.8}}, {**GROUP, "steel_method": method}
    result = bench.one(product=product, minutes=[60], fastener=fastener, load={"vx_kn": 1})
    assert result.modes["steel_shear"].design_resistance_kn == approx(shear_kn)


def test_the_etas_steel_value_comes_first_and_is_never_replaced_when_chosen(bench):
    product = {**bench.MORTAR, "steel": {"8.8": {"n_rk_s_fi_kn": {"R60": {"M12": 2.5}}}}}

    def steel(minutes, **fastener):
        result = bench.one(product=product, minutes=[minutes], fastener=fastener, load={"n_kn": 1})
        return result.modes["steel_tension"].method, result.modes["steel_tension"].design_resistance_kn

    assert steel(45) == ("eta", 2.5)
    assert steel(45, steel_method="stress") == ("stress", approx(84.3 * 0.015))
    assert steel(90) == ("stress", approx(84.3 * 0.013))
    assert steel(90, steel_method="eta") == (None, None)


@pytest.mark.parametrize("method", ["stress", "annex-b"])
def test_lever_arm_takes_the_tabulated_stress(bench, method):
    fastener, plate = {"steel_method": method}, {"lever_arm_mm": 20}
    mode = bench.one(minutes=[30], fastener=fastener, plate=plate, load={"vx_kn": 0.1}).modes["steel_shear"]
    assert mode.design_resistance_kn == approx(104.8 * 20 / 800 / 20, rel=1e-3)
    assert mode.method == "stress"


@pytest.mark.parametrize(("readings", "gamma"), [({}, 1.1 * 1.4), ({"gamma_inst_in_fire": False}, 1.1)])
def test_partial_factors(bench, readings, gamma):
    factors = {"gamma_m_fi": 1.1, "gamma_inst": 1.4, "gamma_c": 3, "gamma_ms_tension": 3}
    modes = bench.one(minutes=[60], factors=factors, readings=readings, load={"n_kn": 1, "vx_kn": 1}).modes
    found = {
        name: mode.characteristic_resistance_kn / mode.design_resistance_kn for name, mode in modes.items()
    }
    assert found == approx(
        {"steel_tension": 1.1, "steel_shear": 1.1, "pryout": 1.1, "cone": gamma, "pullout": gamma}
    )


@pytest.mark.parametrize("allowed", [False, True])
def test_compression_helps_the_cone_only_on_request(bench, allowed):
    arguments = {
        "plate": {"size_mm": [200, 200]},
        "load": {"mx_knm": 0.1},
        "readings": {"psi_m_in_fire": allowed},
    }
    assert (bench.value(bench.one(minutes=[60], **arguments).modes["cone"], "ψ_M,N") > 1) == allowed


def test_a_doubtful_cell_of_annex_b_carries_a_warning(bench):
    fastener = {"diameter_mm": 24, "steel_method": "annex-b"}
    mode = bench.one(minutes=[15], fastener=fastener, load={"n_kn": 1}).modes["steel_tension"]
    assert mode.design_resistance_kn == approx(0.321 * 640 * 0.353)
    assert any("above the trend" in str(step) for step in mode.steps)
