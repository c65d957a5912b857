"""The report of ``converge``: the sensitivity analysis of TR 082 A.2, and the estimated error."""

from bondfire.language import num, phrase, said, tr
from bondfire.reports.document.model import (
    Block,
    Callout,
    Figure,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.plots.convergence import convergence_figure
from bondfire.reports.sections.heat import assumptions_table, model_line
from bondfire.reports.sections.notes import note_blocks
from bondfire.reports.sections.wording import N0, listed, signed, size
from bondfire.reports.text import Text, bold
from bondfire.rounding import down, up
from bondfire.studies.convergence import Convergence, ErrorEstimate

_VARIED = {
    "mesh": phrase("Cells each way"),
    "step": phrase("Time steps"),
    "extent": phrase("Concrete round"),
    "thickness": phrase("Concrete below"),
}
_MOST_COLUMNS = 4


def report(result: Convergence) -> Report:
    """The estimated error, the runs behind it, and the model."""
    heat = result.heat_model
    error_k = max(one.error_k for one in result.results)
    error_kn = max(one.error_kn for one in result.results)
    title = tr(
        "The numerical error is estimated at no more than {error_k} K and {error_kn} kN",
        error_k=up(error_k),
        error_kn=up(error_kn, 3),
    )
    text = tr("This is the distance to endlessly fine cells and steps. ")
    outcome = Callout("note", title, text + tr("It says nothing of the error of the assumptions."))
    notes = note_blocks(result.notes, heat.fire)
    sections = [
        Section(tr("Outcome"), [outcome, errors_table(result), *notes]),
        Section(tr("Sensitivity analysis"), sensitivity_blocks(result)),
        Section(tr("Heat model"), [assumptions_table(heat.assumptions, heat.fire)]),
    ]
    facts = [
        (tr("Fastener"), size(result.diameter_mm, result.hef_mm)),
        (tr("Temperatures"), model_line(heat)),
    ]
    return Report(
        tr("Sensitivity analysis to EOTA TR 082 Annex A.2"), sections, subject=result.product, facts=facts
    )


def sensitivity_blocks(result: Convergence) -> list[Block]:
    """The method, every run, and the plot."""
    doubled = any(run.varied == "extent" for run in result.runs)  # a mesh of the user's own cannot grow
    method = Paragraph(
        tr(
            "The mesh and the time steps are refined one at a time, and the temperatures along the "
            "bond are extrapolated to endlessly fine cells and steps. The error is the largest "
            "distance to that limit, plus an allowance for the extrapolation. The concrete round the "
            "rod and below its tip is "
        )
        + (
            tr("doubled in two further runs.")
            if doubled
            else tr("that of the given mesh, and is not varied.")
        )
    )
    starts = range(0, len(result.results), _MOST_COLUMNS)
    of = size(result.diameter_mm, result.hef_mm)
    caption = tr("Convergence of the temperatures along the bond of {of}", of=of)
    tables = [_runs_table(result, slice(start, start + _MOST_COLUMNS)) for start in starts]
    return [method, *tables, Figure(caption, convergence_figure(result), height_mm=118)]


def errors_table(result: Convergence) -> Tabular:
    """The estimated errors at each time."""
    rows: list[list[Text]] = [
        [
            _time(result, one),
            down(one.n0_rk_p_fi_kn),
            up(one.mesh_error_k),
            up(one.step_error_k),
            bold(up(one.error_k)),
            bold(up(one.error_kn, 3)),
            *("–" if k is None else signed(k, 2) for k in (one.extent_change_k, one.thickness_change_k)),
        ]
        for one in result.results
    ]
    return Tabular(
        tr("Estimated numerical error of {size}, rounded up", size=size(result.diameter_mm, result.hef_mm)),
        [
            tr("Time"),
            N0 + tr(" in kN"),
            tr("Mesh, K"),
            tr("Steps, K"),
            tr("All, K"),
            tr("All, kN"),
            tr("Round, K"),
            tr("Below, K"),
        ],
        rows,
        groups=[
            TableCell("", span=2),
            TableCell(tr("Error"), span=4),
            TableCell(tr("Concrete doubled"), span=2),
        ],
        notes=[
            tr(
                "The concrete's size belongs to the model, not to its solution, so its effect is not "
                "counted as error."
            )
        ],
    )


def _time(result: Convergence, one: ErrorEstimate) -> str:
    several = any(other.fastener for other in result.results)
    return said(num(one.minutes, unit="min")) + (
        tr(", no. {fastener}", fastener=one.fastener + 1) if several else ""
    )


def _runs_table(result: Convergence, part: slice) -> Tabular:
    times = [_time(result, one) for one in result.results[part]]
    minutes = dict.fromkeys(one.minutes for one in result.results[part])
    rows: list[list[Text]] = []
    for index, run in enumerate(result.runs):
        cells = [tr("× {factor:.3g}", factor=run.factor), str(run.nodes), str(run.steps)]
        cells += [num(value, ".2f") for value in run.deviation_k[part]]
        cells += [down(value, 3) for value in run.n0_rk_p_fi_kn[part]]
        first = index == 0 or result.runs[index - 1].varied != run.varied
        title = _VARIED[run.varied] if first else ""
        rows.append([title, *(bold(cell) if run.factor == 1 else cell for cell in cells)])
    groups = [TableCell(title, span=len(times)) for title in (tr("Deviation in K"), N0 + tr(" in kN"))]
    return Tabular(
        tr(
            "The runs for {size} after {minutes} min. The settings in use are bold",
            size=size(result.diameter_mm, result.hef_mm),
            minutes=listed(minutes),
        ),
        [tr("Varied"), tr("Factor"), tr("Nodes"), tr("Steps"), *times, *times],
        rows,
        groups=[TableCell("", span=4), *groups],
        notes=[
            tr(
                "A deviation is the largest along the bond: from the extrapolated limit for cells and "
                "steps, and for the concrete from the middle mesh, on which those two runs are made."
            )
        ],
    )
