"""Declaring an option once, for keywords, flags, files and forms alike."""

import difflib
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool

from bondfire.errors import InputError, refusal
from bondfire.inputs.fields import Text, Within
from bondfire.inputs.values import parse_number, parse_switch, shown

# Takes a value, the option's name, and the folder where a relative path starts.
Reader = Callable[[Any, str, Path], Any]


@dataclass(frozen=True)
class Option:
    """``Annotated[float | None, Option("--moisture", "A full sentence.", Within(0, 3), default=1.5)]``.

    ``accepts`` is a range of numbers, some words, ``bool``, ``str``, or the reader of a name or a file.
    """

    flag: str
    help: str
    accepts: Within | tuple[str, ...] | type[bool] | type[str] | Reader
    default: float | str | bool | None = None  # what holds if it is left out: a value, or a rule in words
    metavar: str = ""
    _: KW_ONLY
    why: str = ""  # follows the limits in a refusal
    clause: str = ""
    checked_later: bool = False  # by the calculation, whose limits follow from the other inputs
    in_case: bool = False  # a key of a case's [thermal]
    in_study: Literal["", "one", "list"] = ""
    stored_as: Any = None  # the type of its key in a file, if not that which ``accepts`` implies

    @property
    def description(self) -> str:
        """The help, with the choices and the default."""
        choices = f" One of {_either(self.accepts)}." if isinstance(self.accepts, tuple) else ""
        default = f"{self.default:g}" if type(self.default) in (int, float) else self.default
        return self.help + choices + (f" Default: {default}." if default else "")

    @property
    def is_list(self) -> bool:
        return self.in_study == "list"

    @property
    def keyword_type(self) -> Any:
        if isinstance(self.accepts, Within):
            return float | str | None
        if self.accepts is bool:
            return bool | None
        return str | None if self.accepts is str or isinstance(self.accepts, tuple) else Any

    @property
    def file_type(self) -> Any:
        if self.stored_as:
            return self.stored_as
        if isinstance(self.accepts, Within):
            return Annotated[float, self.accepts]
        return Literal[self.accepts] if isinstance(self.accepts, tuple) else _STORED.get(self.accepts, Text)

    def key(self, kind: Any = None) -> Any:
        """The type and the field of its key in a file's model."""
        return (kind or self.file_type) | None, Field(None, description=self.description)

    def parse(self, value: Any, name: str, folder: Path = Path()) -> Any:
        """The value as the calculation takes it."""
        accepts: Any = self.accepts
        if isinstance(accepts, Within):
            number = parse_number(value, name)
            if not (self.checked_later or accepts.low <= number <= accepts.high):
                limits = f"from {accepts.low:g} to {accepts.high:g} {accepts.unit}".rstrip()
                raise refusal(name, number, limits + self.why, self.clause)
            return number
        if isinstance(accepts, tuple):
            if (word := str(value).strip().lower()) not in accepts and not self.checked_later:
                raise refusal(name, shown(word), _either(accepts))
            return word
        if accepts is bool:
            return parse_switch(value, name)
        return value if accepts is str else accepts(value, name, folder)


_STORED: dict[Any, Any] = {bool: StrictBool}


def _either(words: tuple[str, ...]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def declared(model: type) -> dict[str, Option]:
    """The options of a class, by the names of its fields."""
    return {
        name: extra
        for base in reversed(model.__mro__)
        for name, kind in getattr(base, "__annotations__", {}).items()
        for extra in getattr(kind, "__metadata__", ())
        if isinstance(extra, Option)
    }


@dataclass(frozen=True, kw_only=True)
class Options:
    """Base of a frozen set of options. None stands for one that was not given."""

    @classmethod
    def parse(cls, given: Mapping[str, Any], folder: Path = Path()) -> Self:
        """From a caller's keywords or a file's keys."""
        options = declared(cls)
        for name in given:
            if name not in options:
                near = difflib.get_close_matches(name, options, n=1)
                hint = f". Did you mean {near[0]}?" if near else ""
                raise InputError(f"{name} is not an option{hint}", field=name)
        set_ = {name: value for name, value in given.items() if value is not None}
        return cls(**{name: options[name].parse(value, name, folder) for name, value in set_.items()})

    @classmethod
    def take(cls, given: dict[str, Any]) -> Self:
        """Parse this set's keywords, and take them out of ``given``."""
        return cls.parse({name: given.pop(name, None) for name in declared(cls)})

    @property
    def given(self) -> dict[str, Any]:
        """Those that are set, in the order of the fields."""
        found = ((field.name, getattr(self, field.name)) for field in fields(self) if field.compare)
        return {name: value for name, value in found if value is not None}

    def over(self, base: Self) -> Self:
        """These options, and those of ``base`` where they are silent."""
        return replace(base, **self.given)

    def refuse(self, *names: str, because: str) -> None:
        """An option that would be ignored is refused, so that nobody believes it was applied."""
        for name in names or self.given:
            if getattr(self, name) is not None:
                raise InputError(f"{name} cannot be given{because}", field=name)
