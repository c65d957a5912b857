"""Everything that a dossier shows, computed with one set of settings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from bondfire.assessment.against import Against
from bondfire.assessment.annex_a import ACCURACY, Benchmark
from bondfire.assessment.cell_errors import CellError, cell_errors
from bondfire.assessment.coverage import ProductPlan, weakest_with_bond
from bondfire.assessment.fitting import Fit, fit_of, fit_sheet, with_product_cell
from bondfire.assessment.governing import (
    STEEL_NAMES,
    GoverningCell,
    Series,
    VariantGroup,
    governing,
    grades_of,
    groups_of,
    key_of,
)
from bondfire.assessment.margin import Scores, check_auto, margin_costs_kn, scores_of
from bondfire.assessment.measurements.in_dossier import LogArguments, cold_notes
from bondfire.assessment.measurements.results import Agreement
from bondfire.assessment.sensitivity import PhysicalSensitivity, physical_sensitivity
from bondfire.display import View
from bondfire.errors import InputError, SolverError
from bondfire.fastening.prepare import Fastening, prepare
from bondfire.fastening.single import BondResult, Resistance, resistance_of
from bondfire.heat.model import Model
from bondfire.heat.temperatures import solve
from bondfire.inputs.issuer import Issuer
from bondfire.inputs.options import AUTO, HeatOptions
from bondfire.inputs.plan import StudyPlan
from bondfire.inputs.products.loading import Product
from bondfire.inputs.tables.pullout import TestNumbers
from bondfire.inputs.tables.sources import TableSource
from bondfire.language import phrase
from bondfire.notes import Note, warnings_of, without
from bondfire.results import NotedResult
from bondfire.studies.comparison import ProductComparison
from bondfire.studies.convergence import Convergence, convergence_of
from bondfire.studies.rows import Omitted, Row
from bondfire.studies.sweep import Table, check_plan, sweep
from resistance.tr082 import scope
from resistance.tr082.laws import printed_c
from thermal.run import Run

MAX_CELLS = 5000  # of one steel, and so are the segments
MAX_RESULTS = 200_000  # cells × groups of variants × grades
MAX_SEGMENTS = 500_000  # a sheet holds about a million rows
_NOT_FIGURE_A1 = ("edge_mm", "mesh", "model")

Exclusions = TestNumbers


@dataclass(frozen=True, kw_only=True)
class Dossier(NotedResult):
    """The result of ``dossier``. The errors are the largest estimated for any cell.

    ``cells`` holds every variant, steel and grade. ``rows`` holds the bond alone, of the weakest variant in
    carbon steel unless others were chosen.
    """

    product: str
    files: tuple[Path, ...]
    rows: tuple[Row, ...]
    skipped: tuple[Omitted, ...]
    benchmark_passes: bool
    benchmark_outcome: str
    margin_k: float
    safe_margin_k: float  # of the benchmark
    auto_margin_k: float  # safe at the accuracy of the tables too
    error_k: float
    error_kn: float
    notes: tuple[Note, ...]
    variants: tuple[VariantGroup, ...] = ()
    cells: tuple[GoverningCell, ...] = ()
    comparison: ProductComparison | None = None
    furnace_test: Agreement | None = None

    _view = View(
        "product benchmark_outcome error_k error_kn files skipped",
        "cells",
        "variant? steel grade diameter_mm hef_mm minutes n0_rk_p_fi_kn n_rk_s_fi_kn governs",
    )

    @property
    def notes_of_all(self) -> tuple[Note, ...]:
        """Less those that name the weakest variant, where ``cells`` holds the others too."""
        several = sum(len(group.labels) for group in self.variants) > 1
        return without(self.notes, "range", "installation") if several else self.notes


@dataclass(frozen=True, kw_only=True)
class Contents:
    """``table`` has the rows of the first of the ``series``, and ``models`` one entry for each diameter."""

    product: Product
    plan: StudyPlan
    fit: Fit | None
    table: Table
    models: tuple[Model, ...]
    other_models: tuple[Model, ...]  # of the worked cell's size in each further steel
    scores: Scores
    sensitivity: Convergence  # of the worked cell's size
    physical: PhysicalSensitivity | None  # of the same size. The first manifests have none
    series: tuple[Series, ...]
    groups: tuple[VariantGroup, ...]
    worked: Resistance
    worked_cell: BondResult
    against: Against | None = None
    comparison: ProductComparison | None = None
    issuer: Issuer | None = None
    log: LogArguments | None = None
    furnace_test: Agreement | None = None

    def result(self, files: tuple[Path, ...]) -> Dossier:
        return Dossier(
            product=self.product.name,
            files=files,
            rows=self.table.rows,
            skipped=self.table.skipped,
            benchmark_passes=self.benchmark.passes,
            benchmark_outcome=self.benchmark.outcome,
            margin_k=self.benchmark.margin_k,
            safe_margin_k=self.benchmark.safe_margin_k,
            auto_margin_k=self.scores.auto_margin_k,
            error_k=self.largest_error.error_k,
            error_kn=self.largest_error.error_kn,
            notes=(*self.notes, *(self.comparison.warnings if self.comparison else ())),
            variants=self.groups,
            cells=self.cells,
            comparison=self.comparison,
            furnace_test=self.furnace_test,
        )

    @cached_property
    def cells(self) -> tuple[GoverningCell, ...]:
        return tuple(
            cell
            for group in self.groups
            for series in self.series
            for grade in series.grade_names
            for cell in governing(group, series, grade)
        )

    @property
    def errors(self) -> tuple[CellError, ...]:
        """One for each row of the table."""
        return self.series[0].errors

    def worst_error(self, row: Row, error: CellError) -> CellError:
        """That of the strongest variant, since an error in kN grows with the bond."""
        factor = max(group.factor(row) or 0 for group in self.groups)
        return CellError(error.error_k, factor * error.error_kn)

    @property
    def benchmark(self) -> Benchmark:
        return self.scores.stated

    @cached_property
    def margin_costs_kn(self) -> tuple[float, ...]:
        """What the margin takes, or would take, from each cell of every steel and variant."""
        rows = [row for series in self.series for row in series.rows]
        costs_kn = margin_costs_kn(rows, self.product, self.table.segment_mm, self.benchmark.shifted.margin_k)
        return tuple(
            cost_kn * factor
            for row, cost_kn in zip(rows, costs_kn, strict=True)
            for factor in [group.factor(row) for group in self.groups] or [1.0]
            if factor is not None
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        of_sheet = self.fit.sheet_notes if self.fit else ()
        return (
            *self.doubts_of_curve,
            *self.table.notes,
            *self._gaps,
            *of_sheet,
            *cold_notes(self.furnace_test),
        )

    @property
    def _gaps(self) -> Iterator[Note]:
        """What a reader could take for covered, and is not."""
        if bare := [STEEL_NAMES[series.steel] for series in self.series if not series.grades]:
            yield Note(
                "no-grade",
                "No grade is given for {steel}, so the bond stands alone there. Steel often governs in fire.",
                weight="condition",
                remedy="--grade adds it.",
                steel=bare[0] if len(bare) == 1 else phrase("either steel"),
            )
        for series in self.series:
            for grade in series.grades:
                if count := sum(series.steel_kn(grade, key_of(row)) is None for row in series.rows):
                    yield Note(
                        "no-steel",
                        "Grade {grade} has no N_Rk,s,fi in {count} of its {cells} cells, "
                        "so what governs there is not known.",
                        weight="warning",
                        grade=grade,
                        count=count,
                        cells=len(series.rows),
                    )

    @property
    def warnings(self) -> tuple[Note, ...]:
        return warnings_of(self.notes)

    @property
    def diameters_mm(self) -> list[float]:
        return [model.diameter_mm for model in self.models]

    @property
    def skipped(self) -> list[Omitted]:
        """The sizes out of scope. A dossier is handed on, so their reasons name no folder of its author's."""
        place = self.product.place
        return [
            replace(one, reason=one.reason.replace(place, Path(place).name)) for one in self.table.skipped
        ]

    @property
    def basis(self) -> tuple[Note, ...]:
        """The table's notes, less those that a dossier states in a place of their own."""
        own = without(self.table.notes, "sustained", "status", "coverage", "steel-source")
        if len(self.product.bond.open) > 1:  # each is in the tables, and none is taken for the others
            own = without(own, "range", "installation")
        return tuple(note for note in own if note.weight != "warning")

    @property
    def largest_error(self) -> CellError:
        errors = [
            self.worst_error(*pair) for one in self.series for pair in zip(one.rows, one.errors, strict=True)
        ]
        return CellError(max(one.error_k for one in errors), max(one.error_kn for one in errors))

    @property
    def doubts_of_curve(self) -> tuple[Note, ...]:
        """Where the product's curve claims more than its tests show."""
        if self.fit is None:
            return ()
        law, tested_c, found = self.product.law, self.fit.product_theta_max_c, []
        if law.theta_max_c > tested_c + 0.5:
            text = "The product's curve reaches {theta_max_c:g} °C, "
            text += "but its tests support it only to {tested_c:.4g} °C."
            found.append(
                Note(
                    "beyond-tests",
                    text,
                    weight="warning",
                    theta_max_c=printed_c(law.theta_max_c),
                    tested_c=tested_c,
                )
            )
        if self.fit.reference_mpa:
            theta_c = np.linspace(21, max(21, min(law.theta_max_c, tested_c)), 200)
            excess = float((law(theta_c) * self.fit.reference_mpa / self.fit.trend(theta_c)).max()) - 1
            if excess > 0.005:
                text = "The product's curve lies up to {percent:.1f} % above the curve fitted to its tests."
                found.append(Note("above-tests", text, weight="warning", percent=100 * excess))
        return tuple(found)


def gather(
    plan: StudyPlan,
    tests: TableSource | None,
    exclude: Exclusions,
    run: Run,
    include: Exclusions = (),
    *,
    benchmark_accuracy: str = ACCURACY,
    highest_strength: bool = True,
    against: Against | None = None,
) -> Contents:
    """Everything for one product and one set of options. The keywords are a manifest's basis."""
    _check(plan)
    (product,), heats, segment_mm = plan.products, list(plan.variants()), plan.bond.segment_mm
    heat = heats[0]
    fitted = _fit(product, tests, exclude, include)
    score = partial(
        scores_of, product, heat, segment_mm, accuracy=benchmark_accuracy, highest_strength=highest_strength
    )
    scores, solving = None, run.part(0, 0.3)
    if plan.bond.margin_k == AUTO:  # otherwise the tables come first, so that a bad size is refused at once
        check_auto(heat)
        scores, solving = score(run.part(0, 0.2)), run.part(0.2, 0.5)
        plan = replace(plan, bond=replace(plan.bond, safe_margins_k={product.name: scores.auto_margin_k}))
    cells = sweep(plan, solving, keep_segments=True)
    for first in cells.failed:
        raise SolverError(
            f"{first.diameter_mm:g} × {first.hef_mm:g} mm: {first.reason}. No dossier is written"
        )
    scores = (scores or score(run.part(0.3, 0.5))).with_margin(product, plan.bond.margin_for(product.name))

    def fastening_of(diameter_mm: float, hef_mm: float, heat: HeatOptions = heat) -> Fastening:
        weakest = weakest_with_bond(product, diameter_mm, plan.bond.alpha_sus)
        return prepare(None, weakest, diameter_mm, hef_mm, heat, plan.bond)

    series = []
    for index, (steel, of_steel) in enumerate(
        zip(dict.fromkeys(row.steel for row in cells.rows), heats, strict=True)
    ):
        rows = tuple(row for row in cells.rows if row.steel == steel and row.grade is None)
        part = run.part(0.5, 0.6).part(index / len(heats), (index + 1) / len(heats))
        errors = cell_errors(rows, partial(fastening_of, heat=of_steel), part)
        series.append(
            Series(steel=steel, rows=rows, errors=errors, grades=grades_of(plan, cells.rows, of_steel, steel))
        )
    skipped = tuple(one for one in cells.skipped if one.grade is None and one.steel == heat.steel)
    cells = replace(cells, rows=series[0].rows, skipped=skipped, varied=())
    shown = _row_to_work_through(cells.rows)
    one = fastening_of(shown.diameter_mm, shown.hef_mm)
    worked = resistance_of(one.bond, solve(one.model, plan.minutes, run.part(0.6, 0.62), keep_field=True))
    sensitivity = convergence_of(one, plan.minutes, run.part(0.62, 0.92))
    whole = isinstance(plan, ProductPlan)
    depths_mm = {row.diameter_mm: row.hef_mm for row in cells.rows}
    pairs = zip(cells.rows, series[0].errors, strict=True)
    series[0] = replace(series[0], errors=tuple(_larger(error, row, sensitivity) for row, error in pairs))
    return Contents(
        product=product,
        plan=plan,
        fit=fitted and with_product_cell(fitted, product),
        table=cells,
        models=tuple(fastening_of(size, depths_mm[size]).model for size in sorted(depths_mm)),
        other_models=tuple(fastening_of(shown.diameter_mm, shown.hef_mm, other).model for other in heats[1:]),
        scores=scores,
        sensitivity=sensitivity,
        physical=physical_sensitivity(one, plan.minutes, run.part(0.92, 1)) if whole else None,
        series=tuple(series),
        groups=groups_of(plan, sorted(depths_mm)),
        against=against,
        comparison=against.compare(plan, cells, run.part(1, 1)) if against else None,
        worked=worked,
        worked_cell=worked.results[plan.minutes.index(shown.minutes)],
    )


def _larger(error: CellError, row: Row, sensitivity: Convergence) -> CellError:
    """Where a cell has two estimates of its error, the larger counts."""
    same_size = (sensitivity.diameter_mm, sensitivity.hef_mm) == (row.diameter_mm, row.hef_mm)
    for one in sensitivity.results:
        if same_size and one.minutes == row.minutes:
            return CellError(max(error.error_k, one.error_k), max(error.error_kn, one.error_kn))
    return error


def _check(plan: StudyPlan) -> None:
    heat = next(plan.variants())
    heat.refuse(*_NOT_FIGURE_A1, because=": a dossier is for the geometry of TR 082 Figure A.1")
    check_plan(plan)
    for name, values in plan.varied.items():
        if len(values) > 1 and name != "steel":
            raise InputError(f"{name} must be one value in a dossier. 'bondfire table' compares several")
    sizes = {(cell.diameter_mm, cell.hef_mm) for cell in plan.cells()}
    depths_mm = [hef_mm for diameter_mm, hef_mm in sizes if hef_mm <= scope.depth_range_mm(diameter_mm)[1]]
    count = len(depths_mm) * len(plan.minutes)
    segments = len(plan.minutes) * sum(math.ceil(depth_mm / plan.bond.segment_mm) for depth_mm in depths_mm)
    if count > MAX_CELLS or segments > MAX_SEGMENTS:
        raise InputError(
            f"the dossier would have {count:,} cells and {segments:,} segments, and the limits are "
            f"{MAX_CELLS:,} and {MAX_SEGMENTS:,}. Shorten its lists, or use 'bondfire table'"
        )
    groups = len(groups_of(plan, plan.diameters_mm))
    if (results := count * groups * (len(plan.steels) + 1)) > MAX_RESULTS:
        raise InputError(
            f"the dossier would have up to {results:,} values, and the limit is {MAX_RESULTS:,}. "
            "Shorten its lists, or choose among the product's variants"
        )


def _fit(
    product: Product, tests: TableSource | None, exclude: Exclusions, include: Exclusions = ()
) -> Fit | None:
    """The tests of a sheet, or else those that a fitted product's file records."""
    if tests is None:
        if exclude or include:
            raise InputError(
                f"{'exclude' if exclude else 'include'} names tests of a sheet: give tests (--tests) as well"
            )
        return fit_of(product)
    law = "power" if product.curve.law == "power" else "exponential"
    record = product.fit
    found = fit_sheet(
        tests,
        law=law,
        exclude=exclude,
        include=include,
        reference_mpa=record.reference_mpa if record else None,
    )
    # The sheet that the curve was fitted to must not be shown as if no test had been left out.
    if record and not (exclude or include) and _is_sheet_of(record.tests, found):
        rest = [number for number, *_ in record.tests if number not in record.excluded]
        return fit_sheet(
            tests, law=law, exclude=record.exclusions, include=rest, reference_mpa=record.reference_mpa
        )
    return found


def _is_sheet_of(recorded: Sequence[tuple[str, float, float]], found: Fit) -> bool:
    return len(recorded) == len(found.tests) and all(
        number == str(test.test_no) and np.allclose(values, (test.temperature_c, test.bond_strength_mpa))
        for (number, *values), test in zip(recorded, found.tests, strict=True)
    )


def _row_to_work_through(rows: Sequence[Row]) -> Row:
    """A cell from the middle of the tables that carries load, and best one that θ_max cuts."""
    carrying = [row for row in rows if row.n0_rk_p_fi_kn >= 0.01] or list(rows)
    chosen = [row for row in carrying if row.segments[0].k == 0] or carrying
    for key in ("diameter_mm", "minutes", "hef_mm"):
        values = sorted({getattr(row, key) for row in chosen})
        chosen = [row for row in chosen if getattr(row, key) == values[(len(values) - 1) // 2]]
    return chosen[0]
