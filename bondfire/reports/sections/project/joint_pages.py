"""The two pages of one rebar joint in a project's report."""

from dataclasses import replace

from bondfire.notes import other_than_warnings
from bondfire.rebar.case.results import RebarCheck
from bondfire.reports.document.model import Block, Facts, Paragraph
from bondfire.reports.joint_wording import NOT_CHECKED, joint_words
from bondfire.reports.keys import in_words
from bondfire.reports.rebar_layout import model_line
from bondfire.reports.sections.joint.report import fire_picture, joint_inputs
from bondfire.reports.sections.joint.summary import joint_facts, joint_summary
from bondfire.reports.sections.project.pages import EntryPages, condition_statements

_MOST_LOADS = 14  # that the second page holds


def joint_pages(result: RebarCheck) -> EntryPages:
    """The summary of ``check``, then its input, the loads that are used most, and its temperatures."""
    words, design, model = joint_words(result), result.design, result.heat_model
    ranked = sorted(result.results, key=lambda one: one.rank, reverse=True)
    names = list(dict.fromkeys(one.load for one in (*result.governing_results, *ranked)))[:_MOST_LOADS]
    shown, more = result, list[Block]()
    if len(design.loads) > _MOST_LOADS:
        shown = replace(
            result, design=replace(design, loads=tuple(one for one in design.loads if one.name in names))
        )
        more = [
            Paragraph(
                f"All {len(design.loads)} loads were checked. These {len(names)} are used most.", small=True
            )
        ]
    notes = [in_words(note, *words) for note in other_than_warnings(result.notes)]
    return EntryPages(
        first=[Facts(joint_facts(result)), *joint_summary(result)],
        second=[*joint_inputs(shown), *more, *fire_picture(result)],
        statements={
            **condition_statements(result.conditions, words),
            "Readings of the standards": [
                f"{one.topic}: {one.reading} ({one.source})" for one in result.readings
            ],
            "Defaults": [f"Not given, and so taken as {default}." for default in result.defaults],
            "Notes": [
                f"Not checked in a rebar joint: {'; '.join(NOT_CHECKED)}.",
                *([model_line(model)] if model else []),
                *notes,
            ],
        },
        users_words=words,
    )
