"""One page to the assessment body: how far Annex A.2 is met, and what a margin does about the rest."""

from collections.abc import Sequence

from bondfire.assessment.annex_a import Benchmark
from bondfire.assessment.margin import Scores
from bondfire.language import tr
from bondfire.reports.document.model import Block, Callout, Paragraph, Section
from bondfire.reports.sections.margin import cost_sentence, margin_table, safe_sentence
from bondfire.reports.sections.wording import signed
from bondfire.reports.text import Rich, bold, ref, sym
from bondfire.rounding import up

LABEL = "justification"


def justification(scores: Scores, costs_kn: Sequence[float], *, standard_fire: bool = True) -> Section:
    """``costs_kn`` is what the margin takes, or would take, from each cell of the fire tables."""
    stated = scores.stated
    basis = tr(
        "TR 082 Annex A.2 compares a heat model with the {count} rows of Table A.1. The comparison uses this "
        "product's curve and, for each diameter, its highest τ_Rk,cr, which is the hardest case. It is for "
        "carbon steel in the ISO 834 fire, as Table A.1 is, whatever steel the fire tables are for.",
        count=stated.summary.rows,
    )
    notes = [
        tr(
            "The margin is added to the bond's temperatures in Eq. (7.3) and (7.6), and nowhere else. So the "
            "two criteria on temperature are judged without it."
        )
    ]
    if len(scores.distinct) > 1:
        notes.append(tr("The benchmark is stated at fine accuracy. The fire tables have default accuracy."))
    blocks: list[Block] = [Paragraph(sym(basis)), _state(scores), margin_table(scores.distinct, *notes)]
    topics = [
        (tr("Why rows miss ±0.05 kN."), _causes(stated)),
        (tr("What the margin costs."), _cost(stated, costs_kn)),
        (tr("Whether the misses are conservative."), _sides(scores)),
        (tr("What is not claimed."), _limits(standard_fire=standard_fire)),
    ]
    blocks += [Paragraph(bold(title) + " " + sym(text)) for title, text in topics if text]
    return Section(tr("Justification to the assessment body"), blocks, label=LABEL, new_page=True)


def reference(scores: Scores) -> Rich:
    """The short line under a fire table."""
    if margin_k := scores.stated.margin_k:
        return sym(tr("With a margin of {margin_k:g} K. Annex A.2: see {}.", margin_k=margin_k), ref(LABEL))
    return sym(tr("Without a margin. Annex A.2: see {}."), ref(LABEL))


def status_sentence(scores: Scores) -> str:
    """Which margin the tables have, and if that leaves an unsafe row, which would not."""
    margin_k, auto_k = scores.stated.margin_k, scores.auto_margin_k
    if margin_k >= auto_k:
        if not margin_k:
            return safe_sentence(scores.stated)
        text = tr("The fire tables have a margin of {margin_k:g} K.", margin_k=margin_k)
        return f"{text} {tr('With it, no row is more than 0.05 kN above Table A.1.')}"
    text = tr("The fire tables have no margin.")
    if margin_k:
        text = tr("The fire tables have a margin of {margin_k:g} K, which is too small.", margin_k=margin_k)
    needed = tr("With {margin_k:g} K, no row would be more than 0.05 kN above Table A.1.", margin_k=auto_k)
    return f"{text} {needed}"


def _state(scores: Scores) -> Callout:
    if _unsafe_misses(scores):
        return Callout("warning", tr("Misses on the unsafe side remain"), status_sentence(scores))
    return Callout("note", tr("No miss in resistance is on the unsafe side"), status_sentence(scores))


def _unsafe_misses(scores: Scores) -> int:
    return max(one.summary.unsafe_misses for one in scores.distinct)


def _causes(result: Benchmark) -> str:
    total = result.shifted.without_margin
    if total.resistance_ok == total.rows:
        return ""
    deviations_k = [row.mean_deviation_k for row in result.rows]
    return tr(
        "A fraction of a kelvin can be worth 0.05 kN, while ±10 % allows many kelvin. The rounding of the "
        "table's coefficients can account for {rounded} of the {misses} misses without a margin. "
        "The model also differs from the table, and not evenly: by {least} K in one row and by "
        "{greatest} K in another, as means along the bond, so no single correction fits every row. "
        "And a segment near θ_max counts whole or not at all, which makes the sum jump.",
        rounded=total.within_band - total.resistance_ok,
        misses=total.rows - total.resistance_ok,
        least=signed(min(deviations_k), 1),
        greatest=signed(max(deviations_k), 1),
    )


def _cost(result: Benchmark, costs_kn: Sequence[float]) -> str:
    if not result.shifted.margin_k:
        return ""
    values = {"greatest": up(max(costs_kn)), "mean": up(sum(costs_kn) / len(costs_kn))}
    if result.margin_k:
        own = tr(
            "It has lowered the fire tables by at most {greatest} kN, and {mean} kN on average.", **values
        )
    else:
        own = tr(
            "It would lower the fire tables by at most {greatest} kN, and {mean} kN on average.", **values
        )
    return f"{cost_sentence(result.shifted)} {own}"


def _sides(scores: Scores) -> str:
    if all(one.summary.resistance_ok == one.summary.rows for one in scores.distinct):
        return ""
    if _unsafe_misses(scores):
        side = tr(
            "As the fire tables stand, not all are: the model is up to {excess} kN stronger than Table A.1. "
            "With a margin of {margin_k:g} K, the model would be the weaker in every row that misses.",
            excess=up(max(one.summary.greatest_difference_kn for one in scores.distinct)),
            margin_k=scores.auto_margin_k,
        )
    else:
        side = tr(
            "In every row that misses, the model gives less resistance than Table A.1, whose temperatures "
            "TR 082 allows for design. In no row does it give over 0.05 kN more."
        )
    meaning = tr(
        "Conservative means against Table A.1, and not against fire tests. Sizes that the table lacks have "
        "the same model and margin, and nothing to be compared with."
    )
    return f"{side} {meaning}"


def _limits(*, standard_fire: bool) -> str:
    text = tr(
        "Annex A.2 sets its limit of ±0.05 kN on both sides, and provides for no margin. A miss on the safe "
        "side is still a miss. Whether the model is accepted is for the assessment body to decide."
    )
    other = tr("The fire tables are for another fire, of which this comparison shows nothing.")
    return text if standard_fire else f"{text} {other}"
