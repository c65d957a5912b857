"""Nothing passes by omission, and bad input is refused with its place."""

import pytest

import bondfire
from bondfire.api.design import check
from bondfire.errors import InputError
from bondfire.inputs.documents import read_toml

LIGHT = {"n_kn": 0.2, "vx_kn": 0.1}
CONCRETE = {"cone", "pryout", "edge"}


def unverified(result):
    return {name for name, mode in result.modes.items() if mode.status == "not verified"}


def test_fire_alone_passes_for_its_time_but_not_as_a_fastening(bench):
    result = bench.check(minutes=[30, 60], load=LIGHT)
    assert [one.passes for one in result.results] == [True, True]
    assert (result.passes, result.ambient, result.fire, result.rating_minutes) == (
        False,
        "not verified",
        "passes",
        60,
    )
    assert bench.check(minutes=[0, 30, 60], load=LIGHT).passes


def test_each_load_acts_in_its_own_situation(bench):
    loads = [
        {"name": "ULS", "situation": "ambient", "n_kn": 19, "alpha_sus": 0.5},
        {"name": "wind", "situation": "ambient", "n_kn": 19, "alpha_sus": 0.9},
        {"name": "fire", "situation": "fire", "n_kn": 1.2},
    ]
    result = bench.check(minutes=[30, 60, 90], load=loads)
    assert [(one.minutes, one.load, one.passes) for one in result.results] == [
        (0, "ULS", True),  # 30.16/1.5 = 20.1 kN
        (0, "wind", False),  # and 0.8 of that
        (30, "fire", True),
        (60, "fire", True),  # 84.3 mm² · 15 MPa = 1.26 kN
        (90, "fire", False),
    ]
    assert (result.passes, result.ambient, result.fire, result.rating_minutes) == (
        False,
        "fails",
        "fails",
        60,
    )


def test_a_fire_load_without_a_time_is_not_verified(bench):
    result = bench.check(load=[{"situation": "ambient", **LIGHT}, {"situation": "fire", **LIGHT}])
    assert (result.passes, result.ambient, result.fire) == (False, "passes", "not verified")


def test_beyond_120_minutes_the_other_modes_are_still_given(bench):
    fastener, member = {"steel_method": "annex-b"}, {"edges_mm": {"x_max": 400}}
    result = bench.one(minutes=[180], fastener=fastener, member=member, load=LIGHT)
    assert unverified(result) == CONCRETE
    assert result.modes["pullout"].status == result.modes["steel_tension"].status == "passes"
    assert (result.passes, result.modes["cone"].utilisation, result.interaction["concrete"].status) == (
        False,
        None,
        "not verified",
    )


@pytest.mark.parametrize(
    ("hef_mm", "member", "expected"),
    [
        (100, {"edges_mm": {"x_max": 299}, "exposed_edges": ["x_max"]}, CONCRETE),
        (100, {"edges_mm": {"x_max": 300}, "exposed_edges": ["x_max"]}, set()),
        (160, {"edges_mm": {"x_max": 319}, "exposed_edges": ["x_max"]}, CONCRETE),
        (100, {"edges_mm": {"x_max": 299, "x_min": -500}, "exposed_edges": ["x_min"]}, CONCRETE),
        (100, {"edges_mm": {"x_max": 100}}, set()),
        (100, {"exposed_back": True}, {"cone", "pryout"}),
        (100, {"exposed_back": True, "thickness_mm": 400}, set()),
    ],
)
def test_fire_on_several_sides(bench, hef_mm, member, expected):
    result = bench.one(minutes=[30], fastener={"hef_mm": hef_mm}, member=member, load=LIGHT)
    assert (unverified(result), result.passes) == (expected, not expected)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fastener": {"grade": None}}, {"steel_tension", "steel_shear"}),
        ({"fastener": {"grade": "12.9"}}, {"steel_shear"}),
        ({"fastener": {"element": "internal-thread"}}, {"steel_tension", "steel_shear"}),
        (
            {"fastener": {"grade": "A2-70", "steel_method": "annex-b"}, "minutes": [30]},
            {"steel_tension", "steel_shear"},
        ),
        (
            {"thermal": {"fire": "hydrocarbon"}, "minutes": [30]},
            {"steel_tension", "steel_shear", "cone", "pryout"},
        ),
        ({"plate": {"lever_arm_mm": 30}, "member": {"edges_mm": {"x_max": 900}}, "minutes": [30]}, {"edge"}),
        (
            {"fastener": {"positions_mm": [[0, -20], [0, 20]]}, "member": {"edges_mm": {"x_max": 900}}},
            {"edge", "splitting"},
        ),
    ],
)
def test_a_gap_is_named_and_does_not_pass(bench, changes, expected):
    result = bench.one(load=LIGHT, **changes)
    assert (unverified(result), result.passes) == (expected, False)
    assert all(result.modes[name].reason and result.modes[name].utilisation is None for name in expected)


def test_pullout_needs_the_uncracked_bond_strength(bench):
    result = bench.one(product={**bench.MORTAR, "bond": {"tau_rk_cr_mpa": 8}}, load=LIGHT)
    assert unverified(result) == {"pullout", "pryout"}


def test_rods_in_compression_are_not_verified(bench):
    pair = {"positions_mm": [[0, -50], [0, 50]]}
    result = bench.one(fastener=pair, plate={"lever_arm_mm": 30, "size_mm": [200, 200]}, load={"mx_knm": 0.1})
    assert result.tension_kn == pytest.approx([-1, 1])
    assert (result.status, "buckling" in result.not_verified[0]) == ("not verified", True)


@pytest.mark.parametrize(("plate", "asked"), [({}, True), ({"size_mm": [200, 200]}, False)])
def test_an_unknown_plate_may_not_touch_the_concrete(bench, plate, asked):
    pair = {"positions_mm": [[0, -50], [0, 50]]}
    result = bench.check(fastener=pair, plate=plate, load={"n_kn": 4, "mx_knm": 0.1})
    assert any("presses on the concrete" in condition.text for condition in result.conditions) == asked


def test_each_default_that_is_used_is_listed(bench):
    assert bench.check(load={"vx_kn": 1, "alpha_sus": 0}).defaults == (
        "k_1 = 7.7",
        "k_8 = 2",
        "γ_c = 1.5",
        "ψ_c = 1",
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"member": {"concrete": "C55/67"}}, r"member.concrete = .* C20/25 to C50/60 \(TR 082, 2.1\)"),
        ({"member": {"concrete": "C16/20"}}, "C20/25 to C50/60"),
        ({"member": {"concrete": None}}, "member.concrete is missing"),
        ({"fastener": {"hef_mm": 250}}, "fastener.hef_mm = 250 must be from 48 to 240"),
        ({"fastener": {"diameter_mm": 5, "hef_mm": 60}}, "at least 6 mm"),
        ({"fastener": {"diameter_mm": 13}}, "coarse thread"),
        ({"load": {"mx_knm": 1}}, "plate.size_mm .* must be given"),
        ({"load": {"t_knm": 1}}, "one fastener takes no torsion"),
        ({"load": {"n_kn": 1, "situation": "C1"}}, "seismic is for screws"),
        ({"load": {"n_kn": 1, "situation": "ambient"}, "minutes": [60]}, 'situation = "fire" must be given'),
        ({"load": {"n_kn": 1, "situation": "fire"}}, "minutes must hold a time above 0"),
        ({"load": []}, "load is missing"),
        ({"minutes": [300]}, "minutes = 300 must be from 0 to 240"),
    ],
)
def test_refusals(bench, changes, words):
    with pytest.raises(InputError, match=f"^case: .*{words}"):
        bench.check(**{"load": LIGHT, **changes})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"member": {"edges_mm": {"x_max": 59}}}, "edge distance of 59 mm must be at least 60"),
        ({"fastener": {"positions_mm": [[0, -25], [0, 25]]}}, "spacing of 50 mm must be at least 60"),
        ({"member": {"thickness_mm": 125}}, "member.thickness_mm = 125 must be at least 130"),
    ],
)
def test_the_products_least_distances_are_enforced(bench, changes, words):
    with pytest.raises(InputError, match=words):
        bench.check(product=bench.examples / "datasheet.toml", load=LIGHT, **changes)


def test_an_option_cannot_part_the_heat_model_from_the_fastening(bench):
    with pytest.raises(InputError, match="edge_mm is not for a design check"):
        check(bench.examples / "group.toml", edge_mm=70)


def test_depth_of_an_ambient_case(bench):
    """One M12 under 20 kN: bond needs 20·1.5/(8·π·12) = 99.5 mm, and the cone less."""
    case = {**read_toml(bench.examples / "worked.toml"), "factors": {}, "load": {"n_kn": 20, "alpha_sus": 0}}
    case["fastener"] = {"diameter_mm": 12, "hef_mm": 60, "grade": "8.8"}
    result = bondfire.depth(case, product=bench.MORTAR, minutes=[0])
    assert (result.results[0].hef_mm, result.searched_mm) == (100, (48, 220))
    assert result.results[0].reason == "at 99 mm: Ambient: pull-out fails"
    (hopeless,) = bondfire.depth(case | {"load": {"n_kn": 50}}, product=bench.MORTAR, minutes=[0]).results
    assert hopeless.hef_mm is None and "does not pass at any depth" in hopeless.reason
