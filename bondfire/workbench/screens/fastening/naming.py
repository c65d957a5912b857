"""The situation of each combination, for a table that tells it only by the name."""

from collections.abc import Mapping, Sequence
from typing import Any

from bondfire.workbench.state.values import Values
from bondfire.workbench.widgets.elements import Words, box
from bondfire.workbench.widgets.form import Form

_FEW = 5  # need no search
_MOST_SHOWN = 30
_MOST_WRITTEN = 200


def named_in(draft: Values, names: Sequence[str]) -> dict[str, str]:
    """Those that have a situation of their own."""
    said = draft.get("situations")
    return {name: said[name] for name in names if said.get(name)} if isinstance(said, dict) else {}


def keys_by_name(draft: Values, names: Sequence[str]) -> dict[str, Any]:
    """Of ``[load_table]``. With every name written, one that a later export adds is refused, not guessed."""
    if not (named := named_in(draft, names)):
        return {}
    if len(names) > _MOST_WRITTEN:
        return {"situations": named}
    return {"situations": {one: named.get(one, draft.get("situation")) for one in names}, "situation": None}


def name_fields(form: Form, names: Sequence[str], means: Mapping[str, str]) -> None:
    """A choice for each name. Among many, a search finds them, and sets all that it has found."""
    draft, search = form.values, Values()
    if not (names[1:] or named_in(draft, names)):
        return

    def found() -> list[str]:
        return [one for one in names if str(search.get("find", "")).casefold() in one.casefold()]

    def set_all(situation: str | None) -> dict[str, Any]:
        if situation:
            draft.edit({("situations", one): situation for one in found()})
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
