"""Everything that a dossier shows, computed with one set of settings."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from bondfire.assessment.annex_a import Benchmark, benchmark
from bondfire.assessment.cell_errors import CellError, cell_errors
from bondfire.assessment.fitting import Fit, fit_of, fit_sheet
from bondfire.errors import InputError, SolverError
from bondfire.fastening.bond import bond_for
from bondfire.fastening.single import BondResult, Resistance, resistance
from bondfire.files import StrPath
from bondfire.heat.model import Model, build_model
from bondfire.inputs.fires import fire_note
from bondfire.inputs.products.loading import Product
from bondfire.studies.convergence import Convergence, converge
from bondfire.studies.plan import MAX_SOLVES, Plan, plan_study
from bondfire.studies.rows import Omitted, Row
from bondfire.studies.sweep import COVERAGE, Table, table
from resistance.tr082 import scope
from resistance.tr082.bond import DEFAULT_SEGMENT_MM
from thermal.stepping.stepper import Progress

MAX_CELLS = 5000
MAX_SEGMENTS = 500_000  # a sheet holds about a million rows
_BENCHMARK_SEGMENT_LIMIT_MM = 16.0  # 2·d of the smallest rod of Table A.1
_NOT_FIGURE_A1 = ("edge_mm", "mesh", "model")

Exclusions = str | int | Sequence[str | int]


@dataclass(frozen=True, kw_only=True)
class Contents:
    """``errors`` has one entry for each row of the table, and ``models`` one for each diameter."""

    product: Product
    plan: Plan
    fit: Fit | None
    table: Table
    models: tuple[Model, ...]
    benchmark: Benchmark
    benchmark_segment_mm: float
    sensitivity: Convergence  # of the worked cell's size
    errors: tuple[CellError, ...]
    worked: Resistance
    worked_cell: BondResult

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
    def basis(self) -> list[str]:
        """The table's notes, less those that a dossier states in a place of their own."""
        bond = bond_for(self.product, self.diameters_mm[0], self.plan.alpha_sus, self.plan.segment_mm)
        said = (
            bond.sustained_note,
            self.product.status_line,
            fire_note(self.models[0].problem.fire),
            COVERAGE,
        )
        return [note for note in self.table.notes if note not in said]

    @property
    def largest_error(self) -> CellError:
        return CellError(max(one.error_k for one in self.errors), max(one.error_kn for one in self.errors))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Where the product's curve claims more than its tests show."""
        if self.fit is None:
            return ()
        law, tested_c, found = self.product.law, self.fit.product_theta_max_c, []
        if law.theta_max_c > tested_c + 0.5:
            found.append(
                f"The product's curve reaches {law.theta_max_c:g} °C, but its "
                f"tests support it only to {tested_c:.4g} °C."
            )
        if self.fit.reference_mpa:
            theta_c = np.linspace(21, max(21, min(law.theta_max_c, tested_c)), 200)
            excess = float((law(theta_c) * self.fit.reference_mpa / self.fit.trend(theta_c)).max()) - 1
            if excess > 0.005:
                found.append(
                    f"The product's curve lies up to {100 * excess:.1f} % "
                    "above the curve fitted to its tests."
                )
        return tuple(found)


def gather(
    product: Product,
    study: Mapping[str, Any],
    options: Mapping[str, Any],
    *,
    tests: StrPath | None = None,
    exclude: Exclusions = (),
    workers: int | None = None,
    progress: Progress | None = None,
) -> Contents:
    """``study`` holds the lists, alpha_sus and segment_mm; ``options`` are those of the heat model."""

    def stage(start: float, end: float) -> Progress | None:
        return progress and (lambda share: progress(start + share * (end - start)))

    plan = _checked_plan(product, study, options)
    fitted = _fit(product, tests, exclude)
    cells = table(
        product=product, **study, **options, workers=workers, keep_segments=True, progress=stage(0, 0.4)
    )
    if cells.failed:
        first = cells.failed[0]
        raise SolverError(
            f"{first.diameter_mm:g} × {first.hef_mm:g} mm: {first.reason}. No dossier is written"
        )
    short_mm = plan.segment_mm if plan.segment_mm < _BENCHMARK_SEGMENT_LIMIT_MM else DEFAULT_SEGMENT_MM
    judged = benchmark(
        product=product,
        segment_mm=short_mm,
        accuracy=cells.accuracy,
        conductivity=options.get("conductivity"),
        cache=options.get("cache") is not False,
        progress=stage(0.4, 0.5),
    )

    def model_of(diameter_mm: float, hef_mm: float) -> Model:
        return build_model(product=product, diameter_mm=diameter_mm, hef_mm=hef_mm, **options)

    errors = cell_errors(cells.rows, model_of, plan.segment_mm, workers=workers, progress=stage(0.5, 0.6))
    shown = _row_to_work_through(cells.rows)
    one: dict[str, Any] = {"product": product, "diameter_mm": shown.diameter_mm, "hef_mm": shown.hef_mm}
    one |= {"minutes": plan.minutes, "alpha_sus": plan.alpha_sus, "segment_mm": plan.segment_mm, **options}
    worked = resistance(**one, keep_field=True)
    sensitivity = converge(**one, progress=stage(0.6, 1))
    depths_mm = {row.diameter_mm: row.hef_mm for row in cells.rows}
    return Contents(
        product=product,
        plan=plan,
        fit=fitted,
        table=cells,
        models=tuple(model_of(size, depths_mm[size]) for size in sorted(depths_mm)),
        benchmark=judged,
        benchmark_segment_mm=short_mm,
        sensitivity=sensitivity,
        errors=tuple(_larger(error, row, sensitivity) for row, error in zip(cells.rows, errors, strict=True)),
        worked=worked,
        worked_cell=worked.results[plan.minutes.index(shown.minutes)],
    )


def _larger(error: CellError, row: Row, sensitivity: Convergence) -> CellError:
    """Where a cell has two estimates of its error, the larger counts."""
    for one in sensitivity.results:
        if (sensitivity.diameter_mm, sensitivity.hef_mm, one.minutes) == (
            row.diameter_mm,
            row.hef_mm,
            row.minutes,
        ):
            return CellError(max(error.error_k, one.error_k), max(error.error_kn, one.error_kn))
    return error


def _checked_plan(product: Product, study: Mapping[str, Any], options: Mapping[str, Any]) -> Plan:
    for name in _NOT_FIGURE_A1:
        if options.get(name) is not None:
            raise InputError(f"{name} cannot be given: a dossier is for the geometry of TR 082 Figure A.1")
    plan = plan_study(None, {"product": product, **study, **options}, MAX_SOLVES)
    for name, values in plan.varied.items():
        if len(values) > 1:
            raise InputError(f"{name} must be one value in a dossier. 'bondfire table' compares several")
    if plan.grades != (None,):
        raise InputError("grade cannot be given: a dossier is of the bond. 'bondfire table' adds the steel")
    depths_mm = [
        cell.hef_mm for cell in plan.cells() if cell.hef_mm <= scope.depth_range_mm(cell.diameter_mm)[1]
    ]
    count = len(depths_mm) * len(plan.minutes)
    segments = len(plan.minutes) * sum(math.ceil(depth_mm / plan.segment_mm) for depth_mm in depths_mm)
    if count > MAX_CELLS or segments > MAX_SEGMENTS:
        raise InputError(
            f"the dossier would have {count:,} cells and {segments:,} "
            f"segments, and the limits are {MAX_CELLS:,} "
            f"and {MAX_SEGMENTS:,}. Shorten its lists, or use 'bondfire table'"
        )
    return plan


def _fit(product: Product, tests: StrPath | None, exclude: Exclusions) -> Fit | None:
    """The tests of a sheet, or else those that a fitted product's file records."""
    if tests is None:
        if exclude:
            raise InputError("exclude names tests of a sheet: give tests (--tests) as well")
        return fit_of(product)
    law = "power" if product.fire.law == "power" else "exponential"
    record = product.fit
    found = fit_sheet(tests, law=law, exclude=exclude, reference_mpa=record.reference_mpa if record else None)
    # The sheet that the curve was fitted to must not be shown as if no test had been left out.
    if record and record.excluded and not exclude and _is_sheet_of(record.tests, found):
        return fit_sheet(tests, law=law, exclude=record.excluded, reference_mpa=record.reference_mpa)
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
