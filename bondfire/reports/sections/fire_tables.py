"""A dossier's fire tables, and their numerical error."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from bondfire.assessment.cell_errors import COARSER, FINER, CellError, second_solve
from bondfire.assessment.dossier import Contents
from bondfire.assessment.governing import STEEL_NAMES, Series, VariantGroup, key_of
from bondfire.heat.model import Model
from bondfire.language import Digits, num, said, tr
from bondfire.language.terms import fire_name
from bondfire.reports.document.model import Block, Figure, Paragraph, Section, TableCell, Tabular
from bondfire.reports.plots.table import table_figure
from bondfire.reports.refusals import skip_reason
from bondfire.reports.sections import governing
from bondfire.reports.sections.justification import reference
from bondfire.reports.sections.wording import N0, chunks, listed
from bondfire.reports.text import Rich, Text, bold, prose, ref, sym
from bondfire.rounding import down, up
from bondfire.studies.rows import Row

_MOST_COLUMNS = 8
_MOST_PANELS = 6
_MOST_LINES = 300  # about eight pages. Beyond it, the report prints the weakest variant alone


def rating(row: Row) -> str:
    """R60 for the standard fire, to which alone a rating refers."""
    return said(Digits(f"{row.minutes:g} min" if row.outside_tr082 else f"R{row.minutes:g}"))


def sustained_line(contents: Contents, group: VariantGroup | None = None) -> Rich:
    """α_sus and ψ_sus,fire, as every table states them."""
    row = contents.table.rows[0]
    own = group or min(contents.groups, key=lambda one: (not one.strengths_mpa, one.psi0_sus_fire))
    if row.alpha_sus is None:
        return sym(tr("ψ_sus,fire = 1, which holds up to α_sus = {limit:g}", limit=own.psi0_sus_fire))
    return sym(tr("ψ_sus,fire = {psi:.4g} for α_sus = {alpha:g}", psi=own.psi_sus_fire, alpha=row.alpha_sus))


def factors_text(contents: Contents, group: VariantGroup) -> Rich:
    """The variant, the sustained load, and the fire."""
    row, labels = contents.table.rows[0], governing.labels_text(group)
    fire = tr("{fire}, which is outside TR 082", fire=fire_name(row.fire)) if row.outside_tr082 else row.fire
    return (labels and f"{labels} ") + sustained_line(contents, group) + f"; {fire}."


def table_blocks(contents: Contents) -> list[Block]:
    """The steel, what governs, and the bond: a table for each diameter, and the plot."""
    lead = sym(
        tr(
            "{} is the characteristic resistance of a single fastener to combined pull-out and "
            "concrete failure, in cracked concrete. It is the lower of the sum and the integral of "
            "Eq. (7.6), rounded down. Each depth has a solution of its own, in a member h thick; a "
            "thinner member is hotter. A zero is a bond that carries less than 0.01 kN. Other depths "
            "are to be calculated, not interpolated. The error is the largest of its row."
        ),
        N0,
    )
    blocks: list[Block] = [Paragraph(lead)]
    groups: list[VariantGroup | None] = [group for group in contents.groups if group.strengths_mpa]
    lines = len(contents.table.rows) / len(contents.plan.minutes)
    if len(groups) > 1 and len(groups) * lines > _MOST_LINES:
        groups = [None]
        text = tr(
            "The tables here are for the weakest variant at each diameter, and so hold for all. The bond of "
            "another is higher in proportion to τ_Rk,cr·ψ_sus,fire ({}). The annex and the workbook tabulate "
            "each variant."
        )
        blocks.append(Paragraph(sym(text, ref("variants"))))
    for group in groups:
        for model in contents.models:
            if group is None or group.tau_rk_cr_mpa(model.diameter_mm):
                blocks += _diameter_tables(contents, model, group)
    for times in chunks(contents.plan.minutes, _MOST_PANELS):
        rows = (_with_steel(contents.series[0], row) for row in contents.table.rows if row.minutes in times)
        part = replace(contents.table, rows=tuple(rows))
        figure = table_figure(part)
        for axes in figure.axes:
            axes.locator_params(axis="x", nbins=7, integer=True)  # more would collide in half a page
        steel = STEEL_NAMES[contents.series[0].steel]
        title = tr(
            "N⁰_Rk,p,fi against embedment depth after {times} min, {steel}", times=listed(times), steel=steel
        )
        caption = governing.of_variant(sym(title), contents, None)
        if contents.series[0].grades:
            caption += ". " + tr("The steel is that of the weakest grade")
        blocks.append(Figure(caption, figure, height_mm=12 + 48 * math.ceil(len(times) / 2)))
    blocks += [_least_table(contents, one) for one in contents.series if contents.models[0].problem.to_peak]
    blocks += [_skipped_table(contents)] if contents.table.skipped else []
    if not any(series.grades for series in contents.series):
        return blocks
    return [
        Section(tr("Steel"), governing.steel_blocks(contents), label="steel"),
        Section(tr("What governs"), governing.governing_blocks(contents), label="governs"),
        Section(tr("Bond"), blocks, label="bond"),
    ]


def _least_table(contents: Contents, series: Series) -> Tabular:
    title = tr("Least N⁰_Rk,p,fi in the whole fire, {steel}", steel=STEEL_NAMES[series.steel])
    header = [tr("d in mm"), tr("h_ef in mm"), tr("N⁰_Rk,p,fi in kN"), tr("Reached by, in min")]
    unknown = [tr("not known"), "–"]
    lines = [
        [num(row.diameter_mm), num(row.hef_mm)]
        + (unknown if row.least_kn is None else [down(row.least_kn), num(row.least_minutes or 0)])
        for row in series.rows
        if row.minutes == contents.plan.minutes[-1]
    ]
    return Tabular(governing.of_variant(sym(title), contents, None), [*map(sym, header)], lines)


def _with_steel(series: Series, row: Row) -> Row:
    """With the resistance of the weakest grade, for the plot."""
    found = (series.steel_kn(grade, key_of(row)) for grade in series.grades)
    return replace(row, n_rk_s_fi_kn=min((kn for kn in found if kn is not None), default=None))


def error_blocks(contents: Contents) -> list[Block]:
    """How the error of each cell is estimated, and the largest for each diameter and time."""
    method = sym(
        tr(
            "Every size of the tables is solved again with half the cells each way and half the "
            "steps. At second order, the error is a third of the change in temperature; twice that "
            "is taken at each depth, plus {floor_k:g} K. The profile is shifted up and down by this "
            "band, and the larger change in {} is the cell's error. It is largest where a segment "
            "lies close to θ_max. For the size above, the larger of the two estimates counts. The "
            "tables are not reduced by it: {} gives it beside them, and the workbook for each cell.",
            floor_k=COARSER.floor_k,
        ),
        N0,
        ref("tables"),
    )
    found: dict[tuple[float, float], list[CellError]] = {}
    for series in contents.series:
        for row, error in zip(series.rows, series.errors, strict=True):
            found.setdefault((row.diameter_mm, row.minutes), []).append(contents.worst_error(row, error))
    blocks: list[Block] = [Paragraph(method)]
    if FINER in map(second_solve, contents.models):
        quadratic = tr(
            "Where the elements are quadratic, the second solve has a quarter more cells and steps instead, "
            "and the band is three times the change, plus {floor_k:g} K.",
            floor_k=FINER.floor_k,
        )
        blocks.append(Paragraph(quadratic))
    for times in chunks(contents.plan.minutes, _MOST_COLUMNS // 2):
        rows = [
            [
                num(size),
                *(up(max(error.error_k for error in found[size, t]), 1) for t in times),
                *(up(max(error.error_kn for error in found[size, t])) for t in times),
            ]
            for size in contents.diameters_mm
        ]
        header = [tr("d in mm"), *[num(t, unit="min") for t in times] * 2]
        groups: list[Text | TableCell] = [
            "",
            *(TableCell(tr("Error in {unit}", unit=unit), span=len(times)) for unit in ("K", "kN")),
        ]
        caption = tr(
            "Largest numerical error of any depth, steel and variant after {times} min, rounded up",
            times=listed(times),
        )
        blocks.append(Tabular(caption, header, rows, groups=groups))
    return blocks


def _diameter_tables(contents: Contents, model: Model, group: VariantGroup | None) -> Iterator[Tabular]:
    """The steels side by side, each below the steel resistance of its grades. No group means the weakest."""
    diameter_mm, steels = model.diameter_mm, contents.series
    found = {
        (series.steel, row.hef_mm, row.minutes): (row, error.error_kn)
        for series in steels
        for row, error in zip(series.rows, series.errors, strict=True)
        if row.diameter_mm == diameter_mm
    }
    depths_mm = sorted({hef_mm for _, hef_mm, _ in found})
    first = next(iter(found.values()))[0]
    factor = (group.factor(first) if group else None) or 1.0
    for times in chunks(contents.plan.minutes, _MOST_COLUMNS // len(steels)):
        rows = list(_steel_rows(steels, diameter_mm, times))
        for hef_mm in depths_mm:
            cells = [(series, *found[series.steel, hef_mm, t]) for series in steels for t in times]
            values = [_value(series, row, factor) for series, row, _ in cells]
            error = up(factor * max(error_kn for *_, error_kn in cells))
            rows.append([num(hef_mm), num(cells[0][1].thickness_mm), *values, error])
        ratings = [governing.ratings(contents)[minutes] for minutes in times]
        yield Tabular(
            governing.of_variant(sym(tr("N⁰_Rk,p,fi in kN of d = {d:g} mm", d=diameter_mm)), contents, group),
            [sym(tr("h_ef in mm")), tr("h in mm"), *ratings * len(steels), tr("Error")],
            rows,
            align="cc" + "r" * (len(times) * len(steels) + 1),
            groups=[
                TableCell(tr("d = {d:g} mm", d=diameter_mm), span=2),
                *(TableCell(governing.steel_title(series), span=len(times)) for series in steels),
                "",
            ],
            notes=[_basis(contents, model, group, first, times), reference(contents.scores)],
        )


def _steel_rows(
    steels: Sequence[Series], diameter_mm: float, times: Sequence[float]
) -> Iterator[list[Text | TableCell]]:
    for series in steels:
        for grade in series.grades:
            values = (
                governing.least_steel(series, grade, diameter_mm, t) if one is series else ""
                for one in steels
                for t in times
            )
            title = TableCell(sym(tr("N_Rk,s,fi of {}"), grade), "note", span=2)
            yield [title, *(TableCell(value, "note") for value in (*values, ""))]


def _basis(
    contents: Contents, model: Model, group: VariantGroup | None, first: Row, times: Sequence[float]
) -> Rich:
    """All that a table's values rest on, since a table is often handed on by itself."""
    tau_mpa = group.tau_rk_cr_mpa(first.diameter_mm) if group else first.tau_rk_cr_mpa
    basis: Rich = (
        governing.steel_legend(contents.series) + " " + sym(tr("τ_Rk,cr = {tau:g} MPa.", tau=tau_mpa))
    )
    # The weakest variant may be another at each diameter, with a ψ_sus,fire of its own.
    own = group or replace(
        contents.groups[0], labels=(), psi0_sus_fire=first.psi0_sus_fire, psi_sus_fire=first.psi_sus_fire
    )
    basis += " " + factors_text(contents, own)
    basis += "".join(f" {said(note)}" for note in model.notes() if note.code == "departures")
    if contents.product.status != "assessed":
        basis += f" {said(contents.product.status_line)}"
    worked, minutes = contents.worked, contents.worked_cell.minutes
    if (first.diameter_mm, tau_mpa) == (worked.diameter_mm, worked.tau_rk_cr_mpa) and minutes in times:
        text = tr(
            "{} works through h_ef = {hef:g} mm after {minutes:g} min.", hef=worked.hef_mm, minutes=minutes
        )
        basis += " " + sym(text, ref("worked"))
    return basis


def _value(series: Series, row: Row, factor: float) -> Text:
    text = governing.bond_text(series, row, factor)
    return text if text.startswith(governing.STEEL_MARK) or not float(text) else bold(text)


def _skipped_table(contents: Contents) -> Tabular:
    """Depths of one diameter that fail the same limit share a row."""
    depths_mm: dict[tuple[float, str], list[float]] = {}
    for cell in contents.skipped:
        reason = cell.reason.replace(f"hef_mm = {cell.hef_mm:g} ", "h_ef ", 1)
        depths_mm.setdefault((cell.diameter_mm, reason), []).append(cell.hef_mm)
    rows: list[list[Text]] = [
        [num(diameter_mm), listed(depths), prose(skip_reason(reason), Path(contents.product.place).name)]
        for (diameter_mm, reason), depths in sorted(depths_mm.items())
    ]
    header: list[Text] = [tr("d in mm"), sym(tr("h_ef in mm")), tr("Reason")]
    return Tabular(tr("Sizes that are left out"), header, rows, align="lLL", label="skipped")
