"""Eq. (7.2) to (7.6), against hand calculations and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from resistance.errors import OutOfScope
from resistance.tr082.bond import (
    bond_resistance,
    few_pieces,
    fine_pieces,
    psi_sus,
    resistance_lines,
    segment_edges_mm,
    sustained_line,
    tau_rk_fi_mpa,
)
from resistance.tr082.laws import ExponentialLaw, PowerLaw, TableLaw

EXPONENTIAL = ExponentialLaw(a=1.8344, b=0.015, theta_max_c=136)
POWER = PowerLaw(a=7583.4, b=2.117, theta_max_c=325)
TABLE = TableLaw(points=((20, 1), (50, 1), (150, 0.2), (250, 0.1)), theta_max_c=200)
KN_PER_MM = math.pi * 12 * 8 / 1000


def resist(law, depth_mm, temperature_c, **changes):
    arguments = {"diameter_mm": 12, "hef_mm": 100, "tau_rk_cr_mpa": 8, **changes}
    return bond_resistance(law, depth_mm, temperature_c, **arguments)


def test_eq_7_2_bond_strength():
    """By hand: 1.8344·e^−1.5 = 0.40931. The power law's values are those of ETA 22/0892 for 2.3 MPa."""
    assert tau_rk_fi_mpa(k=EXPONENTIAL([20, 40, 100, 136.01]), tau_cr_mpa=8) == pytest.approx(
        [8, 8, 3.2745, 0], abs=1e-4
    )
    assert POWER([100, 150, 200, 325, 325.01]) == pytest.approx([0.442, 0.188, 0.102, 0.036, 0], abs=5e-4)
    assert TABLE([-5, 100, 200, 201]) == pytest.approx([1, 0.6, 0.15, 0])


def test_k_is_one_at_20_c_even_where_the_curve_starts_lower():
    assert ExponentialLaw(a=1, b=0.01, theta_max_c=300)([20, 21]) == pytest.approx([1, math.exp(-0.21)])


@pytest.mark.parametrize(
    "make",
    [
        lambda: ExponentialLaw(a=1.8, b=-0.01, theta_max_c=100),
        lambda: PowerLaw(a=-1, b=2, theta_max_c=100),
        lambda: PowerLaw(a=1, b=2, theta_max_c=math.nan),
        lambda: TableLaw(points=((20, 1), (50, 0.5), (80, 0.6)), theta_max_c=80),
        lambda: TableLaw(points=((20, 1.2), (50, 0.5)), theta_max_c=50),
        lambda: TableLaw(points=((20, 1), (50, 0.5)), theta_max_c=60),
        lambda: TableLaw(points=((40, 0.8), (50, 0.5)), theta_max_c=50),
    ],
)
def test_a_law_that_rises_leaves_its_range_or_extrapolates_is_refused(make):
    with pytest.raises(OutOfScope, match=r"7\.2\.3"):
        make()


def test_eq_7_3_simplified_method_takes_the_hottest_point():
    assert resist(TABLE, [0, 100], [100, 30]).simplified_kn == pytest.approx(KN_PER_MM * 100 * 0.6)


@pytest.mark.parametrize(("alpha", "expected"), [(0, 1), (0.75, 1), (0.9, 0.85), (1, 0.75)])
def test_eq_7_4_and_7_5_sustained_load(alpha, expected):
    assert psi_sus(alpha_sus=alpha, psi0_sus=0.75) == pytest.approx(expected)


def test_eq_7_6_segment_sum_by_hand():
    """θ falls from 220 to 20 °C: means 210, 190 … 30, and k = 0, 0.16, 0.18, 0.2, 0.36 … 0.84, 1, 1."""
    result = resist(TABLE, [0, 100], [220, 20], psi_sus_fire=0.8)
    assert [s.temperature_c for s in result.segments] == pytest.approx(range(210, 20, -20))
    assert result.segment_sum_kn == pytest.approx(0.8 * KN_PER_MM * 10 * 4.94)


def test_eq_7_6_integral_in_closed_form():
    """With θ = 220 − 2x, the integral is (θ₁ − 20)/2 where k = 1, plus (1 − k(136))/2b beyond."""
    theta_1_c = math.log(1.8344) / 0.015
    length_mm = (theta_1_c - 20) / 2 + (1 - 1.8344 * math.exp(-0.015 * 136)) / 0.03
    assert resist(EXPONENTIAL, [0, 100], [220, 20]).integral_kn == pytest.approx(
        KN_PER_MM * length_mm, rel=1e-10
    )


def test_a_segment_takes_its_mean_temperature_not_that_of_its_middle():
    result = resist(TABLE, [0, 5, 10, 100], [100, 60, 60, 60])
    assert result.segments[0].temperature_c == pytest.approx(70)


@pytest.mark.parametrize(("hef_mm", "count"), [(110, 11), (110.5, 12), (48, 5)])
def test_the_fewest_equal_segments(hef_mm, count):
    assert np.diff(segment_edges_mm(hef_mm)) == pytest.approx([hef_mm / count] * count)


def test_long_segments_and_short_profiles_are_refused():
    with pytest.raises(OutOfScope, match="below 2·d = 24 mm"):
        resist(TABLE, [0, 100], [100, 30], segment_mm=24)
    with pytest.raises(OutOfScope, match="whole bond"):
        resist(TABLE, [0, 90], [100, 30])


@given(
    st.sampled_from([EXPONENTIAL, POWER, TABLE]),
    st.lists(st.floats(20, 500), min_size=2, max_size=12),
    st.floats(0, 50),
)
def test_methods_are_ordered_and_heat_never_strengthens(law, theta_c, rise_k):
    depth_mm = np.linspace(0, 100, len(theta_c))
    result, hotter = resist(law, depth_mm, theta_c), resist(law, depth_mm, np.add(theta_c, rise_k))
    assert result.n0_rk_p_fi_kn == min(result.segment_sum_kn, result.integral_kn)
    assert result.simplified_kn - 1e-9 <= result.n0_rk_p_fi_kn <= KN_PER_MM * 100 + 1e-9
    assert hotter.n0_rk_p_fi_kn <= result.n0_rk_p_fi_kn + 1e-3
    x_mm = (np.arange(100_000) + 0.5) / 1000
    assert result.integral_kn == pytest.approx(
        KN_PER_MM * 100 * law(np.interp(x_mm, depth_mm, theta_c)).mean(), abs=3e-3
    )


def test_the_lines_and_lengths_by_hand():
    """θ falls from 220 to 20 °C over 100 mm. It meets the table's points at 10, 35 and 85 mm."""
    found = resist(TABLE, [0, 100], [220, 20], psi_sus_fire=0.85)
    k_sum = 0 + 0.16 + 0.18 + 0.2 + 0.36 + 0.52 + 0.68 + 0.84 + 1 + 1
    integral_mm = 25 * 0.175 + 50 * 0.6 + 15
    assert (found.segment_sum_mm, found.integral_mm) == pytest.approx((10 * k_sum, integral_mm))
    factors = {"diameter_mm": 12, "tau_rk_cr_mpa": 8, "psi_sus_fire": 0.85}
    lines = resistance_lines(TABLE, [0, 100], [220, 20], found.segments, hottest_c=100, **factors)
    assert [line.numbers for line in lines] == [
        f"π · 12 · 0.85 · 8 · {length} / 1000" for length in ("10 · 4.94", "49.375", "100 · 0.6")
    ]
    expected_kn = [found.segment_sum_kn, found.integral_kn, 0.85 * KN_PER_MM * 60]
    assert [line.value for line in lines] == pytest.approx(expected_kn)


@pytest.mark.parametrize(
    ("alpha", "psi", "number"), [(None, 1, "(7.4)"), (0.75, 1, "(7.4)"), (0.9, 0.85, "(7.5)")]
)
def test_the_sustained_line_names_the_equation_that_applies(alpha, psi, number):
    line = sustained_line(alpha, 0.75)
    assert (line.value, line.clause) == (pytest.approx(psi), f"TR 082 Eq. {number}")


def test_the_pieces_add_up_to_the_closed_form():
    """θ = 220 − 2·x, so ∫ k dx = ½ ∫ k dθ: k is 1 up to ln(a)/b, and a·exp(−b·θ) from there to θ_max."""
    knee_c = math.log(1.8344) / 0.015
    exact_mm = (knee_c - 20 + (1 - 1.8344 * math.exp(-0.015 * 136)) / 0.015) / 2
    few, fine = (
        few_pieces(EXPONENTIAL, [0, 100], [220, 20], 100),
        fine_pieces(EXPONENTIAL, [0, 100], [220, 20]),
    )
    assert sum(piece.integral_mm for piece in few) == pytest.approx(exact_mm, rel=1e-5) and len(few) < 15
    assert sum(piece.integral_mm for piece in fine) == pytest.approx(exact_mm, rel=1e-7)
    assert fine[0].from_c == pytest.approx(136)
