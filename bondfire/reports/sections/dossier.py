"""The report of ``dossier``."""

from dataclasses import replace
from statistics import median

from bondfire.assessment.dossier import Contents
from bondfire.assessment.governing import STEEL_NAMES
from bondfire.heat.description import Assumption, assumptions
from bondfire.heat.protection import in_words
from bondfire.language import num, phrase, tr
from bondfire.language.terms import fire_name, term
from bondfire.reports.document.model import (
    Block,
    Bullets,
    Callout,
    Paragraph,
    Report,
    Section,
    TableCell,
    Tabular,
)
from bondfire.reports.keys import without_typing
from bondfire.reports.sections import benchmark, converge, fire_tables, governing, heat, resistance
from bondfire.reports.sections.comparison import comparison_blocks
from bondfire.reports.sections.issuer import FASTENINGS
from bondfire.reports.sections.justification import justification, status_sentence
from bondfire.reports.sections.measurements.report import dossier_section
from bondfire.reports.sections.notes import warning_blocks
from bondfire.reports.sections.product import product_blocks, source_of, users_words
from bondfire.reports.sections.pullout import pullout_blocks
from bondfire.reports.sections.sensitivity import physical_sensitivity_blocks
from bondfire.reports.sections.wording import N0, listed, size
from bondfire.reports.text import Text, prose, ref, sym
from bondfire.rounding import up
from bondfire.version import versions
from meshes.fastener import EXPOSED_DIAMETERS, SURROUND_DEPTHS
from meshes.mesh import STEEL

_FOR_THE_DESIGNER = (
    phrase("The metal part is a rod, bar, sleeve or other shape of carbon or stainless steel."),
    phrase("Before the fire, the fastener serves within the temperature range that τ_Rk,cr is for."),
    phrase("Fire comes only from the side of the fixture. Any other exposure needs a model of its geometry."),
    phrase("The concrete is of normal weight, C20/25 to C50/60. It is taken as cracked."),
    phrase(
        "The member is designed to EN 1992-1-2, so that spalling does not reach the anchorage, "
        "and the fastener for the fire duration required of the member."
    ),
    phrase("The concrete is shielded from moisture, and as dry as it is indoors."),
    phrase("The hole is drilled at right angles to the surface, within 5°."),
)
_NOT_CHECKED = (
    phrase("Concrete cone, splitting, pry-out and concrete edge failure."),
    phrase("Edges, groups and eccentric loads: the factors of TR 082 Eq. (7.7) to (7.11) are not applied."),
    phrase("The design at ambient temperature, which must be met as well."),
    phrase(
        "Design values. The tables are characteristic: no partial factor is applied, and no load is compared."
    ),
    phrase(
        "A fire class. A fastener cannot be classified on its own (TR 082, 2.1): R60 stands for "
        "60 min of fire."
    ),
    phrase("The fixture, which the heat model leaves out, and the fire resistance of the member itself."),
    phrase("The product's values, which are taken from its file as they stand."),
)


def report(contents: Contents) -> Report:
    """The whole dossier, from its outcome to one cell worked through."""
    worked, product, rows = contents.worked, contents.product, contents.table.rows
    assert worked.heat_model  # the temperatures were solved for
    depths_mm = sorted({row.hef_mm for row in rows})
    depths = (
        listed(depths_mm)
        if len(depths_mm) <= 6
        else tr("{low} to {high}", low=num(depths_mm[0]), high=num(depths_mm[-1]))
    )
    count = sum(len(group.labels) for group in contents.groups)
    variants = (
        sym(tr("All {count}, as listed in {}", count=count), ref("variants"))
        if count > 1
        else contents.groups[0].labels[0]
    )
    layers = contents.models[0].options.applied_protection
    facts: list[tuple[Text, Text]] = [
        (tr("Method"), tr("EOTA TR 082:2024-04, Resistance Integration Method, Eq. (7.6)")),
        (tr("Product's values"), source_of(product)),
        (
            tr("Sizes"),
            sym(
                tr(
                    "d = {diameters_mm} mm; h_ef = {depths} mm",
                    diameters_mm=listed(contents.diameters_mm),
                    depths=depths,
                )
            ),
        ),
        (tr("Steel"), governing.steels_text(contents)),
        *([(tr("Variants"), variants)] if variants else []),
        (
            tr("Fire"),
            tr(
                "{fire}, from one side, for {minutes} min",
                fire=fire_name(rows[0].fire),
                minutes=listed(contents.plan.minutes),
            ),
        ),
        *([(tr("Protection"), in_words(layers))] if layers.present else []),
        (tr("Temperatures"), heat.model_line(worked.heat_model)),
        (tr("Benchmark"), contents.benchmark.outcome),
    ]
    curve: list[Block] = [Section(tr("Values and curve"), product_blocks(product, contents.diameters_mm))]
    if count > 1:
        curve.append(Section(tr("Variants"), governing.variant_blocks(contents)))
    no_tests = Paragraph(tr("No tests were given, so this dossier does not show what the curve rests on."))
    tests = pullout_blocks(contents.fit) if contents.fit else [no_tests]
    if contents.fit and not product.fit:
        aside = tr("The tables use the curve of the product's file. This fit is for comparison.")
        tests.insert(0, Paragraph(aside))
    curve.append(Section(tr("Tests"), tests))
    outcome = _outcome(contents)
    sections = [
        Section(tr("Outcome"), outcome),
        Section(tr("Product"), curve, label="product"),
        Section(tr("Heat model"), _heat_model(contents), label="model"),
        Section(tr("Benchmark to TR 082 Annex A.2"), _benchmark(contents), label="benchmark"),
        justification(contents.scores, contents.margin_costs_kn, standard_fire=not rows[0].outside_tr082),
        Section(
            tr("Sensitivity and numerical error"), _sensitivity(contents), label="sensitivity", new_page=True
        ),
        Section(tr("Fire tables"), fire_tables.table_blocks(contents), label="tables"),
        Section(tr("One cell worked through"), _worked(contents), label="worked"),
        Section(tr("Checking this dossier"), _checking()),
    ]
    if contents.furnace_test:
        sections.insert(-1, dossier_section(contents.furnace_test))
    if contents.comparison:
        sections.insert(-1, Section(tr("Comparison"), comparison_blocks(contents.comparison)))
    return Report(resistance.TITLE, sections, subject=product.name, facts=facts, cover=True)


def _words(contents: Contents) -> list[str]:
    return [*users_words(contents.product), contents.table.rows[0].fire]


def _outcome(contents: Contents) -> list[Block]:
    table, product = contents.table, contents.product
    cells = contents.cells
    zeros = sum(cell.n0_rk_p_fi_kn < 0.01 for cell in cells)
    nothing = (
        tr(" The bond carries nothing in {zeros} of the cells.", zeros=_share(zeros, len(cells)))
        if zeros
        else ""
    )
    errors_kn = [
        one.error_kn for row, one in zip(table.rows, contents.errors, strict=True) if row.n0_rk_p_fi_kn
    ]
    usual = (
        tr("; the median where the bond carries load is {errors_kn} kN", errors_kn=up(median(errors_kn)))
        if errors_kn
        else ""
    )
    summary = sym(
        tr(
            "{} gives {} of a single fastener by diameter, depth and time, with {}.{nothing} The "
            "numerical error of a value is estimated at no more than {error_kn} kN{usual} ({}). The "
            "model's benchmark is in {}.",
            nothing=nothing,
            error_kn=up(contents.largest_error.error_kn),
            usual=usual,
        ),
        ref("tables"),
        N0,
        fire_tables.sustained_line(contents),
        ref("sensitivity"),
        ref("benchmark"),
    )
    graded = any(series.grades for series in contents.series)
    if graded:
        by_steel = _share(sum(cell.governs == "steel" for cell in cells), len(cells))
        text = tr(
            "Steel is weaker than the bond in {share} of the cells: {} says from which depth.", share=by_steel
        )
        summary += " " + sym(text, ref("governs"))
    summary += " " + status_sentence(contents.scores)
    if table.skipped:
        summary += sym(tr(" {} lists the sizes that are out of scope."), ref("skipped"))
    blocks: list[Block] = [Paragraph(summary), benchmark.outcome_box(contents.benchmark)]
    if product.status != "assessed":
        text = tr(
            "TR 082 applies only to an assessed product, "
            "so these tables are not for the design of a structure."
        )
        blocks.append(Callout("warning", product.status_line, text))
    blocks += warning_blocks(contents.warnings, *_words(contents))
    for note in contents.notes:
        if note.code == "no-grade":
            title = tr("No grade is given for {steel}", steel=note.values["steel"])
            blocks.append(
                Callout("note", title, tr("Steel failure is not included, and often governs in fire."))
            )
    steel = tr("Steel failure in shear.") if graded else tr("Steel failure in tension and in shear.")
    basis = Bullets([prose(without_typing(note), *_words(contents)) for note in contents.basis])
    pointer = Paragraph(sym(tr("`bondfire check` verifies a whole fastening.")))
    return [
        *blocks,
        Section(tr("Basis of the tables"), [basis]),
        Section(tr("Conditions of validity"), [_conditions(contents)]),
        Section(tr("Not checked"), [Bullets([steel, *_NOT_CHECKED]), pointer]),
    ]


def _share(count: int, total: int) -> str:
    return str(count) if count < total / 100 else num(100 * count / total, ".0f", "%")


def _conditions(contents: Contents) -> Tabular:
    """TR 082, 2.1, and who answers for each condition."""
    assessed, standard = contents.product.status == "assessed", not contents.table.rows[0].outside_tr082
    eta = tr("As its file states") if assessed else TableCell(tr("Not shown"), "warning")
    fire = tr("Checked") if standard else TableCell(tr("Not met"), "fail")
    model = tr("Checked") if contents.benchmark.passes else TableCell(tr("Not met in full"), "fail")
    rows: list[list[Text | TableCell]] = [
        [tr("The fastener has an ETA to EAD 330499-02-0601 for cracked concrete and for fire."), eta],
        [sym(tr("d is at least 6 mm, and h_ef is from max(40 mm, 4·d) to 20·d.")), tr("Checked")],
        [tr("The fire follows the standard curve of ISO 834-1."), fire],
        [tr("The model is validated by Annex A."), model],
    ]
    for condition in _FOR_THE_DESIGNER:
        rows.append([sym(condition), tr("For the designer")])
    return Tabular(tr("The conditions of TR 082, 2.1"), [tr("Condition"), tr("State")], rows, align="Ll")


def _heat_model(contents: Contents) -> list[Block]:
    worked = contents.worked
    assert worked.solution
    layers = contents.models[0].problem.stack.regions  # whose laws are among the assumptions
    materials = {
        name: one for model in contents.models for name, one in model.problem.materials if name not in layers
    }
    for series, model in zip(contents.series[1:], contents.other_models, strict=True):
        materials[STEEL_NAMES[series.steel]] = model.problem.material(STEEL)
    if contents.other_models:
        materials = {STEEL_NAMES["carbon"] if name == STEEL else name: one for name, one in materials.items()}
    of = size(worked.diameter_mm, worked.hef_mm)
    lead = tr(
        "The transient heat equation is solved for each diameter and depth, in the geometry of "
        "TR 082 Figure A.1. The drawings show {of}; the other sizes are meshed by the same rules.",
        of=of,
    )
    drawings = heat.field_blocks(worked.solution, of)
    return [
        Section(
            tr("Assumptions"),
            [heat.assumptions_table(_assumptions(contents), *_words(contents), issuer=contents.issuer)],
        ),
        Section(tr("Thermal properties"), heat.property_blocks(materials)),
        Section(tr("Geometry, mesh and temperatures"), [Paragraph(lead), *drawings]),
    ]


def _assumptions(contents: Contents) -> list[Assumption]:
    """Those of all diameters in one list, with the readings taken in the step from temperature to force."""
    by_name: dict[str, dict[Assumption, list[float]]] = {}
    for model in contents.models:
        for item in assumptions(model):
            by_name.setdefault(item.name, {}).setdefault(item, []).append(model.diameter_mm)
    merged = []
    for variants in by_name.values():
        item = next(iter(variants))
        if item.code == "thickness" and len({row.thickness_mm for row in contents.table.rows}) > 1:
            item = replace(item, value=tr("by depth: column h of the fire tables"))
        elif item.code == "exposed" and contents.models[0].options.exposed_mm is None:
            item = replace(item, value=tr("{exposed_diameters:g}·d", exposed_diameters=EXPOSED_DIAMETERS))
        elif item.code == "surround":
            item = replace(
                item,
                value=tr("{surround_depths:g}·h_ef, with an adiabatic rim", surround_depths=SURROUND_DEPTHS),
            )
        elif len(variants) > 1:
            item = replace(
                item,
                value="; ".join(
                    tr("{value} for d = {d}", value=one.value, d=listed(d)) for one, d in variants.items()
                ),
            )
        merged.append(item)
    for model in contents.other_models:  # what differs from the first steel at the same size
        assert contents.worked.heat_model
        merged += [item for item in assumptions(model) if item not in contents.worked.heat_model.assumptions]
    segments = tr(
        "the fewest equal ones of at most {segment_mm:g} mm, each at its mean temperature",
        segment_mm=contents.plan.bond.segment_mm,
    )
    product = contents.product
    psi = Assumption("ψ⁰_sus,fire", num(product.psi0_sus_fire), tr("the product's file"))
    if product.sustained(fire=True).is_default:
        unknown = product.sustained(fire=False).is_default
        origin = "EN 1992-4, 7.2.1.6(2)" if unknown else tr("the product's ambient value")
        psi = replace(
            psi,
            source=tr("{origin}, by TR 082, 7.2.3", origin=origin),
            secondary=unknown,
            standard=FASTENINGS,
        )
    return [
        *merged,
        Assumption(tr("Segments"), segments, "TR 082, 7.2.3"),
        Assumption(
            tr("Resistance"),
            tr("the lower of the sum and the integral"),
            tr("Bondfire's safe reading of Eq. (7.6)"),
        ),
        Assumption(
            tr("Concrete class"),
            tr("τ_Rk,cr of C20/25, with no increase for a higher class"),
            "TR 082 Eq. (7.2)",
        ),
        psi,
    ]


def _benchmark(contents: Contents) -> list[Block]:
    lead = tr(
        "The 19 geometries of Table A.1 are solved at fine accuracy, as the command benchmark solves them, "
        "with the conductivity curve of the fire tables, which Annex A.1 leaves open. The geometry, the fire "
        "and the other properties are those of Annex A.1, as A.2 requires. The resistances use this "
        "product's curve, in segments of at most {segment_mm:g} mm.",
        segment_mm=contents.benchmark.segment_mm,
    )
    notes = tuple(note for note in contents.benchmark.notes if note not in contents.table.notes)
    summary = benchmark.summary_blocks(replace(contents.benchmark, notes=notes), *_words(contents))
    return [
        Section(tr("Outcome"), [Paragraph(lead), *summary]),
        Section(tr("Row by row"), [benchmark.rows_table(contents.benchmark)]),
    ]


def _sensitivity(contents: Contents) -> list[Block]:
    result = contents.sensitivity
    analysis = [*converge.sensitivity_blocks(result), converge.errors_table(result)]
    errors, worked = fire_tables.error_blocks(contents), contents.worked
    of = tr(
        "The resistances of {size} in this section are for {steel}, with τ_Rk,cr = {tau:g} MPa.",
        size=size(worked.diameter_mm, worked.hef_mm),
        steel=STEEL_NAMES[contents.series[0].steel],
        tau=worked.tau_rk_cr_mpa,
    )
    blocks: list[Block] = [
        Paragraph(sym(of)),
        Section(tr("Sensitivity analysis"), analysis),
        Section(tr("Numerical error of the tables"), errors),
    ]
    if contents.physical:
        blocks.append(Section(tr("Physical inputs"), physical_sensitivity_blocks(contents.physical)))
    return blocks


def _worked(contents: Contents) -> list[Block]:
    worked, cell = contents.worked, contents.worked_cell
    lead = sym(
        tr(
            "The cell is d = {diameter_mm:g} mm and h_ef = {hef_mm:g} mm after {minutes:g} min, in "
            "{steel} steel, with τ_Rk,cr = {tau_rk_cr_mpa:g} MPa. The depth x runs from the heated "
            "face.",
            diameter_mm=worked.diameter_mm,
            hef_mm=worked.hef_mm,
            minutes=cell.minutes,
            steel=term(contents.series[0].steel),
            tau_rk_cr_mpa=worked.tau_rk_cr_mpa,
        )
    )
    alone = replace(worked, results=(cell,), profiles=(worked.profiles[worked.results.index(cell)],))
    return [Paragraph(lead), resistance.profile_figure(alone), *resistance.worked_blocks(worked, cell)]


def _checking() -> list[Block]:
    steps = (
        tr(
            "`tables.xlsx` holds the temperatures of every cell and Eq. (7.6) as live formulas, both "
            "the sum and the integral. Any cell can be checked there without Bondfire."
        ),
        tr(
            "`manifest.json` holds the inputs, versions, settings and results. `bondfire reproduce "
            "manifest.json` recomputes them from that file alone, and lists each value that differs."
        ),
    )
    used = ", ".join(f"{name} {version}" for name, version in versions().items())
    return [
        Bullets([sym(step) for step in steps]),
        Paragraph(tr("Installed: {used}.", used=used), small=True),
    ]
