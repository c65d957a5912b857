"""Which quantity a column heading names, and in which unit: ``Load [kN]``, ``θ (°C)``, ``load_kN``."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bondfire.inputs.fields import Within
from bondfire.inputs.units import is_unit

# Headings are compared without case, accents, spaces or punctuation.
TEMPERATURE = r"temperature?s?|temperatura|temp|theta|θ|(?-i:T)"
DIAMETER = (
    r"(?:nominal|rod|bar|anchor)?(?:diameter|dia|diam|size)d?|durchmesser|diametre|diametro|d|dnom|ø|⌀|∅|φ"
)
EMBEDMENT = (
    r"(?:effective)?(?:embedment|embedded|anchorage|bond|bonded)(?:depth|length)?(?:hef|lv|lb)?|hef|lv|lb"
    r"|verankerungs(?:tiefe|lange)|einbindetiefe|setztiefe|(?:longueur|profondeur)dancrage|ancrage"
)
TIME = r"(?:fire|elapsed|exposure)?(?:time|duration)t?|zeit|dauer|temps|duree|tempo|tiempo|(?-i:t)"


@dataclass(frozen=True)
class Column:
    """A quantity to look for. ``names`` is a regular expression for its headings, without their unit."""

    key: str
    names: str
    limits: Within | None  # None for text
    vague: str = ""  # headings that leave the unit in doubt, so that it must be stated
    repeats: bool = False  # one column for each number in the heading, as R30 and R60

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
        """The column's key, followed by the heading's number if it repeats."""
        number = re.search(r"[0-9]+(?:\.[0-9]+)?", self.name) if self.column.repeats else None
        return f"{self.column.key}:{float(number[0]):g}" if number else self.column.key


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
    if marked := re.fullmatch(r"(.+?)(?:\[(.*)\]|\((.*)\)| (?:in|en) (\S+)| / (\S+))\W*", text):
        yield _plain(marked[1]), next(part for part in marked.groups()[1:] if part is not None).strip(), True
    for gap in re.finditer(r"[\s_,/.-]+|(?=[°º℃])|(?<=[a-z])(?=[A-Z])", text):
        if gap.start() and (unit := text[gap.end() :]):
            yield _plain(text[: gap.start()]), unit, False
    yield _plain(text), "", False
    for gap in re.finditer(r"(?i)(?=(?:mm|kn|mpa|degc)$)", text):  # run together, as in LOADKN
        yield _plain(text[: gap.start()]), text[gap.start() :], False


def _plain(name: str) -> str:
    name = re.sub(r"(?<=[0-9])[.,](?=[0-9])", "\0", unicodedata.normalize("NFKD", name))
    return (
        "".join(letter for letter in name if letter.isalnum() or letter in "\0⌀∅").replace("\0", ".") or name
    )
