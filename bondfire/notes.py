"""What a result says beside its numbers."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

from bondfire.language import Translatable, fill

# A warning says that a number may be wrong, a condition what it rests on, and a remark how it came about.
Weight = Literal["warning", "condition", "remark"]
_OWNER = "{owner}: "


class Note(Translatable):
    """A sentence that code can select by its ``code`` or ``weight``, and word again from its ``values``.

    Its text is ``template`` filled with the values, then the ``remedy``, which may name a flag or a command.
    Users' text goes in as a value, never as part of the template. A dossier translates the template, so it is
    one literal, and a value that holds our own words is a ``phrase``.
    """

    code: str
    template: str
    values: Mapping[str, Any]
    weight: Weight
    remedy: str

    def __new__(
        cls, code: str, template: str, /, *, weight: Weight = "remark", remedy: str = "", **values: Any
    ) -> Self:
        note = super().__new__(cls, f"{template.format_map(values)} {remedy}".rstrip())
        vars(note).update(code=code, template=template, values=values, weight=weight, remedy=remedy)
        return note

    def __getnewargs_ex__(self) -> tuple[tuple[str, str], dict[str, Any]]:  # for copy, and users' own pools
        return (self.code, self.template), {"weight": self.weight, "remedy": self.remedy, **self.values}

    def say(self, language: str) -> str:
        if language == "en":
            return str(self)
        own = self.template.removeprefix(_OWNER)
        parts = (self.template.removesuffix(own), own)
        remedy = self.remedy.say(language) if isinstance(self.remedy, Translatable) else None
        text = "".join(fill(part, self.values, language) for part in parts)
        return f"{text} {remedy or fill(self.remedy, {}, language)}".rstrip()

    @property
    def statement(self) -> str:
        """The sentence without its remedy."""
        return self.template.format_map(self.values)

    def of(self, owner: str) -> "Note":
        """The same note with a name in front, where several products or fastenings share a list."""
        template, values = _OWNER + self.template, {**self.values, "owner": owner}
        return Note(self.code, template, weight=self.weight, remedy=self.remedy, **values)


def distinct(notes: Iterable[Note | None]) -> tuple[Note, ...]:
    """The notes that there are, each once and in order."""
    return tuple(dict.fromkeys(filter(None, notes)))


def without(notes: Iterable[Note], *codes: str) -> tuple[Note, ...]:
    """The notes that have none of these codes."""
    return tuple(note for note in notes if note.code not in codes)


def warnings_of(notes: Iterable[str]) -> tuple[Note, ...]:
    """The warnings among these, each once."""
    return distinct(note for note in notes if isinstance(note, Note) and note.weight == "warning")


def other_than_warnings(notes: Iterable[str]) -> tuple[str, ...]:
    """What ``warnings_of`` leaves: conditions, remarks and plain sentences."""
    return tuple(note for note in notes if not warnings_of([note]))
