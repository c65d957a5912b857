"""Combined pull-out by hand: τ_Rk,cr = 8 and τ_Rk,ucr = 14 MPa, ψ⁰_sus = 0.7, and k = 0.5 at 200 °C."""

from math import inf, pi, sqrt

import pytest
from pytest import approx

N0_KN = 8 * pi * 12 * 100 / 1000
PAIR = {"n": [1, 3], "points": [(0, 0), (100, 0)], "edges": {"y_min": -60}}


def pair_factor(s_cr_mm):
    """A/A⁰, ψ_s and ψ_ec of ``PAIR``."""
    area = (s_cr_mm + 100) * (60 + s_cr_mm / 2) / s_cr_mm**2
    return area * (0.7 + 0.3 * 120 / s_cr_mm) / (1 + 50 / s_cr_mm)


def test_single_fastener(r_k):
    assert r_k("pullout", n=1) == approx(N0_KN)
    assert r_k("pullout", n=1, alpha_sus=0.9, rod={"psi_c": 1.1}) == approx(0.8 * 1.1 * N0_KN)
    assert r_k("pullout", n=1, cracked=False) == approx(N0_KN * 14 / 8)


def test_eccentric_pair_at_an_edge(r_k):
    # 7.3·12·√14 = 328 mm, so 3·h_ef limits s_cr,Np.
    psi0_g = sqrt(2) - (sqrt(2) - 1) * (8 / (7.7 * sqrt(100 * 20) / (pi * 12))) ** 1.5
    psi_g = psi0_g - sqrt(100 / 300) * (psi0_g - 1)
    assert r_k("pullout", **PAIR) == approx(N0_KN * pair_factor(300) * psi_g)


def test_in_fire_the_weakest_bond_counts_for_all(r_k):
    s_cr_mm = 7.3 * 12 * sqrt(14 * 0.5)
    assert r_k("pullout", **PAIR, minutes=60, bond_c=[200, 100]) == approx(N0_KN / 2 * pair_factor(s_cr_mm))


@pytest.mark.parametrize(("once", "share"), [(True, 0.8), (False, 0.8**2)])
def test_sustained_load_in_the_spacing_in_fire(r_k, once, share):
    found_kn = r_k("pullout", **PAIR, minutes=60, alpha_sus=0.9, readings={"psi_sus_in_eq_7_7": once})
    assert found_kn == approx(0.8 * N0_KN / 2 * pair_factor(7.3 * 12 * sqrt(share * 14 * 0.5)))


def test_spacing_in_fire_ends_at_four_depths(r_k):
    assert r_k("pullout", **PAIR, minutes=60, bond_c=20, hef=70) == approx(0.7 * N0_KN * pair_factor(280))


@pytest.mark.parametrize(
    "arguments", [{"minutes": 60, "bond_c": 310}, {"rod": {"psi0_sus": 0}, "alpha_sus": 1}]
)
def test_no_bond_left_fails(verified, arguments):
    mode = verified(n=1, **arguments).modes["pullout"]
    assert (mode.characteristic.value, mode.value) == (0, inf)


@pytest.mark.parametrize("minutes", [0, 60])
def test_the_spacing_needs_the_uncracked_strength(why_not, minutes):
    assert "tau_rk_ucr_mpa" in why_not("pullout", n=1, minutes=minutes, rod={"tau_ucr": None})


@pytest.mark.parametrize(
    ("points", "reading", "area_mm2", "s_mm"),
    [
        ([(0, 0), (100, 0), (0, 200), (100, 200)], "safe", 400 * 500, 150),
        ([(0, 0), (100, 0), (0, 200)], "safe", 400 * 500 - 100 * 200, 200),
        ([(0, 0), (100, 0), (0, 200)], "mean", 400 * 500 - 100 * 200, 150),
    ],
)
def test_the_spacing_in_the_group_factor(r_k, points, reading, area_mm2, s_mm):
    root = sqrt(len(points))
    psi0_g = root - (root - 1) * (8 / (7.7 * sqrt(100 * 20) / (pi * 12))) ** 1.5
    found_kn = r_k("pullout", n=1, points=points, readings={"irregular_spacing": reading})
    assert found_kn == approx(N0_KN * area_mm2 / 300**2 * (psi0_g - sqrt(s_mm / 300) * (psi0_g - 1)))
