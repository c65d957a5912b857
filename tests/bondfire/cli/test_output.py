import json

from hypothesis import given
from hypothesis import strategies as st

from bondfire.cli.output import indented

SCALARS = (
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text()
)


@given(
    st.recursive(SCALARS, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner), max_leaves=20)
)
def test_the_json_is_that_of_the_standard_library(value):
    assert indented(value) == json.dumps(value, indent=1)
