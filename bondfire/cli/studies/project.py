"""``bondfire project``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.project import project
from bondfire.cli import options as o
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_warnings
from bondfire.reports import project_wording as wording
from bondfire.studies.project.results import Project

_FLAGS = {
    "out": Annotated[Path | None, o.text("--out", "Write report.pdf and schedule.xlsx here.", "FOLDER")],
    "template": Annotated[
        Path | None,
        o.text("--template", "The case file from which each row of the table starts.", "CASE.toml"),
    ],
    "table_column": Annotated[
        str | None,
        o.text(
            "--table-column",
            "Your headings in the table, if they are not recognised, as in hef_mm=Depth.",
            "NAMES",
        ),
    ],
    "issuer": Annotated[
        Path | None,
        o.text("--issuer", "The issuer's file, with your company, logo and report number.", "FILE.toml"),
    ],
}
_NAME_LETTERS = 26


@o.with_options(_FLAGS, o.WORKERS)
def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A project file, or a table with a row for each fastening.")
    ],
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Check every fastening of a project. Exits with 1 unless each one is checked and passes."""
    with progress_bar("Checking") as progress:
        result = project(file, progress=progress, **options)
    print_json(result) if as_json else _print(result)
    if not result.passes:
        raise typer.Exit(1)


def _print(result: Project) -> None:
    say(result.name + (f", revision {result.revision}" if result.revision else "") + "\n")
    rows = [
        [
            one.name if len(one.name) <= _NAME_LETTERS else f"{one.name[: _NAME_LETTERS - 1]}…",
            wording.status(one),
            wording.utilisation(one),
            wording.mode(one),
        ]
        for one in result.fastenings
    ]
    print_table(["fastening", "status", "E_d/R_d", "governed by"], rows, left=(0, 1, 3))
    for one in result.fastenings:
        if one.error:
            say(f"\n{one.source} is not checked: {one.error}", fit=True)
        for reason in wording.gaps(one):
            say(f"\n? {one.name}: {reason.rstrip('.')}.", fit=True)
    say_warnings(result.warnings)
    say()
    say(result.verdict)
    say(
        f"Wrote {' and '.join(map(str, result.files))}."
        if result.files
        else "--out FOLDER writes the report."
    )
