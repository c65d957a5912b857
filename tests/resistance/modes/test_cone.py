"""The cone by hand: s_cr,N = 300 mm, and 400 mm in fire."""

from math import sqrt

import pytest
from pytest import approx

N0_KN = 7.7 * sqrt(20)
PAIR = [(0, 0), (100, 0)]


def test_eccentric_pair_at_a_corner(verified):
    mode = verified(n=[1, 3], points=PAIR, edges={"x_min": -60, "y_min": -90}).modes["cone"]
    kn = N0_KN * (60 + 100 + 150) * (90 + 150) / 300**2 * (0.7 + 0.3 * 60 / 150) / (1 + 2 * 25 / 300)
    assert mode.value == approx(4 / (kn / 1.5))


def test_dense_reinforcement(r_k):
    assert r_k("cone", n=1, hef=64, dense_reinforcement=True) == approx(N0_KN * 0.512 * 0.82)


@pytest.mark.parametrize(("minutes", "factor"), [(90, 0.5), (91, 0.4), (120, 0.4)])
def test_fire(r_k, minutes, factor):
    assert r_k("cone", n=1, points=PAIR, minutes=minutes) == approx(factor * N0_KN * 500 / 400)


def test_narrow_member(r_k):
    narrow = {"n": 1, "edges": {"x_min": -96, "x_max": 96, "y_min": -96}}
    assert r_k("cone", **narrow) == approx(N0_KN * 0.64**1.5)  # h′_ef = 96/1.5, whose cone is whole
    in_fire_kn = N0_KN * 0.48**1.5  # h′_ef = 96/2
    assert r_k("cone", **narrow, minutes=60) == approx(in_fire_kn * 48 / 200)
    other = {"narrow_hef_in_fire_factor": False}
    assert r_k("cone", **narrow, minutes=60, readings=other) == approx(in_fire_kn * 100 / 200)


@pytest.mark.parametrize(
    ("compression_kn", "arguments", "factor"),
    [
        (1, {}, 2 - 75 / 150),
        (0.79, {}, 1),
        (1, {"edges": {"y_min": -149}}, 299 / 300 * (0.7 + 0.3 * 149 / 150)),
        (1, {"minutes": 60}, 0.5),
        (1, {"minutes": 60, "readings": {"psi_m_in_fire": True}}, 0.5 * 1.5),
    ],
)
def test_gain_from_compression(r_k, compression_kn, arguments, factor):
    pressed = {"compression_kn": compression_kn, "compression_at_mm": (45, 60)}
    assert r_k("cone", n=1, pressed=pressed, **arguments) == approx(factor * N0_KN)


def test_a_distant_fastener_lends_no_strength(verified):
    apart = {"n": [1, 1], "points": [(0, 0), (1000, 0)], "edges": {"x_min": -75}}
    assert verified(**apart).modes["cone"].value == approx(1.5 / (N0_KN * 0.75 * 0.85))
    as_group = verified(**apart, readings={"distant_fasteners": "group"}).modes["cone"]
    assert as_group.value == approx(2 * 1.5 / (N0_KN * 1.75 * 0.85))


@pytest.mark.parametrize("mode", ["cone", "pryout"])
@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"minutes": 121}, "ends at 120 min"),
        ({"standard_fire": False}, "ISO 834 fire only"),
        ({"exposed_sides": True, "edges": {"x_min": -299}}, "an edge at 299 mm"),
        ({"exposed_sides": True, "edges": {"x_min": -399}, "hef": 200}, "= 400 mm"),
        ({"exposed_back": True, "h": 399}, "back face, from the tip, at 299 mm"),
        ({"screw": {"hef_fire": None}}, "for h_ef in fire"),
    ],
)
def test_not_verified_in_fire(why_not, mode, arguments, words):
    assert words in why_not(mode, n=1, v=(1, 0), **{"minutes": 60, **arguments})


@pytest.mark.parametrize(
    "arguments",
    [
        {"exposed_sides": True, "edges": {"x_min": -300}},
        {"exposed_back": True, "h": 400},
        {"exposed_back": True, "readings": {"back_face_is_edge": False}},
    ],
)
def test_fire_on_several_sides_far_enough_away(r_k, arguments):
    assert r_k("cone", n=1, minutes=60, **arguments) == approx(N0_KN / 2)
