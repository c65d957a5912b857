"""Expected values are those printed in ETA 22/0892, or hand calculations from its Annex C 2."""

import copy
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondfire.errors import InputError
from bondfire.inputs.products.loading import load_any_product, load_product
from bondfire.rebar.rules import Rules
from resistance.rebar.lengths import CAST_IN_F_BD_MPA

ETA, CSTB = load_any_product("eta-22-0892"), load_any_product("cstb-at-hp")


def edited(path, value, product=ETA):
    data = table = copy.deepcopy(product.to_dict())
    for key in path[:-1]:
        table = table[key]
    table[path[-1]] = value
    return data


def test_each_kind_is_refused_in_the_others_calculation():
    with pytest.raises(InputError, match="k factors differ"):
        load_product("cstb-at-hp")
    with pytest.raises(InputError, match="k factors differ"):
        Rules.of("example")


def test_the_merged_cells_of_table_c1_agree_with_k_b():
    for row in ETA.bond.sizes:
        cast_in_mpa = np.array([CAST_IN_F_BD_MPA[name] for name in ETA.bond.concrete])
        assert row.f_bd_pir_mpa == pytest.approx(np.array(row.k_b or 1) * cast_in_mpa, abs=0.061)


@pytest.mark.parametrize(
    ("diameter_mm", "drilling", "aid", "depth_mm", "expected_mm"),
    [
        (24, "hammer", False, 500, 60),
        (25, "hammer", False, 500, 70),
        (32, "hammer", True, 500, 64),
        (12, "compressed-air", False, 500, 90),
        (28, "compressed-air", True, 500, 70),
    ],
)
def test_table_b1(diameter_mm, drilling, aid, depth_mm, expected_mm):
    assert ETA.cover_rule(diameter_mm, drilling).least_mm(diameter_mm, depth_mm, aid=aid) == expected_mm


def test_tables_b2_and_c2():
    assert [ETA.max_depth_mm(d) for d in ETA.diameters_mm] == [min(50 * d, 1000) for d in ETA.diameters_mm]
    assert [Rules.of(ETA, concrete="C50/60").alpha_lb(d) for d in (26, 28, 32)] == [1, 1.1, 1.4]


def test_the_printed_law():
    k = Rules.of(ETA, as_published=True).fire_bond(12).k([68, 100, 150, 200, 325, 326])
    assert k == pytest.approx([1, 0.442, 0.188, 0.102, 0.036, 0], abs=6e-4)


def test_the_default_has_no_jump_at_68_in_strong_concrete():
    safe, printed = (Rules.of(ETA, concrete="C50/60", as_published=p).fire_bond(12) for p in (False, True))
    assert printed.k([68, 68.001]) == pytest.approx([1, 0.535], abs=1e-3)
    assert safe.k([50, 68, 68.001]) == pytest.approx([1, 0.535, 0.535], abs=1e-3)


def test_poor_bond_cancels_only_as_published():
    def hot_mpa(**options):
        return Rules.of(ETA, **options).fire_bond(12).f_bd_fi_mpa(150)

    assert hot_mpa(bond="poor", as_published=True) == pytest.approx(hot_mpa())
    assert hot_mpa(bond="poor") == pytest.approx(0.7 * hot_mpa())


def test_the_default_takes_the_lower_of_the_printed_strength_and_k_b_times_f_bd():
    assert Rules.of(ETA, concrete="C30/37", as_published=True).f_bd_mpa(28) == 2.7
    assert Rules.of(ETA, concrete="C30/37").f_bd_mpa(28) == pytest.approx(2.64)
    assert Rules.of(ETA, concrete="C35/45").f_bd_mpa(25) == 3.0


@given(st.data(), st.floats(-40, 1200), st.sampled_from(["good", "poor"]), st.floats(1, 2))
def test_the_default_is_never_stronger_than_as_published(data, theta_c, bond, gamma_s):
    product = data.draw(st.sampled_from([ETA, CSTB]))
    concrete, diameter_mm = (
        data.draw(st.sampled_from(x)) for x in (product.bond.concrete, product.diameters_mm)
    )
    safe, printed = (
        Rules.of(product, concrete=concrete, bond=bond, gamma_s=gamma_s, as_published=p)
        for p in (False, True)
    )
    safe_mpa, printed_mpa = (rules.fire_bond(diameter_mm).f_bd_fi_mpa(theta_c) for rules in (safe, printed))
    assert safe_mpa <= printed_mpa + 1e-12
    assert safe.steel_mpa(theta_c) <= printed.steel_mpa(theta_c)
    assert safe.l_b_min_mm(diameter_mm) >= printed.l_b_min_mm(diameter_mm)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("fire", "a"), 1.8, "Did you mean a_mpa"),
        (("fire", "a_mpa"), 100, "not of k"),
        (("fire", "law"), "table", "a_mpa is no key of"),
        (("fire", "reference_mpa"), 20, "not both"),
        (("fire", "reference_factor"), 1, "from 4.3"),
        (("bond", "concrete", 0), "C55/67", "C12/15 to C50/60"),
        (("bond", "sizes", 0, "f_bd_pir_mpa"), [2.3], "one for each class"),
        (("bond", "sizes", 0, "f_bd_pir_mpa", 0), 3.0, "cast-in bar in C12/15"),
        (("bond", "sizes", 1, "diameters_mm"), [16], "given twice"),
        (("installation", "max_depth_mm"), {"8": 400}, "no value for 10 mm"),
        (("installation", "max_depth_mm"), 0.4, "not m"),
        (("installation", "cover", 1, "from_diameter_mm"), 0, "two rules"),
    ],
)
def test_a_faulty_file_is_refused(path, value, message):
    with pytest.raises(InputError, match=message):
        load_any_product(edited(path, value))


def test_a_fixed_divisor_must_suit_the_bond_strength():
    with pytest.raises(InputError, match="k would be too high"):
        load_any_product(edited(("fire", "reference_mpa"), 8, CSTB))


@given(
    st.sampled_from(
        [("fire", "a_mpa"), ("fire", "b"), ("fire", "points"), ("bond", "sizes"), ("published",)]
    ),
    st.recursive(st.floats() | st.integers() | st.text(max_size=3) | st.booleans(), st.lists, max_leaves=5),
)
def test_any_value_gives_a_valid_law_or_an_input_error(path, value):
    with suppress(InputError):
        k = Rules.of(edited(path, value)).fire_bond(12).k(np.linspace(0, 400, 41))
        assert (np.diff(k) <= 0).all() and 0 == k[-1] <= k[0] <= 1


@pytest.mark.parametrize(
    ("fire", "words"),
    [
        ({"law": "power", "a_mpa": 75000, "b": 0.2117}, r"fire.b = 0.2117 .* it is 2.242e\+04 MPa"),
        ({"law": "power", "a_mpa": 75e6, "b": 2.117}, "at θ_max is at most 100 MPa"),
        ({"law": "table", "points": [[300, 12], [20, 5]]}, r"\[300.0, 20.0\] must be temperatures that rise"),
        ({"law": "table", "points": [[20, 12], [100, 5]]}, r"at most 100 °C.*CSTB"),
    ],
)
def test_a_mistyped_curve_is_refused_in_its_own_terms(fire, words):
    """A slipped decimal point in a power law would keep the full bond up to θ_max."""
    product = load_any_product("cstb-at-hp").to_dict()
    with pytest.raises(InputError, match=words):
        load_any_product(product | {"fire": fire | {"theta_max_c": 300, "reference_mpa": 10}})
