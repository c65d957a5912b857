"""Bonded screws by hand: 6 kN of the screw and 4 kN of the mortar, so φ_b = 0.4; uncracked, 10 kN each."""

from math import sqrt

import pytest
from pytest import approx

SCREW = {"screw": {}, "n": 1}
PAIR = [(0, 0), (100, 0)]


@pytest.mark.parametrize(("cracked", "number"), [(True, 12), (False, 1)])
def test_eccentric_pair_at_an_edge(verified, cracked, number):
    s_cr = 4.1 * sqrt(12 / 100 * 20_000)
    psi0_g = sqrt(2) - (sqrt(2) - 1) * (4 / (7.7 * sqrt(20))) ** 1.5
    psi_g = psi0_g - sqrt(100 / s_cr) * (psi0_g - 1)
    area = (s_cr + 100) * (60 + s_cr / 2) / s_cr**2
    mortar_kn = 4 * area * psi_g * (0.7 + 0.3 * 120 / s_cr) / (1 + 50 / s_cr)
    mode = verified(screw={}, n=[1, 3], points=PAIR, edges={"y_min": -60}, cracked=cracked).modes["pullout"]
    assert mode.characteristic.value == approx(12 / 1.5 + (1 - 0.6 * (s_cr - 100) / s_cr) * mortar_kn)
    assert mode.characteristic.clause == f"TR 075 Eq. ({number})"


@pytest.mark.parametrize(
    ("psi0_sus", "alpha_sus", "readings", "kn"),
    [
        (0.7, 0.7, {}, 10),
        (0.7, 0.9, {}, 6 + 0.5 * 4),
        (0.6, 1, {}, 6),
        (0.5, 1, {}, 6 - 0.25 * 4),
        (0.5, 1, {"negative_psi_sus": False}, 6),
    ],
)
def test_sustained_load(r_k, psi0_sus, alpha_sus, readings, kn):
    arguments = {"screw": {"psi0_sus": psi0_sus}, "n": 1, "alpha_sus": alpha_sus, "readings": readings}
    assert r_k("pullout", **arguments) == approx(kn)
    # At c = 99 of c_cr,sp = 100 mm, splitting starts from the same value.
    splitting_kn = r_k("splitting", **arguments, c_cr_sp=100, edges={"x_min": -99})
    assert splitting_kn == approx(kn * 199 / 200 * 0.997)


@pytest.mark.parametrize(("reading", "psi_sus"), [("higher", 0.6), ("uncracked", 0.6), ("cracked", 0.5)])
def test_whose_psi_sus_the_spacing_takes(verified, reading, psi_sus):
    mode = verified(**SCREW, alpha_sus=0.9, readings={"psi_sus_in_eq_8": reading}).modes["pullout"]
    (s_cr,) = [step for step in mode.beta.steps if step.symbol == "s_cr,Np"]
    assert s_cr.value == approx(4.1 * sqrt(psi_sus * 2400))


def test_fire_counts_the_screw_alone(verified):
    modes = verified(screw={}, n=[0.25, 0.75], points=PAIR, minutes=60).modes
    assert (modes["pullout"].value, modes["pullout"].design.value) == (approx(0.75 / 1.5), approx(2))
    cone_kn = 7.7 * sqrt(20) * 0.6**1.5 * 60 / 200 * 340 / 240 / (1 + 50 / 240)
    assert modes["cone"].characteristic.value == approx(cone_kn)
    assert modes["steel_tension"].characteristic.value == approx(50 * 0.015)


@pytest.mark.parametrize("kind", ["C1", "C2"])
def test_earthquake_verifies_pullout_alone(verified, kind):
    result = verified(**SCREW, v=(1, 0), kind=kind, alpha_eq=0.85, edges={"x_max": 500})
    assert result.modes.pop("pullout").value == approx(1.5 / 8.5)
    others = {**result.modes, **result.interaction}
    assert len(others) == 8
    assert all(one.beta is None and "Annex C" in one.reason for one in others.values())


def test_earthquake_without_alpha_eq_gives_the_basic_value_only(r_k, why_not):
    assert r_k("pullout", **SCREW, kind="C1") == approx(10)
    assert "alpha_eq" in why_not("pullout", **SCREW, kind="C1")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"screw": {"acting": None}, "kind": "C2"}, "seismic category C2"),
        ({"screw": {"pullout_fire": None}, "minutes": 60}, "n_rk_p_fi_kn for 60 min"),
        ({"minutes": 60, "standard_fire": False}, "ISO 834 fire only"),
        ({"minutes": 60, "exposed_back": True}, "several sides"),
    ],
)
def test_not_verified(why_not, arguments, words):
    assert words in why_not("pullout", **SCREW | arguments)


def test_an_irregular_layout_takes_its_closest_spacing(verified):
    """The resultant is at x = 50 mm and the centroid at 100/3 mm. Along y the two coincide."""
    mode = verified(screw={}, n=[1, 3, 2], points=[*PAIR, (0, 150)]).modes["pullout"]
    (screws,) = [step for step in mode.beta.steps if step.symbol == "N_Rk,p,CS"]
    assert screws.value == approx(3 * 6 / (1 + 2 * (50 - 100 / 3) / 100))
