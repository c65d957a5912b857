"""Inputs that could slip past a limit or a waiver, by hand."""

from math import pi, sqrt

import pytest
from pytest import approx

PIER = {"edges": {"x_min": -180, "x_max": 180, "y_min": -60, "y_max": 60}, "hef": 200, "n": 1}


@pytest.mark.parametrize(
    ("xs", "reading", "hef"),
    [((-120, 120), "outer", 80), ((-120, 0, 120), "outer", 80), ((-120, 0, 120), "neighbours", 40)],
)
def test_a_fastener_in_the_middle_does_not_raise_a_narrow_cone(r_k, xs, reading, hef):
    """h′_ef = max(60/1.5, s/3), and the area is the pier's 360 × 120 mm."""
    found = r_k("cone", points=[(x, 0) for x in xs], readings={"narrow_spacing": reading}, **PIER)
    assert found == approx(7.7 * sqrt(20) * hef**1.5 / 1000 * 360 * 120 / (3 * hef) ** 2 * (0.7 + 12 / hef))


def test_a_screws_group_effect_takes_the_cone_factor(verified):
    """TR 075 Eq. (21), whatever k_3 a mortar would have."""
    steps = verified(n=1, points=[(0, 0), (60, 0)], screw={}, k1=6, k3=9).modes["pullout"].beta.steps
    found = {step.symbol: step.value for step in steps}
    assert found["N_Rk,c,1"] == approx(6 * sqrt(20))
    assert found["ψ⁰_g,Np"] == approx(sqrt(2) - (sqrt(2) - 1) * (4 / (6 * sqrt(20))) ** 1.5)


@pytest.mark.parametrize(
    ("d", "hef", "reading", "covered"),
    [
        (6, 40, "general", True),
        (5.9, 40, "general", False),
        (6, 39, "general", False),
        (6, 30, "redundant", True),
        (6, 29, "redundant", False),
        (5, 25, "eta", True),
    ],
)
def test_the_least_screw(verified, d, hef, reading, covered):
    modes = verified(n=1, v=(1, 0), d=d, hef=hef, screw={}, readings={"screw_sizes": reading}).modes
    for name in ("cone", "pullout", "pryout"):
        assert modes[name].beta if covered else "readings.screw_sizes" in modes[name].reason


def test_a_very_short_lever_arm_keeps_the_interaction_in_the_steel(verified):
    """N_Rd,s = 67.44/1.5 and V_Rd,s = 33.72/1.25 kN. Bending alone would allow 0.9 of V_Rd,s."""
    loads = {"n": 0.6 * 67.44 / 1.5, "v": (0.9 * 33.72 / 1.25, 0)}
    short = verified(**loads, lever_arm=1, restrained=True)
    assert short.modes["steel_shear"].value == approx(0.9)
    assert short.interaction["steel"].value == approx(0.6**2 + 0.9**2)
    assert 1.2 * pi * sqrt(4 * 84.3 / pi) ** 3 / 32 * 0.8 / 4 < 33.72  # M⁰_Rk,s / 4 mm
    assert "Eq. (7.38)" in verified(**loads, lever_arm=4).waived["steel_interaction"]


@pytest.mark.parametrize(("minutes", "hef", "s_cr", "factor"), [(0, 80, 240, 1), (60, 30, 120, 30 / 200)])
def test_a_narrow_member_takes_the_lower_reading_of_its_spacing(r_k, minutes, hef, s_cr, factor):
    """Cold, that is the outer 240 mm. In fire it is the 120 mm between neighbours, through h′_ef/200."""
    found = r_k("cone", points=[(-120, 0), (0, 0), (120, 0)], minutes=minutes, **PIER)
    single_kn = factor * 7.7 * sqrt(20) * hef**1.5 / 1000
    assert found == approx(single_kn * 360 * 120 / s_cr**2 * (0.7 + 36 / s_cr))
