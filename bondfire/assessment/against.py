"""The products and published tables that a dossier is compared with."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bondfire.assessment.governing import STEEL_NAMES
from bondfire.assessment.margin import resolve_plan
from bondfire.inputs.options import SteelOptions
from bondfire.inputs.plan import StudyPlan
from bondfire.inputs.products.bond import CHOICES
from bondfire.inputs.products.loading import Product, ProductLike, load_product
from bondfire.inputs.tables.published import PublishedTable, read_published
from bondfire.inputs.tables.sources import TableSource, source_of
from bondfire.notes import Note
from bondfire.results import Value
from bondfire.studies.comparison import ProductComparison, at_sizes, comparison_of, names_of
from bondfire.studies.sweep import Table, sweep
from thermal.run import Run

AgainstLike = ProductLike | TableSource | Sequence[ProductLike | TableSource] | None
FILE_KEY = "against_"  # and a number, among the manifest's files
_TABLE_NAME = re.compile(r"\.(?:csv|tsv|txt|xls[xmb]?|ods)(?:#.+)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Against:
    """What to compare with, read and checked."""

    products: tuple[Product, ...] = ()
    tables: tuple[PublishedTable, ...] = ()

    @property
    def files(self) -> dict[str, TableSource]:
        """The tables, by their keys in the manifest."""
        return {f"{FILE_KEY}{number}": one.source for number, one in enumerate(self.tables, 1)}

    def compare(self, plan: StudyPlan, own: Table, run: Run) -> ProductComparison | None:
        """The others beside the dossier's ``own`` rows, at its sizes and times."""
        if not (self.products or self.tables):
            return None
        basis = Note(
            "comparison-basis",
            "Products are computed with the heat model of this dossier, for {steel}. A is the weakest "
            "variant that this dossier covers, and any other product is in the weakest variant of its file.",
            weight="condition",
            steel=STEEL_NAMES[own.rows[0].steel],
        )
        table = replace(own, skipped=(), notes=(basis,))
        if self.products:
            varied = {name: values[:1] for name, values in plan.varied.items()}
            unchosen: dict[str, Any] = dict.fromkeys(CHOICES)  # they name variants of the dossier's product
            bond = replace(plan.bond, **unchosen)
            others = replace(plan, products=self.products, steels=(SteelOptions(),), varied=varied, bond=bond)
            sizes = ((row.diameter_mm, row.hef_mm) for row in own.rows)
            found = sweep(*resolve_plan(at_sizes(others, sizes), run))
            fresh = (note for note in found.notes if note not in own.notes or note.code == "status")
            notes = [note.of(self.products[0].name) if len(self.products) == 1 else note for note in fresh]
            skipped = tuple(replace(one, reason=self._without_folders(one.reason)) for one in found.skipped)
            table = replace(found, rows=(*own.rows, *found.rows), skipped=skipped, notes=(basis, *notes))
        whole = replace(plan, products=(*plan.products, *self.products))
        return comparison_of(whole, table, self.tables, plan.products[0].name)

    def _without_folders(self, reason: str) -> str:
        for product in self.products:
            reason = reason.replace(product.place, Path(product.place).name)
        return reason


def load_against(against: AgainstLike, plan: StudyPlan) -> Against:
    """Tell tables from products by their file names, and refuse what cannot be compared before any solve."""
    products, tables = [], []
    items: Sequence[Any] = against if isinstance(against, list | tuple) else [against] * (against is not None)
    for one in items:
        is_table = isinstance(one, str | os.PathLike) and _TABLE_NAME.search(os.fspath(one))
        if is_table or isinstance(one, TableSource):
            source = replace(source_of(one, "against"), option="compare-products --published-column")
            tables.append(read_published(source, plan.diameters_mm, plan.minutes))
        else:
            products.append(load_product(one))
    if items:
        names_of(replace(plan, products=(*plan.products, *products)), tables)
    return Against(tuple(products), tuple(tables))


def take_tables(files: dict[str, TableSource]) -> list[TableSource]:
    """Remove the published tables from a manifest's files, and give them in their order."""
    return [files.pop(name) for name in sorted(files) if name.startswith(FILE_KEY)]


def comparison_values(comparison: ProductComparison) -> Iterator[Value]:
    """The others' resistances. The ratios follow from them and the dossier's own."""
    letters: Mapping[str, str] = {one.name: one.letter for one in comparison.sources[1:]}
    for cell in comparison.cells:
        if cell.source in letters and cell.n0_rk_p_fi_kn is not None:
            place = f"{cell.diameter_mm:.12g} x {cell.hef_mm:.12g} mm, {cell.minutes:.12g} min"
            yield Value(f"comparison {letters[cell.source]} {place}: n0_rk_p_fi_kn", cell.n0_rk_p_fi_kn, "kN")
