"""Expected values are hand calculations from the clause that each function cites."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from resistance.errors import OutOfScope
from resistance.rebar import lengths
from resistance.rebar.bond import Anchorage, FireBond, fitted_bond, tabulated_bond
from resistance.rebar.steel import k_s


def bond(mean=None):
    mean = mean or fitted_bond("exponential", a_mpa=18.344, b=0.015, theta_max_c=136)
    return FireBond(mean=mean, reference_mpa=10, f_bd_pir_mpa=2.3)


def test_the_law_of_the_cstb_report():
    assert bond().k([-10, 20, 40, 100, 136, 136.01]) == pytest.approx([1, 1, 1, 0.4093, 0.2385, 0], abs=1e-4)
    assert bond().f_bd_fi_mpa(20) == pytest.approx(3.45)


def test_bond_counts_up_to_the_mortars_own_limit():
    strong = bond(tabulated_bond(((20, 20), (800, 12)), theta_max_c=800))
    assert strong.k([350.01, 800, 800.01]).tolist() == [1, 1, 0]


def test_a_mortar_that_is_weak_when_cold_never_reaches_k_1():
    weak = bond(tabulated_bond(((20, 8), (120, 3)), theta_max_c=120))
    assert weak.k([0, 20, 70]) == pytest.approx([0.8, 0.8, 0.55])


def test_a_table_is_capped_after_interpolation():
    assert bond(tabulated_bond(((20, 15), (120, 5)), theta_max_c=120)).k([70, 95]) == pytest.approx([1, 0.75])


def test_constants_of_k_are_not_taken_for_a_strength():
    with pytest.raises(OutOfScope, match="not of k"):
        fitted_bond("exponential", a_mpa=1.8344, b=0.015, theta_max_c=136)
    with pytest.raises(OutOfScope, match="not of k"):
        tabulated_bond(((20, 1), (120, 0.3)), theta_max_c=120)


def test_each_segment_takes_its_hot_end():
    """θ is 180, 140, 100 and 60 °C at the hot ends, and 20 °C beyond."""
    anchorage = Anchorage.along(bond(), [0, 40], [180, 20])
    for length_mm, k_mm in {20: 0, 25: 2.0465, 40: 11.551, 100: 71.551}.items():
        expected_kn = math.pi * 12 * 3.45 * k_mm / 1000
        assert anchorage.force_kn(diameter_mm=12, length_mm=length_mm) == pytest.approx(expected_kn, rel=1e-4)


@given(st.floats(20, 1000), st.floats(10, 200), st.floats(0.01, 300))
def test_the_needed_length_is_the_shortest_that_carries_the_force(face_c, decay_mm, force_kn):
    depth_mm = np.linspace(0, 700, 71)
    anchorage = Anchorage.along(bond(), depth_mm, 20 + (face_c - 20) * np.exp(-depth_mm / decay_mm))
    length_mm = anchorage.needed_mm(diameter_mm=16, force_kn=force_kn)
    assert anchorage.force_kn(diameter_mm=16, length_mm=length_mm) == pytest.approx(force_kn)
    assert anchorage.force_kn(diameter_mm=16, length_mm=length_mm - 0.01) < force_kn


def test_no_length_is_enough_in_a_wall_that_is_hot_throughout():
    assert Anchorage.along(bond(), [0, 100], [600, 140]).needed_mm(diameter_mm=8, force_kn=1) == math.inf


@pytest.mark.parametrize(
    ("theta_c", "bar", "expected"),
    [
        (300, None, 1),
        (550, None, 0.535),
        (900, None, 0.06),
        (550, "hot-rolled", 0.625),
        (900, "cold-worked", 0.08),
        (250, "low-strain", 0.85),
    ],
)
def test_k_s(theta_c, bar, expected):
    assert k_s(theta_c, bar) == pytest.approx(expected)


def test_the_tabulated_f_bd_is_eq_8_2_rounded():
    for name, mpa in lengths.CAST_IN_F_BD_MPA.items():
        assert mpa == pytest.approx(2.25 * 0.7 * 0.3 * int(name[1:3]) ** (2 / 3) / 1.5, abs=0.06)
    assert lengths.cast_in_f_bd_mpa("C20/25", 40) == pytest.approx(2.3 * 0.92)


def test_alpha_6_is_that_of_table_8_3():
    assert [lengths.alpha_6(p) for p in (20, 33, 50, 100)] == pytest.approx([1, 1.15, 1.4, 1.5], abs=0.015)


def test_each_term_of_the_minimum_lengths_can_govern():
    cases = [(8, 200), (16, 200), (16, 1000)]
    assert [lengths.l_b_min_mm(diameter_mm=d, l_b_rqd_mm=b) for d, b in cases] == [100, 160, 300]
    found = [lengths.l_0_min_mm(diameter_mm=d, l_b_rqd_mm=b, alpha_6=1.5, alpha_lb=1.2) for d, b in cases]
    assert found == pytest.approx([240, 288, 540])
