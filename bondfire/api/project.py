"""``project``."""

import os
from dataclasses import replace

from bondfire.assessment.margin import resolve_margin
from bondfire.errors import InputError, public_errors
from bondfire.fastening.design import prepare_design
from bondfire.files import StrPath
from bondfire.inputs.case import Case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.project.file import ProjectLike, load_job
from bondfire.inputs.rebar_case import RebarCase
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.sources import ColumnChoice
from bondfire.inputs.values import parse_path
from bondfire.rebar.case.joint import prepare_joint
from bondfire.reports.bundle import check_folder
from bondfire.studies.project.fastenings import fastening_entry
from bondfire.studies.project.joints import joint_entry
from bondfire.studies.project.results import PreparedEntry, Project
from bondfire.studies.project.study import project_of
from bondfire.studies.remembering import RememberingRun
from thermal.run import Cancel, Progress

FILES = ("report.pdf", "schedule.xlsx")


@public_errors()
def project(
    project: ProjectLike,
    out: StrPath | None = None,
    *,
    template: StrPath | None = None,
    table_column: ColumnChoice | None = None,
    issuer: StrPath | None = None,
    workers: float | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> Project:
    """Check every fastening of a project file, or of a table whose rows change the case ``template``.

    With the folder ``out``, write ``report.pdf`` and ``schedule.xlsx`` there, both or neither. An entry that
    cannot be checked raises nothing: it has an ``error``, and the project does not pass.
    """
    run = RememberingRun.of(run_for(cache=cache, workers=workers, progress=progress, cancel=cancel))
    job = load_job(project, template, table_column, issuer)
    folder = None if out is None else parse_path(out, "out")
    if folder:
        check_folder(folder, FILES)
        if job.table and os.path.realpath(job.table) in (os.path.realpath(folder / name) for name in FILES):
            text = f"{job.table}: is an input, and the schedule would replace it: choose another folder"
            raise InputError(text, field="out")

    def prepare(case: Case | RebarCase, count: int) -> PreparedEntry:
        if isinstance(case, RebarCase):
            return joint_entry(prepare_joint(case, None, None, {}), count, job.allowances)
        bond, _ = resolve_margin(BondOptions(), HeatOptions(), None, run.quiet, case)
        return fastening_entry(prepare_design(case, None, None, HeatOptions(), bond), count, job.allowances)

    result = project_of(job, prepare, run.part(0, 0.6) if folder else run)
    if folder:
        from bondfire.reports.bundle import replacing
        from bondfire.reports.document.write import write_report
        from bondfire.reports.sections.project.report import report
        from bondfire.reports.sheets.project import project_sheets
        from bondfire.reports.sheets.workbook import write_workbook

        document = report(result, run.part(0.6, 0.7).report)
        with replacing(folder, FILES) as scratch:
            write_report(document, scratch / FILES[0])
            write_workbook(scratch / FILES[1], project_sheets(result))
            run.check()
        if progress:
            progress(1.0)
        result = replace(result, files=tuple(folder / name for name in FILES))
    return result
