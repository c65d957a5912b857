"""Tunnel and parametric fires, convection, and the whole of a fire that cools."""

import pytest

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.fires import fire_for, spelling, split_fires
from thermal.fires import Parametric

ROD = {"product": "example", "diameter_mm": 12, "hef_mm": 200}
SLOW = {"minutes": [0, 20, 280, 400, 1440], "temperature_c": [20, 300, 500, 20, 20]}  # peaks after 240 min
CUT = {"minutes": [0, 5, 30, 40], "temperature_c": [20, 800, 900, 300]}


def test_a_parametric_fire_from_its_factors_or_its_room():
    fire = fire_for("Parametric: O=0.04, b=1160, q=200, growth=fast")
    assert fire == Parametric(
        opening_factor_m05=0.04, absorptivity_j_m2s05k=1160, fire_load_mj_m2=200, growth="fast"
    )
    room = "floor_m2=100,height_m=3,enclosure_m2=320,openings_m2=16,opening_height_m=1,floor_load_mj_m2=640"
    of_room = fire_for(f"parametric:b=1160,{room}")
    assert (of_room.opening_factor_m05, of_room.fire_load_mj_m2) == (0.05, 200)  # 16·√1/320 and 640·100/320
    assert fire_for(spelling(of_room)) == of_room
    assert split_fires("rws,parametric:O=0.04,b=1160,q=200, hcm") == [
        "rws",
        "parametric:O=0.04,b=1160,q=200",
        "hcm",
    ]


@pytest.mark.parametrize(
    ("fire", "words"),
    [
        ("parametric", "opening_factor_m05 is missing"),
        ("parametric:O=0.4,b=1160,q=200", "from 0.02 to 0.2"),
        ("parametric:O=0.04,b=1160,q=200,q=300", "given twice"),
        ("parametric:O=0.04,b=1160,load=200", "not a known key"),
        ("parametric:O=0.04,b=1160,q=200,growth=quick", "slow, medium or fast"),
    ],
)
def test_a_bad_parametric_fire_is_refused(fire, words):
    with pytest.raises(InputError, match=words):
        fire_for(fire)


def test_another_convection_is_another_fire():
    same, more = (bondfire.table(**ROD, minutes=30, convection_w_m2k=h, workers=1).rows[0] for h in (25, 50))
    assert (same.outside_tr082, more.outside_tr082, more.convection_w_m2k) == (False, True, 50)
    assert more.n0_rk_p_fi_kn < same.n0_rk_p_fi_kn
    assert same.least_kn is None


def test_the_least_is_what_a_late_time_gives_in_every_command():
    result = bondfire.resistance(**ROD, fire=SLOW, minutes=[240, 1400])
    (least,), (early, late) = result.least, result.results
    assert 0 < least.n0_rk_p_fi_kn == pytest.approx(late.n0_rk_p_fi_kn, abs=1e-3)
    assert least.n0_rk_p_fi_kn < early.n0_rk_p_fi_kn - 1
    assert 280 < least.minutes < 1000
    row = bondfire.table(**ROD, fire=SLOW, minutes=[240, 1400], workers=1).rows[0]
    assert (row.least_kn, row.least_minutes) == (least.n0_rk_p_fi_kn, least.minutes)


def test_a_record_that_ends_too_early_gives_no_least():
    result = bondfire.resistance(**ROD, fire=CUT, minutes=30)
    assert not result.least
    assert {note.code for note in result.warnings} & {"still-heating", "least"} == {"still-heating"}
    assert bondfire.failure(**ROD, fire=CUT, load_kn=1).survives is None


def test_check_says_that_it_fails_after_the_times_asked_for():
    fastener = {"diameter_mm": 12, "hef_mm": 200, "grade": "8.8", "steel_method": "temperature"}
    case = {
        "product": "example",
        "fastener": fastener,
        "member": {"concrete": "C25/30"},
        "load": {"n_kn": 15},
    }
    result = bondfire.check(case, fire=SLOW, minutes=30)
    assert result.results[-1].modes["pullout"].status == "passes"
    assert (result.whole_fire.fails, result.whole_fire.mode) == (True, "pullout")
    assert "fails later" in result.verdict


@pytest.mark.slow
def test_failure_and_depth_go_beyond_240_min():
    at_300_kn = bondfire.resistance(**ROD, fire=SLOW, minutes=300, alpha_sus=1).results[0].n0_rk_p_fi_kn
    found = bondfire.failure(**ROD, fire=SLOW, load_kn=at_300_kn - 1e-3)
    assert (found.minutes, found.fails_by, found.survives) == (300, "pullout", False)
    assert bondfire.failure(**ROD, fire=SLOW, load_kn=0.1).survives
    depth = bondfire.depth(product="example", diameter_mm=12, fire=SLOW, load_kn=3, minutes=60)
    survives = [
        bondfire.failure(**ROD | {"hef_mm": depth.whole_fire.hef_mm - less}, fire=SLOW, load_kn=3).survives
        for less in (0, 1)
    ]
    assert survives == [True, False]
