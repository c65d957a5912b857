"""Arguments of a study that only a program can give."""

import pytest

import bondfire

ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 110, "minutes": 30}


@pytest.mark.parametrize(("name", "value"), [("fire", "iso834"), ("steel", "carbon"), ("grade", "8.8")])
def test_none_in_a_list_is_refused(name, value):
    with pytest.raises(bondfire.InputError, match=f"{name} must not have None"):
        bondfire.table(**ROD, **{name: [value, None]})


def test_progress_false_asks_for_none():
    assert bondfire.table(**ROD, progress=False).rows == bondfire.table(**ROD).rows
