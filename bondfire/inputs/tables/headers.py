"""Which quantity a column heading names, and in which unit: ``Load [kN]``, ``θ (°C)``, ``load_kN``."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from bondfire.inputs.fields import Within
from bondfire.inputs.units import convert, is_foreign_unit, is_unit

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
    repeats: str = ""  # there is a column for each number of this unit in the heading, as R30 and R60
    by_unit: bool = False  # if no heading names it, a column of its unit is taken
    plain: str = ""  # headings that say too little to beat another column of its unit
    is_log: bool = False  # a logger's time, which may be the time of day
    ousts: tuple[str, ...] = ()  # keys that would be used in its place, and so yield once the user chooses it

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
    chosen_key: str = ""
    is_chosen: bool = False  # by the user
    chosen_unit: str = ""
    is_confirmed: bool = False  # the user vouches for the unit, and has not just copied it from the heading

    @property
    def quantity(self) -> str:
        """The key as a user writes it."""
        _, is_one_of_many, number = self.key.partition(":")
        return f"{number} {self.column.repeats}" if is_one_of_many else self.key

    @cached_property
    def key(self) -> str:
        """The column's key, followed by the heading's time or depth if it repeats."""
        unit = self.column.repeats
        if self.chosen_key or not unit:
            return self.chosen_key or self.column.key
        if unit == "mm":  # from the text, which keeps the sign
            found = re.search(
                r"(-?[0-9]+(?:\.[0-9]+)?)[ _]?([cm]?m)", self.text.lower().replace(",", ".").replace("−", "-")
            ) or re.search(r"([0-9]+(?:\.[0-9]+)?)()", self.name)  # a size, as M12
        else:
            found = re.search(r"([0-9]+(?:\.[0-9]+)?)([hs]$)?", self.name.lower())
        if not found:
            return self.column.key
        return f"{self.column.key}:{convert(float(found[1]), found[2] or unit, unit):g}"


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
    where = re.search(r"(?<=[A-Za-z][0-9]) ?\(([^()]*)\)", text)  # a sensor's place, as in TC1 (10 mm)
    if where and not (is_unit(where[1]) or is_foreign_unit(where[1])):
        text = text.replace(where[0], "")
    marked = re.fullmatch(r"(.+?)(?:\[(.*)\]|\(([^\[]*)\)| (?:in|en) (\S+)| / (\S+))\W*", text)
    stated = next(part for part in marked.groups()[1:] if part is not None).strip() if marked else ""
    if marked:
        yield plain_name(marked[1]), stated, False
    for gap in re.finditer(r"[\s_,/.-]+|(?=[°º℃])|(?<=[a-z])(?=[A-Z])", text):
        if gap.start() and (unit := text[gap.end() :]):
            yield plain_name(text[: gap.start()]), unit, False
    yield plain_name(text), "", False
    for gap in re.finditer(r"(?i)(?=(?:mm|kn|mpa|degc)$)", text):  # run together, as in LOADKN
        yield plain_name(text[: gap.start()]), text[gap.start() :], False
    if marked:  # last, because the brackets of cp(θ) and T(t = 30 min) hold no unit
        yield plain_name(marked[1]), stated, True


def plain_name(name: str) -> str:
    """A name without accents, spaces or punctuation."""
    name = re.sub(r"(?i)\bn ?°", "no", name)  # the French number sign, which is not the load N
    name = re.sub(r"(?<=[0-9])[.,](?=[0-9])", "\0", unicodedata.normalize("NFKD", name))
    return (
        "".join(letter for letter in name if letter.isalnum() or letter in "\0⌀∅").replace("\0", ".") or name
    )
