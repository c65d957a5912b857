"""A case of fasteners as an entry of a project."""

from dataclasses import replace

from bondfire.fastening.design import Design
from bondfire.fastening.judge import checked
from bondfire.fastening.overview.rating import CLASSES_MINUTES
from bondfire.inputs.project.prices import Allowances
from bondfire.studies.optimise.advice import directions
from bondfire.studies.project.results import PreparedEntry, ProjectEntry
from bondfire.studies.quantities import quantity_of
from bondfire.studies.remembering import heat_needs
from thermal.run import Run


def fastening_entry(design: Design, count: int, allowances: Allowances) -> PreparedEntry:
    """The same check as ``check`` makes. Its advice gives directions only, which take no time."""

    def finish(run: Run) -> ProjectEntry:
        result = checked(design, run)
        return ProjectEntry(
            name=result.name,
            count=count,
            passes=result.passes,
            status=result.status,
            governing=result.governing,
            minutes=design.minutes[-1] or None,
            rating_minutes=result.rating_minutes,
            member=f"{design.concrete}, {design.thickness_mm:g} mm",
            quantities=(quantity_of(design, allowances, count),),
            warnings=result.warnings,
            result=replace(result, advice=directions(result)),
        )

    classes = CLASSES_MINUTES if design.standard_fire else ()
    return PreparedEntry([(problem, (*times, *classes)) for problem, times in heat_needs(design)], finish)
