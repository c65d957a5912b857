"""What a design check rests on, and what it leaves to others."""

from collections.abc import Iterator, Sequence

from bondfire.fastening.results import Check
from bondfire.notes import other_than_warnings
from bondfire.reports.document.model import Block, Bullets, Paragraph, Section
from bondfire.reports.keys import in_words, worded
from bondfire.reports.sections.check.summary import own_words
from bondfire.reports.sections.heat import assumptions_table, model_line
from bondfire.reports.text import prose
from bondfire.verdicts import Condition

NOT_CHECKED = (
    "fatigue",
    "supplementary reinforcement",
    "seismic design beyond TR 075's own equations",
    "the plate's own strength",
)


def checks_not_made(checks: Sequence[str] = NOT_CHECKED) -> Paragraph:
    """For every report of a design."""
    return Paragraph(f"These checks are not made: {'; '.join(checks[:-1])}; and {checks[-1]}.")


def condition_sections(conditions: Sequence[Condition], words: Sequence[str]) -> Iterator[Section]:
    """Those to confirm, then those that are enforced. ``words`` are the user's own."""
    for title, enforced in (
        ("Conditions for the engineer to confirm", False),
        ("Conditions that are enforced", True),
    ):
        by_clause: dict[str, list[str]] = {}
        for one in conditions:
            if one.enforced == enforced:
                by_clause.setdefault(one.clause, []).append(in_words(one.text, *words))
        lines = [prose(f"{' '.join(texts)} ({clause})", *words) for clause, texts in by_clause.items()]
        lead = (
            []
            if enforced
            else [Paragraph("Bondfire cannot know these. The result holds only if they are met.")]
        )
        yield Section(title, [*lead, Bullets(lines)])


def basis_blocks(result: Check) -> Iterator[Block]:
    """Conditions, readings and notes."""
    words = own_words(result)
    yield from condition_sections(result.conditions, words)
    defaults = "Neither the case nor the product gives these, so they are defaults"
    notes = [
        *([f"{defaults}: {'; '.join(result.defaults)}."] if result.defaults else []),
        *other_than_warnings(result.notes),
    ]
    for title, sentences in (("Readings of the standards", result.readings), ("Notes", notes)):
        if sentences:
            yield Section(title, [Bullets([worded(line, *words) for line in sentences])])


def heat_blocks(result: Check) -> Iterator[Block]:
    """The heat model, where there is one."""
    if heat := result.heat_model:
        solver = Paragraph(f"The temperatures come from {model_line(heat)}, on {heat.nodes} nodes.")
        yield Section("Heat model", [solver, assumptions_table(heat.assumptions, *own_words(result))])
