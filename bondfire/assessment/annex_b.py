"""The computed steel factors against TR 082 Annex B."""

from collections.abc import Mapping
from dataclasses import dataclass

from benchmarks import annex_b
from bondfire.display import View
from bondfire.results import Result
from resistance.tr082.annex_b import MINUTES
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class SteelBenchmark(Result):
    """Every cell of Tables B.1 to B.4."""

    passes: bool
    tolerance_percent: float
    rows: tuple[annex_b.ComparedStress, ...]
    engine: str
    versions: Mapping[str, str]

    _view = View(
        "passes tolerance_percent",
        "rows",
        "table diameter_mm minutes k_model k_table deviation_percent passes",
    )


def compare_steel(accuracy: str, run: Run) -> SteelBenchmark:
    """Solve the rod of each row, and compare."""
    problems, solutions = annex_b.problems(accuracy), {}
    for solved in run.solve_all(problems.values(), MINUTES):
        if isinstance(solved.outcome, Exception):
            raise solved.outcome
        solutions[solved.problem] = solved.outcome
    rows = [cell for row, problem in problems.items() for cell in annex_b.compare(*row, solutions[problem])]
    first = next(iter(solutions.values()))
    return SteelBenchmark(
        passes=all(cell.passes for cell in rows),
        tolerance_percent=annex_b.TOLERANCE_PERCENT,
        rows=tuple(rows),
        engine=first.engine,
        versions=first.versions,
    )
