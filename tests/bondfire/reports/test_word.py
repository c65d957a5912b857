"""The Word writer, read back with python-docx."""

import docx
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bondfire.language import num, speaking
from bondfire.reports.document import model
from bondfire.reports.document.word import write_word
from bondfire.reports.plots.style import new_figure
from bondfire.reports.text import printable, ref, sym


def written(tmp_path, *blocks, **keys):
    write_word(model.Report("Title", blocks, **keys), tmp_path / "a.docx")
    return docx.Document(tmp_path / "a.docx")


def test_a_table_is_plain_with_real_subscripts_and_a_header_that_repeats(tmp_path):
    table = model.Tabular("Bond", [sym("h_ef^2"), "Grade"], [[num(1.5), "8.8"]], notes=["A note."])
    with speaking("de"):
        document = written(tmp_path, table)
    (found,) = document.tables
    assert [[cell.text for cell in row.cells] for row in found.rows] == [["hef2", "Grade"], ["1,5", "8.8"]]
    runs = found.cell(0, 0).paragraphs[0].runs
    assert [(bool(run.font.subscript), bool(run.font.superscript)) for run in runs] == [
        (False, False),
        (True, False),
        (False, True),
    ]
    assert [len(row._tr.xpath("w:trPr/w:tblHeader")) for row in found.rows] == [1, 0]
    assert not found._tbl.xpath(".//w:gridSpan | .//w:vMerge")
    texts = [line.text for line in document.paragraphs]
    assert texts[-2:] == ["Tabelle 1: Bond", "A note."] and "Sprachmodell" in texts[1]


def test_every_kind_of_block_is_written(tmp_path):
    blocks = [
        model.Paragraph("See " + ref("plot")),
        model.Bullets(["first", "second"], numbered=True),
        model.Callout("fail", "Not met", "Why"),
        model.Facts([("Name", "Value")]),
        model.Calculation([model.Step("N", formula="a · b", value="6 kN", clause="Eq. (1)")]),
        model.Tabular("Groups", ["a", "b"], [["1", "2"]], groups=[model.TableCell("Both", span=2)]),
        model.Figure("A plot", new_figure(width_mm=30, height_mm=30)[0], label="plot"),
    ]
    document = written(tmp_path, model.Section("All", blocks))
    texts = {line.text for line in document.paragraphs}
    assert {"1  All", "See Figure 1", "2. second", "Not met\nWhy", "Figure 1: A plot"} <= texts
    assert [[cell.text for cell in table.rows[0].cells] for table in document.tables] == [
        ["Name", "Value"],
        ["N", "= a · b\n= 6 kN", "Eq. (1)"],
        ["Both", "Both"],
    ]
    assert len(document.inline_shapes) == 1


@settings(
    derandomize=True,
    max_examples=12,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(st.text(st.characters(), max_size=20))
def test_users_text_stays_text(tmp_path, text):
    text += "\x00\x0b\r\ud800</w:t><w:fldSimple/>&{ DATE }" + "x" * 300
    head = model.Letterhead(company=text, reference=text)
    document = written(tmp_path, model.Tabular(text, ["a"], [[text]]), subject=text, letterhead=head)
    assert document.tables[0].cell(1, 0).text == document.paragraphs[1].text == printable(text)
    assert document.sections[0].header.paragraphs[0].text == f"{printable(text)}\t{printable(text)}"
    assert not document.element.xpath(".//w:fldSimple")
