"""The languages of a dossier. Text is written in English, and translated while one document is made.

==========================================  ==========================================================
``tr("Depth of {hef:g} mm", hef=110.0)``    Text now, in the document's language. Use it in ``reports``.
``phrase("Depth of {hef:g} mm", hef=...)``  English that a document translates later, as it does a
                                            ``Note``. Use it in constants and below ``reports``.
``num(0.5, ".2f")``, ``numbers([8, 10.5])`` A number or a list, which takes the decimal comma
``joined("; ", parts)``                     Phrases in a row
``cited("TR 082 Eq. (7.6)")``               A clause: its words change, and its numbers never
``said(text)``                              Any of these as the document prints it
==========================================  ==========================================================

A template is one literal and a whole sentence. Numbers go in as numbers, or from ``down`` and ``up``.
A plain ``str`` is never changed, so users' text, clauses and grades keep their points.
``+`` and f-strings make plain strings: give them only what ``tr`` or ``said`` returned.
"""

import datetime
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any, Self

LANGUAGES = ("en", "de", "fr")
CATALOGUES = Path(__file__).parent
# Other braces are left for ``sym``: its slots {} and its subscripts.
PLACEHOLDER = re.compile(r"\{([A-Za-z_]\w*)(?:!([rs]))?(?::([^{}]*))?\}")
CITED_WORDS = ("Eq.", "Table", "Figure", "Annex", "Note", "and", "sum", "integral")
_CITED_WORD = re.compile(rf"\b(?:{'|'.join(map(re.escape, CITED_WORDS))})(?!\w)")
_NO_WORDS = re.compile(r"[_^](\{[^}]*\}|[\w,]+)|`[^`]*`|\b(mm|min|max|exp|kN|MPa|kg|kgK|mK|dx|TR|EN|ISO)\b")

_language: ContextVar[str] = ContextVar("language", default="en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Make one document in this language. Other threads keep theirs."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current() -> str:
    """The language of the document that is being made."""
    return _language.get()


class Translatable(str):
    """English text that remembers enough to be said in another language."""

    def say(self, language: str) -> str:
        raise NotImplementedError


class Digits(Translatable):
    """Formatted numbers, perhaps with signs and units, in which every point is a decimal point."""

    def say(self, language: str) -> str:
        if language == "en":
            return str(self)
        # Thousands take a narrow space, as in the standards: a point would read as the English decimal sign.
        text = re.sub(r"(?<=\d),(?=\d{3})", "\u202f", self).replace(", ", "; ")
        return re.sub(r"(?<=\d)\.(?=\d)", _decimal_sign(language), text)


class Phrase(Translatable):
    """A template from the catalogues, with its values."""

    template: str
    values: Mapping[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        text = super().__new__(cls, fill(template, values, "en"))
        vars(text).update(template=template, values=values)
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), dict(self.values)

    def say(self, language: str) -> str:
        return fill(self.template, self.values, language)


class _Citation(Translatable):
    def say(self, language: str) -> str:
        return _CITED_WORD.sub(lambda word: fill(word[0], {}, language), self)


def phrase(template: str, /, **values: Any) -> str:
    """English text that a document translates when it prints it."""
    return Phrase(template, **values)


def tr(template: str, /, **values: Any) -> str:
    """The text in the language of the document that is being made."""
    return fill(template, values, current())


def said(text: str) -> str:
    """A phrase, note or number in the document's language. Any other text stays as it is."""
    return text.say(current()) if isinstance(text, Translatable) else text


def num(value: float, spec: str = "g", unit: str = "") -> str:
    """A number, formatted as by ``format``."""
    return Digits(f"{value:{spec}} {unit}" if unit else format(value, spec))


def numbers(values: Iterable[float], spec: str = "g") -> str:
    """A list of numbers. Beside a decimal comma, semicolons divide it."""
    return Digits(", ".join(format(value, spec) for value in values))


def joined(separator: str, parts: Iterable[str]) -> str:
    """``separator.join(parts)``, where each part is still translated."""
    values = {f"part{index}": part for index, part in enumerate(parts)}
    return Phrase(separator.join(f"{{{name}}}" for name in values), **values)


def either(parts: Iterable[str]) -> str:
    """Phrases with "or" between them."""
    first, *rest = [*parts] or [""]
    return phrase("{first} or {rest}", first=first, rest=either(rest)) if rest else first


def together(parts: Iterable[str]) -> str:
    """Phrases with "and" between them."""
    first, *rest = [*parts] or [""]
    return phrase("{first} and {rest}", first=first, rest=together(rest)) if rest else first


def cited(clause: str) -> str:
    """A reference to a standard, in our own words."""
    return clause if isinstance(clause, Translatable) else _Citation(clause)


def day(date: datetime.date) -> str:
    """A date as the document's language writes it. English has ISO 8601, which no country misreads."""
    if current() == "en":
        return date.isoformat()
    from babel.dates import format_date

    return format_date(date, "long", locale=current())


def recognised(text: str, *phrases: str) -> str:
    """Finished text from a package that knows no languages, as the first of these phrases that gives it.

    A placeholder with a format takes a number, ``{numbers}`` a formula or a list, and ``{clause}`` a
    citation. Text that no phrase gives is returned as it is.
    """
    for one in phrases:
        assert isinstance(one, Phrase)
        fields = PLACEHOLDER.findall(one.template)
        literals = map(re.escape, PLACEHOLDER.split(one.template)[::4])
        groups = [r"([-+]?\d[\d.e+-]*)" if spec else "(.*?)" for _, _, spec in fields]
        if match := re.fullmatch("".join(map("".join, zip(literals, [*groups, ""], strict=True))), text):
            values = {
                name: float(part) if spec else {"clause": _Citation, "numbers": Digits}.get(name, str)(part)
                for (name, _, spec), part in zip(fields, match.groups(), strict=True)
            }
            return Phrase(one.template, **values)
    return text


def fill(template: str, values: Mapping[str, Any], language: str) -> str:
    """The template's translation with its values. One that the catalogue lacks stays English, and warns."""

    def field(match: re.Match[str]) -> str:
        name, conversion, spec = match.groups("")
        if name not in values:
            return match[0]
        value = values[name]
        if isinstance(value, Translatable):
            value = value.say(language)
        text = format(repr(value) if conversion == "r" else value, spec)
        return Digits(text).say(language) if isinstance(value, Real) else text

    if language != "en":
        if template not in catalogue(language) and needs_translation(template):
            warnings.warn(
                f"{language}.po has no translation, so this stays English: {template}", stacklevel=2
            )
        template = catalogue(language).get(template, template)
    return PLACEHOLDER.sub(field, template)


def needs_translation(template: str) -> bool:
    """Whether it has a word or a decimal point, and not only placeholders, symbols and units."""
    return bool(re.search(r"[A-Za-z]{2}|\d\.\d", _NO_WORDS.sub(" ", PLACEHOLDER.sub(" ", template))))


@cache
def catalogue(language: str) -> Mapping[str, str]:
    """The translations by their English templates, straight from the .po file."""
    from babel.messages.pofile import read_po

    with (CATALOGUES / f"{language}.po").open("rb") as file:
        messages = read_po(file)
    return {str(one.id): str(one.string) for one in messages if one.id and one.string and not one.fuzzy}


@cache
def _decimal_sign(language: str) -> str:
    from babel.numbers import get_decimal_symbol

    return get_decimal_symbol(language)
