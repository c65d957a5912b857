"""What a workbook's XML says beyond its values: errors, stale formulas, and hidden or merged cells.

python-calamine passes an error on as a blank, and a formula as whatever its writer stored.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

Place = tuple[int, int]  # row and column, from 0
_HOURS_AND_MINUTES = {"18", "20"}  # Excel's built-in formats h:mm AM/PM and h:mm
_OF_A_COLUMN = re.compile(
    r"\b(?:AVERAGE|MEDIAN|SUM|SUBTOTAL|MIN|MAX|STDEV[.A-Z]*)\((?:\d+,)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)"
)
_MAX_REPEATS = 100_000


@dataclass
class Markup:
    """Of one worksheet."""

    errors: dict[Place, str] = field(default_factory=dict)
    formulas: dict[Place, str | None] = field(default_factory=dict)  # the stored value, if there is one
    without_seconds: set[Place] = field(default_factory=set)  # times that are shown as 5:00
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    summary_rows: set[int] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    extent: Place = (0, 0)  # the rows and columns that filled cells span
    awaits_calculation: bool = False  # the writer asks the spreadsheet to calculate on opening

    def uncalculated(self) -> list[Place]:
        """Programs that write formulas without calculating them store nothing, or 0 for each."""
        live = {column for (_, column), value in self.formulas.items() if value not in (None, "0")}
        zeros_are_stale = self.awaits_calculation or (not live and len(self.formulas) > 2)
        return [
            place
            for place, value in self.formulas.items()
            if value is None or (zeros_are_stale and place[1] not in live)
        ]

    def reach(self, row: int, column: int) -> None:
        self.extent = max(self.extent[0], row + 1), max(self.extent[1], column + 1)


def read_markup(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """By the names of the sheets. Empty for a workbook that is not XML."""
    if "xl/workbook.xml" in archive.namelist():
        return dict(_xlsx(archive))
    return dict(_ods(archive)) if "content.xml" in archive.namelist() else {}


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


def _xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Markup]]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    awaits = any(one.get("fullCalcOnLoad") in ("1", "true") for one in book.iterfind("{*}calcPr"))
    has_styles = "xl/styles.xml" in archive.namelist()
    styles = ElementTree.fromstring(archive.read("xl/styles.xml")) if has_styles else Element("styleSheet")
    short_styles, struck_styles = _styles_without_seconds(styles), _struck_styles(styles)
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        markup, row = Markup(awaits_calculation=awaits), -1
        member = posixpath.normpath(targets[_attributes(sheet)["id"]]).lstrip("/")
        with archive.open(member) as stream:
            for _, element in ElementTree.iterparse(stream):
                if element.tag.endswith("}row"):
                    row = int(element.get("r", row + 2)) - 1
                    _xlsx_row(element, row, short_styles, markup)
                    struck = [cell.get("s") in struck_styles for cell in element if len(cell)]
                    if 2 * sum(struck) > len(struck):  # its number or its remark may be left legible
                        markup.struck_rows.add(row)
                    element.clear()
                elif element.tag.endswith("}mergeCell"):
                    first, _, last = element.get("ref", "").partition(":")
                    markup.merged.append((_place(first), _place(last or first)))
        yield sheet.get("name", ""), markup


def _xlsx_row(element: Element, row: int, short_styles: set[str], markup: Markup) -> None:
    if element.get("hidden") in ("1", "true") or element.get("ht") == "0":
        markup.hidden_rows.add(row)
    column, last, space = -1, None, element.tag.removesuffix("row")
    for cell in element:
        column = _place(reference)[1] if (reference := cell.get("r")) else column + 1
        if not len(cell):
            continue
        last, value, formula = max(last or 0, column), cell.findtext(space + "v"), cell.findtext(space + "f")
        if cell.get("t") == "e":
            markup.errors[row, column] = value or "#VALUE!"
        elif formula is not None:
            markup.formulas[row, column] = value or ("" if cell.get("t") in ("str", "inlineStr") else None)
        if formula and (total := _OF_A_COLUMN.search(formula)) and _column(total[1]) == column:
            markup.summary_rows.add(row)
        if cell.get("s") in short_styles:
            markup.without_seconds.add((row, column))
    if last is not None:
        markup.reach(row, last)


def _struck_styles(styles: Element) -> set[str]:
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(one.get("val", "1") in ("1", "true") for one in font.iterfind("{*}strike"))
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, style in used if style.get("fontId") in fonts}


def _styles_without_seconds(styles: Element) -> set[str]:
    formats = _HOURS_AND_MINUTES | {
        one.get("numFmtId", "")
        for one in styles.iterfind("{*}numFmts/{*}numFmt")
        if re.search(r"h\]?\\?:mm?(?![m:]|\\:)", one.get("formatCode", ""), re.IGNORECASE)
    }
    used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number) for number, style in used if style.get("numFmtId") in formats}


def _ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Markup]]:
    markup, row = Markup(), 0
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if element.tag.endswith("}table-row"):
                stated = _attributes(element)
                rows = range(row, row := row + int(stated.get("number-rows-repeated", 1)))
                if _ods_row(element, rows, markup) and stated.get("visibility", "visible") != "visible":
                    markup.hidden_rows.update(rows[:_MAX_REPEATS])
                element.clear()
            elif element.tag.endswith("}table"):
                yield _attributes(element).get("name", ""), markup
                markup, row = Markup(), 0


def _ods_row(element: Element, rows: range, markup: Markup) -> bool:
    """Whether it holds anything."""
    column, is_filled = 0, False
    for cell in element:
        stated, text = _attributes(cell), "".join(cell.itertext()).strip()
        columns = range(column, column := column + int(stated.get("number-columns-repeated", 1)))
        if not (text or "value-type" in stated or "formula" in stated):
            continue
        is_filled = True
        markup.reach(rows[-1], columns[-1])
        if len(rows) * len(columns) > _MAX_REPEATS:
            raise ValueError("one cell is repeated beyond any table")
        down, across = (int(stated.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            markup.merged.append(((rows[0], columns[0]), (rows[0] + down - 1, columns[0] + across - 1)))
        hours = re.match(r"PT0*(\d+)H0*(\d+)M", stated.get("time-value", ""))
        for place in ((row, at) for row in rows for at in columns):
            if stated.get("value-type") == "error" or ("formula" in stated and re.match("#|Err:", text)):
                markup.errors[place] = text
            elif "formula" in stated:
                is_stored = text or "value-type" in stated or len(cell)
                markup.formulas[place] = stated.get("value", text) if is_stored else None
            if hours and re.fullmatch(f"0*{hours[1]}:0*{hours[2]}", text):
                markup.without_seconds.add(place)
        formula = re.sub(r"[\[\]]|(?<![A-Z])\.", "", stated.get("formula", ""))
        if (total := _OF_A_COLUMN.search(formula)) and _column(total[1]) == columns[0]:
            markup.summary_rows.add(rows[0])
    return is_filled
