"""A furnace test as part of a dossier: what its manifest holds, and the way from there to the test."""

from dataclasses import replace
from typing import Any

from pydantic import StrictFloat

from bondfire.assessment.coverage import weakest_with_bond
from bondfire.assessment.measurements.agreement import FurnaceTest, with_furnace
from bondfire.assessment.measurements.results import Agreement
from bondfire.assessment.measurements.specimen import Specimen
from bondfire.errors import InputError, within
from bondfire.fastening.prepare import prepare
from bondfire.inputs.documents import Strict
from bondfire.inputs.options import HeatOptions
from bondfire.inputs.parts.sensors import Sensor, SensorsLike, parse_sensors
from bondfire.inputs.plan import StudyPlan
from bondfire.inputs.tables.sources import ColumnChoice, TableSource, parse_columns
from bondfire.inputs.values import parse_number
from bondfire.notes import Note

LOG_KEY = "log"  # among a manifest's files


class LogArguments(Strict):
    """All that decides the section but the logger's file."""

    sensor: tuple[Sensor, ...]
    diameter_mm: StrictFloat
    hef_mm: StrictFloat
    thickness_mm: StrictFloat | None
    steel: str | None
    fire_column: str | None

    def read(self, log: TableSource, plan: StudyPlan) -> FurnaceTest:
        """The tables' model, with the test's own size and fire, and without a margin."""
        log = replace(log, columns=self.fire_column or "", option="--log-fire-column")
        heat = next(plan.variants())
        heat = replace(heat, fire=None, fire_column=None, convection_w_m2k=None, thickness_mm=None, files={})
        with within("the furnace test"):
            heat = HeatOptions.parse({"thickness_mm": self.thickness_mm, "steel": self.steel}).over(heat)
            product = weakest_with_bond(plan.products[0], self.diameter_mm, plan.bond.alpha_sus)
            bond = replace(plan.bond, margin_k=None)
            rod = prepare(None, product, self.diameter_mm, self.hef_mm, with_furnace(heat, log), bond)
        return FurnaceTest.read(log, self.sensor, Specimen.fastening(rod))


def log_arguments(
    log: TableSource | None,
    sensor: SensorsLike | None,
    fire_column: ColumnChoice | None,
    steel: str | None,
    **sizes: Any,
) -> LogArguments | None:
    """None without a log. ``sizes`` are the diameter, the depth and the thickness."""
    if log is None:
        if any(one is not None for one in (sensor, fire_column, steel, *sizes.values())):
            raise InputError("a furnace test needs its logger's file: give log (--log)", field="log")
        return None
    if sizes["diameter_mm"] is None or sizes["hef_mm"] is None:
        raise InputError("give the size of the tested rod: --log-diameter 12 --log-hef 110", field="log")
    sizes = {key: None if mm is None else parse_number(mm, f"log_{key}") for key, mm in sizes.items()}
    return LogArguments(
        sensor=parse_sensors(sensor),
        steel=HeatOptions.parse({"steel": steel}).steel,
        fire_column=None if fire_column is None else parse_columns(fire_column, "log_fire_column"),
        **sizes,
    )


def cold_notes(result: Agreement | None) -> tuple[Note, ...]:
    """For the dossier's first pages, so that an unfavourable test is not found only at its end."""
    cold_k = [-(one.mean_error_k or 0) for one in (result.sensors if result else ()) if one.counts]
    if not result or not (cold_k := [bias_k for bias_k in cold_k if bias_k >= 1]):  # the numerical error
        return ()
    text = (
        "In the furnace test {log}, the model is too cold at {count} of the sensors, by up to {bias_k:.0f} K "
        "on average. That is the unsafe side."
    )
    return (Note("cold-test", text, weight="warning", log=result.log, count=len(cold_k), bias_k=max(cold_k)),)
