"""Pry-out by hand, with k_8 = 2."""

from math import pi, sqrt

import pytest
from pytest import approx

BOND_KN, CONE_KN = 8 * pi * 1.2, 7.7 * sqrt(20)
STRONG = {"rod": {"tau_cr": 20}, "points": [(0, 0), (100, 0)]}  # so that the cone governs


@pytest.mark.parametrize(
    ("arguments", "kn"),
    [
        ({}, BOND_KN),
        ({"rod": {"tau_cr": 20}}, CONE_KN),
        ({"minutes": 60, "bond_c": 20}, CONE_KN / 2),
        ({"minutes": 60, "bond_c": 280}, BOND_KN / 10),
        ({"screw": {}}, CONE_KN),  # although its pull-out is only 10 kN
        ({"screw": {}, "minutes": 60}, CONE_KN * 0.6**1.5 * 0.3),
    ],
)
def test_the_weaker_of_cone_and_bond(r_k, arguments, kn):
    assert r_k("pryout", v=(1, 0), **arguments) == approx(2 * kn)


def test_eccentric_shear(verified):
    mode = verified(v=[(0, 1), (0, 3)], **STRONG).modes["pryout"]
    assert mode.value == approx(4 * 1.5 / (2 * CONE_KN * 400 / 300 / (1 + 50 / 300)))


@pytest.mark.parametrize(("in_psi_s", "psi_s"), [(True, 0.7 + 0.3 * 50 / 150), (False, 1)])
def test_opposing_forces_stand_alone(verified, in_psi_s, psi_s):
    mode = verified(v=[(0, -1), (0, 2)], **STRONG, readings={"virtual_edges_in_psi_s": in_psi_s}).modes[
        "pryout"
    ]
    assert (mode.fasteners, mode.value) == ((1,), approx(2 * 1.5 / (2 * CONE_KN * 200 / 300 * psi_s)))


def test_components_across_the_resultant_oppose(verified):
    """Each has (±1, 2) kN. Alone, its area is 200 × 300. Together, e_V = 100 kN·mm / 4 kN."""
    twisted = {"v": [(2, 1), (2, -1)], **STRONG}
    alone = verified(**twisted).modes["pryout"]
    assert alone.value == approx(sqrt(5) * 1.5 / (2 * CONE_KN * 200 / 300 * 0.8))
    assert alone.beta.reading == "opposing_shear"
    together = verified(**twisted, readings={"opposing_shear": "forces"}).modes["pryout"]
    assert together.value == approx(4 * 1.5 / (2 * CONE_KN * 400 / 300 / (1 + 50 / 300)))
