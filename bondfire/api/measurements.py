"""``compare``."""

from dataclasses import replace
from typing import Any

from bondfire.api.signature import takes
from bondfire.assessment.margin import resolve_margin
from bondfire.assessment.measurements.agreement import FurnaceTest, with_furnace
from bondfire.assessment.measurements.results import Agreement
from bondfire.assessment.measurements.specimen import Specimen
from bondfire.errors import InputError, public_errors
from bondfire.fastening.prepare import prepare
from bondfire.inputs.case import CaseLike, load_case
from bondfire.inputs.options import BondOptions, HeatOptions
from bondfire.inputs.parts.sensors import SensorsLike, parse_sensors
from bondfire.inputs.products.loading import ProductLike
from bondfire.inputs.run import run_for
from bondfire.inputs.tables.sources import TableLike, source_of
from bondfire.inputs.values import Numbers
from thermal.run import Cancel, Progress


@public_errors()
@takes(HeatOptions, BondOptions)
def compare(
    log: TableLike,
    case: CaseLike | None = None,
    *,
    sensor: SensorsLike | None = None,
    product: ProductLike | None = None,
    diameter_mm: float | str | None = None,
    hef_mm: float | str | None = None,
    minutes: Numbers | None = None,
    cache: bool | None = None,
    progress: Progress | None = None,
    cancel: Cancel | None = None,
    **options: Any,
) -> Agreement:
    """The model's error at each thermocouple of a furnace test. Nothing is fitted.

    ``sensor`` places columns of ``log``: ``["TC1=40", "TC2=40@50"]`` is 40 mm deep on the rod, and 50 mm from
    its axis. It replaces a case's ``[[sensor]]``. ``fire_column`` names the furnace's channels in ``log``, or
    in ``fire`` if that is given. A ``product`` adds what the difference is worth in kN at ``minutes``.
    With ``thickness_mm`` and no rod, the specimen is a plain slab.
    """
    run, bond = run_for(cache=cache, progress=progress, cancel=cancel), BondOptions.take(options)
    columns = options.pop("fire_column", None) if options.get("fire") is None else None
    source = replace(source_of(log, "log", columns), option="--fire-column")
    loaded = None if case is None else load_case(case)
    sensors = parse_sensors(loaded.sensor if loaded and sensor is None else sensor)
    heat = with_furnace(HeatOptions.parse(options), source)
    if heat.thickness_mm and all(one is None for one in (case, product, diameter_mm, hef_mm)):
        specimen = Specimen.slab(heat.thickness_mm, heat)
    else:
        bond, run = resolve_margin(bond, heat, product, run, loaded)
        specimen = Specimen.fastening(prepare(loaded, product, diameter_mm, hef_mm, heat, bond))
    rods = specimen.rods if specimen.rods and specimen.rods.product else None
    if rods is None:
        of_bond = (name for name in bond.given if name != "segment_mm")
        for name in of_bond:
            bond.refuse(name, because=" without a product: it counts only in the resistances")
        if minutes is not None:
            raise InputError("minutes are the times of the resistances: give --product too", field="minutes")
    times = rods.times(minutes) if rods and minutes is not None else None
    return FurnaceTest.read(source, sensors, specimen).agreement(run, times)
