"""``compare-products``: the bond resistances of products and of published tables, cell by cell."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from statistics import median
from string import ascii_uppercase
from typing import Any, Literal

from bondfire.display import View
from bondfire.errors import InputError, SolverError, refusal
from bondfire.inputs.plan import StudyCell, StudyPlan
from bondfire.inputs.tables.published import CellAt, PublishedTable
from bondfire.inputs.values import shown
from bondfire.notes import Note, distinct
from bondfire.results import NotedResult, plain
from bondfire.studies.rows import Omitted
from bondfire.studies.sweep import Table

MAX_SOURCES = 8  # a plot has no more colours
ZERO_KN = 0.01  # less prints as 0.00, and a ratio to it would say nothing
Standing = Literal["compared", "both zero", "reference zero", "missing", "reference missing"]
_EXACT = Note(
    "comparison",
    "Only cells of the same diameter, depth and time are compared, and nothing is interpolated. "
    "A reference below 0.01 kN counts as zero, and gives no ratio.",
    weight="condition",
)
_PUBLISHED = Note(
    "published",
    "Published values are taken as they stand. They may be rounded, be limited by the steel, include a "
    "partial factor or rest on another heat model, while the computed values are of the bond alone.",
    weight="condition",
)


@dataclass(frozen=True, kw_only=True)
class SizedPlan(StudyPlan):
    """A study of certain pairs of diameter and depth, in place of every combination."""

    sizes_mm: tuple[tuple[float, float], ...]

    def cells(self) -> Iterator[StudyCell]:
        heat = next(self.variants())
        for product in self.products:
            yield from (StudyCell(product, self.steels[0], heat, *size) for size in self.sizes_mm)


def at_sizes(plan: StudyPlan, sizes_mm: Iterable[tuple[float, float]]) -> SizedPlan:
    """The plan's products and options, at these sizes alone."""
    kept = {one.name: getattr(plan, one.name) for one in fields(StudyPlan)}
    return SizedPlan(**kept, sizes_mm=tuple(sorted(set(sizes_mm))))


@dataclass(frozen=True, kw_only=True)
class ComparedCell:
    """One source beside the reference. ``standing`` says why there is no ``ratio``, if there is none."""

    source: str
    diameter_mm: float
    hef_mm: float
    minutes: float
    n0_rk_p_fi_kn: float | None
    reference_kn: float | None
    ratio: float | None
    standing: Standing


@dataclass(frozen=True, kw_only=True)
class ComparedSource:
    """A product or a table over all cells. The four counts add up to the number of cells."""

    letter: str
    name: str
    kind: Literal["product", "published"]
    compared: int
    both_zero: int
    reference_zero: int
    missing: int  # in it or in the reference
    least_ratio: float | None
    median_ratio: float | None
    greatest_ratio: float | None


@dataclass(frozen=True, kw_only=True)
class ProductComparison(NotedResult):
    """The result of ``compare_products``. The reference is the first of the ``sources``."""

    reference: str
    sources: tuple[ComparedSource, ...]
    cells: tuple[ComparedCell, ...]
    skipped: tuple[Omitted, ...]
    notes: tuple[Note, ...]

    _view = View(
        "reference skipped",
        "sources",
        "name compared least_ratio median_ratio greatest_ratio both_zero reference_zero missing",
    )

    def records(self) -> list[dict[str, Any]]:
        """One flat dictionary for each cell, as ``pandas.DataFrame`` takes them. Nothing is rounded."""
        return [plain(cell) for cell in self.cells]

    def cells_of(self, source: ComparedSource) -> list[ComparedCell]:
        """One source's cells, by diameter, depth and time."""
        return [cell for cell in self.cells if cell.source == source.name]


def names_of(plan: StudyPlan, published: Sequence[PublishedTable]) -> list[str]:
    """The products' names and then the tables', or a refusal before anything is solved."""
    names = [*(product.name for product in plan.products), *(table.source.name for table in published)]
    if not 2 <= len(names) <= MAX_SOURCES:
        raise InputError(
            f"a comparison needs 2 to {MAX_SOURCES} different products and published tables, not {len(names)}"
        )
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two of those compared are named {shown(name)}: rename one")
    return names


def reference_of(wanted: object, plan: StudyPlan, published: Sequence[PublishedTable]) -> str:
    """The name that a name or a path stands for. By default the first table, or else the first product."""
    names = names_of(plan, published)
    if wanted is None:
        return names[len(plan.products) if published else 0]
    places = [*(product.place for product in plan.products), *(str(table.source) for table in published)]
    for known in (names, places):
        for name, one in zip(names, known, strict=True):
            if Path(str(wanted)) == Path(one):
                return name
    raise refusal("reference", shown(wanted), f"one of {', '.join(map(shown, names))}")


def comparison_of(
    plan: StudyPlan, table: Table, published: Sequence[PublishedTable], reference: str
) -> ProductComparison:
    """Every source beside the reference, in each of the table's sizes and the plan's times."""
    for first in table.failed:
        raise SolverError(f"{first.diameter_mm:g} × {first.hef_mm:g} mm: {first.reason}")
    computed: dict[str, dict[CellAt, float]] = {product.name: {} for product in plan.products}
    for row in table.rows:
        computed[row.product][row.diameter_mm, row.hef_mm, row.minutes] = row.n0_rk_p_fi_kn
    forces_kn: dict[str, Mapping[CellAt, float]] = {**computed}
    forces_kn |= {one.source.name: one.forces_kn for one in published}
    sizes = {(row.diameter_mm, row.hef_mm) for row in table.rows}
    sizes |= {(one.diameter_mm, one.hef_mm) for one in table.skipped}
    places = sorted((*size, minutes) for size in sizes for minutes in plan.minutes)
    cells = {
        name: [_cell(name, at, forces_kn[name].get(at), forces_kn[reference].get(at)) for at in places]
        for name in dict.fromkeys((reference, *forces_kn))
    }
    sources = tuple(
        _summary(letter, name, own, is_computed=name in computed)
        for letter, (name, own) in zip(ascii_uppercase, cells.items(), strict=False)
    )
    notes = [*_doubts(sources, published, set(places)), _EXACT, _PUBLISHED if published else None]
    return ProductComparison(
        reference=reference,
        sources=sources,
        cells=tuple(cell for own in cells.values() for cell in own),
        skipped=table.skipped,
        notes=distinct((*notes, *(note for one in published for note in one.notes), *table.notes)),
    )


def _cell(name: str, at: CellAt, kn: float | None, reference_kn: float | None) -> ComparedCell:
    ratio = None
    standing: Standing
    if kn is None or reference_kn is None:
        standing = "missing" if kn is None else "reference missing"
    elif reference_kn < ZERO_KN:
        standing = "both zero" if kn < ZERO_KN else "reference zero"
    else:
        ratio, standing = kn / reference_kn, "compared"
    return ComparedCell(
        source=name,
        diameter_mm=at[0],
        hef_mm=at[1],
        minutes=at[2],
        n0_rk_p_fi_kn=kn,
        reference_kn=reference_kn,
        ratio=ratio,
        standing=standing,
    )


def _summary(letter: str, name: str, cells: Sequence[ComparedCell], *, is_computed: bool) -> ComparedSource:
    ratios = [cell.ratio for cell in cells if cell.ratio is not None]
    standings = [cell.standing for cell in cells]
    return ComparedSource(
        letter=letter,
        name=name,
        kind="product" if is_computed else "published",
        compared=len(ratios),
        both_zero=standings.count("both zero"),
        reference_zero=standings.count("reference zero"),
        missing=standings.count("missing") + standings.count("reference missing"),
        least_ratio=min(ratios, default=None),
        median_ratio=median(ratios) if ratios else None,
        greatest_ratio=max(ratios, default=None),
    )


def _doubts(
    sources: Sequence[ComparedSource], published: Sequence[PublishedTable], places: set[CellAt]
) -> Iterator[Note]:
    for one in sources[1:]:
        if not one.compared:
            text = "{name} has no cell with a ratio to the reference."
            yield Note("no-ratio", text, weight="warning", name=one.name)
        if one.reference_zero:
            text = "{name} carries load in {count} of the cells where the reference is zero."
            yield Note("reference-zero", text, weight="warning", name=one.name, count=one.reference_zero)
    for table in published:
        if count := len(table.forces_kn.keys() - places):
            text = "{name}: {count} of its {cells} values are at other sizes or times, and are not compared."
            yield Note("not-compared", text, name=table.source.name, count=count, cells=len(table.forces_kn))
