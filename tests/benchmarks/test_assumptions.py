"""The study of assumptions: its mortars, its halves, and its rule for changing the default."""

from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks import assumptions
from bondfire.inputs.products.loading import load_product

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def default():
    return next(assumptions.scores())


def test_the_mortars_are_the_two_examples():
    products = [load_product(EXAMPLES / f"{name}.toml") for name in ("exponential", "power")]
    assert [product.law for product in products] == list(assumptions._LAWS)
    assert {product.tau_rk_cr_mpa(12) for product in products} == {assumptions._TAU_RK_CR_MPA}


def test_the_halves_hold_every_row_once_for_each_mortar(default):
    assert (default.fitted.rows, default.unseen.rows) == (10 * 4 * 2, 9 * 4 * 2)
    assert default.fitted.temperature_ok + default.unseen.temperature_ok == 2 * 76


def test_only_a_better_and_no_less_safe_set_replaces_the_default(default):
    def replaces(**changes):
        changed = {name: getattr(default.unseen, name) + change for name, change in changes.items()}
        return assumptions.should_replace(
            default, replace(default, unseen=replace(default.unseen, **changed))
        )

    assert replaces(resistance_ok=1) and not replaces()
    assert not replaces(resistance_ok=9, unsafe_misses=1)
    assert not replaces(resistance_ok=9, greatest_difference_kn=1)
    assert not replaces(resistance_ok=9, temperature_ok=-1)
