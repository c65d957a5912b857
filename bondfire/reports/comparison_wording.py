"""A comparison of products, as both the terminal and a report show it."""

from collections.abc import Sequence
from itertools import groupby

from bondfire.language import num, tr
from bondfire.reports.refusals import skip_reason
from bondfire.rounding import down_or_dash
from bondfire.studies.comparison import ComparedCell, ComparedSource, ProductComparison


def legend() -> str:
    return tr(
        "Forces are rounded down, and ratios are of the unrounded forces. A dash: no value. "
        "0/0: both carry nothing. >0/0: only the reference carries nothing."
    )


def times_of(result: ProductComparison) -> list[float]:
    return sorted({cell.minutes for cell in result.cells})


def letters(source: ComparedSource) -> list[str]:
    """The headings of one time's columns."""
    return ["A", source.letter, f"{source.letter}/A"]


def summary(result: ProductComparison) -> tuple[list[str], list[list[str]]]:
    """The header, and a row for each source."""
    header = ["", tr("Product or table"), tr("Least"), tr("Median"), tr("Greatest")]
    header += [tr("With ratio"), tr("Both zero"), tr("Only A zero"), tr("Missing")]
    rows = [["A", result.reference, *[""] * 7]]
    for one in result.sources[1:]:
        ratios = map(_ratio, (one.least_ratio, one.median_ratio, one.greatest_ratio))
        counts = map(str, (one.compared, one.both_zero, one.reference_zero, one.missing))
        rows.append([one.letter, one.name, *ratios, *counts])
    return header, rows


def side_by_side(
    result: ProductComparison, source: ComparedSource, times: Sequence[float]
) -> list[list[str]]:
    """A row for each size, less those that a published table does not list."""
    cells, rows = (cell for cell in result.cells_of(source) if cell.minutes in times), []
    for size, group in groupby(cells, lambda cell: (cell.diameter_mm, cell.hef_mm)):
        own = list(group)
        if source.kind == "product" or any(cell.n0_rk_p_fi_kn is not None for cell in own):
            rows.append([*map(num, size), *(text for cell in own for text in _texts(cell))])
    return rows


def skipped_lines(result: ProductComparison) -> list[str]:
    """For each product with sizes out of scope, their number and the first reason."""
    lines = []
    for source in result.sources:
        if own := [one for one in result.skipped if one.product == source.name]:
            line = tr(
                "{name} lacks {count} of the sizes. The first is {diameter:g} × {hef:g} mm: {reason}",
                name=source.name,
                count=len(own),
                diameter=own[0].diameter_mm,
                hef=own[0].hef_mm,
                reason=skip_reason(own[0].reason),
            )
            lines.append(line)
    return lines


def _texts(cell: ComparedCell) -> tuple[str, str, str]:
    ratio = {"both zero": "0/0", "reference zero": ">0/0"}.get(cell.standing) or _ratio(cell.ratio)
    return down_or_dash(cell.reference_kn), down_or_dash(cell.n0_rk_p_fi_kn), ratio


def _ratio(ratio: float | None) -> str:
    return "–" if ratio is None else num(ratio, ".2f")
