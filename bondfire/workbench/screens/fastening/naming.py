"""The situation of each combination, for a table that tells it only by the name."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box
from bondfire.workbench.widgets.form import Form

_FEW = 5  # need no search
_MOST_SHOWN = 30
_USUAL = ("ambient", "fire", "C1", "C2")


def named_in(draft: Values, names: Sequence[str]) -> dict[str, str]:
    """Those that have a situation of their own."""
    said = draft.get("situations")
    return {name: said[name] for name in names if said.get(name)} if isinstance(said, dict) else {}


def keys_by_name(draft: Values, names: Sequence[str]) -> dict[str, Any]:
    """Of ``[load_table]``. With every name written, one that a later export adds is refused, not guessed."""
    named, usual = named_in(draft, names), draft.get("situation")
    if not (named or (names and usual != "any")):
        return {}
    return {"situations": {one: named.get(one, usual) for one in names}, "situation": None}


def take_up(draft: Values, names: Sequence[str]) -> list[str]:
    """Offer the earlier answers, and return the names that they lack.

    If they lack none, their commonest situation becomes the usual one again.
    """
    if not (named := named_in(draft, names)) or draft.get("situation"):
        return []
    if new := [one for one in names if one not in named]:
        return new
    for usual, _ in Counter(one for one in named.values() if one in _USUAL).most_common(1):
        draft.edit(
            {"situation": usual, "situations": {key: one for key, one in named.items() if one != usual}}
        )
    return []


def name_fields(form: Form, names: Sequence[str], means: Mapping[str, str]) -> None:
    """A choice for each name. Among many, a search finds them, and sets all that it has found."""
    draft, search = form.values, Values()
    if not (names[1:] or named_in(draft, names)):
        return
    # Those that differ from the usual come first, as do those that a new export has added.
    named, has_usual = named_in(draft, names), bool(draft.get("situation"))
    names = sorted(names, key=lambda one: (one in named) != has_usual)

    def found() -> list[str]:
        return [one for one in names if str(search.get("find", "")).casefold() in one.casefold()]

    def set_all(situation: str | None) -> dict[str, Any]:
        if situation:
            draft.edit({"situations": named_in(draft, names) | dict.fromkeys(found(), situation)})
        return {}

    def follow() -> None:
        matches = found()
        with listing.clear():
            usual: dict[str, Any] = {"kind": "choice", "choices": means, "default": "as above", "help": ""}
            for name in matches[:_MOST_SHOWN]:
                form.field(("situations", name), label=f"“{name}” is", **usual)
            if more := len(matches[_MOST_SHOWN:]):
                Words(f"{more} more. Type a part of their name to find them.", "muted", "p")
            elif not matches:
                Words("No combination has this in its name.", "muted", "p")

    if names[_FEW:]:
        finder = Form(form.page, search)
        finder.field(
            "find", label="Find names with", kind="text", default="such as fire", also=lambda _: {"all": None}
        )
        finder.field("all", label="All those found are", kind="choice", choices=means, also=set_all)
    listing = box("scrolls named")
    form.page.watch(search, follow)
    follow()
