"""Rebar results as tables with one column for each rating, for the terminal and the report alike."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from bondfire.assessment.rebar_benchmark import RebarBenchmark
from bondfire.assessment.rebar_dossier import RebarDossier
from bondfire.heat.joints import RebarHeatModel
from bondfire.rebar.anchorage import AnchorageRow
from bondfire.rebar.lap import LapRow
from bondfire.rebar.readings import RebarReading, RebarResult
from bondfire.rounding import down, up

STEEL_MARK = "s"


def title(result: RebarResult) -> str:
    """The product, and the choices that every value depends on."""
    return (
        f"{result.product}: {result.concrete}, {result.bond} bond, "
        f"f_yk = {result.fyk_mpa:g} MPa, γ_M,fi = {result.gamma_m_fi:g}"
    )


def model_line(model: RebarHeatModel) -> str:
    """The heat model, and how it was solved."""
    return f"{model.description} {model.nodes} nodes, {model.accuracy} accuracy, {model.engine}."


def ratings(rows: Iterable[LapRow | AnchorageRow]) -> list[str]:
    """The heads of the columns."""
    return [f"R{minutes:g}" for minutes in sorted({row.minutes for row in rows})]


def lap_lines(rows: Sequence[LapRow]) -> list[list[str]]:
    """The cover, then f_bd,fi at each rating."""
    return [
        [f"{cover_mm:g}", *(down(row.f_bd_fi_mpa) for row in line)]
        for cover_mm, line in groupby(rows, lambda row: row.cover_mm)
    ]


def anchorage_lines(rows: Sequence[AnchorageRow]) -> list[list[str]]:
    """Cover, diameter and length, then N_Rd,fi at each rating, marked where the steel governs."""
    return [
        [
            *(f"{mm:g}" for mm in key),
            *(f"{STEEL_MARK} " * (row.governs == "steel") + down(row.n_rd_fi_kn, 1) for row in line),
        ]
        for key, line in groupby(rows, lambda row: (row.cover_mm, row.diameter_mm, row.length_mm))
    ]


def criteria_lines(benchmark: RebarBenchmark) -> list[list[str]]:
    """Name, cells, figure, limit and verdict."""
    lines = []
    for one in benchmark.criteria:
        found, limit = f"{up(one.value, 3)} {one.unit}", f"{one.limit:g} {one.unit}"
        lines.append([one.name, str(one.cells), found, limit, "met" if one.passes else "NOT MET"])
    return lines


def outcome_line(benchmark: RebarBenchmark) -> str:
    """The verdict, to stand under each fire table."""
    met, count = sum(one.passes for one in benchmark.criteria), len(benchmark.criteria)
    verdict = "met" if benchmark.passes else "NOT MET"
    return f"The benchmark against the CSTB report is {verdict}: {met} of {count} figures keep their limit."


def spread_line(benchmark: RebarBenchmark) -> str:
    """The worst cells on either side."""
    slab = [cell.model_mpa - cell.table_mpa for cell in benchmark.slab]
    wall = [cell.model_kn - cell.table_kn for cell in benchmark.beam_wall]
    return (
        f"Model − table runs from {min(slab):+.3f} to {max(slab):+.3f} MPa in the slab, and from "
        f"{min(wall):+.2f} to {max(wall):+.2f} kN in the joint. The tables are printed to 0.1."
    )


def all_readings(dossier: RebarDossier) -> list[RebarReading]:
    """The readings of laps and anchorages, each once."""
    return list(dict.fromkeys((*dossier.laps[0].lap.readings, *dossier.anchorage.readings)))
