"""The time to failure of each sample, judged as ``failure`` judges it, and the spread of those times."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bondfire.fastening.tension import Tension
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note
from bondfire.studies.failure import Failure
from bondfire.studies.uncertainty.results import FailureSpread, TimeQuantile
from bondfire.studies.uncertainty.statistics import Points, quantiles
from bondfire.studies.uncertainty.variants import AsBuilt

_NEVER = -1.0


class Lifetime(NamedTuple):
    """The last whole minute at which the load is carried. Without ``fails_by``, nothing later is known."""

    minutes: float
    fails_by: str | None

    @property
    def rank(self) -> float:
        """Among equal times, one that has not ended is the longer."""
        return self.minutes + 0.5 * (self.fails_by is None)


def lifetime(tension: Tension, variant: AsBuilt, temperatures: Temperatures) -> Lifetime:
    """From temperatures that include every whole minute from 0."""
    # The load has its own α_sus. The steel stays the nominal's, whose tables ask for the standard fire.
    bond = replace(tension.fastening.bond, product=variant.bond.product, hef_mm=variant.bond.hef_mm)
    last = _NEVER
    for one in tension.capacities(temperatures, bond):
        if not float(one.minutes).is_integer():
            continue
        if tension.fastening.steel and one.n_rk_s_fi_kn is None:
            break
        if one.fails_by:
            return Lifetime(last, one.fails_by)
        last = one.minutes
    return Lifetime(last, None)


def failure_spread(nominal: Failure, points: Points, lifetimes: Sequence[Lifetime]) -> FailureSpread:
    """Each percentile is one sample's time, so a censored sample gives a bound and never a mean."""
    ranks = np.array([one.rank for one in lifetimes])
    own = Lifetime(_NEVER if nominal.minutes is None else nominal.minutes, nominal.fails_by)
    # Samples end at different times where the steel's table does. Any later percentile is only a bound.
    first_unknown = min((one.rank for one in lifetimes if one.fails_by is None), default=np.inf)
    p05, p50, p95 = (
        _time(rank, rank >= first_unknown, error)
        for rank, error in zip(*quantiles(points, ranks, whole=True), strict=True)
    )
    return FailureSpread(
        load_kn=nominal.load_kn,
        nominal=_time(own.rank, own.fails_by is None, None),
        p05=p05,
        p50=p50,
        p95=p95,
        share_below_nominal=float(np.mean(ranks < own.rank)),
        limit_minutes=nominal.limit_minutes,
        censored=sum(one.fails_by is None for one in lifetimes),
        never_carried=sum(one.minutes == _NEVER for one in lifetimes),
        fails_by=dict(sorted(Counter(one.fails_by for one in lifetimes if one.fails_by).items())),
    )


def failure_notes(nominal: Failure, spread: FailureSpread, known: Sequence[Note]) -> Iterator[Note]:
    """What holds for the times alone, beside the ``known`` notes of the resistances."""
    yield from (note.of("Time to failure") for note in nominal.notes if note not in known)
    if spread.censored:
        text = (
            "{count} of the samples still carry the load where the times that are known end. They count "
            "as lasting at least that long, and a percentile among them is a lower bound."
        )
        yield Note("censored", text, weight="condition", count=spread.censored)
    if spread.never_carried:
        text = "{count} of the samples do not carry the load even before the fire."
        yield Note("never-carried", text, weight="warning", count=spread.never_carried)


def _time(rank: float, censored: bool, error: float | None) -> TimeQuantile:
    if rank < 0:
        return TimeQuantile(minutes=None, censored=False)
    known = None if censored or error is None else float(error)
    return TimeQuantile(minutes=float(int(rank)), censored=bool(censored), error_minutes=known)
