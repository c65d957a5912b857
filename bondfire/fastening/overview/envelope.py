"""The worst of many results: over all, in each situation, and for each mode."""

from collections.abc import Iterable, Sequence
from typing import get_args

from bondfire.fastening.results import TITLES, LoadResult
from bondfire.verdicts import RANK, Governing, Stage, WorstOfMode


def most_used(results: Iterable[LoadResult]) -> LoadResult:
    """The first of the results with the highest utilisation."""
    return max(results, key=lambda one: (one.severity, one.governing is not None))


def by_stage(results: Sequence[LoadResult]) -> dict[Stage, list[LoadResult]]:
    """The results at ambient temperature, in fire and in an earthquake, where there are any."""
    groups = {stage: [one for one in results if one.stage == stage] for stage in get_args(Stage)}
    return {stage: group for stage, group in groups.items() if group}


def governing_results(results: Sequence[LoadResult]) -> list[LoadResult]:
    """The result that is used most in each situation."""
    return [most_used(group) for group in by_stage(results).values()]


def governing(results: Sequence[LoadResult]) -> Governing | None:
    """What is used most, or None where no mode could be computed."""
    one = most_used(results)
    if one.governing is None:
        return None
    return Governing(load=one.load, minutes=one.minutes, mode=one.governing, utilisation=one.utilisation)


def envelope(results: Sequence[LoadResult]) -> tuple[WorstOfMode, ...]:
    """Each mode's worst result in each situation. Every load is checked whole: no actions are mixed."""
    rows = []
    for stage, group in by_stage(results).items():
        checks = [(one, one.checks) for one in group]
        for name in TITLES:
            if found := [(one, modes[name]) for one, modes in checks if name in modes]:
                one, mode = max(found, key=lambda pair: (RANK[pair[1].status], pair[1].severity))
                rows.append(
                    WorstOfMode(
                        situation=stage,
                        mode=name,
                        status=mode.status,
                        load=one.load,
                        minutes=one.minutes,
                        utilisation=mode.utilisation,
                        action_kn=mode.action_kn,
                        design_resistance_kn=mode.design_resistance_kn,
                        edge=mode.edge,
                    )
                )
    return tuple(rows)
