"""Splitting by hand. With c = 100 and c_cr,sp = 200 mm, A/A⁰ = 0.75 and ψ_s = 0.85."""

from math import pi, sqrt

import pytest
from pytest import approx

NEAR = {"n": 1, "c_cr_sp": 200, "edges": {"x_min": -100}}
BOND_KN, CONE_KN = 8 * pi * 1.2, 7.7 * sqrt(20)


@pytest.mark.parametrize(
    ("arguments", "kn"),
    [
        ({}, BOND_KN),
        ({"rod": {"tau_cr": 12}}, CONE_KN),
        ({"n0_sp": 20}, 20),
        ({"n0_sp": 20, "h_min": 130}, 20 * (250 / 130) ** (2 / 3)),
        ({"n0_sp": 20, "h_min": 130, "h": 150}, 20 * (150 / 130) ** (2 / 3)),
        ({"n0_sp": 20, "cracked": False, "splitting_reinforcement": True}, 20),
    ],
)
def test_resistance(r_k, arguments, kn):
    assert r_k("splitting", **NEAR, **arguments) == approx(kn * 0.75 * 0.85)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"minutes": 60}, "in fire"),
        ({"splitting_reinforcement": True}, "0.3 mm"),
        ({"c_cr_sp": None, "edges": {"x_min": -1000}}, "= 1000 mm"),
        ({"edges": {"x_min": -200}}, "within c_cr,sp = 200 mm"),
        ({"edges": {"x_min": -240}, "points": [(0, 0), (100, 0)]}, "1.2·c_cr,sp = 240 mm"),
    ],
)
def test_waived(verified, arguments, words):
    result = verified(**NEAR | arguments)
    assert words in result.waived["splitting"]
    assert "splitting" not in result.modes


def test_just_inside_each_waiver(r_k, why_not):
    assert "c_cr,sp" in why_not("splitting", n=1, edges={"x_min": -999})
    pair = {"edges": {"x_min": -239}, "points": [(0, 0), (100, 0)]}
    assert r_k("splitting", **NEAR | pair) == approx(BOND_KN * 500 / 400)
