from itertools import pairwise
from pathlib import Path

import pytest

from bondfire.api.design import check
from bondfire.api.single import resistance
from bondfire.api.studies import depth, failure, table
from bondfire.inputs.case import load_case

EXAMPLES = Path(__file__).parents[3] / "examples"
M8 = {"product": "example", "diameter_mm": 8}
FLAGS = ("--product", "example", "--diameter", "M8")


def by_trying_every_depth(rows, load_kn):
    """The least depth from which all pass, and the least that passes at all."""
    failing = [row.hef_mm for row in rows if row.n0_rk_p_fi_kn < load_kn]
    return max(failing) + 1, min(row.hef_mm for row in rows if row.n0_rk_p_fi_kn >= load_kn)


def test_the_answer_lies_above_a_dip_in_the_segment_sum():
    options = {"minutes": 30, "alpha_sus": 1, "thickness_mm": 140, "workers": 1}
    rows = table(**M8, hef_mm="40:110:1", **options).rows
    before, after = max(pairwise(rows), key=lambda two: two[0].n0_rk_p_fi_kn - two[1].n0_rk_p_fi_kn)
    load_kn = (before.n0_rk_p_fi_kn + after.n0_rk_p_fi_kn) / 2
    safe_mm, first_mm = by_trying_every_depth(rows, load_kn)
    result = depth(**M8, load_kn=load_kn, **options)
    assert result.results[0].hef_mm == safe_mm > first_mm
    assert result.searched_mm == (40, 110), "30 mm of concrete stays behind the hole"


@pytest.mark.slow
@pytest.mark.parametrize("product", ["example", EXAMPLES / "power.toml"])
def test_the_stretch_is_long_enough_at_every_load(product):
    options = {"product": product, "diameter_mm": 10, "minutes": [30, 120], "alpha_sus": 1, "workers": 1}
    rows = table(hef_mm="40:200:1", **options).rows
    for load_kn in (0.3, 0.5, 0.8, 1, 1.3, 1.7, 2, 2.5, 3, 4, 6):
        for one in depth(load_kn=load_kn, **options).results:
            at_time = [row for row in rows if row.minutes == one.minutes]
            assert one.hef_mm == by_trying_every_depth(at_time, load_kn)[0]


def test_a_load_that_20_d_cannot_carry_has_no_depth(cli):
    done = cli("depth", *FLAGS, "--load", 500, "--json")
    assert (done.status, done.json["modes"], done.json["alpha_sus"]) == (0, ["pullout"], 1)
    assert [one["hef_mm"] for one in done.json["results"]] == [None] * 4
    assert "Not covered: steel" in cli("depth", *FLAGS, "--load", 500).out


def test_no_depth_helps_where_the_steel_fails():
    result = depth(**M8, load_kn=2, minutes=60, grade="8.8")  # 0.051·640 MPa·36.6 mm² is 1.2 kN
    (one,) = result.results
    assert (one.hef_mm, result.modes) == (None, ("pullout", "steel_tension"))
    assert "steel" in one.reason and one.n0_rk_p_fi_kn > 2


@pytest.mark.slow
def test_a_cases_least_depth_passes_check_and_one_millimetre_less_does_not():
    case = load_case(EXAMPLES / "group.toml")
    (one,) = depth(case, minutes=60, workers=1).results
    assert check(case.with_depth(one.hef_mm), minutes=60).results[0].passes
    assert not check(case.with_depth(one.hef_mm - 1), minutes=60).results[0].passes


def test_the_load_is_carried_at_the_time_to_failure_and_not_a_minute_later():
    result = failure(**M8, hef_mm=110, load_kn=2)
    times = [result.minutes, result.minutes + 1]
    carried, failed = resistance(**M8, hef_mm=110, minutes=times, alpha_sus=1, cache=False).results
    assert carried.n0_rk_p_fi_kn >= 2 > failed.n0_rk_p_fi_kn
    assert (result.fails_by, result.rating) == ("pullout", "R45" if result.minutes < 60 else "R60")


def test_steel_fails_first_at_the_time_that_annex_b_implies():
    """M8, 8.8: Table B.1 gives 2.15 kN at R30 and 1.41 kN at R45."""
    result = failure(**M8, hef_mm=110, load_kn=2.1, grade="8.8")
    assert (result.fails_by, result.rating) == ("steel_tension", "R30") and 30 <= result.minutes < 33


def test_nothing_is_claimed_beyond_a_table_or_a_record_or_for_too_great_a_load(tmp_path, cli):
    result = failure(**M8, hef_mm=160, load_kn=0.1, grade="8.8", steel_method="stress")
    assert (result.minutes, result.limit_minutes, result.fails_by) == (120, 120, None)
    (tmp_path / "f.csv").write_text("minutes,temperature_c\n0,20\n20.5,700\n")
    result = failure(**M8, hef_mm=110, load_kn=1, fire=tmp_path / "f.csv")
    assert (result.minutes, result.fails_by, result.rating) == (20, None, None)
    assert "not carried even before" in cli("failure", *FLAGS, "--hef", 110, "--load", 90).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("depth", *FLAGS), "--load"),
        (("depth", *FLAGS, "--load", "-1"), "load_kn = -1"),
        (("depth", *FLAGS, "--load", "2", "--thickness", "60"), "at least 70 mm"),
        (("depth", EXAMPLES / "group.toml", "--load", "2"), "with a case"),
        (("failure", *FLAGS, "--hef", "100", "--load", "nan"), "finite"),
        (
            ("failure", *FLAGS, "--hef", "100", "--load", "1", "--grade", "12.9", "--fire", "external"),
            "footnote",
        ),
    ],
)
def test_bad_input_is_refused(arguments, words, cli):
    done = cli(*arguments)
    assert done.status == 2 and words in done.err


def test_both_answers_state_the_model_behind_them():
    options = {"load_kn": 1, "conductivity": "upper"}
    least, time = depth(**M8, minutes=30, workers=1, **options), failure(**M8, hef_mm=110, **options)
    assert least.results[0].thickness_mm == 2.5 * least.results[0].hef_mm
    assert least.engine == time.engine
    assert all("conductivity = 'upper'" in " ".join(result.notes) for result in (least, time))


def test_the_reason_shows_the_design_resistance_that_falls_short():
    sheet = {"product": EXAMPLES / "datasheet.toml", "diameter_mm": 8}  # γ_inst = 1.2
    (one,) = depth(**sheet, load_kn=2, minutes=30, workers=1).results
    assert one.n0_rk_p_fi_kn >= 1.2 * 2 > 1.2 * float(one.reason.split("/γ_inst = ")[1].split()[0])
