"""``bondfire cache``."""

import typer

from bondfire.api.machine import cache_clear, cache_info
from bondfire.cli import options as o
from bondfire.cli.output import print_json, say
from bondfire.errors import InputError
from bondfire.installation.cache import CacheInfo

command = typer.Typer(rich_markup_mode=None)


@command.callback(invoke_without_command=True)
def _without_a_verb(context: typer.Context, as_json: o.Json = False) -> None:
    """The stored temperatures.

    BONDFIRE_CACHE names their folder, or is off; BONDFIRE_CACHE_MB bounds them.
    """
    if context.invoked_subcommand is None:
        info(as_json)
    elif as_json:
        raise InputError(f"--json goes last: bondfire cache {context.invoked_subcommand} --json")


@command.command()
def info(as_json: o.Json = False) -> None:
    """Show where the cache is, and how full."""
    _show(cache_info(), as_json)


@command.command()
def clear(as_json: o.Json = False) -> None:
    """Remove every stored solution."""
    _show(cache_clear(), as_json)


def _show(result: CacheInfo, as_json: bool) -> None:
    if as_json:
        print_json(result)
    elif result.folder is None:
        say("The cache is off, because BONDFIRE_CACHE says so.")
    else:
        say(f"{result.folder}")
        say(f"Solutions: {result.entries}, in {result.size_mb:.1f} of {result.limit_mb:g} MB.")
        say(f"Solver version {result.solver_version}. Entries of other versions are never read, and age out.")
