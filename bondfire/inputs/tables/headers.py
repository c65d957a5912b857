"""Which quantity a column heading names, and in which unit: ``Load [kN]``, ``θ (°C)``, ``load_kN``."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bondfire.inputs.fields import Within
from bondfire.inputs.units import convert, is_unit

_LINKS = "of|at|the|bei|beim|de|du|des|der|di|la|a|au|d"


def named(nouns: str, qualifiers: str = "", symbols: str = "") -> str:
    """A pattern for a noun with a few qualifiers on either side and its symbol, or for the symbol alone.

    Only listed qualifiers pass: "failure temperature" is the quantity, and "room temperature" is not.
    """
    words, sign = qualifiers or "(?!)", symbols or "(?!)"
    noun = rf"(?:{words}){{0,3}}(?:{nouns})(?:(?:{_LINKS}){{0,2}}(?:{words})){{0,3}}"
    return rf"{noun}(?:{sign})?|(?:{sign})(?:{words})?"


# Headings are compared without case, accents, spaces or punctuation.
TEMPERATURE_NOUNS = "temperature?s?|temperatura|temp"
TEMPERATURE_SYMBOLS = "theta|θ|(?-i:T)"
TEMPERATURE = f"{TEMPERATURE_NOUNS}|{TEMPERATURE_SYMBOLS}"
DIAMETER = named(
    "diameter|dia|diam|size|durchmesser|gro(?:ß|ss)e|gewinde|diametre|diametro",
    "nominale?|rod|bar|rebar|anchor|fastener|thread|nenn|stab|anker|dubel|gewinde|tige|barre|barra",
    "d|dnom|ø|⌀|∅|φ",
)
EMBEDMENT = (
    r"(?:effective)?(?:embedment|embedded|anchorage|bond|bonded)(?:depth|length)?(?:hef|lv|lb|l)?|hef|lv|lb"
    r"|(?:effektive|wirksame)?(?:verankerungs|einbinde|setz|verbund)(?:tiefe|lange)(?:hef|lv|lb)?"
    r"|(?:longueur|profondeur)(?:dancrage|descellement)(?:effective)?(?:hef|lv|lb)?|ancrage"
    r"|(?:profondita|lunghezza)diancoraggio(?:hef)?|(?:profundidad|longitud)deanclaje(?:hef)?"
)
TIME = named(
    "time|duration|zeit|dauer|temps|duree|tempo|tiempo",
    "fire|elapsed|exposure|test|brand|versuchs",
    "(?-i:t)",
)


@dataclass(frozen=True)
class Column:
    """A quantity to look for. ``names`` is a regular expression for its headings, without their unit."""

    key: str
    names: str
    limits: Within | None  # None for text
    vague: str = ""  # headings that leave the unit in doubt, so that it must be stated
    repeats: bool = False  # one column for each time in the heading, as R30 and R60

    @property
    def unit(self) -> str:
        """The unit that the values are converted to."""
        return self.limits.unit if self.limits else ""


@dataclass(frozen=True)
class Heading:
    """A cell of the header row that names a column."""

    column: Column
    text: str
    name: str
    unit: str  # as stated, or ""

    @property
    def key(self) -> str:
        """The column's key, followed by the heading's time in minutes if it repeats."""
        time = re.search(r"([0-9]+(?:\.[0-9]+)?)([hs]$)?", self.name.lower()) if self.column.repeats else None
        if not time:
            return self.column.key
        return f"{self.column.key}:{convert(float(time[1]), time[2] or 'min', 'min'):g}"


def read_heading(cell: object, columns: Sequence[Column]) -> Heading | None:
    """The column that a cell names, or None. The unit that it states may be an unknown one."""
    text = " ".join((f"{cell:g}" if isinstance(cell, float) else str(cell)).split())
    if not 0 < len(text) < 80:
        return None
    for name, unit, certain in _readings(text):
        for column in columns:
            fits = not unit or certain or is_unit(unit, column.unit)
            if fits and re.fullmatch(f"(?:{column.names})", name, re.IGNORECASE):
                return Heading(column, text, name, unit)
    return None


def _readings(text: str) -> Iterator[tuple[str, str, bool]]:
    """Each way to cut a heading into (name, unit, whether that part can only be meant as a unit)."""
    text = re.sub(r"(?<=[\])]) ?\(?[0-9]\)$", "", text)  # a footnote mark after the unit
    marked = re.fullmatch(r"(.+?)(?:\[(.*)\]|\(([^\[]*)\)| (?:in|en) (\S+)| / (\S+))\W*", text)
    stated = next(part for part in marked.groups()[1:] if part is not None).strip() if marked else ""
    if marked:
        yield _plain(marked[1]), stated, False
    for gap in re.finditer(r"[\s_,/.-]+|(?=[°º℃])|(?<=[a-z])(?=[A-Z])", text):
        if gap.start() and (unit := text[gap.end() :]):
            yield _plain(text[: gap.start()]), unit, False
    yield _plain(text), "", False
    for gap in re.finditer(r"(?i)(?=(?:mm|kn|mpa|degc)$)", text):  # run together, as in LOADKN
        yield _plain(text[: gap.start()]), text[gap.start() :], False
    if marked:  # last, because the brackets of cp(θ) and T(t = 30 min) hold no unit
        yield _plain(marked[1]), stated, True


def _plain(name: str) -> str:
    name = re.sub(r"(?i)\bn ?°", "no", name)  # the French number sign, which is not the load N
    name = re.sub(r"(?<=[0-9])[.,](?=[0-9])", "\0", unicodedata.normalize("NFKD", name))
    return (
        "".join(letter for letter in name if letter.isalnum() or letter in "\0⌀∅").replace("\0", ".") or name
    )
