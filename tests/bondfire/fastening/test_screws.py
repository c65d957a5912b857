"""TR 075, by hand. No third-party example is published. The screws are 10 × 100 mm."""

from math import sqrt

import pytest
from pytest import approx

from bondfire.errors import InputError

SCREW = {"diameter_mm": 10, "grade": None}
GROUP = {**SCREW, "positions_mm": [[-40, -60], [40, -60], [-40, 60], [40, 60]]}


@pytest.mark.parametrize(
    ("cracked", "alpha_sus", "expected_kn"),
    [
        (True, 0.7, 20),
        (False, 0.7, 34),
        (True, 0.9, 20 * (1 + 0.7 - 0.9)),  # Eq. (18) leaves the sum as EN 1992-4 Eq. (7.14b) would
        (False, 0.9, 34 * (1 + 0.7 - 0.9)),
    ],
)
def test_single_screw(bench, cracked, alpha_sus, expected_kn):
    load = {"n_kn": 5, "alpha_sus": alpha_sus}
    result = bench.one(product=bench.SCREW, fastener=SCREW, member={"cracked": cracked}, load=load)
    assert result.modes["pullout"].design_resistance_kn == approx(expected_kn / 1.5)


@pytest.mark.parametrize(("cracked", "cs", "b", "k3"), [(True, 12, 8, 7.7), (False, 20, 14, 11)])
def test_eccentric_group_at_an_edge(bench, cracked, cs, b, k3):
    pullout = bench.one(
        product=bench.FULL_SCREW,
        fastener=GROUP,
        member={"cracked": cracked, "concrete": "C30/37", "edges_mm": {"x_max": 110}},
        load={"n_kn": 20, "mx_knm": 0.3, "my_knm": 0.1, "alpha_sus": 0.8},
    ).modes["pullout"]
    cs, b = cs * 1.5**0.5, b * 1.5**0.1
    phi = b / (cs + b)
    psi_sus = (phi - 0.1) / phi
    phi_ucr = 14 * 1.5**0.1 / (20 * 1.5**0.5 + 14 * 1.5**0.1)  # the higher, in both states
    s_cr = 4.1 * sqrt((1 - 0.1 / phi_ucr) * 10 / 100 * 34_000)  # 205 mm: in kN it would be 6.5
    screws = 4 * cs / (1 + 2 * 5 / 80) / (1 + 2 * 15 / 120)
    psi0_g = 2 - (b / (k3 * sqrt(30))) ** 1.5
    psi_g = psi0_g - sqrt(100 / s_cr) * (psi0_g - 1)
    area = (s_cr / 2 + 80 + 70) * (s_cr + 120) / s_cr**2
    mortar = b * area * psi_sus * psi_g * (0.7 + 0.3 * 140 / s_cr) / (1 + 10 / s_cr) / (1 + 30 / s_cr)
    alpha_b = 1 - (1 - phi) * (s_cr - 100) / s_cr
    assert bench.value(pullout, "s_cr,Np") == approx(s_cr)
    assert pullout.characteristic_resistance_kn == approx(screws + alpha_b * mortar)
    numbers = (12, 13, 14, 15, 16, 18, 19, 20, 21) if cracked else (1, 2, 3, 4, 5, 7, 9, 10, 11)
    assert {f"TR 075 Eq. ({number})" for number in numbers} <= {step.clause for step in pullout.steps}


def test_sustained_load_can_leave_the_screw_alone(bench):
    product = {**bench.SCREW, "screw": {**bench.SCREW["screw"], "psi0_sus": 0.6}}  # ψ_sus = 0
    result = bench.one(product=product, fastener=GROUP, load={"n_kn": 5})
    assert result.modes["pullout"].characteristic_resistance_kn == approx(4 * 12)


def test_pryout_ignores_the_weaker_pullout(bench):
    pryout = bench.one(product=bench.SCREW, fastener=SCREW, load={"vx_kn": 5}).modes["pryout"]
    assert pryout.design_resistance_kn == approx(2 * 7.7 * sqrt(20) / 1.5)


def test_splitting_starts_from_the_single_screw(bench):
    member, load = {"edges_mm": {"x_max": 75}, "thickness_mm": 140}, {"n_kn": 5, "alpha_sus": 0.8}
    result = bench.one(product=bench.FULL_SCREW, fastener=SCREW, member=member, load=load)
    assert result.modes["splitting"].characteristic_resistance_kn == approx(18 * 0.75 * 0.85)


@pytest.mark.parametrize(("category", "basic_kn"), [("C1", 16), ("C2", 8)])
def test_seismic_substitutions(bench, category, basic_kn):
    def checked(**load):
        load = {"n_kn": 2, "alpha_sus": 0, "situation": category, **load}
        return bench.check(product=bench.FULL_SCREW, fastener=SCREW, member={"cracked": False}, load=load)

    bare, reduced = checked().results[0].modes["pullout"], checked(alpha_eq=0.85)
    assert (bare.characteristic_resistance_kn, bare.status) == (approx(basic_kn), "not verified")
    modes = reduced.results[0].modes
    assert modes["pullout"].design_resistance_kn == approx(0.85 * basic_kn / 1.5)
    assert modes["cone"].status == modes["steel_tension"].status == "not verified"
    assert not reduced.passes
    assert any("seismic design" in condition.text for condition in reduced.conditions)


def test_fire_counts_the_screw_alone(bench):
    load = {"n_kn": 4, "mx_knm": 0.06, "vx_kn": 1}
    checked = bench.check(product=bench.FULL_SCREW, fastener=GROUP, minutes=[60], load=load)
    modes, hef_mm = checked.results[0].modes, 0.85 * (100 - 5 - 5)
    single_kn = hef_mm / 200 * 7.7 * sqrt(20) * hef_mm**1.5 / 1000 * (0.5 + hef_mm / 200)
    cone_kn = single_kn * (4 * hef_mm + 80) * (4 * hef_mm + 120) / (4 * hef_mm) ** 2
    assert modes["cone"].design_resistance_kn == approx(cone_kn / (1 + 30 / (4 * hef_mm)))
    assert modes["pryout"].design_resistance_kn == approx(2 * cone_kn)
    assert modes["pullout"].utilisation == approx(1.25 / 3.0)  # the worst screw, against R90
    assert modes["steel_tension"].design_resistance_kn == modes["steel_shear"].design_resistance_kn == 3
    assert checked.heat_model is None


def test_depth_in_fire_is_at_most_eight_holes(bench):
    product = {**bench.FULL_SCREW, "screw": {**bench.FULL_SCREW["screw"], "hnom_mm": 115}}
    cone = bench.one(product=product, fastener=SCREW, minutes=[60], load={"n_kn": 1}).modes["cone"]
    assert bench.value(cone, "h_ef,fi") == 80


def test_the_etas_pullout_does_not_hold_near_a_heated_side(bench):
    member = {"edges_mm": {"x_max": 200}, "exposed_edges": ["x_max"]}
    result = bench.one(
        product=bench.FULL_SCREW, fastener=SCREW, member=member, minutes=[30], load={"n_kn": 1}
    )
    assert (result.modes["pullout"].status, result.modes["steel_tension"].status) == (
        "not verified",
        "passes",
    )


def test_steel_without_the_etas_values_needs_a_grade_and_a_stress_area(bench):
    screw = {
        key: value
        for key, value in bench.FULL_SCREW["screw"].items()
        if not key.startswith(("gamma", "n_rk_s_fi"))
    }
    product = {**bench.FULL_SCREW, "screw": {**screw, "stress_area_mm2": 60}}
    result = bench.check(
        product=product, fastener={**SCREW, "grade": "8.8"}, minutes=[0, 60], load={"n_kn": 1}
    )
    found_kn = [one.modes["steel_tension"].design_resistance_kn for one in result.results]
    assert found_kn == approx([55 / 1.5, 60 * 13 / 1000])  # Table D.1, 10 mm, R60


def test_fire_has_no_fallback(bench):
    result = bench.one(
        product=bench.SCREW, fastener={**SCREW, "grade": "8.8"}, minutes=[30], load={"n_kn": 0.1}
    )
    assert {mode.status for mode in result.modes.values()} == {"not verified"}
    assert "n_rk_p_fi_kn" in result.modes["pullout"].reason
    assert not result.passes


@pytest.mark.parametrize(
    ("fastener", "words"),
    [({"hef_mm": 120}, "hef_mm = 120 must be 100"), ({"steel_method": "annex-b"}, "must be eta or stress")],
)
def test_what_tr_075_does_not_cover_is_refused(bench, fastener, words):
    with pytest.raises(InputError, match=words):
        bench.check(product=bench.FULL_SCREW, fastener={**SCREW, **fastener}, load={"n_kn": 1})
