"""What a form edits: values under keys such as ``member.edges_mm.x_min`` or ``load[0].n_kn``, with undo."""

import re
import time
import tomllib
from collections.abc import Callable, Mapping
from typing import Any

import tomlkit
from tomlkit.items import AoT, Array, InlineTable, Table

# Dotted text, or its steps where a step holds a dot or is a user's word.
Key = str | tuple[str | int, ...]
_ONE_EDIT_S = 1.5  # changes to the same keys in quicker succession are undone together
_MOST_UNDONE = 200
_MANY_KEYS = 100
_CRAMPED = re.compile(r"^([^#\n].*\n)(?=\[)", re.MULTILINE)


def steps_of(key: Key) -> tuple[str | int, ...]:
    if isinstance(key, tuple):
        return key
    return tuple(int(index) if index else name for index, name in re.findall(r"\[(\d+)\]|([^.\[]+)", key))


def dotted(key: Key) -> str:
    """As a refusal names its field."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in steps_of(key))[1:]


class Values:
    """TOML text, edited in place so that its comments and order stay. Listeners hear of every change."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self.listeners: list[Callable[[], None]] = []
        self._undone: list[str] = []
        self._earlier: list[str] = []
        self._last_edit: tuple[set[Key], float] = (set(), 0.0)
        self._parsed: tuple[str, dict[str, Any]] = ("", {})

    @property
    def content(self) -> dict[str, Any]:
        """As plain dictionaries and lists. Do not change it: ``edit`` does that."""
        if self._parsed[0] != self.text:
            self._parsed = (self.text, tomllib.loads(self.text))
        return self._parsed[1]

    def get(self, key: Key, default: Any = None) -> Any:
        """``load[0]`` also finds a lone ``[load]``."""
        node: Any = self.content
        for step in steps_of(key):
            if isinstance(step, int):
                node = [node] if isinstance(node, dict) else node
                node = node[step] if isinstance(node, list) and step < len(node) else None
            else:
                node = node.get(step) if isinstance(node, dict) else None
        return default if node is None else node

    def edit(self, changes: Mapping[Any, Any], *, new_step: bool | None = None) -> None:
        """Set each key's value, as one step of undo. None removes a key, or an item of a list.

        ``new_step`` says whether it is undone apart from the edit before, which else their timing decides.
        """
        document = tomlkit.parse(self.text)
        for key, value in changes.items():
            _put(document, steps_of(key), value)
        text = _spaced(tomlkit.dumps(document), self.text)
        if tomllib.loads(text) == self.content:
            return
        (keys, then), now = self._last_edit, time.monotonic()
        runs_on = keys == set(changes) and now - then < _ONE_EDIT_S
        self.replace(text, undoable=not runs_on if new_step is None else new_step)
        self._last_edit = (set(changes), now)

    def replace(self, text: str, *, undoable: bool = True) -> None:
        """Take this text as a whole."""
        if undoable:
            self._earlier = [*self._earlier[-_MOST_UNDONE:], self.text]
        self._undone.clear()
        self._take(text)

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def undo(self) -> None:
        if self._earlier:
            self._undone.append(self.text)
            self._take(self._earlier.pop())

    def redo(self) -> None:
        if self._undone:
            self._earlier.append(self.text)
            self._take(self._undone.pop())

    def forget(self) -> None:
        """Let undo go no further back than now."""
        self._earlier, self._undone = [], []
        self._tell()

    def _take(self, text: str) -> None:
        self.text, self._last_edit = text, (set(), 0.0)
        self._store()
        self._tell()

    def _store(self) -> None:
        """Where the text lasts beyond the page."""

    def _tell(self) -> None:
        for listener in list(self.listeners):
            listener()


def _spaced(text: str, before: str) -> str:
    """With an empty line above each heading, if the file had that so far. tomlkit drops some."""
    spaced = _CRAMPED.sub(r"\1\n", text)
    if spaced == text or _CRAMPED.search(before):
        return text
    return spaced if tomllib.loads(spaced) == tomllib.loads(text) else text


def _put(node: Any, steps: tuple[str | int, ...], value: Any) -> None:
    step, *rest = steps
    old = (node[step] if step < len(node) else None) if isinstance(step, int) else node.get(step)
    if rest and isinstance(rest[0], int) and isinstance(old, Mapping):  # [load] stands for one [[load]]
        if rest[0] == 0:
            return _put(node, (step, *rest[1:]), value)
        node[step] = _item(node, [_plain(old)])
        old = node[step]
    if not rest:
        return _set(node, step, old, value)
    if isinstance(old, list if isinstance(rest[0], int) else Mapping):
        _put(old, tuple(rest), value)
        if not old and isinstance(old, InlineTable | AoT) and not isinstance(step, int):
            del node[step]
    elif value is not None:
        for inner in reversed(rest):
            value = [value] if isinstance(inner, int) else {inner: value}
        _set(node, step, old, value)
    return None


def _set(node: Any, step: str | int, old: Any, value: Any) -> None:
    if value is None:
        if old is not None:
            del node[step]
    elif (
        isinstance(old, Mapping)
        and isinstance(value, Mapping)
        and not (isinstance(old, InlineTable) and _is_long(value))
    ):
        # Key by key, which keeps the comments.
        for key in [*(key for key in old if key not in value), *value]:
            _set(old, key, old.get(key), value.get(key))
    elif isinstance(old, AoT) and _are_tables(value):
        for index in reversed(range(len(value), len(old))):
            del old[index]
        for index, row in enumerate(value):
            _set(old, index, old[index] if index < len(old) else None, row)
    elif old is None and isinstance(step, int):
        node.append(_item(node, value))
    elif (
        old is None
        or _plain(old) != _plain(value)
        or isinstance(_plain(old), bool) != isinstance(value, bool)
    ):
        item = _item(node, value)
        if (
            old is not None
            and not isinstance(step, int)
            and isinstance(old, Table | AoT) != isinstance(item, Table | AoT)
        ):
            del node[step]  # a table and a value stand in different parts of the file
        node[step] = item


def _item(parent: Any, value: Any) -> Any:
    """Tables at the top of a file get headings, and those further in stand on one line."""
    if isinstance(parent, tomlkit.TOMLDocument) and _are_tables(value):
        rows = tomlkit.aot()
        rows.extend(_item(rows, row) for row in value)
        return rows
    if _is_long(value) and not isinstance(parent, tomlkit.TOMLDocument | AoT):
        pairs = (
            f"{tomlkit.key(key).as_string()} = {_item(None, inner).as_string()}"
            for key, inner in value.items()
            if inner is not None
        )
        return tomlkit.value(f"{{{', '.join(pairs)}}}")
    if isinstance(value, Mapping):
        table = tomlkit.table() if isinstance(parent, tomlkit.TOMLDocument | AoT) else tomlkit.inline_table()
        if isinstance(parent, AoT):
            table.trivia.indent = "\n"
        for key, inner in value.items():
            if inner is not None:
                table[key] = _item(table, inner)
        return table
    if isinstance(value, list | tuple):
        items: Array = tomlkit.array()
        items.extend(_item(items, inner) for inner in value)
        return items.multiline(len(items.as_string()) > 90)
    return tomlkit.item(_plain(value))


def _is_long(value: Any) -> bool:
    """tomlkit takes seconds to fill a table on one line with thousands of keys, but parses it quickly."""
    return isinstance(value, Mapping) and len(value) > _MANY_KEYS


def _are_tables(value: Any) -> bool:
    return isinstance(value, list | tuple) and bool(value) and all(isinstance(row, Mapping) for row in value)


def _plain(value: Any) -> Any:
    """Without tomlkit's wrappers, and with 110 for 110.0, as a person would write it."""
    value = value.unwrap() if hasattr(value, "unwrap") else value
    if isinstance(value, list | tuple):
        return [_plain(inner) for inner in value]
    if isinstance(value, str):  # half a surrogate pair can come from a browser, but cannot be saved
        return value.encode(errors="replace").decode()
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
