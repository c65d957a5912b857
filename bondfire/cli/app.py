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

from bondfire.cli.streams import lost_output, prepare_streams
from bondfire.errors import InputError, SolverError, public_errors
from bondfire.version import __version__
from thermal.machine import ONE_THREAD
from thermal.ranks import on_first_rank

# Each has a module in the folder named, which loads only when it runs.
COMMANDS = {
    "app": ("tools", "Open the workbench in your browser, on a folder of your files."),
    "resistance": ("fastening", "Bond resistance in fire, N⁰_Rk,p,fi, of one fastener."),
    "profile": ("fastening", "Temperatures along the bonded length of a fastener."),
    "table": ("studies", "Resistances over diameters, depths and ratings."),
    "compare-products": ("studies", "Products and published tables side by side, with ratios."),
    "depth": ("studies", "The least embedment depth that carries a load in fire."),
    "failure": ("studies", "The time to failure under a load."),
    "uncertainty": ("studies", "How far the resistance scatters when its inputs are uncertain."),
    "check": ("fastening", "Verify a whole fastening, at ambient temperature and in fire."),
    "optimise": ("studies", "The sizes, grades, depths and products that pass a case, best first."),
    "project": ("studies", "Check many fastenings, with one report and a schedule."),
    "benchmark": ("assessment", "Judge the model against Table A.1, as TR 082 Annex A.2 requires."),
    "benchmark-steel": ("assessment", "Compare the computed steel factors with TR 082 Annex B."),
    "converge": ("studies", "The sensitivity analysis of TR 082: the numerical error of a result."),
    "verify": ("assessment", "Run the solver on published verification cases and closed forms."),
    "compare": ("assessment", "Compare the heat model with the thermocouples of your furnace test."),
    "fit": ("assessment", "Fit a bond law to heated pull-out tests."),
    "starter": ("tools", "Write a commented input file to fill in: a product, project and so on."),
    "schema": ("tools", "Print the JSON Schema of an input file."),
    "dossier": ("assessment", "Write a product's fire tables as a report, with a workbook."),
    "reproduce": ("assessment", "Recompute a dossier from its manifest."),
    "rebar": ("rebar", "Post-installed reinforcing bars: laps, anchorages and lengths."),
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

    To begin, try: bondfire resistance --product example --diameter 12 --hef 110

    Lengths are mm, times minutes, forces kN and temperatures °C. 'bondfire COMMAND --help' lists the options.

    Exit status: 0 done, 1 a criterion not met, 2 bad input, 3 the solver or the installation failed.
    """


def build_app(chosen: str | None) -> typer.Typer:
    """The application with the ``chosen`` command loaded, and the others listed by name alone."""
    app = typer.Typer(
        add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_root)
    for name, (folder, summary) in COMMANDS.items():
        command = (
            import_module(f"bondfire.cli.{folder}.{name.replace('-', '_')}").command
            if name == chosen
            else lambda: None
        )
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, short_help=summary)
        else:
            app.command(name, short_help=summary)(command)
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
