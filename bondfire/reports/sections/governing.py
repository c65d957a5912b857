"""A dossier's variants, its steel resistances, and the depth from which the steel governs."""

from collections.abc import Sequence
from itertools import takewhile

from bondfire.assessment.dossier import Contents
from bondfire.assessment.governing import STEEL_NAMES, GoverningCell, Series, VariantGroup, key_of
from bondfire.language import Digits, joined, num, phrase, said, tr
from bondfire.reports.document.model import Block, Paragraph, Tabular
from bondfire.reports.sections.issuer import steel_source
from bondfire.reports.sections.wording import chunks
from bondfire.reports.text import Text, sym
from bondfire.rounding import down
from bondfire.studies.rows import Row, time_name

STEEL_MARK = "*"
MOST_DIAMETERS = 10  # what fits across a page
_MOST_LABELS = 4
_LABELS_IN_ROW = 6  # a row does not break across pages
_METHODS = {
    "eta": phrase("Product"),
    "temperature": phrase("Eq. (7.1)"),
    "annex-b": phrase("Annex B"),
    "stress": phrase("Annex D"),
}


def labels_text(group: VariantGroup) -> str:
    """A sentence on the group's variants, with only their number where they would fill a table's notes."""
    if len(group.labels) > _MOST_LABELS:
        return tr("For the {count} variants of {name}.", count=len(group.labels), name=group.name)
    return tr("For {labels}.", labels=joined("; ", group.labels)) if any(group.labels) else ""


def steel_title(series: Series) -> str:
    name = said(STEEL_NAMES[series.steel])
    return name[0].upper() + name[1:]


def steels_text(contents: Contents) -> str:
    """Such as "Carbon steel (5.8, 8.8); Stainless steel (A4-70)"."""
    return ". ".join(
        steel_title(one) + (f" ({', '.join(one.grades)})" if one.grades else "") for one in contents.series
    )


def of_variant(title: Text, contents: Contents, group: VariantGroup | None) -> Text:
    """A title with its variant, where there are several. No group means the weakest."""
    if len(contents.groups) == 1:
        return title
    return title + ", " + (tr("variant {name}", name=group.name) if group else tr("weakest variant"))


def ratings(contents: Contents) -> dict[float, str]:
    """The name of each time: R60, or "60 min" in another fire."""
    return {t: Digits(time_name(t, contents.table.rows[0].outside_tr082)) for t in contents.plan.minutes}


def least_steel(series: Series, grade: str, diameter_mm: float, minutes: float) -> str:
    """N_Rk,s,fi that holds at every depth of the tables, or a dash unless each of them has a value."""
    keys = (key_of(row) for row in series.rows if (row.diameter_mm, row.minutes) == (diameter_mm, minutes))
    found = [series.steel_kn(grade, key) for key in keys]
    known = [kn for kn in found if kn is not None]
    return down(min(known)) if len(known) == len(found) else "–"


def bond_text(series: Series, row: Row, factor: float) -> str:
    """A variant's bond, marked where any grade of this steel is weaker."""
    bond_kn = factor * row.n0_rk_p_fi_kn
    found = (series.steel_kn(grade, key_of(row)) for grade in series.grades)
    return Digits(STEEL_MARK * any(kn is not None and kn < bond_kn for kn in found) + down(bond_kn))


def steel_legend(steels: Sequence[Series]) -> str:
    """What a table of the bond must say of the steel."""
    if not any(series.grades for series in steels):
        return tr("Steel failure is not included, and often governs in fire.")
    parts = [tr("The lower of bond and steel counts. * Steel is lower, in at least one grade.")]
    if bare := [STEEL_NAMES[series.steel] for series in steels if not series.grades]:
        parts.append(
            tr("Steel failure often governs, and is not included for {steel}.", steel=joined(", ", bare))
        )
    return " ".join(parts)


def variant_blocks(contents: Contents) -> list[Block]:
    """Which variants share their numbers, and the bond strengths of each group."""
    names = Tabular(
        tr("The variants. Those of one name have the same resistance in fire"),
        [tr("Variant"), tr("Holds for"), sym("ψ⁰_sus,fire"), sym("ψ_sus,fire")],
        [
            [
                group.name,
                joined("; ", group.labels[start : start + _LABELS_IN_ROW]),
                num(group.psi0_sus_fire),
                num(group.psi_sus_fire, ".4g"),
            ]
            for group in contents.groups
            for start in range(0, len(group.labels), _LABELS_IN_ROW)
        ],
        align="lLrr",
        label="variants",
    )
    blocks: list[Block] = [names]
    for sizes in chunks(contents.diameters_mm, MOST_DIAMETERS):
        rows = [
            [group.name, *(num(mpa) if (mpa := group.tau_rk_cr_mpa(size)) else "–" for size in sizes)]
            for group in contents.groups
        ]
        gap = sym(tr("– The product gives no τ_Rk,cr, so no resistance in fire can be stated."))
        notes = [gap] if any("–" in row for row in rows) else []
        header = [tr("d in mm"), *map(num, sizes)]
        blocks.append(Tabular(sym(tr("τ_Rk,cr in MPa, in cracked C20/25")), header, rows, notes=notes))
    return blocks


def steel_blocks(contents: Contents) -> list[Block]:
    """N_Rk,s,fi by grade, rating and diameter."""
    lead = tr(
        "N_Rk,s,fi is the characteristic resistance to steel failure in tension, rounded down. Where it "
        "follows from the rod's temperature it varies a little with depth, and the lowest is given."
    )
    grades = [grade for series in contents.series for grade in series.grades]
    notes = (note for note in contents.notes if note.code == "steel-source")
    sources = (steel_source(note, contents.issuer, *grades) for note in notes)
    return [
        Paragraph(sym(lead)),
        *(_steel_table(contents, part) for part in _parts(contents)),
        *(Paragraph(text, small=True) for text in sources),
    ]


def _steel_table(contents: Contents, sizes: Sequence[float]) -> Tabular:
    rows: list[list[Text]] = []
    for series in contents.series:
        for grade, cells in series.grades.items():
            methods = dict.fromkeys(row.steel_method for row in cells.values() if row.diameter_mm in sizes)
            source = joined(", ", (_METHODS[method] for method in methods if method)) or "–"
            rows += [
                [grade, source, name, *(least_steel(series, grade, size, minutes) for size in sizes)]
                for minutes, name in ratings(contents).items()
            ]
    gaps = any("–" in row for row in rows)
    return Tabular(
        sym(tr("N_Rk,s,fi in kN by diameter d in mm")),
        [tr("Grade"), tr("Source"), tr("Time"), *map(num, sizes)],
        rows,
        align="lll" + "r" * len(sizes),
        notes=[tr("– No source gives a value at every depth.")] if gaps else [],
    )


def governing_blocks(contents: Contents) -> list[Block]:
    """For each group of variants, the least depth from which the steel is weaker than the bond."""
    lead = tr(
        "From the depth given here, and at every greater one of the tables, the steel is weaker than the "
        "bond: a deeper hole then adds nothing against these two modes. The workbook has the lower of "
        "the two for every cell."
    )
    columns: dict[tuple[str, str | None, float, float], list[GoverningCell]] = {}
    for cell in contents.cells:
        columns.setdefault((cell.variant, cell.grade, cell.minutes, cell.diameter_mm), []).append(cell)
    grades = [grade for series in contents.series for grade in series.grades]
    note = tr("bond: the bond governs at the greatest depth. – The bond or the steel has no value.")
    title = sym(tr("Least h_ef in mm at which the steel governs, by diameter d in mm"))
    blocks: list[Block] = [Paragraph(lead)]
    for group in (group for group in contents.groups if group.strengths_mpa):
        for sizes in _parts(contents):
            rows = [
                [grade, name, *(_from_depth(columns.get((group.name, grade, t, d), [])) for d in sizes)]
                for grade in grades
                for t, name in ratings(contents).items()
            ]
            blocks.append(
                Tabular(
                    of_variant(title, contents, group),
                    [tr("Grade"), tr("Time"), *map(num, sizes)],
                    rows,
                    align="ll" + "r" * len(sizes),
                    notes=[note] if any({tr("bond"), "–"} & set(row) for row in rows) else [],
                )
            )
    return blocks


def _parts(contents: Contents) -> list[Sequence[float]]:
    return chunks(contents.diameters_mm, MOST_DIAMETERS)


def _from_depth(cells: Sequence[GoverningCell]) -> str:
    deepest_first = sorted(cells, key=lambda cell: -cell.hef_mm)
    if by_steel := list(takewhile(lambda cell: cell.governs == "steel", deepest_first)):
        return num(by_steel[-1].hef_mm)
    return tr("bond") if cells and deepest_first[0].governs else "–"
