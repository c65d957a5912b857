"""TOML files: reading them, and checking them against a model with one clear error."""

import difflib
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, Literal, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import ErrorDetails

from bondfire.errors import InputError, parts_of
from bondfire.files import StrPath
from bondfire.inputs.fields import BadKey
from bondfire.inputs.text import decode, read_bytes
from bondfire.inputs.values import shown
from resistance.errors import OutOfScope

MAX_TOML_MB = 1
MAX_KEY_PARTS = 32  # tomllib's time grows with their square
_DEEP_KEY = re.compile(rf"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){{{MAX_KEY_PARTS}}}""")
Model = TypeVar("Model", bound=BaseModel)


class _UnknownKey(ValueError):
    """``_UnknownKey(key, the keys of that table)``."""


def _as_listed(value: Any, annotation: Any) -> Any:
    """One of a fixed set of words, typed in another case, in the set's own spelling."""
    if isinstance(value, str):
        for choice in get_args(annotation):
            word = choice if isinstance(choice, str) else _as_listed(value, choice)
            if word != value and word.casefold() == value.strip().casefold():
                return word
    return value


class Strict(BaseModel):
    """A frozen TOML table, in which an unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        known = {field.alias or name: field.annotation for name, field in cls.model_fields.items()}
        for key in data:
            if key not in known:
                raise _UnknownKey(str(key), list(known))
        return {key: _as_listed(value, known[key]) for key, value in data.items()}

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as JSON types. Validating this gives the same table again."""
        return self.model_dump(mode="json", exclude_unset=True, by_alias=True)


class Document(Strict):
    """The top level of a file."""

    format: Literal[1] = Field(1, description="The version of the file format. Leave it at 1.")


def read_toml(path: StrPath) -> dict[str, Any]:
    """The content of a TOML file."""
    return read_toml_text(path)[1]


def read_toml_text(path: StrPath) -> tuple[str, dict[str, Any]]:
    """The text of a TOML file, and its content."""
    text = decode(read_bytes(path, MAX_TOML_MB), path, "TOML text in UTF-8")
    if deep := _DEEP_KEY.search(text):
        line = text.count("\n", 0, deep.start()) + 1
        raise InputError(f"{path}, line {line}: has a key of over {MAX_KEY_PARTS} dotted parts: shorten it")
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}{_syntax_message(text, str(error))}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply, or has a number of thousands of digits") from None
    if not data:
        raise InputError(f"{path}: the file holds no keys: check that it was saved")
    return text, data


_REMEDIES = (
    (r"^```", "it is the fence of a code block: delete it, and the one at the end"),
    (r"[“”„‘’]", 'it has curly quotes: type straight ones, "'),
    (r"[\u00a0\u202f\u200b]", "it has a no-break or invisible space: type the line again"),
    (
        r"=\s*[+-]?[0-9]+,[0-9]",
        "it has a decimal comma: TOML needs a point, as in 12.5, and [8, 10] for a list",
    ),
    (r'"[^"]*\\', "a backslash in a path needs single quotes, or write / in its place"),
    (r"=\s*(True|False|TRUE|FALSE|yes|no)\b", "write true or false, in lower case"),
    (r"=\s*[−–]", "it has a typographic dash: type a plain minus, -"),
    (r"=\s*[+-]?\.[0-9]", "a number needs a digit before its point, as in 0.5"),
    (r"=\s*[0-9.]+\s*[^\W\d]", "write the number without its unit: the key carries that"),
    (r"=\s*\[?\s*(?!true|false)[^\W\d]", 'text needs quotes, as in concrete = "C25/30"'),
    (r"[{,]\s*[^\s\"=,]*[/Øø][^\s\"=]*\s*=", 'a key with / or Ø needs quotes, as in "C25/30" = 1.02'),
    (r"^[^=\[]*$", "each line must be key = value, a [table] or a # comment"),
)


def _syntax_message(text: str, error: str) -> str:
    found = re.search(r" \(at line ([0-9]+), column [0-9]+\)", error)
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip(" \t")
    code = line.split("#")[0][:500]
    remedy = next((words for pattern, words in _REMEDIES if re.search(pattern, code)), None)
    if error.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        remedy = "this key or table is given twice: keep one"
    reason = re.sub(r" \(at [^()]*\)$", "", error)
    return f", line {number}: {shown(line)} is not valid TOML: {remedy or reason}"


def validate(model: type[Model], data: Any, place: StrPath) -> Model:
    """``data`` as a ``model``, or an InputError that names ``place``, the key, the value and the limit.

    A validator's ValueError ends the sentence "key = value …", as in "must be above 0". One raised by a
    whole table's validator stands alone; ``BadKey`` and ``OutOfScope`` point at a key within the table.
    """
    version = data.get("format", 1) if isinstance(data, Mapping) and issubclass(model, Document) else 1
    if version != 1 or isinstance(version, bool):
        remedy = ", without quotes" if version == "1" else ". A later format needs a later Bondfire"
        raise InputError(f"{place}: format = {shown(version)} must be 1{remedy}")
    try:
        return model.model_validate(data)
    except ValidationError as error:
        message = _message(model, data, error.errors()[0])
        raise InputError(f"{place}: {message}", place=place, **parts_of(message)) from None


_COMPLAINTS = {
    "finite_number": "must be a finite number",
    "string_type": "must be text, in quotes",
    "string_too_short": "must not be empty",
    "string_pattern_mismatch": "must be one line of plain text",
    **dict.fromkeys(("float_type", "float_parsing"), "must be a number, with a decimal point and no comma"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false"),
    **dict.fromkeys(("model_type", "dict_type"), "must be a table"),
    **dict.fromkeys(("list_type", "tuple_type"), "must be a list, in [ ]"),
}


def _message(model: type[BaseModel], data: Any, error: ErrorDetails) -> str:
    missing = error["type"] == "missing"
    key = _key(data, error["loc"], missing)
    within = f"{key}." if key else ""
    cause = error.get("ctx", {}).get("error")
    if missing:
        return f"{key} is missing: add it"
    if isinstance(cause, _UnknownKey):
        name, known = cause.args
        label = name if name.isprintable() and len(name) < 60 else shown(name)
        return f"{within}{label} is not a known key. {_suggestion(model, name, known)}"
    if isinstance(cause, BadKey):
        return f"{within}{cause.args[0]}{cause.args[1]}"
    if isinstance(cause, OutOfScope):
        return f"{within}{cause}" if isinstance(error["input"], Mapping) else f"{key}: {cause}"
    if cause is not None and (isinstance(error["input"], Mapping) or isinstance(cause, InputError)):
        return f"{key}: {cause}" if key else str(cause)
    general = re.sub(r"^\w+ should ", "must ", error["msg"]).replace(" after validation", "")
    complaint = cause or _COMPLAINTS.get(error["type"], general)
    return f"{key or 'the content'} = {shown(error['input'])} {complaint}"


def _key(data: Any, location: tuple[int | str, ...], missing: bool) -> str:
    """The dotted key of a location, without the names that pydantic gives to the members of a union."""
    key = ""
    for position, step in enumerate(location, 1):
        if isinstance(data, Mapping) and step in data:
            key, data = f"{key}.{step}", data[step]
        elif isinstance(data, list | tuple) and isinstance(step, int):
            key, data = f"{key}[{step}]", data[step] if step < len(data) else None
        elif missing and position == len(location):
            key = f"{key}.{step}"
    return key.removeprefix(".")


def _suggestion(model: type[BaseModel], key: str, known: list[str]) -> str:
    homes = [table for table, name in _all_keys(model) if name == key]
    if homes:
        return (
            f"It belongs under [{homes[0]}]." if homes[0] else "It belongs at the top, above every [table]."
        )
    near = [name for name in known if name.startswith(f"{key.lower()}_")]
    near = near or difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.5)
    return f"Did you mean {near[0]}?" if near else f"The keys here are {', '.join(known)}."


def _all_keys(annotation: Any, table: str = "") -> Iterator[tuple[str, str]]:
    """(table, key) of every field in and below a type."""
    inner = get_args(annotation)
    if not inner and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield from ((table, field.alias or name) for name, field in annotation.model_fields.items())
        for name, field in annotation.model_fields.items():
            yield from _all_keys(field.annotation, f"{table}.{field.alias or name}".removeprefix("."))
    named = getattr(annotation, "__origin__", None) is dict
    for member in inner:
        yield from _all_keys(member, f"{table}.NAME" if named else table)
