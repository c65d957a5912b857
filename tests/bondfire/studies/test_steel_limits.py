"""Short rods, excluded elements, 0 min and the second steel method, in each command that meets them."""

import pytest

import bondfire
from bondfire import InputError

M12 = {"product": "example", "diameter_mm": 12}
# Table B.1 has k_fi,s = 0.051·f_yk/f_uk for M12 at R60, and A_s = 84.3 mm².
TABLE_B1_KN = 0.051 * 640 * 84.3 / 1000


def case(minutes=(60,), load_kn=1.0, plate=None, **fastener):
    return {
        "product": "example",
        "minutes": list(minutes),
        "fastener": {"diameter_mm": 12, "hef_mm": 200, "grade": "8.8"} | fastener,
        "member": {"concrete": "C20/25"},
        "load": {"n_kn": load_kn, "alpha_sus": 0},
    } | ({"plate": plate} if plate else {})


def note(result, code):
    (found,) = (one for one in result.notes if one.code == code)
    return found


def steel_kn(checked):
    return next(s.value for s in checked.results[0].modes["steel_tension"].steps if s.symbol == "N_Rk,s,fi")


@pytest.mark.parametrize("exposed_mm", [0, 20])
def test_a_short_rods_steel_is_that_of_annex_b_and_its_bond_is_its_own(exposed_mm):
    rod = M12 | {"hef_mm": 200, "grade": "8.8"}
    (usual,) = bondfire.table(**rod, minutes=60).rows
    short = bondfire.table(**rod, minutes=60, exposed_mm=exposed_mm)
    checked = bondfire.check(case(exposed_mm=exposed_mm, steel_method="temperature"))
    failure = bondfire.failure(**rod, load_kn=1, exposed_mm=exposed_mm)
    for kn in (short.rows[0].n_rk_s_fi_kn, steel_kn(checked), failure.curve[60].n_rk_s_fi_kn):
        assert kn == pytest.approx(usual.n_rk_s_fi_kn) == pytest.approx(TABLE_B1_KN, rel=0.03)
    assert short.rows[0].n0_rk_p_fi_kn > usual.n0_rk_p_fi_kn
    for result in (short, checked, failure):
        assert note(result, "short-rod").weight == "condition"


def test_no_depth_mends_a_flush_rods_steel():
    flush = case(load_kn=5, exposed_mm=0, steel_method="temperature")
    given = M12 | {"grade": "8.8", "load_kn": 5, "minutes": 60, "exposed_mm": 0}
    assert bondfire.depth(**given).results[0].hef_mm is bondfire.depth(flush).results[0].hef_mm is None


@pytest.mark.slow
def test_a_rod_that_ends_in_its_plate():
    plate = {"size_mm": [100, 100], "thickness_mm": 15}
    checked = bondfire.check(case(plate=plate, exposed_mm=15, steel_method="temperature"))
    assert steel_kn(checked) == pytest.approx(TABLE_B1_KN, rel=0.03)


@pytest.mark.parametrize(
    "element", ["friction-welded", "internal-thread", "coupled-rebar", "welded-rebar", "weaker-nut"]
)
def test_an_element_that_check_does_not_verify_has_no_time_and_no_depth(element):
    checked = bondfire.check(case(minutes=[0], grade="B500B", element=element))
    assert checked.results[0].modes["steel_tension"].utilisation is None
    rod = M12 | {"grade": "B500B", "element": element, "load_kn": 1}
    with pytest.raises(InputError, match="not verified"):
        bondfire.failure(**rod, hef_mm=200)
    with pytest.raises(InputError, match="not verified"):
        bondfire.depth(**rod)


def test_a_table_gives_a_coupled_bar_no_ambient_strength():
    table = bondfire.table(**M12, hef_mm=200, grade="B500B", element="coupled-rebar", minutes=[0, 60])
    assert table.rows[0].n_rk_s_fi_kn is None and note(table, "no-ambient-steel") in table.warnings
    assert table.rows[1].n_rk_s_fi_kn == steel_kn(
        bondfire.check(case(grade="B500B", element="coupled-rebar"))
    )
    assert "no verification at ambient" in note(table, "start-of-fire")


def test_an_internal_thread_is_told_that_it_has_a_solid_rods_temperatures():
    checked = bondfire.check(case(element="internal-thread"))
    assert note(checked, "internal-thread") in checked.warnings


@pytest.mark.parametrize(("grade", "load_kn"), [("4.6", 20), ("8.8", 20), ("8.8", 9)])
def test_a_depth_at_0_min_is_that_of_a_case(grade, load_kn):
    (own,) = bondfire.depth(**M12, grade=grade, load_kn=load_kn, alpha_sus=0, minutes=0).results
    assert own.hef_mm == bondfire.depth(case([0], load_kn, grade=grade)).results[0].hef_mm
    if grade == "4.6":  # γ_Ms = 1.2·400/240 = 2
        assert own.hef_mm is None and own.utilisation == pytest.approx(20 / (84.3 * 0.4 / 2))
    else:
        assert own.hef_mm


def test_failure_warns_of_a_load_that_is_too_great_before_the_fire():
    rod = M12 | {"hef_mm": 200, "grade": "4.6", "alpha_sus": 0}
    assert "at 1.19 at ambient" in note(bondfire.failure(**rod, load_kn=20), "fails-at-ambient")
    assert not bondfire.failure(**rod, load_kn=0.1, steel_method="stress").warnings


def test_each_command_says_when_the_method_of_check_changes_its_answer():
    # Table D.1 gives M12 15 MPa at R60, so 1.26 kN. The load is between that and Table B.1's.
    rod = M12 | {"grade": "8.8"}
    results = (
        bondfire.depth(**rod, load_kn=2, minutes=60),
        bondfire.failure(**rod, hef_mm=200, load_kn=2),
        bondfire.table(**rod, hef_mm=200, minutes=60),
    )
    for result in results:
        assert note(result, "other-steel-method") in result.warnings
    assert "1.26 kN by 'stress'" in results[0].warnings[0] and "1.26 kN by 'stress'" in results[2].warnings[0]
    assert not bondfire.depth(**rod, load_kn=1, minutes=60).warnings
    assert not bondfire.table(**rod, hef_mm=100, minutes=60).warnings  # the bond is lower than either
