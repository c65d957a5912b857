"""Text in a report. A plain ``str`` is shown exactly as it is; only ``sym`` and ``bold`` add form."""

import re
from dataclasses import dataclass
from typing import Literal

from bondfire.language import said

Style = Literal["plain", "sub", "sup", "bold", "code", "ref"]

_WORD = r"[^\W_⁰¹²³]+"
_SUBSCRIPT = rf"{_WORD}(?:(?:,|(?<=\d)\.(?=\d)){_WORD})*"
_SYMBOL = rf"(?<![\w./\\-])(?P<letter>[A-Za-zα-ωΑ-Ω]⁰?)_(?P<sub>{_SUBSCRIPT})(?!\w|\.\w)"
_MARKUP = re.compile(
    r"(?P<slot>\{\})"
    r"|`(?P<code>[^`]+)`"
    r"|\*\*(?P<bold>.+?)\*\*"
    r"|(?P<option>--[a-z][\w-]*)"
    rf"|_(?:\{{(?P<long_sub>[^}}]+)\}}|(?P<sub>{_SUBSCRIPT}))"
    r"|\^(?:\{(?P<long_sup>[^}]+)\}|(?P<sup>[−-]?(?:\d+(?:\.\d+)?|[^\W\d_]+)))"
)
# What no page can show, and what would end a file's XML: control characters and halves of surrogate pairs.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class TextSpan:
    """A run of characters in one style."""

    text: str
    style: Style = "plain"


@dataclass(frozen=True)
class Rich:
    """Text with subscripts or emphasis. Add it to a ``str`` or to another with ``+``."""

    spans: tuple[TextSpan, ...]

    def __add__(self, other: "Text") -> "Rich":
        return Rich(self.spans + spans_of(other))

    def __radd__(self, other: str) -> "Rich":
        return Rich(spans_of(other) + self.spans)

    def __str__(self) -> str:
        return "".join({"sub": "_", "sup": "^"}.get(span.style, "") + span.text for span in self.spans)


Text = str | Rich


def sym(markup: str, *verbatim: Text) -> Rich:
    """Our own words, never a user's: each ``{}`` takes the next of ``verbatim`` unchanged.

    ``N_Rk,p,fi`` and ``θ_{max, rod}`` are subscripts, ``h_ef^1.5`` and ``θ^{−b}`` superscripts,
    ``**this**`` is bold, and what stands between backticks is code, underscores and all.
    """
    markup = said(markup)
    slots, spans, end = iter(verbatim), [], 0
    for match in _MARKUP.finditer(markup):
        spans.append(TextSpan(markup[end : match.start()]))
        end, kind = match.end(), (match.lastgroup or "").removeprefix("long_")
        inner = match[match.lastgroup or 0]
        if kind == "slot":
            spans.extend(spans_of(next(slots, "{}")))
        elif kind == "bold":
            spans.extend(bold(sym(inner, *(next(slots, "{}") for _ in range(inner.count("{}"))))).spans)
        else:
            spans.append(TextSpan(inner, "sub" if kind == "sub" else "sup" if kind == "sup" else "code"))
    spans.append(TextSpan(markup[end:]))
    return Rich(tuple(span for span in spans if span.text))


def prose(sentence: str, *verbatim: str) -> Rich:
    """A result's plain sentence, with subscripts on one-letter symbols such as ``h_ef`` and nothing else.

    ``verbatim`` lists the users' words that it may hold, which stay as they are.
    """
    sentence = said(sentence)
    kept = [re.escape(words) for words in sorted(verbatim, key=len, reverse=True) if "_" in words]
    spans, end = [], 0
    for match in re.finditer("|".join([*kept, _SYMBOL]), sentence):
        if match["sub"]:
            spans += [*spans_of(sentence[end : match.end("letter")]), TextSpan(match["sub"], "sub")]
            end = match.end()
    return Rich((*spans, *spans_of(sentence[end:])))


def bold(text: Text) -> Rich:
    """The same text, emphasised."""
    return Rich(tuple(TextSpan(s.text, "bold") if s.style == "plain" else s for s in spans_of(text)))


def ref(label: str) -> Rich:
    """A link that reads "Table 3", "Figure 2" or "Section 4.1", to the block with that ``label``."""
    return Rich((TextSpan(label, "ref"),))


def spans_of(text: Text) -> tuple[TextSpan, ...]:
    """Any text as runs of one style."""
    return text.spans if isinstance(text, Rich) else (TextSpan(printable(said(text))),)


def printable(text: str) -> str:
    """The text, with U+FFFD for each character that cannot be shown."""
    return _UNPRINTABLE.sub("\ufffd", text)


def figure(value: float, decimals: int = 2) -> str:
    """An input as people write it: to at most these decimals, with no zeros at its end and a true minus."""
    text = f"{value:z.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", "−")
