import re
from html.parser import HTMLParser

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from bondfire.errors import InputError
from bondfire.reports.document import model
from bondfire.reports.document.write import write_report
from bondfire.reports.plots.style import figure_bytes, new_figure, save_figure, symbols
from bondfire.reports.text import printable, ref, sym

AWKWARD = '=1+1 <b>ü</b> #x $y$ *a_b* @c \\d "e" -- {{ f }}'


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text, self.tags = "", []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_data(self, data):
        self.text += data

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def every_place(text):
    """A report with the text in 12 places of its body."""
    blocks = [
        model.Paragraph(text),
        model.Bullets([text]),
        model.Facts([("name", text)]),
        model.Callout("fail", text, sym("θ_max {}", text)),
        model.Tabular(text, [text], [[model.TableCell(text, "fail")]], notes=[text]),
        model.Calculation([model.Step("x", formula=text, value="1", remark=text)]),
    ]
    return model.Report("Title", [model.Section(text, blocks)])


def test_a_users_text_stays_text_in_both_formats(tmp_path):
    write_report(every_place(AWKWARD), tmp_path / "a.html", tmp_path / "a.pdf")
    assert Page(tmp_path / "a.html").text.count(AWKWARD) == 12
    assert " ".join(pdf_pages(tmp_path / "a.pdf")).count(AWKWARD) == 12


@given(text=st.text(st.characters(exclude_characters="\r"), min_size=1))
def test_no_text_adds_an_element_to_the_page(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("page")
    write_report(model.Report("T", [model.Paragraph(text)]), folder / "a.html")
    page = Page(folder / "a.html")
    assert [tag for tag, _ in page.tags][-2:] == ["p", "footer"]
    assert printable(text) in page.text


def test_numbers_references_and_repeated_headers(tmp_path):
    figure, _ = new_figure(height_mm=30)
    long = model.Tabular("Long", ["Depth", "Load"], [[str(i), "1.00"] for i in range(120)], label="long")
    inner = model.Section("Inner", [long, model.Figure("Plot", figure, label="plot")], label="inner")
    pointer = model.Paragraph(sym("See {}, {}, {}.", ref("long"), ref("plot"), ref("inner")))
    first = model.Section("First", [pointer, model.Tabular("Short", ["a"], [["b"]])])
    write_report(
        model.Report("T", [first, model.Section("Second", [inner])]), tmp_path / "a.pdf", tmp_path / "a.html"
    )

    pages = pdf_pages(tmp_path / "a.pdf")
    assert "See Table 2, Figure 1, Section 2.1." in pages[0]
    assert len(pages) >= 3
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert ("Depth Load" in page) == ("1.00" in page)

    page = Page(tmp_path / "a.html")
    anchors = {f"#{attrs['id']}" for _, attrs in page.tags if "id" in attrs}
    addresses = [attrs[key] for _, attrs in page.tags for key in ("src", "href") if key in attrs]
    assert len(addresses) == 4
    assert all(address in anchors or address.startswith("data:") for address in addresses)


def test_a_row_that_does_not_fill_its_table_is_refused():
    with pytest.raises(ValueError, match="does not fill 2 columns"):
        model.Tabular("T", ["a", "b"], [["only"]])


def test_another_suffix_is_refused_before_anything_is_written(tmp_path):
    with pytest.raises(InputError, match=r"a\.docx: .* \.html or \.pdf"):
        write_report(every_place("x"), tmp_path / "a.html", tmp_path / "a.docx")
    with pytest.raises(InputError, match=r"a\.bmp: .* \.png, \.svg or \.pdf"):
        save_figure(new_figure()[0], tmp_path / "a.bmp")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("label", ["$y$ $\\bad{$", symbols("θ_max {}", "$y$ $\\bad{$")])
def test_dollars_in_a_plot_are_drawn_not_parsed(label):
    figure, (axes,) = new_figure(height_mm=30)
    axes.set_title(label)
    first = figure_bytes(figure, "svg")
    dollar = re.search(rb'<path id="([\w-]+)" d="M 2163 -941', first)[1]  # the outline of DejaVu's $
    assert first.count(b'href="#' + dollar + b'"') == 4
