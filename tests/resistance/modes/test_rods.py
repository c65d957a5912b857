"""Steel by hand: A_s = 84.3 mm², and f_uk = 800 MPa with f_yk/f_uk = 0.8 unless a grade is named."""

from math import pi, sqrt

import pytest
from pytest import approx

N_KN, V_KN = 84.3 * 0.8, 0.5 * 84.3 * 0.8
W_MM3 = pi * sqrt(4 * 84.3 / pi) ** 3 / 32
LOAD = {"n": 1, "v": (1, 0)}


@pytest.mark.parametrize(
    ("grade", "n_rd_kn", "v_rd_kn"),
    [
        ("8.8", N_KN / 1.5, V_KN / 1.25),
        ("4.6", 84.3 * 0.4 / 2, 0.6 * 84.3 * 0.4 / (400 / 240)),
        ("10.9", 84.3 / 1.4, 0.5 * 84.3 / 1.5),
    ],
)
def test_ambient(verified, grade, n_rd_kn, v_rd_kn):
    modes = verified(n=10, v=(3, 4), grade=grade).modes
    assert modes["steel_tension"].value == approx(10 / n_rd_kn)
    assert modes["steel_shear"].value == approx(5 / v_rd_kn)


def test_the_etas_values_come_first_and_k7_is_for_groups(verified, r_k):
    given = {"n_rk_s_kn": 50, "v0_rk_s_kn": 20, "gamma_ms_tension": 2}
    assert verified(n=5, given=given).modes["steel_tension"].value == approx(5 / 25)
    assert r_k("steel_shear", v=(1, 0), given=given, k7=0.8) == 20
    assert r_k("steel_shear", v=(1, 0), given=given, k7=0.8, points=[(0, 0), (0, 99)]) == approx(16)


@pytest.mark.parametrize(
    ("choice", "method", "n_kn", "v_kn"),
    [
        ({}, "stress", 84.3 * 0.015, 84.3 * 0.015),  # Table D.1, R60
        ({"fallback": "temperature"}, "temperature", 0.23 * 0.8 * N_KN, 0.23 * 0.8 * V_KN),  # Table 7.1
        ({"fallback": "temperature", "element": "weaker-nut"}, "stress", 84.3 * 0.015, 84.3 * 0.015),
        ({"method": "temperature", "steel_c": 650}, "temperature", 0.28 * N_KN, 0.28 * V_KN),
        ({"method": "temperature", "steel_c": 350}, "temperature", 0.9 * N_KN, 0.9 * V_KN),
        ({"method": "temperature", "steel_c": 300, "standard_fire": False}, "temperature", N_KN, V_KN),
        ({"method": "annex-b"}, "annex-b", 0.051 * 0.8 * N_KN, 0.051 * 0.8 * V_KN),
        ({"given": {"n_rk_s_fi_kn": 3, "v_rk_s_fi_kn": 2}, "fallback": "temperature"}, "eta", 3, 2),
    ],
)
def test_each_method_in_fire(verified, choice, method, n_kn, v_kn):
    modes = verified(**LOAD, minutes=60, **choice).modes
    found = [(modes[name].method, modes[name].design.value) for name in ("steel_tension", "steel_shear")]
    assert found == [(method, approx(n_kn)), (method, approx(v_kn))]


def test_the_hottest_rod_governs(verified):
    pair = {"points": [(0, 0), (0, 500)], "steel_c": [500, 800], "method": "temperature"}
    mode = verified(n=[2, 1], minutes=60, **pair).modes["steel_tension"]
    assert (mode.fasteners, mode.value) == ((1,), approx(1 / (0.11 * 0.8 * N_KN)))


def test_lever_arm(r_k):
    m0_nm = 1.2 * W_MM3 * 0.8
    assert r_k("steel_shear", v=(1, 0), lever_arm=30) == approx(m0_nm / 30)
    assert r_k("steel_shear", v=(1, 0), lever_arm=30, restrained=True) == approx(2 * m0_nm / 30)
    assert r_k("steel_shear", v=(1, 0), n=N_KN / 1.5 / 4, lever_arm=30) == approx(0.75 * m0_nm / 30)
    assert r_k("steel_shear", v=(1, 0), lever_arm=30, given={"m0_rk_s_nm": 90}) == approx(3)
    assert r_k("steel_shear", v=(1, 0), lever_arm=1) == approx(V_KN)  # never more than without one


@pytest.mark.parametrize(
    ("given", "method", "kn"), [({}, "stress", 1.2 * W_MM3 * 0.015 / 30), ({"m0_rk_s_fi_nm": 6}, "eta", 0.2)]
)
def test_bending_in_fire_has_no_factor(verified, given, method, kn):
    mode = verified(v=(1, 0), minutes=60, lever_arm=30, method="temperature", given=given).modes[
        "steel_shear"
    ]
    assert (mode.method, mode.characteristic.value) == (method, approx(kn))


@pytest.mark.parametrize(
    ("mode", "arguments", "words"),
    [
        ("steel_tension", {"grade": None}, "no fastener.grade"),
        ("steel_tension", {"element": "internal-thread"}, "no plain rod"),
        ("steel_tension", {"screw": {}}, "no plain rod"),
        ("steel_shear", {"grade": "12.9"}, "ends at f_uk = 1000"),
        ("steel_tension", {"minutes": 60, "grade": None}, "no fastener.grade"),
        ("steel_tension", {"minutes": 60, "method": "eta"}, "no n_rk_s_fi_kn"),
        ("steel_tension", {"minutes": 60, "rod": {"area": None}}, "stress area is not known"),
        ("steel_tension", {"minutes": 60, "standard_fire": False}, "ISO 834 fire only"),
        ("steel_tension", {"minutes": 121}, "at most 120"),
        ("steel_tension", {"minutes": 181, "method": "annex-b"}, "at most 180"),
        ("steel_tension", {"minutes": 60, "method": "temperature", "element": "fine-thread"}, "footnote 1"),
        ("steel_tension", {"minutes": 60, "method": "temperature", "steel_c": []}, "a finite number"),
        (
            "steel_shear",
            {"minutes": 60, "method": "temperature", "standard_fire": False, "lever_arm": 9},
            "ISO",
        ),
    ],
)
def test_not_verified(why_not, mode, arguments, words):
    assert words in why_not(mode, **LOAD, **arguments)
