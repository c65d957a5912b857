"""Concrete edge failure by hand, mostly at c₁ = 100 mm."""

from math import hypot, sqrt

import pytest
from pytest import approx

NEAR = {"v": (1, 0), "edges": {"x_max": 100}}
ROW = [(0, 0), (0, 100)]


def v0_kn(c1=100, d=12, l_f=100):
    """Eq. (7.41) to (7.43) in cracked C20/25."""
    return 1.7 * d ** (0.1 * sqrt(l_f / c1)) * l_f ** (0.1 * (d / c1) ** 0.2) * sqrt(20) * c1**1.5 / 1000


@pytest.mark.parametrize(
    ("arguments", "kn"),
    [
        ({}, v0_kn()),
        ({"cracked": False, "edge_reinforcement": True}, v0_kn() * 2.4 / 1.7),
        ({"edge_reinforcement": True}, v0_kn() * 1.4),
        ({"hef": 200}, v0_kn(l_f=144)),
        ({"hef": 400, "d": 30, "h": 500}, v0_kn(d=30, l_f=300)),
        ({"h": 120}, v0_kn() * 0.8 * sqrt(150 / 120)),
        ({"v": (0, 1)}, v0_kn() * 2),
        ({"v": (3, 4)}, v0_kn() / hypot(0.6, 0.4)),
        ({"edges": {"x_max": 100, "y_min": -90}}, v0_kn() * 0.8 * 0.88),
        ({"edges": {"x_max": 100, "y_min": -120, "y_max": 120}, "h": 120}, v0_kn(80)),  # c′₁ = 120/1.5
        ({"v": [(1, 0), (3, 0)], "points": ROW}, v0_kn() * 400 / 300 / (1 + 50 / 300)),
        ({"minutes": 90}, v0_kn() * 0.25),
        ({"minutes": 91}, v0_kn() * 0.2),
    ],
)
def test_resistance(r_k, arguments, kn):
    assert r_k("edge", **NEAR | arguments) == approx(kn)


def test_the_front_row_takes_all_the_shear(verified):
    mode = verified(**NEAR, points=[(-100, 0), (0, 0)]).modes["edge"]
    assert (mode.edge, mode.fasteners, mode.value) == ("x_max", (1,), approx(2 * 1.5 / v0_kn()))


@pytest.mark.parametrize(
    ("every_row", "beta"), [(True, 3 * 1.5 / v0_kn(110)), (False, 3 * 1.5 / v0_kn() / 2)]
)
def test_rows_of_an_irregular_layout(verified, every_row, beta):
    points = [(0, -150), (0, 150), (-10, 0)]
    mode = verified(**NEAR, points=points, readings={"every_row_at_edge": every_row}).modes["edge"]
    assert mode.value == approx(beta)


@pytest.mark.parametrize(("along_row", "e_mm"), [(True, 25), (False, 25 * 0.8)])
def test_eccentricity_of_inclined_shear(r_k, along_row, e_mm):
    inclined = {"v": [(1, 1.5), (3, 1.5)], "points": ROW, "readings": {"e_v_along_row": along_row}}
    assert r_k("edge", **NEAR | inclined) == approx(v0_kn() * 4 / 3 / (1 + e_mm / 150) / hypot(0.8, 0.3))


@pytest.mark.parametrize(("reduced", "factor"), [(True, 0.8), (False, 1)])
def test_pair_in_torsion(r_k, reduced, factor):
    twisted = {"v": [(1, 0), (-1, 0)], "points": ROW, "readings": {"torsion_factor_at_edge": reduced}}
    assert r_k("edge", **NEAR | twisted) == approx(factor * v0_kn() * 4 / 3 / (1 + 100 / 300))


@pytest.mark.parametrize(
    ("arguments", "words"), [({"edges": {"x_max": 1000}}, "= 1000 mm"), ({"v": (-1, 0)}, "points away")]
)
def test_waived(verified, arguments, words):
    result = verified(**NEAR | arguments)
    assert words in result.waived["edge x_max"]
    assert "edge" not in result.modes


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"lever_arm": 20, "edges": {"x_max": 999}}, "lever arm"),
        ({"points": [(0, 0), (0, 47)]}, "4·d = 48 mm"),
        ({"minutes": 121}, "ends at 120 min"),
        ({"minutes": 60, "standard_fire": False}, "ISO 834 fire only"),
        ({"minutes": 60, "exposed_sides": True}, "several sides"),
    ],
)
def test_not_verified(why_not, arguments, words):
    assert words in why_not("edge", **NEAR | arguments)


@pytest.mark.parametrize("front", [(0, 0), (-1, 0)])
def test_a_rear_fastener_is_checked_where_the_front_one_is_idle_or_pulls_away(verified, front):
    result = verified(points=[(0, 0), (-60, 0)], v=[front, (0, 9)], edges={"x_max": 100})
    mode = result.modes["edge"]
    assert (mode.fasteners, mode.value) == ((1,), approx(9 * 1.5 / (2 * v0_kn(160))))
    assert not result.waived


def test_an_idle_fastener_lends_no_width(r_k):
    corner = {"points": ROW, "v": [(1, 0), (0, 0)], "edges": {"x_max": 100, "y_min": -60}}
    assert r_k("edge", **corner) == approx(v0_kn() * 210 / 300 * 0.82)


def test_an_idle_third_fastener_leaves_a_pair_in_torsion(verified):
    three = verified(points=[*ROW, (0, 50)], v=[(1, 0), (-1, 0), (0, 0)], edges={"x_max": 100})
    assert three.modes["edge"].value == approx(1.5 / (0.8 * v0_kn()))


@pytest.mark.parametrize(("reading", "c1"), [("outer", 120), ("neighbours", 80)])
def test_three_in_a_narrow_thin_member(r_k, reading, c1):
    """c′₁ = max(120/1.5, s/3), with s = 360 or 180 mm. The breakout is 480 wide and 120 high."""
    member = {"edges": {"x_max": 200, "y_min": -240, "y_max": 240}, "h": 120, "v": (1, 0)}
    found = r_k("edge", points=[(0, -180), (0, 0), (0, 180)], readings={"narrow_spacing": reading}, **member)
    factors = (0.7 + 0.3 * 60 / (1.5 * c1)) * sqrt(1.5 * c1 / 120)
    assert found == approx(v0_kn(c1) * 480 * 120 / (4.5 * c1**2) * factors)
