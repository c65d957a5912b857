"""What stands beside a verdict: other choices, warnings, and advice that works."""

from dataclasses import fields
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.reports.sections.check.report import report
from resistance.modes.readings import OpenPoints

# At 90 min, Table D.1 gives 84.3 · 13 = 1.096 kN, and Table B.1 gives 0.039 · 0.8 · 67.44 = 2.104 kN.
BETWEEN = {"minutes": [0, 90], "load": {"n_kn": 1.5}}
PRESSED = {"plate": {"size_mm": [100, 100]}}


def by_value(result):
    return {one.value: one for one in result.alternatives}


def codes(result):
    return [note.code for note in result.warnings]


def test_a_failure_names_the_steel_method_that_passes(bench):
    result = bench.check(**BETWEEN)
    other = by_value(result)["annex-b"]
    assert (result.status, other.key, other.passes, other.rating_minutes) == (
        "fails",
        "fastener.steel_method",
        True,
        90,
    )
    assert (other.own_mode_utilisation, other.mode_utilisation) == pytest.approx((1.369, 0.713), abs=1e-3)
    assert "eta" not in by_value(result)  # it does not apply
    warning = next(one for one in result.to_dict()["warnings"] if "0.72 in place of 1.37" in one)
    assert warning.endswith("The fastening then passes up to R90.")


def test_a_pass_names_the_steel_method_that_fails(bench):
    result = bench.check(fastener={"steel_method": "annex-b"}, **BETWEEN)
    assert result.passes
    assert [(one.value, one.status, one.governing) for one in result.alternatives] == [
        ("stress", "fails", "steel_tension")
    ]
    assert any(one.endswith("The fastening then fails in fire.") for one in result.warnings)


@pytest.mark.parametrize("minutes", [45, 60, 90])
def test_the_stress_table_never_gives_more_than_the_eta(bench, minutes):
    """TR 082 7.2.1 allows it only where the ETA is silent. It has 1.26 kN at R60, and 1.10 kN at R90."""
    product = bench.MORTAR | {"steel": {"8.8": {"n_rk_s_fi_kn": {"R60": {"M12": 0.9}}}}}
    steel = {"grade": "8.8", "steel_method": "stress"}
    result = bench.check(product=product, minutes=[0, minutes], load={"n_kn": 1}, fastener=steel)
    assert (result.status, result.governing.utilisation) == ("fails", pytest.approx(1 / 0.9))
    assert set(by_value(result)) == {"temperature", "annex-b"}
    table = bondfire.table(product=product, diameter_mm=12, hef_mm=100, minutes=minutes, workers=1, **steel)
    assert table.rows[0].n_rk_s_fi_kn == 0.9


@pytest.mark.slow
def test_the_temperature_method_is_named_under_a_plate_too(bench):
    """At 15 min Table D.1 gives 84.3 · 20 = 1.69 kN, and Table B.1 gives 11.8 kN."""
    case = {
        "minutes": [15],
        "fastener": {"diameter_mm": 12, "hef_mm": 70, "grade": "8.8"},
        "member": {"concrete": "C20/25", "thickness_mm": 120},
        "plate": {"size_mm": [60, 60], "thickness_mm": 10},
        "load": {"n_kn": 2, "alpha_sus": 0},
    }
    assert by_value(bondfire.check(case, product=bench.MORTAR))["temperature"].mode_utilisation < 0.25


def test_splitting_names_the_thickness_that_counts_twice(bench):
    """h/h_ef = 2, so c_cr,sp = 100 mm: A/A⁰ = 0.8, ψ_s = 0.88, and ψ_h,sp = (190/130)^(2/3) = 1.288."""
    product = bench.MORTAR | {
        "installation": {"h_min_mm": 130},
        "splitting": {"c_cr_sp_by_thickness": [[1.3, 2.26], [2.0, 1.0]], "n0_rk_sp_kn": 10},
    }
    member = {"thickness_mm": 200, "edges_mm": {"x_min": -60}, "dense_reinforcement": False}
    result = bench.check(product=product, member=member, factors={"gamma_inst": 1}, load={"n_kn": 5})
    (other,) = result.alternatives
    once = 5 * 1.5 / (10 * 0.8 * 0.88)
    assert (result.passes, other.key, other.passes) == (True, "readings.psi_h_sp_by_thickness", False)
    assert (other.own_mode_utilisation, other.mode_utilisation) == pytest.approx((once / 1.288, once), 1e-3)
    assert any(one.endswith("The fastening then fails at ambient temperature.") for one in result.warnings)


def test_the_advice_on_an_edge_and_on_missing_data_works(bench):
    near = {"edges_mm": {"x_max": 100}, "splitting_reinforcement": True}
    for member, points, plate, words in (
        (near, [[0, -23], [0, 23]], {}, "4·d = 48 mm"),
        (near, [[0, -24], [0, 24]], {}, None),
        (near, [[0, 0]], {"lever_arm_mm": 20}, "within 1000 mm"),
        ({"edges_mm": {"x_max": 1000}}, [[0, 0]], {"lever_arm_mm": 20}, None),
    ):
        found = bench.check(member=member, fastener={"positions_mm": points}, plate=plate, load={"vx_kn": 1})
        assert words in found.results[0].modes["edge"].reason if words else found.passes
    steel = {"fastener": {"grade": "12.9"}, "load": {"vx_kn": 1}}
    assert "v0_rk_s_kn" in bench.one(**steel).modes["steel_shear"].reason
    assert bench.check(
        product=bench.MORTAR | {"steel": {"12.9": {"v0_rk_s_kn": {"M12": 40}}}}, **steel
    ).passes


def test_a_clear_pass_has_no_alternative(bench):
    result = bench.check(minutes=[0, 60], load={"n_kn": 0.5})
    assert result.alternatives == () and "alternative" not in codes(result)


def test_a_reading_is_named_in_both_directions(bench):
    # Pull-out is 0.05 · 30.16 = 1.508 kN at 290 °C, and 1.077 kN with γ_inst = 1.4.
    case = {
        "minutes": [0, 60],
        "bond_c": 290,
        "load": {"n_kn": 1.2, "alpha_sus": 0},
        "factors": {"gamma_inst": 1.4},
    }
    for chosen in (True, False):
        result = bench.check(readings={"gamma_inst_in_fire": chosen}, **case)
        (other,) = result.alternatives
        assert (result.passes, other.passes, other.value, other.mode) == (
            not chosen,
            chosen,
            not chosen,
            "pullout",
        )
        assert other.mode_utilisation == pytest.approx(1.2 / 1.508 * (1 if chosen else 1.4), rel=1e-3)
    (other,) = bench.check(**case | {"load": {"n_kn": 3, "alpha_sus": 0}}).alternatives
    assert (other.key, other.changes_verdict) == ("readings.gamma_inst_in_fire", False)


@pytest.mark.slow
@settings(max_examples=4, derandomize=True, deadline=None)
@given(
    st.floats(0.5, 5),
    st.floats(0, 1),
    st.integers(200, 295),
    st.integers(60, 300),
    st.sampled_from([None, "annex-b"]),
)
def test_the_short_cuts_miss_no_choice_that_a_full_check_finds(bench, n_kn, vx_kn, bond_c, s_mm, method):
    fastener = {"positions_mm": [[-s_mm / 2, 0], [s_mm / 2, 0]]}
    case = {
        "minutes": [30, 60, 120],
        "bond_c": bond_c,
        "fastener": fastener | ({"steel_method": method} if method else {}),
        "member": {"edges_mm": {"y_min": -70}},
        "factors": {"gamma_inst": 1.4},
        "load": [{"n_kn": n_kn, "my_knm": n_kn * s_mm / 8000}, {"n_kn": 0.3, "vx_kn": vx_kn, "t_knm": 0.02}],
    }
    result = bench.check(**case)
    others = {
        (f"readings.{point.name}", value): {"readings": {point.name: value}}
        for point in fields(OpenPoints)
        for value in get_args(point.type) or (True, False)
        if value != point.default
    }
    for name in ("stress", "annex-b", "temperature"):
        others["fastener.steel_method", name] = {"fastener": fastener | {"steel_method": name}}
    found = {key: bench.check(**case | change) for key, change in others.items()}
    own = (result.fire, result.rating_minutes)
    assert {
        (one.key, one.value): one.rating_minutes for one in result.alternatives if one.changes_verdict
    } == {key: one.rating_minutes for key, one in found.items() if (one.fire, one.rating_minutes) != own}


@pytest.mark.parametrize("fire", ["iso834", "hydrocarbon"])
def test_compression_alone_claims_no_rating(bench, fire):
    result = bench.check(minutes=[0, 240], load={"n_kn": -5}, thermal={"fire": fire}, **PRESSED)
    assert (result.passes, result.status, result.rating_minutes) == (False, "not verified", None)
    assert "unloaded" in codes(result)


def test_beside_other_loads_compression_neither_gives_nor_takes_a_rating(bench):
    pull, push = {"name": "pull", "n_kn": 1.2}, {"name": "push", "n_kn": -5}
    both = bench.check(minutes=[0, 60, 90], load=[pull, push], **PRESSED)
    assert both.rating_minutes == 60 and "unloaded" in codes(both)
    cold = bench.check(minutes=[0, 60], load=[pull | {"situation": "ambient"}, push], **PRESSED)
    assert (cold.ambient, cold.fire, cold.rating_minutes) == ("passes", "not verified", None)


def test_the_three_statuses_look_different(bench):
    results = [
        bench.check(minutes=minutes, load={"n_kn": kn}) for minutes, kn in (([0], 1), ([0], 99), ([30], 1))
    ]
    assert [one.to_dict()["status"] for one in results] == ["passes", "fails", "not verified"]
    callouts = [report(one).blocks[0] for one in results]
    assert [(one.verdict, one.title) for one in callouts] == [
        ("pass", "The fastening passes"),
        ("fail", "The fastening fails"),
        ("unverified", "The fastening is not verified"),
    ]


def test_departures_and_doubts_stand_beside_the_verdict(bench):
    fastener = {"diameter_mm": 24, "steel_method": "annex-b"}
    result = bench.check(
        minutes=[0, 15], load={"n_kn": 1}, fastener=fastener, thermal={"moisture_percent": 3}
    )
    assert {"departures", "annex-b-doubt"} <= set(codes(result))
    boxes = report(result).blocks[1:3]
    assert {box.verdict for box in boxes} == {"warning"}


@pytest.mark.parametrize("fire", ["iso834", "hydrocarbon"])
@pytest.mark.parametrize("minutes", [60, 180, 240])
@pytest.mark.parametrize("steel", [{"grade": "8.8"}, {"grade": "HCR-70"}, {"element": "fine-thread"}])
@pytest.mark.parametrize("plate", [{}, {"lever_arm_mm": 20}])
def test_the_advice_names_just_the_steel_methods_that_work(bench, fire, minutes, steel, plate):
    case = {
        "minutes": [minutes],
        "load": {"n_kn": 0.1, "vx_kn": 0.01},
        "thermal": {"fire": fire},
        "plate": plate,
    }
    gaps = {}
    for method in ("eta", "temperature", "annex-b", "stress"):
        modes = bench.one(fastener=steel | {"steel_method": method}, **case).modes
        gaps[method] = [
            m.reason for name, m in modes.items() if "steel" in name and m.status == "not verified"
        ]
    working = tuple(method for method in gaps if not gaps[method])
    assert gaps["eta"]
    for reason in (reason for reasons in gaps.values() for reason in reasons):
        assert reason.values["methods"] == working
        assert ("No other steel method applies" in reason) == (not working)
        assert "use the ETA" not in reason


def test_the_advice_on_splitting_and_on_an_ambient_load_works(bench):
    member = {"cracked": False, "edges_mm": {"x_min": -100}}
    assert "and member.cracked" in bench.one(member=member, load={"n_kn": 1}).modes["splitting"].reason
    assert bench.check(
        member=member | {"cracked": True, "splitting_reinforcement": True}, load={"n_kn": 1}
    ).passes
    assert "add 0" in bench.check(minutes=[30], load={"n_kn": 1}).verdict
    assert "add 0" not in bench.check(minutes=[30], load={"n_kn": 1, "situation": "fire"}).verdict


@pytest.mark.parametrize(
    ("n_kn", "minutes", "status", "code"),
    [
        (-5, 60, "not verified", "unloaded"),
        (1.5, 90, "fails", "alternative"),
        (0.1, 180, "not verified", "departures"),
    ],
)
def test_depth_agrees_with_check(bench, n_kn, minutes, status, code):
    case = {
        "minutes": [0, minutes],
        "fastener": {"diameter_mm": 12, "hef_mm": 240, "grade": "8.8"},
        "member": {"concrete": "C20/25"},
        "thermal": {"moisture_percent": 3},
        "load": {"n_kn": n_kn},
    }
    result = bondfire.depth(case | PRESSED, product=bench.MORTAR, minutes=[minutes])
    assert (result.results[0].hef_mm, result.results[0].status) == (None, status)
    assert code in codes(result)
    assert bondfire.check(case | PRESSED, product=bench.MORTAR).status == status


def test_the_keys_that_a_screw_lacks_are_enough_to_verify_it(bench):
    known = bench.FULL_SCREW["screw"] | {"stress_area_mm2": 70}
    case = {"minutes": [0, 60], "fastener": {"diameter_mm": 10}, "load": {"n_kn": 0.2, "vx_kn": 0.2}}
    screw = dict(bench.SCREW["screw"])
    bare = bench.check(product=bench.SCREW, **case)
    reasons = " ".join(mode.reason or "" for one in bare.results for mode in one.modes.values())
    screw |= {key: value for key, value in known.items() if key in reasons}
    assert bare.status == "not verified"
    assert bench.check(product=bench.SCREW | {"screw": screw}, **case).passes
