"""What makes a fit traceable: readings, reasons, bands and the effect of the reference strength."""

import math
from pathlib import Path

import numpy as np
import pytest

import bondfire
from bondfire.assessment.fitting import fit_of
from bondfire.errors import InputError

ROOT = Path(__file__).parents[3]
CSTB = ROOT / "examples/pullout_tests.csv"
PRODUCT = {"reference_mpa": 10, "tau_rk_cr_mpa": 8}


def codes(result):
    return [note.code for note in result.warnings]


@pytest.mark.parametrize("law", ["exponential", "power"])
def test_bands_agree_with_the_matrix_form_of_least_squares(law):
    """x'(X'X)⁻¹x, and t = 1.7396 for 17 degrees of freedom from a printed table."""
    result = bondfire.fit(CSTB, exclude=1, law=law)
    axis = np.log if law == "power" else np.asarray
    design = np.array([[1, axis(test.temperature_c)] for test in result.tests[1:]])
    line, (squares,), *_ = np.linalg.lstsq(design, np.log([t.bond_strength_mpa for t in result.tests[1:]]))
    assert [one.temperature_c for one in result.bands] == [21, 40, 60, 80, 100, 120, 136]
    for one in result.bands:
        x = np.array([1, axis(one.temperature_c)])
        leverage = x @ np.linalg.inv(design.T @ design) @ x
        for band, variance in (("confidence", leverage), ("prediction", 1 + leverage)):
            half = 1.7396 * math.sqrt(squares / 17 * variance)
            found = [getattr(one, f"{band}_{end}_mpa") for end in ("low", "high")]
            assert found == pytest.approx(np.exp(x @ line + [-half, half]), rel=1e-4)


def test_readings_and_reasons_survive_the_product_file(tmp_path):
    why = 'the "rod" slipped, twice \\ = bad'
    result = bondfire.fit(CSTB, exclude=["1", f"3:4={why}"], out=tmp_path / "a.toml", **PRODUCT)
    again = fit_of(bondfire.load_product(tmp_path / "a.toml"))
    for one in (result, again):
        assert one.reasons == {"1": "the sheet remarks: isolated hot test", "3": why, "4": why}
        raw = one.tests[1].readings  # the sheet's second row
        assert (raw.load_kn, raw.diameter_mm, raw.embedment_mm, raw.tc1_c, raw.tc2_c) == (
            10,
            12,
            120,
            131,
            146,
        )
        assert (one.tests[1].temperature_from, one.tests[1].strength_from) == ("stated", "load")
    assert (again.notes, again.warnings) == (result.notes, result.warnings)


def test_a_value_edited_in_the_product_file_is_suspect():
    content = bondfire.load_product(bondfire.fit(CSTB, exclude=1, **PRODUCT)).to_dict()
    content["fit"]["tests"][1][2] = 2.5
    assert "do not follow from its readings" in fit_of(bondfire.load_product(content)).tests[1].suspect[0]


def test_a_first_product_file_has_no_readings():
    result = fit_of(bondfire.load_product(ROOT / "tests/stored/format-1/fitted.toml"))
    assert {test.readings for test in result.tests} == {None}


def test_an_exclusion_without_a_reason_warns():
    assert "no-reason" in codes(bondfire.fit(CSTB, exclude=2))
    assert "no-reason" not in codes(bondfire.fit(CSTB, exclude={2: "slipped"}))


@pytest.mark.parametrize("exclude", ["1=slipped, 4=cracked", "1=slipped;3:5=cold", "=slipped", {1: 5}])
def test_reasons_that_would_lose_an_exclusion_are_refused(exclude):
    with pytest.raises(InputError, match="reason"):
        bondfire.fit(CSTB, exclude=exclude)


def test_a_title_directly_above_the_header_hides_no_column_of_validity(tmp_path):
    rows = "20,12,yes,\n60,7,yes,\n80,20,no,cracked\n120,3,yes,\n"
    (tmp_path / "t.csv").write_text(f"Series A\ntemperature_c,bond_strength_mpa,Valid,Reason\n{rows}")
    reason = "it is marked invalid: 'Valid' says 'no'; the sheet remarks: cracked"
    assert bondfire.fit(tmp_path / "t.csv").reasons == {"3": reason}


def test_the_reference_changes_k_and_the_cell_as_a_product_fitted_with_it_shows():
    result = bondfire.fit(CSTB, exclude=1, reference_mpa=10, tau_rk_cr_mpa=8.5)
    effect = result.reference_effect
    assert [one.reference_mpa for one in effect.choices] == pytest.approx([9, 10, 11, 12])
    for one in effect.choices:
        k = [min(1, 18.28 * math.exp(-0.0149 * theta) / one.reference_mpa) for theta in effect.temperatures_c]
        assert one.k == pytest.approx(k, rel=0.003)
        mortar = bondfire.fit(CSTB, exclude=1, reference_mpa=one.reference_mpa, tau_rk_cr_mpa=8.5)
        cell = bondfire.resistance(product=mortar, diameter_mm=12, hef_mm=110, minutes=30, table_a1=True)
        assert one.n0_rk_p_fi_kn == pytest.approx(cell.results[0].n0_rk_p_fi_kn)


def test_a_product_ends_at_a_whole_tenth_of_a_degree_below_its_hottest_test():
    """(140 + 2·130.3)/3 = 133.533 °C."""
    tests = {"tc1_c": [20, 70, 140], "tc2_c": [20, 70, 130.3], "bond_strength_mpa": [12, 6, 2]}
    assert bondfire.load_product(bondfire.fit(tests, **PRODUCT)).law.theta_max_c == 133.5


def test_the_report_shows_a_reason_as_text(cli, tmp_path):
    cli("fit", str(CSTB), "--exclude", "1=<b>a_b {x}</b>", "--report", str(tmp_path / "fit.html"))
    assert "excluded: &lt;b&gt;a_b {x}&lt;/b&gt;" in (tmp_path / "fit.html").read_text(encoding="utf-8")
