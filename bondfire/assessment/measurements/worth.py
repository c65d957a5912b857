"""What the difference between the model and the sensors on a rod is worth in kN."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np

from bondfire.assessment.measurements.results import SensorError, Worth
from bondfire.fastening.bond import Bond
from bondfire.heat.temperatures import Temperatures
from thermal.fires import AMBIENT_C


def worth_of(
    bond: Bond, temperatures: Temperatures, sensors: Sequence[SensorError], minutes: Sequence[float]
) -> Iterator[Worth]:
    """One for each time and rod that has a sound sensor reading then."""
    on_rods = [one for one in sensors if one.counts and one.fastener]
    for time in minutes:
        reading = [one for one in on_rods if one.minutes[0] <= time <= one.minutes[-1]]
        for fastener in sorted({one.fastener for one in reading if one.fastener}):
            own = [one for one in reading if one.fastener == fastener]
            at_mm = sorted({one.depth_mm for one in own})
            errors_k = [fmean(_error_k(one, time) for one in own if one.depth_mm == mm) for mm in at_mm]
            depth_mm, model_c = temperatures.bond_c(time, fastener - 1)
            moved_c = np.maximum(model_c - np.interp(depth_mm, at_mm, errors_k), AMBIENT_C)
            model_kn, measured_kn = (bond.along(depth_mm, c).n0_rk_p_fi_kn for c in (model_c, moved_c))
            yield Worth(
                minutes=time,
                fastener=fastener,
                model_kn=model_kn,
                measured_kn=measured_kn,
                difference_kn=model_kn - measured_kn,
                sensors=tuple(one.name for one in own),
            )


def _error_k(sensor: SensorError, time: float) -> float:
    """Between the highest temperatures so far, since those are what a bond keeps."""
    until = [*(one for one in sensor.minutes if one < time), time]
    model_c, read_c = (np.interp(until, sensor.minutes, c) for c in (sensor.computed_c, sensor.measured_c))
    return float(model_c.max() - read_c.max())
