"""The calculation of a design check."""

import re
from collections.abc import Iterator

from bondfire.fastening.results import TITLES, Check, LoadResult, Mode, Status
from bondfire.fastening.values import CASE, PRODUCT
from bondfire.inputs.products.mortar import Product
from bondfire.notes import other_than_warnings
from bondfire.reports.check_wording import NONE, figures, label, outcome, remarks
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Calculation,
    Callout,
    Facts,
    Figure,
    Mark,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.plots.plan import KEY, layout_figure, plan_figure
from bondfire.reports.sections.heat import assumptions_table, model_line
from bondfire.reports.sections.notes import warning_blocks
from bondfire.reports.sections.product import law_text, users_words
from bondfire.reports.sections.wording import listed, read_with, step_of
from bondfire.reports.text import Text, prose, sym
from resistance.en1992_4.loads import E_CONCRETE_MPA, E_STEEL_MPA
from resistance.traced import DEFAULT, digits

_ACTIONS = ("N, kN", "V_x, kN", "V_y, kN", "M_x, kNm", "M_y, kNm", "T, kNm")
_MARKS: dict[Status, Mark] = {"passes": "pass", "fails": "fail", "not verified": "unverified"}


def report(result: Check) -> Report:
    """The verdict first, then the input, each load at each time, and what it all rests on."""
    design = result.design
    method = "TR 082:2024-04" if isinstance(design.product, Product) else "TR 075:2020, amended 2024"
    rating = f"R{result.rating_minutes:g}" if result.rating_minutes else "none"
    if result.rating_minutes and result.ambient != "passes":
        rating += f", which does not count until the ambient check passes ({result.ambient})"
    return Report(
        "Design check of a fastening",
        [
            Section("Summary", list(_summary(result))),
            Section("Fastening and loads", list(_fastening(result))),
            *(
                Section(sym("{}, {}", one.when, one.load), list(_load(result, one)), new_page=True)
                for one in result.results
            ),
            Section("Conditions and assumptions", list(_basis(result)), new_page=True),
        ],
        subject=result.name,
        facts=[
            ("Product", f"{result.product}. {design.product.status_line}"),
            ("Method", f"EOTA {method}, with EN 1992-4:2018"),
            ("Verdict", result.verdict.values["title"]),
            *([("Warnings", f"{len(result.warnings)}: see the summary")] if result.warnings else []),
            ("Highest rating passed in fire", rating),
        ],
        cover=True,
    )


def _summary(result: Check) -> Iterator[Block]:
    title, rest = result.verdict.values["title"], result.verdict.values["parts"]
    yield Callout(_MARKS[result.status], title, rest)
    product = result.design.product
    yield from warning_blocks(
        result.warnings, *(users_words(product) if isinstance(product, Product) else [])
    )
    names = [name for name in TITLES if any(name in one.checks for one in result.results)]
    heads = {"steel_tension": "Steel N", "steel_shear": "Steel V", "cone": "Cone", "edge": "Edge"}
    heads |= {"steel_interaction": "Steel N+V", "concrete_interaction": "Concr. N+V"}
    if not names:
        return
    yield Tabular(
        "Utilisation of each mode",
        ["Time", "Load", *(heads.get(name, TITLES[name].capitalize()) for name in names)],
        [[one.when, one.load, *(_cell(one.checks.get(name)) for name in names)] for one in result.results],
        align="lL" + "r" * len(names),
        notes=[
            "Rounded up; above 1.00 fails. ∞: no resistance is left. "
            f"n.v.: not verified. {NONE}: no check is needed."
        ],
    )
    yield Bullets([sym("{}, {}: {}", one.when, one.load, outcome(one)) for one in result.results])


def _cell(mode: Mode | None) -> Text | TableCell:
    if mode is None:
        return NONE
    return TableCell("n.v." if mode.status == "not verified" else figures(mode)[2], _MARKS[mode.status])


def _fastening(result: Check) -> Iterator[Block]:
    design, case = result.design, result.design.case
    fastener, member, plate = case.fastener, case.member, case.plate
    size = sym(
        f"{len(fastener.positions_mm)} × d = {fastener.diameter_mm:g} mm, h_ef = {fastener.hef_mm:g} mm"
    )
    edges = [f"{name} = {mm:g} mm" for name, mm in member.edges.items()]
    heated = ["front", *member.exposed_edges, *(["back"] if member.exposed_back else [])]
    fixture = "{:g} × {:g} mm, rigid".format(*plate.size_mm) if plate.size_mm else "rigid"
    if plate.lever_arm_mm:
        support = "on grout" if plate.grouted else "standing free"
        fixture += f"; lever arm {plate.lever_arm_mm:g} mm, {support}"
    reinforcement = {
        "dense": member.dense_reinforcement,
        "against splitting": member.splitting_reinforcement,
        "along the edges": member.edge_reinforcement,
    }
    state = "cracked" if member.cracked else "uncracked at ambient temperature"
    bars = "; ".join(f"{key}: {'yes' if on else 'no'}" for key, on in reinforcement.items())
    facts: list[tuple[Text, Text]] = [
        ("Product", f"{design.product.name}. Source: {design.product.source}"),
        ("Fasteners", size + (f", grade {fastener.grade}" if fastener.grade else "")),
        ("Member", f"{design.concrete}, {state}, {design.thickness_mm:g} mm thick"),
        ("Reinforcement", bars),
        ("Edges", prose("; ".join(edges)) if edges else "none"),
        *([("Faces in the fire", prose(", ".join(heated)))] if result.fire else []),
        ("Plate", fixture),
    ]
    yield Facts(facts)
    yield Figure("Plan. Heavy lines are edges, and red ones are in the fire.", layout_figure(case))
    rows = [
        [one.name, listed(one.minutes) or NONE, *(f"{value:g}" for value in one.load.actions.values())]
        for one in design.loads
    ]
    header: list[Text] = ["Load", "Minutes", *map(sym, _ACTIONS)]
    signs = sym("N pulls, M_x pulls at +y, M_y pulls at −x, and T turns x towards y. 0 minutes is no fire.")
    yield Tabular("Design actions at the origin", header, rows, align="Llrrrrrr", notes=[signs])


def _load(result: Check, one: LoadResult) -> Iterator[Block]:
    yield Callout(_MARKS[one.status], outcome(one)[0].upper() + outcome(one)[1:])
    if one.rows:
        yield Tabular(
            "Modes",
            ["Mode", "Action, kN", "Resistance, kN", "Utilisation", "Result"],
            [
                [prose(label(name, mode, one)), *figures(mode), TableCell(mode.status, _MARKS[mode.status])]
                for name, mode in one.rows
            ],
            align="Lrrrl",
            notes=[
                "Design resistances, rounded down. They are the group's, but one fastener's in the steel "
                "and in pry-out under torsion, and the loaded row's at an edge."
            ],
        )
    if lines := remarks(one):
        yield Bullets([prose(line) for line in lines])
    if any(mode.shapes for _, mode in one.rows):
        yield Figure(f"Projected areas, in mm, with x to the right. {KEY}", plan_figure(result, one))
    yield Section("Forces on the fasteners", list(_forces(result, one)))
    if one.bond:
        yield from _bond(result, one)
    yield from _calculations(result, one)


def _calculations(result: Check, one: LoadResult) -> Iterator[Block]:
    """The given values once, then each mode's lines that no section above has shown."""
    lines = dict.fromkeys(line for _, mode in one.rows for line in mode.steps)
    given = [line for line in lines if not line.formula and line.clause in (CASE, PRODUCT, DEFAULT)]
    if given:
        rows: list[list[Text]] = [[sym(line.symbol), line.result, line.clause] for line in given]
        again = "In the sections below, a value is worked once, where it is first used."
        table = Tabular("Given values", ["Symbol", "Value", "From"], rows, align="lll", notes=[again])
        yield Section("Given values", [table])
    shown = {*given, *(line for line in lines if re.fullmatch(r"N_Ed,\d+", line.symbol))}
    earlier = [each for each in result.results if each.load == one.load and each.minutes < one.minutes]
    unchanged: dict[str, list[str]] = {}
    for name, mode in one.rows:
        title = label(name, mode, one)
        twin = next((each for each in earlier if any(mode == other for _, other in each.rows)), None)
        if mode.steps and twin:
            unchanged.setdefault(twin.when, []).append(title)
        elif mode.steps:
            steps = [step_of(line) for line in mode.steps if line not in shown]
            shown.update(mode.steps)
            body = Calculation(steps) if steps else Paragraph("The same as for an edge above.")
            yield Section(prose(title[0].upper() + title[1:]), [body])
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
    if at_mm := one.forces.compression_at_mm:
        text += f" The concrete takes {digits(one.compression_kn)} kN"
        text += " at x = {:z.1f}, y = {:z.1f} mm.".format(*at_mm)
    yield Paragraph(sym(text))
    rows = zip(result.design.case.layout.points, one.tension_kn, one.shear_kn, strict=True)
    yield Tabular(
        "Fasteners",
        ["No.", "x, mm", "y, mm", *(sym(f"{head}, kN") for head in ("N_Ed", "V_x", "V_y"))],
        [
            [str(index), *(f"{mm:g}" for mm in point), *(f"{kn:z.3f}" for kn in (tension_kn, *shear_kn))]
            for index, (point, tension_kn, shear_kn) in enumerate(rows)
        ],
    )


def _bond(result: Check, one: LoadResult) -> Iterator[Block]:
    """The segments of each fastener that a mode takes as the weakest."""
    product, strength_kn = result.design.product, [bond.n0_rk_p_fi_kn for bond in one.bond]
    assert isinstance(product, Product)
    groups = [one.modes[name].fasteners for name in ("pullout", "pryout") if name in one.modes]
    weakest = [min(group, key=strength_kn.__getitem__) for group in groups if group]
    tables = []
    for bond in dict.fromkeys(one.bond[index] for index in weakest):
        rows = []
        for s in bond.segments:
            depths = f"{s.from_mm:.2f} to {s.to_mm:.2f}"
            heated = (f"{s.temperature_c + added_k:.2f}" for added_k in dict.fromkeys((0.0, result.margin_k)))
            rows.append([depths, *heated, f"{s.k:.5f}", f"{s.effective_mm:.4f}"])
        alike = ", ".join(str(index) for index, other in enumerate(one.bond) if other == bond)
        header: list[Text] = ["Depth, mm", "Mean θ, °C", sym("k_fi,p"), sym("k_fi,p·Δx, mm")]
        header[2:2] = [f"θ + {result.margin_k:g} K, °C"] if result.margin_k else []
        total: list[Text | TableCell] = [
            TableCell(sym("Sum, l_sum"), span=len(header) - 1),
            f"{bond.segment_sum_mm:.4f}",
        ]
        tables.append(
            Tabular(
                f"Segments of TR 082 Eq. (7.6), for no. {alike}",
                header,
                [*rows, total],
                notes=read_with(result.margin_k),
            )
        )
    if tables:
        law = Paragraph("The mortar's factor in TR 082 Eq. (7.2) is " + law_text(product.law) + ".")
        yield Section("Temperatures and bond", [law, *tables])


def _basis(result: Check) -> Iterator[Block]:
    states = {True: TableCell("enforced", "pass"), False: TableCell("to confirm", "warning")}
    yield Tabular(
        "Conditions of the method",
        ["Condition", "Clause", "State"],
        [[prose(one.text), one.clause, states[one.enforced]] for one in result.conditions],
        align="Lll",
        notes=["Bondfire cannot know those marked 'to confirm'. The result holds only if they are met."],
    )
    defaults = "Neither the case nor the product gives these, so they are defaults"
    notes = [
        *([f"{defaults}: {'; '.join(result.defaults)}."] if result.defaults else []),
        *other_than_warnings(result.notes),
    ]
    product = result.design.product
    words = users_words(product) if isinstance(product, Product) else []
    for title, lines in (("Readings of the standards", result.readings), ("Notes", notes)):
        if lines:
            yield Section(title, [Bullets([prose(line, *words) for line in lines])])
    if heat := result.heat_model:
        solver = Paragraph(f"The temperatures come from {model_line(heat)}, on {heat.nodes} nodes.")
        yield Section("Heat model", [solver, assumptions_table(heat.assumptions)])
