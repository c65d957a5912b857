"""From a logger's file and a specimen to the model's errors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bondfire.assessment.measurements.channels import health_of
from bondfire.assessment.measurements.furnace import furnace_of
from bondfire.assessment.measurements.results import Agreement, SensorError
from bondfire.assessment.measurements.specimen import Specimen
from bondfire.assessment.measurements.worth import worth_of
from bondfire.errors import InputError
from bondfire.heat.model import fire_notes
from bondfire.heat.temperatures import Temperatures
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.sensors import Sensor
from bondfire.inputs.tables.logger import Log, read_log, split_choice
from bondfire.inputs.tables.sources import TableSource
from bondfire.inputs.values import DEFAULT_MINUTES, shown
from bondfire.language import numbers
from bondfire.notes import Note, distinct, without
from meshes.mesh import Floats
from thermal.fires import AMBIENT_C, longest_min
from thermal.run import Run

_MOST_TIMES = 240  # of a longer log, the model is interpolated between as many
_WARM_START_K = 5.0


def with_furnace(heat: HeatOptions, log: TableSource) -> HeatOptions:
    """The same options, with the furnace's channels as the fire if the log, or a record, names any."""
    record = heat.files.get("fire", log)
    if not split_choice(record.columns)[1]:
        return heat
    return replace(heat, fire=furnace_of(record), fire_column=None)


@dataclass(frozen=True)
class FurnaceTest:
    """A test that has been read and checked, and not yet solved."""

    source: TableSource
    log: Log
    sensors: tuple[Sensor, ...]
    specimen: Specimen

    @classmethod
    def read(cls, source: TableSource, sensors: tuple[Sensor, ...], specimen: Specimen) -> "FurnaceTest":
        for sensor in sensors:
            specimen.check(sensor)
        log = read_log(source, [sensor.name for sensor in sensors])
        last_min = longest_min(specimen.problem.fire)
        if not ((log.minutes > 0) & (known := log.minutes <= last_min)).any():
            raise InputError(f"{source}: has no row after 0 and up to {last_min:g} min, where the fire ends")
        if not known.all():
            text = "The readings after {minutes:g} min are left out, since the model's fire ends there."
            note = Note("log-cut", text, weight="warning", minutes=last_min)
            log = Log(log.minutes[known], log.readings_c[:, known], (*log.notes, note))
        return cls(source, log, sensors, specimen)

    def agreement(self, run: Run, minutes: Sequence[float] | None = None) -> Agreement:
        """Solve once, and compare. ``minutes`` are the times of the resistances."""
        log, specimen, rods = self.log, self.specimen, self.specimen.rods
        bond, last_min = rods.bond if rods and rods.product else None, float(log.minutes[-1])
        if minutes is None:
            usual = rods.case.minutes if rods and rods.case else DEFAULT_MINUTES
            minutes = [time for time in usual if time <= last_min] or [last_min]
        times = sorted({*_times_to_solve(log.minutes), *(time for time in minutes if time <= last_min)})
        solution = run.solve(specimen.problem, times, keep_field=specimen.needs_field(self.sensors))
        sensors, notes = [], [*log.notes]
        for sensor, read_c in zip(self.sensors, log.readings_c, strict=True):
            model_c = np.interp(log.minutes, solution.minutes, specimen.temperatures_c(sensor, solution))
            found, doubts = self._judge(sensor, read_c, model_c)
            sensors.append(found)
            notes += doubts
        fire = specimen.problem.fire
        solved = Temperatures.solved(rods.model, solution) if rods else None
        worth = tuple(worth_of(bond, solved, sensors, minutes)) if bond and solved else ()
        if bond:
            notes += _worth_notes([time for time in minutes if all(one.minutes != time for one in worth)])
            notes += [bond.sustained_note, *bond.margin_notes]
        of_model = solved.notes if solved else (*fire_notes(fire), *getattr(fire, "notes", ()))
        errors_k = [np.subtract(one.computed_c, one.measured_c) for one in sensors if one.counts]
        return Agreement(
            log=self.source.name,
            product=bond.product.name if bond else None,
            diameter_mm=rods.model.diameter_mm if rods else None,
            hef_mm=rods.model.hef_mm if rods else None,
            thickness_mm=specimen.thickness_mm,
            fire=fire.name,
            **_figures(np.concatenate([[], *errors_k])),
            sensors=tuple(sensors),
            resistances=worth,
            notes=distinct((*notes, *_conditions(sensors), *without(of_model, "other-fire"))),
            heat_model=solved.heat_model if solved else None,
            gas=tuple((time, fire.temperature_c(60 * time)) for time in times),
        )

    def _judge(self, sensor: Sensor, read_c: Floats, model_c: Floats) -> tuple[SensorError, tuple[Note, ...]]:
        minutes, on_rod = self.log.minutes, self.specimen.on_rod(sensor)
        health = health_of(sensor.name, minutes, read_c, model_c)
        used, dropped = health.used, ~health.used & ~np.isnan(read_c)
        errors_k = (model_c - read_c)[used]
        found = SensorError(
            **sensor.model_dump(exclude={"fastener"}),
            place="rod" if on_rod else "concrete",
            fastener=sensor.fastener if on_rod else None,
            **_figures(errors_k),
            worst_error_k=max(errors_k.tolist(), key=abs, default=None),
            readings=len(errors_k),
            flags=health.flags,
            minutes=tuple(minutes[used].tolist()),
            measured_c=tuple(read_c[used].tolist()),
            computed_c=tuple(model_c[used].tolist()),
            left_out=tuple(zip(minutes[dropped].tolist(), read_c[dropped].tolist(), strict=True)),
        )
        return found, health.notes


def _times_to_solve(minutes: Floats) -> list[float]:
    """The log's own, or some of them, closest at the start where temperatures bend most."""
    if len(minutes) > _MOST_TIMES:
        wanted = minutes[0] + np.ptp(minutes) * np.linspace(0, 1, _MOST_TIMES) ** 1.5
        minutes = minutes[np.minimum(np.searchsorted(minutes, wanted), len(minutes) - 1)]
    return [float(time) for time in minutes]


def _figures(errors_k: Floats) -> dict[str, Any]:
    if not errors_k.size:
        return dict.fromkeys(("mean_error_k", "rms_error_k", "side"))
    mean_k, rms_k = float(errors_k.mean()), float(np.sqrt(np.mean(errors_k**2)))
    return {"mean_error_k": mean_k, "rms_error_k": rms_k, "side": "cold" if mean_k < 0 else "hot"}


def _worth_notes(lacking_min: Sequence[float]) -> Iterator[Note]:
    if lacking_min:
        text = "No sound sensor on the rod reads at {minutes} min, so no resistance is compared then."
        yield Note("no-worth", text, weight="warning", minutes=numbers(lacking_min))
    text = (
        "For the resistance by the sensors, the model's profile is moved by its error at each sensor on the "
        "rod: linearly between them, and constantly beyond them. It is no design value."
    )
    yield Note("worth", text, weight="condition")


def _conditions(sensors: Sequence[SensorError]) -> Iterator[Note]:
    text = "Nothing is fitted, and no time is shifted. Dead and noisy sensors enter no overall figure."
    yield Note("not-fitted", text, weight="condition")
    for one in sensors:
        if one.minutes[:1] == (0,) and abs(one.measured_c[0] - AMBIENT_C) > _WARM_START_K:
            text = "{name} starts at {theta_c:g} °C and the model at 20 °C. The errors include that."
            yield Note("start", text, weight="condition", name=shown(one.name), theta_c=one.measured_c[0])
