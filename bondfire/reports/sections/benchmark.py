"""The report of ``benchmark``: TR 082 Annex A.2 row by row, misses included."""

from benchmarks.annex_a import RESISTANCE_LIMIT_KN, JudgedRow, Tally
from bondfire.assessment.annex_a import Benchmark
from bondfire.language import num, said, tr
from bondfire.notes import other_than_warnings
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Callout,
    Figure,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.plots.annex_a import benchmark_figure
from bondfire.reports.sections.heat import assumptions_table, model_line
from bondfire.reports.sections.margin import cost_sentence, margin_table, safe_sentence
from bondfire.reports.sections.notes import warning_blocks
from bondfire.reports.sections.wording import signed, size
from bondfire.reports.text import Text, prose, ref, sym
from bondfire.rounding import down, up


def report(result: Benchmark) -> Report:
    """The verdict, every row, and the model that was judged."""
    heat = result.heat_model
    sections = [
        Section(tr("Outcome"), summary_blocks(result)),
        Section(tr("Margin"), _margin_blocks(result)),
        Section(tr("Row by row"), [rows_table(result)]),
    ]
    if heat:
        lead = Paragraph(tr("The lengths are those of the last row. Each row has the geometry of Annex A.1."))
        sections.append(Section(tr("Heat model"), [lead, assumptions_table(heat.assumptions)]))
    facts = [(tr("Temperatures"), model_line(heat) if heat else result.temperatures)]
    return Report(tr("Benchmark to EOTA TR 082 Annex A.2"), sections, subject=result.product, facts=facts)


def _margin_blocks(result: Benchmark) -> list[Block]:
    if not result.shifted.margin_k:
        return [Paragraph(safe_sentence(result))]
    note = tr("A margin enters Eq. (7.3) and (7.6) alone. Safe means against Table A.1, not against tests.")
    return [
        Paragraph(f"{safe_sentence(result)} {cost_sentence(result.shifted)}"),
        margin_table([result], note),
    ]


def outcome_box(result: Benchmark) -> Callout:
    """The verdict, with the worst row on the unsafe side if there is one."""
    verdict, counts = result.outcome.values["title"], result.outcome.values["counts"]
    counts = said(counts)
    text = counts[:1].upper() + counts[1:]
    if unsafe := [row for row in result.rows if row.miss_side == "unsafe"]:
        worst = max(unsafe, key=lambda row: row.n_model_kn - row.n_table_kn)
        text += " " + tr(
            "The model is stronger than Table A.1 by at most {excess} kN, at {size} after {minutes:g} min.",
            excess=up(worst.n_model_kn - worst.n_table_kn),
            size=size(worst.diameter_mm, worst.hef_mm),
            minutes=worst.minutes,
        )
    return Callout("pass" if result.passes else "fail", verdict, text)


def criteria_table(total: Tally) -> Tabular:
    """The count for each criterion."""
    deviation = tr(
        "at most {percent} %; {mean_k:.1f} K hotter on average"
        if total.mean_deviation_k >= 0
        else "at most {percent} %; {mean_k:.1f} K colder on average",
        percent=up(total.max_deviation_percent, 1),
        mean_k=abs(total.mean_deviation_k),
    )
    least_kn, greatest_kn = float(down(total.least_difference_kn)), float(up(total.greatest_difference_kn))
    difference = tr(
        "model − table: {least} to {greatest} kN", least=signed(least_kn, 2), greatest=signed(greatest_kn, 2)
    )
    criteria = [
        (tr("Temperature falls steadily with depth"), total.steady_decrease, ""),
        (tr("Temperature within ±10 % of Table A.1"), total.temperature_ok, deviation),
        (tr("Resistance within ±0.05 kN"), total.resistance_ok, difference),
    ]
    rows: list[list[Text | TableCell]] = [
        [
            name,
            tr("{count} of {rows}", count=count, rows=total.rows),
            _verdict(count == total.rows, tr("not met"), tr("met")),
            found,
        ]
        for name, count, found in criteria
    ]
    header = [tr("Criterion"), tr("Rows"), tr("Verdict"), tr("Found")]
    return Tabular(tr("The three criteria of Annex A.2"), header, rows, align="lrll")


def summary_blocks(result: Benchmark, *users_words: str) -> list[Block]:
    """The verdict, the count for each criterion, and what explains the misses."""
    rest = other_than_warnings(result.notes)
    notes: list[Text] = [*explanations(result.summary), *(prose(note, *users_words) for note in rest)]
    caption = sym(
        tr("Deviations from Table A.1, against the limits. {} gives each row"), ref("benchmark-rows")
    )
    return [
        outcome_box(result),
        *warning_blocks(result.warnings, *users_words),
        criteria_table(result.summary),
        Bullets(notes),
        Figure(caption, benchmark_figure(result), height_mm=108),
    ]


def rows_table(result: Benchmark) -> Tabular:
    """Every row with its three verdicts."""
    header = [
        "d × h_ef",
        "min",
        tr("Steady"),
        tr("Δθ in %"),
        "±10 %",
        tr("Model"),
        tr("Table"),
        "Δ",
        tr("±{limit:g}", limit=RESISTANCE_LIMIT_KN),
        tr("Table's band"),
    ]
    groups = [
        TableCell("", span=2),
        TableCell(tr("Temperature"), span=3),
        TableCell(tr("Resistance in kN"), span=5),
    ]
    return Tabular(
        tr("Every row of Table A.1 that was judged; sizes in mm"),
        [sym(title) for title in header],
        [_cells(row) for row in result.rows],
        align="lrcrcrrrcr",
        groups=groups,
        notes=[
            tr(
                "Δθ is the largest deviation along the bond. Δ is model − "
                "table, before either is rounded down. A miss is safe where the model is "
                "weaker than the table. The band is what the rounding of the table's coefficients allows."
            ),
            *(
                [tr("The model's resistances have a margin of {margin_k:g} K.", margin_k=result.margin_k)]
                if result.margin_k
                else []
            ),
        ],
        label="benchmark-rows",
    )


def explanations(total: Tally) -> list[str]:
    """What the counts are worth."""
    carrying = total.rows - total.both_zero
    notes = []
    if total.both_zero:
        notes.append(
            tr(
                "In {zero} rows both resistances are zero, which tests nothing. "
                "Of the other {carrying}, {within} are within ±0.05 kN.",
                zero=total.both_zero,
                carrying=carrying,
                within=total.resistance_ok - total.both_zero,
            )
        )
    if total.resistance_ok < total.rows:
        notes.append(
            tr(
                "Against the band that the rounding of Table A.1's coefficients allows, {band} of {count} "
                "rows are within ±0.05 kN. Against the model's own cubic fit, rounded in the same way, {fit} "
                "are. A miss outside the band is a real difference from the table. These counts excuse no "
                "miss: whether the model is accepted is for the assessment body to decide.",
                band=total.within_band,
                count=total.rows,
                fit=total.own_fit_ok,
            )
        )
    return notes


def _verdict(met: bool, miss: str = "", hit: str = "") -> Text | TableCell:
    return (hit or tr("ok")) if met else TableCell(miss or tr("miss"), "fail")


def _cells(row: JudgedRow) -> list[Text | TableCell]:
    safe = row.miss_side == "safe"
    resistance = (
        TableCell(tr("miss, safe"), "warning") if safe else _verdict(row.resistance_ok, tr("miss, unsafe"))
    )
    return [
        tr("{diameter_mm:g} × {hef_mm:g}", diameter_mm=row.diameter_mm, hef_mm=row.hef_mm),
        num(row.minutes),
        _verdict(row.steady_decrease),
        up(row.max_deviation_percent, 1),
        _verdict(row.temperature_ok),
        down(row.n_model_kn, 3),
        down(row.n_table_kn, 3),
        signed(row.n_model_kn - row.n_table_kn, 3),
        tr("ok, both 0") if row.both_zero else resistance,
        tr("{low} to {high}", low=down(row.n_table_low_kn), high=up(row.n_table_high_kn))
        if row.miss_side
        else "",
    ]
