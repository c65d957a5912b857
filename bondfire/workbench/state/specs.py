"""What a form needs to know of a key, taken from the file's model or from the option's declaration."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bondfire.inputs.fields import PerClass, PerRating, Within
from bondfire.inputs.option import Option, declared
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.values import F_CK_MPA, to_class
from bondfire.reports.keys import spelt
from bondfire.reports.text import Text, figure, sym
from bondfire.workbench.state.values import Key, steps_of

# "numbers" and "words" are lists typed with commas; "several" is a list of choices; "table" needs a grid.
InputKind = Literal["number", "numbers", "text", "words", "prose", "choice", "several", "switch", "table"]
_DEFAULT = re.compile(r"Default:? (.{1,32}?)\.(?: |$)")
_PROSE_LENGTH = 1000


@dataclass(frozen=True, kw_only=True)
class Spec:
    """``choices`` maps each value to its label. For a text they are only suggestions."""

    label: Text
    kind: InputKind = "text"
    unit: str = ""
    help: str = ""
    choices: Mapping[Any, str] | None = None
    default: Any = None  # what holds while the key is left out: a value, or a rule in words
    within: Within | None = None
    required: bool = False

    @property
    def explanation(self) -> str:
        """The help with the limits."""
        if not self.within:
            return self.help
        low, high = figure(self.within.low, 6), figure(self.within.high, 6)
        return f"{self.help} From {low} to {f'{high} {self.unit}'.rstrip()}.".lstrip()


def option_spec(name: str) -> Spec:
    """Of a keyword of ``HeatOptions``, ``BondOptions`` or ``SteelOptions``."""
    option = _options()[name]
    accepts, spec = option.accepts, _named(name, option.help, option.default)
    if isinstance(accepts, Within):
        return replace(spec, kind="number", within=accepts, unit=accepts.unit or spec.unit)
    if isinstance(accepts, tuple):
        return replace(spec, kind="choice", choices={word: word for word in accepts})
    return replace(spec, kind="switch") if accepts is bool else spec


def spec_of(model: type[BaseModel] | None, key: Key) -> Spec:
    """Of a key in a file of this model. A key that it lacks is an option's, or else only named."""
    name = next(step for step in reversed(steps_of(key)) if isinstance(step, str))
    if not (model and (field := _field(model, steps_of(key)))):
        return option_spec(name) if name in _options() else _named(name, "", None)
    parts = [*field.metadata, *_parts(field.annotation)]
    option, help = _options().get(name), field.description or ""
    stated = _DEFAULT.search(help)
    default = None if field.is_required() or field.default_factory else field.default
    if default in (None, (), ""):
        default = option.default if option and help == option.description else stated and stated[1]
    spec = replace(_named(name, help, default), required=field.is_required())
    is_list = any(part in (tuple, list) for part in parts)
    within = next((part for part in parts if isinstance(part, Within)), None)
    words = [word for part in parts if get_origin(part) is Literal for word in get_args(part)]
    if _model_in(field.annotation) or _is_nested(parts):
        return replace(spec, kind="table", within=within)
    if any(getattr(part, "func", None) is to_class for part in parts):
        words = list(F_CK_MPA)
    if within or float in parts or int in parts:
        unit = (within and within.unit) or spec.unit
        return replace(spec, kind="numbers" if is_list else "number", within=within, unit=unit)
    if words:
        return replace(spec, kind="several" if is_list else "choice", choices={w: _choice(w) for w in words})
    if bool in parts:
        return replace(spec, kind="switch")
    if Any in parts:  # a study's list of numbers
        return replace(spec, kind="numbers")
    if any((getattr(part, "max_length", 0) or 0) > _PROSE_LENGTH for part in parts) and not is_list:
        return replace(spec, kind="prose")
    return replace(spec, kind="words" if is_list else "text")


def keys_of(model: type[BaseModel], table: Key = ()) -> list[str]:
    """The keys of one table of a file, in the model's order."""
    inner = _model_in(field.annotation) if (field := _field(model, steps_of(table))) else model
    return [
        one.alias or name for name, one in (inner.model_fields if inner else {}).items() if name != "format"
    ]


def _options() -> dict[str, Option]:
    return declared(HeatOptions) | declared(BondOptions) | declared(SteelOptions)


def _named(name: str, help: str, default: Any) -> Spec:
    words, unit = spelt(name)
    label = sym(words) if "_" in words or not words.isascii() else words[:1].upper() + words[1:]
    return Spec(label=label, unit=unit, help=help, default=default)


def _choice(word: Any) -> str:
    return spelt(word)[0] if "_" in str(word) else str(word)


def _field(model: type[BaseModel], steps: tuple[str | int, ...]) -> FieldInfo | None:
    """A step that is no field, such as an index or a user's name for a table, is passed over."""
    field, inner = None, model
    for step in (step for step in steps if isinstance(step, str)):
        if field and not (inner := _model_in(field.annotation)):
            break
        found = next((one for name, one in inner.model_fields.items() if step == (one.alias or name)), None)
        if not (found or (field and {dict, Mapping} & set(map(get_origin, _parts(field.annotation))))):
            return None
        field = found or field
    return field


def _parts(annotation: Any) -> Iterator[Any]:
    """A type, and all that stands in it."""
    yield annotation
    if (origin := get_origin(annotation)) is not Literal:
        yield from [origin] if origin else []
        yield from annotation.metadata if isinstance(annotation, FieldInfo) else []
        for inner in get_args(annotation):
            yield from _parts(inner)


def _model_in(annotation: Any) -> Any:
    models = (part for part in _parts(annotation) if isinstance(part, type) and not get_origin(part))
    return next((part for part in models if issubclass(part, BaseModel)), None)


def _is_nested(parts: list[Any]) -> bool:
    """Whether it needs a grid: a list of lists, or values by diameter, rating or class."""
    is_keyed = any(part in (dict, Mapping) or isinstance(part, PerRating | PerClass) for part in parts)
    return is_keyed or sum(part is tuple for part in parts) > 1
