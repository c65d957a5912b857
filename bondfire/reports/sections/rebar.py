"""The report of ``rebar_dossier``."""

from collections.abc import Iterator
from itertools import groupby

from bondfire.assessment.fitting import fit_of
from bondfire.assessment.rebar_dossier import RebarDossier
from bondfire.inputs.issuer import Issuer
from bondfire.inputs.products.rebar import CoverRule
from bondfire.notes import distinct, without
from bondfire.rebar.readings import AS_PUBLISHED
from bondfire.reports import rebar_layout as layout
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Callout,
    Facts,
    Figure,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.plots.rebar import benchmark_figure, bond_figure, temperatures_figure
from bondfire.reports.rebar_layout import all_readings
from bondfire.reports.sections.heat import assumptions_table
from bondfire.reports.sections.notes import note_blocks
from bondfire.reports.sections.pullout import pullout_blocks
from bondfire.reports.sections.wording import listed
from bondfire.reports.text import Text, prose, ref, sym
from bondfire.rounding import down, up


def report(dossier: RebarDossier, issuer: Issuer | None = None) -> Report:
    """The whole dossier: what it holds for, the tables, and what they rest on."""
    product, head = dossier.rules.product, dossier.anchorage
    diameters = listed(bar.diameter_mm for bar in dossier.bars)
    facts: list[tuple[Text, Text]] = [
        ("Method", "Bond integration as in CSTB report MRF 18 26076859/B, with EN 1992-1-1 and -1-2"),
        ("Rules", "As published: NOT for design" if dossier.as_published else "Safe readings"),
        ("Product's values", product.source),
        ("Concrete", f"{head.concrete}, {head.bond} bond conditions"),
        ("Bars", sym(f"Ø = {diameters} mm; f_yk = {head.fyk_mpa:g} MPa")),
        ("Fire", f"ISO 834, for {listed(dossier.minutes)} min"),
    ]
    sections = [
        Section("Use and limits", list(_use(dossier))),
        Section("Product", list(_product(dossier)), new_page=True),
        Section("Heat model", list(_heat(dossier, issuer))),
        Section("Benchmark", list(_benchmark(dossier)), label="benchmark", new_page=True),
        Section("Laps, slab to slab", list(_laps(dossier)), label="laps", new_page=True),
        Section("Anchorages, beam to wall", list(_anchorages(dossier)), label="anchorages", new_page=True),
        *([Section("Out of scope", [_skipped(dossier)])] if dossier.skipped else []),
    ]
    # The title heads every page, so no table can be taken for a design table by mistake.
    caution = ", as published: not for design" if dossier.as_published else ""
    title = f"Post-installed rebar in fire{caution}"
    return Report(title, sections, subject=product.name, facts=facts, cover=True)


def _use(dossier: RebarDossier) -> Iterator[Block]:
    product = dossier.rules.product
    if dossier.as_published:
        yield Callout("warning", "Not for design", AS_PUBLISHED)
    if product.status != "assessed":
        yield Callout("warning", "No assessed product", product.status_line)
    if not dossier.benchmark_passes:
        yield Callout("fail", "The benchmark is not met", "See " + ref("benchmark") + ".")
    yield Paragraph(
        sym(
            "{} gives the design bond strength f_bd,fi of laps, and {} the design resistance N_Rd,fi of "
            "anchorages, for straight bars in tension. Both are rounded down. `tables.xlsx` holds every "
            "cell, and `bondfire reproduce` recomputes them from `manifest.json`.",
            ref("laps"),
            ref("anchorages"),
        )
    )
    notes = distinct((*dossier.laps[0].lap.notes, *dossier.anchorage.notes))
    yield from note_blocks(without(notes, AS_PUBLISHED.code))
    rows: list[list[Text]] = [[one.topic, prose(one.reading), one.source] for one in all_readings(dossier)]
    yield Tabular("How the documents are read", ["Topic", "Reading", "Source"], rows, align="lLl")


def _product(dossier: RebarDossier) -> Iterator[Block]:
    rules, product = dossier.rules, dossier.rules.product
    given = product.provenance.to_dict() if product.provenance else {}
    yield Facts([("Name", product.name), *((key.capitalize(), text) for key, text in given.items())])
    yield Paragraph(
        sym(f"f_bd,fi = k(θ)·f_bd,PIR·γ_c/γ_M,fi with γ_c = 1.5 and γ_M,fi = {rules.options.gamma_m_fi:g}.")
    )
    groups = rules.groups(bar.diameter_mm for bar in dossier.bars)
    yield Bullets([prose(f"Ø {listed(group)}: {rules.fire_bond(group[0]).formula}.") for group in groups])
    yield Figure("Design bond strength against temperature", bond_figure(rules, groups))
    header = ["Ø", "f_bd,PIR in MPa", "α_lb", "l_b,rqd in mm", "l_b,min in mm", "l_v,max in mm"]
    rows = [
        [
            f"{bar.diameter_mm:g}",
            down(rules.f_bd_mpa(bar.diameter_mm)),
            f"{rules.alpha_lb(bar.diameter_mm):g}",
            up(bar.l_b_rqd_mm, 0),
            up(bar.l_b_min_mm, 0),
            f"{most_mm:g}" if (most_mm := product.max_depth_mm(bar.diameter_mm)) else "not given",
            down(bar.yield_kn, 1),
        ]
        for bar in dossier.bars
    ]
    note = "Lengths are for f_yk/{:g}, and the yield load is for f_yk/{:g}."
    notes = [sym(note.format(rules.length_gamma_s, rules.cap_gamma_s))]
    yield Tabular("Bars at ambient temperature", [*map(sym, header), "Yield load in kN"], rows, notes=notes)
    if product.installation.cover:
        yield _cover_table(dossier)
    if fit := fit_of(product):
        yield Section("Tests", pullout_blocks(fit))


def _cover_table(dossier: RebarDossier) -> Tabular:
    rules = dossier.rules.product.installation.cover

    def bars(rule: CoverRule) -> str:
        start_mm = rule.from_diameter_mm
        starts_mm = [one.from_diameter_mm for one in rules if one.drilling == rule.drilling]
        words = [f"from {start_mm:g}"] if start_mm else []
        words += [f"below {mm:g}" for mm in sorted(starts_mm) if mm > start_mm][:1]
        return ", ".join(words) or "all"

    def formula(rule: CoverRule, slope: float | None) -> Text:
        floor = f" ≥ {rule.least_diameters:g}·Ø" if rule.least_diameters else ""
        return "not given" if slope is None else sym(f"{rule.base_mm:g} + {slope:g}·l_v{floor}")

    rows = [[r.drilling, bars(r), formula(r, r.slope), formula(r, r.slope_with_aid)] for r in rules]
    note = "It applies to the drilled member: the slab of a lap, and the wall of an anchorage."
    header = ["Drilling", "Ø", "Without a drilling aid", "With one"]
    return Tabular("Least cover for drilling, in mm", header, rows, align="llll", notes=[note])


def _heat(dossier: RebarDossier, issuer: Issuer | None) -> Iterator[Block]:
    lap, anchorage = dossier.laps[0].lap, dossier.anchorage
    models = ("Lap", lap.heat_model), ("Anchorage", anchorage.heat_model)
    yield Facts([(name, layout.model_line(model)) for name, model in models])
    yield assumptions_table(anchorage.heat_model.assumptions, issuer=issuer)
    cover_mm = min({row.cover_mm for row in anchorage.rows}, key=lambda mm: abs(mm - 40))
    theta_max_c = dossier.rules.fire_bond(dossier.bars[0].diameter_mm).theta_max_c
    yield Figure(
        "Temperatures", temperatures_figure(lap.temperatures, anchorage.temperatures, cover_mm, theta_max_c)
    )


def _benchmark(dossier: RebarDossier) -> Iterator[Block]:
    benchmark = dossier.benchmark
    yield Paragraph(
        "The same models, with the mortar AT-HP and the rules as published, against every cell of the CSTB "
        f"report. {layout.spread_line(benchmark)}"
    )
    rows: list[list[Text | TableCell]] = [
        [*line[:-1], TableCell(line[-1], "pass" if one.passes else "fail")]
        for line, one in zip(layout.criteria_lines(benchmark), benchmark.criteria, strict=True)
    ]
    yield Tabular("Agreement with the CSTB report", ["Figure", "Cells", "Found", "Limit", "Verdict"], rows)
    yield Figure("The error of every cell", benchmark_figure(benchmark))


def _laps(dossier: RebarDossier) -> Iterator[Block]:
    yield Paragraph(
        sym(
            "The lap in fire is l_0,fi = α_6·(Ø/4)·σ_sd,fi/f_bd,fi, plus any clear distance beyond 4·Ø. "
            "The ambient lap and α_lb·l_0,min govern where they are longer. "
            "Between two covers, take the smaller. A lap with 0.00 holds nothing."
        )
    )
    for table in dossier.laps:
        held = [row.steel_mpa for row in table.lap.rows if row.f_bd_fi_mpa > 0]
        steel = "Wherever the bond holds, the steel may carry σ_sd,fi = {} MPa."
        notes = [sym(steel.format(down(min(held), 0)))] if held else []
        lines = zip(layout.lap_lines(table.lap.rows), table.largest_mm.values(), strict=True)
        yield Tabular(
            f"Bond strength of laps, Ø {listed(table.diameters_mm)} mm",
            ["Cover in mm", "Largest Ø", *layout.ratings(table.lap.rows)],
            [[line[0], f"{largest_mm:g}", *line[1:]] for line, largest_mm in lines],
            groups=_over(sym(f"f_bd,fi in MPa, from Ø{table.diameters_mm[0]:g}"), dossier),
            notes=[*notes, layout.outcome_line(dossier.benchmark)],
        )


def _anchorages(dossier: RebarDossier) -> Iterator[Block]:
    yield Paragraph(
        sym(
            "N_Rd,fi is the lower of the bond, π·Ø·Σ f_bd,fi(θ)·10 mm, and the steel. Do not interpolate: "
            "take the next shorter length and the next smaller cover. These values never hold for a lap."
        )
    )
    for cover_mm, group in groupby(dossier.anchorage.rows, lambda row: row.cover_mm):
        rows = list(group)
        hottest = {row.minutes: row.steel_temperature_c for row in rows}
        steel = f"{layout.STEEL_MARK}: the steel governs. It reaches "
        steel += ", ".join(f"{c:.0f}" for c in hottest.values())
        steel += " °C, which these values ignore." if dossier.as_published else " °C."
        yield Tabular(
            f"Resistance of anchorages, with a cover of {cover_mm:g} mm in the beam",
            ["Ø in mm", sym("l_v in mm"), *layout.ratings(rows)],
            [line[1:] for line in layout.anchorage_lines(rows)],
            groups=_over(sym(f"N_Rd,fi in kN, cover {cover_mm:g} mm"), dossier),
            notes=[steel, layout.outcome_line(dossier.benchmark)],
        )


def _over(title: Text, dossier: RebarDossier) -> list[Text | TableCell]:
    """The row above the ratings. It repeats on every page, so it says which table this is."""
    return [TableCell("", span=2), TableCell(title, span=len(dossier.minutes))]


def _skipped(dossier: RebarDossier) -> Tabular:
    reasons = dict.fromkeys((one.joint, one.diameter_mm, one.reason) for one in dossier.skipped)
    rows = [[joint, f"{diameter_mm:g}", reason] for joint, diameter_mm, reason in reasons]
    return Tabular("Combinations that have no value", ["Joint", "Ø in mm", "Reason"], rows, align="llL")
