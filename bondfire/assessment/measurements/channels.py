"""Which readings of a thermocouple can be believed. The limits are Bondfire's own."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bondfire.inputs.values import shown
from bondfire.notes import Note
from meshes.mesh import Floats

SOLID_NOISE_K, GAS_NOISE_K = 3.0, 25.0  # standard deviations
_SPIKE_NOISES = 10.0
_FEWEST = 5  # readings, to tell noise or a frozen value from a coarse record
_COARSE_MIN = 5.0  # between readings. Beyond that, a true peak looks like a spike
_MOVED_K = 20.0  # a change in the reference that any working channel follows
_DEAD_SHARE = 0.05
_DROP_K, _DROP_K_MIN = 50.0, 50.0
_BOILING_C = (90.0, 110.0)  # moist concrete does dwell here


@dataclass(frozen=True, eq=False)
class Health:
    """``used`` marks the readings that count. ``flags`` are dead, failed, gaps, spikes and noisy."""

    used: NDArray[np.bool_]
    flags: tuple[str, ...]
    notes: tuple[Note, ...]


def health_of(
    name: str, minutes: Floats, read_c: Floats, expected_c: Floats, noise_k: float = SOLID_NOISE_K
) -> Health:
    """``expected_c`` only tells when a channel should move: no reading is dropped for differing from it."""
    used, label = ~np.isnan(read_c), shown(name)
    if not used.any() or _is_flat(read_c[used], expected_c[used]):
        text = "{name} is dead: it has no readings, or they do not follow the fire. It is left out."
        return Health(np.zeros_like(used), ("dead",), (Note("dead", text, weight="warning", name=label),))
    notes = []
    if missing := int((~used[used.argmax() :]).sum()):
        text = "{name} has no possible temperature in {count} of its rows, which are left out."
        notes.append(Note("gaps", text, weight="warning", name=label, count=missing))
    step_min = float(np.median(np.diff(minutes[used]))) if used.sum() > 1 else 0.0
    allowed_k = noise_k + step_min / 2  # a coarse record bends between its readings
    scatter_k = _scatter_k(minutes[used], (read_c - expected_c)[used])
    spike_k = _SPIKE_NOISES * max(allowed_k, scatter_k)
    spikes = np.flatnonzero(used)[_off_median_k(read_c[used]) > spike_k]
    if spikes.size and step_min <= _COARSE_MIN:
        used[spikes] = False
        text = "{name} has spikes in {count} of its rows, which are left out."
        notes.append(Note("spikes", text, weight="warning", name=label, count=spikes.size))
    failures = _failures(minutes[used], read_c[used], expected_c[used], max(_DROP_K, spike_k))
    if (failed_min := min(failures, default=None)) is not None:
        used &= minutes < failed_min
        text = "{name} fails at {minutes:.4g} min, where it freezes or drops. It is left out from then on."
        notes.append(Note("failed", text, weight="warning", name=label, minutes=failed_min))
    if scatter_k > allowed_k:
        text = "{name} is noisy: its readings scatter by {scatter_k:.1f} K."
        notes.append(Note("noisy", text, weight="warning", name=label, scatter_k=scatter_k))
    flags = tuple(note.code for note in notes)
    if np.isnan(read_c[0]):  # no fault, since a sensor may start late
        text = "{name} has no possible temperature before {minutes:.4g} min."
        first_min = float(minutes[~np.isnan(read_c)][0])
        notes.append(Note("late-start", text, weight="condition", name=label, minutes=first_min))
    return Health(used, flags, tuple(notes))


def _is_flat(read_c: Floats, expected_c: Floats) -> bool:
    def span_k(values_c: Floats) -> float:  # of nine tenths, so that a spike gives no sign of life
        return float(np.ptp(np.percentile(values_c, [5, 95])))

    if len(read_c) >= _FEWEST and not read_c.any():
        return True
    if np.ptp(expected_c) > _MOVED_K and np.ptp(read_c) == 0:
        return True
    return span_k(expected_c) > _MOVED_K and span_k(read_c) < _DEAD_SHARE * span_k(expected_c)


def _scatter_k(minutes: Floats, values_k: Floats) -> float:
    """A standard deviation, from each value's distance to the line through its neighbours."""
    if len(minutes) < _FEWEST:
        return 0.0
    share = (minutes[1:-1] - minutes[:-2]) / (minutes[2:] - minutes[:-2])
    off_k = values_k[1:-1] - (1 - share) * values_k[:-2] - share * values_k[2:]
    # Four fifths of a normal variable lie within 1.28 deviations. Noise in a fifth of a record thus shows.
    return float(np.percentile(np.abs(off_k) / np.sqrt(1 + share**2 + (1 - share) ** 2), 80)) / 1.2816


def _off_median_k(read_c: Floats) -> Floats:
    """The distance from the median of five readings, which is zero on any steady rise or fall."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(read_c, 2, mode="edge"), 5)
    return np.asarray(np.abs(read_c - np.median(windows, axis=1)))


def _failures(minutes: Floats, read_c: Floats, expected_c: Floats, drop_k: float) -> Iterator[float]:
    """The times at which a channel loses half its temperature at once, or freezes."""
    fall_k = -np.diff(read_c) - np.maximum(-np.diff(expected_c), 0)
    sudden = (fall_k > drop_k) & (fall_k > _DROP_K_MIN * np.diff(minutes)) & (fall_k > read_c[:-1] / 2)
    to_nothing = (fall_k > drop_k) & (read_c[1:] <= 0)
    yield from minutes[1:][sudden | to_nothing].tolist()
    # The first run of equal values is the wait for the heat to arrive.
    for start, end in pairwise([*(np.flatnonzero(np.diff(read_c)) + 1), len(read_c)]):
        boils = _BOILING_C[0] <= read_c[start] <= _BOILING_C[1]
        if end - start >= _FEWEST and not boils and np.ptp(expected_c[start:end]) > _MOVED_K:
            yield float(minutes[start + 1])
