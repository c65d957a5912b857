"""``benchmark_steel``: the computed steel factors against TR 082 Annex B."""

from collections.abc import Mapping
from dataclasses import dataclass

from benchmarks import annex_b
from bondfire.errors import public_errors
from bondfire.results import Result
from resistance.tr082.annex_b import MINUTES
from thermal.parallel.batch import solve_all
from thermal.problem import HeatProblem, Solution
from thermal.stepping.stepper import Progress


@dataclass(frozen=True, kw_only=True)
class SteelBenchmark(Result):
    """Every cell of Tables B.1 to B.4."""

    passes: bool
    tolerance_percent: float
    rows: tuple[annex_b.ComparedStress, ...]
    engine: str
    versions: Mapping[str, str]


@public_errors()
def benchmark_steel(
    *, accuracy: str = "default", cache: bool = True, progress: Progress | None = None
) -> SteelBenchmark:
    """Compare k_fi,s at the computed steel temperature with all four tables of Annex B."""
    problems = annex_b.problems(accuracy)
    distinct = dict.fromkeys(problems.values())
    solutions: dict[HeatProblem, Solution] = {}

    def done(problem: HeatProblem, outcome: Solution | Exception) -> None:
        if isinstance(outcome, Exception):
            raise outcome
        solutions[problem] = outcome
        if progress:
            progress(len(solutions) / len(distinct))

    solve_all(distinct, MINUTES, done, cache=cache)
    rows = [cell for row, problem in problems.items() for cell in annex_b.compare(*row, solutions[problem])]
    first = next(iter(solutions.values()))
    return SteelBenchmark(
        passes=all(cell.passes for cell in rows),
        tolerance_percent=annex_b.TOLERANCE_PERCENT,
        rows=tuple(rows),
        engine=first.engine,
        versions=first.versions,
    )
