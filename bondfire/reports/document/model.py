"""What a report is made of, in any format. Sections, tables and figures are numbered when it is written."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Literal

from bondfire.reports.text import Text

if TYPE_CHECKING:
    import matplotlib.figure

    from bondfire.inputs.issuer import Logo

Mark = Literal["pass", "fail", "unverified", "warning", "note"]


@dataclass(frozen=True)
class Paragraph:
    text: Text
    _: KW_ONLY
    small: bool = False


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    _: KW_ONLY
    numbered: bool = False


@dataclass(frozen=True)
class Facts:
    """Names and values side by side, without a number or a caption."""

    rows: Sequence[tuple[Text, Text]]


@dataclass(frozen=True)
class TableCell:
    """A table cell that is marked or spans columns. A mark is only colour, so the words must say it too."""

    text: Text
    mark: Mark | None = None
    _: KW_ONLY
    span: int = 1


@dataclass(frozen=True)
class Tabular:
    """``align`` has one of l, c, r for each column; L is a left-aligned column of prose, which wraps.

    ``groups`` is a row above the header. Both repeat on each page.
    """

    caption: Text
    header: Sequence[Text]
    rows: Sequence[Sequence[Text | TableCell]]
    _: KW_ONLY
    align: str = ""
    groups: Sequence[Text | TableCell] = ()
    notes: Sequence[Text] = ()
    label: str = ""

    def __post_init__(self) -> None:
        for row in (*self.rows, self.groups or self.header, self.align or self.header):
            if sum(cell.span if isinstance(cell, TableCell) else 1 for cell in row) != len(self.header):
                raise ValueError(f"table {self.caption}: {row} does not fill {len(self.header)} columns")


@dataclass(frozen=True)
class Figure:
    """The caption takes the place of the figure's own title. ``height_mm`` fits it to the page."""

    caption: Text
    figure: "matplotlib.figure.Figure"
    _: KW_ONLY
    height_mm: float | None = None
    label: str = ""


@dataclass(frozen=True)
class Step:
    """``symbol = formula = numbers = value``, with its clause beside it. An empty part is left out."""

    symbol: Text
    _: KW_ONLY
    value: Text
    formula: Text = ""
    numbers: Text = ""
    clause: Text = ""
    remark: Text = ""


@dataclass(frozen=True)
class Calculation:
    steps: Sequence[Step]


@dataclass(frozen=True)
class Callout:
    """A box that states a verdict or a warning."""

    verdict: Mark
    title: Text
    text: Text = ""


@dataclass(frozen=True)
class Section:
    """A numbered heading and what follows it, which may hold further sections."""

    title: Text
    blocks: Sequence["Block"]
    _: KW_ONLY
    label: str = ""
    new_page: bool = False


Block = Paragraph | Bullets | Facts | Tabular | Figure | Calculation | Callout | Section


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    """Who issues a report. All but the foreword stands on every page."""

    company: str = ""
    reference: str = ""
    logo: "Logo | None" = None
    foreword: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    """``subject`` stands under the title and on every page. ``cover`` adds contents and a block to sign.

    ``compact`` is for a calculation: close type, the answer on the first page, and the block to sign last.
    """

    title: str
    blocks: Sequence[Block]
    _: KW_ONLY
    subject: str = ""
    facts: Sequence[tuple[Text, Text]] = ()
    cover: bool = False
    compact: bool = False
    letterhead: Letterhead = Letterhead()
