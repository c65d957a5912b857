"""A report as numbered, plain data. Every writer reads this, so all formats say the same."""

import base64
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from bondfire.language import current, day, said, tr
from bondfire.reports.document import model
from bondfire.reports.text import Text, printable, spans_of
from bondfire.version import __version__

Data = dict[str, Any]
PAGE_WIDTH_MM = 170.0


def lay_out(report: model.Report, picture: str = "svg") -> Data:
    """Flatten the sections, number what has a number, draw the figures and resolve the references."""
    numbered = list(_number(report.blocks, (), Counter()))
    labels = {block.label: name for block, name in numbered if name and getattr(block, "label", "")}
    layout = _Layout(labels, picture)
    return {
        "title": printable(said(report.title)),
        "subject": printable(report.subject),
        "facts": layout.pairs(report.facts),
        "cover": report.cover,
        "compact": report.compact,
        "program": f"Bondfire {__version__}",
        "date": day(date.today()),
        "language": current(),
        "words": _words(),
        **_letterhead(report.letterhead),
        "blocks": [layout.block(block, name) for block, name in numbered],
    }


def _words() -> dict[str, str]:
    """What the writers print of their own."""
    made = tr("This translation is model-made, and no translator has checked it. In doubt, see the English.")
    return {
        "contents": tr("Contents"),
        "foreword": tr("Foreword"),
        "page": tr("Page"),
        "of": tr("of"),
        "name": tr("Name"),
        "date": tr("Date"),
        "signature": tr("Signature"),
        "prepared": tr("Prepared"),
        "checked": tr("Checked"),
        "translation": "" if current() == "en" else made,
    }


def _letterhead(head: model.Letterhead) -> Data:
    logo = head.logo and {
        "png": base64.b64encode(head.logo.png).decode(),
        "cover_width_mm": min(60, 20 * head.logo.aspect),
        "head_width_mm": min(30, 8 * head.logo.aspect),
    }
    return {
        "company": printable(head.company),
        "reference": printable(head.reference),
        "logo": logo,
        "foreword": [printable(" ".join(paragraph.split("\n"))) for paragraph in head.foreword],
    }


def _shown(name: str) -> str:
    """A block's name in the document's language. Its anchor stays English."""
    kind, _, number = name.partition(" ")
    words = {"Section": tr("Section"), "Table": tr("Table"), "Figure": tr("Figure")}
    return name and f"{words[kind]} {number}"


def _number(
    blocks: Sequence[model.Block], parents: tuple[int, ...], counts: Counter[str]
) -> Iterator[tuple[Any, str]]:
    sections = 0
    for block in blocks:
        if isinstance(block, model.Section):
            sections += 1
            path = (*parents, sections)
            yield block, "Section " + ".".join(map(str, path))
            yield from _number(block.blocks, path, counts)
        elif isinstance(block, model.Tabular | model.Figure):
            kind = "Table" if isinstance(block, model.Tabular) else "Figure"
            counts[kind] += 1
            yield block, f"{kind} {counts[kind]}"
        else:
            yield block, ""


def _anchor(name: str) -> str:
    return name.lower().replace(" ", "-").replace(".", "-")


def _weight(table: model.Tabular, column: int) -> float:
    """A column's share of the room for prose. The root keeps a column of short entries readable."""
    entries = [row[column] for row in table.rows if len(row) == len(table.header)] + [table.header[column]]
    lengths = [len(str(entry.text if isinstance(entry, model.TableCell) else entry)) for entry in entries]
    return math.sqrt(1 + sum(lengths) / len(lengths))


def _widest(rows: Sequence[Sequence[Data]], count: int) -> list[list[list[Data]]]:
    """The texts that can decide each column's width. Measuring every cell of a long table takes seconds."""
    columns: list[dict[str, list[Data]]] = [{} for _ in range(count)]
    for row in rows:
        start = 0
        for cell in row:
            if cell["span"] == 1:  # a table's digits are equally wide
                columns[start][re.sub(r"\d", "0", repr(cell["text"]))] = cell["text"]
            start += cell["span"]
    return [list(texts.values()) for texts in columns]


class _Layout:
    def __init__(self, names: dict[str, str], picture: str) -> None:
        self._names, self._picture = names, picture

    def text(self, text: Text) -> list[Data]:
        runs: list[Data] = []
        for span in spans_of(text):
            if span.style == "sub" and runs and runs[-1]["text"].endswith("⁰"):
                # The fonts' own ⁰ reads as a degree sign, and would push the subscript aside.
                runs[-1]["text"] = runs[-1]["text"][:-1]
                runs.append({"style": "over", "text": "0"})
            if span.style == "ref":
                name = self._names[span.text]
                runs.append({"style": "ref", "text": _shown(name), "to": _anchor(name)})
            elif span.text:
                runs.append({"style": span.style, "text": span.text})
        return runs

    def pairs(self, rows: Sequence[tuple[Text, Text]]) -> list[list[list[Data]]]:
        return [[self.text(name), self.text(value)] for name, value in rows]

    def block(self, block: model.Block, name: str) -> Data:
        kind = type(block).__name__.lower()
        return {"kind": kind, "name": _shown(name), "id": _anchor(name), **self._parts(block, name)}

    def _parts(self, block: model.Block, name: str) -> Data:
        match block:
            case model.Section():
                number = name.split()[1]
                title, level = self.text(block.title), number.count(".") + 1
                return {"number": number, "level": level, "title": title, "new_page": block.new_page}
            case model.Paragraph():
                return {"text": self.text(block.text), "small": block.small}
            case model.Bullets():
                return {"entries": [self.text(item) for item in block.items], "numbered": block.numbered}
            case model.Facts():
                return {"rows": self.pairs(block.rows)}
            case model.Callout():
                title, text = self.text(block.title), self.text(block.text)
                return {"verdict": block.verdict, "title": title, "text": text}
            case model.Calculation():
                return {"steps": [self._step(step) for step in block.steps]}
            case model.Tabular():
                return self._table(block)
            case model.Figure():
                from bondfire.reports.plots.style import figure_bytes

                if block.height_mm:
                    block.figure.set_figheight(block.height_mm / 25.4)
                if block.figure.get_suptitle():
                    block.figure.suptitle("").set_in_layout(False)
                drawn = figure_bytes(block.figure, self._picture)
                return {
                    "caption": self.text(block.caption),
                    self._picture: drawn.decode() if self._picture == "svg" else drawn,
                    "width_percent": min(100.0, 100 * block.figure.get_figwidth() * 25.4 / PAGE_WIDTH_MM),
                }

    def _step(self, step: model.Step) -> Data:
        parts = ("symbol", "formula", "numbers", "value", "clause", "remark")
        return {part: self.text(getattr(step, part)) for part in parts}

    def _table(self, table: model.Tabular) -> Data:
        align = table.align or "l" + "r" * (len(table.header) - 1)
        groups = [self._row(table.groups, align, centred="lLr")] if table.groups else []
        header, rows = (
            [*groups, self._row(table.header, align)],
            [self._row(row, align) for row in table.rows],
        )
        return {
            "caption": self.text(table.caption),
            "align": list(align),
            "weights": [_weight(table, column) for column in range(len(align))],
            "header": header,
            "rows": rows,
            "widest": _widest([*header, *rows], len(align)),
            "notes": [self.text(note) for note in table.notes],
        }

    def _row(self, row: Sequence[Text | model.TableCell], align: str, centred: str = "r") -> list[Data]:
        """A cell that spans columns is centred, if the first of them has one of the ``centred`` sides."""
        cells, column = [], 0
        for entry in row:
            cell = entry if isinstance(entry, model.TableCell) else model.TableCell(entry)
            side = "c" if cell.span > 1 and align[column] in centred else align[column]
            cells.append({"text": self.text(cell.text), "mark": cell.mark, "span": cell.span, "align": side})
            column += cell.span
        return cells
