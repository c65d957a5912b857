"""k_7 of a group in shear. V⁰_Rk,s = k_6 · 84.3 mm² · f_uk."""

import pytest
from pytest import approx

PAIR = [[0, -60], [0, 60]]


@pytest.mark.parametrize(
    ("grade", "points", "tables", "kn", "has_condition"),
    [
        ("5.8", PAIR, {}, 0.8 * 0.6 * 42.15, False),
        ("5.8", [[0, 0]], {}, 0.6 * 42.15, False),
        ("5.8", PAIR, {"readings": {"k7_by_grade": False}}, 0.6 * 42.15, True),
        ("5.8", PAIR, {"k7": 1.0}, 0.6 * 42.15, True),
        ("8.8", PAIR, {}, 0.5 * 67.44, True),
        ("8.8", PAIR, {"k7": 0.8}, 0.8 * 0.5 * 67.44, False),
    ],
)
def test_steel_that_may_be_brittle(bench, grade, points, tables, kn, has_condition):
    checked = bench.check(
        product={**bench.MORTAR, "factors": {"k7": tables["k7"]}} if "k7" in tables else None,
        fastener={"grade": grade, "positions_mm": points},
        load={"vx_kn": 4},
        readings=tables.get("readings", {}),
    )
    assert checked.results[0].modes["steel_shear"].characteristic_resistance_kn == approx(kn)
    assert any("A_5 is above 8 %" in one.text for one in checked.conditions) == has_condition
