"""``verify``: the solver against published cases and closed forms."""

from dataclasses import dataclass

from benchmarks.verification.cases import VerificationCase
from benchmarks.verification.exact import EXACT
from benchmarks.verification.published import PUBLISHED
from bondfire.errors import public_errors
from bondfire.results import Result
from thermal.fem.assembly import engine_name
from thermal.stepping.stepper import Progress


@dataclass(frozen=True, kw_only=True)
class Verification(Result):
    """Every case, with the reference, result and tolerance of each of its points."""

    passes: bool
    engine: str
    cases: tuple[VerificationCase, ...]


@public_errors()
def verify(*, progress: Progress | None = None) -> Verification:
    """Solve DIN EN 1991-1-2/NA Annex CC, eight SFPE cases and closed forms, without the cache."""
    engine, runs = engine_name(), PUBLISHED + EXACT
    cases = []
    for done, run in enumerate(runs, 1):
        cases.append(run())
        if progress:
            progress(done / len(runs))
    return Verification(passes=all(case.passes for case in cases), engine=engine, cases=tuple(cases))
