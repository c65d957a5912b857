"""``optimise`` and the advice of ``check``. Each claim is put to ``check`` on a case edited by the test."""

import copy
import threading
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bondfire
from bondfire.studies.optimise.search import DepthHunt
from bondfire.studies.optimise.trials import VariantTrial
from thermal.parallel import workers

EXAMPLES = Path(__file__).parents[3] / "examples"
PRODUCT = str(EXAMPLES / "datasheet.toml")
CASE = {
    "product": PRODUCT,
    "minutes": [60],
    "fastener": {"diameter_mm": 12, "hef_mm": 80, "grade": "8.8", "positions_mm": [[-100, 0], [100, 0]]},
    "member": {"concrete": "C30/37", "thickness_mm": 250},
    "load": [{"situation": "ambient", "n_kn": 8}, {"situation": "fire", "n_kn": 3}],
}


def edited(case, **fastener):
    return copy.deepcopy(case) | {"fastener": case["fastener"] | fastener}


def passes(case, **fastener):
    return bondfire.check(edited(case, **fastener), advise=False).passes


def cold(n_kn, **member):
    return CASE | {"minutes": [0], "load": {"n_kn": n_kn}, "member": CASE["member"] | member}


@pytest.fixture(scope="module")
def found():
    return bondfire.optimise(CASE, diameter_mm="8,12,16", grade="8.8,A4-70", workers=1)


def test_every_option_passes_and_one_step_shallower_does_not(found):
    assert {(one.diameter_mm, one.grade) for one in found.options} == {
        (size, grade) for size in (12, 16) for grade in ("8.8", "A4-70")
    }
    for one in found.options:
        steel = {"diameter_mm": one.diameter_mm, "grade": one.grade}
        checked = bondfire.check(edited(CASE, hef_mm=one.hef_mm, **steel))
        assert checked.passes
        assert one.utilisation == checked.governing.utilisation
        assert set(checked.warnings) <= set(one.warnings)
        assert not passes(CASE, hef_mm=one.hef_mm - 10, **steel)


def test_options_are_ranked_by_volume_and_the_rest_say_why(found):
    volumes = [one.steel_kg / 7.85e-3 + one.mortar_ml for one in found.options]
    assert volumes == sorted(volumes)
    # The data sheet gives an M8 0.8 kN at R60, against 1.5 kN.
    assert found.rejected[0].diameter_mm == 8
    assert "steel in tension fails, with at least 1.87, at any depth" in found.rejected[0].reason
    assert "hef_mm" in found._repr_html_()


def test_prices_change_the_order():
    prices = {"steel_per_kg": {"8.8": 100, "A4-70": 1}, "mortar_per_litre": 50, "per_fastener": 2}
    result = bondfire.optimise(cold(8), diameter_mm=12, grade=["8.8", "A4-70"], prices=prices)
    assert [one.grade for one in result.options] == ["A4-70", "8.8"]
    # By hand: two rods of 70 + 20 + 18 → 110 mm are 0.1953 kg, and take 2 × 69.64 × 70 × 1.2 mm³ = 11.70 ml.
    assert result.options[0].hef_mm == 70
    assert result.options[0].cost == pytest.approx(0.1953 + 0.585 + 4, abs=1e-3)
    assert bondfire.optimise(cold(8), diameter_mm=12, grade="A4-70,8.8").options[0].grade == "8.8"
    with pytest.raises(bondfire.InputError, match=r"steel_per_kg must have one price for '5\.8'"):
        bondfire.optimise(cold(8), grade="5.8", prices=prices)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ('"8.8" = 4.5\ndrilling_per_m = 60', "drilling_per_m must stand above this table's heading"),
        ('"8.8" = 3\n"8,8" = 4', "'8.8' and '8,8' are one name"),
        ('"8.8" = 3\n"5.8" = -1', "'5.8' = -1 must be from 0"),
        ('"8.8" = { M12 = 3 }', "must have one number for each name"),
        ("8.8 = 3", "in quotes"),
    ],
)
def test_a_table_of_prices_that_would_be_misread_is_refused(tmp_path, lines, message):
    (path := tmp_path / "prices.toml").write_text(f"mortar_per_litre = 55\n[steel_per_kg]\n{lines}\n")
    with pytest.raises(bondfire.InputError, match=message):
        bondfire.optimise(cold(8), prices=path)


@pytest.mark.parametrize(
    ("option", "case"),
    [
        ({"hole_mm": 18}, edited(CASE, hole_mm=18)),
        ({"exposed_mm": 200}, edited(CASE, exposed_mm=200)),
        (
            {"protection": "gypsum-board:25"},
            CASE | {"protection": {"material": "gypsum-board", "thickness_mm": 25}},
        ),
    ],
)
def test_an_option_takes_as_much_steel_and_mortar_as_the_same_key_of_a_case(option, case):
    def taken(case, **options):
        (one,) = bondfire.optimise(case, diameter_mm=12, grade="8.8", hef_mm=200, **options).options
        return one.steel_kg, one.mortar_ml

    light = {"load": [{"situation": "ambient", "n_kn": 1}, {"situation": "fire", "n_kn": 0.5}]}
    assert taken(CASE | light, **option) == taken(case | light) != taken(CASE | light)


def test_a_screw_needs_one_price_of_steel_and_says_that_its_mortar_is_left_out():
    case, prices = EXAMPLES / "screw-pair.toml", {"steel_per_kg": 4, "mortar_per_litre": 50}
    assert "screw-mortar" in [note.code for note in bondfire.optimise(case, prices=prices).warnings]
    with pytest.raises(bondfire.InputError, match="must be one number, as the fastener has no grade"):
        bondfire.optimise(case, prices=prices | {"steel_per_kg": {"8.8": 4}})


@settings(max_examples=10)
@given(n_kn=st.floats(2, 60), edge_mm=st.integers(170, 500), size_mm=st.sampled_from([10, 12, 16]))
def test_at_ambient_temperature_the_answer_is_that_of_trying_every_depth(n_kn, edge_mm, size_mm):
    case, depths = cold(n_kn, edges_mm={"x_max": edge_mm + 20}), range(80, 201, 20)
    result = bondfire.optimise(case, diameter_mm=size_mm, hef_mm=depths)
    expected = [mm for mm in depths if passes(case, diameter_mm=size_mm, hef_mm=mm)][:1]
    assert [one.hef_mm for one in result.options] == expected


@given(count=st.integers(1, 30), least=st.integers(0, 31), guess=st.none() | st.integers(0, 30))
def test_the_search_finds_the_least_from_any_guess(count, least, guess):
    class Heated:
        model = True

    class Lenient:
        def unheated(self, design):
            return VariantTrial()

    hunt = DepthHunt(depths_mm=range(count), prepared=lambda _: Heated(), guess_mm=guess)
    for depths in hunt.steps(Lenient(), lambda: None):
        for mm in depths:
            assert mm not in hunt.attempts
            hunt.attempts[mm] = VariantTrial(reason="fails" * (mm < least), utilisation=50 - mm)
    assert hunt.answer_mm == (least if least < count else None)
    assert hunt.shallower_mm is None or not hunt.attempts[hunt.shallower_mm].passes


def test_no_problem_is_solved_twice_and_progress_rises(monkeypatch):
    solved, shares, attempt = [], [], workers.attempt
    monkeypatch.setattr(
        workers, "attempt", lambda problem, *rest: solved.append(problem) or attempt(problem, *rest)
    )
    result = bondfire.optimise(
        CASE, diameter_mm=16, grade="8.8,10.9", cache=False, workers=1, progress=shares.append
    )
    assert len(result.options) == 2
    assert 0 < len(solved) == len(set(solved)) <= 6
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_it_can_be_cancelled():
    (flag := threading.Event()).set()
    with pytest.raises(bondfire.Cancelled):
        bondfire.optimise(CASE, cancel=flag)


def test_a_size_that_needs_3d_and_cannot_come_first_is_not_tried():
    case = edited(CASE, positions_mm=[[-75, 0], [75, 0]])  # closer than 8·d for an M20 only
    result = bondfire.optimise(case, workers=1)
    assert [one.diameter_mm for one in result.rejected if one.status == "not tried"] == [20]


@pytest.mark.slow
def test_an_answer_in_3d_is_the_least_too():
    case = edited(CASE, positions_mm=[[-50, 0], [50, 0]])
    (best,) = bondfire.optimise(case, diameter_mm=12).options
    assert best.check.heat_model.model == "3d"
    assert passes(case, hef_mm=best.hef_mm)
    assert not passes(case, hef_mm=best.hef_mm - 10)


def test_without_an_ambient_load_nothing_passes_and_no_rating_is_claimed(cli):
    done = cli("optimise", EXAMPLES / "group.toml", "--diameter", "16")
    assert done.status == 1
    assert "Nothing passes" in done.out
    assert "no load acts at ambient temperature" in done.out
    assert "R60" not in done.out


def test_several_products_and_what_the_case_carries_over(cli, tmp_path):
    case = edited(cold(8), hole_mm=14) | {"factors": {"gamma_ms_tension": 1.4}}
    result = bondfire.optimise(case, product=[PRODUCT, "example"], diameter_mm=16, grade="5.8")
    assert len({one.product for one in result.options}) == 2
    assert all(
        {"carried-over", "other-hole"} <= {note.code for note in one.warnings} for one in result.options
    )
    screws = cli("optimise", EXAMPLES / "screw-pair.toml", "--json").json
    assert [(one["diameter_mm"], one["hef_mm"]) for one in screws["options"]] == [(10, 100)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"grade": "8.9"}, "grade"),
        ({"diameter_mm": 14}, "no candidate is in scope"),
        ({"hef_mm": 900}, "must hold a depth from"),
        ({"prices": {"steel_per_kg": -1, "mortar_per_litre": 1}}, "steel_per_kg"),
        ({"prices": 3}, "prices = 3"),
    ],
)
def test_bad_lists_are_refused(arguments, message):
    with pytest.raises(bondfire.InputError, match=message):
        bondfire.optimise(cold(8), **arguments)


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        (CASE, {"depth", "diameter"}),
        (cold(10, edge_distances_mm={"y_min": 60}), {"depth", "edge_distance"}),
        (edited(cold(26), diameter_mm=10, hef_mm=200, grade="4.6"), {"grade", "diameter"}),
    ],
)
def test_what_a_failing_check_says_passes_does_pass(case, changes):
    verified = [one for one in bondfire.check(case).advice if one.verified]
    assert changes <= {one.change for one in verified}
    for one in verified:
        changed = edited(case, diameter_mm=one.diameter_mm, grade=one.grade, hef_mm=one.hef_mm)
        if one.edge_mm:
            changed["member"]["edge_distances_mm"] = {"y_min": one.edge_mm}
        checked = bondfire.check(changed)
        assert checked.passes
        assert checked.governing.utilisation == pytest.approx(one.utilisation)
        assert checked.advice == ()


def test_what_was_not_verified_is_a_direction():
    for advice in (bondfire.check(cold(900)).advice, bondfire.check(CASE, advise=False).advice):
        assert advice
        assert all(not one.verified and "optimise" in one.text and "passes" not in one.text for one in advice)


def test_advice_reaches_the_terminal_the_json_and_the_report(cli, tmp_path):
    arguments = ("check", EXAMPLES / "corner.toml", "--minutes", "90")
    first = cli(*arguments, "--json", "--report", tmp_path / "r.html").json["advice"][0]
    assert first["verified"]
    assert first["text"] in " ".join(cli(*arguments).out.split())
    assert "What would help" in (tmp_path / "r.html").read_text("utf-8")


def test_several_products_keep_to_80_columns_and_nothing_is_said_of_rebar_joints(cli, tmp_path):
    (tmp_path / "rod.toml").write_text(
        'minutes = [0]\nfastener = { diameter_mm = 12, hef_mm = 80, grade = "8.8" }\n'
        'member = { concrete = "C30/37", thickness_mm = 250 }\nload = { n_kn = 5, vx_kn = 5 }',
        "utf-8",
    )
    out = cli("optimise", tmp_path / "rod.toml", "--product", PRODUCT, "--product", "example").out
    assert len(next(line for line in out.splitlines() if line.startswith("─"))) <= 80
    assert "P1: Example mortar" in out
    assert "rebar joint" not in out


@pytest.mark.parametrize(("count", "is_tried"), [(60, True), (61, False)])
def test_a_long_table_of_loads_gets_directions_only(count, is_tried):
    """M12 × 80 has 8·π·12·80/1.5 = 16 kN of bond, so 18 kN needs more depth."""
    case = {
        "minutes": [0],
        "fastener": {"diameter_mm": 12, "hef_mm": 80, "grade": "8.8"},
        "member": {"concrete": "C20/25", "thickness_mm": 400},
        "load": [{"n_kn": 18 - number / 10, "alpha_sus": 0} for number in range(count)],
    }
    advice = bondfire.check(case, product="example").advice
    assert advice and any(one.verified for one in advice) == is_tried
