"""What governs, the envelope and the rating reached."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bondfire.api.design import check

CLASSES = [15, 30, 60, 90, 120]
GROUP = {
    "fastener": {"positions_mm": [[-70, -60], [70, -60], [-70, 60], [70, 60]]},
    "member": {"edges_mm": {"x_min": -190}, "splitting_reinforcement": True},
    "plate": {"size_mm": [200, 180]},
}


def hanger(*loads, minutes=(0, 30), **tables):
    """The steel decides: Table D.2 gives an A4 rod of M12 30, 25, 20 and 16 MPa on 84.3 mm²."""
    fastener = {"diameter_mm": 12, "hef_mm": 200, "grade": "A4-70", **tables.pop("fastener", {})}
    case = {
        "minutes": list(minutes),
        "fastener": fastener,
        "member": {"concrete": "C25/30"},
        "load": list(loads),
    }
    return check(case | tables, product="example")


def test_each_mode_has_its_own_worst_load(bench):
    loads = [
        {"name": "pull", "n_kn": 10},
        {"name": "push", "vx_kn": 9},
        {"name": "both", "n_kn": 2, "vx_kn": 1},
    ]
    data = bench.check(load=loads).to_dict()
    worst = {one["mode"]: one for one in data["envelope"]}
    assert [worst[name]["load"] for name in ("cone", "steel_shear", "steel_interaction")] == [
        "pull",
        "push",
        "both",
    ]
    assert worst["steel_shear"]["utilisation"] == approx(9 / (0.5 * 84.3 * 0.8 / 1.25))
    pullout_kn = 0.7 * 8 * 3.14159265 * 12 * 100 / 1000 / 1.5  # ψ_sus·τ·π·d·h_ef / γ_c
    assert data["governing"] == {
        "load": "pull",
        "minutes": 0,
        "mode": "pullout",
        "utilisation": approx(10 / pullout_kn),
    }


def test_a_gap_is_not_hidden_behind_a_pass_nor_a_failure_behind_a_gap(bench):
    for kn, status in ((0.1, "not verified"), (30, "fails")):
        envelope = bench.check(minutes=[30, 180], load={"n_kn": kn}).envelope
        assert [one.status for one in envelope if one.mode == "cone"] == [status]


def test_a_mode_with_nothing_left_governs(bench):
    governing = bench.check(minutes=[0, 30], bond_c=400, load={"n_kn": 50}).governing
    assert (governing.minutes, governing.mode, governing.utilisation) == (30, "pullout", None)


@pytest.mark.parametrize(
    ("kn", "reached", "after"), [(2.6, None, 15), (2.3, 30, 60), (1.5, 90, 120), (1.3, 120, None)]
)
def test_the_rating_reached_whatever_is_asked_for(kn, reached, after):
    for asked in (30, 120):
        result = hanger({"n_kn": kn}, minutes=[0, asked])
        assert (result.rating_reached.minutes, result.rating_reached.next_minutes) == (reached, after)
        assert result.rating_minutes == (asked if asked <= (reached or 0) else None)
        assert [one.minutes for one in result.results] == [0, asked]


def test_a_tiny_shear_force_is_no_error(bench):
    assert bench.check(load={"n_kn": 1, "vx_kn": 1e-300}, **GROUP).passes


def test_the_limit_of_a_rating_is_named():
    reached = hanger({"name": "duct", "n_kn": 1.5}).rating_reached
    assert reached.limit == "R120 fails: steel in tension, 1.12 under duct."
    assert reached.governing.utilisation == approx(1.5 / (84.3 * 0.016))
    gap = hanger({"n_kn": 1}, fastener={"grade": None}).rating_reached
    assert (gap.minutes, gap.next_status, gap.governing) == (None, "not verified", None)


@pytest.mark.parametrize(
    "changes",
    [
        {"minutes": [0]},
        {"load": [{"n_kn": -5}], "plate": {"size_mm": [100, 100]}},
        {"thermal": {"fire": "hydrocarbon"}},
    ],
)
def test_no_rating_where_none_was_checked(changes):
    assert hanger({"n_kn": 0.1}, **changes).rating_reached.minutes is None


def test_every_load_must_pass_the_class():
    """Only the shear of 1.9 kN is above the 84.3 · 20 N of R90."""
    loads = [{"n_kn": 0.9, "alpha_sus": 0}, {"vx_kn": 1.9}, {"n_kn": 0.8, "vx_kn": 1.3}]
    early, every = (hanger(*loads, minutes=times) for times in ([15], CLASSES))
    assert early.rating_reached.minutes == every.rating_minutes == 60


_LOADS = st.lists(
    st.fixed_dictionaries(
        {
            "n_kn": st.floats(0.1, 2.5),
            "vx_kn": st.floats(-2, 2),
            "alpha_sus": st.sampled_from([0.5, 1.0]),
        }
    ),
    min_size=1,
    max_size=4,
)


@settings(max_examples=8)
@given(_LOADS, st.sampled_from(CLASSES), st.sampled_from(["stress", "temperature", "annex-b"]))
def test_the_rating_reached_is_that_of_asking_for_every_class(loads, asked, method):
    fastener = {"hef_mm": 130, "steel_method": method}
    one, every = (hanger(*loads, minutes=times, fastener=fastener) for times in ([asked], CLASSES))
    assert one.rating_reached.minutes == every.rating_minutes


@settings(max_examples=6)
@given(_LOADS, st.floats(-0.3, 0.3), st.floats(-0.3, 0.3))
def test_a_load_among_others_gives_what_it_gives_alone(bench, loads, mx_knm, t_knm):
    """Loads share resistances, which must not carry one's forces into another's result."""
    loads = [
        one | {"name": f"L{k}", "mx_knm": k * mx_knm, "t_knm": k % 2 * t_knm} for k, one in enumerate(loads)
    ]
    together = bench.check(minutes=[0, 60], load=loads, **GROUP).results
    for load in loads:
        alone = bench.check(minutes=[0, 60], load=load, **GROUP).results
        assert [one for one in together if one.load == load["name"]] == list(alone)
