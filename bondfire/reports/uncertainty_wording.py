"""The cells and sentences of ``uncertainty`` that the terminal and the report share."""

from collections.abc import Sequence

from bondfire.rounding import down, up
from bondfire.studies.uncertainty.results import (
    FailureSpread,
    SampledInput,
    Spread,
    TimeQuantile,
    Uncertainty,
)

ROUNDING = "Values are rounded down. ± is one standard error of the sampling, rounded up."
_MODES = {"pullout": "pull-out", "steel_tension": "steel failure"}


def sampling_line(result: Uncertainty) -> str:
    return f"{result.samples} Sobol' points in {result.scramblings} scramblings, seed {result.seed}"


def spread_cells(one: Spread) -> list[str]:
    """The time, the nominal value, the three percentiles, and the samples below the nominal and at zero."""
    pairs = (one.p05_kn, one.error_p05_kn), (one.p50_kn, one.error_p50_kn), (one.p95_kn, one.error_p95_kn)
    percentiles = (f"{down(kn)} ± {up(error_kn)}" for kn, error_kn in pairs)
    shares = _percent(one.share_below_nominal), _percent(one.share_at_zero)
    return [f"{one.minutes:g}", down(one.nominal_kn), *percentiles, *shares]


def share_rows(results: Sequence[Spread]) -> list[list[str]]:
    """A row for each input, the weightiest first, and a column in % for each time."""

    def cell(one: Spread, name: str) -> str:
        return f"{100 * one.shares[name]:.0f} ± {up(100 * one.share_errors[name], 0)}" if one.sd_kn else "–"

    names = sorted(results[0].shares, key=lambda name: -sum(one.shares[name] for one in results))
    rest = [f"{100 * one.share_unassigned:.0f}" if one.sd_kn else "–" for one in results]
    return [*([name, *(cell(one, name) for one in results)] for name in names), ["(unassigned)", *rest]]


def source_of(one: SampledInput) -> str:
    return f"{'Proposal' if one.distribution.proposal else 'Source'}: {one.distribution.source}"


def failure_cells(spread: FailureSpread) -> list[str]:
    """The nominal time, the three percentiles, and the samples below the nominal."""
    times = spread.nominal, spread.p05, spread.p50, spread.p95
    return [*map(_time, times), _percent(spread.share_below_nominal)]


def failure_line(spread: FailureSpread) -> str:
    """How the samples end."""
    parts = [f"{count} end by {_MODES[mode]}" for mode, count in spread.fails_by.items()]
    return f"Of the samples, {', '.join([*parts, f'{spread.censored} outlast the times that are known'])}."


def _time(one: TimeQuantile) -> str:
    if one.minutes is None:
        return "not carried"
    error = "" if one.error_minutes is None else f" ± {up(one.error_minutes, 1)}"
    return f"{'≥ ' * one.censored}{one.minutes:g}{error}"


def _percent(share: float) -> str:
    """0 and 100 are kept for none and all."""
    return f"{min(max(100 * share, 1), 99) if 0 < share < 1 else 100 * share:.0f}"
