"""``bondfire table``."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.cli import options as o
from bondfire.cli import study_options as s
from bondfire.cli.artefacts import check_names
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes, warn
from bondfire.cli.study_options import down_or_dash
from bondfire.errors import SolverError
from bondfire.rounding import down
from bondfire.studies.plan import MAX_SOLVES, VARIED
from bondfire.studies.rows import Omitted, Row, time_name, variant
from bondfire.studies.sweep import Table, table

_Names = list[str] | None  # each flag may be repeated, and may hold several names between commas


@o.with_model_options(without=(*VARIED, "mesh"))
def command(
    study: Annotated[
        Path | None, typer.Argument(metavar="[STUDY.toml]", help="A study file. Options replace its keys.")
    ] = None,
    product: Annotated[_Names, o.text("--product", "Product files, or bundled names.", "LIST")] = None,
    diameter_mm: o.Diameters = None,
    hef_mm: o.Hefs = None,
    minutes: o.Minutes = None,
    alpha_sus: o.AlphaSus = None,
    grade: Annotated[
        _Names, o.text("--grade", "Adds steel failure: 8.8,A4-70,B500B and so on.", "LIST")
    ] = None,
    steel_method: s.SteelMethod = None,
    element: s.Element = None,
    show_steel: Annotated[bool, typer.Option("--show-steel", help="Print k_fi,s and σ_Rk,s,fi too.")] = False,
    segment_mm: s.Segment = None,
    temperature_range: o.TemperatureRange = None,
    as_json: o.Json = False,
    out: Annotated[
        list[Path] | None, o.text("--out", "Write the rows: .csv or .xlsx. May be repeated.", "FILE")
    ] = None,
    plot: o.Plot = None,
    workers: s.Workers = None,
    max_solves: Annotated[float, o.number("--max-solves", "Refuse a larger study.", "N")] = MAX_SOLVES,
    steel: Annotated[
        _Names, o.text("--steel", "carbon, stainless. Default: the grade's, or carbon.", "LIST")
    ] = None,
    thickness_mm: Annotated[
        Any, o.numbers("--thickness", "Members. Default: the product's least, else 2.5·h_ef.")
    ] = None,
    edge_mm: Annotated[Any, o.numbers("--edge", "Distances to a side face that is in the fire.")] = None,
    conductivity: Annotated[
        _Names, o.text("--conductivity", "Concrete: 2023 (default), lower, upper.", "LIST")
    ] = None,
    moisture_percent: Annotated[Any, o.numbers("--moisture", "Concrete, % by weight. Default: 1.5.")] = None,
    density_kg_m3: Annotated[Any, o.numbers("--density", "Concrete, kg/m³. Default: 2500.")] = None,
    fire: Annotated[
        _Names,
        o.text("--fire", "iso834 (default), hydrocarbon, external, astm-e119, furnace records.", "LIST"),
    ] = None,
    **options: Any,
) -> None:
    """Resistances in fire for every combination of the lists. Each cell is solved for its own geometry."""
    check_names(plots=(plot,), tables=out or ())
    if plot and minutes:
        from bondfire.reports.plots.table import check_panels

        check_panels(len(minutes))
    with _resumable(options["cache"]), progress_bar("Solving") as progress:
        result = table(
            study,
            product=product or None,
            diameter_mm=diameter_mm,
            hef_mm=hef_mm,
            minutes=minutes,
            grade=grade or None,
            steel_method=steel_method,
            element=element,
            alpha_sus=alpha_sus,
            segment_mm=segment_mm,
            temperature_range=temperature_range,
            workers=workers,
            max_solves=max_solves,
            progress=progress,
            steel=steel or None,
            thickness_mm=thickness_mm,
            edge_mm=edge_mm,
            conductivity=conductivity or None,
            moisture_percent=moisture_percent,
            density_kg_m3=density_kg_m3,
            fire=fire or None,
            **options,
        )
    if not result.failed:  # a file that lacks cells could pass for a whole one
        _write(result, out or (), plot)
    print_json(result) if as_json else _print(result, show_steel)
    if result.failed:
        first = result.failed[0]
        raise SolverError(
            f"{len(result.failed)} of the cells failed, so no file is written. The first is "
            f"{_name(first, result)}: {first.reason}. The same command solves only the cells that are missing"
        )


def _write(result: Table, tables: Sequence[Path], plot: Path | None) -> None:
    for path in tables:
        from bondfire.reports.sheets.table import write_rows

        write_rows(result, path)
    if plot:
        from bondfire.reports.plots.style import save_figure
        from bondfire.reports.plots.table import table_figure

        save_figure(table_figure(result), plot)


@contextmanager
def _resumable(cached: bool) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        if cached:
            warn("interrupted. The same command goes on from the solutions that the cache holds")
        raise


def _print(result: Table, show_steel: bool) -> None:
    for index, (_, group) in enumerate(groupby(result.rows, lambda row: variant(row, result.varied))):
        if index:
            say()
        rows = list(group)
        first = rows[0]
        shown = [key for key in ("product", "grade", "fire", "steel", "edge_mm") if getattr(first, key)]
        keys = dict.fromkeys((*shown, *result.varied))
        say(variant(first, tuple(keys)) + (" (outside TR 082)" if first.outside_tr082 else ""))
        _print_steel(rows) if show_steel and first.grade else _print_matrix(rows)
    _print_omitted("Skipped", result.skipped, result)
    _print_omitted("FAILED", result.failed, result)
    engine = f" Engine: {result.engine}." if result.engine else ""
    say_notes([f"Resistances are rounded down.{engine}", *result.notes])


def _print_matrix(rows: Sequence[Row]) -> None:
    """One line for each size, and a group of columns for each time."""
    sided, graded = any(row.hottest_side_kn != row.n0_rk_p_fi_kn for row in rows), bool(rows[0].grade)
    columns: dict[str, Callable[[Row], object]] = {
        "bond": lambda row: down(row.n0_rk_p_fi_kn),
        **({"hot side": lambda row: down(row.hottest_side_kn)} if sided else {}),
        **(
            {"steel": lambda row: down_or_dash(row.n_rk_s_fi_kn), "lower": lambda row: row.governs or "–"}
            if graded
            else {}
        ),
    }
    say(
        "In kN: bond is N⁰_Rk,p,fi"
        + (", hot side the same at the rod's hottest side" if sided else "")
        + (", steel is N_Rk,s,fi" if graded else "")
    )
    sizes = [list(group) for _, group in groupby(rows, lambda row: (row.diameter_mm, row.hef_mm))]
    headers = [
        f"{time_name(row.minutes, row.outside_tr082) if name == 'bond' else ''}\n{name}"
        for row in sizes[0]
        for name in columns
    ]
    say()
    print_table(
        ["d\nmm", "h_ef\nmm", "h\nmm", *headers],
        ([*_size(times[0]), *(cell(row) for row in times for cell in columns.values())] for times in sizes),
    )


def _print_steel(rows: Sequence[Row]) -> None:
    columns: dict[str, Callable[[Row], object]] = {
        "time\nmin": lambda row: f"{row.minutes:g}",
        "θ_s\n°C": lambda row: f"{row.steel_temperature_c:.0f}",
        "k_fi,s\nat θ_s": lambda row: down_or_dash(row.k_fi_s, 4),
        "k_fi,s\nAnnex B": lambda row: down_or_dash(row.k_fi_s_annex_b, 4),
        "σ_Rk,s,fi\nMPa": lambda row: down_or_dash(row.sigma_rk_s_fi_mpa, 0),
        "method": lambda row: row.steel_method,
        "N_Rk,s,fi\nkN": lambda row: down_or_dash(row.n_rk_s_fi_kn),
        "N⁰_Rk,p,fi\nkN": lambda row: down(row.n0_rk_p_fi_kn),
        "lower": lambda row: row.governs or "–",
    }
    say()
    print_table(
        ["d\nmm", "h_ef\nmm", "h\nmm", *columns],
        ([*_size(row), *(cell(row) for cell in columns.values())] for row in rows),
    )


def _print_omitted(title: str, cells: Sequence[Omitted], result: Table) -> None:
    if cells:
        say(f"\n{title}:")
        for cell in cells:
            say(f"  {_name(cell, result)}: {cell.reason}")


def _name(cell: Omitted, result: Table) -> str:
    return ", ".join(
        filter(None, (f"{cell.diameter_mm:g} × {cell.hef_mm:g} mm", variant(cell, result.varied)))
    )


def _size(row: Row) -> list[str]:
    return [f"{length_mm:g}" for length_mm in (row.diameter_mm, row.hef_mm, row.thickness_mm)]
