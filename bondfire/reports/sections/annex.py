"""Plain tables for an ETA's annex: k_fi,p(θ), the steel, then the bond by depth and diameter."""

import math
from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from bondfire.assessment.dossier import Contents
from bondfire.assessment.governing import STEEL_NAMES, Series, VariantGroup, key_of
from bondfire.language import Digits, num, said, tr
from bondfire.language.terms import fire_name
from bondfire.reports.document.model import Block, Paragraph, Report, Section, Tabular
from bondfire.reports.keys import worded
from bondfire.reports.sections import governing
from bondfire.reports.sections.fire_tables import factors_text
from bondfire.reports.sections.product import law_text, users_words
from bondfire.reports.sections.wording import celsius, chunks
from bondfire.reports.text import Rich, Text, sym
from bondfire.rounding import down
from meshes.fastener import THICKNESS_DEPTHS

_STEP_K = 10


def annex_report(contents: Contents) -> Report:
    """Tables and paragraphs only, so that every writer can show it and a reader can paste it."""
    blocks: list[Block] = [
        *_basis(contents),
        Section(tr("Reduction factor"), [Paragraph(law_text(contents.product.law)), _curve_table(contents)]),
    ]
    if len(contents.product.bond.open) > 1:
        blocks.append(Section(tr("Variants"), governing.variant_blocks(contents)))
    if any(series.grades for series in contents.series):
        blocks.append(Section(tr("Steel failure"), governing.steel_blocks(contents)))
    for group in (group for group in contents.groups if group.strengths_mpa):
        for series in contents.series:
            title = tr("Combined pull-out and concrete failure, {steel}", steel=STEEL_NAMES[series.steel])
            blocks.append(
                Section(
                    governing.of_variant(title, contents, group), list(_bond_tables(contents, group, series))
                )
            )
    return Report(tr("Characteristic resistance in fire"), blocks, subject=contents.product.name)


def _basis(contents: Contents) -> Iterator[Paragraph]:
    row, product = contents.table.rows[0], contents.product
    yield Paragraph(
        tr(
            "Characteristic values of a single fastener in cracked concrete C20/25 to C50/60, by TR 082, "
            "rounded down. The fire is {fire}, from one side. Edges, groups and the concrete cone are to be "
            "verified separately. The dossier's report gives the conditions of validity.",
            fire=fire_name(row.fire),
        )
    )
    if product.status != "assessed":
        yield Paragraph(product.status_line)
    yield Paragraph(contents.benchmark.outcome)
    if any(series.steel != "carbon" for series in contents.series):
        carbon = (note for note in contents.benchmark.notes if note.code == "carbon-steel")
        yield from (Paragraph(worded(note), small=True) for note in carbon)
    for note in (*contents.warnings, *(note for note in contents.basis if note.weight == "condition")):
        yield Paragraph(worded(note, *users_words(product), row.fire), small=True)


def _curve_table(contents: Contents) -> Tabular:
    law = contents.product.law
    step_k = _STEP_K if law.theta_max_c <= 400 else 2 * _STEP_K
    corners_c = [theta_c for theta_c, _ in contents.product.curve.points or ()]
    every_c = [*np.arange(20, law.theta_max_c, step_k), *corners_c, law.theta_max_c]
    theta_c = sorted({float(celsius(one)) for one in every_c if 20 <= one <= law.theta_max_c})
    rows = [[celsius(one), down(float(k), 3)] for one, k in zip(theta_c, law(np.array(theta_c)), strict=True)]
    rows.append([Digits(f"> {celsius(law.theta_max_c)}"), down(0, 3)])
    half = (len(rows) + 1) // 2  # two pairs of columns, so that it fits below the annex's opening
    paired = [[*left, *right] for left, right in zip_longest(rows[:half], rows[half:], fillvalue=["", ""])]
    header: list[Text] = [tr("θ in °C"), sym("k_fi,p")]
    return Tabular(sym(tr("Reduction factor k_fi,p(θ), rounded down")), header * 2, paired, align="cccc")


def _conditions(contents: Contents, group: VariantGroup, series: Series) -> Rich:
    """All that a table's values rest on, since it is pasted without the annex's opening."""
    product, first = contents.product, series.rows[0]
    scope = tr(
        "For a single fastener far from edges, in cracked concrete C20/25 to C50/60 with h ≥ {thickness}, "
        "heated from one side. Depths are not to be interpolated.",
        thickness=_least_thickness(series),
    )
    note: Rich = governing.steel_legend([series]) + " " + sym(scope) + " " + factors_text(contents, group)
    if first.margin_k:
        note += " " + tr("The bond's temperatures have a margin of {margin:g} K.", margin=first.margin_k)
    if product.sleeves:
        note += " " + tr("d is the sleeve's outer diameter.")
    for departures in (one for one in contents.warnings if one.code == "departures"):
        note += " " + worded(departures, *users_words(product), first.fire)
    return note if product.status == "assessed" else note + f" {said(product.status_line)}"


def _least_thickness(series: Series) -> str:
    """The thickness that was solved for: one value, one multiple of the depth, or else the product's."""
    thicknesses_mm = {row.thickness_mm for row in series.rows}
    if all(math.isclose(row.thickness_mm, THICKNESS_DEPTHS * row.hef_mm) for row in series.rows):
        return Digits(f"{THICKNESS_DEPTHS:g}·h_ef")
    return num(max(thicknesses_mm), unit="mm") if len(thicknesses_mm) == 1 else "h_min"


def _bond_tables(contents: Contents, group: VariantGroup, series: Series) -> Iterator[Tabular]:
    """One for each rating. The steel of each grade stands above the bond."""
    printed = {
        key_of(row): governing.bond_text(series, row, factor)
        for row in series.rows
        if (factor := group.factor(row)) is not None
    }
    note = _conditions(contents, group, series)
    screws_mm = {sleeve.diameter_mm: sleeve.screw_mm for sleeve in contents.product.sleeves}
    for minutes, rating in governing.ratings(contents).items():
        for sizes in chunks([size for size, _ in group.strengths_mpa], governing.MOST_DIAMETERS):
            rows: list[list[Text]] = [
                [
                    sym(tr("N_Rk,s,fi of {}"), grade),
                    *(governing.least_steel(series, grade, size, minutes) for size in sizes),
                ]
                for grade in series.grades
            ]
            if screws_mm:
                rows.insert(0, [tr("Screw in the sleeve in mm"), *(num(screws_mm[size]) for size in sizes)])
            for hef_mm in sorted({hef_mm for size, hef_mm, _ in printed if size in sizes}):
                rows.append([num(hef_mm), *(printed.get((size, hef_mm, minutes), "–") for size in sizes)])
            title = tr("N⁰_Rk,p,fi in kN, {rating}, {steel}", rating=rating, steel=STEEL_NAMES[series.steel])
            yield Tabular(
                governing.of_variant(sym(title), contents, group),
                [sym(tr("h_ef in mm")), *(Digits(f"d = {size:g}") for size in sizes)],
                rows,
                notes=[note + (" " + tr("– Not tabulated.") if any("–" in row for row in rows) else "")],
            )
