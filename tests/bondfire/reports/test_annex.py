"""What is handed in: annex tables that hold their own conditions, and no flags or keys in the text."""

from pathlib import Path

import docx
import pytest

import bondfire
from bondfire.inputs.products.loading import load_product
from bondfire.language import said, speaking
from bondfire.notes import Note
from bondfire.reports.document.model import Bullets
from bondfire.reports.keys import in_words
from bondfire.reports.sections.product import source_of
from bondfire.reports.sections.pullout import pullout_blocks

SLEEVES = Path(__file__).parents[3] / "examples" / "sleeves.toml"


@pytest.mark.slow
def test_each_table_has_its_thickness_screws_departures_and_status(tmp_path):
    bondfire.dossier(product=SLEEVES, minutes=30, thickness_mm=200, out=tmp_path, workers=1)
    annex = docx.Document(tmp_path / "annex.docx")
    lines = [" ".join(line.text.split()) for line in annex.paragraphs]
    notes = [line for line in lines if "For a single fastener" in line]
    assert len(notes) == 2  # carbon and stainless
    for words in ("h ≥ 200 mm", "outer diameter", "departs from TR 082 Annex A.1", "not an assessed product"):
        assert all(words in note for note in notes)
    for table in annex.tables[-2:]:
        assert [cell.text for cell in table.rows[1].cells] == ["Screw in the sleeve in mm", "10", "12"]
    assert any("benchmark is for carbon steel" in line for line in lines)


@pytest.mark.parametrize(("language", "name"), [("en", "stress criterion"), ("de", "Spannungskriterium")])
def test_a_report_names_the_steel_methods_without_their_keys(language, name):
    cell = {"count": 3, "diameter_mm": 10, "hef_mm": 130, "grade": "5.8", "minutes": 30}
    found = {"own": "2", "method": "temperature", "found": "1", "other": "stress"}
    note = Note("other-steel-method", "By '{method}' or '{other}'.", **cell, **found)
    with speaking(language):
        text = in_words(note.of("Mortar A"))
    assert text.startswith("Mortar A: ") and name in text and "'" not in text


def test_a_fit_in_a_report_has_no_flag_and_its_source_is_translated(tmp_path):
    tests, out = tmp_path / "lab.csv", tmp_path / "fitted.toml"
    tests.write_text("temperature_c,bond_strength_mpa\n60,2\n40,11\n80,7\n120,4\n160,2.5\n")
    fit = bondfire.fit(tests, exclude=[1], reference_mpa=10, tau_rk_cr_mpa=8, out=out)
    assert any("--exclude" in note for note in (*fit.notes, *fit.warnings))
    (remarks,) = (str(block) for block in pullout_blocks(fit) if isinstance(block, Bullets))
    assert "No reason is given" in remarks and "--" not in remarks
    with speaking("de"):
        source = said(source_of(load_product(out)))
    assert source == "Angepasst an lab.csv, ohne Versuch 1; nicht bewertet"
