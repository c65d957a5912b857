"""``bondfire table``."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from pathlib import Path
from typing import Annotated, Any

import typer

from bondfire.api.studies import table
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_notes, say_warnings, warn
from bondfire.errors import SolverError
from bondfire.inputs.options import BondOptions, HeatOptions, SteelOptions
from bondfire.inputs.plan import MAX_SOLVES
from bondfire.notes import other_than_warnings
from bondfire.rounding import down, down_or_dash
from bondfire.studies.rows import Omitted, Row, time_name, variant
from bondfire.studies.sweep import Table

_PRODUCTS = {
    "product": Annotated[list[str] | None, o.text("--product", "Product files, or bundled names.", "LIST")]
}


@o.with_options(
    _PRODUCTS, o.SIZES, BondOptions, SteelOptions, HeatOptions, o.WORKERS, without=("mesh",), lists=True
)
def command(
    study: Annotated[
        Path | None, typer.Argument(metavar="[STUDY.toml]", help="A study file. Options replace its keys.")
    ] = None,
    show_steel: Annotated[
        bool,
        typer.Option(
            "--show-steel", help="With --grade: print the steel's temperature, k_fi,s and σ_Rk,s,fi too."
        ),
    ] = False,
    as_json: o.Json = False,
    out: Annotated[
        list[Path] | None, o.text("--out", "Write the rows: .csv or .xlsx. May be repeated.", "FILE")
    ] = None,
    plot: o.Plot = None,
    max_solves: Annotated[
        float,
        o.number(
            "--max-solves",
            "Refuse a study of more geometries than this, as a guard against a mistyped range.",
            "N",
        ),
    ] = MAX_SOLVES,
    **options: Any,
) -> None:
    """Resistances in fire for every combination of the lists. Each cell is solved for its own geometry."""
    check_names(plots=(plot,), tables=out or ())
    if plot and "minutes" in options:
        from bondfire.reports.plots.table import check_panels

        check_panels(len(options["minutes"]))
    with _resumable(options["cache"]), progress_bar("Solving") as progress:
        result = table(study, max_solves=max_solves, progress=progress, **options)
    if not result.failed:  # a file that lacks cells could pass for a whole one
        for path in out or ():
            from bondfire.reports.sheets.table import write_rows

            write_rows(result, path)
        write_files(result, plot=plot)
    print_json(result) if as_json else _print(result, show_steel)
    if result.failed:
        first = result.failed[0]
        raise SolverError(
            f"{len(result.failed)} of the cells failed, so no file is written. The first is "
            f"{_name(first, result)}: {first.reason}. The same command solves only the cells that are missing"
        )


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
        shown = [
            key
            for key in ("product", "grade", "fire", "protection", "steel", "edge_mm")
            if getattr(first, key)
        ]
        keys = dict.fromkeys((*shown, *result.varied))
        say(variant(first, tuple(keys)) + (" (outside TR 082)" if first.outside_tr082 else ""))
        _print_steel(rows) if show_steel and first.grade else _print_matrix(rows)
        _print_least(rows)
    say_warnings(result.warnings)
    _print_omitted("Skipped", result.skipped, result)
    _print_omitted("FAILED", result.failed, result)
    engine = f" Engine: {result.engine}." if result.engine else ""
    say_notes([f"Resistances are rounded down.{engine}", *other_than_warnings(result.notes)])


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


def _print_least(rows: Sequence[Row]) -> None:
    if sizes := {(row.diameter_mm, row.hef_mm): row for row in rows if row.least_kn is not None}:
        say("\nThe least bond resistance in the whole fire:\n")
        print_table(
            ["d\nmm", "h_ef\nmm", "h\nmm", "N⁰_Rk,p,fi\nkN", "reached by\nmin"],
            ([*_size(row), down_or_dash(row.least_kn), f"{row.least_minutes:g}"] for row in sizes.values()),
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
