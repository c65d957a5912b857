"""The working of single loads: modes, projected areas, forces and formulas."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bondfire.fastening.results import Check, LoadResult
from bondfire.fastening.values import CASE, PRODUCT
from bondfire.reports import check_wording as wording
from bondfire.reports.check_wording import capital, figures, label
from bondfire.reports.document.model import (
    Block,
    Calculation,
    Callout,
    Facts,
    Figure,
    Paragraph,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.keys import in_words, worded
from bondfire.reports.plots.plan import KEY, plan_figure
from bondfire.reports.sections.check.fire import weakest_fasteners
from bondfire.reports.sections.check.summary import MARKS, own_words
from bondfire.reports.sections.wording import read_with, step_of
from bondfire.reports.text import Text, figure, prose, sym
from resistance.en1992_4.loads import E_CONCRETE_MPA, E_STEEL_MPA
from resistance.traced import DEFAULT, digits


def working_sections(result: Check, worked: Sequence[LoadResult]) -> Iterator[Section]:
    """A section for each of these results."""
    for number, one in enumerate(worked):
        when = f"Fire, {one.when}" if one.minutes else one.when
        yield Section(f"{when}: {one.load}", list(_load(result, one, worked[:number])))


def mode_working(result: Check, one: LoadResult, name: str) -> Iterator[Block]:
    """One mode under one load, on its own. Each edge has its own lines."""
    words = own_words(result)
    modes = [mode for other, mode in one.rows if other == name]
    for mode in modes:
        action, resistance, used = figures(mode)
        parts = [
            *[f"E_d = {action} kN against R_d = {resistance} kN."]
            * (wording.NONE not in (action, resistance)),
            *[f"Utilisation {used}."] * (used != wording.NONE),
            *([f"{capital(in_words(mode.reason, *words)).removesuffix('.')}."] if mode.reason else []),
        ]
        title = f"{capital(label(name, mode, one))}, {one.when.lower()}, {one.load}: {mode.status}"
        yield Callout(MARKS[mode.status], prose(title, *words), prose(" ".join(parts), *words))
    if any(mode.shapes for mode in modes):
        alone = replace(one, modes={name: one.modes[name]}, interaction={})
        drawn = plan_figure(result, alone, width_mm=75)
        yield Figure(f"Projected area, in mm, with x to the right. {KEY}", drawn)
    for mode in modes:
        if steps := [step_of(replace(line, note=in_words(line.note))) for line in mode.steps]:
            yield Section(prose(capital(label(name, mode, one))), [Calculation(steps)])
    if one.bond and name in ("pullout", "pryout"):
        yield from _bond(one, result.margin_k)
    yield Section("Forces on the fasteners", list(_forces(result, one)))


def _load(result: Check, one: LoadResult, above: Sequence[LoadResult]) -> Iterator[Block]:
    yield Callout(MARKS[one.status], capital(wording.outcome(one)))
    if one.rows:
        yield Tabular(
            "Modes",
            ["Mode", "Action, kN", "Resistance, kN", "Utilisation", "Result"],
            [
                [
                    prose(capital(label(name, mode, one))),
                    *figures(mode),
                    TableCell(mode.status, MARKS[mode.status]),
                ]
                for name, mode in one.rows
            ],
            align="Lrrrl",
            notes=[
                "Design resistances are rounded down, and are those of the whole group. In the steel, and in "
                "pry-out under torsion, they are one fastener's. At an edge, they are the loaded row's."
            ],
        )
    words = own_words(result)
    gaps = (
        f"Not verified, {modes}: {in_words(reason, *words).removesuffix('.')}."
        for modes, reason in wording.gaps([one])
    )
    if lines := [*wording.spent(one), *gaps, *wording.waivers(one)]:
        yield Paragraph(worded(" ".join(lines), *words))
    if any(mode.shapes for _, mode in one.rows):
        yield Figure(f"Projected areas, in mm, with x to the right. {KEY}", plan_figure(result, one))
    yield Section("Forces on the fasteners", list(_forces(result, one)))
    if one.bond:
        yield from _bond(one, result.margin_k)
    yield from _calculations(one, above)


def _calculations(one: LoadResult, above: Sequence[LoadResult]) -> Iterator[Block]:
    """The given values once, then each mode's lines that no section above has shown."""
    lines = dict.fromkeys(line for _, mode in one.rows for line in mode.steps)
    given = [line for line in lines if not line.formula and line.clause in (CASE, PRODUCT, DEFAULT)]
    if given:
        rows: list[tuple[Text, Text]] = []
        for origin, title in (
            (CASE, "From the case"),
            (PRODUCT, "From the product"),
            (DEFAULT, "By default"),
        ):
            if own := [line for line in given if line.clause == origin]:
                rows.append(
                    (title, sym(";  ".join(f"{line.symbol}\u00a0=\u00a0{line.result}" for line in own)))
                )
        again = Paragraph(
            "In the sections below, a value is worked once, where it is first used.", small=True
        )
        yield Section("Given values", [Facts(rows), again])
    shown = {*given, *(line for line in lines if re.fullmatch(r"N_Ed,\d+", line.symbol))}
    earlier = [each for each in above if each.load == one.load and each.minutes < one.minutes]
    unchanged: dict[str, list[str]] = {}
    for name, mode in one.rows:
        title = label(name, mode, one)
        twin = next((each for each in earlier if any(mode == other for _, other in each.rows)), None)
        if mode.steps and twin:
            unchanged.setdefault(twin.when, []).append(title)
        elif mode.steps:
            steps = [
                step_of(replace(line, note=in_words(line.note))) for line in mode.steps if line not in shown
            ]
            shown.update(mode.steps)
            body = Calculation(steps) if steps else Paragraph("The same as for an edge above.")
            yield Section(prose(capital(title)), [body])
    if unchanged:
        same = [prose(f"The same as at {when}: {'; '.join(titles)}.") for when, titles in unchanged.items()]
        yield Section("Other modes", [Paragraph(line) for line in same])


def _forces(result: Check, one: LoadResult) -> Iterator[Block]:
    text = (
        "The plate is rigid, so the strain is plane (EN 1992-4, 6.2). Where the plate bears, the fasteners "
        f"take tension with E_s = {E_STEEL_MPA:g} MPa and the concrete compression with E_c = "
        f"{E_CONCRETE_MPA:g} MPa. Shear is shared equally, and torsion in proportion to the distance from "
        "the centroid."
    )
    text += " A fastener takes no shear along its slot, and the others balance the load." * bool(
        one.forces.slots
    )
    if at_mm := one.forces.compression_at_mm:
        text += f" The concrete takes {digits(one.compression_kn)} kN"
        text += f" at x = {figure(at_mm[0], 1)}, y = {figure(at_mm[1], 1)} mm."
    yield Paragraph(sym(text))
    rows = zip(result.design.case.layout.points, one.tension_kn, one.shear_kn, strict=True)
    yield Tabular(
        "Fasteners",
        ["No.", "x, mm", "y, mm", *(sym(f"{head}, kN") for head in ("N_Ed", "V_x", "V_y"))],
        [
            [
                str(index + 1),
                *map(figure, point),
                *(f"{kn:z.3f}".replace("-", "−") for kn in (tension_kn, *shear_kn)),
            ]
            for index, (point, tension_kn, shear_kn) in enumerate(rows)
        ],
    )


def _bond(one: LoadResult, margin_k: float) -> Iterator[Block]:
    """The segments of each fastener that a mode takes as the weakest."""
    tables = []
    for bond in dict.fromkeys(one.bond[index] for index in weakest_fasteners(one)):
        rows = []
        for s in bond.segments:
            depths = f"{s.from_mm:.2f} to {s.to_mm:.2f}"
            heated = (f"{s.temperature_c + added_k:.2f}" for added_k in dict.fromkeys((0.0, margin_k)))
            rows.append([depths, *heated, f"{s.k:.4f}", f"{s.effective_mm:.3f}"])
        alike = wording.numbers([index for index, other in enumerate(one.bond) if other == bond])
        header: list[Text] = ["Depth, mm", "Mean θ, °C", sym("k_fi,p"), sym("k_fi,p·Δx, mm")]
        header[2:2] = [f"θ + {margin_k:g} K, °C"] if margin_k else []
        total: list[Text | TableCell] = [
            TableCell(sym("Sum, l_sum"), span=len(header) - 1),
            f"{bond.segment_sum_mm:.3f}",
        ]
        tables.append(
            Tabular(
                f"Segments of TR 082 Eq. (7.6), for no. {alike}",
                header,
                [*rows, total],
                notes=read_with(margin_k),
            )
        )
    if tables:
        yield Section("Bond", tables)
