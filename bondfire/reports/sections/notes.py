"""A result's notes in a report: warnings in boxes beside the result, and the rest as a list."""

from collections.abc import Iterable, Sequence

from bondfire.language import phrase
from bondfire.notes import Note, other_than_warnings, warnings_of
from bondfire.reports.document.model import Block, Bullets, Callout
from bondfire.reports.keys import worded

_TITLES = {
    "departures": phrase("Not the model of Annex A.1"),
    "other-fire": phrase("The fire is not the standard fire"),
    "alternative": phrase("Another choice gives another result"),
    "judgement": "Engineering judgement",  # a check is only ever in English
    "unloaded": phrase("No fastener is loaded"),
    "mesh-shape": phrase("The mesh differs from the case"),
    "beyond-tests": phrase("The curve goes beyond its tests"),
    "above-tests": phrase("The curve goes beyond its tests"),
}


def warning_title(note: Note) -> str:
    return _TITLES.get(note.code, phrase("Warning"))


def warning_blocks(notes: Iterable[str], *users_words: str) -> list[Block]:
    """A box for each warning among these notes."""
    return [
        Callout("warning", warning_title(note), worded(note, *users_words)) for note in warnings_of(notes)
    ]


def note_blocks(notes: Sequence[str], *users_words: str) -> list[Block]:
    """The warnings, then a list of the other notes."""
    rest = [worded(note, *users_words) for note in other_than_warnings(notes)]
    return [*warning_blocks(notes, *users_words), *([Bullets(rest)] if rest else [])]
