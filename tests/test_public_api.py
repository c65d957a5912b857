"""The public functions, arguments, flags and JSON keys. Run this file to record additions."""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import typer.main

import bondfire
from bondfire.cli.app import COMMANDS, build_app

RECORD = Path(__file__).with_name("public_api.json")


def arguments(function):
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if parameter.kind is parameter.VAR_KEYWORD:
            (options,) = typing.get_args(parameter.annotation)
            yield from options.__annotations__
        else:
            yield name
            if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
                yield f"{name} at {place}"
            if parameter.default is not parameter.empty:
                yield f"{name} is optional"


def keys(kind, path=""):
    if dataclasses.is_dataclass(kind):
        for field in dataclasses.fields(kind):
            if field.metadata.get("json", True):
                yield path + field.name
                yield from keys(field.type, f"{path}{field.name}.")
    assert not isinstance(kind, str), f"{path} has a quoted type, whose keys would go unrecorded"
    for inner in typing.get_args(kind) if typing.get_origin(kind) is not typing.Literal else ():
        yield from keys(inner, path)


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
            found[f"{name} JSON"] = keys(inspect.signature(function).return_annotation)
    for name in COMMANDS:
        found |= flags(name, typer.main.get_command(build_app(name)).commands[name])
    return {place: set(names) for place, names in found.items()}


def recorded():
    return {place: set(names) for place, names in json.loads(RECORD.read_text()).items()}


def lacking(wanted, offered):
    return {place: rest for place, names in wanted.items() if (rest := names - offered.get(place, set()))}


def test_nothing_that_was_released_has_gone():
    assert lacking(recorded(), present()) == {}


def test_every_addition_is_recorded():
    assert lacking(present(), recorded()) == {}, "run: ./run python tests/test_public_api.py"


if __name__ == "__main__":
    old, new = recorded(), present()
    both = {place: sorted(old.get(place, set()) | new.get(place, set())) for place in sorted(old | new)}
    lines = (f" {json.dumps(place)}: {json.dumps(names)}" for place, names in both.items() if names)
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")
