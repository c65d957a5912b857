"""Which sizes, steels and grades a dossier takes from a product. Nothing is solved."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bondfire.assessment.coverage import plan_product
from bondfire.assessment.governing import groups_of
from bondfire.errors import InputError
from bondfire.fastening.prepare import prepare
from bondfire.inputs.products.loading import load_product

EXAMPLES = Path(__file__).parents[3] / "examples"
FIRE = {"law": "exponential", "a": 1.8, "b": 0.015, "theta_max_c": 200}
GRADES = {"8.8": {"gamma_ms_tension": 1.5}, "A4-70": {"gamma_ms_tension": 1.87}}


def product(tau=7.0, **tables):
    return load_product({"name": "P", "bond": {"tau_rk_cr_mpa": tau}, "fire": FIRE, **tables})


def depths(plan):
    return sorted({cell.hef_mm for cell in plan.cells()})


def kinds(plan):
    return {
        (cell.heat.steel or "carbon", cell.steel.grade and cell.steel.grade.name) for cell in plan.cells()
    }


@settings(max_examples=40, derandomize=True, deadline=None)
@given(least=st.integers(60, 200), more=st.integers(0, 400))
def test_depths_run_from_the_least_to_the_greatest_within_the_scope(least, more):
    """TR 082, 2.1 permits 4·d to 20·d, which is 96 to 480 mm for M24."""
    most = max(96, least + more)
    found = depths(
        plan_product(product(installation={"hef_min_mm": least, "hef_max_mm": most}), diameter_mm=24)
    )
    assert (found[0], found[-1]) == (max(96, least), min(480, most))
    assert found[1:-1] == [mm for mm in range(100, 480, 10) if found[0] < mm < found[-1]]


def test_a_product_without_limits_keeps_every_10_mm():
    assert depths(plan_product(product(), diameter_mm=12)) == list(range(50, 241, 10))


def test_the_sizes_are_those_that_the_product_lists():
    assert plan_product(product({"M10": 7.0, "M8": 6.0})).diameters_mm == (8, 10)
    assert plan_product(product(installation={"hef_min_mm": {"M16": 80}})).diameters_mm == (16,)
    sleeves = plan_product(load_product(EXAMPLES / "sleeves.toml"))
    assert {(cell.diameter_mm, cell.hef_mm) for cell in sleeves.cells()} == {(16, 90), (18, 110)}
    with pytest.raises(InputError, match="lists no sizes"):
        plan_product(product())


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, {("carbon", None), ("carbon", "8.8"), ("stainless", None), ("stainless", "A4-70")}),
        ({"steel": "stainless"}, {("stainless", None), ("stainless", "A4-70")}),
        ({"grade": "5.8"}, {("carbon", None), ("carbon", "5.8"), ("stainless", None)}),
    ],
)
def test_each_grade_goes_with_its_own_steel(options, expected):
    assert kinds(plan_product(product(steel=GRADES), diameter_mm=12, **options)) == expected


def test_variants_and_grades_share_one_heat_problem_for_each_steel():
    mortar = load_product(EXAMPLES / "variants.toml")
    plan = plan_product(mortar, diameter_mm=12, hef_mm=110, grade="B7,8.8,A4-70")
    rods = [prepare(None, one.product, 12, 110, one.heat, plan.bond, one.steel) for one in plan.cells()]
    assert (len(rods), len({rod.model.problem for rod in rods})) == (5, 2)


def test_a_grade_of_the_other_steel_is_refused():
    with pytest.raises(InputError, match=r"A4-70.*carbon"):
        plan_product(product(), diameter_mm=12, steel="carbon", grade="A4-70")


def test_variants_part_only_where_their_numbers_do():
    """16 variants have three sets of strengths. ψ⁰_sus goes by working life, and counts at α = 0.7."""
    mortar = load_product(EXAMPLES / "variants.toml")
    groups = groups_of(plan_product(mortar, diameter_mm=12), [12])
    assert [(len(one.labels), one.tau_rk_cr_mpa(12)) for one in groups] == [(6, 9), (4, 6), (6, 7)]
    assert {one.psi0_sus_fire for one in groups} == {0.6}
    sustained = groups_of(plan_product(mortar, diameter_mm=12, alpha_sus=0.7), [12])
    assert sorted(one.psi_sus_fire for one in sustained) == pytest.approx([0.9] * 3 + [1] * 3)


@pytest.mark.parametrize(("alpha_sus", "weakest"), [(None, "I"), (1.0, "II")])
def test_beside_a_variant_without_cracked_bond_the_weakest_counts_its_sustained_load(alpha_sus, weakest):
    """At α_sus = 1, ψ_sus is ψ⁰_sus: 6 · 0.9 = 5.4 MPa against 7 · 0.6 = 4.2 MPa."""
    ranges = {
        "I": {"tau_rk_cr_mpa": 6.0, "psi0_sus": 0.9},
        "II": {"tau_rk_cr_mpa": 7.0, "psi0_sus": 0.6},
        "III": {"tau_rk_ucr_mpa": 8.0},
    }
    mortar = load_product({"name": "P", "bond": {"ranges": ranges}, "fire": FIRE})
    plan = plan_product(mortar, diameter_mm=12, hef_mm=100, alpha_sus=alpha_sus)
    assert {cell.product.bond.temperature_range for cell in plan.cells()} == {weakest}
