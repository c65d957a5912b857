"""The estimators, on functions whose answers are known in closed form."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from bondfire.studies.uncertainty.statistics import LEVELS, quantiles, sobol_points, variance_shares


def test_shares_of_ishigamis_function():
    a, b, points = 7, 0.1, sobol_points(2048, 3, seed=1)
    x, y, z = (2 * np.pi * points.unit - np.pi).T
    shares, errors = variance_shares(points, np.sin(x) + a * np.sin(y) ** 2 + b * z**4 * np.sin(x))
    # Integrated by hand: x and y alone, nothing from z alone, and x with z.
    own, joint = np.array([(1 + b * np.pi**4 / 5) ** 2 / 2, a**2 / 8, 0]), 8 * b**2 * np.pi**8 / 225
    assert shares == pytest.approx(own / (own.sum() + joint), abs=0.01)
    assert 0 < errors.max() < 0.01


def test_shares_of_eight_normal_inputs_at_the_default_count():
    points, weights = sobol_points(256, 8, seed=0), np.array([6, 4, 3, 2, 1, 1, 0, 0])
    shares, _ = variance_shares(points, stats.norm.ppf(points.unit) @ weights)
    assert shares == pytest.approx(weights**2 / np.sum(weights**2), abs=0.015)


def test_inputs_that_act_only_together_get_no_share():
    points = sobol_points(256, 8, seed=0)
    assert variance_shares(points, np.prod(points.unit[:, :2] - 0.5, axis=1))[0].sum() < 1e-9


def test_the_stated_error_is_the_real_one():
    """Over many seeds, against the exact quantiles of a sum of normals."""
    missed, stated = [], []
    for seed in range(60):
        points = sobol_points(256, 4, seed)
        found, errors = quantiles(points, stats.norm.ppf(points.unit).sum(axis=1) / 2)
        missed.append(found - stats.norm.ppf(LEVELS))
        stated.append(errors)
    ratio = np.sqrt(np.mean(np.square(stated), axis=0) / np.mean(np.square(missed), axis=0))
    assert ratio == pytest.approx(1, abs=0.3)


@given(st.integers(16, 300), st.integers(1, 8), st.integers(0, 2**32 - 1), st.floats(0, 1.1))
def test_shares_are_shares_however_many_samples_are_zero(count, dimensions, seed, cut):
    points = sobol_points(count, dimensions, seed)
    values = np.maximum(points.unit.mean(axis=1) - cut, 0)
    shares, errors = variance_shares(points, values)
    assert len(values) == count and np.isfinite(errors).all() and shares.min() >= 0
    assert shares.sum() <= (1 + 1e-12 if values.any() else 0)
