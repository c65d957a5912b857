"""A spreadsheet with a row for each fastening. A row's filled cells replace the keys of a template case."""

import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bondfire.errors import InputError, refusal
from bondfire.inputs.case import Case, case_at, is_rebar_case
from bondfire.inputs.case.fastener import MAX_FASTENERS
from bondfire.inputs.documents import read_toml
from bondfire.inputs.fields import DIAMETER, MINUTES, Within
from bondfire.inputs.products.loading import bundled_names
from bondfire.inputs.tables import headers
from bondfire.inputs.tables.cells import cell_at, is_blank
from bondfire.inputs.tables.headers import Column
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import SheetRow, UserTable, hidden_rows_note, read_table
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.units import is_unit
from bondfire.inputs.values import shown
from bondfire.notes import Note
from resistance.en1992_4.layout import EDGES

MAX_ENTRIES, MAX_COUNT = 500, 1_000_000
_LENGTH, _RODS = Within(1, 50_000, "mm"), Within(1, MAX_FASTENERS)
_ACTIONS = {"n": "kN", "vx": "kN", "vy": "kN", "mx": "kNm", "my": "kNm", "t": "kNm"}
_SWITCH = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)
_STRUCTURAL = re.compile(
    r"(?i)(?:[nfvmcs][xyz12]?|load|force|shear|tension|moment|spacing|edge(?: distance)?)"
    r"(?:[\s_,]*(?:ed|fi))*"
)
# Columns that replace the key of the same name in a table of the case.
_HOMES = {
    "fastener": ("diameter_mm", "hef_mm", "grade"),
    "member": ("concrete", "thickness_mm", "cracked"),
}
REGISTER = TableKind(
    (
        Column("name", "name|mark|id|ref|reference|fastening|position|pos|bezeichnung|nom|repere", None),
        Column("case", "case|casefile|file|template", None),
        Column("count", "count|quantity|qty|anzahl|stuck|quantite", Within(1, MAX_COUNT)),
        Column("product", "product|mortar|produkt|produit", None),
        Column("diameter_mm", headers.DIAMETER, DIAMETER),
        Column("hef_mm", f"{headers.EMBEDMENT}|depth", _LENGTH),
        Column("grade", "(?:steel)?grade|gute|festigkeitsklasse", None),
        Column("concrete", "concrete(?:class)?|beton", None),
        Column("thickness_mm", "(?:member|slab|wall)?thickness|bauteildicke", _LENGTH),
        Column("cracked", "cracked", None),
        Column("minutes", "minutes|(?:fire)?rating|fire(?:resistance)?", MINUTES),
        *(Column(f"n{axis}", f"n{axis}", _RODS) for axis in "xy"),
        *(Column(f"s{axis}_mm", f"s(?:pacing)?{axis}", _LENGTH) for axis in "xy"),
        *(Column(f"plate_{axis}_mm", f"plate{axis}", _LENGTH) for axis in "xy"),
        *(Column(f"c_{edge}_mm", f"(?:c|edge){edge.replace('_', '')}", _LENGTH) for edge in EDGES),
        *(
            Column(f"{name}{part}_{unit.lower()}", f"{name}(?:ed)?{words}", Within(-20_000, 20_000, unit))
            for part, words in (("", ""), ("_fi", "fi(?:re)?(?:ed)?"))
            for name, unit in _ACTIONS.items()
        ),
        Column("alpha_sus", "(?:alpha|α)sus", Within(0, 1)),
        Column("alpha_sus_fi", "(?:alpha|α)susfi(?:re)?", Within(0, 1)),
        Column("loads", "loads|loadtable", None),
    ),
    ["name or case"],
    max_rows=MAX_ENTRIES,
    has_summaries=False,
    has_lone_rows=True,
)


def read_register(source: TableSource) -> tuple[list[SheetRow], tuple[Note, ...]]:
    """The rows that are fastenings. Whatever is left out gets a warning, since it may be a fastening too."""
    table = read_table(source, REGISTER)
    titles = list(filter(_is_no_fastening, table.rows))
    if len(titles) == len(table.rows):
        raise InputError(f"{table.place}: no row holds more than a name: add a column such as case or n_kn")
    text = "{table}, row {row} is left out: {name} is taken as a subtitle or a total."
    notes = [
        *(_as_warning(note) if note.code == "row-left-out" else note for note in table.notes),
        *(
            Note(
                "subtitle",
                text,
                weight="warning",
                table=table.name,
                row=row.number,
                name=shown(row.texts["name"]),
            )
            for row in titles
            if row.texts
        ),
        *_unread(table),
        *hidden_rows_note(table),
    ]
    return [row for row in table.rows if row not in titles], tuple(notes)


def _is_no_fastening(row: SheetRow) -> bool:
    """A total would count every fastening twice."""
    is_total = re.fullmatch(
        r"(?i)(?:grand |sub)?(?:totals?|sum(?:me)?|somme|gesamt):?", row.texts.get("name", "")
    )
    return bool(is_total) or not (row.fault or row.numbers or set(row.texts) - {"name"})


def _as_warning(note: Note) -> Note:
    return Note(note.code, note.template, weight="warning", **note.values)


def _unread(table: UserTable) -> Iterator[Note]:
    """A force or a length that is not read would be missing from every check, so it is refused."""
    for at, label in table.labels.items():
        if at in table.found or all(is_blank(cell_at(row.cells, at)) for row in table.rows):
            continue
        if re.fullmatch("(?i)(?:remark|note|comment|description|location)s?", label):
            continue
        units = (table.units.get(at, ""), *re.split(r"[\s_]", label)[1:][-1:])
        if _STRUCTURAL.fullmatch(label) or any(
            is_unit(unit, known) for unit in units for known in ("kN", "kNm", "mm")
        ):
            keys = ", ".join(column.key for column in REGISTER.columns if column.unit)
            raise InputError(
                f"{table.place}: the column {shown(label)} is not known, and no check may go without it. "
                f'Name it with {table.source.option} "KEY=NAME", or delete it. The keys are {keys}'
            )
        text = "{table}: the column {column} is not read."
        yield Note("column-unread", text, weight="warning", table=table.name, column=shown(label))


def read_row(row: SheetRow, folder: Path, template: Path | None) -> tuple[Case, int]:
    """The case of a row, and how often it is built. ``folder`` is the table's."""
    return case_at(*row_keys(row, folder, template)).with_table(), _whole(row, "count")


def row_keys(row: SheetRow, folder: Path, template: Path | None) -> tuple[dict[str, Any], Path]:
    """The keys of that case, and the place that stands for its file."""
    if row.fault:
        raise InputError(row.fault)
    path = folder / row.texts["case"] if "case" in row.texts else template
    data = read_toml(path) if path else {}
    if is_rebar_case(data):
        raise InputError(
            f"{path}: is a rebar joint, which no row can change: list it in a project file's cases"
        )
    cells: dict[str, Any] = {**row.texts, **row.numbers}
    if "grade" in cells:
        cells["grade"] = unicodedata.normalize("NFKC", cells["grade"]).replace(",", ".")
    if "cracked" in cells:
        cells["cracked"] = _SWITCH.get(cells["cracked"].lower(), cells["cracked"])
    for key, stale in (("diameter_mm", "hole_mm"), ("grade", "steel")):
        if key in cells and str(cells[key]).removesuffix(".0") != str(_table(data, "fastener").get(key)):
            _table(data, "fastener").pop(stale, None)
    for home, keys in _HOMES.items():
        for key in filter(cells.__contains__, keys):
            _table(data, home)[key] = cells[key]
    for key in filter(cells.__contains__, ("product", "loads")):
        is_bundled = key == "product" and cells[key].lower().removeprefix("bundled:") in bundled_names()
        data[key] = cells[key] if is_bundled else os.fspath((folder / cells[key]).absolute())
    if "name" in cells:
        data["name"] = cells["name"]
    _change_layout(data, row)
    _change_loads(data, row)
    # Messages then name the row, and the template's own paths still start from its folder.
    origin = path.with_name(f"{path.name} with row {row.number}") if path else folder / f"row {row.number}"
    return {"name": f"Row {row.number}", **data}, origin


def _table(data: dict[str, Any], *names: str) -> dict[str, Any]:
    for name in names:
        if not isinstance(data := data.setdefault(name, {}), dict):
            raise refusal(name, shown(data), "a table")
    return data


def _whole(row: SheetRow, key: str) -> int:
    if not (number := row.numbers.get(key, 1.0)).is_integer():
        raise refusal(key, number, "a whole number")
    return int(number)


def _change_layout(data: dict[str, Any], row: SheetRow) -> None:
    """A grid round the origin, the plate's sides and the edge distances."""
    given = row.numbers
    if {"nx", "ny", "sx_mm", "sy_mm"} & set(given):
        if _table(data, "fastener").get("slotted"):
            raise InputError("a row cannot change the layout of a template with slotted holes")
        lines_mm = []
        for axis in "xy":
            count, key = _whole(row, f"n{axis}"), f"s{axis}_mm"
            if (count > 1 and key not in given) or (key in given and f"n{axis}" not in given):
                raise InputError(f"n{axis} and {key} must be given together")
            lines_mm.append([(index - (count - 1) / 2) * given.get(key, 0) for index in range(count)])
        _table(data, "fastener")["positions_mm"] = [[x, y] for y in lines_mm[1] for x in lines_mm[0]]
    if {"plate_x_mm", "plate_y_mm"} & set(given):
        _table(data, "plate")["size_mm"] = [row["plate_x_mm"], row["plate_y_mm"]]
    for edge in EDGES:
        if (key := f"c_{edge}_mm") in given:
            _table(data, "member", "edges_mm").pop(edge, None)
            _table(data, "member", "edge_distances_mm")[edge] = given[key]


def _change_loads(data: dict[str, Any], row: SheetRow) -> None:
    """A row's actions replace all the template's loads. Without its own for fire, they act in fire too."""
    times = data.get("minutes", [])
    if "minutes" in row.numbers:
        kept = [0] * (0 in times if isinstance(times, list) else times == 0)
        data["minutes"] = times = [*kept, row["minutes"]]
    ambient, fire = _actions(row, ""), _actions(row, "_fi")
    if not (ambient or fire or "loads" in row.texts):
        if {"alpha_sus", "alpha_sus_fi"} & set(row.numbers):
            raise InputError("alpha_sus belongs to a row's own actions, and this row has none")
        return
    if "loads" not in row.texts:
        data.pop("loads", None)
        data.pop("load_table", None)
    has_fire = times == [] or any(time != 0 for time in (times if isinstance(times, list) else [times]))
    shares = {"ambient": row.numbers.get("alpha_sus"), "fire": row.numbers.get("alpha_sus_fi")}
    if fire and not has_fire and not any(fire.values()):
        fire = {}
    for situation, actions in (("at ambient temperature", ambient), ("in fire", fire)):
        if actions and not any(actions.values()):
            raise InputError(f"the row's actions {situation} are all zero, so there is nothing to check")
    data["load"] = [
        {"name": situation.capitalize(), "situation": situation, "alpha_sus": shares[situation], **actions}
        for situation, actions in (("ambient", ambient), ("fire", fire or (ambient if has_fire else {})))
        if actions
    ]


def _actions(row: SheetRow, part: str) -> dict[str, float]:
    """Empty where all its cells are. One empty cell among filled ones is refused."""
    keys = {f"{name}{part}_{unit.lower()}": f"{name}_{unit.lower()}" for name, unit in _ACTIONS.items()}
    if not set(keys) & set(row.numbers):
        return {}
    return {key: row[column] for column, key in keys.items() if column in row.headings}
