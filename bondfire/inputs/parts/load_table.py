"""Loads from a table. No row, force or sign is dropped or guessed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path
from typing import Any

from bondfire.errors import InputError
from bondfire.inputs.documents import validate
from bondfire.inputs.fields import Within
from bondfire.inputs.parts.loads import (
    ACTIONS,
    COORDINATE,
    FORCE,
    LEAST_ACTION,
    MAX_LOADS,
    MOMENT,
    POINT,
    SHARE,
    SUSTAINED,
    Load,
    LoadTable,
    plain_label,
)
from bondfire.inputs.tables.cells import cell_at, is_numeral, text_of
from bondfire.inputs.tables.headers import Column, plain_name
from bondfire.inputs.tables.labels import split_unit
from bondfire.inputs.tables.mapping import TableKind
from bondfire.inputs.tables.reader import SheetRow, UserTable, hidden_rows_note, read_table, rows_text
from bondfire.inputs.tables.sheets import read_grids
from bondfire.inputs.tables.sources import TableLike, source_of
from bondfire.inputs.units import is_unit
from bondfire.inputs.values import shown
from bondfire.notes import Note

# Along and about the first, second and third axis.
_FORCES, _MOMENTS = ("vx_kn", "vy_kn", "n_kn"), ("mx_knm", "my_knm", "t_knm")
_GLOBAL = dict(zip(("fx_kn", "fy_kn", "fz_kn"), _FORCES, strict=True))
_SYMBOLS = {
    "n_kn": "n",
    "vx_kn": "vx",
    "vy_kn": "vy",
    "mx_knm": "m[x1]",
    "my_knm": "m[y2]",
    "t_knm": "t|m[tz3]",
    "fx_kn": "[fp]x|f1",
    "fy_kn": "[fp]y|f2",
    "fz_kn": "[fp]z|f3",
}
_WORDS = dict(zip(_SYMBOLS, ("N", "V_x", "V_y", "M_x", "M_y", "M_z", "F_x", "F_y", "F_z"), strict=True))
_WORDS |= {part: f"sustained {_WORDS[key]}" for key, part in SUSTAINED.items()} | {
    key: key[3] for key in POINT
}
_SITUATIONS = {name.casefold(): name for name in ("ambient", "fire", "C1", "C2")}
_REACTIONS = re.compile(r"r[eé]a[ck][tcz]i|reazion|auflager|lagerkr|support[ _-]*force", re.IGNORECASE)
_LIKE_AN_ACTION = re.compile(
    r"[nvqfmtpr][xyzuvt123]?(?:e?d|sus)?(?:kn|knm)?|.*(?:force|moment|shear|axial).*"
)


def _action(key: str, names: str) -> Column:
    return Column(key, names, FORCE if key.endswith("_kn") else MOMENT, vague=".*")


LOADS = TableKind(
    (
        *(_action(key, f"(?:{names})(?:e?d)?") for key, names in _SYMBOLS.items()),
        *(_action(SUSTAINED[key], f"(?:{_SYMBOLS[key]})(?:e?d)?sus") for key in ACTIONS),
        *(Column(key, f"at{key[3]}", COORDINATE, vague=".*") for key in POINT),
        Column("alpha_sus", "(?:alpha|α)sus", SHARE),
        Column("alpha_eq", "(?:alpha|α)eq", Within(0.1, 1)),
        Column(
            "name", "name|(?:load|output)?(?:case|combination|combo)|load|lastfall|(?:last)?kombination", None
        ),
        Column("situation", "(?:design|bemessungs)?situation|type|limitstate", None),
        Column("node", "(?:node|joint|knoten)(?:no|nr)?", None),
    ),
    [" or ".join(_SYMBOLS)],
    optional=("situation", "node"),
    has_summaries=False,
)


def read_loads(
    given: TableLike, how: LoadTable, folder: Path = Path(), others: Sequence[Load] = ()
) -> tuple[tuple[Load, ...], tuple[Note, ...]]:
    """The table's loads as actions on the plate, and what was done to them. ``others`` are the case's own."""
    source = source_of(given, "loads", dict(how.columns) or None, folder)
    table = read_table(replace(source, option="load_table.columns"), LOADS)
    notes = [
        *map(_heeded, table.notes),
        *hidden_rows_note(table),
        *_unread(table, how),
        *_unread_situations(table),
        *_convention(table, how),
    ]
    if rows := _with_nodes(table.rows):
        table = replace(table, rows=rows)
        text = "{table} names each node once, so the rows below it with no node are taken as its own."
        notes.append(Note("load-node-blocks", text, weight="condition", table=table.name))
    kept: dict[tuple[object, ...], tuple[SheetRow, dict[str, Any]]] = {}
    left_out: dict[str, list[int]] = defaultdict(list)
    by_label = {plain_label(label): situation for label, situation in how.situations.items()}
    nodes = dict.fromkeys(_node(row.texts.get("node", "")) for row in table.rows)
    _check_choices(table, how, list(nodes))
    for row in table.rows:
        if how.node and _node(row.texts["node"]) != _node(how.node):
            left_out["another node"].append(row.number)
        elif (situation := _situation(row, by_label, how.situation)) == "skip":
            label = row.texts.get("situation") or row.texts["name"]
            left_out[f"the case skips {shown(label)}"].append(row.number)
        elif max(map(abs, (actions := _actions(row, how)).values())) < LEAST_ACTION:
            left_out["every action is zero"].append(row.number)
        else:
            name = row.texts.get("name", "")
            if len(nodes) > 1 and not how.node:
                name = f"{name}, node {row.texts.get('node', '?')}".removeprefix(", ")
            keys = {"name": name, "situation": situation, **actions, **_other_numbers(row, how, actions)}
            if kept.setdefault(tuple(keys.items()), (row, keys))[0] is not row:
                left_out["the same as an earlier row"].append(row.number)
    if not 0 < len(kept) <= MAX_LOADS - len(others):
        why = "".join(f". Left out, {rows_text(rows)}: {reason}" for reason, rows in left_out.items())
        raise InputError(f"{table.place}: has {len(kept)} loads, and a case takes 1 to {MAX_LOADS}{why}")
    for reason, numbers in left_out.items():
        text = "{table}, {rows} left out: {reason}."
        notes.append(
            Note(
                "load-left-out",
                text,
                weight="condition",
                table=table.name,
                rows=rows_text(numbers),
                reason=reason,
            )
        )
    if len(nodes) > 1 and not how.node:
        text = "{table} holds {count} nodes, and the rows of all are checked on this one fastening."
        notes.append(Note("load-nodes", text, weight="warning", table=table.name, count=len(nodes)))
    return _named(list(kept.values()), others), tuple(notes)


def _with_nodes(rows: Sequence[SheetRow]) -> tuple[SheetRow, ...]:
    """The rows with their nodes, if each node heads a block of blanks. A stray blank tells nothing."""
    starts = [at for at, row in enumerate(rows) if "node" in row.texts]
    blocks = [rows[start:end] for start, end in pairwise([*starts, len(rows)])]
    if starts[:1] != [0] or min(map(len, blocks)) < 2:
        return ()
    return tuple(
        replace(row, texts={**row.texts, "node": block[0].texts["node"]}) for block in blocks for row in block
    )


def _heeded(note: Note) -> Note:
    """The reader's note as a designer needs it: a row taken as a comment may have been meant as a load."""
    if note.code == "table-read":  # it stands in the report, which has symbols and no keys
        columns = re.sub(
            r"(?:^|(?<=, ))\w+(?= from |, |$)", lambda key: _WORDS.get(key[0], key[0]), note.values["columns"]
        )
        return Note(note.code, note.template, **{**note.values, "columns": columns})
    return (
        Note(note.code, note.template, weight="warning", **note.values)
        if note.code == "row-left-out"
        else note
    )


def _named(rows: list[tuple[SheetRow, dict[str, Any]]], others: Sequence[Load]) -> tuple[Load, ...]:
    """Rows that share a name, as those of an envelope do, are told apart by their numbers."""
    counts = Counter([*(keys["name"] for _, keys in rows), *(load.name for load in others)])
    loads, taken = [], {load.name for load in others}
    for row, keys in rows:
        name = keys["name"] or f"row {row.number}"
        if keys["name"] and counts[name] > 1:
            name += f" (row {row.number})"
        while name in taken:
            name += "′"
        taken.add(name)
        loads.append(validate(Load, keys | {"name": name}, row.place))
    return tuple(loads)


def _check_choices(table: UserTable, how: LoadTable, nodes: list[str]) -> None:
    if how.situations and not table.headings.keys() & {"situation", "name"}:
        raise InputError(
            f"{table.place}: has no column of situations for load_table.situations: "
            'name it, as in columns = { situation = "NAME" }'
        )
    if how.situations and "situation" not in table.headings:
        names = {plain_label(row.texts.get("name", "")) for row in table.rows}
        if lost := next((one for one in how.situations if plain_label(one) not in names), None):
            raise InputError(
                f"{table.place}: has no column of situations, and no load named {shown(lost)}, for "
                'load_table.situations: mend the name, or give columns = { situation = "NAME" }'
            )
    if how.node and _node(how.node) not in nodes:
        there = ", ".join(map(shown, filter(None, nodes[:20]))) or "none"
        raise InputError(f"{table.place}: has no row for load_table.node = {shown(how.node)}. It has {there}")
    if how.node and (blank := next((row for row in table.rows if "node" not in row.texts), None)):
        raise InputError(f"{blank.place}: has no node, so it may belong to {shown(how.node)}: fill it in")


def _node(label: str) -> str:
    """7 and 7.0 are one node, as are N7 and n7."""
    return re.sub(r"^([0-9]+)[.,]0$", r"\1", label).upper()


def _situation(row: SheetRow, by_label: Mapping[str, str], usual: str | None) -> str | None:
    if by_label and "situation" not in row.headings:  # most programs tell it only by the name
        if not (name := row.texts.get("name")):
            raise InputError(f"{row.place}: has no name, by which load_table.situations goes: fill it in")
        if situation := by_label.get(plain_label(name), usual):
            return situation
        raise InputError(
            f"{row.place}: the load {shown(name)} has no situation: add it to load_table.situations"
        )
    label = row.texts.get("situation")
    if label is None:
        return usual
    known = {**_SITUATIONS, **by_label}
    if plain_label(label) not in known:
        raise InputError(
            f"{row.place}: the situation {shown(label)} must be ambient, fire, C1 or C2. Say what it means "
            'under [load_table], as in situations = { ULS = "ambient", "ACC fire" = "fire", SLS = "skip" }. '
            'If the column holds something else, give columns = { situation = "-" }'
        )
    return known[plain_label(label)]


def _actions(row: SheetRow, how: LoadTable) -> dict[str, float]:
    """The row's actions and their sustained parts, on the plate and in its axes."""
    read = {_GLOBAL.get(key, key): row[key] for key in _SYMBOLS if key in row.headings}
    read |= {key: row.numbers[key] for key in SUSTAINED.values() if key in row.numbers}
    actions = {}
    for keys in (_FORCES, _MOMENTS):
        for key, axis in zip(keys, how.axes or "xyz", strict=True):
            flips = axis.startswith("-") + bool(how.reactions) + (key == "n_kn" and how.compression_positive)
            target = keys["xyz".index(axis[-1])]
            for old, new in ((key, target), (SUSTAINED[key], SUSTAINED[target])):
                if old in read:
                    actions[new] = (-1) ** flips * read[old] + 0.0
    return actions


def _other_numbers(row: SheetRow, how: LoadTable, actions: dict[str, float]) -> dict[str, float]:
    """The point and the shares: the row's own, or else those for the whole table."""
    keys = POINT if actions.keys() & set(SUSTAINED.values()) else (*POINT, "alpha_sus")
    numbers = {key: value for key in keys if (value := getattr(how, key)) is not None}
    numbers |= {key: row[key] for key in POINT if key in row.headings and key not in numbers}
    return numbers | {
        key: row.numbers[key] for key in (*POINT, "alpha_sus", "alpha_eq") if key in row.numbers
    }


def _unread(table: UserTable, how: LoadTable) -> Iterator[Note]:
    """Refuse a force that no key has taken, such as the V_z of a member's own axes."""
    ignored = set(map(plain_label, how.ignore))
    for at, label in table.labels.items():
        name, unit = split_unit(label)
        is_ignored = bool(ignored & {plain_label(label), plain_label(name)})
        if at in table.found and is_ignored:
            raise InputError(f"{table.place}: {shown(label)} is read, so load_table.ignore must not name it")
        cells = [text_of(cell_at(row.cells, at)).lstrip("−") for row in table.rows]
        if at in table.found or is_ignored or not any(re.match(r"[+-]?[.,]?[0-9]", cell) for cell in cells):
            continue
        units = (unit, table.units.get(at, ""), label.rpartition("_")[2])
        if any(is_unit(one, of) for one in units for of in ("kN", "kNm")) or _LIKE_AN_ACTION.fullmatch(
            plain_name(name).lower()
        ):
            raise InputError(
                f"{table.place}: the column {shown(label)} holds a force or a moment, and its axis is not "
                f"known. Under [load_table], give it one of {', '.join(_SYMBOLS)} in columns, "
                "or list it in ignore"
            )
        if any(map(is_numeral, cells)):
            text = "{table}: the numbers in {column} are not read."
            remedy = "If that is right, list it in load_table.ignore."
            yield Note(
                "load-column", text, weight="warning", remedy=remedy, table=table.name, column=shown(label)
            )


def _unread_situations(table: UserTable) -> Iterator[Note]:
    """A column that says "fire" where none is read as the situation: its loads may be checked cold."""
    if "situation" in table.headings:
        return
    for at, label in table.labels.items():
        cells = (plain_label(text_of(cell_at(row.cells, at))) for row in table.rows)
        if at not in table.found and any(cell in ("ambient", "fire") for cell in cells):
            text = "{table}: {column} names design situations, and is not read."
            remedy = "To use it, name it as the situation in load_table.columns."
            yield Note(
                "load-situations",
                text,
                weight="warning",
                remedy=remedy,
                table=table.name,
                column=shown(label),
            )


def _convention(table: UserTable, how: LoadTable) -> Iterator[Note]:
    """Refuse signs that are in doubt, and say how the others are taken."""
    headings = table.headings
    for key, twin in _GLOBAL.items():
        if key in headings and twin in headings:
            pair = f"{shown(headings[key])} and {shown(headings[twin])}"
            raise InputError(f"{table.place}: {pair} would be the same force: keep one of them")
    numbered = (
        one for one in table.found.values() if re.match("m[123]", one.name.lower()) and not one.is_chosen
    )
    in_doubt = [*(headings[key] for key in _GLOBAL if key in headings), *(one.text for one in numbered)]
    if in_doubt and not how.axes:
        raise InputError(
            f"{table.place}: {shown(in_doubt[0])} is in the axes of another program. Under [load_table], say "
            'where these point, as in axes = ["x", "y", "z"] with z out of the concrete, and whether the '
            "table holds support reactions: reactions = true or false"
        )
    if how.reactions is None and (word := _word_for_reactions(table)):
        raise InputError(
            f"{table.place}: {shown(word)} suggests support reactions, whose signs are the reverse of the "
            "actions'. Under [load_table], give reactions = true with their axes, or reactions = false"
        )
    chosen = (one.text for one in table.found.values() if one.is_chosen)
    if how.reactions is None and (
        like := [text for text in chosen if re.match(r"(?i)[fpr]_?[xyz123]", text)]
    ):
        text = "{table}: {column} is headed like a support reaction, and is taken as an action on the plate."
        remedy = "Set load_table.reactions to true or false."
        yield Note(
            "load-like-reactions",
            text,
            weight="warning",
            remedy=remedy,
            table=table.name,
            column=shown(like[0]),
        )
    if how.axes:
        yield from _turned(table, how.axes)
        text = "{table} holds {what}. Its three axes point along {axes} of the fastening."
        what = "support reactions, which are reversed" if how.reactions else "actions on the plate"
        axes = ", ".join(axis.replace("-", "−") if axis[1:] else f"+{axis}" for axis in how.axes)
        yield Note("load-axes", text, weight="condition", table=table.name, what=what, axes=axes)
    if how.compression_positive:
        text = "{table} counts compression as positive, so its N is reversed."
        yield Note("load-compression", text, weight="condition", table=table.name)
    if len(present := {_GLOBAL.get(key, key) for key in headings} & set(ACTIONS)) < len(ACTIONS):
        text = "{table} has {count} of the six actions. The others are zero."
        yield Note("load-absent", text, weight="condition", table=table.name, count=len(present))


def _turned(table: UserTable, axes: Sequence[str]) -> Iterator[Note]:
    """N is read along the table's third axis. If that lies in the surface, tension would become shear."""
    if axes[2].endswith("z"):
        return
    if heading := table.headings.get("n_kn"):
        raise InputError(
            f"{table.place}: {shown(heading)} would be taken as shear, since load_table.axes puts the "
            "table's third axis in the concrete's surface. Under [load_table], say along which of its axes "
            'the force acts, as in columns = { fx_kn = "NAME" }'
        )
    if table.headings.keys() & set(SUSTAINED.values()):
        text = (
            "{table}: the sustained forces are in the table's axes too, so its sustained {force} is the part "
            "that pulls on the fasteners."
        )
        key = _FORCES[[axis[-1] for axis in axes].index("z")]
        yield Note("load-sustained-axes", text, weight="warning", table=table.name, force=_WORDS[key])


def _word_for_reactions(table: UserTable) -> str:
    """The name, title or heading that speaks of reactions, if any does."""
    texts = [table.name, *table.labels.values()]
    for grid in read_grids(table.source):
        if grid.place == table.place:
            above = (cells for number, cells in islice(grid.lines, 250) if number < table.rows[0].number)
            texts += [cell for cells in above for cell in cells if isinstance(cell, str)]
    return next((text for text in texts if _REACTIONS.search(text)), "")
