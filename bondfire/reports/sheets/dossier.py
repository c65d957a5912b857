"""A dossier's workbook. Temperatures are data; every step from them to kN is a live formula."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from bondfire.assessment.dossier import Contents
from bondfire.assessment.governing import STEEL_NAMES, CellKey, Series, key_of
from bondfire.language import Digits, phrase, said, tr
from bondfire.language.terms import fire_name, term
from bondfire.reports.sections.annex import annex_report
from bondfire.reports.sections.fire_tables import rating, sustained_line
from bondfire.reports.sections.justification import status_sentence
from bondfire.reports.sections.product import law_definition
from bondfire.reports.sections.wording import read_with
from bondfire.reports.sheets.annex import annex_sheet
from bondfire.reports.sheets.comparison import cells_sheet
from bondfire.reports.sheets.workbook import Entry, Formula, Sheet, sheet_row
from bondfire.reports.text import Text, sym
from bondfire.rounding import down
from bondfire.studies.rows import Row
from resistance.tr082.bond import fine_pieces, n0_rk_p_fi_kn
from resistance.tr082.laws import AMBIENT_C, AMBIENT_MARGIN_K, Law
from resistance.tr082.margin import with_margin

_Rows = list[list[Entry]]
_SPAN = [(phrase("From x in mm"), "0.00"), (phrase("To x in mm"), "0.00")]
_FORCES = (
    phrase("Sum"),
    phrase("Integral"),
    "N⁰_Rk,p,fi",
    "Bondfire",
    phrase("Difference"),
    phrase("Numerical error"),
)
# The sheets of the working: their notes, and after d, h_ef and the time each column's title and format.
# A sheet's name is the same in every language, so that formulas and programs find it.
_NOTES = {
    "Cells": [phrase("Eq. (7.6) for each cell: the lower of the sum and the integral counts.")],
    "Segments": [phrase("Eq. (7.6) as a sum: ΔN = π · d · ψ_sus,fire · τ_Rk,cr · k_fi,p(θ) · Δx.")],
    "Integral": [
        phrase(
            "Eq. (7.6) as an integral. θ is linear over each piece, and k_fi,p is read at its two Gauss "
            "points."
        ),
        phrase("Pieces hotter than θ_max carry nothing and are left out."),
    ],
}
_THETAS = (phrase("From θ"), phrase("To θ"), "θ_1", "θ_2")
_COLUMNS: dict[str, list[tuple[str, str | None]]] = {
    "Cells": [
        *((title, None) for title in (phrase("h in mm"), phrase("τ_Rk,cr in MPa"), "ψ_sus,fire")),
        *((phrase("{column} in {unit}", column=force, unit="kN"), "0.0000") for force in _FORCES),
    ],
    "Segments": [
        *_SPAN,
        (phrase("Mean θ in °C"), "0.00"),
        ("k_fi,p", "0.0000"),
        (phrase("ΔN in kN"), "0.0000"),
    ],
    "Integral": [
        *_SPAN,
        *((phrase("{column} in {unit}", column=theta, unit="°C"), "0.00") for theta in _THETAS),
        *((title, "0.0000") for title in ("k_1", "k_2", phrase("ΔN in kN"))),
    ],
}


def _size_titles() -> list[Text]:
    return [sym(tr("d in mm")), sym(tr("h_ef in mm")), tr("Time in min")]


def dossier_sheets(contents: Contents) -> list[Sheet]:
    """The tables of each steel and their working, what governs, the annex and the product's curve."""
    curve, k_of = _curve_sheet(contents)
    of_steels = [_steel_sheets(contents, series, k_of) for series in contents.series]
    return [
        *(tables for tables, *_ in of_steels),
        _governing_sheet(contents, {cells.name: cells for _, cells, *_ in of_steels}),
        annex_sheet(annex_report(contents)),
        *(sheet for _, *working in of_steels for sheet in working),
        curve,
        _benchmark_sheet(contents),
        *([cells_sheet(contents.comparison)] if contents.comparison else []),
    ]


def _suffix(contents: Contents, series: Series) -> str:
    """The first steel's sheets have plain names."""
    return "" if series is contents.series[0] else f"_{series.steel}"


def _working_notes(contents: Contents, name: str) -> list[Text]:
    margin = read_with(contents.worked.margin_k) if name != "Cells" else ()
    return [contents.product.name, *map(sym, _NOTES[name]), *margin]


def _steel_sheets(contents: Contents, series: Series, k_of: Callable[[str], str]) -> list[Sheet]:
    """The weakest variant's table in one steel, and behind it the cells, segments and integrals."""
    of = _suffix(contents, series)
    notes = {name: _working_notes(contents, name) for name in _NOTES}
    lines: dict[str, _Rows] = {name: [] for name in _NOTES}
    rows = sorted(zip(series.rows, series.errors, strict=True), key=lambda pair: key_of(pair[0]))
    for row, error in rows:
        n, first_segment, first_piece = (sheet_row(notes[name], len(lines[name])) for name in lines)
        factor = f"PI()*Cells{of}!$A${n}*Cells{of}!$E${n}*Cells{of}!$F${n}/1000"
        law = with_margin(contents.product.law, row.margin_k)
        pieces = list(_piece_rows(law, row, first_piece, factor, k_of))
        integral_kn = sum(float(line[-1].value) for line in pieces if isinstance(line[-1], Formula))
        summed = f"=SUM(Segments{of}!H{first_segment}:H{first_segment + len(row.segments) - 1})"
        integral = f"=SUM(Integral{of}!L{first_piece}:L{first_piece + len(pieces) - 1})" if pieces else "=0"
        lower_kn = min(row.segment_sum_kn, integral_kn)
        cell: list[Entry] = [*key_of(row), row.thickness_mm, row.tau_rk_cr_mpa, row.psi_sus_fire]
        cell += [Formula(summed, row.segment_sum_kn), Formula(integral, integral_kn)]
        cell += [Formula(f"=MIN(G{n},H{n})", lower_kn), row.n0_rk_p_fi_kn]
        lines["Cells"].append([*cell, Formula(f"=I{n}-J{n}", lower_kn - row.n0_rk_p_fi_kn), error.error_kn])
        lines["Segments"] += _segment_rows(row, first_segment, factor, k_of)
        lines["Integral"] += pieces
    sheets = [_tables_sheet(contents, series, [row for row, _ in rows], sheet_row(notes["Cells"], 0))]
    for name, columns in _COLUMNS.items():
        header, formats = (
            [*_size_titles(), *(sym(title) for title, _ in columns)],
            [form for _, form in columns],
        )
        sheets.append(
            Sheet(name + of, header, lines[name], notes=notes[name], formats=[*[None] * 3, *formats])
        )
    return sheets


def _governing_sheet(contents: Contents, cells: dict[str, Sheet]) -> Sheet:
    """Every variant and grade. The bond is that of the weakest variant, in proportion."""
    notes: list[Text] = [
        contents.product.name,
        sym(tr("Bond and steel of every variant and grade, unrounded. The lower of the two governs.")),
        sym(tr("The factor is τ_Rk,cr·ψ_sus,fire over that of the weakest variant, in the sheet Cells.")),
        *(f"{one.name}: {'; '.join(map(said, one.labels))}" for one in contents.groups if any(one.labels)),
    ]
    first = sheet_row(_working_notes(contents, "Cells"), 0)
    sources: dict[tuple[str, CellKey], tuple[str, int, Row]] = {
        (series.steel, key_of(row)): (f"Cells{_suffix(contents, series)}", n, row)
        for series in contents.series
        for n, row in enumerate(sorted(series.rows, key=key_of), first)
    }
    groups = {group.name: group for group in contents.groups}
    lines: _Rows = []
    for n, cell in enumerate(contents.cells, sheet_row(notes, 0)):
        key, group = (cell.diameter_mm, cell.hef_mm, cell.minutes), groups[cell.variant]
        sheet, at, row = sources[cell.steel, key]
        sustained = f"IF(H{n}={sheet}!F{at},1,H{n}/{sheet}!F{at})"
        line: list[Entry] = [
            cell.variant,
            term(cell.steel),
            cell.grade,
            *key,
            cell.tau_rk_cr_mpa,
            group.psi_sus_fire,
        ]
        line.append(Formula(f"=G{n}/{sheet}!E{at}*{sustained}", group.factor(row) or 0.0))
        weakest = cells[sheet].rows[at - first][8]  # column I: a formula's stored value is its own
        assert isinstance(weakest, Formula)
        bond_kn = (group.factor(row) or 0.0) * float(weakest.value)
        line.append(Formula(f"=I{n}*{sheet}!I{at}", bond_kn))
        if cell.n_rk_s_fi_kn is not None and cell.governs:
            line += [cell.n_rk_s_fi_kn, Formula(f"=MIN(J{n},K{n})", min(bond_kn, cell.n_rk_s_fi_kn))]
            line.append(Formula(f'=IF(K{n}<J{n},"{tr("steel")}","{tr("bond")}")', said(term(cell.governs))))
        else:
            line += [None, None, tr("not known")]
        lines.append(line)
    titles = (
        tr("τ_Rk,cr in MPa"),
        "ψ_sus,fire",
        tr("Factor"),
        tr("N⁰_Rk,p,fi in kN"),
        tr("N_Rk,s,fi in kN"),
        tr("Lower in kN"),
    )
    header = [tr("Variant"), tr("Steel"), tr("Grade"), *_size_titles(), *map(sym, titles), tr("Governs")]
    return Sheet("Governing", header, lines, notes=notes, formats=[*[None] * 8, *["0.0000"] * 4])


def _tables_sheet(contents: Contents, series: Series, rows: list[Row], first_cell: int) -> Sheet:
    of = _suffix(contents, series)
    count = len(contents.plan.minutes)
    lines: _Rows = []
    for index, row in enumerate(rows):
        if index % count == 0:
            lines.append([row.diameter_mm, row.hef_mm, row.thickness_mm])
        lines[-1].append(
            Formula(f"=ROUNDDOWN(Cells{of}!I{first_cell + index},2)", float(down(row.n0_rk_p_fi_kn)))
        )
    outside = tr(", which is outside TR 082") if rows[0].outside_tr082 else ""
    notes: list[Text] = [
        contents.product.name,
        sym(
            tr(
                "N⁰_Rk,p,fi in kN of a single fastener in cracked concrete, by EOTA TR 082 Eq. (7.6), "
                "rounded down."
            )
        ),
        f"{said(fire_name(rows[0].fire))}{outside}; {said(STEEL_NAMES[rows[0].steel])}; "
        + sustained_line(contents)
        + ".",
        tr("This is the bond alone")
        + (tr(", of the weakest variant") if len(contents.groups) > 1 else "")
        + tr(". Steel often governs: see the sheet Governing."),
        contents.product.status_line,
        contents.benchmark.outcome,
        status_sentence(contents.scores),
        *contents.warnings,
        *contents.basis,
        tr("The report gives the conditions of validity, and what was not checked."),
    ]
    header = [*_size_titles()[:2], tr("h in mm"), *map(rating, rows[:count])]
    return Sheet("Tables" + of, header, lines, notes=notes, formats=[None, None, None, *["0.00"] * count])


def _curve_sheet(contents: Contents) -> tuple[Sheet, Callable[[str], str]]:
    """The law's constants, and the formula of k for the temperature in a cell."""
    fire, law = contents.product.curve, contents.product.law
    notes: list[Text] = [
        contents.product.name,
        f"k {said(law_definition(law))}",
        tr("k = 1 at {ambient_c:g} °C and below.", ambient_c=AMBIENT_C),
    ]
    top = sheet_row(notes, 0)
    rows: _Rows = [[sym(tr("θ_max in °C")), law.theta_max_c]]
    if fire.points:
        # The first point's k holds below it, and the last point has no line beyond it.
        points = [(min(fire.points[0][0], AMBIENT_C) - 1, fire.points[0][1]), *fire.points]
        for n, ((theta_c, k), (next_c, next_k)) in enumerate(pairwise(points), top + 1):
            slope = Formula(f"=(C{n + 1}-C{n})/(B{n + 1}-B{n})", (next_k - k) / (next_c - theta_c))
            rows.append([tr("Point: θ in °C"), theta_c, k, slope])
        rows.append([tr("Point: θ in °C"), *points[-1], 0.0])
        thetas, ks, slopes = (f"Curve!${c}${top + 1}:${c}${top + len(points)}" for c in "BCD")
        curve = f"LOOKUP(θ,{thetas},{ks})+LOOKUP(θ,{thetas},{slopes})*(θ-LOOKUP(θ,{thetas}))"
    else:
        rows += [["a", fire.a], ["b", fire.b]]
        a, b = f"Curve!$B${top + 1}", f"Curve!$B${top + 2}"
        curves = {
            "exponential": "{a}*EXP(-{b}*θ)",
            "power": "{a}*POWER(θ,-{b})",
            "linear": "MAX(0,{a}-{b}*θ)",
        }
        curve = curves[fire.law].format(a=a, b=b)
    formula = f"=IF(θ>Curve!$B${top},0,IF(θ<={AMBIENT_C + AMBIENT_MARGIN_K},1,MIN(1,{curve})))"
    header = [tr("Constant"), tr("Value"), *(["k", tr("Slope in 1/K")] if fire.points else [])]
    if margin_k := contents.worked.margin_k:
        formula = formula.replace("θ", f"(θ+Curve!$B${top + len(rows)})")
        rows.append([tr("Margin in K, added to θ wherever k is read"), margin_k])
    return Sheet("Curve", header, rows, notes=notes), lambda cell: formula.replace("θ", cell)


def _segment_rows(row: Row, first: int, factor: str, k_of: Callable[[str], str]) -> Iterator[list[Entry]]:
    for n, segment in enumerate(row.segments, first):
        k, force = Formula(k_of(f"F{n}"), segment.k), Formula(f"={factor}*G{n}*(E{n}-D{n})", segment.force_kn)
        yield [*key_of(row), segment.from_mm, segment.to_mm, segment.temperature_c, k, force]


def _piece_rows(
    law: Law, row: Row, first: int, factor: str, k_of: Callable[[str], str]
) -> Iterator[list[Entry]]:
    assert row.profile  # the table kept it
    factors = {"d_mm": row.diameter_mm, "psi_sus": row.psi_sus_fire, "tau_cr_mpa": row.tau_rk_cr_mpa}
    key, kn_per_mm = key_of(row), n0_rk_p_fi_kn(**factors, length_mm=1.0)
    for n, piece in enumerate(fine_pieces(law, row.profile.depth_mm, row.profile.peak_c), first):
        yield [
            *(*key, piece.from_mm, piece.to_mm, piece.from_c, piece.to_c),
            Formula(f"=(F{n}+G{n})/2-(G{n}-F{n})/SQRT(12)", piece.first_c),
            Formula(f"=(F{n}+G{n})/2+(G{n}-F{n})/SQRT(12)", piece.second_c),
            Formula(k_of(f"H{n}"), piece.first_k),
            Formula(k_of(f"I{n}"), piece.second_k),
            Formula(f"={factor}*(J{n}+K{n})/2*(E{n}-D{n})", kn_per_mm * piece.integral_mm),
        ]


def _benchmark_sheet(contents: Contents) -> Sheet:
    rows: _Rows = []
    for row in contents.benchmark.rows:
        met = [
            tr("ok") if one else tr("miss")
            for one in (row.steady_decrease, row.temperature_ok, row.resistance_ok)
        ]
        found = (row.max_deviation_percent, row.n_model_kn, row.n_table_kn)
        rows.append(
            [row.diameter_mm, row.hef_mm, row.minutes, *found, *met, row.miss_side and term(row.miss_side)]
        )
    header = [*_size_titles(), tr("Deviation in %"), tr("Model in kN"), tr("Table A.1 in kN")]
    header += [tr("Steady decrease"), "±10 %", Digits("±0.05 kN"), tr("Side of a miss")]
    notes = [contents.product.name, contents.benchmark.outcome]
    return Sheet("Benchmark", header, rows, notes=notes, formats=[None, None, None, "0.0", "0.000", "0.000"])
