"""The promised accuracy at the scope's hardest corners. ``python -m benchmarks.accuracy`` runs them all."""

import pytest

from benchmarks.accuracy import LIMITS_K, drawn, errors_k, problems
from thermal.quadratic.reach import holds


@pytest.mark.parametrize("name", ["6 × 40, stainless", "30 × 120, carbon", "30 × 600, carbon"])
def test_the_default_is_within_one_kelvin(name):
    assert abs(errors_k(problems()[name], ("default",), base=1)["default"]) < LIMITS_K["default"]


@pytest.mark.parametrize("seed", [0, 396, 616])  # any; short and of carbon steel; flush and deep
def test_a_random_problem_of_the_quadratic_elements_is_within_one_kelvin(seed):
    assert holds(drawn(seed))
    assert abs(errors_k(drawn(seed), ("default",), base=1)["default"]) < LIMITS_K["default"]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["6 × 40, carbon", "30 × 120, stainless"])
def test_fine_is_within_a_fifth_of_a_kelvin(name):
    assert abs(errors_k(problems()[name], ("fine",))["fine"]) < LIMITS_K["fine"]
