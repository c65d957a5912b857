"""``--help`` leaves nothing out, and its examples can be typed."""

import re
import shlex

import pytest
import typer.main

from bondfire.cli.app import COMMANDS, build_app
from bondfire.cli.help import EXAMPLES


def command_of(name):
    first, *rest = name.split()
    command = typer.main.get_command(build_app(first)).commands[first]
    return command.commands[rest[0]] if rest else command


def test_every_command_is_listed_once(cli):
    listed = re.findall(r"(?m)^  ([a-z][a-z-]+)  ", cli("--help").out)
    assert sorted(listed) == sorted(COMMANDS)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_command_shows_each_option_once_and_an_example_that_it_accepts(name, cli):
    command, shown = command_of(name), cli(*name.split(), "--help").out
    options = [one for one in command.params if one.param_type_name == "option" and not one.hidden]
    assert sorted(re.findall(r"(?m)^  (--[\w-]+)", shown.partition("Example:")[2])) == sorted(
        ["--help", *(one.opts[0] for one in options)]
    )
    (example,) = re.findall(rf"(?m)^  bondfire {name} (.*)", shown)
    command.make_context(name, shlex.split(example))  # refuses an unknown flag, or a missing one
