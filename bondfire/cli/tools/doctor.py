"""``bondfire doctor``. It loads as little as it can, since anything may be broken."""

from typing import Annotated

import typer

from bondfire.api.machine import doctor
from bondfire.cli.output import print_json, say


def command(
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Report the versions and the engine, solve a known case, and name the remedy for what is broken."""
    result = doctor()
    if as_json:
        print_json(result)
    else:
        say(f"Bondfire {result.version}, Python {result.python}")
        say(f"{result.system}. Engine: {result.engine}.")
        say()
        for finding in result.findings:
            say(f"{finding.status:8} {finding.name}: {finding.detail}")
            if finding.remedy:
                say(f"{'':8} Remedy: {finding.remedy}")
        say()
        say("The installation works." if result.passes else "The installation is broken.")
    if not result.passes:
        raise typer.Exit(3)
