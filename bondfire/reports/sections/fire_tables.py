"""A dossier's fire tables, and their numerical error."""

from collections.abc import Iterator

from bondfire.api.dossier_contents import Contents
from bondfire.api.table_rows import Row
from bondfire.reports.model import Block, Cell, Figure, Paragraph, Table
from bondfire.reports.plots.table import table_figure
from bondfire.reports.sections.wording import N0, listed, untitled
from bondfire.reports.text import Rich, Text, bold, prose, ref, sym
from bondfire.rounding import down, up

_MOST_COLUMNS = 8


def rating(row: Row) -> str:
    """R60 for the standard fire, to which alone a rating refers."""
    return f"{row.minutes:g} min" if row.outside_tr082 else f"R{row.minutes:g}"


def sustained_line(contents: Contents) -> Rich:
    """α_sus and ψ_sus,fire, as every table states them."""
    row = contents.table.rows[0]
    if row.alpha_sus is None:
        return sym(f"ψ_sus,fire = 1, which holds up to α_sus = {row.psi0_sus_fire:g}")
    return sym(f"ψ_sus,fire = {row.psi_sus_fire:.4g} for α_sus = {row.alpha_sus:g}")


def table_blocks(contents: Contents) -> list[Block]:
    """One table for each diameter, the plot, and the sizes that are left out."""
    lead = sym(
        "{} is the characteristic resistance of a single fastener to "
        "combined pull-out and concrete failure, in "
        "cracked concrete. It is the lower of the sum and the integral of "
        "Eq. (7.6), rounded down. Each depth has a "
        "solution of its own, in a member h thick; a thinner member is "
        "hotter. A zero is a bond without strength "
        "at its temperatures. Other depths are to be calculated, not interpolated.",
        N0,
    )
    blocks: list[Block] = [Paragraph(lead)]
    for diameter_mm in contents.diameters_mm:
        blocks += _diameter_tables(contents, diameter_mm)
    blocks.append(Figure(N0 + " against embedment depth", untitled(table_figure(contents.table))))
    return blocks + ([_skipped_table(contents)] if contents.table.skipped else [])


def error_blocks(contents: Contents) -> list[Block]:
    """How the error of each cell is estimated, and the largest for each diameter and time."""
    method = sym(
        "For each time, the largest temperature error of {} is taken for "
        "all sizes. The whole profile of each cell "
        "is then shifted up and down by it, and the larger change in {} "
        "is that cell's error. It is an estimate "
        "from above, and is largest where a segment lies close to "
        "θ_max. The tables are not reduced by it: {} "
        "gives it beside the values, and the workbook for each cell.",
        ref("errors"),
        N0,
        ref("tables"),
    )
    largest: dict[tuple[float, float], float] = {}
    for row, error_kn in zip(contents.table.rows, contents.errors_kn, strict=True):
        key = (row.minutes, row.diameter_mm)
        largest[key] = max(largest.get(key, 0.0), error_kn)
    blocks: list[Block] = [Paragraph(method)]
    for start in range(0, len(contents.diameters_mm), _MOST_COLUMNS):
        sizes = contents.diameters_mm[start : start + _MOST_COLUMNS]
        table = Table(
            "Largest numerical error of the tables, rounded up",
            ["Time", "Error in K", *(f"d = {size:g}" for size in sizes)],
            [
                [f"{t:g} min", up(k), *(up(largest[t, size]) for size in sizes)]
                for t, k in contents.errors_k.items()
            ],
            groups=[Cell("", span=2), Cell("Error in kN", span=len(sizes))],
        )
        blocks.append(table)
    return blocks


def _diameter_tables(contents: Contents, diameter_mm: float) -> Iterator[Table]:
    by_depth: dict[float, list[tuple[Row, float]]] = {}
    for row, error_kn in zip(contents.table.rows, contents.errors_kn, strict=True):
        if row.diameter_mm == diameter_mm:
            by_depth.setdefault(row.hef_mm, []).append((row, error_kn))
    worked = (contents.worked.diameter_mm, contents.worked.hef_mm, contents.worked_cell.minutes)
    for start in range(0, len(contents.plan.minutes), _MOST_COLUMNS):
        lines = [by_depth[depth_mm][start : start + _MOST_COLUMNS] for depth_mm in sorted(by_depth)]
        rows: list[list[Text | Cell]] = [
            [
                f"{line[0][0].hef_mm:g}",
                f"{line[0][0].thickness_mm:g}",
                *(bold(down(row.n0_rk_p_fi_kn)) for row, _ in line),
                up(max(error_kn for _, error_kn in line)),
            ]
            for line in lines
        ]
        first, times = lines[0][0][0], [row for row, _ in lines[0]]
        basis = sym(
            f"τ_Rk,cr = {first.tau_rk_cr_mpa:g} MPa; {{}}; {{}} steel; ",
            sustained_line(contents),
            first.steel,
        )
        basis += first.fire + (", which is outside TR 082." if first.outside_tr082 else ".")
        if contents.product.status != "assessed":
            basis += f" {contents.product.status_line}"
        if diameter_mm == worked[0] and any(row.minutes == worked[2] for row in times):
            basis += sym(
                f" {{}} works through h_ef = {worked[1]:g} mm after {worked[2]:g} min.", ref("worked")
            )
        yield Table(
            N0 + f" of d = {diameter_mm:g} mm",
            [sym("h_ef in mm"), "h in mm", *map(rating, times), "Error in kN"],
            rows,
            groups=[Cell("", span=2), Cell(N0 + " in kN", span=len(times)), ""],
            notes=[basis, contents.benchmark.outcome],
        )


def _skipped_table(contents: Contents) -> Table:
    """Depths of one diameter that fail the same limit share a row."""
    depths_mm: dict[tuple[float, str], list[float]] = {}
    for cell in contents.table.skipped:
        reason = cell.reason.replace(f"hef_mm = {cell.hef_mm:g} ", "h_ef ", 1)
        depths_mm.setdefault((cell.diameter_mm, reason), []).append(cell.hef_mm)
    rows: list[list[Text]] = [
        [f"{diameter_mm:g}", listed(depths), prose(reason, contents.product.place)]
        for (diameter_mm, reason), depths in sorted(depths_mm.items())
    ]
    return Table(
        "Sizes that are left out",
        ["d in mm", sym("h_ef in mm"), "Reason"],
        rows,
        align="lLL",
        label="skipped",
    )
