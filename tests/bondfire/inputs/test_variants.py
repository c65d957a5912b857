"""Values by drilling, hole and working life, and sizes in inches. Expected values are read off the files."""

import tomllib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.errors import InputError
from bondfire.inputs.products.loading import load_product
from bondfire.inputs.values import parse_list, parse_number

FILE = Path(__file__).parents[3] / "examples/variants.toml"
PRODUCT = load_product(FILE)


def mortar(*rows, **bond):
    return load_product({"name": "x", "bond": {"conditions": list(rows), **bond}})


def values(product):
    gamma = product.factor("gamma_inst", 12, 110).value
    return product.tau_rk_cr_mpa(12), product.tau_rk_ucr_mpa(12), gamma, product.psi0_sus


@pytest.mark.parametrize(
    ("chosen", "expected"),
    [
        ({}, (6, 13, 1.4, 0.6)),
        ({"drilling": " Hammer"}, (7, 13, 1.4, 0.6)),
        ({"drilling": "diamond", "working_life": 50}, (6, 14, 1, 0.75)),
        ({"temperature_range": "I", "hole_condition": "flooded"}, (9, 16, 1.4, 0.6)),
    ],
)
def test_what_is_not_chosen_is_the_weakest(chosen, expected):
    assert values(PRODUCT.choose(**chosen)) == expected


def test_the_result_names_the_weakest():
    (note,) = (note for note in PRODUCT.choose(hole_condition="dry").notes(12) if note.code == "range")
    assert "range I, diamond drilling, 50 years (range II, hammer drilling, 50 years in uncracked" in note


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"drilling": "diamond", "hole_condition": "flooded"}, "does not cover.*diamond drilling, flooded"),
        ({"drilling": "diamond", "temperature_range": "II"}, "does not cover.*range II, diamond"),
        ({"working_life": 120}, "must be one of 50, 100"),
        ({"drilling": "laser"}, "must be one of hammer, diamond"),
    ],
)
def test_what_is_not_covered_is_refused(chosen, message):
    with pytest.raises(InputError, match=message):
        PRODUCT.choose(**chosen)


def test_variants_are_complete_and_survive_a_manifest():
    variants = PRODUCT.variants()
    assert len({one.label for one in variants}) == len(variants) == (2 * 3 + 2) * 2  # hammer, then diamond
    for one in variants:
        again = load_product(one.product.to_dict())
        assert [same.label for same in again.variants()] == [one.label]
        assert values(again) == values(one.product)
    weak = PRODUCT.choose(drilling="diamond")
    assert (weak.highest_tau_rk_cr_mpa(), weak.highest_tau_rk_cr_mpa(16)) == (9, 8.5)
    assert [one.label for one in load_product("example").variants()] == [""]


def test_a_method_for_uncracked_concrete_inherits_no_cracked_strength():
    product = mortar({"drilling": "hammer"}, {"drilling": "diamond", "tau_rk_ucr_mpa": 9}, tau_rk_cr_mpa=8)
    assert product.choose(drilling="hammer").tau_rk_cr_mpa(12) == 8
    with pytest.raises(InputError, match=r"tau_rk_cr_mpa is missing.*diamond drilling, which counts until"):
        product.tau_rk_cr_mpa(12)


def test_two_values_for_one_combination_are_refused():
    with pytest.raises(InputError, match="two values for diamond drilling, 100 years"):
        mortar({"drilling": "diamond", "tau_rk_cr_mpa": 5}, {"working_life": 100, "tau_rk_cr_mpa": 7})


def test_a_range_may_have_its_own_gamma_inst():
    ranges = {"I": {"tau_rk_cr_mpa": 9}, "II": {"tau_rk_cr_mpa": 7, "gamma_inst": 1.4}}
    product = load_product({"name": "x", "bond": {"ranges": ranges}, "factors": {"gamma_inst": 1.2}})
    found = [product.with_range(name).factor("gamma_inst", 12, 110).value for name in ("I", "II", None)]
    assert found == [1.2, 1.4, 1.4]


@pytest.mark.parametrize(
    ("steel", "message"),
    [
        ({"8.8": {"fyk_mpa": 900, "fuk_mpa": 1000}}, "standard grade"),
        ({"X": {"covered_by_tr082": True}}, "fuk_mpa is missing"),
        ({"X": {"fyk_mpa": 1100, "fuk_mpa": 1200, "covered_by_tr082": True}}, "above grade 10.9"),
        ({"X": {"stress_area_mm2": {"12": 200}}}, "whole section"),
        ({"X-1": {}, "x1": {}}, "same letters"),
    ],
)
def test_a_doubtful_grade_is_refused(steel, message):
    with pytest.raises(InputError, match=message):
        load_product(tomllib.loads(FILE.read_text("utf-8")) | {"steel": steel})


def test_inches():
    found = parse_list('3/8,1/2,5/8",1-1/4 in,#6,12,7/8,1"', "--diameter")
    assert found == (9.525, 12.7, 15.875, 31.75, 19.05, 12, 22.225, 25.4)
    assert parse_number("4-1/2 in", "hef_mm") == 114.3


@pytest.mark.parametrize("text", ["8/16", "10/12", "11/4", "1/0", "#2", "1,1/4"])
def test_a_doubtful_fraction_is_refused(text):
    with pytest.raises(InputError):
        parse_list(text, "--diameter")


@given(st.lists(st.tuples(st.integers(0, 2), st.sampled_from(range(1, 16, 2))), min_size=1, unique=True))
def test_any_list_of_sixteenths(sizes):
    text = ",".join(f"{whole}-{above}/16".removeprefix("0-") for whole, above in sizes)
    assert parse_list(text, "--diameter") == pytest.approx([25.4 * (w + a / 16) for w, a in sizes])
