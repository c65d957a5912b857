"""What ``uncertainty`` returns. Every error is one standard error of the sampling."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from bondfire.display import View
from bondfire.heat.description import HeatModel
from bondfire.inputs.distributions import Distribution
from bondfire.notes import Note
from bondfire.results import NOT_IN_JSON, NotedResult
from meshes.mesh import Floats


@dataclass(frozen=True, kw_only=True)
class SampledInput:
    """One input that varies. ``p05`` and ``p95`` are its own, and the ends of its bar in the tornado."""

    name: str
    meaning: str
    distribution: Distribution
    p05: float
    p95: float


@dataclass(frozen=True, kw_only=True)
class BandPoint:
    """N⁰_Rk,p,fi at one time: as ``resistance`` gives it, and the percentiles of the samples."""

    minutes: float
    nominal_kn: float
    p05_kn: float
    p50_kn: float
    p95_kn: float


@dataclass(frozen=True, kw_only=True)
class Spread(BandPoint):
    """One of the times asked for. ``shares`` are first-order Sobol' indices, or all 0 if nothing varies."""

    error_p05_kn: float
    error_p50_kn: float
    error_p95_kn: float
    share_below_nominal: float  # of the samples
    share_at_zero: float
    sd_kn: float
    shares: Mapping[str, float]
    share_errors: Mapping[str, float]
    share_unassigned: float  # of the variance: inputs that act together, and what the estimate cannot resolve
    tornado_kn: Mapping[str, tuple[float, float]]  # with one input at its p05, and at its p95


@dataclass(frozen=True, kw_only=True)
class TimeQuantile:
    """The last whole minute at which the load is carried, or None if it is too great from the start.

    ``censored``: it is still carried then, and nothing later is known, so the time has no error.
    """

    minutes: float | None
    censored: bool
    error_minutes: float | None = None


@dataclass(frozen=True, kw_only=True)
class FailureSpread:
    """The time to failure under a load. The counts are of samples."""

    load_kn: float
    nominal: TimeQuantile
    p05: TimeQuantile
    p50: TimeQuantile
    p95: TimeQuantile
    share_below_nominal: float
    limit_minutes: float
    censored: int  # still carry the load where their times end
    never_carried: int
    fails_by: Mapping[str, int]


@dataclass(frozen=True, kw_only=True)
class Uncertainty(NotedResult):
    """The result of ``uncertainty``. No percentile is a characteristic value."""

    product: str
    diameter_mm: float
    hef_mm: float
    samples: int
    scramblings: int
    seed: int
    inputs: tuple[SampledInput, ...]
    results: tuple[Spread, ...]
    band: tuple[BandPoint, ...]
    failure: FailureSpread | None
    margin_k: float
    notes: tuple[Note, ...]
    heat_model: HeatModel
    # A row for each sample, and a column for each of ``inputs``, or of ``results``.
    sampled_inputs: Floats = field(repr=False, compare=False, metadata=NOT_IN_JSON)
    sampled_kn: Floats = field(repr=False, compare=False, metadata=NOT_IN_JSON)

    _view = View(
        "product diameter_mm hef_mm samples seed varied",
        "results",
        "minutes nominal_kn p05_kn p50_kn p95_kn error_p05_kn error_p50_kn error_p95_kn share_below_nominal",
    )

    @property
    def varied(self) -> tuple[str, ...]:
        """The names of the inputs."""
        return tuple(one.name for one in self.inputs)
