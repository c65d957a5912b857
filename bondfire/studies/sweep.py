"""``table``: resistances over diameters, depths and ratings, each from a solution of its own geometry."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from bondfire.display import View
from bondfire.errors import InputError, public_errors
from bondfire.fastening.prepare import Fastening, prepare
from bondfire.fastening.single import SEE_CHECK
from bondfire.fastening.steel import OTHER_METHOD, check_steel
from bondfire.heat.batch import attempt_each
from bondfire.heat.departures import merged
from bondfire.heat.materials import concrete_for
from bondfire.heat.plausibility import coldest
from bondfire.heat.temperatures import still_heating
from bondfire.inputs.plan import StudyPlan
from bondfire.notes import Note, distinct
from bondfire.results import NOT_IN_JSON, NotedResult, plain
from bondfire.rounding import down
from bondfire.studies.ambient import START_OF_FIRE
from bondfire.studies.rows import Arrival, Omitted, Row, omitted, rows_of
from resistance.tr082.bond import check_segment
from thermal.fires import check_duration
from thermal.run import Run

MAX_TIMES = 241
TABLE_COVERAGE = Note(
    "coverage",
    "Characteristic resistances of a single fastener in cracked concrete. The concrete cone and the edge and "
    "group factors of Eq. (7.7) to (7.11) are not included:",
    weight="condition",
    remedy=SEE_CHECK,
)


@dataclass(frozen=True, kw_only=True)
class Table(NotedResult):
    """The result of ``table``. A skipped or a failed cell has no rows."""

    rows: tuple[Row, ...]
    skipped: tuple[Omitted, ...]
    failed: tuple[Omitted, ...]
    notes: tuple[Note, ...]
    segment_mm: float
    margin_k: float | None  # None where the products differ in it: each row has its own
    accuracy: str
    engine: str | None
    versions: Mapping[str, str]
    varied: tuple[str, ...] = field(metadata=NOT_IN_JSON)  # the keys of a row that take more than one value
    solved: int = field(compare=False, metadata=NOT_IN_JSON)  # geometries that the cache did not hold

    _view = View(
        "skipped failed",
        "rows",
        "product grade fire? steel? conductivity? moisture_percent? density_kg_m3? thickness_mm? edge_mm "
        "diameter_mm hef_mm minutes n0_rk_p_fi_kn n_rk_s_fi_kn governs",
    )

    def records(self) -> list[dict[str, Any]]:
        """One flat dictionary for each row, as ``pandas.DataFrame`` takes them. Nothing is rounded."""
        return [plain(row) for row in self.rows]


def sweep(
    plan: StudyPlan,
    run: Run,
    *,
    keep_segments: bool = False,
    on_cell: Callable[[Arrival], object] | None = None,
) -> Table:
    """Every cell of a study. No solution is held on to, so memory stays flat."""
    check_plan(plan)
    cells, skipped = list(plan.cells()), []
    fastenings: dict[int, Fastening] = {}
    notes: dict[tuple[Note, ...], None] = {}
    for index, cell in enumerate(cells):
        run.check()
        try:
            fastening = prepare(
                None, cell.product, cell.diameter_mm, cell.hef_mm, cell.heat, plan.bond, cell.steel
            )
            with public_errors():
                notes[_notes(plan, fastening)] = None
            fastenings[index] = fastening
        except InputError as error:
            skipped.append(omitted(cell, str(error)))
            if on_cell:
                on_cell(Arrival(index, skipped=skipped[-1]))
    if not fastenings:
        first = skipped[0]
        raise InputError(f"no cell is in scope. {first.diameter_mm:g} × {first.hef_mm:g} mm: {first.reason}")
    rows: dict[int, tuple[Row, ...]] = {}
    failed, last, count = {}, None, 0
    ended_min: set[float] = set()
    overrated: list[tuple[Row, str, float]] = []
    cold: list[Note] = []
    indices, asked = list(fastenings), [(one.model, bool(one.steel)) for one in fastenings.values()]
    for place, found, new in attempt_each(asked, plan.minutes, run):
        count, index = count + new, indices[place]
        fastening = fastenings.pop(index)
        if isinstance(found, Exception):
            failed[index] = omitted(cells[index], str(found))
        else:
            rows[index] = tuple(rows_of(fastening, found, keep_segments=keep_segments))
            overrated += lower_in_check(fastening, rows[index])
            last, cold = found.solution, [*cold, *found.cold_mouth()]
            if found.peak and not found.peak_known:
                ended_min.add(found.peak.minutes[0])
        if on_cell:
            on_cell(Arrival(index, rows.get(index, ()), failed=failed.get(index)))
    margins_k = {plan.bond.margin_for(product.name) for product in plan.products}
    return Table(
        rows=tuple(row for index in sorted(rows) for row in rows[index]),
        skipped=tuple(skipped),
        failed=tuple(failed[index] for index in sorted(failed)),
        notes=distinct(
            (
                *map(still_heating, sorted(ended_min)),
                _least_note(row for index in sorted(rows) for row in rows[index][-1:]),
                *merged(notes),
                coldest(cold),
                other_method_note(overrated),
                START_OF_FIRE if 0 in plan.minutes else None,
                TABLE_COVERAGE,
            )
        ),
        segment_mm=plan.bond.segment_mm,
        margin_k=margins_k.pop() if len(margins_k) == 1 else None,
        accuracy=plan.heat.accuracy or "default",
        engine=last.engine if last else None,
        versions=last.versions if last else {},
        varied=plan.several,
        solved=count,
    )


def _least_note(last_rows: Iterable[Row]) -> Note | None:
    """Where the bond loses most after the last time of the table."""
    known = [row for row in last_rows if row.least_kn is not None]
    row = max(known, key=lambda row: row.n0_rk_p_fi_kn - (row.least_kn or 0), default=None)
    if row is None:
        return None
    text = (
        "A value holds up to its time, and not for the whole of a fire that cools. After {minutes:g} min "
        "the loss is greatest for {diameter_mm:g} × {hef_mm:g} mm: from {kn} kN to {least} kN "
        "by {least_minutes:g} min."
    )
    return Note(
        "least",
        text,
        weight="warning",
        minutes=row.minutes,
        diameter_mm=row.diameter_mm,
        hef_mm=row.hef_mm,
        kn=down(row.n0_rk_p_fi_kn),
        least=down(row.least_kn or 0),
        least_minutes=row.least_minutes,
    )


def lower_in_check(fastening: Fastening, rows: Iterable[Row]) -> Iterator[tuple[Row, str, float]]:
    """The rows in which the steel method of ``check`` is below both bond and steel, with its name and kN."""
    if other := fastening.steel and fastening.steel.as_in_check:
        for row in rows:
            kn = other.at(row.hef_mm, row.minutes, math.nan).n_rk_s_fi_kn
            if kn is not None and row.n_rk_s_fi_kn and kn < min(row.n_rk_s_fi_kn, row.n0_rk_p_fi_kn):
                yield row, other.method, kn


def other_method_note(found: Sequence[tuple[Row, str, float]]) -> Note | None:
    if not found:
        return None
    # The size and grade break ties, since solutions arrive in any order.
    row, other, kn = min(
        found, key=lambda one: (one[2] / min(one[0].n_rk_s_fi_kn or 0, one[0].n0_rk_p_fi_kn), repr(one[0]))
    )
    text = (
        "The steel method decides the lower resistance in {count} of the rows. It matters most for "
        "{diameter_mm:g} × {hef_mm:g} mm, grade {grade}, at {minutes:g} min: N_Rk,s,fi is {own} kN "
        "by '{method}', and {found} kN by '{other}'."
    )
    return Note(
        "other-steel-method",
        text,
        weight="warning",
        remedy=OTHER_METHOD,
        count=len(found),
        diameter_mm=row.diameter_mm,
        hef_mm=row.hef_mm,
        grade=row.grade,
        minutes=row.minutes,
        own=down(row.n_rk_s_fi_kn or 0),
        method=row.steel_method,
        found=down(kn),
        other=other,
    )


def check_plan(plan: StudyPlan) -> None:
    """Refuse what no size can mend. Only a combination that is out of scope is skipped."""
    if len(plan.minutes) > MAX_TIMES:
        raise InputError(f"minutes must have at most {MAX_TIMES} values", field="minutes")
    check_segment(plan.bond.segment_mm, max(plan.diameters_mm))
    for steel in plan.steels:
        check_steel(steel)
    for fire in plan.varied.get("fire", ()):
        check_duration(fire, plan.minutes[-1])
    concrete_for(next(plan.variants()))


def _notes(plan: StudyPlan, fastening: Fastening) -> tuple[Note, ...]:
    """Those of one cell."""
    bond, steel, model = fastening.bond, fastening.steel, fastening.model
    own = [
        bond.sustained_note,
        *bond.margin_notes,
        *bond.product.notes(model.diameter_mm),
        model.thickness_note,
    ]
    own += steel.notes(model, plan.minutes) if steel else ()
    if len(plan.products) > 1:
        own = [note.of(bond.product.name) for note in own]
    return (*own, *model.notes(plan.minutes))
