"""The issuer's file: its refusals, its place on the pages, and the caveats that its record replaces."""

import io
import json

import docx
import pytest
from PIL import Image
from pypdf import PdfReader

import bondfire
from bondfire.errors import InputError
from bondfire.heat.description import properties
from bondfire.inputs.issuer import load_issuer
from bondfire.inputs.manifest import read_manifest
from bondfire.reports.bundle import FILES_WITH_ANNEX, write_dossier
from bondfire.reports.document.model import Paragraph, Report, Section
from bondfire.reports.sections.heat import assumptions_table
from bondfire.reports.sections.issuer import steel_source
from bondfire.results import Value
from thermal.materials import CarbonSteel, Concrete

HEAD = """
company = "Smith & <b>Sons</b> #let"
logo = "logo.jpg"
report_number = "R-1.5"
revision = 2
author = "A. Author"
foreword = "First *words*.\\n\\nSecond words."
"""
CHECKED = '[[checked]]\nby = "B. Checker"\non = 2024-05-06\nstandards = {}\nstatement = "Own words."'


def issuer_of(folder, text):
    Image.new("CMYK", (300, 100)).save(folder / "logo.jpg")
    (folder / "issuer.toml").write_text(text, "utf-8")
    return load_issuer(folder / "issuer.toml")


def write(out, issuer, title="Title"):
    report = Report(title, [Section("One", [Paragraph("Text")])], cover=True)
    inputs = {"command": "dossier", "arguments": {}, "files": {}, "settings": {}, "values": [Value("a", 1.0)]}
    write_dossier(out, report=report, annex=report, sheets=[], issuer=issuer, **inputs)


def test_the_head_is_on_every_page_and_in_the_manifest(tmp_path):
    write(tmp_path / "out", issuer_of(tmp_path, HEAD))
    cover, second = PdfReader(tmp_path / "out/report.pdf").pages
    for page in (cover, second):
        assert "Smith & <b>Sons</b> #let" in page.extract_text() and "R-1.5" in page.extract_text()
        assert len(page.images) == 1
    assert "A. Author" in cover.extract_text() and "First *words*.\nSecond words." in second.extract_text()
    html = (tmp_path / "out/report.html").read_text("utf-8")
    assert "Smith &amp; &lt;b&gt;Sons" in html and "<p>Second words.</p>" in html and "image/png" in html
    header = docx.Document(tmp_path / "out/annex.docx").sections[0].header
    assert header.paragraphs[0].text.endswith("#let\tR-1.5, Rev. 2")
    assert header._element.xpath(".//w:drawing")
    files = read_manifest(tmp_path / "out/manifest.json").inputs.files
    assert files["logo"].to_bytes() == (tmp_path / "logo.jpg").read_bytes()
    assert files["issuer"].to_bytes() == (tmp_path / "issuer.toml").read_bytes()


def test_a_failing_annex_leaves_all_five_earlier_files(tmp_path, monkeypatch):
    write(tmp_path, None)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert set(before) == set(FILES_WITH_ANNEX)

    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("bondfire.reports.document.word.write_word", fail)
    with pytest.raises(InputError, match="No space left"):
        write(tmp_path, None, "Another")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize(
    ("standards", "marks"),  # conductivity to the edition of 2023, specific heat to that of 2004, and steel
    [
        (["EN 1992-4:2018"], "†††"),
        (["EN 1992-1-2:2004"], "†‡†"),
        (["EN 1992-1-2:2023", "EN 1993-1-2:2005"], "‡†‡"),
        (["EN 1992-1-2:2004", "EN 1992-1-2:2023", "EN 1993-1-2:2005"], "‡‡‡"),
    ],
)
def test_a_record_replaces_the_caveat_only_for_the_editions_that_it_names(tmp_path, standards, marks):
    items = [*properties("Concrete", Concrete()), *properties("Steel", CarbonSteel())]
    table = assumptions_table(items, issuer=issuer_of(tmp_path, CHECKED.format(json.dumps(standards))))
    sources = [str(getattr(row[2], "text", row[2])) for row in table.rows]
    assert "".join(source[-1] for source in sources if source[-1] in "†‡") == marks
    notes = " ".join(table.notes)
    assert ("secondary sources" in notes) == ("†" in marks)
    assert ("B. Checker" in notes and "on 2024-05-06. Own words." in notes) == ("‡" in marks)
    assert ("no source at hand" in sources[0]) == (marks[0] == "†")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('compnay = "A"', "compnay is not a known key.*company"),
        ('logo = "none.png"', r"issuer\.toml: logo: .*none\.png: no such file"),
        (CHECKED.format('["EN 1992-1-2"]'), "standards.*EN 1992-1-2:2023"),
        (CHECKED.format("[]"), "standards"),
        (CHECKED.format('["EN 1992-4:2018"]').replace("2024", "2999"), "must not lie in the future"),
        (CHECKED.format('["EN 1992-4:2018"]').replace("2024-05-06", '"May"'), "must be a date"),
        ('[[checked]]\non = 2024-05-06\nstandards = ["EN 1992-4:2018"]', "by is missing"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        issuer_of(tmp_path, text)


def picture(form, size=(40, 40)):
    Image.effect_noise(size, 50).save(stream := io.BytesIO(), form)
    return stream.getvalue()


@pytest.mark.parametrize("content", [b"<svg></svg>", picture("GIF"), picture("PNG")[:200]], ids=range(3))
def test_a_logo_that_is_no_whole_png_or_jpeg_is_refused(tmp_path, content):
    (tmp_path / "a.png").write_bytes(content)
    with pytest.raises(InputError, match="must be a whole PNG or JPEG"):
        issuer_of(tmp_path, 'logo = "a.png"')


def test_a_huge_logo_is_refused(tmp_path):
    Image.new("1", (6000, 5000)).save(tmp_path / "a.png")
    with pytest.raises(InputError, match="over 25,000,000 pixels"):
        issuer_of(tmp_path, 'logo = "a.png"')


@pytest.mark.parametrize(("standard", "replaced"), [("EN 1992-4:2018", True), ("EN 1993-1-2:2005", False)])
def test_a_record_replaces_the_caveat_on_the_stresses_of_annex_d(tmp_path, standard, replaced):
    sizes = {"diameter_mm": 12, "hef_mm": 110, "minutes": 30}
    table = bondfire.table(product="example", **sizes, grade="8.8", steel_method="stress")
    (note,) = (note for note in table.notes if note.code == "steel-source")
    text = str(steel_source(note, issuer_of(tmp_path, CHECKED.format(f'"{standard}"'))))
    assert "EN 1992-4 Table D.1" in text
    assert ("B. Checker" in text, "predecessor" in text) == (replaced, not replaced)


def test_the_starter_loads_and_claims_no_check(tmp_path):
    assert issuer_of(tmp_path, bondfire.starter(kind="issuer").text).keys.checked == ()
