"""The words of a project's entries, the same on the terminal, in the report and in the workbook."""

from bondfire.fastening.results import TITLES, Check
from bondfire.rebar.case.results import TITLES as JOINT_TITLES
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports import check_wording, joint_wording
from bondfire.reports.check_wording import NONE, SIGNS
from bondfire.rounding import up
from bondfire.studies.project.results import ProjectEntry

LEFT_OUT = "Entries that are not checked are left out. Those that do not pass are counted, and may change."


def status(entry: ProjectEntry) -> str:
    return f"{'!' if entry.status == 'not checked' else SIGNS[entry.status]} {entry.status}"


def utilisation(entry: ProjectEntry) -> str:
    """Rounded up. It is infinite where no resistance is left."""
    return NONE if entry.governing is None else "∞" if entry.utilisation is None else up(entry.utilisation)


def mode(entry: ProjectEntry) -> str:
    return (TITLES | JOINT_TITLES)[entry.mode] if entry.mode else NONE


def load(entry: ProjectEntry) -> str:
    """The governing load, and its time."""
    if (one := entry.governing) is None:
        return NONE
    return one.load + (f", {one.minutes:g} min" if one.minutes else "")


def fire(entry: ProjectEntry) -> str:
    """The longest time that is asked for."""
    return f"{entry.minutes:g} min" if entry.minutes else NONE


def gaps(entry: ProjectEntry) -> list[str]:
    """Why an entry is not verified. Its utilisation alone would look like a pass."""
    result = entry.result
    if entry.status != "not verified" or not isinstance(result, Check | RebarCheck):
        return []
    if isinstance(result, RebarCheck):
        return joint_wording.gaps(result) or [result.verdict]
    return [reason for _, reason in check_wording.gaps(result.results)] or [result.verdict]
