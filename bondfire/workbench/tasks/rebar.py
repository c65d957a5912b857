"""Tasks of the Rebar screen."""

from dataclasses import dataclass, replace

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.rebar_case import load_rebar_case
from bondfire.rebar.case.cover import CoverRow, least_cover
from bondfire.rebar.case.results import RebarCheck
from bondfire.rebar.case.search import lengths_by_cover_mm, searched_covers_mm
from bondfire.reports.document.layout import Data
from bondfire.verdicts import WorstOfMode
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.tasks.general import laid_out
from thermal.run import Run

_COVERS = 30  # points of a curve
_PAPER_MM = 135  # narrower than in the report, so that its letters can be read in a small window


@dataclass(frozen=True, kw_only=True)
class JointViews:
    """The report's two figures as SVG, and the length that each time needs at each of ``covers_mm``."""

    drawing: bytes
    field: bytes | None
    field_caption: str
    covers_mm: list[float]
    lengths_mm: dict[float, list[float | None]]
    given_mm: tuple[float, float]  # the case's own cover and length
    least_covers: tuple[CoverRow, ...]


def check(job: JobRun, name: str) -> RebarCheck:
    return replace(_checked(job, name), temperatures=None)


def views(job: JobRun, name: str) -> JointViews:
    """These take longer than the check, whose temperatures they find in the cache."""
    from bondfire.reports.document.model import Figure
    from bondfire.reports.plots.joint import joint_figure
    from bondfire.reports.plots.style import figure_bytes
    from bondfire.reports.sections.joint.report import fire_picture

    result, pause = _checked(job, name), Run(cancel=job.cancel).check
    design, every_mm = result.design, searched_covers_mm(result.design)
    own_mm = [result.cover_mm] if every_mm and every_mm[0] <= result.cover_mm <= every_mm[-1] else []
    covers_mm = sorted({*map(float, every_mm[:: max(1, len(every_mm) // _COVERS)]), *own_mm})
    lengths_mm = lengths_by_cover_mm(design, result.temperatures, covers_mm, pause)
    least = least_cover(design, result.temperatures, pause)
    paper = joint_figure(result, height_mm=52 if result.kind == "lap" else 64, width_mm=_PAPER_MM)
    drawing = figure_bytes(paper, "svg")
    pause()
    field = next((block for block in fire_picture(result) if isinstance(block, Figure)), None)
    return JointViews(
        drawing=drawing,
        field=figure_bytes(field.figure, "svg") if field else None,
        field_caption=str(field.caption) if field else "",
        covers_mm=covers_mm,
        lengths_mm=lengths_mm,
        given_mm=(result.cover_mm, result.length_mm),
        least_covers=least.rows,
    )


def working(job: JobRun, name: str, row: WorstOfMode) -> list[Data]:
    """The report's formulas for one row of the envelope."""
    from bondfire.reports.sections.joint.working import mode_working

    result = _checked(job, name)
    one = next((one for one in result.results if (one.load, one.minutes) == (row.load, row.minutes)), None)
    if not (one and row.mode in one.modes):
        raise InputError(f"{name} has changed: open the bar again")
    return laid_out(mode_working(result, one, row.mode))


def write_report(job: JobRun, name: str, out: str) -> str:
    from bondfire.reports.document.write import write_report as write
    from bondfire.reports.sections.joint.report import report

    write(report(_checked(job, name)), out)
    return out


def _checked(job: JobRun, name: str) -> RebarCheck:
    result = bondfire.check(load_rebar_case(name), **job.run)
    assert isinstance(result, RebarCheck)
    return result
