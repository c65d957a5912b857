"""``bondfire compare``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.measurements import compare
from bondfire.assessment.measurements.results import Agreement
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_notes
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.reports.sections.measurements import wording as words

_FURNACE = "The furnace's channels in LOG, whose mean is the fire. minutes=NAME chooses the times."
_TEST = {
    "sensor": o.Sensors,
    "fire_column": Annotated[str | None, o.text("--fire-column", _FURNACE, "NAMES")],
}


@o.with_options(o.ROD, BondOptions, HeatOptions, _TEST)
def command(
    log: Annotated[Path, typer.Argument(metavar="LOG", help="The logger's file: CSV or a workbook.")],
    case: o.CaseFile = None,
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    **options: Any,
) -> None:
    """Compare the heat model with each thermocouple of a furnace test. --product adds the effect in kN.

    The fire is ISO 834 unless --fire-column or --fire is given. With --thickness and no rod, the specimen is
    a plain slab. Nothing is fitted.
    """
    check_names(plots=(plot,), report=report)
    with progress_bar("Solving") as progress:
        result = compare(log, case, progress=progress, **options)
    write_files(result, plot=plot, report=report)
    print_json(result) if as_json else _print(result)


def _print(result: Agreement) -> None:
    say(f"{result.log}: {words.specimen_line(result)}")
    say_model(result.heat_model) if result.heat_model else say(f"Fire: {result.fire}.")
    say(f"\n{words.SIGNS}")
    heads = ["sensor", "place", "depth\nmm", "readings", "bias\nK", "RMS\nK", "worst\nK", "model is", "flags"]
    print_table(heads, words.sensor_rows(result), left=[0, 1, 7, 8])
    say(words.outcome(result))
    if result.resistances:
        say(f"\nN⁰_Rk,p,fi of {result.product}. A positive difference is unsafe.")
        heads = ["time\nmin", "rod", "sensors", "by the model\nkN", "by the sensors\nkN", "difference\nkN"]
        print_table(heads, words.worth_rows(result))
    say_notes(result.notes)
