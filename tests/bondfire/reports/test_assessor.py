"""What an assessor must find on the page: the basis of each table, and digits that lead to the result."""

import html
import json
import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.assessment.dossier import _fit
from bondfire.inputs.products.loading import load_product
from bondfire.reports.document.model import Report, Tabular
from bondfire.reports.document.write import write_report
from bondfire.reports.sections.product import product_blocks
from bondfire.reports.sections.resistance import profile_figure, worked_blocks

EXAMPLES = Path(__file__).parents[3] / "examples"
LINEAR = {
    "name": "Linear",
    "bond": {"tau_rk_cr_mpa": 10},
    "fire": {"law": "table", "points": [[20, 1.0], [120, 0.5], [260, 0.36]]},
}


def words(page):
    text = re.sub(r"</t[dh]>", " ", page.read_text(encoding="utf-8"))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", text)).split())


def numbers(table):
    return [[float(str(cell)) for cell in row] for row in table.rows[:-1]]


def test_a_governing_integral_follows_from_its_printed_pieces(tmp_path):
    """θ = 420 − 5·x passes 260 °C at 32 mm and 120 °C at 60 mm: ∫ k dx = 28 · 0.43 + 20 · 0.75 = 27.04 mm."""
    (tmp_path / "p.csv").write_text("minutes,depth_mm,temperature_c\n30,0,420\n30,80,20\n")
    result = bondfire.resistance(product=LINEAR, diameter_mm=10, hef_mm=80, profiles=tmp_path / "p.csv")
    _, _, pieces, last = worked_blocks(result, result.results[0])
    rows = numbers(pieces)
    assert [row[0] for row in rows] == [32, 40, 50, 60, 70]
    assert sum((row[1] - row[0]) * (row[4] + row[5]) / 2 for row in rows) == pytest.approx(27.04, abs=1e-3)
    assert rows[0][2] == pytest.approx(420 - 5 * (32 + 0.2113 * 8), abs=0.01)
    assert str(pieces.rows[-1][-1]) == "27.0400"
    assert [str(step.value) for step in last.steps[1:3]] == ["8.4948 kN", "8.49 kN"]  # π · 2.704 = 8.49487


def test_the_pieces_of_a_solved_profile_give_its_integral():
    result = bondfire.resistance(product=EXAMPLES / "datasheet.toml", diameter_mm=8, hef_mm=110, minutes=60)
    (one,) = result.results
    pieces = worked_blocks(result, one)[2]
    length_mm = sum((row[1] - row[0]) * (row[4] + row[5]) / 2 for row in numbers(pieces))
    assert math.pi * 8 * 5 * length_mm / 1000 == pytest.approx(one.n0_rk_p_fi_kn, rel=5e-4)


@pytest.mark.slow
def test_after_cooling_the_figure_shows_the_temperatures_that_give_k(tmp_path):
    (tmp_path / "f.csv").write_text("minutes,temperature_c\n0,20\n5,600\n15,700\n20,100\n30,50\n")
    result = bondfire.resistance(
        product="example", diameter_mm=8, hef_mm=60, minutes=30, fire=tmp_path / "f.csv"
    )
    figure = profile_figure(result)
    drawn_c = max(max(line.get_ydata()) for line in figure.figure.axes[0].lines)
    assert drawn_c == pytest.approx(result.results[0].max_temperature_c)
    assert "highest temperature" in str(figure.caption)


def test_a_tabulated_curve_is_shown_by_its_own_points_and_a_default_is_called_one():
    facts, *_, points = product_blocks(load_product(LINEAR), [10])
    assert points.header[1:] == ["20", "120", "260", "> 260"]
    assert facts.rows[-1][1].startswith("0.6, assumed")


def test_the_sheet_of_a_fitted_product_keeps_its_exclusion(tmp_path):
    sheet, out = EXAMPLES / "pullout_tests.csv", tmp_path / "p.toml"
    bondfire.fit(sheet, exclude=1, reference_mpa=10, tau_rk_cr_mpa=8, out=out)
    product = load_product(out)
    assert list(map(str, _fit(product, sheet, ()).excluded)) == ["1"]
    assert list(map(str, _fit(product, sheet, 2).excluded)) == ["2"]
    (tmp_path / "fewer.csv").write_text(
        "\n".join(sheet.read_text(encoding="utf-8").splitlines()[:-1]), "utf-8"
    )
    assert not _fit(product, tmp_path / "fewer.csv", ()).excluded


def test_each_page_of_a_table_has_its_notes_and_a_long_name_stays_on_the_paper(tmp_path):
    table = Tabular("Long", ["a", "b"], [[str(n), "1.00"] for n in range(90)], notes=["The verdict."])
    write_report(Report("Title", [table], subject="Name " * 100), tmp_path / "a.pdf")
    pages = [page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages]
    assert len(pages) > 1 and all("The verdict." in page for page in pages)
    assert [page.count("Name") for page in pages[:2]] == [100, 22]


@pytest.mark.slow
def test_each_table_names_its_temperature_range_and_what_makes_it_colder(tmp_path):
    bondfire.dossier(
        product=EXAMPLES / "datasheet.toml",
        diameter_mm=[8, 14],
        hef_mm=90,
        minutes=30,
        temperature_range="I",
        moisture_percent=3,
        out=tmp_path,
    )
    text = words(tmp_path / "report.html")
    assert "= 7 MPa. For range I. " in text
    assert text.count("departs from TR 082 Annex A.1") == 2  # in the outcome, and under the table
    assert all(word in text for word in ("carbon or stainless", "cannot be classified", "0.25·d"))
    notes = str(CalamineWorkbook.from_path(tmp_path / "tables.xlsx").get_sheet_by_name("Tables").to_python())
    assert "range I." in notes and "departs from" in notes
    assert str(EXAMPLES) not in text + json.dumps(json.loads((tmp_path / "manifest.json").read_bytes()))


@pytest.mark.slow
def test_a_rebar_dossier_names_no_folder_and_is_reproduced(tmp_path):
    bundled = Path(bondfire.__file__).parent / "data" / "products" / "eta-22-0892.toml"
    (tmp_path / "mine.toml").write_bytes(bundled.read_bytes())
    sizes = {"diameter_mm": [10, 11], "cover_mm": 20, "lap_cover_mm": 40, "minutes": 30}
    bondfire.rebar_dossier(product=tmp_path / "mine.toml", out=tmp_path / "out", **sizes)
    text = words(tmp_path / "out" / "report.html")
    assert "the scope of mine.toml" in text and str(tmp_path) not in text
    assert bondfire.reproduce(tmp_path / "out").passes
