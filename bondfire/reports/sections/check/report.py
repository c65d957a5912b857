"""The report of ``check``: the answer on the first page, then what it follows from."""

from collections.abc import Iterator

from bondfire.fastening.overview.envelope import governing_results
from bondfire.fastening.results import Check
from bondfire.reports.check_wording import Detail
from bondfire.reports.document.model import Block, Callout, Report, Section
from bondfire.reports.sections.check.basis import basis_blocks, checks_not_made, heat_blocks
from bondfire.reports.sections.check.fire import fire_blocks
from bondfire.reports.sections.check.inputs import fastening_blocks, loads_table
from bondfire.reports.sections.check.judgement import judgement_sections
from bondfire.reports.sections.check.summary import summary_blocks, summary_facts
from bondfire.reports.sections.check.working import working_sections


def report(result: Check, detail: Detail = "governing") -> Report:
    """``summary`` has no formulas, ``governing`` those of each situation's worst load, ``all`` all."""
    summary = summary_blocks(result)
    runs_on = isinstance(summary[-1], Callout)  # boxes that follow the envelope need no page of their own
    blocks = [*summary, *_sections(result, detail, new_page=not runs_on)]
    return Report(
        "Design check of a fastening", blocks, subject=result.name, facts=summary_facts(result), compact=True
    )


def _sections(result: Check, detail: Detail, *, new_page: bool) -> Iterator[Block]:
    yield Section("Fastening and loads", [*fastening_blocks(result), loads_table(result)], new_page=new_page)
    if pictures := list(fire_blocks(result)):
        yield Section("Temperatures and bond in fire", pictures)
    if detail != "summary":
        yield from working_sections(
            result, result.results if detail == "all" else governing_results(result.results)
        )
    yield from judgement_sections(result, detail)
    basis = [Section("Checks not made", [checks_not_made()]), *basis_blocks(result), *heat_blocks(result)]
    yield Section("Scope, conditions and assumptions", basis)
