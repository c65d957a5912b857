"""``bondfire schema``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from bondfire.api.files import schema
from bondfire.cli import options as o
from bondfire.files import write_atomically
from bondfire.inputs.schema import FILES


def command(
    kind: Annotated[str, typer.Argument(help=f"The kind of file: {', '.join(FILES)}.")] = "mortar",
    out: Annotated[Path | None, o.text("--out", "Write it to a file.", "FILE.json")] = None,
    as_json: Annotated[bool, typer.Option("--json", hidden=True)] = False,  # it is JSON in any case
) -> None:
    """The JSON Schema of an input file. A first line `#:schema FILE.json` gives it to a TOML editor."""
    if out:
        write_atomically(out, json.dumps(schema(kind), indent=1, ensure_ascii=False) + "\n")
    if as_json or not out:
        print(json.dumps(schema(kind), indent=1))
