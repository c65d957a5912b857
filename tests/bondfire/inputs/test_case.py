"""The case file and the screw file."""

import copy
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondfire.api.design import check
from bondfire.errors import InputError
from bondfire.inputs.case import load_case
from bondfire.inputs.documents import read_toml
from bondfire.inputs.products.loading import load_any_product

EXAMPLES = Path(__file__).parents[3] / "examples"
GROUP = read_toml(EXAMPLES / "group.toml")
SCREW = read_toml(EXAMPLES / "screw-datasheet.toml")


def changed(data, key, value):
    data = inner = copy.deepcopy(data)
    *tables, last = key.split(".")
    for table in tables:
        inner = inner.setdefault(table, {})
    inner[last] = value
    return data


def test_temperatures_need_only_the_fastener_and_the_member():
    case = load_case({"fastener": {"diameter_mm": "M12", "hef_mm": 110}, "member": {}})
    assert (case.layout.points, case.minutes, case.fastener.metal) == (((0, 0),), (30, 60, 90, 120), "carbon")


def test_spellings():
    case = load_case(
        changed(
            changed(changed(GROUP, "fastener.grade", "a4 70"), "minutes", "R60"), "member.concrete", "c25/30"
        )
    )
    assert (case.fastener.grade, case.fastener.metal, case.minutes) == ("A4-70", "stainless", (60,))
    assert load_case(changed(GROUP, "fastener.grade", 8.8)).fastener.grade == "8.8"


def test_another_depth_keeps_the_rest_and_the_folder():
    case = load_case(EXAMPLES / "corner.toml")
    assert case.with_depth(100).fastener.hef_mm == 100
    assert case.with_depth(100).with_depth(160) == case


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("fastener.hef_mm", 0.2, "fastener.hef_mm = 0.2 must be .* mm, not m"),
        ("fastener.hef", 200, "fastener.hef is not a known key. Did you mean hef_mm"),
        ("fastener.steel", "stainless", 'fastener.steel = "stainless" must be "carbon"'),
        ("fastener.positions_mm", [[0, 0], [0.15, 0]], "must be more than 16 mm apart; lengths are in mm"),
        ("fastener.positions_mm", [[20 * n, 0] for n in range(65)], "at most 64"),
        ("member.edges_mm", {"x_min": 500}, "member.edges_mm.x_min = 500 must lie .* not a distance"),
        ("member.exposed_edges", ["y_max"], "edges_mm must give its coordinate"),
        ("member.thickness_mm", 200, "member.thickness_mm = 200 must exceed"),
        ("member.cracked", "no", "member.cracked = 'no' must be true or false"),
        ("plate.size_mm", [150, 250], "plate.size_mm must cover the fastener"),
        ("plate.restrained", True, "plate.lever_arm_mm is missing"),
        ("load.n_kn", float("nan"), "load.n_kn = nan must be a finite number"),
        ("load.alpha_sus", 40, "load.alpha_sus = 40 must be from 0 to 1"),
        ("load", {"alpha_sus": 0.4}, "must have an action that is not zero"),
        ("load", [{"name": "a", "n_kn": 1}] * 2, "must name one load only"),
        ("factors.gamma_c", 0.9, "factors.gamma_c = 0.9 must be from 1"),
    ],
)
def test_bad_case(key, value, words):
    with pytest.raises(InputError, match=words):
        load_case(changed(GROUP, key, value))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("screw.ht_mm", None, "screw.ht_mm is missing: give all of"),
        ("screw.n0_b_cr_kn", 8000, "must be from 0.1 to 1000 kN"),
        ("screw.n0_b_cr_kn", 30, "are they swapped"),
        ("screw.n_rk_p_fi_kn", {"R30": 1, "R60": 2}, "must not exceed the earlier"),
        ("steel", {"8.8": {"n_rk_s_kn": 50}}, r"go under \[screw\]"),
    ],
)
def test_bad_screw(key, value, words):
    with pytest.raises(InputError, match=words):
        load_any_product(changed(SCREW, key, value))


def test_a_product_is_not_a_case():
    with pytest.raises(InputError, match="is a product file"):
        load_case(EXAMPLES / "power.toml")


KEYS = [f"{table}.{key}" for table in ("fastener", "member", "plate", "load") for key in GROUP[table]]
scalars = st.floats() | st.integers(-300, 300) | st.booleans() | st.text(max_size=5)


@settings(max_examples=150)
@given(st.sampled_from([*KEYS, "load", "plate"]), st.recursive(scalars, st.lists, max_leaves=4))
def test_any_value_is_checked_or_refused(key, value):
    with suppress(InputError):
        result = check(changed({**GROUP, "minutes": [0]}, key, value), product="example")
        assert all(
            mode.utilisation is None or mode.utilisation >= 0 for mode in result.results[0].modes.values()
        )
