"""The solver against published cases and closed forms."""

from dataclasses import dataclass

from benchmarks.verification.cases import VerificationCase
from benchmarks.verification.exact import EXACT
from benchmarks.verification.published import PUBLISHED
from bondfire.display import View
from bondfire.results import Result
from thermal.fem.choice import engine_name
from thermal.run import Run


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    """Every case, with the reference, result and tolerance of each of its points."""

    passes: bool
    engine: str
    cases: tuple[VerificationCase, ...]

    _view = View("passes engine", "cases", "name description passes")


def run_cases(run: Run) -> Verification:
    """Solve every case, never from the cache."""
    solvers, cases = PUBLISHED + EXACT, []
    for done, solve in enumerate(solvers, 1):
        cases.append(solve(run))
        run.report(done / len(solvers))
    return Verification(passes=all(case.passes for case in cases), engine=engine_name(), cases=tuple(cases))
