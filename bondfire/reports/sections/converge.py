"""The report of ``converge``: the sensitivity analysis of TR 082 A.2, and the estimated error."""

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
    "mesh": "Cells each way",
    "step": "Time steps",
    "extent": "Concrete round",
    "thickness": "Concrete below",
}
_MOST_COLUMNS = 4


def report(result: Convergence) -> Report:
    """The estimated error, the runs behind it, and the model."""
    heat = result.heat_model
    error_k = max(one.error_k for one in result.results)
    error_kn = max(one.error_kn for one in result.results)
    title = f"The numerical error is estimated at no more than {up(error_k)} K and {up(error_kn, 3)} kN"
    text = "This is the distance to endlessly fine cells and steps. "
    outcome = Callout("note", title, text + "It says nothing of the error of the assumptions.")
    notes = note_blocks(result.notes, heat.fire)
    sections = [
        Section("Outcome", [outcome, errors_table(result), *notes]),
        Section("Sensitivity analysis", sensitivity_blocks(result)),
        Section("Heat model", [assumptions_table(heat.assumptions, heat.fire)]),
    ]
    facts = [("Fastener", size(result.diameter_mm, result.hef_mm)), ("Temperatures", model_line(heat))]
    return Report(
        "Sensitivity analysis to EOTA TR 082 Annex A.2", sections, subject=result.product, facts=facts
    )


def sensitivity_blocks(result: Convergence) -> list[Block]:
    """The method, every run, and the plot."""
    doubled = any(run.varied == "extent" for run in result.runs)  # a mesh of the user's own cannot grow
    method = Paragraph(
        "The mesh and the time steps are refined one at a time, and the temperatures along the bond are "
        "extrapolated to endlessly fine cells and steps. The error is the largest distance to that limit, "
        "plus an allowance for the extrapolation. The concrete round the rod and below its tip is "
        + ("doubled in two further runs." if doubled else "that of the given mesh, and is not varied.")
    )
    starts = range(0, len(result.results), _MOST_COLUMNS)
    of = size(result.diameter_mm, result.hef_mm)
    caption = f"Convergence of the temperatures along the bond of {of}"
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
        f"Estimated numerical error of {size(result.diameter_mm, result.hef_mm)}, rounded up",
        ["Time", N0 + " in kN", "Mesh, K", "Steps, K", "All, K", "All, kN", "Round, K", "Below, K"],
        rows,
        groups=[TableCell("", span=2), TableCell("Error", span=4), TableCell("Concrete doubled", span=2)],
        notes=[
            "The concrete's size belongs to the model, not to its solution, "
            "so its effect is not counted as error."
        ],
    )


def _time(result: Convergence, one: ErrorEstimate) -> str:
    several = any(other.fastener for other in result.results)
    return f"{one.minutes:g} min" + (f", no. {one.fastener + 1}" if several else "")


def _runs_table(result: Convergence, part: slice) -> Tabular:
    times = [_time(result, one) for one in result.results[part]]
    minutes = dict.fromkeys(one.minutes for one in result.results[part])
    rows: list[list[Text]] = []
    for index, run in enumerate(result.runs):
        cells = [f"× {run.factor:.3g}", str(run.nodes), str(run.steps)]
        cells += [f"{value:.2f}" for value in run.deviation_k[part]]
        cells += [down(value, 3) for value in run.n0_rk_p_fi_kn[part]]
        first = index == 0 or result.runs[index - 1].varied != run.varied
        title = _VARIED[run.varied] if first else ""
        rows.append([title, *(bold(cell) if run.factor == 1 else cell for cell in cells)])
    groups = [TableCell(title, span=len(times)) for title in ("Deviation in K", N0 + " in kN")]
    return Tabular(
        f"The runs for {size(result.diameter_mm, result.hef_mm)} after {listed(minutes)} min. "
        "The settings in use are bold",
        ["Varied", "Factor", "Nodes", "Steps", *times, *times],
        rows,
        groups=[TableCell("", span=4), *groups],
        notes=[
            "A deviation is the largest along the bond: from the extrapolated limit for cells and steps, "
            "and for the concrete from the middle mesh, on which those two runs are made."
        ],
    )
