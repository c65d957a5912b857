"""The report of ``compare``, and a dossier's section of it."""

from bondfire.assessment.measurements.results import Agreement
from bondfire.language import said, tr
from bondfire.language.terms import fire_name, term
from bondfire.notes import other_than_warnings
from bondfire.reports.document.model import Block, Callout, Facts, Figure, Paragraph, Report, Section, Tabular
from bondfire.reports.plots.measurements import agreement_figure
from bondfire.reports.sections.heat import assumptions_table
from bondfire.reports.sections.measurements import wording as words
from bondfire.reports.sections.notes import note_blocks, warning_blocks
from bondfire.reports.text import sym


def report(result: Agreement) -> Report:
    """The comparison on its own, with the model's assumptions."""
    sections = [Section(tr("Outcome"), agreement_blocks(result))]
    if heat := result.heat_model:
        sections.append(Section("Heat model", [assumptions_table(heat.assumptions, heat.fire)]))
    return Report(tr("Comparison with a furnace test"), sections, subject=result.log)


def dossier_section(result: Agreement) -> Section:
    lead = tr(
        "The test is computed with the materials of the fire tables, and with its own size and fire. "
        "It changes no value in the tables."
    )
    blocks = [Paragraph(lead), *agreement_blocks(result)]
    return Section(tr("Comparison with a furnace test"), blocks, new_page=True)


def agreement_blocks(result: Agreement) -> list[Block]:
    """The outcome, each sensor's errors, the plot, the resistances and the conditions."""
    names = [result.log, result.fire, *(one.name for one in result.sensors)]
    facts = [
        (tr("Logger file"), result.log),
        (tr("Specimen"), words.specimen_line(result)),
        (tr("Fire"), said(fire_name(result.fire))),
    ]
    if result.heat_model:
        facts.append((tr("Steel"), term(result.heat_model.steel)))
    header = [tr("Sensor"), tr("Place"), tr("Depth in mm"), tr("Readings"), tr("Bias in K"), tr("RMS in K")]
    header += [tr("Worst in K"), tr("The model is"), tr("Flags")]
    blocks: list[Block] = [
        Facts(facts),
        Callout("note" if result.side == "hot" else "warning", words.outcome(result), words.SIGNS),
        Tabular(tr("The model's error at each sensor"), header, words.sensor_rows(result), align="LLrrrrrLL"),
        *warning_blocks(result.notes, *names),
        Figure(tr("Measured and computed temperatures"), agreement_figure(result)),
    ]
    if result.resistances:
        caption = sym(tr("N⁰_Rk,p,fi in kN. A positive difference is unsafe"))
        header = [tr("Time in min"), tr("Rod"), tr("Sensors"), tr("By the model"), tr("By the sensors")]
        blocks.append(Tabular(caption, [*header, tr("Difference")], words.worth_rows(result), align="rrrrrr"))
    return [*blocks, *note_blocks(other_than_warnings(result.notes), *names)]
