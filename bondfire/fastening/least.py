"""The least bond resistance in the whole of a fire that cools, which comes after the fire's own peak."""

from collections.abc import Iterator
from dataclasses import dataclass

from bondfire.fastening.bond import Bond
from bondfire.heat.temperatures import Temperatures
from bondfire.notes import Note
from bondfire.rounding import down
from thermal.fires import AMBIENT_C

_NOTICED = 1e-3  # of k: a point that loses less does not decide the time


@dataclass(frozen=True, kw_only=True)
class LeastBond:
    """One fastener with every point at its highest temperature. The value is reached by ``minutes``."""

    minutes: float
    fastener: int
    n0_rk_p_fi_kn: float
    segment_sum_kn: float
    integral_kn: float
    simplified_kn: float
    hottest_side_kn: float
    max_temperature_c: float


def least_of(bond: Bond, temperatures: Temperatures) -> tuple[LeastBond, ...]:
    """One for each fastener. None in a fire that does not cool, or whose record ends too early to tell."""
    if not (temperatures.peak and temperatures.peak_known):
        return ()
    return tuple(_least(bond, temperatures, fastener) for fastener in range(len(temperatures.lines)))


def _least(bond: Bond, temperatures: Temperatures, fastener: int) -> LeastBond:
    peak, line = temperatures.peak, temperatures.peak_lines[fastener]
    assert peak
    heated, k = bond.at(peak, peak.minutes[0], fastener), bond.law(line.peak_c)
    weakened = k < bond.law(AMBIENT_C) - _NOTICED
    # A point that ends with no strength lost it before it peaked, so those that keep some decide.
    deciding = next((some for some in (weakened & (k > 0), weakened) if some.any()), slice(None))
    times = [
        float(round(line.minutes[deciding].max())),
        *(
            time
            for time in temperatures.minutes
            if not any(bond.at(temperatures, time, fastener).forces_kn.values())
        ),
    ]
    return LeastBond(
        minutes=min(times),
        fastener=fastener,
        max_temperature_c=heated.hottest.max_temperature_c,
        **heated.forces_kn,
    )


def least_notes(bond: Bond, temperatures: Temperatures) -> Iterator[Note]:
    """The weakest fastener's least resistance, or what is left when a record ends too early."""
    if found := least_of(bond, temperatures):
        least = min(found, key=lambda one: one.n0_rk_p_fi_kn)
        text = "Over the whole fire, the least N⁰_Rk,p,fi is {kn} kN, reached by {minutes:g} min."
        yield Note("least", text, weight="warning", kn=down(least.n0_rk_p_fi_kn), minutes=least.minutes)
    elif peak := temperatures.peak:
        last_kn = min(one.n0_rk_p_fi_kn for one in bond.of_each(peak, peak.minutes[0], "mean"))
        text = "When the record ends, at {minutes:g} min, N⁰_Rk,p,fi is {kn} kN. It may fall further."
        yield Note("last-known", text, weight="warning", kn=down(last_kn), minutes=peak.minutes[0])
