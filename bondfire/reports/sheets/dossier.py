"""A dossier's workbook. Temperatures are data; every step from them to kN is a live formula."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from bondfire.assessment.dossier import Contents
from bondfire.reports.document.text import Text, sym
from bondfire.reports.sections.fire_tables import rating, sustained_line
from bondfire.reports.sheets.workbook import Entry, Formula, Sheet, sheet_row
from bondfire.rounding import down
from bondfire.studies.rows import Row
from resistance.tr082.bond import fine_pieces, n0_rk_p_fi_kn
from resistance.tr082.laws import AMBIENT_C, AMBIENT_MARGIN_K, Law

_SIZE: list[Text] = [sym("d in mm"), sym("h_ef in mm"), "Time in min"]
_Rows = list[list[Entry]]


def dossier_sheets(contents: Contents) -> list[Sheet]:
    """The tables, and behind them the cells, their segments, their integrals and the product's curve."""
    name, law = contents.product.name, contents.product.law
    curve, k_of = _curve_sheet(contents)
    cell_notes: list[Text] = [
        name,
        sym("Eq. (7.6) for each cell: the lower of the sum and the integral counts."),
    ]
    sum_notes: list[Text] = [
        name,
        sym("Eq. (7.6) as a sum: ΔN = π · d · ψ_sus,fire · τ_Rk,cr · k_fi,p(θ) · Δx."),
    ]
    integral_notes: list[Text] = [
        name,
        sym(
            "Eq. (7.6) as an integral. θ is linear over each piece, and "
            "k_fi,p is read at its two Gauss points."
        ),
        sym("Pieces hotter than θ_max carry nothing and are left out."),
    ]
    cells: _Rows = []
    segments: _Rows = []
    pieces: _Rows = []
    rows = sorted(zip(contents.table.rows, contents.errors, strict=True), key=lambda pair: _key(pair[0]))
    for row, error in rows:
        n = sheet_row(cell_notes, len(cells))
        factor = f"PI()*Cells!$A${n}*Cells!$E${n}*Cells!$F${n}/1000"
        first_segment, first_piece = (
            sheet_row(sum_notes, len(segments)),
            sheet_row(integral_notes, len(pieces)),
        )
        segments += _segment_rows(row, first_segment, factor, k_of)
        own = list(_piece_rows(law, row, first_piece, factor, k_of))
        pieces += own
        integral_kn = sum(float(line[-1].value) for line in own if isinstance(line[-1], Formula))
        integral = f"=SUM(Integral!L{first_piece}:L{first_piece + len(own) - 1})" if own else "=0"
        lower_kn = min(row.segment_sum_kn, integral_kn)
        cells.append(
            [
                *_key(row),
                row.thickness_mm,
                row.tau_rk_cr_mpa,
                row.psi_sus_fire,
                Formula(
                    f"=SUM(Segments!H{first_segment}:H{first_segment + len(row.segments) - 1})",
                    row.segment_sum_kn,
                ),
                Formula(integral, integral_kn),
                Formula(f"=MIN(G{n},H{n})", lower_kn),
                row.n0_rk_p_fi_kn,
                Formula(f"=I{n}-J{n}", lower_kn - row.n0_rk_p_fi_kn),
                error.error_kn,
            ]
        )
    cell_header = [
        "h in mm",
        "τ_Rk,cr in MPa",
        "ψ_sus,fire",
        "Sum in kN",
        "Integral in kN",
        "N⁰_Rk,p,fi in kN",
    ]
    cell_header += ["Bondfire in kN", "Difference in kN", "Numerical error in kN"]
    sum_header = ["From x in mm", "To x in mm", "Mean θ in °C", "k_fi,p", "ΔN in kN"]
    piece_header = [
        "From x in mm",
        "To x in mm",
        "From θ in °C",
        "To θ in °C",
        "θ_1 in °C",
        "θ_2 in °C",
        "k_1",
        "k_2",
    ]
    plain: list[str | None] = [None] * 3
    return [
        _tables_sheet(contents, [row for row, _ in rows], sheet_row(cell_notes, 0)),
        Sheet(
            "Cells",
            [*_SIZE, *map(sym, cell_header)],
            cells,
            notes=cell_notes,
            formats=plain * 2 + ["0.0000"] * 6,
        ),
        Sheet(
            "Segments",
            [*_SIZE, *map(sym, sum_header)],
            segments,
            notes=sum_notes,
            formats=plain + ["0.00"] * 3 + ["0.0000"] * 2,
        ),
        Sheet(
            "Integral",
            [*_SIZE, *map(sym, piece_header), "ΔN in kN"],
            pieces,
            notes=integral_notes,
            formats=plain + ["0.00"] * 6 + ["0.0000"] * 3,
        ),
        curve,
        _benchmark_sheet(contents),
    ]


def _key(row: Row) -> tuple[float, float, float]:
    return row.diameter_mm, row.hef_mm, row.minutes


def _tables_sheet(contents: Contents, rows: list[Row], first_cell: int) -> Sheet:
    count = len(contents.plan.minutes)
    lines: _Rows = []
    for index, row in enumerate(rows):
        if index % count == 0:
            lines.append([row.diameter_mm, row.hef_mm, row.thickness_mm])
        lines[-1].append(
            Formula(f"=ROUNDDOWN(Cells!I{first_cell + index},2)", float(down(row.n0_rk_p_fi_kn)))
        )
    outside = ", which is outside TR 082" if rows[0].outside_tr082 else ""
    notes: list[Text] = [
        contents.product.name,
        sym(
            "N⁰_Rk,p,fi in kN of a single fastener in cracked concrete, "
            "by EOTA TR 082 Eq. (7.6), rounded down."
        ),
        f"{rows[0].fire}{outside}; {rows[0].steel} steel; " + sustained_line(contents) + ".",
        contents.product.status_line,
        contents.benchmark.outcome,
        *contents.warnings,
        *contents.basis,
        "The report gives the conditions of validity, and what was not checked.",
    ]
    header = [*_SIZE[:2], "h in mm", *map(rating, rows[:count])]
    return Sheet("Tables", header, lines, notes=notes, formats=[None, None, None, *["0.00"] * count])


def _curve_sheet(contents: Contents) -> tuple[Sheet, Callable[[str], str]]:
    """The law's constants, and the formula of k for the temperature in a cell."""
    fire, law = contents.product.fire, contents.product.law
    notes: list[Text] = [contents.product.name, law.formula, f"k = 1 at {AMBIENT_C:g} °C and below."]
    top = sheet_row(notes, 0)
    rows: _Rows = [[sym("θ_max in °C"), law.theta_max_c]]
    if fire.points:
        # The first point's k holds below it, and the last point has no line beyond it.
        points = [(min(fire.points[0][0], AMBIENT_C) - 1, fire.points[0][1]), *fire.points]
        for n, ((theta_c, k), (next_c, next_k)) in enumerate(pairwise(points), top + 1):
            slope = Formula(f"=(C{n + 1}-C{n})/(B{n + 1}-B{n})", (next_k - k) / (next_c - theta_c))
            rows.append(["Point: θ in °C", theta_c, k, slope])
        rows.append(["Point: θ in °C", *points[-1], 0.0])
        thetas, ks, slopes = (f"Curve!${c}${top + 1}:${c}${top + len(points)}" for c in "BCD")
        curve = f"LOOKUP(θ,{thetas},{ks})+LOOKUP(θ,{thetas},{slopes})*(θ-LOOKUP(θ,{thetas}))"
    else:
        rows += [["a", fire.a], ["b", fire.b]]
        a, b = f"Curve!$B${top + 1}", f"Curve!$B${top + 2}"
        curve = f"{a}*EXP(-{b}*θ)" if fire.law == "exponential" else f"{a}*POWER(θ,-{b})"
    formula = f"=IF(θ>Curve!$B${top},0,IF(θ<={AMBIENT_C + AMBIENT_MARGIN_K},1,MIN(1,{curve})))"
    header = ["Constant", "Value", *(["k", "Slope in 1/K"] if fire.points else [])]
    return Sheet("Curve", header, rows, notes=notes), lambda cell: formula.replace("θ", cell)


def _segment_rows(row: Row, first: int, factor: str, k_of: Callable[[str], str]) -> Iterator[list[Entry]]:
    for n, segment in enumerate(row.segments, first):
        k, force = Formula(k_of(f"F{n}"), segment.k), Formula(f"={factor}*G{n}*(E{n}-D{n})", segment.force_kn)
        yield [*_key(row), segment.from_mm, segment.to_mm, segment.temperature_c, k, force]


def _piece_rows(
    law: Law, row: Row, first: int, factor: str, k_of: Callable[[str], str]
) -> Iterator[list[Entry]]:
    assert row.profile  # the table kept it
    factors = {"d_mm": row.diameter_mm, "psi_sus": row.psi_sus_fire, "tau_cr_mpa": row.tau_rk_cr_mpa}
    for n, piece in enumerate(fine_pieces(law, row.profile.depth_mm, row.profile.peak_c), first):
        force_kn = n0_rk_p_fi_kn(**factors, length_mm=piece.integral_mm)
        yield [
            *(*_key(row), piece.from_mm, piece.to_mm, piece.from_c, piece.to_c),
            Formula(f"=(F{n}+G{n})/2-(G{n}-F{n})/SQRT(12)", piece.first_c),
            Formula(f"=(F{n}+G{n})/2+(G{n}-F{n})/SQRT(12)", piece.second_c),
            Formula(k_of(f"H{n}"), piece.first_k),
            Formula(k_of(f"I{n}"), piece.second_k),
            Formula(f"={factor}*(J{n}+K{n})/2*(E{n}-D{n})", force_kn),
        ]


def _benchmark_sheet(contents: Contents) -> Sheet:
    rows: _Rows = [
        [
            *(
                row.diameter_mm,
                row.hef_mm,
                row.minutes,
                row.max_deviation_percent,
                row.n_model_kn,
                row.n_table_kn,
            ),
            *(
                "ok" if met else "miss"
                for met in (row.steady_decrease, row.temperature_ok, row.resistance_ok)
            ),
            row.miss_side,
        ]
        for row in contents.benchmark.rows
    ]
    header = [
        "Deviation in %",
        "Model in kN",
        "Table A.1 in kN",
        "Steady decrease",
        "±10 %",
        "±0.05 kN",
        "Side of a miss",
    ]
    notes = [contents.product.name, contents.benchmark.outcome]
    return Sheet(
        "Benchmark", [*_SIZE, *header], rows, notes=notes, formats=[None, None, None, "0.0", "0.000", "0.000"]
    )
