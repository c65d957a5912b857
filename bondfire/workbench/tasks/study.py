"""A study's cells as they arrive, its files, one cell's uncertainty, and the dossier."""

import threading
import time
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any

import bondfire
from bondfire.assessment.coverage import listed_diameters_mm
from bondfire.errors import InputError, SolverError
from bondfire.files import check_writable
from bondfire.inputs.plan import StudyCell, StudyPlan, plan_study, study_keywords
from bondfire.inputs.products.loading import load_product
from bondfire.notes import Note
from bondfire.reports.formats import format_of
from bondfire.studies.rows import Arrival, omitted, time_name, variant
from bondfire.studies.uncertainty.results import Uncertainty
from bondfire.workbench.jobs.job import JobRun
from thermal.fires import Iso834

MOST_CELLS, MOST_SIZES = 50_000, 5_000  # in all, and in one map
_TELL_S = 0.25


@dataclass(frozen=True, kw_only=True)
class StudyLayout:
    """What is known of a study before any solve."""

    keywords: dict[str, Any]  # of ``table``, with paths from the folder
    lists: dict[str, tuple[str, ...]]  # the keywords that have several values, each of those in words
    maps: dict[tuple[int, ...], dict[tuple[float, float], int]]  # by place in the lists, then size: the index
    times: dict[float, str]
    offered: dict[str, tuple[Any, ...]]  # the products' own names for grades, temperature ranges and so on


@dataclass(frozen=True, kw_only=True)
class DossierOutcome:
    """A ``Dossier`` without its cells, which can be very many."""

    product: str
    files: tuple[str, ...]
    sizes: int
    skipped: int
    benchmark_passes: bool
    benchmark_outcome: str
    margin_k: float
    auto_margin_k: float
    error_k: float
    error_kn: float
    notes: tuple[Note, ...]


def sweep(job: JobRun, name: str) -> tuple[Note, ...]:
    """Tells a ``StudyLayout``, then lists of cells, and returns the notes."""
    layout, news = layout_of(name), _News(job)
    job.tell(layout)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"\d+ of \d+ cells failed")  # the map shows each
        table = bondfire.table(**layout.keywords, on_cell=news.add, progress=news.advance, cancel=job.cancel)
    news.tell()
    return table.notes


def layout_of(name: str) -> StudyLayout:
    keywords = study_keywords(name)
    plan = plan_study(**keywords) if {"product", "diameter_mm"} <= set(keywords) else plan_study(name)
    cells, values = list(islice(plan.cells(), MOST_CELLS + 1)), _lists_of(plan)
    maps: dict[tuple[int, ...], dict[tuple[float, float], int]] = {}
    labels: dict[str, dict[int, str]] = {key: {} for key in plan.several}
    for index, cell in enumerate(cells):
        places = tuple(values[key].index(_value_in(cell, key)) for key in plan.several)
        if places not in maps:
            for key, place in zip(plan.several, places, strict=True):
                labels[key][place] = str(variant(omitted(cell, ""), (key,)))
        maps.setdefault(places, {})[cell.diameter_mm, cell.hef_mm] = index
    if len(cells) > MOST_CELLS or max(map(len, maps.values())) > MOST_SIZES:
        raise InputError(
            f"the workbench shows up to {MOST_SIZES:,} sizes and {MOST_CELLS:,} cells in all. Shorten the "
            "study's lists, or run it with 'bondfire table'"
        )
    for key, found in values.items():
        if len(keywords.get(key, ())) > len(found):
            keywords[key] = _without_repeats(keywords, key)
    offered: dict[str, tuple[Any, ...]] = {}
    for product in plan.products:
        for key, names in {**product.bond.offered, "grade": [one.name for one in product.grades]}.items():
            offered[key] = tuple(dict.fromkeys((*offered.get(key, ()), *names)))
    is_outside = any(heat.applied_fire != Iso834() for heat in plan.variants())
    return StudyLayout(
        keywords=keywords,
        lists={key: tuple(words.values()) for key, words in labels.items()},
        maps=maps,
        times={minutes: str(time_name(minutes, is_outside)) for minutes in plan.minutes},
        offered=offered,
    )


def listed(job: JobRun, product: str) -> tuple[list[float], list[str]]:
    """The diameters and the grades that a mortar lists, if it does."""
    mortar = load_product(product)
    grades = [one.name for one in mortar.grades]
    try:
        return listed_diameters_mm(mortar), grades
    except InputError:
        return [], grades


def export(job: JobRun, name: str, out: str, kind: str) -> str:
    """As ``table --out`` or ``--plot`` does. ``kind`` is table or plot."""
    format_of(out, kind)
    check_writable(out)
    table = bondfire.table(name, **job.run)
    if table.failed:  # a file that lacks cells could pass for a whole one
        raise SolverError(f"{len(table.failed)} of the cells failed, so no file is written")
    if kind == "plot":
        from bondfire.reports.plots.style import save_figure
        from bondfire.reports.plots.table import table_figure

        save_figure(table_figure(table), out)
    else:
        from bondfire.reports.sheets.table import write_rows

        write_rows(table, out)
    return out


def spread(job: JobRun, keywords: Mapping[str, Any]) -> Uncertainty:
    with _fields_of("spread"):
        return bondfire.uncertainty(**keywords, **job.run)


def dossier(job: JobRun, keywords: Mapping[str, Any]) -> DossierOutcome:
    with _fields_of("dossier"):
        result = bondfire.dossier(**keywords, **job.run)
    return DossierOutcome(
        product=result.product,
        files=tuple(path.as_posix() for path in result.files),
        sizes=len({(row.diameter_mm, row.hef_mm) for row in result.rows}),
        skipped=len(result.skipped),
        benchmark_passes=result.benchmark_passes,
        benchmark_outcome=result.benchmark_outcome,
        margin_k=result.margin_k,
        auto_margin_k=result.auto_margin_k,
        error_k=result.error_k,
        error_kn=result.error_kn,
        notes=result.notes_of_all,
    )


class _News:
    """Cells go to the page a few times a second, however fast they come."""

    def __init__(self, job: JobRun) -> None:
        self._job, self._told_s, self._lock = job, 0.0, threading.Lock()  # progress may come from a thread
        self._cells: list[Arrival] = []

    def add(self, cell: Arrival) -> None:
        with self._lock:
            self._cells.append(cell)
        self.tell(after_s=_TELL_S)

    def advance(self, share: float) -> None:
        self._job.progress(share)
        self.tell(after_s=_TELL_S)

    def tell(self, after_s: float = 0.0) -> None:
        with self._lock:
            if self._cells and time.monotonic() - self._told_s >= after_s:
                self._job.tell(self._cells)
                self._cells, self._told_s = [], time.monotonic()


@contextmanager
def _fields_of(table: str) -> Iterator[None]:
    """The study has fields of the same names, so a refusal must say whose it is."""
    try:
        yield
    except InputError as error:
        if error.field and not error.place:
            error.field = f"{table}.{error.field}"
        raise


def _lists_of(plan: StudyPlan) -> dict[str, tuple[Any, ...]]:
    return {"product": tuple(one.name for one in plan.products), "grade": plan.steels, **plan.varied}


def _value_in(cell: StudyCell, key: str) -> Any:
    return (
        cell.product.name if key == "product" else cell.steel if key == "grade" else getattr(cell.heat, key)
    )


def _without_repeats(keywords: Mapping[str, Any], key: str) -> list[Any]:
    """Two spellings of one value are one in the plan, and a place in its list must be one here too."""
    kept: list[Any] = []
    for item in keywords[key]:
        if len(_lists_of(plan_study(**{**keywords, key: [*kept, item]}))[key]) > len(kept):
            kept.append(item)
    return kept
