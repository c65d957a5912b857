"""``bondfire rebar``."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.rebar import (
    rebar_anchorage,
    rebar_benchmark,
    rebar_cover,
    rebar_dossier,
    rebar_lap,
    rebar_length,
)
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, progress_bar
from bondfire.cli.rebar import output
from bondfire.cli.rebar.case_output import print_cover
from bondfire.inputs.option import declared
from bondfire.inputs.rebar import BarDetail, JointSize, RebarOptions, SlabSize

command = typer.Typer(
    help="Post-installed reinforcing bars in fire: laps, anchorages and lengths.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
Product = Annotated[
    str, o.text("--product", "A rebar product file, or the bundled cstb-at-hp or eta-22-0892.", "PRODUCT")
]
_TIMES, _JSON = {"minutes": o.Minutes}, {"as_json": o.Json}
_HEAT = {name: o.flag(declared(RebarOptions)[name]) for name in ("conductivity", "accuracy")}
_LAYERS = {"protection": o.flag(declared(RebarOptions)["protection"])}
_WEAKEST = Annotated[
    float | None, o.number("--diameter", "Bar diameter. Default: that of the product's weakest bar.")
]
_LENGTHS = Annotated[
    Any, o.numbers("--length", "Bonded lengths. Default: from l_b,min until the steel governs.")
]
_DOSSIER_LISTS = {
    "diameter_mm": Annotated[Any, o.numbers("--diameter", "Bar diameters. Default: all of the product's.")],
    "cover_mm": Annotated[
        Any, o.numbers("--cover", "Anchorage: covers in the beam. Default: 10,20,30,40,60,80.")
    ],
    "lap_cover_mm": Annotated[Any, o.numbers("--lap-cover", "Lap: covers in the slab. Default: 40:300:10.")],
    "length_mm": _LENGTHS,
    "minutes": Annotated[Any, o.numbers("--minutes", "Times of fire. Default: 30,60,90,120,180,240.")],
    "issuer": o.Issuer,
}


def _answer(
    function: Callable[..., Any], show: Callable[[Any], None], as_json: bool = False, **given: Any
) -> Any:
    with progress_bar("Solving") as progress:
        result = function(progress=progress, **given)
    output.warn_of(result)
    print_json(result) if as_json else show(result)
    return result


@command.command()
@o.with_options(_TIMES, {"diameter_mm": _WEAKEST}, _JSON, SlabSize, RebarOptions)
def lap(
    product: Product,
    cover_mm: Annotated[Any, o.numbers("--cover", "Covers, such as 50,80 or 40:300:10.")],
    **options: Any,
) -> None:
    """Bond strength in fire of a lap, slab to slab."""
    _answer(rebar_lap, output.lap, product=product, cover_mm=cover_mm, **options)


@command.command()
@o.with_options({"length_mm": _LENGTHS}, _TIMES, _JSON, JointSize, RebarOptions)
def anchorage(
    product: Product,
    cover_mm: Annotated[Any, o.numbers("--cover", "Cover of the corner bar in the new beam.")],
    diameter_mm: o.Diameters,
    **options: Any,
) -> None:
    """Resistance in fire of an anchorage, beam to wall."""
    options |= {"cover_mm": cover_mm, "diameter_mm": diameter_mm}
    _answer(rebar_anchorage, output.anchorage, product=product, **options)


@command.command()
@o.with_options(_TIMES, _JSON, BarDetail, SlabSize, JointSize, RebarOptions)
def length(
    product: Product,
    joint: Annotated[
        str, o.text("--joint", "The joint: lap (slab to slab) or anchorage (beam to wall).", "NAME")
    ],
    diameter_mm: Annotated[float, o.number("--diameter", "Bar diameter, such as 12 or Ø12.")],
    cover_mm: Annotated[
        float, o.number("--cover", "Cover in the slab of a lap, or in the beam of an anchorage.")
    ],
    load_kn: Annotated[
        float,
        o.number("--load", "Design force in one bar at ambient temperature. Compression is negative.", "KN"),
    ],
    **options: Any,
) -> None:
    """The length that a force needs, cold and in fire.

    The exit status is 1 if no length is enough, or if a limit of the product is exceeded.
    """
    options |= {"joint": joint, "diameter_mm": diameter_mm, "cover_mm": cover_mm, "load_kn": load_kn}
    raise typer.Exit(0 if _answer(rebar_length, output.length, product=product, **options).passes else 1)


@command.command()
@o.with_options({"product": o.OptionalProduct}, _TIMES, _HEAT, _LAYERS)
def cover(
    case: Annotated[Path, typer.Argument(metavar="CASE.toml", help="A lap or an anchorage, with its loads.")],
    as_json: o.Json = False,
    plot: o.Plot = None,
    report: o.Report = None,
    **options: Any,
) -> None:
    """The least cover at which a case passes, at each time.

    The plot and the report are those of the check at the last time. Exit status 1 unless that passes.
    """
    check_names(plots=(plot,), report=report)
    with progress_bar("Solving") as progress:
        result = rebar_cover(case, progress=progress, **options)
    write_files(result.check, plot=plot, report=report)
    print_json(result) if as_json else print_cover(result)
    raise typer.Exit(0 if result.passes else 1)


@command.command()
@o.with_options(_HEAT)
def benchmark(
    as_json: o.Json = False,
    plot: o.Plot = None,
    as_published: Annotated[
        bool,
        typer.Option(
            "--as-published", help="Has no effect: the benchmark always follows the report to the letter."
        ),
    ] = True,
    **options: Any,
) -> None:
    """Compare the model with the tables of CSTB report MRF 18 26076859/B.

    The exit status is 1 if they differ by more than the limits that it prints.
    """
    check_names(plots=(plot,))
    with progress_bar("Solving") as progress:
        result = rebar_benchmark(progress=progress, **options)
    write_files(result, plot=plot)
    print_json(result) if as_json else output.benchmark(result)
    raise typer.Exit(0 if result.passes else 1)


@command.command()
@o.with_options(_DOSSIER_LISTS, _JSON, SlabSize, JointSize, RebarOptions)
def dossier(
    product: Product,
    out: Annotated[Path, o.text("--out", "The folder to write to. Its other files stay.", "DIR")],
    **options: Any,
) -> None:
    """Write all tables of a mortar as a dossier.

    The files are report.html, report.pdf, tables.xlsx and manifest.json.
    """
    _answer(rebar_dossier, output.dossier, product=product, out=out, **options)
