import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire import InputError
from bondfire.inputs.distributions import QUANTITIES, load_distributions


def one(name, distribution, **keys):
    return load_distributions({name: {"distribution": distribution, **keys}})[name]


def test_quantiles_by_hand():
    assert one("moisture", "uniform", low=1, high=3).quantile(0.25) == pytest.approx(1.5)
    assert one("moisture", "triangular", low=0, mode=2, high=2).quantile(0.25) == pytest.approx(1)  # x²/4
    assert one("embedment", "normal", mean=1, sd=2).quantile(0.95) == pytest.approx(1 + 2 * 1.644854)
    assert one("embedment", "normal", mean=0, sd=1, low=0).quantile(0.9) == pytest.approx(1.644854)
    wanted = 0.9 * math.exp(-0.1644854)
    assert one("scatter", "lognormal", median=0.9, sd_ln=0.1).quantile(0.05) == pytest.approx(wanted)


def test_without_a_source_it_is_a_proposal():
    assert one("moisture", "uniform", low=1, high=3).proposal
    assert not one("moisture", "uniform", low=1, high=3, source="Cores").proposal


@pytest.mark.parametrize(
    ("name", "kind", "keys", "words"),
    [
        ("moisture", "uniform", {"low": 1, "high": 5}, "moisture.high = 5 must be from 0 to 3"),
        ("moisture", "uniform", {"low": 2, "high": 1}, "moisture.high = 1 must be above low = 2"),
        ("moisture", "uniform", {"low": 1}, "moisture.high is missing"),
        ("moisture", "uniform", {"low": 1, "high": 2, "sd": 1}, "moisture.sd must be left out"),
        ("moisture", "normal", {"mean": 3, "sd": 0.5}, "puts 50% of the values outside 0 to 3"),
        ("moisture", "triangular", {"low": 1, "mode": 3, "high": 2}, "mode = 3 must be from 1 to 2"),
        ("embedment", "lognormal", {"median": 1, "sd_ln": 1}, "no values below 0"),
        ("moisture", "gamma", {}, "moisture.distribution = 'gamma' must be"),
        ("moistur", "uniform", {}, "Did you mean moisture?"),
    ],
)
def test_refusals(name, kind, keys, words):
    with pytest.raises(InputError, match=words):
        one(name, kind, **keys)


@given(
    st.sampled_from(list(QUANTITIES)),
    st.sampled_from([("uniform", "low high"), ("triangular", "low mode high"), ("normal", "mean sd"),
                     ("normal", "low mean high sd"), ("lognormal", "low median high sd_ln")]),
    st.lists(st.floats(0, 1) | st.floats(), min_size=4, max_size=4),
)  # fmt: skip
def test_a_table_is_refused_or_stays_within_the_limits(name, form, numbers):
    try:
        found = one(name, form[0], **dict(zip(form[1].split(), sorted(numbers), strict=False)))
    except InputError as error:
        assert name in str(error)
    else:
        low, middle, high = found.quantile([0, 0.5, 1])
        assert QUANTITIES[name].limits.low <= low <= middle <= high <= QUANTITIES[name].limits.high
