"""``bondfire uncertainty``."""

from pathlib import Path
from typing import Annotated, Any

from bondfire.api.uncertainty import uncertainty
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_notes, say_warnings
from bondfire.inputs.distributions import QUANTITIES
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.notes import other_than_warnings
from bondfire.reports import uncertainty_wording as words
from bondfire.studies.uncertainty.results import Uncertainty
from bondfire.studies.uncertainty.study import DEFAULT_SAMPLES, DEFAULT_SEED

_SAMPLING = {
    "vary": Annotated[
        list[str] | None,
        o.text("--vary", f"Vary only these inputs. There are {', '.join(QUANTITIES)}.", "NAMES"),
    ],
    "samples": Annotated[
        float | None,
        o.number(
            "--samples",
            f"How many solves, from 16 to 65536 and best a power of 2. Default: {DEFAULT_SAMPLES}.",
            "N",
        ),
    ],
    "seed": Annotated[
        float | None,
        o.number("--seed", f"The same seed draws the same random samples. Default: {DEFAULT_SEED}.", "S"),
    ],
    "distributions": Annotated[
        Path | None,
        o.text("--distributions", "A TOML file with your own distributions of the inputs.", "FILE"),
    ],
    "tests": Annotated[Path | None, o.text("--tests", "Pull-out tests whose scatter is sampled.", "FILE")],
    "exclude": Annotated[str | None, o.text("--exclude", "Numbers of the tests to leave out.", "LIST")],
    "load_kn": o.Load,
}
_Tornado = Annotated[
    Path | None,
    o.text(
        "--tornado",
        "Plot the effect of each input alone, from its 5 % to its 95 % value, at up to four times.",
        "FILE",
    ),
]


@o.with_options(o.ROD, _SAMPLING, BondOptions, SteelOptions, HeatOptions, o.WORKERS)
def command(
    as_json: o.Json = False,
    plot: o.Plot = None,
    tornado: _Tornado = None,
    report: o.Report = None,
    **options: Any,
) -> None:
    """How far the bond resistance scatters when the concrete, the fire and the mortar vary.

    With --load, it also gives the scatter of the time to failure.
    """
    check_names(plots=(plot, tornado), report=report)
    with progress_bar("Sampling") as progress:
        result = uncertainty(progress=progress, **options)
    write_files(result, plot=plot, report=report)
    if tornado:
        from bondfire.reports.plots.style import save_figure
        from bondfire.reports.plots.uncertainty import tornado_figure

        save_figure(tornado_figure(result), tornado)
    print_json(result) if as_json else _print(result)


def _print(result: Uncertainty) -> None:
    say(f"{result.product}: d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm")
    say_model(result.heat_model)
    say(f"\nN⁰_Rk,p,fi from {words.sampling_line(result)}. No percentile is a characteristic value.")
    print_table(
        ["time\nmin", "nominal\nkN", "5 %\nkN", "50 %\nkN", "95 %\nkN", "below nominal\n%", "at zero\n%"],
        map(words.spread_cells, result.results),
    )
    if failure := result.failure:
        say(f"\nTime to failure under {failure.load_kn:g} kN:")
        heads = ["nominal\nmin", "5 %\nmin", "50 %\nmin", "95 %\nmin", "below nominal\n%"]
        print_table(heads, [words.failure_cells(failure)])
        say(words.failure_line(failure))
    say_warnings(result.warnings)
    say("\nEach input's share of the variance of N⁰_Rk,p,fi:")
    times = (f"{one.minutes:g} min\n%" for one in result.results)
    print_table(["input", *times], words.share_rows(result.results), left=[0])
    say("\nDistributions:")
    for one in result.inputs:
        say(f"- {one.name} ({one.meaning}): {one.distribution.text}. {words.source_of(one)}.")
    say_notes([words.ROUNDING, *other_than_warnings(result.notes)])
