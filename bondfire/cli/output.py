"""Printing. Results go to standard output; so do their warnings. Progress goes to standard error."""

import json
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from bondfire.notes import other_than_warnings, warnings_of
from bondfire.results import Result

if TYPE_CHECKING:
    from bondfire.heat.description import HeatModel

_PATIENCE_S = 0.7  # quicker work shows no progress
_PLAIN_PROGRESS_S = 10.0


def print_json(result: Result) -> None:
    """One strict JSON object."""
    print(json.dumps(result.to_dict(), indent=1, allow_nan=False))


def screen_width() -> int:
    """The terminal's columns, or 80 where there is none, and no more than is easy to read."""
    return max(20, min(110, shutil.get_terminal_size().columns))


def say(text: str = "", *, fit: bool = False) -> None:
    """A line or paragraph of plain text, wrapped for a terminal, and with ``fit`` for a file too."""
    text = _printable(text)
    if fit or sys.stdout.isatty():
        wrapper = textwrap.TextWrapper(screen_width(), subsequent_indent="  ", break_on_hyphens=False)
        text = "\n".join(map(wrapper.fill, text.split("\n")))
    print(text)


def warn(text: str) -> None:
    """A warning that is no part of the printed result, on standard error."""
    print(f"warning: {_printable(text)}", file=sys.stderr)


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[object]], *, left: Iterable[int] = ()
) -> None:
    """Aligned columns that are never cut or folded.

    A header may hold line breaks; ``left`` lists text columns.
    """
    heads = [header.split("\n") for header in headers]
    height = max(map(len, heads))
    head = list(zip(*(lines + [""] * (height - len(lines)) for lines in heads), strict=True))
    body = [[_printable(str(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*head, *body, strict=True)]
    aligns = ["<" if column in set(left) else ">" for column in range(len(widths))]
    for row in (*head, ["─" * width for width in widths], *body):
        print("  ".join(f"{c:{a}{w}}" for c, a, w in zip(row, aligns, widths, strict=True)).rstrip())


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yield a function that takes the share done: a bar on a terminal, and an occasional line in a log."""
    started = last = time.monotonic()
    draw: Callable[[float], None] | None = None

    def update(share: float) -> None:
        nonlocal draw, last
        now = time.monotonic()
        if not sys.stderr.isatty():
            if now - last > _PLAIN_PROGRESS_S:
                last = now
                print(f"{label}: {share:.0%}", file=sys.stderr, flush=True)
        elif now - started > _PATIENCE_S:
            draw = draw or stack.enter_context(_rich_bar(label))
            draw(share)

    with ExitStack() as stack:
        yield update


@contextmanager
def _rich_bar(label: str) -> Iterator[Callable[[float], None]]:
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(label), total=1.0)
        yield lambda share: bar.update(task, completed=share)


def _printable(text: str) -> str:
    """Users' text may hold control characters, which a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def say_model(described: "HeatModel", *, fit: bool = False) -> None:
    """The line that states the heat model behind a result."""
    version = described.versions.get(described.engine, "")
    say(
        f"{described.fire}, {described.steel} steel, member {described.thickness_mm:g} mm thick "
        f"({described.thickness_source}).",
        fit=fit,
    )
    say(
        f"Model: {described.model}, {described.accuracy} accuracy, "
        f"{described.nodes} nodes, {described.engine} {version}.",
        fit=fit,
    )


def say_warnings(notes: Iterable[str]) -> None:
    """The warnings among these notes, as a marked block. Call it right beside the numbers or the verdict."""
    for line in warning_lines(notes):
        say(line)


def warning_lines(notes: Iterable[str]) -> list[str]:
    """The lines of that block, or none."""
    found = warnings_of(notes)
    return ["\nWARNINGS:" if found[1:] else "\nWARNING:", *(f"! {one}" for one in found)] if found else []


def say_notes(notes: Sequence[str]) -> None:
    """The notes under a result: first its warnings, and apart from them the rest."""
    say_warnings(notes)
    say()
    for note in other_than_warnings(notes):
        say(f"- {note}")
