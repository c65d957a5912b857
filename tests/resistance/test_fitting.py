"""Curve fitting against exact series and against refitting by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from resistance.errors import OutOfScope
from resistance.fitting import fit_trend, studentised_residuals, supported_theta_max_c

THETA_C = np.array([21.0, 40, 60, 85, 110, 130, 300])


@given(st.floats(5, 500), st.floats(0.2, 3))
def test_an_exact_series_gives_its_constants_and_no_suspect(a, b):
    for law, slope, values in (
        ("power", b, a * THETA_C**-b),
        ("exponential", b / 100, a * np.exp(-b * THETA_C / 100)),
    ):
        trend = fit_trend(law, THETA_C, values)
        assert (trend.a, trend.b, trend.r_squared) == pytest.approx((a, slope, 1))
        assert np.abs(studentised_residuals(trend, THETA_C, values)).max() < 1e-6


def test_a_studentised_residual_is_the_error_of_prediction_from_the_other_tests():
    strength_mpa = np.array([12.0, 10.5, 7.0, 5.5, 3.1, 2.6, 0.9])
    x, y = THETA_C[:-1], np.log(strength_mpa[:-1])
    line, covariance = np.polyfit(x, y, 1, cov=True)
    variance = np.sum((y - np.polyval(line, x)) ** 2) / 4 + np.array([300, 1]) @ covariance @ [300, 1]
    expected = (np.log(0.9) - np.polyval(line, 300)) / np.sqrt(variance)
    trend = fit_trend("exponential", THETA_C, strength_mpa)
    assert studentised_residuals(trend, THETA_C, strength_mpa)[-1] == pytest.approx(expected)


@pytest.mark.parametrize("strength_mpa", [[3, 4, 5], [4, 4, 4]])
def test_a_strength_that_does_not_fall_is_refused(strength_mpa):
    with pytest.raises(OutOfScope, match="must fall"):
        fit_trend("exponential", [20, 60, 100], strength_mpa)


def test_theta_max_ends_at_the_first_gap_of_more_than_100_k():
    assert supported_theta_max_c([120, 20, 220]) == 220
    assert supported_theta_max_c([20, 120, 220.5, 230, 400]) == 120
