"""Numbers and lists as people type them. Expected values follow from the text itself."""

import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.errors import InputError
from bondfire.inputs.values import parse_list, parse_number, to_class


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        *((text, "--diameter", 12) for text in ("12", "M12", "m 12", "Ø12", "⌀ 12", "12 mm", "1.2cm")),
        *((text, "--minutes", 60) for text in ("R60", "r 60", "REI60", "60 min", "1 h", "3600s")),
        ("0.11 m", "hef_mm", 110),
        ("5000 N", "--load", 5),
        ("−2", "n_kn", -2),
        (np.int64(3), "--alpha-sus", 3),
    ],
)
def test_a_number_may_carry_its_mark_or_unit(text, name, expected):
    assert parse_number(text, name) == expected


@pytest.mark.parametrize(
    "text",
    ["12,5", "1,250", "nan", "inf", "1e999", "", "M12", "R60", "12 kN", "1_0", "1 2", True, None, 10**400],
)
def test_anything_else_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"^--hef = "):
        parse_number(text, "--hef")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8,10,12", (8, 10, 12)),
        ("6,8", (6, 8)),
        ("12,10,8", (12, 10, 8)),
        ("60,30", (60, 30)),
        ("0,120", (0, 120)),
        ("12, 5", (12, 5)),
        ("12.5,16", (12.5, 16)),
        ("M8;M10", (8, 10)),
        ("60:80:10,110,80", (60, 70, 80, 110)),
        ("60:85:10", (60, 70, 80, 85)),
        ("0.1:0.3:0.1", (0.1, 0.2, 0.3)),
        (np.array([8, 10]), (8, 10)),
        (12, (12,)),
    ],
)
def test_lists(text, expected):
    assert parse_list(text, "--diameter") == expected


@pytest.mark.parametrize(
    "text", ["12,5", "0,5", "1,250", "1,000", "8,10,12,5", "112,50", "60:100:2,5", "12,05"]
)
def test_a_comma_that_could_be_decimal_is_refused(text):
    with pytest.raises(InputError, match="ambiguous"):
        parse_list(text, "--hef")


@pytest.mark.parametrize(
    "text", ["", "8,,10", "60:200", "200:60:10", "60:200:0", "0:1e9:1", "0:1:1e-320", []]
)
def test_bad_lists_are_refused(text):
    with pytest.raises(InputError, match="--hef"):
        parse_list(text, "--hef")


def test_classes():
    assert {to_class(text) for text in ("c25/30", "C 25/30", "25/30", "C25-30")} == {"C25/30"}
    for text in ("C25/35", "C30", 25):
        with pytest.raises(ValueError, match="C25/30"):
            to_class(text)


@given(st.text("0123456789.,:;-+eEMRØ mkN", max_size=12) | st.text(max_size=8))
def test_any_text_gives_finite_numbers_or_a_refusal(text):
    with suppress(InputError):
        assert all(map(math.isfinite, parse_list(text, "--diameter")))
