"""A user's own temperatures: a slip must never give a silently stronger bond."""

import math

import pytest

import bondfire

LAW = {"law": "table", "points": [[20, 1.0], [1020, 0.0]]}  # linear, so that the mean temperature decides
PRODUCT = {"name": "Linear", "bond": {"tau_rk_cr_mpa": 10.0}, "fire": LAW}
COLD_KN = math.pi * 12 * 100 * 10 / 1000


@pytest.fixture
def resistance(tmp_path):
    def call(text, **options):
        (tmp_path / "own.csv").write_text(text)
        return bondfire.resistance(
            product=PRODUCT, diameter_mm=12, hef_mm=100, profiles=tmp_path / "own.csv", **options
        )

    return call


def test_a_sound_profile_raises_no_doubt_and_the_rod_outside_is_left_out(resistance):
    result = resistance("x,R30\n-120,800\n0,620\n100,20\n")
    assert result.results[0].n0_rk_p_fi_kn == pytest.approx(0.7 * COLD_KN)
    assert not any("Check" in note for note in result.notes)


def test_a_bond_that_cools_keeps_its_highest_temperatures(resistance):
    result = resistance("x,R30,R60\n0,620,120\n100,20,220\n", minutes=60)
    assert result.results[0].n0_rk_p_fi_kn == pytest.approx((1 - (420 - 20) / 1000) * COLD_KN)
    assert any("keeps the highest" in note for note in result.notes)


def test_a_cooling_fire_survives_the_round_trip_through_a_file(cli, tmp_path):
    (tmp_path / "fire.csv").write_text("minutes,T\n0,20\n5,700\n20,800\n30,20\n120,20\n")
    size = ("--diameter", 8, "--hef", 80, "--minutes", 120)
    cli("profile", *size, "--fire", tmp_path / "fire.csv", "--out", tmp_path / "own.csv")
    solved, supplied = (
        cli("resistance", "--product", "example", *size, *more, "--json").json["results"][0]["integral_kn"]
        for more in (("--fire", tmp_path / "fire.csv"), ("--profiles", tmp_path / "own.csv"))
    )
    assert supplied == pytest.approx(solved, abs=1e-3)


def test_a_depth_counted_from_the_far_end_is_refused(resistance):
    with pytest.raises(bondfire.InputError, match=r"rises from 20 °C at 0 mm.*from the heated face"):
        resistance("x,R30\n0,20\n100,60\n200,620\n")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,R30\n0,893\n100,70\n", "kelvin"),
        ("x,R30\n0,600\n100,0\n", "20 K added"),
        ("x,R120\n0,150\n100,20\n", "far less than a bare rod"),
        ("x,R30\n0,620\n100,60\n200,25\n", "a longer rod is colder"),
    ],
)
def test_signs_of_a_slip_are_noted(resistance, text, words):
    assert [words in note for note in resistance(text).notes if "Check" in note] == [True]
