"""The solver against what is published."""

from bondfire.assessment.annex_b import SteelBenchmark, compare_steel
from bondfire.assessment.verification import Verification, run_cases
from bondfire.errors import public_errors
from bondfire.inputs.run import run_for
from thermal.run import Cancel, Progress


@public_errors()
def verify(*, progress: Progress | None = None, cancel: Cancel | None = None) -> Verification:
    """Solve DIN EN 1991-1-2/NA Annex CC, eight SFPE cases and closed forms, without the cache."""
    return run_cases(run_for(progress=progress, cancel=cancel))


@public_errors()
def benchmark_steel(
    *,
    accuracy: str = "default",
    cache: bool = True,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
) -> SteelBenchmark:
    """Compare k_fi,s at the computed steel temperature with all four tables of Annex B."""
    return compare_steel(accuracy, run_for(cache=cache, progress=progress, cancel=cancel))
