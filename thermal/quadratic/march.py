"""Stepping through a fixed schedule by BDF3, with a damped quasi-Newton iteration."""

import math
from dataclasses import dataclass

import numpy as np

from meshes.mesh import Floats
from thermal.errors import SolverError
from thermal.fires import AMBIENT_C
from thermal.quadratic.schedule import ORDER, Schedule
from thermal.stepping.algebra import Algebra, BandedAlgebra, Singular
from thermal.stepping.equation import Equation
from thermal.stepping.kernels import Struct, load_kernels
from thermal.stepping.stepper import Checks, Progress, Tolerances

_NODES_PER_REPORT = 12_000  # nodes × steps, about a millisecond
_STEPS_BACK = (np.arange(ORDER)[:, None] - np.arange(ORDER) - 1) % ORDER + 1  # of each row of the heat
_sum = np.add.reduce  # without the detour through Python that an array's own method takes
_ADVICE = "No result is given. Try --solver plain"


@dataclass(frozen=True, eq=False)
class _Record:
    """By step, from the start. ``counts`` are iterations and factorisations."""

    theta_c: Floats
    stored_j: Floats
    inflow_w: Floats
    exchange_w: Floats
    counts: Floats


def march(
    equation: Equation,
    algebra: Algebra,
    schedule: Schedule,
    supply_w: Floats,
    limits: Tolerances,
    progress: Progress,
) -> tuple[Floats, Checks]:
    """The field at the start and after each step. ``supply_w`` has a row for each of those."""
    rows = len(supply_w)
    record = _Record(
        np.empty((rows, equation.size)), np.zeros(rows), np.zeros(rows), np.zeros(rows), np.zeros(2)
    )
    record.theta_c[0] = AMBIENT_C
    heat_j = np.tile(equation.heat_j(record.theta_c[0]), (ORDER, 1))  # step n is in row n % ORDER
    record.stored_j[0] = heat_j[0].sum()
    if (kernels := load_kernels()) and isinstance(algebra, BandedAlgebra) and (band := algebra.compiled):
        struct = Struct(
            "March",
            iterations=limits.iterations, update=limits.update_k, rates=schedule.rates_1_s,
            guesses=schedule.guesses, fresh=schedule.fresh, supply=supply_w, heat=heat_j,
            theta=record.theta_c, stored=record.stored_j, inflow=record.inflow_w, exchange=record.exchange_w,
            counts=record.counts,
        )  # fmt: skip

        def take(first: int, last: int) -> int:
            return int(kernels.march(struct, equation.struct, *band, first, last))
    else:

        def take(first: int, last: int) -> int:
            steps = range(first, last)
            done = (_step(n, equation, algebra, schedule, supply_w[n], limits, heat_j, record) for n in steps)
            return next((n for n, converged in zip(steps, done, strict=True) if not converged), 0)

    at_once = max(1, _NODES_PER_REPORT // equation.size)
    for first in range(1, rows, at_once):
        last = min(first + at_once, rows)
        with np.errstate(all="ignore"):  # a diverging iterate may overflow, and is then judged
            failed = take(first, last)
        if failed:
            raise SolverError(
                f"the step to {schedule.seconds[failed] / 60:.4g} min did not converge. {_ADVICE}"
            )
        progress(last / rows)
    return record.theta_c, _checked(record, schedule, equation, limits)


def _step(
    n: int,
    equation: Equation,
    algebra: Algebra,
    schedule: Schedule,
    supply_w: Floats,
    limits: Tolerances,
    heat_j: Floats,
    record: _Record,
) -> bool:
    """The twin of ``march`` in kernels.c, for one step."""
    rate_1_s, known = float(schedule.rates_1_s[n, 0]), min(n, ORDER)
    past_w = schedule.rates_1_s[n].take(_STEPS_BACK[n % ORDER]).dot(heat_j)
    theta_c = schedule.guesses[n, known - 1 :: -1].dot(record.theta_c[n - known : n])
    last_k, damping, stale = math.inf, 1.0, bool(schedule.fresh[n])
    for _ in range(limits.iterations):
        record.counts[0] += 1
        try:
            if stale:
                record.counts[1] += 1
                algebra.factor(*equation.tangent_w_k(theta_c, rate_1_s))
        except Singular:
            return False
        update_k = algebra.solve(equation.residual_w(theta_c, rate_1_s, past_w, supply_w))
        size_k = float(np.maximum.reduce(np.abs(update_k)))
        # One iteration with an old matrix would leave too much of the energy balance open.
        if size_k <= limits.update_k and (schedule.fresh[n] or last_k < math.inf):
            record.theta_c[n] = theta_c = theta_c - update_k
            heat_j[n % ORDER], inflow_w = equation.heat_j(theta_c), equation.inflow_w(theta_c, supply_w)
            record.stored_j[n], record.inflow_w[n] = _sum(heat_j[n % ORDER]), _sum(inflow_w)
            record.exchange_w[n] = _sum(np.abs(inflow_w))
            return True
        damping = damping / 2 if size_k > 0.9 * last_k else min(1.0, 1.5 * damping)
        stale, last_k = size_k > 0.5 * last_k, size_k
        theta_c -= update_k if damping == 1 else damping * update_k
    return False


def _checked(record: _Record, schedule: Schedule, equation: Equation, limits: Tolerances) -> Checks:
    """The energy balance after every step, and the range of the whole run."""
    rows = len(record.stored_j)
    received_j = [0.0] * ORDER
    rates_1_s, inflows_w = schedule.rates_1_s[1:rows].tolist(), record.inflow_w[1:].tolist()
    for (rate, one, two, three), inflow_w in zip(rates_1_s, inflows_w, strict=True):
        received_j.append(
            (inflow_w - one * received_j[-1] - two * received_j[-2] - three * received_j[-3]) / rate
        )
    exchanged_j = np.cumsum(record.exchange_w[1:] * np.diff(schedule.seconds[:rows]))
    lost_j = np.abs(record.stored_j[1:] - record.stored_j[0] - received_j[ORDER:])
    # The floor keeps round-off from failing a run in which next to nothing has happened yet.
    error = float((lost_j / np.maximum(exchanged_j, 1e-6 * record.stored_j[0])).max(initial=0))
    if not error <= limits.energy_error:
        raise SolverError(
            f"the energy balance is off by {error:.2%}; the limit is {limits.energy_error:.2%}. {_ADVICE}"
        )
    coldest_c, hottest_c = float(record.theta_c.min()), float(record.theta_c.max())
    gas_c = max(equation.sources_c(schedule.seconds[rows - 1]))
    beyond_k = max(AMBIENT_C - coldest_c, hottest_c - gas_c, 0.0)
    if not beyond_k <= limits.bounds_k:
        raise SolverError(
            f"the field spans {coldest_c:.1f} to {hottest_c:.1f} °C, beyond the {AMBIENT_C:.1f} to "
            f"{gas_c:.1f} °C that the gases allow. {_ADVICE}"
        )
    iterations, factorisations = map(int, record.counts)
    return Checks(
        steps=rows - 1,
        iterations=iterations,
        factorisations=factorisations,
        retries=0,
        energy_error=error,
        beyond_bounds_k=beyond_k,
    )
