"""A result as a short table in a notebook, or in IPython's terminal.

A class names what to show in a ``View``. Headings are the attributes' own names, so the table also tells
what to type next, and a name's unit decides how its number is rounded.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass
from html import escape
from numbers import Real
from operator import attrgetter
from typing import Any

from bondfire.notes import Note, distinct
from bondfire.rounding import down, up

MOST_ROWS = 16
MOST_REMARKS = 20
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_LEFT = ' style="text-align:left"'


@dataclass(frozen=True)
class View:
    """``View("product passes", "rows", "minutes n_rd_fi_kn edge_mm?")``: facts, a list, and its columns.

    A column with ``?`` is shown only where the rows differ in it. One that is empty in every row is left out.
    """

    facts: str = ""
    rows: str = ""
    columns: str = ""
    notes: str = ""  # where there are more, besides ``warnings`` and ``notes``


@dataclass(frozen=True)
class Digest:
    """What both forms show, as plain text."""

    title: str
    facts: Mapping[str, str]
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]
    cut: str
    cautions: Sequence[str]  # warnings and conditions, which are never cut or folded away
    remarks: Sequence[str]

    def html(self) -> str:
        sides = [' style="text-align:right"' if numeric else _LEFT for numeric in self.numeric]

        def line(tag: str, cells: Sequence[str]) -> str:
            tagged = (f"<{tag}{side}>{_html(cell)}</{tag}>" for cell, side in zip(cells, sides, strict=True))
            return f"<tr>{''.join(tagged)}</tr>"

        facts = " · ".join(f"{name}: <b><bdi>{_html(text)}</bdi></b>" for name, text in self.facts.items())
        parts = [f"<p><b>{self.title}</b><br>{facts}</p>"]
        if self.rows:
            body = "".join(line("td", row) for row in self.rows)
            parts.append(f"<table><thead>{line('th', self.header)}</thead><tbody>{body}</tbody></table>")
        if self.cut:
            parts.append(f"<p><i>{self.cut}</i></p>")
        parts.append(_bullets(self.cautions))
        if self.remarks:
            count = f"Remarks: {len(self.remarks)}"
            parts.append(f"<details><summary>{count}</summary>{_bullets(self._some_remarks)}</details>")
        # The classes keep MathJax from reading a user's $…$ as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def text(self) -> str:
        lines = [self.title, *(f"  {name}: {text}" for name, text in self.facts.items())]
        table = [self.header, *self.rows] if self.rows else []
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for row in table:
            cells = zip(row, widths, self.numeric, strict=True)
            lines.append("  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip())
        return "\n".join(filter(None, [*lines, self.cut, *self.cautions, *self._some_remarks]))

    @property
    def _some_remarks(self) -> list[str]:
        more = len(self.remarks) - MOST_REMARKS
        return [*self.remarks[:MOST_REMARKS], *([f"… and {more} more remarks."] if more > 0 else [])]


def digest(result: Any, view: View) -> Digest:
    """The facts and columns that ``view`` names, with the result's ``warnings`` and ``notes``."""
    rows = attrgetter(view.rows)(result) if view.rows else ()
    columns = {}
    for word in view.columns.split():
        values = [attrgetter(word.rstrip("?"))(row) for row in rows]
        filled = any(value not in (None, "", ()) for value in values)
        if filled and not (word.endswith("?") and len(set(values)) == 1):
            columns[word.rstrip("?")] = values
    cells = ([cell(name, value) for value in values[:MOST_ROWS]] for name, values in columns.items())
    notes = distinct(note for name in view.notes.split() for note in attrgetter(name)(result))
    notes = distinct([*getattr(result, "warnings", ()), *getattr(result, "notes", ()), *notes])
    return Digest(
        title=type(result).__name__,
        facts={name: cell(name, attrgetter(name)(result)) for name in view.facts.split()},
        header=list(columns),
        rows=list(zip(*cells, strict=True)),
        numeric=[any(map(_is_number, values)) for values in columns.values()],
        cut=f"The first {MOST_ROWS} of {len(rows):,} rows. All are in .{view.rows}."
        if len(rows) > MOST_ROWS
        else "",
        cautions=[*_weighing("warning", notes, "Warning: "), *_weighing("condition", notes, "Condition: ")],
        remarks=_weighing("remark", notes),
    )


def cell(name: str, value: Any) -> str:
    """A value as one line of text. A list of records is shown as their count."""
    if value is None:
        return "–"
    if isinstance(value, tuple | list):
        if not value or is_dataclass(value[0]):
            return str(len(value) or "none")
        return ", ".join(cell(name, item) for item in value)
    if _is_number(value) and not isinstance(value, int) and math.isfinite(value):
        return _rounded(name.rpartition(".")[2], float(value))
    return _CONTROL.sub(" ", str(value))


def _rounded(name: str, value: float) -> str:
    """To the safe side: resistances down; errors, utilisations, temperatures and lengths up."""
    if name.startswith(("error", "utilisation")):
        return up(value, 3 if name.endswith("_kn") else 2)
    if name.endswith(("_kn", "_mpa")) and not name.endswith(("load_kn", "action_kn")):
        return down(value)
    if name.endswith("temperature_c"):
        return up(value, 0)
    if name.endswith("_mm"):
        return up(value).rstrip("0").rstrip(".")
    return f"{value:.6g}" if name.endswith(("_kn", "minutes", "recorded", "recomputed")) else f"{value:.4g}"


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _weighing(weight: str, notes: Iterable[Note], label: str = "") -> list[str]:
    return [label + _CONTROL.sub(" ", note) for note in notes if note.weight == weight]


def _bullets(lines: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{_html(line)}</li>' for line in lines)}</ul>" if lines else ""


def _html(text: str) -> str:
    # JupyterLab's typesetter ignores the classes, but finds no formula across elements.
    return escape(text).replace("$", "<span>$</span>")
