"""Which column holds which quantity: as the user chooses, else by its key, its name or its unit."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from bondfire.errors import InputError
from bondfire.inputs.tables.clocks import is_clock, is_format
from bondfire.inputs.tables.headers import Column, Heading, plain_name, read_heading
from bondfire.inputs.tables.labels import Label, split_unit
from bondfire.inputs.tables.sheets import MAX_ROWS
from bondfire.inputs.tables.sources import TableSource, split_columns
from bondfire.inputs.units import is_foreign_unit, is_unit
from bondfire.inputs.values import shown

Found = dict[int, Heading]  # by position
NO_COLUMN = "-"  # chosen for a key that is not to be read


def _by_key(option: str, _: Found) -> str:
    return f'Name a column with {option} "KEY=NAME"'


@dataclass(frozen=True)
class TableKind:
    """What a reader looks for. Each of ``needs`` names columns that must be there: "a" or "a or b + c"."""

    columns: Sequence[Column]
    needs: Sequence[str]
    main: str = ""  # the key that a chosen name stands for if it has no "key=" in front
    optional: Sequence[str] = ()  # the keys that may be given ``NO_COLUMN``
    max_rows: int = MAX_ROWS
    section: str = ""  # a pattern for the subtitles that the rows below them belong to
    reword: Callable[[list[object]], list[object]] = list  # another program's headings, in known words
    has_summaries: bool = True  # if not, a row called "Max" is data
    has_lone_rows: bool = False  # each row stands alone: none is a remark, and its fault stops no other
    unlike: str = "(?!)"  # a pattern for headings that fit ``main`` by their unit, but name something else
    has_dead_channels: bool = False  # a cell that is no possible temperature counts as empty
    naming: Callable[[str, Found], str] = _by_key  # the advice when a column is not found

    def missing(self, found: Found) -> list[str]:
        """The needs that these columns leave open."""
        keys = {heading.column.key for heading in found.values()}
        return [need for need in self.needs if not any(way <= keys for way in _ways(need))]


def _ways(need: str) -> list[set[str]]:
    return [set(way.split(" + ")) for way in need.split(" or ")]


@dataclass(frozen=True)
class Pick:
    """A column that the user names, and the quantity that it is to be."""

    target: Heading
    name: str
    is_none: bool = False


def picks_of(source: TableSource, kind: TableKind) -> tuple[Pick, ...]:
    """The source's choice of columns. A name with no key joins the temperature before it, else ``main``."""
    keys = {column.key: Heading(column, column.key, column.key, "") for column in kind.columns}
    picks, target = [], keys.get(kind.main)
    for item in split_columns(source.columns) if source.columns else ():
        key, has_key, name = (part.strip() for part in item.partition("="))
        named = keys.get(key.lower()) or read_heading(key, kind.columns) if has_key else None
        if has_key and not named and re.fullmatch(r"\w+", key):
            target = None
        target = named or target
        if target is None:
            known = ", ".join(key for key in keys if " " not in key)
            raise InputError(f"{source.option} {shown(item)} must be KEY=NAME, where KEY is one of {known}")
        is_none = name == NO_COLUMN and target.key in kind.optional
        picks.append(Pick(target, name if named else item, is_none))
        if target.column.unit != "°C":  # only temperatures are averaged
            target = keys.get(kind.main)
    return tuple(picks)


def _same(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _positions(name: str, labels: Mapping[int, Label]) -> tuple[list[int], str]:
    """The columns that a name stands for, and the unit that it states. ``#3`` is the third column."""
    bare, unit = split_unit(name)
    whole = [at for at, label in labels.items() if _same(name) in map(_same, (label.text, *label.names))]
    if whole:
        return whole, ""
    if re.fullmatch("#[0-9]{1,4}", bare):
        return [at for at in labels if at == int(bare[1:]) - 1], unit
    return [at for at, label in labels.items() if _same(bare) in map(_same, label.names)], unit


def with_picks(found: Found, labels: Mapping[int, Label], picks: Sequence[Pick]) -> tuple[Found, list[str]]:
    """The user's columns in place of the recognised ones, and what is wrong with the choice."""
    chosen: Found = {}
    faults = []
    for pick in (pick for pick in picks if not pick.is_none):
        positions, unit = _positions(pick.name, labels)
        if len(positions) != 1:
            several = f"has several columns {shown(pick.name)}: name one by its place, such as '#2'"
            faults.append(several if positions else f"has no column {shown(pick.name)}")
            continue
        (at,), column = positions, pick.target.column
        label = labels[at]
        if at in chosen:
            faults.append(f"has one column {shown(label.text)}, which is chosen twice")
        known = found[at].unit if at in found and found[at].column == column else ""
        chosen[at] = Heading(
            column,
            label.text,
            label.names[0],
            label.unit or known,
            pick.target.key,
            is_chosen=True,
            chosen_unit=unit,
            is_confirmed=bool(unit) and (pick.name.startswith("#") or not label.unit),
        )
    keys = {pick.target.key for pick in picks if pick.is_none} | {one.key for one in chosen.values()}
    keys |= {other for pick in picks for other in pick.target.column.ousts}
    return _in_one_scale({at: one for at, one in found.items() if one.key not in keys} | chosen), faults


def _in_one_scale(found: Found) -> Found:
    """The unit that the user states for one column of temperatures holds for those headed alike."""
    temperatures = {at: one for at, one in found.items() if one.column.unit == "°C"}
    stated = {one.unit: one.chosen_unit for one in temperatures.values() if one.is_confirmed}
    return found | {
        at: replace(one, chosen_unit=stated[one.unit], is_confirmed=True)
        for at, one in temperatures.items()
        if one.unit in stated and not one.chosen_unit
    }


def with_units(found: Found, labels: Mapping[int, Label]) -> Found:
    """A row of units settles what a heading leaves open, such as the N of "Load N" over [kN]."""
    settled = dict(found)
    for at, heading in found.items():
        if (label := labels.get(at)) and label.unit_apart and heading.column.limits:
            is_symbol = re.fullmatch(heading.column.names, plain_name(heading.text), re.IGNORECASE)
            is_remark = not (
                is_unit(heading.unit) or is_foreign_unit(heading.unit) or is_format(heading.unit)
            )
            if is_remark or (is_symbol and heading.text.endswith(heading.unit)):
                settled[at] = replace(heading, unit=label.unit)
    return settled


def _fitting(column: Column, found: Found, labels: Mapping[int, Label]) -> Found:
    """The columns that no quantity has taken, and whose unit is one of this quantity's."""
    return {
        at: Heading(column, label.text, label.names[0], label.unit)
        for at, label in labels.items()
        if at not in found and (is_unit(label.unit, column.unit) or (column.is_log and is_format(label.unit)))
    }


def by_units(found: Found, labels: Mapping[int, Label], kind: TableKind) -> Found:
    """With every column that fits a missing quantity by its unit."""
    found, keys = dict(found), {heading.column.key for heading in found.values()}
    for need in kind.missing(found):
        nearest = max(_ways(need), key=lambda way: len(way & keys))
        for column in kind.columns:
            if column.by_unit and column.key in nearest - keys:
                clocks = {
                    at: Heading(column, label.text, label.names[0], "")
                    for at, label in labels.items()
                    if column.is_log and at not in found and is_clock(label.sample)
                }
                found |= _fitting(column, found, labels) or clocks
    return found


def candidates(found: Found, labels: Mapping[int, Label], *, names_decide: bool) -> dict[str, Found]:
    """For each key, its chosen columns, else the one headed by the key, else all that could be meant."""
    by_key: dict[str, Found] = {}
    for at, heading in sorted(found.items()):
        by_key.setdefault(heading.key, {})[at] = heading
    for key, own in by_key.items():
        first = next(iter(own.values()))
        if first.is_chosen:
            continue
        if keyed := {at: heading for at, heading in own.items() if _is_key(heading)}:
            by_key[key] = keyed
            continue
        if not names_decide and re.fullmatch(first.column.plain or "(?!)", first.name, re.IGNORECASE):
            own = own | _fitting(first.column, found, labels)
        # A logger writes the time of day beside the elapsed time.
        timed = {at: one for at, one in own.items() if not (at in labels and is_clock(labels[at].sample))}
        by_key[key] = dict(sorted((timed if first.column.is_log and timed else own).items()))
    return by_key


def _is_key(heading: Heading) -> bool:
    return heading.key in (heading.text.lower(), split_unit(heading.text)[0].lower())


def settle(by_key: Mapping[str, Found], place: str, source: TableSource, kind: TableKind) -> Found:
    """The columns to read. Where several could be meant, the user is asked."""
    for key, own in by_key.items():
        first = next(iter(own.values()))
        can_average = first.column.unit == "°C"
        if len(own) > 1 and not (first.is_chosen and can_average):
            texts = [shown(heading.text) for heading in list(own.values())[:40]]
            listed = f"{', '.join(texts[:-1])} and {texts[-1]}" + " and others" * (len(own) > 40)
            name = first.quantity
            example = "NAME" if key == kind.main else f'"{name}=NAME"'
            field = source.option.lstrip("-").replace("-", "_")
            remedy = f"Choose one with {source.option} {example}"
            remedy += ", or several to average, with commas between them" * can_average
            if field == "fire_column":
                value = example.strip('"')
                remedy += f'. In a study file, or under [thermal] in a case file, add {field} = "{value}"'
            raise InputError(f"{place}: the columns {listed} could each be {name}. {remedy}", field=field)
    return {at: heading for own in by_key.values() for at, heading in own.items()}
