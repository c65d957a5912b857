"""Tasks of the Fastening screen."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bondfire
from bondfire.errors import InputError
from bondfire.fastening.results import TITLES, Check, LoadResult
from bondfire.inputs.case import load_case
from bondfire.inputs.parts.loads import Load
from bondfire.inputs.products.loading import load_any_product
from bondfire.inputs.products.mortar import Product
from bondfire.notes import Note
from bondfire.reports import check_wording as wording
from bondfire.reports import judgement_wording
from bondfire.reports.document.layout import Data
from bondfire.reports.plots.drawn.shape import FasteningShape, shape_of
from bondfire.reports.text import Text
from bondfire.verdicts import RANK, Status, WorstOfMode
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.tasks.general import laid_out
from bondfire.workbench.tasks.solid import Solid, solid_of

MOST_LOADS_SHOWN = 200


@dataclass(frozen=True, kw_only=True)
class CheckedLoad:
    """A load's actions at the origin, and its worst time."""

    name: str
    load: Load
    status: Status
    outcome: str


@dataclass(frozen=True, kw_only=True)
class CheckSummary:
    """What the screen shows of a check. ``words`` are the user's own, which its sentences may quote."""

    status: Status
    lines: tuple[str, ...]
    advice: str
    envelope: tuple[WorstOfMode, ...]
    gaps: tuple[tuple[str, str], ...]
    notes: tuple[Note, ...]
    judgement: str
    could_judge: bool
    to_confirm: tuple[str, ...]
    readings: tuple[str, ...]
    remarks: tuple[str, ...]
    facts: tuple[tuple[Text, Text], ...]
    words: tuple[str, ...]
    shape: FasteningShape
    drawn: tuple[str, Load]  # the governing load, at the origin
    loads: tuple[CheckedLoad, ...]  # the worst first, and no more than can be shown
    load_count: int
    has_moved_loads: bool  # some act away from the origin


def check(job: JobRun, name: str) -> Solid | None:
    """One solve serves both: the ``CheckSummary`` is told ahead, so that it never waits for the 3D view."""
    result = _checked(job, name, keep_field=True)
    job.tell(summary_of(result))
    return solid_of(result)


def summary_of(result: Check) -> CheckSummary:
    from bondfire.reports.sections.check.basis import NOT_CHECKED
    from bondfire.reports.sections.check.summary import governing_load, own_words, summary_facts

    lines = (
        wording.what_governs(result),
        result.verdict.values["parts_in_words"],
        wording.rating_reached(result),
        *(f"Product: {note}" for note in result.design.product.status_notes),
    )
    defaults = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
    acting, loads = governing_load(result), _checked_loads(result)
    return CheckSummary(
        status=result.status,
        lines=tuple(filter(None, lines)),
        advice=wording.what_would_help(result),
        envelope=result.envelope,
        gaps=tuple(wording.gaps(result.results)),
        notes=result.notes,
        judgement=result.judgement.statement if result.judgement else "",
        could_judge=not result.judgement and judgement_wording.could_ask(result),
        to_confirm=tuple(f"{one.text} ({one.clause})" for one in result.conditions if not one.enforced),
        readings=result.readings,
        remarks=(*defaults, f"Not checked: {'; '.join(NOT_CHECKED)}."),
        facts=tuple(summary_facts(result)),
        words=tuple(own_words(result)),
        shape=shape_of(result.design),
        drawn=(acting.name, acting.load.at_origin),
        loads=tuple(loads),
        load_count=len(result.design.loads),
        has_moved_loads=any(one.load.stated != one.load.actions for one in result.design.loads),
    )


def _checked_loads(result: Check) -> list[CheckedLoad]:
    def rank(one: LoadResult) -> tuple[int, float]:
        return RANK[one.status], one.severity

    worst = {one.load: one for one in sorted(result.results, key=rank)}
    actions, rows = {one.name: one.load.at_origin for one in result.design.loads}, []
    for one in sorted(worst.values(), key=rank, reverse=True)[:MOST_LOADS_SHOWN]:
        used = "no fastener loaded"
        if one.governing:
            used = f"{wording.utilisation(one.checks[one.governing])}, {TITLES[one.governing]}"
        outcome = "not verified" if one.status == "not verified" else used
        outcome += f", {one.when}" * bool(one.minutes)
        rows.append(CheckedLoad(name=one.load, load=actions[one.load], status=one.status, outcome=outcome))
    return rows


def product_choices(job: JobRun, product: str, case_name: str) -> dict[str, list[Any]]:
    """What a product names for each key of the fasteners. Its faults are left for the check to tell."""
    with suppress(InputError):
        if isinstance(loaded := load_any_product(product, Path(case_name).parent), Product):
            offered = {kind: list(choices) for kind, choices in loaded.bond.offered.items()}
            return offered | {"grade": [one.name for one in loaded.grades]}
    return {}


def working(job: JobRun, name: str, row: WorstOfMode) -> list[Data]:
    """The report's formulas and projected area for one row of the envelope."""
    from bondfire.reports.sections.check.working import mode_working

    result = _checked(job, name)
    one = next((one for one in result.results if (one.load, one.minutes) == (row.load, row.minutes)), None)
    if not (one and row.mode in one.checks):
        raise InputError(f"{name} has changed: open the bar again")
    return laid_out(mode_working(result, one, row.mode))


def judgement(job: JobRun, name: str) -> list[Data]:
    """The report's section on engineering judgement."""
    from bondfire.reports.sections.check.judgement import judgement_sections

    return laid_out(
        block for one in judgement_sections(_checked(job, name), "governing") for block in one.blocks
    )


def write_report(job: JobRun, name: str, out: str, detail: wording.Detail) -> str:
    """As ``check --report``, or as a Word file."""
    from bondfire.reports.document.word import write_word
    from bondfire.reports.document.write import write_report as write
    from bondfire.reports.sections.check.report import report

    made = report(_checked(job, name, keep_field=True, advise=True), detail)
    (write_word if out.endswith(".docx") else write)(made, out)
    return out


@dataclass(frozen=True, kw_only=True)
class PassingChange:
    """An option of ``optimise``. ``changes`` turn the case into it, but for the ``product`` to name."""

    cells: dict[str, str]
    product: str | None
    changes: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class OtherWay:
    """A change that passes and that the search leaves out: the least distance to any edge, or a grade."""

    text: str
    grade: str | None
    edge_mm: float | None


@dataclass(frozen=True, kw_only=True)
class WaysToPass:
    """``protection`` is the least thickness of the outermost layer in mm, with a sentence on it."""

    now: str
    ranked_by: str
    options: tuple[PassingChange, ...]
    protection: tuple[float, str] | None
    advice: tuple[OtherWay, ...]
    rejected: tuple[str, ...]
    notes: tuple[Note, ...]


def ways_to_pass(job: JobRun, name: str, lists: dict[str, Any]) -> WaysToPass:
    """``lists`` are keywords of ``optimise``."""
    from bondfire.rounding import up
    from bondfire.studies.optimise.study import label_of

    found, own = bondfire.optimise(name, **lists, **job.run), load_case(name).fastener
    files = {load_any_product(one).name: one for one in lists.get("product", ())}
    options = []
    for one in found.options:
        cells = {
            "Fasteners": f"{label_of(one)}, h_ef = {one.hef_mm:g} mm",
            "Product": one.product if files else None,
            "Member, mm": None if one.check.design.case.member.thickness_mm else f"{one.thickness_mm:g}",
            "Governed by": TITLES[one.governing.mode] if one.governing else wording.NONE,
            "Utilisation": up(one.utilisation or 0),
            "Steel, kg": f"{one.steel_kg:.2f}",
            "Mortar, ml": wording.NONE if one.mortar_ml is None else up(one.mortar_ml, 0),
            f"Cost, {found.currency or 'total'}": None if one.cost is None else f"{one.cost:.2f}",
            "Warnings": str(len(one.warnings) or wording.NONE),
        }
        # As in the search, a hole belongs to its own size, and a metal to its own grade.
        changes: dict[str, Any] = {"hef_mm": one.hef_mm}
        if one.diameter_mm != own.diameter_mm:
            changes |= {"diameter_mm": one.diameter_mm, "hole_mm": None}
        if one.grade != own.grade:
            changes |= {"grade": one.grade, "steel": None}
        options.append(
            PassingChange(
                cells={head: cell for head, cell in cells.items() if cell is not None},
                product=files.get(one.product),
                changes={f"fastener.{key}": value for key, value in changes.items()},
            )
        )
    protection = None
    if (least := found.protection) and least.thickness_mm is not None:
        text = f"With these fasteners, {least.thickness_mm:g} mm of {least.material} is the least that passes"
        protection = (least.thickness_mm, f"{text}, at {up(least.utilisation or 0)} ({least.reason}).")
    advice: list[OtherWay] = []
    with suppress(InputError):  # other fasteners may be in scope where the case's own are not
        tried = {one.grade for one in found.options} | {one.grade for one in found.rejected}
        for way in _checked(job, name, advise=True).advice:
            if way.verified and (way.edge_mm or (way.change == "grade" and way.grade not in tried)):
                advice.append(OtherWay(text=way.text, grade=way.grade, edge_mm=way.edge_mm))
    return WaysToPass(
        now=", ".join(filter(None, [f"d = {own.diameter_mm:g} mm", own.grade, f"h_ef = {own.hef_mm:g} mm"])),
        ranked_by="cost" if found.ranked_by == "cost" else "the steel and mortar used",
        options=tuple(options),
        protection=protection,
        advice=tuple(advice),
        rejected=tuple(
            f"{f'{one.product}, ' * bool(files)}{label_of(one)}"
            + (f", at h_ef = {one.hef_mm:g} mm" if one.hef_mm else "")
            + f": {one.reason.rstrip('.')}."
            for one in found.rejected
        ),
        notes=found.notes,
    )


def _checked(job: JobRun, name: str, *, keep_field: bool = False, advise: bool = False) -> Check:
    result = bondfire.check(load_case(name), keep_field=keep_field, advise=advise, **job.run)
    assert isinstance(result, Check)
    return result
