"""``bondfire profile``."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np

from bondfire.api.single import profile
from bondfire.cli import options as o
from bondfire.cli.artefacts import check_names, write_field, write_files
from bondfire.cli.output import print_json, print_table, progress_bar, say, say_model, say_notes
from bondfire.heat.temperatures import Profiles
from bondfire.inputs.options import HeatOptions

_ROWS = 24  # the most depths printed; the JSON and --out hold them all


@o.with_options(o.ROD, HeatOptions)
def command(
    case: o.CaseFile = None,
    as_json: o.Json = False,
    out: Annotated[
        Path | None,
        o.text("--out", "Write the temperature at every point of the bond: .csv or .xlsx.", "FILE"),
    ] = None,
    plot: o.Plot = None,
    section: o.Section = None,
    export: o.Export = None,
    **options: Any,
) -> None:
    """Temperatures along the bond of one fastener, or of each fastener of a case."""
    check_names(plots=(plot, section), tables=(out,), export=export)
    with progress_bar("Solving") as progress:
        result = profile(case, keep_field=bool(export or section), progress=progress, **options)
    write_field(result.solution, export=export, section=section)
    if out:
        _write_points(result, out)
    write_files(result, plot=plot)
    print_json(result) if as_json else _print(result)


def _write_points(result: Profiles, path: Path) -> None:
    from bondfire.reports.sheets.workbook import write_table

    header = ["diameter_mm", "hef_mm", "minutes", "fastener", "depth_mm", "temperature_c", "peak_c"]
    header += ["hottest_c"] * (sided := result.heat_model.model == "3d")
    rows = [
        [result.diameter_mm, result.hef_mm, one.minutes, one.fastener, *point]
        for one in result.profiles
        for point in zip(one.depth_mm, one.temperature_c, one.peak_c, *[one.hottest_c] * sided, strict=True)
    ]
    write_table(path, header, rows, name="Profiles")


def _print(result: Profiles) -> None:
    say(f"Temperature along the bond in °C, d = {result.diameter_mm:g} mm, h_ef = {result.hef_mm:g} mm")
    say_model(result.heat_model)
    step_mm = next(step for step in (5, 10, 20, 50, 100) if result.hef_mm / step <= _ROWS)
    depths_mm = np.append(np.arange(0, result.hef_mm - 1e-6, step_mm), result.hef_mm)
    fasteners = sorted({one.fastener for one in result.profiles})
    sided = result.heat_model.model == "3d"
    for fastener in fasteners:
        headers, columns = ["depth\nmm"], [[f"{depth:g}" for depth in depths_mm]]
        for one in (one for one in result.profiles if one.fastener == fastener):
            curves = (
                {"mean": one.temperature_c, "hottest": one.hottest_c} if sided else {"°C": one.temperature_c}
            )
            for name, curve in curves.items():
                headers.append(f"{one.minutes:g} min\n{name}")
                columns.append([f"{theta:.1f}" for theta in np.interp(depths_mm, one.depth_mm, curve)])
        say(f"\nFastener {fastener + 1}" if len(fasteners) > 1 else "")
        print_table(headers, zip(*columns, strict=True))
    say_notes(result.notes)
