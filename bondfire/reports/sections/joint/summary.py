"""The first page of a rebar joint: its verdict, its drawing and its envelope."""

from bondfire.rebar.case.results import RebarCheck
from bondfire.reports import joint_wording as wording
from bondfire.reports.check_wording import capital, rating_reached
from bondfire.reports.document.model import Block, Callout, Figure, Tabular
from bondfire.reports.keys import in_words
from bondfire.reports.plots.drawing import KEY
from bondfire.reports.plots.joint import joint_figure
from bondfire.reports.sections.check.summary import LEGEND, MARKS, utilisation_cell
from bondfire.reports.text import Text, prose

_MOST_LETTERS = 900  # of warnings above the drawing: more would push the envelope off the page


def joint_facts(result: RebarCheck) -> list[tuple[Text, Text]]:
    """Product, bars and member, and method."""
    return [
        ("Product", f"{result.product}. {result.design.rules.product.status_line}"),
        (capital(result.kind), wording.joint(result.design)),
        ("Method", wording.METHOD),
    ]


def joint_summary(result: RebarCheck) -> list[Block]:
    """One page. Warnings that would push the envelope off it are named beside the verdict, and follow it."""
    words = wording.joint_words(result)
    parts = [wording.what_governs(result), result.verdict.values["parts"], rating_reached(result)]
    text = " ".join(filter(None, [*parts, wording.lengths(result), *result.advice]))
    verdict = Callout(MARKS[result.status], result.verdict.values["title"], prose(text, *words))
    boxes, later = _cautions(result), []
    if sum(len(str(box.text)) for box in boxes) > _MOST_LETTERS:
        titles = "; ".join(str(box.title) for box in boxes)
        later, boxes = boxes, [Callout("warning", "Read the boxes below the envelope", f"{titles}.")]
    caption = f"The {result.kind} under {result.governing.load}, with the force in one bar. {KEY}"
    return [verdict, *boxes, Figure(caption, joint_figure(result)), _envelope(result), *later]


def _cautions(result: RebarCheck) -> list[Callout]:
    words, boxes = wording.joint_words(result), []
    if texts := [in_words(note, *words) for note in result.warnings]:
        boxes.append(
            Callout("warning", "Warnings" if texts[1:] else "Warning", prose(" ".join(texts), *words))
        )
    if texts := [capital(in_words(reason, *words)) for reason in wording.gaps(result)]:
        boxes.append(Callout("unverified", "Not verified", prose(" ".join(texts), *words)))
    return boxes


def _envelope(result: RebarCheck) -> Tabular:
    rows = wording.envelope_rows(result)
    return Tabular(
        "Envelope: the worst load for each mode",
        ["Mode", "Load", "Needed", "Available", "Utilisation"],
        [[capital(title), load, *wording.compared(one), utilisation_cell(one)] for title, load, one in rows],
        align="lLrrr" if any(len(load) > 40 for _, load, _ in rows) else "llrrr",
        notes=[LEGEND],
    )
