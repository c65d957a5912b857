"""Whole dossiers in German and French: variants, grades, a fit, a margin, a comparison and an issuer."""

import html
import json
import re
from pathlib import Path

import docx
import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import bondfire
from bondfire.language import current

EXAMPLES = Path(__file__).parents[3] / "examples"
# Words of nearly every English sentence or heading, which neither German nor French has.
ENGLISH = re.compile(
    r"(?i)(?<![\w.-])(the|of|and|is|are|with|for|from|to|by|at|not|no|than|it|its|that|each|after"
    r"|steel|bond|fire|concrete|rows?|depth|table|grade|margin|heat|mesh|error|drilling|range|years|model"
    r"|eq|annex)(?![\w-]|\.\w)"
)
# A point between digits belongs only in these: equations, clauses, sections, versions and the grade.
NO_QUANTITY = re.compile(
    r"\(\d\.\d+\)|(TR 082|EN 199[\d-]+), [\d.]+|(Tabelle|Tableau|Abschnitt|Section)\s[\d.]+"
    r"|^\d+\.\d+\s+[^\W\d]"
    r"|(?<![\d.])8\.8(?!\d)|\d+\.\d+\.\d+|Python [\d.]+|R-1\.5",
    re.MULTILINE,
)


def product():
    """The example with variants. Its user's words are made neutral, since they are never translated."""
    text = (EXAMPLES / "variants.toml").read_text("utf-8")
    text = re.sub(r"(?m)^name = .*", 'name = "X"', text, count=1)
    return re.sub(r"(?m)^source = .*", 'source = "Y"', text, count=1)


def write(folder, language):
    (folder / "x.toml").write_text(product(), "utf-8")
    (folder / "w.toml").write_text(product().replace('"X"', '"W"'), "utf-8")
    (folder / "i.toml").write_text(
        'report_number = "R-1.5"\n[[checked]]\nby = "Z"\non = 2024-05-06\nstandards = "EN 1993-1-2:2005"'
    )
    sizes = {"diameter_mm": 12, "hef_mm": [30, 90.5, 130], "minutes": [30, 90], "grade": ["8.8", "A4-70"]}
    tests = {"tests": EXAMPLES / "pullout_tests.csv", "exclude": 1, "against": folder / "w.toml"}
    document = {"language": language, "issuer": folder / "i.toml", "out": folder / language}
    return bondfire.dossier(product=folder / "x.toml", margin_k=1.5, **sizes, **tests, **document)


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    return write(tmp_path_factory.mktemp("english"), "en")


def texts(folder):
    page = (folder / "report.html").read_text("utf-8")
    page = re.sub(r"(?s)<head>.*</head>|<(sub|code)>.*?</\1>|</?(a|span|strong|sup)\b[^>]*>", "", page)
    yield from html.unescape(re.sub(r"<[^>]+>", "\n", page)).splitlines()
    annex = docx.Document(folder / "annex.docx")
    for line in annex.element.xpath(".//w:p"):
        yield "".join(run.text for run in line.xpath("w:r[not(w:rPr/w:vertAlign)]"))
    book = CalamineWorkbook.from_path(folder / "tables.xlsx")
    for name in book.sheet_names:
        cells = (cell for row in book.get_sheet_by_name(name).to_python() for cell in row)
        yield from (cell for cell in cells if isinstance(cell, str))


@pytest.mark.slow
@pytest.mark.filterwarnings("error:.*stays English")
@pytest.mark.parametrize(("language", "contents"), [("de", "Inhalt"), ("fr", "Sommaire")])
def test_nothing_is_left_in_english_and_the_numbers_are_the_same(
    tmp_path, monkeypatch, english, language, contents
):
    from matplotlib.text import Text

    from bondfire.reports.plots import style

    labels, draw = [], style.figure_bytes

    def recording(figure, form):
        content = draw(figure, form)
        labels.extend(re.sub(r"\$.*?\$", "", text.get_text()) for text in figure.findobj(Text))
        return content

    monkeypatch.setattr(style, "figure_bytes", recording)
    result, folder = write(tmp_path, language), tmp_path / language
    lines = {re.sub(r"\w*_[\w,]+|sus,fire", "", line) for line in (*texts(folder), *labels)}
    assert len(lines) > 500 and len(labels) > 100
    assert [line for line in lines if ENGLISH.search(line)] == []
    assert [line for line in lines if re.search(r"\d\.\d", NO_QUANTITY.sub("", line))] == []
    assert {"8.8", "90,5", "R-1.5"} <= lines and not any("8,8" in line for line in lines if "A4" in line)
    assert contents in PdfReader(folder / "report.pdf").pages[0].extract_text()

    assert current() == "en" and (result.notes, result.rows) == (english.notes, english.rows)
    own, other = (json.loads(one.files[-1].read_text("utf-8")) for one in (result, english))
    assert own["results"] == other["results"]
    assert own["settings"] == other["settings"] | {"language": language}
    if language == "de":
        assert bondfire.reproduce(folder).passes


def test_an_unknown_language_is_refused_before_any_solve(tmp_path):
    with pytest.raises(bondfire.InputError, match="language = 'it' must be one of en, de, fr"):
        bondfire.dossier(product="example", diameter_mm=12, out=tmp_path, language="it")
