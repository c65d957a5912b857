"""The entry point: finds the command, runs it, and turns errors into exit statuses."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from bondfire.cli.help import CommandsByTask, OptionsBySubject
from bondfire.cli.streams import lost_output, prepare_streams
from bondfire.errors import InputError, SolverError, public_errors
from bondfire.version import __version__
from thermal.machine import ONE_THREAD
from thermal.ranks import on_first_rank

# Each has a module in the folder named, which loads only when it runs.
COMMANDS = {
    "app": ("tools", "Open the workbench on a folder of your files."),
    "resistance": ("fastening", "The bond's resistance in fire, N⁰_Rk,p,fi."),
    "profile": ("fastening", "The temperatures along the bond."),
    "table": ("studies", "Tabulate resistances by diameter, depth and time."),
    "compare-products": ("studies", "Set products and published tables side by side."),
    "depth": ("studies", "The least embedment depth that carries a load in fire."),
    "failure": ("studies", "How long a load is carried in fire."),
    "uncertainty": ("studies", "How far the resistance scatters with uncertain inputs."),
    "check": ("fastening", "Verify a whole fastening, cold and in fire."),
    "optimise": ("studies", "Find the sizes, grades and depths that would pass."),
    "project": ("studies", "Check many fastenings, with one report and a schedule."),
    "benchmark": ("assessment", "Run the benchmark of TR 082 Annex A.2 for a mortar."),
    "benchmark-steel": ("assessment", "Compare the steel's factors with TR 082 Annex B."),
    "converge": ("studies", "Estimate a result's numerical error, as TR 082 asks."),
    "verify": ("assessment", "Run the solver on problems whose answers are known."),
    "compare": ("assessment", "Compare the model with your own furnace test."),
    "fit": ("assessment", "Fit a mortar's curve to heated pull-out tests."),
    "starter": ("tools", "Write an input file to fill in, such as a product's."),
    "schema": ("tools", "Print the JSON Schema of an input file."),
    "dossier": ("assessment", "Write fire tables and their evidence, for an assessment."),
    "reproduce": ("assessment", "Recompute a dossier, to check it."),
    "rebar": ("rebar", "Design laps and anchorages of post-installed bars."),
    "cache": ("tools", "Inspect or clear the stored temperatures."),
    "doctor": ("tools", "Check the installation."),
}


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"bondfire {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """Fire resistance of bonded fasteners in concrete, to EOTA TR 082.

    To begin, open the workbench: bondfire app my-work

    'bondfire COMMAND --help' gives a command's options, and an example.

    Lengths are mm, times minutes, forces kN and temperatures °C.

    Exit status: 0 done, 1 a criterion not met, 2 bad input, 3 the solver or the installation failed.
    """


def build_app(chosen: str | None) -> typer.Typer:
    """The application with the ``chosen`` command loaded, and the others listed by name alone."""
    app = typer.Typer(
        cls=CommandsByTask,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    app.callback()(_root)
    for name, (folder, summary) in COMMANDS.items():
        command = (
            import_module(f"bondfire.cli.{folder}.{name.replace('-', '_')}").command
            if name == chosen
            else lambda: None
        )
        if isinstance(command, typer.Typer):
            for one in command.registered_commands:
                one.cls = OptionsBySubject
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, cls=OptionsBySubject, short_help=summary)(command)
    return app


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit status."""
    chosen = next((word for word in arguments if not word.startswith("-")), None)
    try:
        with public_errors():
            build_app(chosen)(args=list(arguments), prog_name="bondfire")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
    except (InputError, SolverError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 3
    except KeyboardInterrupt:  # while the command loads; Typer answers the same once it runs
        return 130
    except MemoryError:
        print("error: the machine ran out of memory. No result is given", file=sys.stderr)
        return 3
    except Exception:  # left to Python, this would exit with 1, which says that a criterion was judged
        import traceback

        traceback.print_exc()
        print(
            "error: Bondfire failed unexpectedly. 'bondfire doctor' checks the installation", file=sys.stderr
        )
        return 3
    return 0


def main() -> None:
    """Set up the process, run its command line, and exit."""
    for name, value in ONE_THREAD.items():  # this must precede the import of NumPy
        os.environ.setdefault(name, value)
    # Importing makes many objects and no garbage; collecting them is a quarter of a short command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    prepare_streams()
    warnings.showwarning = lambda message, *_: print(f"warning: {message}", file=sys.stderr)
    status = on_first_rank(lambda: run(sys.argv[1:]))
    if failure := lost_output():
        print(f"error: standard output cannot be written: {failure.strerror}", file=sys.stderr)
        status = status if status and status > 1 else 2  # a verdict that nobody saw is none
    sys.exit(status)
