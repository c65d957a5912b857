"""The least safe margin, on profiles whose answer is known because they are Table A.1 moved by a constant."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.annex_a import judge
from benchmarks.margin import effect_of, safe_margin_k
from resistance.errors import OutOfScope
from resistance.tr082.annex_a import table_row, table_rows
from resistance.tr082.bond import bond_resistance
from resistance.tr082.laws import ExponentialLaw, LinearLaw
from resistance.tr082.margin import with_margin

LAW = ExponentialLaw(a=1.8344, b=0.015, theta_max_c=136)
ROW = table_row(12, 110, 30)


def judged(row, offset_k, law=LAW, margin_k=0.0):
    return judge(row, row.depth_mm, row.temperature_c + offset_k, law=law, tau_rk_cr_mpa=8, margin_k=margin_k)


def test_with_a_linear_law_the_margin_and_its_cost_have_a_closed_form():
    """1 K is worth π·12·110·8·0.001 N = 0.0332 kN. So 0.05 kN is 1.507 K, and 5 K too cold needs 3.5 K."""
    law, per_k_kn = LinearLaw(a=1, b=0.001, theta_max_c=900), math.pi * 12 * 110 * 8 * 1e-6
    bare = judged(ROW, -5, law)
    assert safe_margin_k([bare], law, 10) == 3.5
    effect = effect_of(3.5, [bare], [judged(ROW, -5, law, 3.5)])
    assert effect.greatest_cost_kn == effect.mean_cost_kn == pytest.approx(3.5 * per_k_kn)
    assert (effect.without_margin.unsafe_misses, effect.with_margin.unsafe_misses) == (1, 0)
    coldest_c = ROW.temperature_c.min()
    assert effect.with_margin.max_deviation_percent == pytest.approx(500 / coldest_c)
    assert effect.max_deviation_percent == pytest.approx(150 / coldest_c)


def test_a_hot_model_takes_no_negative_margin():
    assert safe_margin_k([judged(ROW, 6)], LAW, 10) == 0


@given(st.sampled_from(table_rows()), st.floats(-60, 2), st.floats(60, 400))
def test_the_margin_is_safe_and_the_least_across_jumps(row, offset_k, theta_max_c):
    law = ExponentialLaw(a=1.2, b=0.004, theta_max_c=theta_max_c)
    found_k = safe_margin_k([judged(row, offset_k, law)], law, 10)
    assert 0 <= found_k <= max(0, -offset_k) + 0.1 + 1e-9
    for margin_k in (found_k, found_k + 0.1, found_k + 7):
        assert judged(row, offset_k, law, margin_k).miss_side != "unsafe"
    if found_k:
        assert judged(row, offset_k, law, round(found_k - 0.1, 1)).miss_side == "unsafe"


@given(st.floats(0.1, 100), st.floats(20, 200), st.floats(0, 600))
def test_a_margin_gives_the_forces_of_a_hotter_profile_and_keeps_the_temperatures(margin_k, tip_c, rise_k):
    x_mm, theta_c = np.array([0, 40, 110.0]), tip_c + rise_k * np.array([1, 0.3, 0])
    size = {"diameter_mm": 12, "hef_mm": 110, "tau_rk_cr_mpa": 8}
    law = ExponentialLaw(a=1.8344, b=0.015, theta_max_c=136.123456)  # no round number lands on the jump
    found = bond_resistance(with_margin(law, margin_k), x_mm, theta_c, **size)
    hotter = bond_resistance(law, x_mm, theta_c + margin_k, **size)
    for key in ("segment_sum_kn", "integral_kn", "simplified_kn"):
        assert getattr(found, key) == pytest.approx(getattr(hotter, key), abs=1e-9)
    assert found.max_temperature_c == theta_c[0]


@pytest.mark.parametrize("margin_k", [-0.1, math.nan, math.inf])
def test_a_margin_that_could_strengthen_is_refused(margin_k):
    with pytest.raises(OutOfScope, match="margin_k"):
        with_margin(LAW, margin_k)
