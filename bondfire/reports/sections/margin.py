"""What a margin does to the Annex A.2 benchmark, as the benchmark's report and the justification show it."""

from collections.abc import Callable, Sequence

from benchmarks.annex_a import Tally
from benchmarks.margin import MarginEffect
from bondfire.assessment.annex_a import Benchmark
from bondfire.language import num, phrase, tr
from bondfire.reports.document.model import TableCell, Tabular
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Text
from bondfire.rounding import down, up

_ACCURACIES = {"fine": phrase("Fine accuracy"), "default": phrase("Default accuracy")}


def margin_table(results: Sequence[Benchmark], *notes: Text) -> Tabular:
    """Each benchmark without its margin and, unless that is zero, with it."""
    header: list[Text] = [tr("Rows of {count}", count=results[0].summary.rows)]
    groups: list[Text | TableCell] = [""]
    columns: list[tuple[Tally, Tally | MarginEffect]] = []
    for result in results:
        effect = result.shifted
        header.append(tr("No margin"))
        columns.append((effect.without_margin, effect.without_margin))
        if effect.margin_k:
            header.append(num(effect.margin_k, "+g", "K"))
            columns.append((effect.with_margin, effect))
        name = _ACCURACIES[result.heat_model.accuracy] if result.heat_model else result.temperatures
        groups.append(TableCell(name, span=2 if effect.margin_k else 1))

    def row(title: str, cell: Callable[[Tally], Text | TableCell]) -> list[Text | TableCell]:
        return [title, *(cell(total) for total, _ in columns)]

    rows = [
        row(tr("Temperature falls steadily with depth"), lambda total: str(total.steady_decrease)),
        row(tr("Temperature within ±10 % (largest deviation)"), _temperatures),
        row(tr("Resistance within ±0.05 kN"), lambda total: str(total.resistance_ok)),
        row(tr("Misses on the safe side: the model is weaker"), lambda total: str(total.safe_misses)),
        row(tr("Misses on the unsafe side: the model is stronger"), _unsafe),
        row(
            tr("Model − table, least, in kN"),
            lambda total: signed(float(down(total.least_difference_kn, 3)), 3),
        ),
        row(
            tr("Model − table, greatest, in kN"),
            lambda total: signed(float(up(total.greatest_difference_kn, 3)), 3),
        ),
    ]
    if len(columns) > len(results):
        title = tr("For information: ±10 % with the margin added")
        rows.append(
            [title, *("" if total is shifted else _temperatures(shifted) for total, shifted in columns)]
        )
    align = "l" + "r" * len(columns)
    caption = tr("Annex A.2 without and with the margin")
    return Tabular(caption, header, rows, align=align, groups=groups, notes=notes)


def cost_sentence(effect: MarginEffect) -> str:
    """What the margin takes from the rows of Table A.1."""
    return tr(
        "In the rows of Table A.1, a margin of {margin_k:g} K costs at most {greatest} kN, and {mean} kN on "
        "average where the bond carries load. That is {percent} % of their resistance.",
        margin_k=effect.margin_k,
        greatest=up(effect.greatest_cost_kn),
        mean=up(effect.mean_cost_kn),
        percent=up(effect.cost_percent, 1),
    )


def safe_sentence(result: Benchmark) -> str:
    """The least safe margin, or that none is needed."""
    if not result.safe_margin_k:
        return tr("No margin is needed: no row is more than 0.05 kN above Table A.1.")
    return tr(
        "The least margin with which no row is more than 0.05 kN above Table A.1 is {margin_k:g} K.",
        margin_k=result.safe_margin_k,
    )


def _temperatures(found: Tally | MarginEffect) -> str:
    return tr("{count} ({percent} %)", count=found.temperature_ok, percent=up(found.max_deviation_percent, 1))


def _unsafe(total: Tally) -> TableCell:
    return TableCell(str(total.unsafe_misses), "fail" if total.unsafe_misses else None)
