"""The public functions, arguments, defaults, flags, JSON keys and attributes. Run this to record more."""

import dataclasses
import inspect
import json
import sys
import types
import typing
from functools import cached_property
from pathlib import Path

import typer.main

import bondfire
from bondfire.cli.app import COMMANDS, build_app

RECORD = Path(__file__).with_name("public_api.json")
PACKAGES = ("bondfire", "benchmarks", "meshes", "resistance", "thermal")
PRIVATE = ("_", "model_config", "model_post_init")  # the last two are Pydantic's


def ours(kind):
    return inspect.isclass(kind) and kind.__module__.partition(".")[0] in PACKAGES


def resolved(kind, owner):
    """An annotation without quotes. A name imported only for type checking is sought in our packages."""
    holder = types.SimpleNamespace(__annotations__={"kind": kind})
    names = dict(vars(sys.modules[owner.__module__]))
    while True:
        try:
            return typing.get_type_hints(holder, names)["kind"]
        except NameError as error:
            modules = [module for name, module in sys.modules.items() if name.partition(".")[0] in PACKAGES]
            found = [vars(module)[error.name] for module in modules if error.name in vars(module)]
            assert found, f"{owner} has a quoted type, {error.name}, whose names would go unrecorded"
            names[error.name] = found[0]


def returned(function):
    return resolved(function.__annotations__.get("return"), function)


def classes(kind):
    """Our classes in an annotation, such as Row in ``tuple[Row, ...] | None``."""
    if ours(origin := typing.get_origin(kind) or kind):
        yield origin
    if origin is not typing.Literal:
        for inner in typing.get_args(kind):
            yield from classes(inner)


def arguments(function):
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind is parameter.VAR_KEYWORD:
            for options in classes(resolved(parameter.annotation, function)):
                yield from options.__annotations__
                yield from (f"{option} is optional" for option in options.__optional_keys__)
        else:
            yield name
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name} at {place}"
            if parameter.default is not parameter.empty:
                yield f"{name} is optional"
                yield f"{name} = {parameter.default!r}"


def members(kind):
    """Each public name of a class, with its type and its role: "key" of the JSON, input "field", or None."""
    found = {}
    for base in filter(ours, reversed(kind.__mro__)):
        for name, value in vars(base).items():
            if isinstance(value, property | cached_property):
                found[name] = returned(getattr(value, "fget", None) or value.func), None
            elif inspect.isroutine(value):
                found[f"{name}()"] = None, None
            else:
                found[name] = None, None
        for name, annotation in inspect.get_annotations(base).items():
            if not name.startswith("_"):
                found[name] = resolved(annotation, base), None
    for field in dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ():
        if field.name in found and field.metadata.get("json", True):
            found[field.name] = found[field.name][0], "key"
    for name, field in getattr(kind, "model_fields", {}).items():
        found[name] = field.annotation, "field"
    return {name: entry for name, entry in found.items() if not name.startswith(PRIVATE)}


def keys(annotation, path=""):
    for kind in classes(annotation):
        for name, (inner, role) in members(kind).items():
            if role == "key":
                yield path + name
                yield from keys(inner, f"{path}{name}.")


def attributes(annotation, path=""):
    """What is outside the JSON. Keys and input fields are followed to the end, all else for one level."""
    for kind in classes(annotation):
        for name, (inner, role) in members(kind).items():
            if role != "key":
                yield path + name
            if role:
                yield from attributes(inner, f"{path}{name}.")
            else:
                yield from (f"{path}{name}.{below}" for part in classes(inner) for below in members(part))


def flags(name, command):
    yield (
        f"bondfire {name}",
        [flag for option in command.params for flag in (*option.opts, *option.secondary_opts)],
    )
    for inner, subcommand in getattr(command, "commands", {}).items():
        yield from flags(f"{name} {inner}", subcommand)


def present():
    found = {"__all__": bondfire.__all__}
    for name in bondfire.__all__:
        if inspect.isfunction(function := getattr(bondfire, name)):
            found[f"{name}()"] = arguments(function)
            # Each of several kinds of result keeps its own promises, so that one cannot stand in for another.
            result = returned(function)
            first, *others = typing.get_args(result) if isinstance(result, types.UnionType) else [result]
            for place, kind in ((name, first), *((f"{name} as {one.__name__}", one) for one in others)):
                found[f"{place} JSON"], found[f"{place} attributes"] = keys(kind), attributes(kind)
    for name in COMMANDS:
        found |= flags(name, typer.main.get_command(build_app(name)).commands[name])
    return {place: set(names) for place, names in found.items()}


def recorded():
    return {place: set(names) for place, names in json.loads(RECORD.read_text()).items()}


def lacking(wanted, offered):
    return {place: rest for place, names in wanted.items() if (rest := names - offered.get(place, set()))}


def additions():
    """An option of ``**options`` has no recorded default, and may also be a parameter that is None."""
    known = recorded()
    for names in known.values():
        optional = (name.removesuffix(" is optional") for name in names if name.endswith(" is optional"))
        names |= {f"{name} = None" for name in optional}
    return lacking(present(), known)


def test_nothing_that_was_released_has_gone():
    assert lacking(recorded(), present()) == {}


def test_every_addition_is_recorded():
    assert additions() == {}, "run: ./run python tests/test_public_api.py"


if __name__ == "__main__":
    old, new = recorded(), present()
    both = {place: sorted(old.get(place, set()) | new.get(place, set())) for place in sorted(old | new)}
    lines = (f" {json.dumps(place)}: {json.dumps(names)}" for place, names in both.items() if names)
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
