"""What ``compare`` returns. Every error is the model less the measurement."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from bondfire.display import View
from bondfire.heat.description import HeatModel
from bondfire.notes import Note
from bondfire.results import NOT_IN_JSON, NotedResult, Value


@dataclass(frozen=True, kw_only=True)
class SensorError:
    """One sensor, over the readings that count. ``side`` is the model's: cold, which is unsafe, or hot."""

    name: str
    place: str  # rod or concrete
    depth_mm: float
    radius_mm: float | None
    position_mm: tuple[float, float] | None
    fastener: int | None  # counted from 1
    mean_error_k: float | None  # these are None for a dead channel
    rms_error_k: float | None
    worst_error_k: float | None
    side: str | None
    readings: int
    flags: tuple[str, ...]
    minutes: tuple[float, ...] = field(repr=False)
    measured_c: tuple[float, ...] = field(repr=False)
    computed_c: tuple[float, ...] = field(repr=False)
    left_out: tuple[tuple[float, float], ...] = field(repr=False, metadata=NOT_IN_JSON)  # min and °C

    @property
    def counts(self) -> bool:
        """Whether it enters the overall figures and the resistances."""
        return self.readings > 0 and "noisy" not in self.flags


@dataclass(frozen=True, kw_only=True)
class Worth:
    """N⁰_Rk,p,fi by the model, and by its profile moved onto the ``sensors``. A positive gap is unsafe."""

    minutes: float
    fastener: int
    model_kn: float
    measured_kn: float
    difference_kn: float
    sensors: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Agreement(NotedResult):
    """The result of ``compare``. Its own errors pool the readings of every sensor that counts."""

    log: str
    product: str | None
    diameter_mm: float | None  # None for a plain slab, and so are the next and ``heat_model``
    hef_mm: float | None
    thickness_mm: float
    fire: str
    mean_error_k: float | None
    rms_error_k: float | None
    side: str | None
    sensors: tuple[SensorError, ...]
    resistances: tuple[Worth, ...]
    notes: tuple[Note, ...]
    heat_model: HeatModel | None
    gas: tuple[tuple[float, float], ...] = field(repr=False, metadata=NOT_IN_JSON)  # min and °C

    _view = View(
        "log fire mean_error_k rms_error_k side",
        "sensors",
        "name place depth_mm readings mean_error_k rms_error_k side flags",
    )

    def values(self) -> Iterator[Value]:
        """What a manifest records."""
        for number, one in enumerate(self.sensors, 1):
            yield Value(f"furnace test, sensor {number}: readings", one.readings)
            for key in ("mean_error_k", "rms_error_k"):
                yield Value(f"furnace test, sensor {number}: {key}", getattr(one, key), "K")
        for worth in self.resistances:
            for key in ("model_kn", "measured_kn"):
                yield Value(f"furnace test, {worth.minutes:.12g} min: {key}", getattr(worth, key), "kN")
