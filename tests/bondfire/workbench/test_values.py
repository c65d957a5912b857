"""Editing a file's text, and reading what is typed."""

import copy
import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.inputs.case import Case
from bondfire.inputs.rebar_case import RebarCase
from bondfire.inputs.study import Study
from bondfire.workbench.state.specs import Spec, keys_of, spec_of
from bondfire.workbench.state.typed import number_of, pasted_cells, text_of, value_of
from bondfire.workbench.state.values import Values

ROOT = Path(__file__).parents[3]
SOURCES = [*(ROOT / "examples").glob("*.toml"), *(ROOT / "bondfire/data/starters").glob("*.toml")]
TEXTS = [path.read_text("utf-8") for path in sorted(SOURCES)]
BEAM = (ROOT / "examples/beam.toml").read_text("utf-8")


def test_an_edit_changes_one_line_and_keeps_its_comment():
    values = Values(BEAM)
    values.edit({"member.thickness_mm": 450.0})
    assert values.text == BEAM.replace("thickness_mm = 400 ", "thickness_mm = 450 ")


def test_a_new_key_of_the_top_level_stands_above_the_tables():
    values = Values(BEAM)
    values.edit({"name": 'B "1"\\', "plate.size_mm": [200, 200], "member.edges_mm.y_min": -90})
    assert values.content["name"] == 'B "1"\\'
    assert values.content["member"]["edges_mm"] == {"x_min": -175, "x_max": 175, "y_min": -90}
    assert "\n\n[plate]\nsize_mm = [200, 200]\n" in values.text


def test_a_lone_table_is_the_first_of_a_list():
    values = Values("[load]  # mine\nn_kn = 1\n")
    values.edit({"load[0].n_kn": 2})
    assert (values.text, values.get("load[0].n_kn")) == ("[load]  # mine\nn_kn = 2\n", 2)
    values.edit({"load[1].n_kn": 3})
    assert values.content == {"load": [{"n_kn": 2}, {"n_kn": 3}]}


def test_undo_takes_a_drag_back_as_one_step_and_redo_returns():
    values = Values(BEAM)
    for hef_mm in (150, 140, 130):
        values.edit({"fastener.hef_mm": hef_mm})
    values.edit({"fastener.grade": "5.8"})
    edited = values.text
    values.undo()
    assert (values.get("fastener.hef_mm"), values.get("fastener.grade")) == (130, "8.8")
    values.undo()
    assert (values.text, values.can_undo) == (BEAM, False)
    values.redo()
    values.redo()
    assert (values.text, values.can_redo) == (edited, False)


_NAMES = st.sampled_from(
    ["name", "fastener", "member", "load", "bond", "fire", "edges_mm", "n_kn", "C25/30", "12.5"]
)
_SCALARS = st.booleans() | st.integers(-5, 500) | st.just(12.5) | st.text(max_size=6)
_TABLES = st.dictionaries(_NAMES, _SCALARS, min_size=1, max_size=3)
_VALUES = (
    st.none()
    | _SCALARS
    | st.lists(_SCALARS, max_size=3)
    | _TABLES
    | st.lists(_TABLES, min_size=1, max_size=3)
)


def _without_empty(node):
    if not isinstance(node, dict):
        return node
    return {key: inner for key, value in node.items() if (inner := _without_empty(value)) != {}}


@given(
    st.sampled_from(TEXTS), st.lists(st.tuples(st.lists(_NAMES, min_size=1, max_size=3), _VALUES), max_size=5)
)
def test_edits_do_to_the_text_what_they_do_to_a_dictionary(text, edits):
    """Reference: the same assignments on tomllib's dictionary."""
    values = Values(text)
    for (*tables, last), value in edits:
        node = expected = copy.deepcopy(values.content)
        for table in tables:
            if not isinstance(node.get(table), dict):
                node = {} if value is None else node
                node[table] = {}
            node = node[table]
        node.pop(last, None) if value is None else node.update({last: value})
        values.edit({(*tables, last): value})
        assert _without_empty(tomllib.loads(values.text)) == _without_empty(expected)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("12,5", 12.5),
        ("−0,125", -0.125),
        ("1e3", 1000),
        ("1,250", "1,250"),
        ("1.250,5", "1.250,5"),
        ("M12", "M12"),
        ("12,5 mm", "12.5 mm"),
        ("nan", "nan"),
        ("1e999", "1e999"),
        ("1_0", "1_0"),
    ],
)
def test_only_a_number_with_one_reading_becomes_a_number(typed, stored):
    assert number_of(typed) == stored


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("30, 60", [30, 60]),
        ("8,10,12", [8, 10, 12]),
        ("7,5; 10", [7.5, 10]),
        ("12,5", [12.5]),
        ("10,8", "10,8"),  # as likely two diameters, so the reader refuses it
        ("6:9:1", "6:9:1"),
    ],
)
def test_lists(typed, stored):
    assert value_of(typed, Spec(label="", kind="numbers")) == stored


@given(st.lists(st.integers(-(10**9), 10**9).map(lambda number: number / 1000), min_size=1, max_size=4))
def test_what_a_field_shows_is_read_back_as_it_was(numbers):
    for kind, value in (("numbers", numbers), ("number", numbers[0])):
        spec = Spec(label="", kind=kind)
        assert value_of(text_of(value, spec), spec) == value


@pytest.mark.parametrize(
    ("block", "cells"),
    [
        ("1.250\t12,5\r\n1,250\tLC 1.2\r\n", [["1250", "12.5"], ["1.250", "LC 1.2"]]),
        ("1,250\t12.5\n", [["1250", "12.5"]]),
        ("1,250\t3\n", [["1,250", "3"]]),  # nothing settles it, so the reader will refuse it
        ("10\r\n\r\n100\r\n", [["10"], [""], ["100"]]),  # 100 stays beside the third sensor
        ('"a\tb"\t1\u00a0250,5\n\n', [["a\tb", "1250.5"]]),
    ],
)
def test_a_pasted_block_settles_its_own_decimal_mark(block, cells):
    assert pasted_cells(block) == cells


def test_a_table_of_many_keys_is_written_and_replaced():
    values = Values("[how] # mine\n")
    for word in ("a", "b"):
        many = {f'{word}.{at} "ü" \\': word for at in range(150)}
        values.edit({"how": {"means": many}})
        assert values.get("how.means") == many and "# mine" in values.text


def test_a_name_does_not_settle_the_decimal_mark():
    assert pasted_cells("1,2\t1.250\n", words=[0]) == [["1,2", "1.250"]]


def test_a_field_takes_its_unit_limits_and_choices_from_the_model():
    depth, edges = spec_of(Case, "fastener.hef_mm"), spec_of(Case, "member.exposed_edges")
    assert (depth.kind, depth.unit, depth.required) == ("number", "mm", True)
    assert depth.explanation.endswith("From 20 to 2000 mm.")
    assert (edges.kind, list(edges.choices)) == ("several", ["x_min", "x_max", "y_min", "y_max"])
    assert "C30/37" in spec_of(RebarCase, "member.concrete").choices
    assert spec_of(Case, "load[3].n_kn").unit == "kN"
    assert spec_of(Study, "diameter_mm").kind == "numbers"
    assert spec_of(None, "moisture_percent").default == 1.5
    assert keys_of(RebarCase, "beam") == ["width_mm", "height_mm"]
