"""``fit`` on the tests of CSTB report MRF 18 26076859/B, Table 2, and on series with a known curve."""

import math
from pathlib import Path

import pandas
import pytest

from bondfire.api.fit import fit
from bondfire.assessment.fitting import fit_of
from bondfire.errors import InputError
from bondfire.inputs.products.loading import load_any_product, load_product

CSTB = Path(__file__).parents[3] / "examples/pullout_tests.csv"


def sheet(tmp_path, *, without=(), **changes):
    """The CSTB sheet without some columns, and with some of the values of test 3 changed."""
    table = pandas.read_csv(CSTB, comment="#").drop(columns=list(without))
    for column, value in changes.items():
        table.loc[2, column] = value
    table.to_csv(tmp_path / "tests.csv", index=False)
    return tmp_path / "tests.csv"


def test_the_cstb_series(cli):
    """Independent least squares; the report prints 18.344 and 0.015 for the second."""
    done = cli("fit", str(CSTB), "--json")
    assert (round(done.json["a"], 2), round(done.json["b"], 4), done.json["excluded"]) == (13.44, 0.0108, [])
    assert done.json["gaps"] == [{"unit": "°C", "low": 136, "high": 320, "limit": 100}]
    assert (done.json["theta_max_c"], done.json["product_theta_max_c"]) == (320, 136)
    assert "Test 1 is suspect, and still in the fit" in done.err
    result = cli("fit", str(CSTB), "--exclude", "1", "--json").json
    assert (round(result["a"], 2), round(result["b"], 4), result["theta_max_c"]) == (18.28, 0.0149, 136)
    assert result["excluded"] == [1] and len(result["tests"]) == 20


def test_stated_strengths_count_only_without_loads(tmp_path):
    """The rounded strengths of the table give 18.21 and 0.01485."""
    result = fit(sheet(tmp_path, without=["load_kN"]), exclude=1)
    assert (round(result.a, 2), round(result.b, 5)) == (18.21, 0.01485)
    third = fit(sheet(tmp_path, bond_strength_MPa=5.4)).tests[2]
    assert third.bond_strength_mpa == pytest.approx(20_000 / (math.pi * 12 * 120))
    assert "not the stated 5.4 MPa" in third.suspect[0]


def test_two_thermocouples_give_the_reports_temperatures(tmp_path):
    weighted = fit(sheet(tmp_path, without=["bond_temperature_degC"])).tests
    assert [t.temperature_c for t in weighted] == pytest.approx(
        [t.temperature_c for t in fit(CSTB).tests], abs=0.7
    )


def test_a_laboratorys_own_sheet(tmp_path):
    text = (
        "Versuch;Ø;l_v [cm];Last [N];TC 1;TC "
        "2\nV-1;M12;12;54500;21;21\nV-2;M12;12;24200;97;78\nV-3;Ø8;8;4000;130;139\n"
    )
    (tmp_path / "lab.csv").write_text(text, "cp1252")
    last = fit(tmp_path / "lab.csv").tests[-1]
    assert (last.test_no, last.temperature_c) == ("V-3", 133)
    assert last.bond_strength_mpa == pytest.approx(4000 / (math.pi * 8 * 80))


def test_a_last_test_written_with_units_is_not_taken_for_a_remark(tmp_path):
    (tmp_path / "lab.csv").write_text(
        "test,T,fb\nTest A,20 °C,9 MPa\nTest B,60 °C,6 MPa\nTest C,99 °C,3 MPa\n", "utf-8"
    )
    assert len(fit(tmp_path / "lab.csv").tests) == 3


@pytest.mark.parametrize(
    ("exclude", "expected"), [("1,5", (1, 5)), ("2:4", (2, 3, 4)), (["2-3", 7], (2, 3, 7)), ("", ())]
)
def test_exclusions_are_test_numbers(exclude, expected):
    assert fit(CSTB, exclude=exclude).excluded == expected


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, {"exclude": "21"}, "must be the number of a test"),
        ({}, {"exclude": "1:18"}, "at least 3"),
        ({}, {"law": "linear"}, "exponential or power"),
        ({"test_no": 2}, {}, "row 4: the test number '2'"),
        ({"load_kN": 0}, {}, "row 4: 'load_kN' = '0.0' must be from"),
        ({"load_kN": 2000}, {}, "check their units"),
        ({"load_kN": None, "bond_strength_MPa": None}, {}, "row 4: 'load_kN' is empty"),
        ({"bond_temperature_degC": -5}, {"law": "power"}, "above 0 °C"),
        ({}, {"reference_mpa": math.nan}, "finite"),
    ],
)
def test_refusals(tmp_path, changes, arguments, message):
    with pytest.raises(InputError, match=message):
        fit(sheet(tmp_path, **changes), **arguments)


@pytest.mark.parametrize("law", ["exponential", "power"])
def test_the_product_file_is_the_curve_over_the_reference_and_ends_at_the_gap(tmp_path, law):
    name = '=1+1 <b>ü</b> #x $y$ "\\'
    result = fit(
        CSTB, law=law, exclude=10, reference_mpa=10, tau_rk_cr_mpa=8, name=name, out=tmp_path / "p.toml"
    )
    product = load_product(tmp_path / "p.toml")
    at_100_mpa = result.a * (math.exp(-100 * result.b) if law == "exponential" else 100**-result.b)
    assert product.law([100, 137]).tolist() == pytest.approx([at_100_mpa / 10, 0])
    assert (product.name, product.status, product.fit.excluded) == (name, "fitted", ("10",))
    assert (fit_of(product).a, fit_of(product).excluded) == (pytest.approx(result.a), (10,))
    with pytest.raises(InputError, match='must be "fitted"'):
        load_product(product.to_dict() | {"status": "assessed"})


def test_the_mean_strength_never_stands_in_for_the_characteristic_one(tmp_path):
    assert "needs the ETA's" in fit(CSTB, reference_mpa=10, out=tmp_path / "p.toml").warnings[-1]
    with pytest.raises(InputError, match=r"bond\.tau_rk_cr_mpa is missing"):
        load_product(tmp_path / "p.toml")
    with pytest.raises(InputError, match="at most reference_mpa"):
        fit(CSTB, reference_mpa=10, tau_rk_cr_mpa=11, out=tmp_path / "p.toml")


def test_a_strength_added_by_hand_is_checked_and_survives_the_next_fit(tmp_path):
    out = tmp_path / "p.toml"
    fit(CSTB, reference_mpa=10, out=out)
    fit(CSTB, exclude=1, reference_mpa=10, out=out)
    with pytest.raises(InputError, match="Run fit again with --tau-rk-cr"):
        load_product(out)
    text = out.read_text("utf-8")
    out.write_text(text.replace("# tau_rk_cr_mpa = …", "tau_rk_cr_mpa = { M8 = 8, M12 = 11 }"), "utf-8")
    with pytest.raises(InputError, match="11 must be at most the reference strength, 10 MPa"):
        load_product(out)
    out.write_text(text.replace("# tau_rk_cr_mpa = …", "tau_rk_cr_mpa = 8"), "utf-8")
    with pytest.raises(InputError, match="was edited"):
        fit(CSTB, reference_mpa=10, out=out)
    assert load_product(out).tau_rk_cr_mpa(12) == 8


def test_the_fitted_strength_in_mpa_is_noticed_where_k_belongs():
    curve = {"law": "exponential", "a": 13.44, "b": 0.0108, "theta_max_c": 320}
    product = load_product({"name": "Copied", "bond": {"tau_rk_cr_mpa": 8}, "fire": curve})
    assert any("k is still 1 at 150 °C" in note for note in product.notes(12))


def test_unlabelled_kelvin_make_no_product(tmp_path):
    (tmp_path / "lab.csv").write_text("T,fb\n293,10\n333,7\n373,4\n")
    with pytest.raises(InputError, match="kelvin"):
        fit(tmp_path / "lab.csv", reference_mpa=10, out=tmp_path / "p.toml")


def test_a_rebar_product_keeps_the_strength_in_mpa(tmp_path):
    fit(CSTB, exclude=1, reference_mpa=10, kind="rebar", out=tmp_path / "p.toml")
    product = load_any_product(tmp_path / "p.toml")
    assert (product.kind, round(product.fire.a_mpa, 2), product.fire.reference_mpa) == ("rebar", 18.28, 10)


def test_a_users_own_file_is_not_overwritten(tmp_path):
    (tmp_path / "p.toml").write_text('name = "mine"')
    with pytest.raises(InputError, match="not written by fit"):
        fit(CSTB, reference_mpa=10, out=tmp_path / "p.toml")


def test_text_and_plot(cli, tmp_path):
    done = cli("fit", str(CSTB), "--exclude", "1", "--plot", str(tmp_path / "fit.svg"))
    assert "19 of 20 tests. Excluded: 1." in done.out and "18.277·exp(−0.014897·θ)" in done.out
    assert "excluded" in (tmp_path / "fit.svg").read_text("utf-8")
