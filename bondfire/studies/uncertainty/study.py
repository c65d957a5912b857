"""Draw the samples, solve each, and sum them up."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict

import numpy as np

from bondfire.errors import refusal
from bondfire.fastening.prepare import Fastening
from bondfire.fastening.single import resistance_of
from bondfire.fastening.tension import Tension
from bondfire.heat.temperatures import solve
from bondfire.inputs.distributions import QUANTITIES, Distribution
from bondfire.inputs.values import parse_number, shown
from bondfire.notes import Note, distinct, without
from bondfire.studies.failure import Failure, time_to_failure
from bondfire.studies.uncertainty.choice import Varied
from bondfire.studies.uncertainty.lifetimes import Lifetime, failure_notes, failure_spread, lifetime
from bondfire.studies.uncertainty.results import BandPoint, SampledInput, Spread, Uncertainty
from bondfire.studies.uncertainty.statistics import Points, quantiles, sobol_points, variance_shares
from bondfire.studies.uncertainty.variants import AsBuilt, heated, variant_of
from meshes.mesh import Floats
from thermal.fires import duration_min
from thermal.run import Run
from thermal.stepping.steps import MAX_MINUTES

DEFAULT_SAMPLES, DEFAULT_SEED = 256, 0
_SAMPLES, _SEEDS = (16, 65_536), (0, 2**32 - 1)
_FEW_SAMPLES = 128
_FEW_ABOVE_ZERO = 64
_BAND_STEPS = 24
_UNASSIGNED = 0.02  # from here on a reader would notice that the shares do not add up
_STANDING = (
    Note(
        "not-characteristic",
        "No percentile is a characteristic or a design value. The nominal value is unchanged; the "
        "percentiles show how it moves with the listed distributions, which are taken as independent.",
        weight="condition",
    ),
    Note(
        "model-error",
        "The error of the model itself is not sampled. With the inputs of TR 082, computed temperatures in "
        "concrete slabs are 20 to 50 K off published ones, and too cold in two sets of three.",
        weight="condition",
    ),
    Note(
        "coverage",
        "The resistances are those of the bond of a single fastener. Steel, the concrete cone, and the edge "
        "and group factors are not included.",
        weight="condition",
    ),
)
_LAYERS_FIXED = Note(
    "layers-fixed",
    "The protection's thickness, properties and time of falling are not sampled, yet may matter most.",
    weight="warning",
)
_TIMES_ONLY = Note(
    "times-only",
    "The percentiles hold at their times alone, and times to failure up to 240 min. For the spread of the "
    "least resistance, add its time to the minutes.",
    weight="warning",
)


def uncertainty_of(
    rod: Fastening,
    times: Sequence[float],
    varied: Varied,
    tension: Tension | None,
    run: Run,
    *,
    samples: object,
    seed: object,
) -> Uncertainty:
    """The spread of N⁰_Rk,p,fi at rising ``times`` and, under a ``tension``, of the time to failure."""
    count, start = _whole(samples, "samples", *_SAMPLES), _whole(seed, "seed", *_SEEDS)
    inputs = tuple(_described(name, one) for name, one in varied.distributions.items())
    names = [one.name for one in inputs]
    every = sobol_points(count, len(QUANTITIES), start)
    points = Points(every.unit[:, [list(QUANTITIES).index(name) for name in names]], every.group)
    drawn = np.column_stack([one.distribution.quantile(points.unit[:, at]) for at, one in enumerate(inputs)])
    variants = [variant_of(rod, dict(zip(names, row, strict=True))) for row in drawn.tolist()]
    variants += [variant_of(rod, {one.name: end}) for one in inputs for end in (one.p05, one.p95)]

    step = 1 if times[-1] <= _BAND_STEPS else 5 * math.ceil(times[-1] / _BAND_STEPS / 5)
    grid = sorted({*times, *map(float, range(0, math.ceil(times[-1]), step))})
    nominal = resistance_of(rod.bond, solve(rod.model, grid, run.part(0, 0.01)))
    failure = time_to_failure(tension, run.part(0.01, 0.02), run_on=False) if tension else None
    forces_kn, lifetimes = _solve(variants, count, grid, tension, failure, run.part(0.02, 1))

    band, results = [], []
    for at, one in enumerate(nominal.results):
        p05, p50, p95 = quantiles(points, forces_kn[:count, at])[0].tolist()
        band.append(
            BandPoint(minutes=one.minutes, nominal_kn=one.n0_rk_p_fi_kn, p05_kn=p05, p50_kn=p50, p95_kn=p95)
        )
        if one.minutes in times:
            results.append(_spread(band[-1], points, names, forces_kn[:, at]))
    spread = failure_spread(failure, points, lifetimes) if failure else None
    notes = [*_STANDING, *varied.notes, *_sampling_notes(results, count), *without(nominal.notes, "coverage")]
    notes += [_LAYERS_FIXED] * bool(rod.model.placement.layers) + [_TIMES_ONLY] * rod.model.problem.to_peak
    assert nominal.heat_model
    run.report(1.0)
    return Uncertainty(
        product=nominal.product,
        margin_k=nominal.margin_k,
        diameter_mm=nominal.diameter_mm,
        hef_mm=nominal.hef_mm,
        samples=count,
        scramblings=points.groups,
        seed=start,
        inputs=inputs,
        results=tuple(results),
        band=tuple(band),
        failure=spread,
        notes=distinct([*notes, *(failure_notes(failure, spread, notes) if failure and spread else ())]),
        heat_model=nominal.heat_model,
        sampled_inputs=drawn,
        sampled_kn=forces_kn[:count, [grid.index(time) for time in times]],
    )


def _whole(value: object, name: str, low: int, high: int) -> int:
    number = parse_number(value, name)
    if not (low <= number <= high and number.is_integer()):
        raise refusal(name, shown(value), f"a whole number from {low} to {high}")
    return int(number)


def _described(name: str, distribution: Distribution) -> SampledInput:
    p05, p95 = distribution.quantile([0.05, 0.95]).tolist()
    return SampledInput(
        name=name, meaning=QUANTITIES[name].meaning, distribution=distribution, p05=p05, p95=p95
    )


def _solve(
    variants: Sequence[AsBuilt],
    count: int,
    grid: Sequence[float],
    tension: Tension | None,
    nominal: Failure | None,
    run: Run,
) -> tuple[Floats, list[Lifetime]]:
    """Each variant's resistances at the times of the grid, and the lifetimes of the first ``count``."""
    limit = math.floor(min(MAX_MINUTES, duration_min(variants[0].model.problem.fire)))
    # Most samples fail near the nominal time. Only those that outlast this horizon are solved to the end.
    horizon = min(limit, int(max(grid[-1], 1.5 * (nominal.minutes or 0) + 15))) if nominal else 0
    first, steel = 0.9 if nominal else 1.0, bool(tension and tension.fastening.steel)
    minutes = sorted({*grid, *range(horizon + 1)})
    forces_kn, lifetimes = np.empty((len(variants), len(grid))), {}
    for place, temperatures in heated(variants, minutes, run.part(0, first), steel=steel):
        forces_kn[place] = variants[place].forces_kn(temperatures, grid)
        if tension and place < count:
            lifetimes[place] = lifetime(tension, variants[place], temperatures)
    lasting = sorted(place for place, one in lifetimes.items() if one == (horizon, None) and horizon < limit)
    if tension and lasting:
        again = [variants[place] for place in lasting]
        for at, temperatures in heated(again, range(limit + 1), run.part(first, 1), steel=steel):
            lifetimes[lasting[at]] = lifetime(tension, again[at], temperatures)
    return forces_kn, [lifetimes[place] for place in sorted(lifetimes)]


def _spread(point: BandPoint, points: Points, names: Sequence[str], forces_kn: Floats) -> Spread:
    """``forces_kn`` holds the samples, and after them the two ends of each input's bar."""
    sampled_kn, ends_kn = np.split(forces_kn, [len(points.unit)])
    errors_kn = quantiles(points, sampled_kn)[1].tolist()
    shares, errors = variance_shares(points, sampled_kn)
    varies = bool(np.ptp(sampled_kn))

    def by_input(values: Floats) -> Mapping[str, float]:
        return dict(zip(names, values.tolist(), strict=True))

    return Spread(
        **asdict(point),
        error_p05_kn=errors_kn[0],
        error_p50_kn=errors_kn[1],
        error_p95_kn=errors_kn[2],
        share_below_nominal=float(np.mean(sampled_kn < point.nominal_kn)),
        share_at_zero=float(np.mean(sampled_kn == 0)),
        sd_kn=float(sampled_kn.std(ddof=1)) if varies else 0.0,
        shares=by_input(shares),
        share_errors=by_input(errors),
        share_unassigned=max(0.0, 1 - float(shares.sum())) if varies else 0.0,
        tornado_kn={
            name: (low, high)
            for name, (low, high) in zip(names, ends_kn.reshape(-1, 2).tolist(), strict=True)
        },
    )


def _sampling_notes(results: Sequence[Spread], count: int) -> Iterator[Note]:
    if count < _FEW_SAMPLES:
        text = "{count} samples are few: the 5 and 95 % values, the shares and their errors are all rough."
        yield Note("few-samples", text, weight="warning", remedy="Raise --samples.", count=count)
    varying = [one for one in results if one.sd_kn]
    several = len(results[0].shares) > 1
    found = {
        ("all-zero", "At {times} min every sample is zero, so there is no variance to share."): [
            one for one in results if one.share_at_zero == 1
        ],
        ("no-spread", "At {times} min all samples are equal, so there is no variance to share."): [
            one for one in results if not one.sd_kn and one.share_at_zero < 1
        ],
        ("mostly-zero", "At {times} min so few samples are above zero that the shares are rough."): [
            one
            for one in varying
            if several and one.share_at_zero and (1 - one.share_at_zero) * count < _FEW_ABOVE_ZERO
        ],
        (
            "unassigned",
            "At {times} min the shares do not add up to 1. The rest is due to inputs that act together, as "
            "they do near zero and at the steps of the segment sum.",
        ): [one for one in varying if one.share_unassigned >= _UNASSIGNED],
    }
    for (code, text), some in found.items():
        if some:
            times = ", ".join(f"{one.minutes:g}" for one in some)
            yield Note(code, text, weight="warning" if code == "mostly-zero" else "remark", times=times)
