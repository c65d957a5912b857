"""The report of ``check`` for a rebar joint: the answer on the first page, then what it follows from."""

from collections.abc import Iterator

from bondfire.notes import other_than_warnings
from bondfire.rebar.case.results import TITLES, BarResult, RebarCheck
from bondfire.reports import joint_wording as wording
from bondfire.reports.check_wording import NONE, SIGNS, Detail
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Facts,
    Figure,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.keys import worded
from bondfire.reports.plots.joint import fire_figure
from bondfire.reports.rebar_layout import model_line
from bondfire.reports.sections.check.basis import checks_not_made, condition_sections
from bondfire.reports.sections.check.summary import LEGEND, MARKS
from bondfire.reports.sections.heat import assumptions_table
from bondfire.reports.sections.joint.summary import joint_facts, joint_summary
from bondfire.reports.sections.joint.working import joint_working
from bondfire.reports.text import Text, bold, figure, prose, sym
from bondfire.rounding import up
from bondfire.verdicts import overall


def report(result: RebarCheck, detail: Detail = "governing") -> Report:
    """``summary`` has no formulas, ``governing`` those of each situation's worst load, ``all`` all."""
    sections = [Section("Joint and loads", list(joint_inputs(result)), new_page=True)]
    if picture := fire_picture(result):
        sections.append(Section("Temperatures and bond in fire", picture))
    if detail != "summary":
        sections += joint_working(result, result.results if detail == "all" else result.governing_results)
    sections.append(Section("Scope, conditions and assumptions", list(_basis(result))))
    title = f"Design check of a post-installed {result.kind}"
    blocks = [*joint_summary(result), *sections]
    return Report(title, blocks, subject=result.name, facts=joint_facts(result), compact=True)


def joint_inputs(result: RebarCheck) -> Iterator[Block]:
    """What the drawing does not show, and each load with its utilisations."""
    design = result.design
    case, options, place = design.case, design.rules.options, design.place
    depth = f"{figure(result.embedment_mm)} mm deep" + (
        f", Ø{figure(result.hole_mm)}" if result.hole_mm else ""
    )
    facts: list[tuple[Text, Text]] = [
        ("Product", f"{result.product}. Source: {design.rules.product.source}"),
        (
            "Bars",
            sym(f"{wording.bars(design)}, f_yk = {options.fyk_mpa:g} MPa, {options.bond} bond conditions"),
        ),
        (
            "Holes",
            f"{depth}; {place.drilling} drilling, {'with' if place.drilling_aid else 'without'} an aid",
        ),
    ]
    if case.kind == "lap":
        apart_mm = place.clear_distance_mm
        apart = "at most 4·Ø" if apart_mm is None else f"{figure(apart_mm)} mm"
        text = f"{place.lapped_percent:g} % lapped in one section; clear distance {apart}; "
        facts.append(("Existing bars", sym(f"{text}end cover c_1 = {figure(design.end_cover_mm)} mm")))
    if place.wall_cover_mm:
        facts.append(("Nearest edge", f"{figure(place.wall_cover_mm)} mm from the outer bar"))
    yield Facts(facts)
    yield _loads(result)


def _loads(result: RebarCheck) -> Tabular:
    groups: dict[tuple[str, str], list[BarResult]] = {}
    for one in result.results:
        groups.setdefault((one.load, one.situation), []).append(one)
    situations = list(dict.fromkeys(situation for _, situation in groups))
    governing = {one.load for one in result.governing_results}

    def cell(results: list[BarResult], mode: str) -> Text | TableCell:
        if not results:
            return NONE
        status = overall(one.modes[mode].status for one in results)
        text = "n.v." if status == "not verified" else up(max(one.modes[mode].severity for one in results))
        return TableCell(f"{text} {SIGNS[status]}", MARKS[status])

    rows: list[list[Text | TableCell]] = [
        [
            bold(load.name) if load.name in governing else load.name,
            f"{load.n_kn:.2f}".replace("-", "−"),
            *(cell(groups.get((load.name, at), []), mode) for at in situations for mode in ("bond", "steel")),
        ]
        for load in result.design.loads
    ]
    times = ", ".join(f"{time:g}" for time in result.design.fire_minutes)
    fire = f" In fire, each is the highest of the times checked: {times} min." if "," in times else ""
    return Tabular(
        "Design forces in one bar, and their utilisations",
        ["Load", "N, kN", *["Length", TITLES["steel"].capitalize()] * len(situations)],
        rows,
        groups=["", "", *(TableCell(name.capitalize(), span=2) for name in situations)],
        align="lL"[any(len(load.name) > 30 for load in result.design.loads)]
        + "r" * (1 + 2 * len(situations)),
        notes=[f"Tension is positive. Bold loads govern. {LEGEND}{fire}"],
    )


def fire_picture(result: RebarCheck) -> list[Block]:
    """The field at the governing time, and the bond that follows from it. Nothing without a fire."""
    if not (minutes := result.governing_results[-1].minutes):
        return []
    law = result.design.rules.fire_bond(result.design.place.diameter_mm)
    where = "through the slab" if result.kind == "lap" else "in the plane through the beam's corner at 45°"
    end = "cover" if result.kind == "lap" else "end of the bar"
    caption = (
        f"Left: temperatures {where}, with the bar in black. No bond counts beyond the dotted line, "
        f"{law.theta_max_c:g} °C. Right: the design bond strength. The upright line marks the {end}."
    )
    formula = Paragraph(sym("f_bd,fi = k·f_bd,PIR·1.5/γ_M,fi, where {}.", prose(law.formula)))
    return [Figure(caption, fire_figure(result, minutes)), formula]


def _basis(result: RebarCheck) -> Iterator[Block]:
    words = wording.joint_words(result)
    yield Section("Checks not made", [checks_not_made(wording.NOT_CHECKED)])
    yield from condition_sections(result.conditions, words)
    readings = [worded(f"{one.topic}: {one.reading} ({one.source})") for one in result.readings]
    yield Section("Readings of the standards", [Bullets(readings)])
    notes = [f"Defaults used: {'; '.join(result.defaults)}."] if result.defaults else []
    notes += other_than_warnings(result.notes)
    yield Section("Notes", [Bullets([worded(note, *words) for note in notes])])
    if model := result.heat_model:
        yield Section("Heat model", [Paragraph(model_line(model)), assumptions_table(model.assumptions)])
