"""``bondfire starter``."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from bondfire.api.files import starter
from bondfire.cli import options as o
from bondfire.cli.output import print_json, say


def command(
    out: Annotated[
        Path | None, typer.Argument(metavar="[FILE.toml]", help="Where to write it. Default: print it.")
    ] = None,
    kind: Annotated[
        str, o.text("--kind", "mortar, screw, rebar, rebar-case, issuer or project.", "KIND")
    ] = "mortar",
    as_json: o.Json = False,
) -> None:
    """Write a commented input file to fill in. An existing file is never overwritten."""
    result = starter(out, kind=kind)
    if as_json:
        print_json(result)
    elif out:
        whose = "those of your ETA" if kind in ("mortar", "screw", "rebar") else "your own"
        say(f"Wrote {out}. Replace its values with {whose}.")
    else:
        sys.stdout.write(result.text)
