"""A report as a Word file, with Word's own styles and plain tables, so that it pastes into another document.

It reads the data of ``layout.py``. Text only ever becomes the text of a run, never a field or markup.
"""

import base64
import io
from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from bondfire.files import StrPath, write_atomically
from bondfire.reports.document.layout import PAGE_WIDTH_MM, Data, lay_out
from bondfire.reports.document.model import Report

_SIDES = {"c": WD_ALIGN_PARAGRAPH.CENTER, "r": WD_ALIGN_PARAGRAPH.RIGHT}
_LOCALES = {"en": "en-GB", "de": "de-DE", "fr": "fr-FR"}
_SIZES_PT = {"Normal": 10, "Title": 18, "Subtitle": 13, "Heading 1": 13, "Heading 2": 11, "Heading 3": 10}
_SIZES_PT |= {"Caption": 10, "Header": 8, "Footer": 8, "Table Text": 9, "Note": 8}
_MOST_ROWS_UNBROKEN = 20
_LEAST_ROWS_ON_A_PAGE = 4
_MOST_IN_A_PROPERTY = 255  # characters


def write_word(report: Report, path: StrPath) -> None:
    """Write a report as a .docx file."""
    data = lay_out(report, picture="png")
    document = _blank(data)
    _head_and_foot(document, data)
    document.add_paragraph(data["title"], "Title")
    if data["subject"]:
        document.add_paragraph(data["subject"], "Subtitle")
    _facts(document, data["facts"])
    if data["words"]["translation"]:
        document.add_paragraph(data["words"]["translation"], "Note")
    if data["foreword"]:
        document.add_heading(data["words"]["foreword"], 1)
    for text in data["foreword"]:
        document.add_paragraph(text)
    for block in data["blocks"]:
        _block(document, block)
    document.save(stream := io.BytesIO())
    write_atomically(path, stream.getvalue())


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _blank(data: Data) -> Any:
    """An A4 document in black Arial, as an ETA is."""
    document: Any = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm((210 - PAGE_WIDTH_MM) / 2)
    page.top_margin, page.bottom_margin, page.header_distance = Mm(28), Mm(22), Mm(10)
    for name, size_pt in _SIZES_PT.items():
        style = document.styles[name] if name in document.styles else document.styles.add_style(name, 1)
        style.element.get_or_add_rPr()._remove_rFonts()  # a theme's font would win over ours
        style.font.name, style.font.size, style.font.italic = "Arial", Pt(size_pt), False
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.paragraph_format.line_spacing = 1
        style.paragraph_format.space_after = Pt({"Table Text": 1.5, "Note": 0}.get(name, 6))
    for name, before_pt in {"Caption": 12, "Table Text": 1.5, "Note": 3, "Normal": 6}.items():
        document.styles[name].paragraph_format.space_before = Pt(before_pt)
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), _LOCALES[data["language"]])
    about = document.core_properties
    about.title, about.subject = (data[key][:_MOST_IN_A_PROPERTY] for key in ("title", "subject"))
    about.author, about.comments = data["company"][:_MOST_IN_A_PROPERTY], data["program"]
    about.language, about.created = data["language"], datetime.now(UTC)
    about.modified = about.created
    return document


def _head_and_foot(document: Any, data: Data) -> None:
    page = document.sections[0]
    head, foot = page.header.paragraphs[0], page.footer.paragraphs[0]
    for line in (head, foot):
        stops = line.style.paragraph_format.tab_stops
        stops.clear_all()
        stops.add_tab_stop(Mm(PAGE_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    if logo := data["logo"]:
        picture = io.BytesIO(base64.b64decode(logo["png"]))
        head.add_run().add_picture(picture, width=Mm(logo["head_width_mm"]))
        head.add_run("  ")
    head.add_run(f"{data['company']}\t{data['reference']}")
    foot.add_run(f"{data['program']} · {data['date']}\t{data['words']['page']} ")
    for code, after in (("PAGE", f" {data['words']['of']} "), ("NUMPAGES", "")):
        foot._p.append(field := _element("fldSimple", instr=code))
        field.append(foot.add_run("1")._r)
        foot.add_run(after)


def _runs(paragraph: Any, spans: Sequence[Data], *, bold: bool = False) -> Any:
    for span in spans:
        run, style = paragraph.add_run(span["text"]), span["style"]
        if bold or style == "bold":
            run.bold = True
        if style == "sub":
            run.font.subscript = True
        elif style in ("sup", "over"):
            run.font.superscript = True
        elif style == "code":
            run.font.name = "Courier New"
    return paragraph


def _plain(text: str) -> list[Data]:
    return [{"style": "plain", "text": text}]


def _block(document: Any, it: Data) -> None:
    match it["kind"]:
        case "section":
            heading = _runs(document.add_heading(f"{it['number']}  ", min(it["level"], 3)), it["title"])
            heading.paragraph_format.page_break_before = it["new_page"] or None
        case "paragraph":
            _runs(document.add_paragraph(style="Note" if it["small"] else None), it["text"])
        case "bullets":
            for number, entry in enumerate(it["entries"], 1):
                # Word's own numbers would run on from one list to the next.
                start, style = (f"{number}. ", "List") if it["numbered"] else ("", "List Bullet")
                _runs(document.add_paragraph(start, style), entry)
        case "facts":
            _facts(document, it["rows"])
        case "callout":
            box = _runs(document.add_paragraph(), it["title"], bold=True)
            _runs(box, _plain("\n") + it["text"] if it["text"] else [])
            box.paragraph_format.keep_together = True
        case "calculation":
            _calculation(document, it["steps"])
        case "figure":
            line = document.add_paragraph()
            line.alignment, line.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
            width = Mm(PAGE_WIDTH_MM * it["width_percent"] / 100)
            line.add_run().add_picture(io.BytesIO(it["png"]), width=width)
            _caption(document, it)
        case "tabular":
            _tabular(document, it)
        case kind:
            raise ValueError(f"no Word form for a {kind}")


def _caption(document: Any, it: Data) -> Any:
    return _runs(document.add_paragraph(f"{it['name']}: ", "Caption"), it["caption"])


def _cell(text: list[Data], align: str = "l") -> Data:
    return {"text": text, "span": 1, "align": align}


def _facts(document: Any, rows: Sequence[Sequence[list[Data]]]) -> None:
    if rows:
        _grid(document, [], [[_cell(text) for text in row] for row in rows], [3, 7])


def _calculation(document: Any, steps: Sequence[Data]) -> None:
    rows = []
    for step in steps:
        parts = [step[part] for part in ("formula", "numbers", "value") if step[part]]
        working = [span for part in parts for span in _plain("\n= ") + part]
        working[0] = _plain("= ")[0]
        working += _plain("\n") + step["remark"] if step["remark"] else []
        rows.append([_cell(step["symbol"]), _cell(working), _cell(step["clause"], "r")])
    _grid(document, [], rows, [2, 8, 3])


def _tabular(document: Any, it: Data) -> None:
    _caption(document, it).paragraph_format.keep_with_next = True
    weights = [1 + weight for weight in it["weights"]]  # or a narrow column would break its title
    _grid(document, it["header"], it["rows"], weights, noted=bool(it["notes"]))
    for number, note in enumerate(it["notes"], 1):
        line = _runs(document.add_paragraph(style="Note"), note)
        line.paragraph_format.keep_together = True
        line.paragraph_format.keep_with_next = number < len(it["notes"]) or None


def _grid(
    document: Any,
    header: Sequence[Sequence[Data]],
    rows: Sequence[Sequence[Data]],
    weights: Sequence[float],
    *,
    noted: bool = False,
) -> None:
    """A table whose header repeats. Only a cell that has words for several columns is merged."""
    table = document.add_table(0, len(weights), "Table Grid")
    table.autofit = False
    for column, weight in zip(table.columns, weights, strict=True):
        column.width = Mm(PAGE_WIDTH_MM * weight / sum(weights))
    style_id = document.styles["Table Text"].style_id  # python-docx would search the styles for each cell
    patterns: dict[object, Any] = {}
    for index, entries in enumerate([*header, *rows], -len(header)):
        left = len(rows) - 1 - index
        stays = len(rows) <= _MOST_ROWS_UNBROKEN or min(index + 1, left) < _LEAST_ROWS_ON_A_PAGE
        keep = stays if left else noted
        texts = [span["text"] for entry in entries for span in entry["text"]]
        looks = tuple((e["span"], e["align"], *(span["style"] for span in e["text"])) for e in entries)
        # Copying a like row is many times quicker than building it. Other texts need more than one element.
        is_simple = index >= 0 and all(text and text == text.strip() and text.isprintable() for text in texts)
        if is_simple and (keep, looks) in patterns:
            table._tbl.append(copy := deepcopy(patterns[keep, looks]))
            for element, text in zip(copy.iter(qn("w:t")), texts, strict=True):
                element.text = text
        else:
            row = _row(table, entries, style_id, is_header=index < 0, keep=keep)
            if is_simple:
                patterns[keep, looks] = row


def _row(table: Any, entries: Sequence[Data], style_id: str, *, is_header: bool, keep: bool) -> Any:
    """Add a row, and return its element. ``keep`` holds it on one page with the next."""
    row = table.add_row()
    row._tr.get_or_add_trPr().extend(map(_element, ["cantSplit", *["tblHeader"] * is_header]))
    cells, column = row.cells, 0
    for entry in entries:
        cell, span = cells[column], entry["span"]
        if span > 1 and entry["text"]:
            cell = cell.merge(cells[column + span - 1])
        line = _runs(cell.paragraphs[0], entry["text"], bold=is_header)
        line.alignment = _SIDES.get(entry["align"])
        column += span
    for paragraph in row._tr.xpath("w:tc/w:p"):
        paragraph.style = style_id
        paragraph.get_or_add_pPr().keepNext_val = keep or None
    return row._tr
