"""``bondfire rebar``."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.rebar import rebar_anchorage, rebar_benchmark, rebar_dossier, rebar_lap, rebar_length
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names
from bondfire.cli.output import print_json, progress_bar
from bondfire.cli.rebar import output as rebar_output

command = typer.Typer(
    help="Post-installed reinforcing bars in fire: laps, anchorages and lengths.",
    no_args_is_help=True,
    rich_markup_mode=None,
)


def _number(flag: str, help: str, metavar: str = "MM") -> Any:
    return Annotated[float | None, o.number(flag, help, metavar)]


def _word(flag: str, help: str) -> Any:
    return Annotated[str | None, o.text(flag, help, "NAME")]


def _switch(flag: str, help: str) -> Any:
    return Annotated[bool | None, typer.Option(flag, help=help, show_default=False)]


_SOLVER = {name: o.MODEL_OPTIONS[name] for name in ("conductivity", "accuracy")}
_RULES = {
    "as_published": _switch(
        "--as-published", "Follow the documents to the letter, also where they are unsafe."
    ),
    "concrete": _word("--concrete", "Strength class. Default: C20/25."),
    "bond": _word("--bond", "Bond conditions of EN 1992-1-1: good (default) or poor."),
    "fyk_mpa": _number("--fyk", "Yield strength of the bar. Default: 500.", "MPA"),
    "bar": _word(
        "--bar", "Steel in fire: cold-worked, hot-rolled or low-strain. Default: the lower of the first two."
    ),
    "gamma_s": _number("--gamma-s", "Partial factor of cold steel. Default: 1.15.", "FACTOR"),
    "gamma_m_fi": _number("--gamma-m-fi", "Partial factor in fire. Default: 1.", "FACTOR"),
    **_SOLVER,
}
_SLAB = {"thickness_mm": _number("--thickness", "Slab of a lap. Default: thick. A thinner one is hotter.")}
_JOINT = {
    "beam_width_mm": _number("--beam-width", "Default: 400."),
    "beam_height_mm": _number("--beam-height", "Default: 300."),
    "wall_thickness_mm": _number("--wall-thickness", "Default: thick. A thinner wall is hotter."),
    "wall_margin_mm": _number("--wall-margin", "Heated wall beside and below the beam. Default: 300."),
}
_DETAIL = {
    "fire_load_kn": _number("--fire-load", "Tension in one bar in fire. Default: --load.", "KN"),
    "drilling": _word("--drilling", "hammer (default), compressed-air or diamond, if the product covers it."),
    "drilling_aid": _switch("--drilling-aid", "The drill is guided, which lowers the least cover."),
    "alpha_235": _number(
        "--alpha-235", "α₂·α₃·α₅ of EN 1992-1-1, for the ambient length. Default: 1.", "0.7..1"
    ),
    "lapped_percent": _number(
        "--lapped-percent", "Lap: bars lapped in one section. Default: 100.", "PERCENT"
    ),
    "clear_distance_mm": _number("--clear-distance", "Lap: between the two bars. Default: at most 4·Ø."),
    "end_cover_mm": _number("--end-cover", "Lap: c₁, at the end of the existing bar. Default: --cover."),
    "wall_cover_mm": _number("--wall-cover", "Anchorage: from hole to wall edge. Default: margin + cover."),
}
Product = Annotated[str, o.text("--product", "A rebar product file, cstb-at-hp or eta-22-0892.", "PRODUCT")]
BeamCovers = Annotated[Any, o.numbers("--cover", "Cover of the corner bar in the new beam.")]
Lengths = Annotated[
    Any, o.numbers("--length", "Bonded lengths. Default: from l_b,min until the steel governs.")
]


@command.command()
@o.with_options(_SLAB | _RULES)
def lap(
    product: Product,
    cover_mm: Annotated[Any, o.numbers("--cover", "Covers, such as 50,80 or 40:300:10.")],
    minutes: o.Minutes = None,
    diameter_mm: Annotated[
        float | None, o.number("--diameter", "Default: the product's weakest bar.")
    ] = None,
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Bond strength in fire of a lap, slab to slab."""
    result = rebar_lap(
        product=product, cover_mm=cover_mm, minutes=minutes, diameter_mm=diameter_mm, **options
    )
    rebar_output.warn_of(result)
    print_json(result) if as_json else rebar_output.lap(result)


@command.command()
@o.with_options(_JOINT | _RULES)
def anchorage(
    product: Product,
    cover_mm: BeamCovers,
    diameter_mm: o.Diameters,
    length_mm: Lengths = None,
    minutes: o.Minutes = None,
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Resistance in fire of an anchorage, beam to wall."""
    with progress_bar("Solving") as progress:
        result = rebar_anchorage(
            product=product,
            cover_mm=cover_mm,
            diameter_mm=diameter_mm,
            length_mm=length_mm,
            minutes=minutes,
            progress=progress,
            **options,
        )
    rebar_output.warn_of(result)
    print_json(result) if as_json else rebar_output.anchorage(result)


@command.command()
@o.with_options(_DETAIL | _SLAB | _JOINT | _RULES)
def length(
    product: Product,
    joint: Annotated[str, o.text("--joint", "lap or anchorage.", "NAME")],
    diameter_mm: Annotated[float, o.number("--diameter", "Bar diameter, such as 12 or Ø12.")],
    cover_mm: Annotated[
        float, o.number("--cover", "Cover in the slab of a lap, or in the beam of an anchorage.")
    ],
    load_kn: Annotated[float, o.number("--load", "Design tension in one bar at ambient temperature.", "KN")],
    minutes: o.Minutes = None,
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """The length that a force needs, cold and in fire.

    Exit status 1 where no length is enough, or a limit of the product is passed.
    """
    with progress_bar("Solving") as progress:
        result = rebar_length(
            product=product,
            joint=joint,
            diameter_mm=diameter_mm,
            cover_mm=cover_mm,
            load_kn=load_kn,
            minutes=minutes,
            progress=progress,
            **options,
        )
    rebar_output.warn_of(result)
    print_json(result) if as_json else rebar_output.length(result)
    raise typer.Exit(0 if result.passes else 1)


@command.command()
@o.with_options(_SOLVER)
def benchmark(
    as_json: o.Json = False,
    plot: o.Plot = None,
    as_published: Annotated[bool, typer.Option("--as-published", help="Always so; may be left out.")] = True,
    **options: Any,
) -> None:
    """Compare with every cell of the CSTB report.

    Exit status 1 where a limit is not met.
    """
    check_names(plots=(plot,))
    with progress_bar("Solving") as progress:
        result = rebar_benchmark(progress=progress, **options)
    if plot:
        from bondfire.reports.plots.rebar import benchmark_figure
        from bondfire.reports.plots.style import save_figure

        save_figure(benchmark_figure(result), plot)
    print_json(result) if as_json else rebar_output.benchmark(result)
    raise typer.Exit(0 if result.passes else 1)


@command.command()
@o.with_options(_SLAB | _JOINT | _RULES)
def dossier(
    product: Product,
    out: Annotated[Path, o.text("--out", "The folder to write to. Its other files stay.", "DIR")],
    diameter_mm: Annotated[Any, o.numbers("--diameter", "Default: all of the product's.")] = None,
    cover_mm: Annotated[Any, o.numbers("--cover", "In the beam. Default: 10,20,30,40,60,80.")] = None,
    lap_cover_mm: Annotated[Any, o.numbers("--lap-cover", "In the slab. Default: 40:300:10.")] = None,
    length_mm: Lengths = None,
    minutes: Annotated[Any, o.numbers("--minutes", "Default: 30,60,90,120,180,240.")] = None,
    as_json: o.Json = False,
    **options: Any,
) -> None:
    """Write all tables of a mortar as a dossier.

    The files are report.html, report.pdf, tables.xlsx and manifest.json.
    """
    with progress_bar("Solving") as progress:
        result = rebar_dossier(
            product=product,
            out=out,
            diameter_mm=diameter_mm,
            cover_mm=cover_mm,
            lap_cover_mm=lap_cover_mm,
            length_mm=length_mm,
            minutes=minutes,
            progress=progress,
            **options,
        )
    rebar_output.warn_of_dossier(result)
    print_json(result) if as_json else rebar_output.dossier(result)
