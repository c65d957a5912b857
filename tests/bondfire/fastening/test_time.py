"""No resistance in fire exceeds that at an earlier time, whichever times are asked for."""

from itertools import pairwise

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import bondfire

BOXED = {"edges_mm": {"x_min": -80, "x_max": 80, "y_min": -80, "y_max": 80}, "dense_reinforcement": False}
KEYS = ("n_rk_s_fi_kn", "v_rk_s_fi_kn", "m0_rk_s_fi_nm")


def with_eta(bench, **by_rating):
    return bench.MORTAR | {
        "steel": {"8.8": {key: {name: {"M12": kn} for name, kn in by_rating.items()} for key in KEYS}}
    }


@pytest.mark.parametrize(
    ("load", "plate", "mode", "kn"),
    [
        ({"n_kn": 1.05}, {}, "steel_tension", 0.9),  # Table D.1 gives 84.3 mm² · 13 MPa = 1.096 kN
        ({"vx_kn": 1.05}, {}, "steel_shear", 0.9),
        (
            {"vx_kn": 0.01},
            {"lever_arm_mm": 30},
            "steel_shear",
            0.03,
        ),  # 0.9 Nm / 30 mm; Eq. (D.7) gives 1.7 Nm
    ],
)
def test_past_the_eta_its_last_value_caps_the_stress_table(bench, load, plate, mode, kn):
    result = bench.check(product=with_eta(bench, R30=1.2, R60=0.9), minutes=[90], load=load, plate=plate)
    assert result.results[0].modes[mode].characteristic_resistance_kn == pytest.approx(kn)
    assert "no-recovery" in [note.code for note in result.notes]


def test_a_lower_stress_table_is_not_raised_to_the_eta(bench):
    mode = bench.one(product=with_eta(bench, R60=2.0), minutes=[90], load={"n_kn": 1}).modes["steel_tension"]
    assert mode.characteristic_resistance_kn == pytest.approx(84.3 * 13 / 1000, rel=1e-3)
    assert not mode.is_capped


def test_a_single_rod_gets_nothing_past_the_eta(bench):
    product = with_eta(bench, R30=1.2, R60=0.9)
    result = bondfire.depth(product=product, diameter_mm=12, grade="8.8", load_kn=1, minutes=[90])
    assert (result.results[0].status, result.results[0].hef_mm) == ("not verified", None)


def test_pull_out_between_four_edges_stays_at_its_cold_value(bench):
    result = bench.one(minutes=[60], member=BOXED, load={"n_kn": 0.5, "vx_kn": 0.1, "alpha_sus": 0})
    # Cold: N⁰ = π·12·100·8 = 30.159 kN, s_cr = 7.3·12·√14 = 327.77 mm and ψ_s = 0.7 + 0.3·80/163.88.
    cold_kn = 30.159 * 160**2 / 327.77**2 * (0.7 + 0.3 * 80 / 163.88)
    pullout = result.modes["pullout"]
    assert pullout.characteristic_resistance_kn == pytest.approx(cold_kn, rel=1e-4)
    # At k = 0.5 the letter of Eq. (7.7) to (7.10) has s_cr = 231.77 mm, and gives more.
    assert bench.value(pullout, "N_Rk,p,fi,t") == pytest.approx(
        15.080 * 160**2 / 231.77**2 * 0.9071, rel=1e-4
    )
    assert result.modes["pryout"].is_capped


def test_the_least_pull_out_may_lie_between_cold_and_now(bench):
    # A row of five, 100 mm apart, in a strip of 60 mm that is closed at one end: A = 60·(430 + s_cr/2).
    # (430 + s/2)·(0.7 + 18/s) is least at s = √(430·18/0.35) = 148.71 mm.
    fastener = {"positions_mm": [[100 * i, 0] for i in range(5)]}
    member = {"edges_mm": {"x_min": -30, "y_min": -30, "y_max": 30}, "dense_reinforcement": False}
    load = {"n_kn": 1, "my_knm": -0.2, "alpha_sus": 0}
    result = bench.one(minutes=[60], bond_c=278, fastener=fastener, member=member, load=load)
    least_kn = 30.159 / 327.77**2 * 60 * (430 + 148.71 / 2) * (0.7 + 18 / 148.71)
    assert result.modes["pullout"].characteristic_resistance_kn == pytest.approx(least_kn, rel=1e-4)
    assert bench.value(result.modes["pullout"], "s_cr,Np,fi,e") == pytest.approx(148.71, rel=0.005)


@st.composite
def cases(draw):
    columns, rows = draw(st.integers(1, 3)), draw(st.integers(1, 2))
    s_x, s_y = draw(st.integers(50, 300)), draw(st.integers(50, 300))
    xs = [s_x * (i - (columns - 1) / 2) for i in range(columns)]
    ys = [s_y * (j - (rows - 1) / 2) for j in range(rows)]
    near = st.integers(30, 150) | st.just(2000)
    edges = {"x_min": xs[0] - draw(near), "x_max": xs[-1] + draw(near)}
    edges |= {"y_min": ys[0] - draw(near), "y_max": ys[-1] + draw(near)}
    share = st.sampled_from([0, 0.1, 0.25])
    load = {"n_kn": 2, "vx_kn": draw(share), "alpha_sus": draw(st.sampled_from([0, 1]))}
    load |= {"my_knm": draw(share) * xs[0] / 500, "mx_knm": draw(share) * ys[0] / 500}
    load["t_knm"] = draw(share) / 10 * (columns * rows > 1)
    positions = [[x, y] for x in xs for y in ys]
    return {"fastener": {"positions_mm": positions}, "member": {"edges_mm": edges}, "load": load}


def severities(result):
    return {name: mode.severity for name, mode in result.checks.items() if mode.status != "not verified"}


def assert_never_better(results):
    for earlier, later in pairwise(map(severities, results)):
        for name in earlier.keys() & later.keys():
            assert later[name] >= earlier[name] * (1 - 1e-5), name


@settings(max_examples=8, derandomize=True, deadline=None, phases=[Phase.generate])
@given(cases(), st.lists(st.integers(100, 299), min_size=3, max_size=3))
def test_a_hotter_bond_never_helps(bench, case, bond_c):
    assert_never_better(
        [bench.one(minutes=[60], bond_c=theta_c, **case) for theta_c in [100, *sorted(bond_c)]]
    )


@pytest.mark.slow
@settings(max_examples=8, derandomize=True, deadline=None, phases=[Phase.generate])
@given(
    cases(),
    st.lists(st.floats(0.3, 3), min_size=1, max_size=3),
    st.sampled_from([{}, {"lever_arm_mm": 20}]),
    st.sampled_from([45, 90, 120]),
)
def test_a_time_gives_the_same_alone_and_never_more_than_an_earlier(bench, case, eta, plate, minutes):
    by_rating = dict(zip(("R30", "R60", "R90"), sorted(eta, reverse=True), strict=False))
    case = case | {"product": with_eta(bench, **by_rating), "plate": plate}
    together = bench.check(minutes=[30, 45, 60, 90, 120], **case).results
    assert_never_better(together)
    assert bench.one(minutes=[minutes], **case) in together


def test_a_fire_that_cools_gives_nothing_back(bench, tmp_path):
    (fire := tmp_path / "fire.csv").write_text("minutes,temperature_c\n0,20\n10,800\n30,850\n50,20\n120,20\n")
    case = {
        "fastener": {"diameter_mm": 12, "hef_mm": 100, "grade": "8.8", "steel_method": "temperature"},
        "member": {"concrete": "C20/25", **BOXED},
        "load": {"n_kn": 0.5},
    }
    options = {"product": bench.MORTAR, "fire": fire, "model": "axisymmetric"}
    results = bondfire.check(case, minutes=[15, 30, 60, 120], **options).results
    assert all(severities(one).keys() == {"steel_tension", "pullout"} for one in results)
    assert_never_better(results)
    alone = bondfire.check(case, minutes=[120], **options).results[0]
    assert severities(alone) == pytest.approx(severities(results[-1]), rel=1e-3)


def test_an_eccentric_cone_in_fire_is_capped_by_the_cold_one(bench):
    """h_ef/200 takes nothing, the area is whole, and e_N = 100 mm: ψ_ec is 0.75 cold and 0.8 in fire."""
    fastener = {"hef_mm": 200, "positions_mm": [[0, -400], [0, 400]]}
    result = bench.check(minutes=[0, 30], fastener=fastener, load={"n_kn": 1, "mx_knm": 0.1})
    cold, hot = (one.modes["cone"] for one in result.results)
    kn = 2 * 7.7 * 20**0.5 * 200**1.5 / 1000 * 0.75
    assert (cold.characteristic_resistance_kn, hot.characteristic_resistance_kn) == pytest.approx((kn, kn))
    assert hot.is_capped
