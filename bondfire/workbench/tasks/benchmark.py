"""Tasks of the Benchmark screen. ``keywords`` are those of ``bondfire.benchmark`` or ``bondfire.compare``."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import bondfire
from bondfire.assessment.annex_a import Benchmark
from bondfire.assessment.measurements.results import Agreement, SensorError
from bondfire.errors import InputError
from bondfire.inputs.documents import validate
from bondfire.inputs.parts.sensors import Sensor
from bondfire.inputs.values import shown
from bondfire.reports.document.layout import Data
from bondfire.reports.document.model import Bullets, Callout
from bondfire.workbench.jobs.job import JobRun
from bondfire.workbench.tasks.general import laid_out
from meshes.mesh import Floats
from resistance.tr082.annex_a import table_row

_STRETCHES = 200  # of a long log, each of which keeps its extremes for the charts


@dataclass(frozen=True, kw_only=True)
class RowProfiles:
    """Both temperatures along the bond of one row of Table A.1."""

    depth_mm: Floats
    model_c: Floats
    table_c: Floats
    is_colder: bool  # the model, where its share of deviation is greatest


@dataclass(frozen=True, kw_only=True)
class BenchmarkViews:
    """``profiles`` are in the order of the rows, and ``tables`` are the report's, by their titles."""

    result: Benchmark
    outcome: Callout
    theta_max_c: float
    profiles: list[RowProfiles]
    tables: dict[str, list[Data]]


def annex(job: JobRun, keywords: Mapping[str, Any]) -> BenchmarkViews:
    from bondfire.reports.sections import benchmark as words
    from bondfire.reports.sections.margin import margin_table

    result = bondfire.benchmark(**keywords, **job.run)
    profiles = []
    for row in result.rows:
        table = table_row(row.diameter_mm, row.hef_mm, row.minutes)
        depth_mm = np.union1d(table.depth_mm[::4], np.clip([*row.depth_mm, row.hef_mm], 0, row.hef_mm))
        model_c = np.interp(depth_mm, row.depth_mm, row.temperature_c)
        table_c = np.interp(depth_mm, table.depth_mm, table.temperature_c)
        is_colder = bool(max(model_c / table_c - 1, key=abs) < 0)
        profiles.append(RowProfiles(depth_mm=depth_mm, model_c=model_c, table_c=table_c, is_colder=is_colder))
    criteria = [words.criteria_table(result.summary), Bullets(words.explanations(result.summary))]
    margin = {"Without and with the margin": [margin_table([result])]} if result.shifted.margin_k else {}
    tables = {"The three criteria": criteria, **margin, "Every row in figures": [words.rows_table(result)]}
    return BenchmarkViews(
        result=result,
        outcome=words.outcome_box(result),
        theta_max_c=bondfire.load_product(keywords["product"]).law.theta_max_c,
        profiles=profiles,
        tables={title: laid_out(blocks) for title, blocks in tables.items()},  # type: ignore[arg-type]
    )


def write_annex_report(job: JobRun, keywords: Mapping[str, Any], out: str) -> str:
    from bondfire.reports.document.write import write_report
    from bondfire.reports.sections.benchmark import report

    write_report(report(bondfire.benchmark(**keywords, **job.run)), out)
    return out


def furnace(job: JobRun, keywords: Mapping[str, Any]) -> Agreement:
    """Its figures are of all readings, and its curves of as many as a chart can show."""
    result = _compared(job, keywords)
    return replace(result, sensors=tuple(map(_thinned, result.sensors)))


def write_furnace_report(job: JobRun, keywords: Mapping[str, Any], out: str) -> str:
    from bondfire.reports.document.write import write_report
    from bondfire.reports.sections.measurements.report import report

    write_report(report(_compared(job, keywords)), out)
    return out


def place_of(sensor: Mapping[str, Any]) -> str:
    """A refusal of a sensor's key has the field ``PLACE: KEY``."""
    return f"sensor {shown(sensor.get('name', ''))}"


def _compared(job: JobRun, keywords: Mapping[str, Any]) -> Agreement:
    given = keywords.get("sensor") or ()
    try:
        sensors = [validate(Sensor, one, place_of(one)) for one in given]
        return bondfire.compare(**{**keywords, "sensor": sensors or None}, **job.run)
    except InputError as error:
        if error.place in map(place_of, given):
            error.field = f"{error.place}: {error.field}"
        raise


def _thinned(sensor: SensorError) -> SensorError:
    left_out = sensor.left_out[:: 1 + len(sensor.left_out) // _STRETCHES]
    if sensor.readings <= 2 * _STRETCHES:
        return replace(sensor, left_out=left_out)
    errors_k = np.subtract(sensor.computed_c, sensor.measured_c)
    kept = {0, sensor.readings - 1}
    for stretch in np.array_split(np.arange(sensor.readings), _STRETCHES):
        kept |= {int(stretch[errors_k[stretch].argmin()]), int(stretch[errors_k[stretch].argmax()])}
    minutes, measured_c, computed_c = (
        tuple(values[at] for at in sorted(kept))
        for values in (sensor.minutes, sensor.measured_c, sensor.computed_c)
    )
    return replace(sensor, minutes=minutes, measured_c=measured_c, computed_c=computed_c, left_out=left_out)
