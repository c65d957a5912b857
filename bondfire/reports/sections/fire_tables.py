"""A dossier's fire tables, and their numerical error."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bondfire.assessment.cell_errors import FLOOR_K, CellError
from bondfire.assessment.dossier import Contents
from bondfire.heat.model import Model
from bondfire.reports.document.model import Block, Figure, Paragraph, TableCell, Tabular
from bondfire.reports.plots.table import table_figure
from bondfire.reports.sections.wording import N0, chunks, listed
from bondfire.reports.text import Rich, Text, bold, prose, ref, sym
from bondfire.rounding import down, up
from bondfire.studies.rows import Row

_MOST_COLUMNS = 8
_MOST_PANELS = 6


def rating(row: Row) -> str:
    """R60 for the standard fire, to which alone a rating refers."""
    return f"{row.minutes:g} min" if row.outside_tr082 else f"R{row.minutes:g}"


def sustained_line(contents: Contents) -> Rich:
    """α_sus and ψ_sus,fire, as every table states them."""
    row = contents.table.rows[0]
    if row.alpha_sus is None:
        return sym(f"ψ_sus,fire = 1, which holds up to α_sus = {row.psi0_sus_fire:g}")
    return sym(f"ψ_sus,fire = {row.psi_sus_fire:.4g} for α_sus = {row.alpha_sus:g}")


def table_blocks(contents: Contents) -> list[Block]:
    """One table for each diameter, the plot, and the sizes that are left out."""
    lead = sym(
        "{} is the characteristic resistance of a single fastener to combined pull-out and concrete failure, "
        "in cracked concrete. It is the lower of the sum and the integral of Eq. (7.6), rounded down. Each "
        "depth has a solution of its own, in a member h thick; a thinner member is hotter. A zero is a bond "
        "that carries less than 0.01 kN. Other depths are to be calculated, not interpolated. The error is "
        "the largest of its row.",
        N0,
    )
    blocks: list[Block] = [Paragraph(lead)]
    for model in contents.models:
        blocks += _diameter_tables(contents, model)
    for times in chunks(contents.plan.minutes, _MOST_PANELS):
        part = replace(contents.table, rows=tuple(row for row in contents.table.rows if row.minutes in times))
        figure = table_figure(part)
        for axes in figure.axes:
            axes.locator_params(axis="x", nbins=7, integer=True)  # more would collide in half a page
        caption = N0 + f" against embedment depth after {listed(times)} min"
        blocks.append(Figure(caption, figure, height_mm=12 + 48 * math.ceil(len(times) / 2)))
    return blocks + ([_skipped_table(contents)] if contents.table.skipped else [])


def error_blocks(contents: Contents) -> list[Block]:
    """How the error of each cell is estimated, and the largest for each diameter and time."""
    method = sym(
        "Every size of the tables is solved again with half the cells each way and half the steps. At second "
        "order, the error is a third of the change in temperature; twice that is taken at each depth, plus "
        f"{FLOOR_K:g} K. The profile is shifted up and down by this band, and the larger change in {{}} is "
        "the cell's error. It is largest where a segment lies close to θ_max. For the size above, the larger "
        "of the two estimates counts. The tables are not reduced by it: {} gives it beside them, and the "
        "workbook for each cell.",
        N0,
        ref("tables"),
    )
    found: dict[tuple[float, float], list[CellError]] = {}
    for row, error in zip(contents.table.rows, contents.errors, strict=True):
        found.setdefault((row.diameter_mm, row.minutes), []).append(error)
    blocks: list[Block] = [Paragraph(method)]
    for times in chunks(contents.plan.minutes, _MOST_COLUMNS // 2):
        rows = [
            [
                f"{size:g}",
                *(up(max(error.error_k for error in found[size, t]), 1) for t in times),
                *(up(max(error.error_kn for error in found[size, t])) for t in times),
            ]
            for size in contents.diameters_mm
        ]
        header = ["d in mm", *[f"{t:g} min" for t in times] * 2]
        groups: list[Text | TableCell] = [
            "",
            *(TableCell(f"Error in {unit}", span=len(times)) for unit in ("K", "kN")),
        ]
        caption = f"Largest numerical error of any depth after {listed(times)} min, rounded up"
        blocks.append(Tabular(caption, header, rows, groups=groups))
    return blocks


def _diameter_tables(contents: Contents, model: Model) -> Iterator[Tabular]:
    """Each says all that its values rest on, since a table is often handed on by itself."""
    diameter_mm = model.diameter_mm
    service = contents.product.range_for(diameter_mm)
    by_depth: dict[float, list[tuple[Row, float]]] = {}
    for row, error in zip(contents.table.rows, contents.errors, strict=True):
        if row.diameter_mm == diameter_mm:
            by_depth.setdefault(row.hef_mm, []).append((row, error.error_kn))
    worked = (contents.worked.diameter_mm, contents.worked.hef_mm, contents.worked_cell.minutes)
    for part in chunks(contents.plan.minutes, _MOST_COLUMNS):
        lines = [
            [cell for cell in by_depth[hef_mm] if cell[0].minutes in part] for hef_mm in sorted(by_depth)
        ]
        rows: list[list[Text | TableCell]] = [
            [
                f"{line[0][0].hef_mm:g}",
                f"{line[0][0].thickness_mm:g}",
                *(_value(row) for row, _ in line),
                up(max(error_kn for _, error_kn in line)),
            ]
            for line in lines
        ]
        first, times = lines[0][0][0], [row for row, _ in lines[0]]
        basis = sym(
            f"τ_Rk,cr = {first.tau_rk_cr_mpa:g} MPa{{}}; {{}}; {{}} steel; ",
            f", for temperature range {service}" if service else "",
            sustained_line(contents),
            first.steel,
        )
        basis += first.fire + (", which is outside TR 082." if first.outside_tr082 else ".")
        basis += "".join(f" {note}" for note in model.notes() if note.code == "departures")
        if contents.product.status != "assessed":
            basis += f" {contents.product.status_line}"
        if diameter_mm == worked[0] and any(row.minutes == worked[2] for row in times):
            basis += sym(
                f" {{}} works through h_ef = {worked[1]:g} mm after {worked[2]:g} min.", ref("worked")
            )
        yield Tabular(
            N0 + f" of d = {diameter_mm:g} mm",
            [sym("h_ef in mm"), "h in mm", *map(rating, times), "Error in kN"],
            rows,
            align="cc" + "r" * (len(times) + 1),
            groups=[
                TableCell(f"d = {diameter_mm:g} mm", span=2),
                TableCell(N0 + " in kN", span=len(times)),
                "",
            ],
            notes=[basis, contents.benchmark.outcome],
        )


def _value(row: Row) -> Text:
    text = down(row.n0_rk_p_fi_kn)
    return bold(text) if float(text) else text


def _skipped_table(contents: Contents) -> Tabular:
    """Depths of one diameter that fail the same limit share a row."""
    depths_mm: dict[tuple[float, str], list[float]] = {}
    for cell in contents.skipped:
        reason = cell.reason.replace(f"hef_mm = {cell.hef_mm:g} ", "h_ef ", 1)
        depths_mm.setdefault((cell.diameter_mm, reason), []).append(cell.hef_mm)
    rows: list[list[Text]] = [
        [f"{diameter_mm:g}", listed(depths), prose(reason, Path(contents.product.place).name)]
        for (diameter_mm, reason), depths in sorted(depths_mm.items())
    ]
    header: list[Text] = ["d in mm", sym("h_ef in mm"), "Reason"]
    return Tabular("Sizes that are left out", header, rows, align="lLL", label="skipped")
