"""One dossier of a product with variants and grades, against ``table`` run on each of them alone."""

import json
import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.rounding import down

STORED = Path(__file__).parents[2] / "stored"
PRODUCT = {
    "name": "Whole",
    "bond": {
        "ranges": {
            "I": {"tau_rk_cr_mpa": {"M8": 9.0, "M10": 6.0}, "psi0_sus_fire": 0.8},
            "I-wet": {"tau_rk_cr_mpa": {"M8": 9.0, "M10": 6.0}, "psi0_sus_fire": 0.8},
            "II": {"tau_rk_cr_mpa": {"M10": 7.0}, "tau_rk_ucr_mpa": 11.0, "psi0_sus_fire": 0.7},
            "III": {"tau_rk_ucr_mpa": 8.0},
        }
    },
    "fire": {"law": "exponential", "a": 1.75, "b": 0.0134, "theta_max_c": 251.0666667},
    "installation": {"hef_min_mm": {"M8": 64, "M10": 75}, "hef_max_mm": {"M8": 80, "M10": 96}},
    "steel": {
        "8.8": {"n_rk_s_fi_kn": {"R30": {"M8": 1.1, "M10": 1.7}}},
        "A4-70": {"gamma_ms_tension": 1.87},
    },
}
GIVEN = {"product": PRODUCT, "minutes": [30, 60], "alpha_sus": 0.9, "workers": 1}
DEPTHS = {8: [64, 70, 80], 10: [75, 80, 90, 96]}

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    return bondfire.dossier(**GIVEN, out=out), out


def sheet(out, name):
    return CalamineWorkbook.from_path(out / "tables.xlsx").get_sheet_by_name(name).to_python()


def test_every_cell_is_that_of_its_variant_and_grade_alone(whole):
    result, _ = whole
    assert [one.labels for one in result.variants] == [
        ("range I", "range I-wet"),
        ("range II",),
        ("range III",),
    ]
    expected = {}
    for name, service, size in (("V1", "I", 8), ("V1", "I", 10), ("V2", "II", 10)):
        sizes = {"diameter_mm": size, "hef_mm": DEPTHS[size]}
        for row in bondfire.table(**GIVEN, **sizes, temperature_range=service, grade="8.8,A4-70").rows:
            expected[name, row.steel, row.grade, size, row.hef_mm, row.minutes] = row
    assert len(result.cells) == len(expected)
    for cell in result.cells:
        row = expected[cell.variant, cell.steel, cell.grade, cell.diameter_mm, cell.hef_mm, cell.minutes]
        assert cell.n0_rk_p_fi_kn == pytest.approx(row.n0_rk_p_fi_kn, rel=1e-12)
        assert (cell.n_rk_s_fi_kn, cell.governs) == (row.n_rk_s_fi_kn, row.governs)
        assert cell.lower_kn == {"steel": cell.n_rk_s_fi_kn, "bond": cell.n0_rk_p_fi_kn}.get(cell.governs)
    assert {cell.governs for cell in result.cells} == {"steel", "bond", None}


def test_the_weakest_rows_hold_for_every_variant_and_steel(whole):
    result, _ = whole
    weakest = {(row.diameter_mm, row.hef_mm, row.minutes): row.n0_rk_p_fi_kn for row in result.rows}
    assert len(weakest) == len(result.rows)
    assert {(row.steel, row.grade) for row in result.rows} == {("carbon", None)}
    for cell in result.cells:
        assert cell.n0_rk_p_fi_kn >= weakest[cell.diameter_mm, cell.hef_mm, cell.minutes] - 1e-12


def test_a_steel_value_that_is_missing_is_a_warning(whole):
    """The product rates 8.8 for R30 only."""
    (note,) = (note for note in whole[0].warnings if note.code == "no-steel")
    assert (note.values["grade"], note.values["count"]) == ("8.8", 7)


def test_the_annex_sheet_has_each_bond_as_a_number_below_its_steel(whole):
    result, out = whole
    lines = sheet(out, "Annex")
    (top,) = (n for n, line in enumerate(lines) if str(line[0]).endswith("R30, carbon steel, variant V1"))
    assert lines[top + 2][1:3] == [1.1, 1.7]
    printed = {
        (size, line[0]): kn
        for line in lines[top + 3 : top + 9]
        for size, kn in zip((8, 10), line[1:3], strict=True)
    }
    own = [cell for cell in result.cells if (cell.variant, cell.grade, cell.minutes) == ("V1", "8.8", 30)]
    expected = {(cell.diameter_mm, cell.hef_mm): float(down(cell.n0_rk_p_fi_kn)) for cell in own}
    assert {key: kn for key, kn in printed.items() if kn != "–"} == expected
    assert "h ≥ 2.5·hef" in lines[top + 9][0].replace("_", "")  # TR 082, A.1: 1.5·h_ef behind the tip
    assert [100, 0.458] in [line[:2] for line in lines]  # 1.75·exp(−1.34) = 0.4582


def test_the_pdf_marks_where_steel_governs_and_prints_no_false_precision(whole):
    result, out = whole
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(out / "report.pdf").pages]
    text = " ".join(pages)
    for cell in result.cells:
        if cell.governs == "steel":
            assert f"*{down(cell.n0_rk_p_fi_kn)}" in text
    assert "251 °C" in text and "251.0" not in text
    assert re.findall(r"\d\.\d{3,} ?°C", text) == []
    assert "Steel, stainless" in text and "benchmark is for carbon steel" in text
    assert min(map(len, pages)) > 600


def test_reproduce_covers_each_variant_steel_and_grade(whole, tmp_path):
    manifest = json.loads((whole[1] / "manifest.json").read_text(encoding="utf-8"))
    edited = {
        "V2 stainless 10 x 96 mm, 30 min: n0_rk_p_fi_kn",
        "grade A4-70, 8 x 64 mm, 60 min: n_rk_s_fi_kn",
        "stainless table 8 x 70 mm, 30 min: integral_kn",
    }
    for value in manifest["results"]:
        if value["name"] in edited:
            value["value"] += 0.01
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert {one.name for one in bondfire.reproduce(tmp_path).differences} == edited


@pytest.mark.parametrize("kind", ["format-1", "whole-product"])
def test_a_stored_manifest_agrees_in_every_value(kind):
    assert bondfire.reproduce(STORED / kind / "manifest.json").differences == ()
