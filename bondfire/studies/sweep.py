"""``table``: resistances over diameters, depths and ratings, each from a solution of its own geometry."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Unpack

from bondfire.errors import InputError, public_errors
from bondfire.fastening.bond import Bond, bond_for
from bondfire.fastening.steel import RodSteel, metal_for, steel_for
from bondfire.heat.description import departures
from bondfire.heat.model import Minutes, Model, build_model
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.study import StudyLike
from bondfire.inputs.values import parse_count
from bondfire.results import NOT_IN_JSON, Result, plain
from bondfire.studies.plan import MAX_SOLVES, Cell, Plan, StudyOptions, plan_study
from bondfire.studies.plan import Numbers as Numbers
from bondfire.studies.rows import Omitted, Row, omitted, rows_of, thickness_note
from thermal.parallel.batch import solve_all
from thermal.problem import HeatProblem, Solution
from thermal.stepping.stepper import Progress

COVERAGE = (
    "Characteristic resistances of a single fastener in cracked concrete. The concrete cone and the edge and "
    "group factors of Eq. (7.7) to (7.11) are not included: 'bondfire check' verifies them."
)


@dataclass(frozen=True, kw_only=True)
class Table(Result):
    """The result of ``table``. A skipped or a failed cell has no rows."""

    rows: tuple[Row, ...]
    skipped: tuple[Omitted, ...]
    failed: tuple[Omitted, ...]
    notes: tuple[str, ...]
    segment_mm: float
    accuracy: str
    engine: str | None
    versions: Mapping[str, str]
    varied: tuple[str, ...] = field(metadata=NOT_IN_JSON)  # the keys of a row that take more than one value
    solved: int = field(compare=False, metadata=NOT_IN_JSON)  # geometries that the cache did not hold

    def records(self) -> list[dict[str, Any]]:
        """One flat dictionary for each row, as ``pandas.DataFrame`` takes them. Nothing is rounded."""
        return [plain(row) for row in self.rows]


@public_errors()
def table(
    study: StudyLike | None = None,
    *,
    product: ProductLike | Iterable[ProductLike] | None = None,
    diameter_mm: Numbers | None = None,
    hef_mm: Numbers | None = None,
    minutes: Minutes | None = None,
    grade: str | Iterable[str] | None = None,
    steel_method: str | None = None,
    element: str | None = None,
    alpha_sus: float | None = None,
    segment_mm: float | None = None,
    temperature_range: str | None = None,
    workers: float | None = None,
    max_solves: float = MAX_SOLVES,
    keep_segments: bool = False,
    progress: Progress | None = None,
    **options: Unpack[StudyOptions],
) -> Table:
    """N⁰_Rk,p,fi, and with a grade N_Rk,s,fi, for every combination of the lists.

    ``options`` are those of the heat model. Of them, steel, conductivity, moisture_percent, density_kg_m3,
    thickness_mm, edge_mm and fire may be lists too. Without ``hef_mm``, every 10 mm in scope is taken.
    An argument replaces the study file's key. A cell that cannot be solved goes in ``failed``, with
    a warning. ``keep_segments`` keeps each row's ``segments`` and ``profile``.
    """
    arguments = {
        "product": product,
        "diameter_mm": diameter_mm,
        "hef_mm": hef_mm,
        "minutes": minutes,
        "grade": grade,
        "steel_method": steel_method,
        "element": element,
        "alpha_sus": alpha_sus,
        "segment_mm": segment_mm,
        "temperature_range": temperature_range,
        **options,
    }
    processes = None if workers is None else parse_count(workers, "workers")
    plan = plan_study(study, arguments, parse_count(max_solves, "max_solves"))
    run = _Run(plan, keep_segments, progress)
    cache = plan.fixed.get("cache", True)
    solved = solve_all(list(run.waiting), plan.minutes, run.done, workers=processes, cache=cache)
    if run.failed:
        count = f"{len(run.failed)} of {len(run.failed) + len(run.rows)} cells"
        warnings.warn(f"{count} failed and have no rows; they are listed as failed", stacklevel=3)
    return Table(
        rows=tuple(row for index in sorted(run.rows) for row in run.rows[index]),
        skipped=tuple(run.skipped),
        failed=tuple(run.failed[index] for index in sorted(run.failed)),
        notes=(*run.notes, COVERAGE),
        segment_mm=plan.segment_mm,
        accuracy=str(plan.fixed.get("accuracy", "default")).lower(),
        engine=run.engine,
        versions=run.versions,
        varied=plan.several,
        solved=solved,
    )


class _Run:
    """The cells that wait for each heat problem, and the rows so far. No solution is held on to."""

    def __init__(self, plan: Plan, keep_segments: bool, progress: Progress | None) -> None:
        self._plan, self._keep_segments, self._progress = plan, keep_segments, progress
        self.waiting: dict[HeatProblem, list[tuple[int, Cell, Model, Bond, RodSteel | None]]] = {}
        self.rows: dict[int, tuple[Row, ...]] = {}
        self.skipped: list[Omitted] = []
        self.failed: dict[int, Omitted] = {}
        self.notes: dict[str, None] = {}
        self.engine: str | None = None
        self.versions: Mapping[str, str] = {}
        self._strengths: dict[tuple[Any, ...], tuple[Bond, RodSteel | None]] = {}
        for index, cell in enumerate(plan.cells()):
            try:
                self._add(index, cell)
            except InputError as error:
                self.skipped.append(omitted(cell, str(error)))
        if not self.waiting:
            first = self.skipped[0]
            raise InputError(
                f"no cell is in scope. {first.diameter_mm:g} × {first.hef_mm:g} mm: {first.reason}"
            )
        self._problems = len(self.waiting)

    def done(self, problem: HeatProblem, outcome: Solution | Exception) -> None:
        for index, cell, model, bond, steel in self.waiting.pop(problem):
            if isinstance(outcome, Exception):
                self.failed[index] = omitted(cell, str(outcome))
            else:
                self.rows[index] = rows_of(model, outcome, bond, steel, keep_segments=self._keep_segments)
                self.engine, self.versions = outcome.engine, outcome.versions
        if self._progress:
            self._progress(1 - len(self.waiting) / self._problems)

    def _add(self, index: int, cell: Cell) -> None:
        options: Any = {**cell.options, "steel": metal_for(cell.grade, cell.options.get("steel"))}
        model = build_model(product=cell.product, diameter_mm=cell.diameter_mm, hef_mm=cell.hef_mm, **options)
        family = (cell.product.name, cell.grade, cell.diameter_mm, model.problem.fire.name)
        if family not in self._strengths:
            self._strengths[family] = self._strength(cell, model)
        self.waiting.setdefault(model.problem, []).append((index, cell, model, *self._strengths[family]))
        self.notes.update(dict.fromkeys(model.notes))

    @public_errors()
    def _strength(self, cell: Cell, model: Model) -> tuple[Bond, RodSteel | None]:
        plan, product, steel = self._plan, cell.product, None
        bond = bond_for(product, cell.diameter_mm, plan.alpha_sus, plan.segment_mm)
        notes = [bond.sustained_note, *product.notes(cell.diameter_mm), thickness_note(model)]
        if cell.grade:
            fire = model.problem.fire
            steel = steel_for(cell.grade, plan.steel_method, plan.element, product, cell.diameter_mm, fire)
            notes += steel.notes(model.placement.exposed_mm, plan.minutes)
        prefix = f"{product.name}: " if len(plan.products) > 1 else ""
        self.notes.update(dict.fromkeys(prefix + note for note in notes))
        # What varies is named by each row.
        fixed: Any = {name: value for name, value in model.options.items() if name not in plan.several}
        self.notes.update(dict.fromkeys(departures(replace(model, options=fixed))))
        return bond, steel
