"""``bondfire app``."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[
        Path,
        typer.Argument(metavar="[FOLDER]", help="Your products, cases and studies. It is made if it is new."),
    ] = Path(),
    port: Annotated[
        int | None,
        typer.Option(
            "--port", metavar="N", min=0, max=65535, help="The local port. Default: any that is free."
        ),
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """The workbench: Bondfire in your browser. It runs on this computer alone, until you press Ctrl-C."""
    from bondfire.workbench.server.launch import serve

    serve(folder, port or 0, open_browser=not no_browser)
