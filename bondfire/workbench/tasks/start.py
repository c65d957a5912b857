"""The state of each file in the folder."""

from collections.abc import Sequence
from dataclasses import dataclass

import bondfire
from bondfire.assessment.readiness import readiness_of
from bondfire.errors import InputError, SolverError, public_errors
from bondfire.inputs.documents import read_toml
from bondfire.inputs.issuer import load_issuer
from bondfire.inputs.plan import plan_study
from bondfire.inputs.study import load_study
from bondfire.verdicts import Status, overall
from bondfire.workbench.jobs.job import JobRun

_SOLVED = ("case", "rebar-case", "project")


@dataclass(frozen=True)
class FileState:
    """``status`` is a verdict. A file that has none is either in order, or ``is_refused``."""

    text: str
    status: Status | None = None
    is_refused: bool = False
    warnings: int = 0


def states(job: JobRun, files: Sequence[tuple[str, str]]) -> dict[str, FileState]:
    """Of files given by name and kind. What is known so far is told ahead of each solve."""
    found: dict[str, FileState] = {}
    for name, kind in sorted(files, key=lambda one: _SOLVED.index(one[1]) if one[1] in _SOLVED else -1):
        if kind in _SOLVED:
            job.tell(found)
        try:
            with public_errors():
                found[name] = _state(job, name, kind)
        except (InputError, SolverError) as error:
            found[name] = FileState(str(error).removeprefix(f"{name}: "), is_refused=True)
        job.progress(len(found) / len(files))
    return found


def _state(job: JobRun, name: str, kind: str) -> FileState:
    if kind == "project":
        project = bondfire.project(name, cancel=job.cancel)
        statuses = (
            "not verified" if one.status == "not checked" else one.status for one in project.fastenings
        )
        warnings = {*project.warnings, *(note for one in project.fastenings for note in one.warnings)}
        return FileState(project.verdict, overall(statuses), warnings=len(warnings))
    if kind in _SOLVED:
        return _checked(job, name)
    if kind == "study":
        if sizes := load_study(name)[0].get("diameter_mm", ()):
            plan_study(name)  # which reads its products and fires
        return FileState(
            f"Diameters {', '.join(f'{mm:g}' for mm in sizes)} mm" if sizes else "No diameters yet"
        )
    if kind == "issuer":
        load_issuer(name)
    elif kind in ("unreadable", "other"):
        read_toml(name)
    else:
        return _of_product(name, kind)
    return FileState("")


def _of_product(name: str, kind: str) -> FileState:
    """One that is still being entered says what it lacks, and is no fault."""
    ready = readiness_of(read_toml(name), kind, name)
    if ready.refusal:
        raise ready.refusal
    if lack := next((one for one in ready.lacks if one.stops), None):
        return FileState(f"Still needed: {lack.text}")
    return FileState(ready.status_line, warnings=len(ready.warnings))


def _checked(job: JobRun, name: str) -> FileState:
    from bondfire.rebar.case.results import RebarCheck
    from bondfire.reports import check_wording, joint_wording

    if not (case := bondfire.load_case(name)).load:
        return FileState("No loads yet")
    result = bondfire.check(case, advise=False, cancel=job.cancel)
    if isinstance(result, RebarCheck):
        text = joint_wording.what_governs(result)
    else:
        text = check_wording.what_governs(result)
    return FileState(text, result.status, warnings=len(result.warnings))
