import pytest

import bondfire


@pytest.mark.parametrize(("solver", "is_imposed"), [("fast", True), ("plain", False)])
def test_the_benchmark_says_when_the_method_imposes_the_steady_decrease(solver, is_imposed):
    result = bondfire.benchmark(product="example", diameter_mm=8, accuracy="default", solver=solver)
    assert result.summary.steady_decrease == len(result.rows) > 0
    assert ("steady-by-method" in [note.code for note in result.notes]) == is_imposed
