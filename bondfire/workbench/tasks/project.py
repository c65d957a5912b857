"""A project's register and quantities, its documents, and one row of its spreadsheet as a case."""

import os
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import bondfire
from bondfire.errors import InputError
from bondfire.inputs.project.file import load_job
from bondfire.reports import project_wording as wording
from bondfire.reports.document.layout import Data
from bondfire.reports.sections.project.schedule import quantity_blocks, schedule_table
from bondfire.studies.project.results import Project
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.tasks.general import laid_out


@dataclass(frozen=True, kw_only=True)
class CheckedProject:
    """The entries are without their whole checks, which are large. ``gaps`` says why each is not verified.

    ``products`` says how many of them rest on values that are not assessed.
    """

    project: Project
    products: tuple[str, ...]
    gaps: tuple[list[str], ...]
    schedule: list[Data]
    quantities: list[Data]


def check(job: JobRun, name: str) -> CheckedProject:
    project = bondfire.project(name, **job.run)
    has_any = any(one.quantities for one in project.fastenings)
    notes = (getattr(one.result, "notes", ()) for one in project.fastenings)
    statuses = Counter(str(note) for own in notes for note in set(own) if note.code == "status")
    total = len(project.fastenings)
    return CheckedProject(
        products=tuple(f"Product in {count} of {total}: {line}" for line, count in statuses.items()),
        project=replace(project, fastenings=tuple(replace(one, result=None) for one in project.fastenings)),
        gaps=tuple(map(wording.gaps, project.fastenings)),
        schedule=laid_out([schedule_table(project)]) if has_any else [],
        quantities=laid_out(quantity_blocks(project)) if has_any else [],
    )


def write(job: JobRun, name: str, out: str) -> list[str]:
    return [path.as_posix() for path in bondfire.project(name, out, **job.run).files]


def row_as_case(job: JobRun, name: str, source: str) -> tuple[dict[str, Any], str]:
    """The keys of a spreadsheet's row, and a file from beside which their paths start."""
    for listing in load_job(name, None, None, None).listings:
        if listing.source == source and listing.keys:
            keys, origin = listing.keys()
            for key in ("product", "loads"):
                if isinstance(path := keys.get(key), str) and Path(path).is_absolute():
                    keys[key] = Path(os.path.relpath(path, origin.parent)).as_posix()
            return keys, Path(os.path.relpath(origin)).as_posix()
    raise InputError(f"{source}: is no longer in the project")
