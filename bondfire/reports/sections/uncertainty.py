"""The report of ``uncertainty``."""

from bondfire.notes import other_than_warnings
from bondfire.reports import uncertainty_wording as words
from bondfire.reports.document.model import Block, Callout, Figure, Report, Section, TableCell, Tabular
from bondfire.reports.plots.uncertainty import band_figure, tornado_figure
from bondfire.reports.sections.heat import assumptions_table, model_line
from bondfire.reports.sections.notes import note_blocks, warning_blocks
from bondfire.reports.sections.wording import N0, chunks, size
from bondfire.reports.text import Text, prose
from bondfire.studies.uncertainty.results import Uncertainty

_MOST_COLUMNS = 8


def report(result: Uncertainty) -> Report:
    """The spread, the inputs behind it, their distributions, and the nominal model."""
    heat = result.heat_model
    tornado = "One input at a time at its 5 and 95 % values, with all others nominal"
    conditions = note_blocks(other_than_warnings(result.notes), heat.fire)
    sections = [
        Section("The spread", _spread_blocks(result)),
        Section("What drives it", [*_share_tables(result), Figure(tornado, tornado_figure(result))]),
        Section("Distributions and conditions", [_distributions_table(result), *conditions]),
        Section("Nominal heat model", [assumptions_table(heat.assumptions, heat.fire)]),
    ]
    facts = [
        ("Fastener", size(result.diameter_mm, result.hef_mm)),
        ("Samples", words.sampling_line(result)),
        ("Temperatures", model_line(heat)),
    ]
    return Report("Uncertainty of the bond resistance in fire", sections, subject=result.product, facts=facts)


def _spread_blocks(result: Uncertainty) -> list[Block]:
    text = "The nominal value is unchanged. The percentiles show how far it moves with uncertain inputs."
    levels = ["Nominal", "5 %", "50 %", "95 %"]
    blocks: list[Block] = [
        Callout("note", "No percentile is a characteristic value", text),
        Tabular(
            "The bond resistance, and where its nominal value lies among the samples",
            ["Time in min", *levels, "Below nominal", "At zero"],
            [words.spread_cells(one) for one in result.results],
            groups=["", TableCell(N0 + " in kN", span=4), TableCell("Samples in %", span=2)],
            notes=[words.ROUNDING],
        ),
    ]
    if failure := result.failure:
        caption = f"Time to failure under {failure.load_kn:g} kN, in whole minutes"
        header, rows = [*levels, "Samples below nominal in %"], [words.failure_cells(failure)]
        blocks.append(Tabular(caption, header, rows, align="rrrrr", notes=[words.failure_line(failure)]))
    band = Figure("The bond resistance against time", band_figure(result))
    return [*blocks, *warning_blocks(result.notes, result.heat_model.fire), band]


def _share_tables(result: Uncertainty) -> list[Block]:
    return [
        Tabular(
            "Each input's share of the variance in %: its first-order Sobol' index",
            ["Input", *(f"{time:g} min" for time in times)],
            words.share_rows([one for one in result.results if one.minutes in times]),
            align="l" + "r" * len(times),
            notes=["A dash: all samples are equal. Unassigned: due to inputs that act together."],
        )
        for times in chunks([one.minutes for one in result.results], _MOST_COLUMNS)
    ]


def _distributions_table(result: Uncertainty) -> Tabular:
    rows: list[list[Text | TableCell]] = [
        [
            one.name,
            prose(one.meaning),
            one.distribution.text,
            TableCell(words.source_of(one), "warning" if one.distribution.proposal else None),
        ]
        for one in result.inputs
    ]
    note = "A proposal is a judgement, not checked against a source. Your own data can replace it."
    header = ["Input", "Meaning", "Distribution", "Basis"]
    return Tabular("The inputs that vary", header, rows, align="lLLL", notes=[note])
