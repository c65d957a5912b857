"""The report of ``compare-products``, and a dossier's section of it."""

from bondfire.language import tr
from bondfire.notes import other_than_warnings, without
from bondfire.reports import comparison_wording as words
from bondfire.reports.document.model import Block, Figure, Paragraph, Report, TableCell, Tabular
from bondfire.reports.keys import worded
from bondfire.reports.plots.comparison import comparison_figure
from bondfire.reports.sections.notes import note_blocks, warning_blocks
from bondfire.reports.sections.wording import chunks
from bondfire.reports.text import sym
from bondfire.studies.comparison import ProductComparison

_MOST_TIMES = 4


def report(result: ProductComparison) -> Report:
    """The comparison on its own."""
    subject = tr("Reference: {name}", name=result.reference)
    return Report(tr("Bond resistances in fire, compared"), comparison_blocks(result), subject=subject)


def comparison_blocks(result: ProductComparison) -> list[Block]:
    """The summary, the plot, the conditions, and each source's cells beside the reference's."""
    names = [source.name for source in result.sources]
    header, rows = words.summary(result)
    basis = [note for note in result.notes if note.code == "comparison-basis"]
    others = other_than_warnings(without(result.notes, "comparison-basis"))
    blocks: list[Block] = [
        *(Paragraph(worded(note)) for note in basis),
        Tabular(tr("Ratios to the reference A, and numbers of cells"), header, rows, align="lLrrrrrrr"),
        *warning_blocks(result.notes, *names),
        Figure(tr("The resistances, and their ratios to the reference"), comparison_figure(result)),
        *note_blocks([*words.skipped_lines(result), *others], *names),
    ]
    for source in result.sources[1:]:
        caption = sym(
            tr("N⁰_Rk,p,fi in kN of {} ({letter}) beside {} (A)", letter=source.letter), source.name, names[0]
        )
        for times in chunks(words.times_of(result), _MOST_TIMES):
            if rows := words.side_by_side(result, source, times):
                groups = [TableCell(tr("{minutes:g} min", minutes=time), span=3) for time in times]
                blocks.append(
                    Tabular(
                        caption,
                        ["d", sym("h_ef"), *words.letters(source) * len(times)],
                        rows,
                        groups=[TableCell("mm", span=2), *groups],
                        notes=[words.legend()],
                    )
                )
    return blocks
