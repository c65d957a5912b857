"""The one time stepper: variable-step BDF2 on the enthalpy, with a damped quasi-Newton iteration."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from meshes.mesh import Floats, Indices
from thermal.errors import Cancelled, SolverError
from thermal.stepping.algebra import Algebra, Singular
from thermal.stepping.equation import Equation
from thermal.stepping.lookup import HIGHEST_C, LOWEST_C

# Called with the share done, 0 to 1, and often with the same share again. It may raise ``Cancelled``.
Progress = Callable[[float], None]
_EAGER_ITERATIONS = 10  # after these, old and new tangents may be taking turns in a cycle


@dataclass(frozen=True, kw_only=True)
class Tolerances:
    """When a step has converged, and what a finished run must satisfy."""

    update_k: float = 0.05
    iterations: int = 30
    halvings: int = 8
    energy_error: float = 2e-3
    bounds_k: float = 0.5
    # With this, an update as large renews the tangent, and what an old tangent did is no cause for damping.
    renew_k: float | None = None

    @classmethod
    def for_steps(cls, refinement: float) -> "Tolerances":
        """The iteration's error shrinks as that of the steps does."""
        return cls(update_k=cls.update_k / refinement**2)


@dataclass(frozen=True, kw_only=True)
class Checks:
    """What a run measured of itself."""

    steps: int
    iterations: int
    factorisations: int
    retries: int
    energy_error: float  # heat stored less heat received, over all heat exchanged; the worst of the run
    beyond_bounds_k: float  # how far any node left the range of the initial and the gas temperatures


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The whole field at one time, and the highest temperature that each node has had."""

    seconds: float
    theta_c: Floats
    peak_c: Floats


@dataclass(frozen=True, eq=False)
class Stage:
    """What is left of the body from a time on, at which a step must end. ``nodes`` are its first numbers."""

    seconds: float
    equation: Equation
    algebra: Algebra
    nodes: Indices


class Watcher(Protocol):
    """Sees the field after every step, and may keep the run going beyond the last time asked for."""

    @property
    def done(self) -> bool: ...

    def see(self, snapshot: Snapshot) -> None: ...


class _State(NamedTuple):
    seconds: float
    theta_c: Floats
    peak_c: Floats
    heat_j: Floats
    received_j: float
    exchanged_j: float
    coldest_source_c: float
    hottest_source_c: float


_History = tuple[_State, ...]  # the last three states, newest first


class _NotConverged(Exception):
    pass


def march(
    equation: Equation,
    algebra: Algebra,
    *,
    initial_c: float | Floats,
    steps_s: Iterable[float],
    times_s: Iterable[float],
    tolerances: Tolerances | None = None,
    progress: Progress | None = None,
    stages: Sequence[Stage] = (),
    watcher: Watcher | None = None,
) -> tuple[list[Snapshot], Checks]:
    """Step through ``steps_s`` and return the field at each of ``times_s``, in rising order.

    A time between two steps is reached by a side step that the run does not build on.
    A node that a stage has lost reads NaN from then on, and keeps its peak.
    """
    stepper = _Stepper(equation, algebra, tolerances or Tolerances(), initial_c, progress)
    history: _History = (stepper.start,)
    ends_s = iter(steps_s)
    end_s = next(ends_s, math.inf)
    wanted_s = sorted(times_s)
    snapshots = []
    stage_at = {stage.seconds: stage for stage in stages}

    def watched(history: _History, end_s: float) -> _History:
        history = stepper.advance(history, end_s)
        if end_s in stage_at:
            history = stepper.enter(stage_at[end_s], history[0])
        if watcher and not watcher.done:
            watcher.see(stepper.snapshot(history[0], end_s))
        return history

    with np.errstate(all="ignore"):  # a diverging iterate may overflow; it is then judged and dropped
        for time_s in wanted_s:
            while end_s <= time_s * (1 + 1e-12):
                history = watched(history, float(end_s))
                stepper.report(min(1.0, math.sqrt(end_s / wanted_s[-1])) * (0.5 if watcher else 1))
                end_s = next(ends_s, math.inf)
            state = stepper.advance(history, time_s)[0]
            stepper.check_energy(state)
            snapshots.append(stepper.snapshot(state, time_s))
        while watcher and not watcher.done and end_s < math.inf:
            history = watched(history, float(end_s))
            stepper.check_energy(history[0])
            end_s = next(ends_s, math.inf)
    return snapshots, stepper.checks()


class _Stepper:
    def __init__(
        self,
        equation: Equation,
        algebra: Algebra,
        limits: Tolerances,
        initial_c: float | Floats,
        progress: Progress | None,
    ) -> None:
        self._equation, self._algebra, self._limits = equation, algebra, limits
        self._progress, self._share = progress, 0.0
        theta_c = np.full(equation.size, initial_c, dtype=float)
        self.start = _State(
            0.0, theta_c, theta_c, equation.heat_j(theta_c), 0.0, 0.0, *self._range_c(theta_c)
        )
        self._steps = self._iterations = self._factorisations = self._retries = 0
        self._energy_error = self._beyond_bounds_k = 0.0
        self._staged: tuple[Indices, Floats] | None = None  # the nodes left, and all peaks when the rest went

    def snapshot(self, state: _State, seconds: float) -> Snapshot:
        theta_c, peak_c = self._algebra.gather(state.theta_c), self._algebra.gather(state.peak_c)
        if self._staged is None:
            return Snapshot(seconds, theta_c, peak_c)
        nodes, earlier_c = self._staged
        whole = Snapshot(seconds, np.full(len(earlier_c), np.nan), earlier_c.copy())
        whole.theta_c[nodes], whole.peak_c[nodes] = theta_c, peak_c
        return whole

    def enter(self, stage: Stage, state: _State) -> _History:
        """Close the energy balance, and start afresh: BDF2 must not reach back across the shock."""
        self.check_energy(state)
        whole = self.snapshot(state, state.seconds)
        self._equation, self._algebra, self._staged = (
            stage.equation,
            stage.algebra,
            (stage.nodes, whole.peak_c),
        )
        theta_c, peak_c = whole.theta_c[stage.nodes], whole.peak_c[stage.nodes]
        stage.equation.remember(peak_c)
        heat_j = stage.equation.heat_j(theta_c)
        self.start = state._replace(theta_c=theta_c, peak_c=peak_c, heat_j=heat_j, received_j=0.0)
        return (self.start,)

    def checks(self) -> Checks:
        return Checks(
            steps=self._steps,
            iterations=self._iterations,
            factorisations=self._factorisations,
            retries=self._retries,
            energy_error=self._energy_error,
            beyond_bounds_k=self._beyond_bounds_k,
        )

    def report(self, share: float) -> None:
        """Only the first rank has a listener. If it cancels, all ranks stop here, so none is left waiting."""
        self._share, cancelled = share, False
        try:
            if self._progress:
                self._progress(share)
        except Cancelled:
            cancelled = True
        if self._algebra.largest(cancelled):
            raise Cancelled("cancelled")

    def advance(self, history: _History, end_s: float) -> _History:
        """Reach ``end_s`` in one step if it converges, else in smaller ones."""
        longest_s = whole_s = end_s - history[0].seconds
        while (left_s := end_s - history[0].seconds) > 1e-12 * end_s:
            if len(history) > 1:  # BDF2 is unstable if steps keep growing faster than this
                longest_s = min(longest_s, 2.4 * (history[0].seconds - history[1].seconds))
            step_s = left_s / math.ceil(left_s / longest_s - 1e-9)
            try:
                history = (self._step(history, end_s - (left_s - step_s)), *history[:2])
                longest_s = 2 * step_s
            except (_NotConverged, Singular) as error:
                self._retries += 1
                longest_s = step_s / 2
                if longest_s < whole_s / 2**self._limits.halvings:
                    raise SolverError(
                        f"the step from {history[0].seconds / 60:.4g} min did not converge, even when cut to "
                        f"{step_s:.3g} s: {error}. No result is given. Check the property tables for jumps"
                    ) from error
        return history

    def check_energy(self, state: _State) -> None:
        stored_j = self._algebra.total(float((state.heat_j - self.start.heat_j).sum()))
        # The floor keeps round-off from failing a run in which next to nothing has happened yet.
        floor_j = 1e-6 * self._algebra.total(float(self.start.heat_j.sum()))
        error = abs(stored_j - self._algebra.total(state.received_j)) / max(
            self._algebra.total(state.exchanged_j), floor_j
        )
        self._energy_error = max(self._energy_error, error)
        if not error <= self._limits.energy_error:
            raise SolverError(
                f"the energy balance is off by {error:.2%} at {state.seconds / 60:.4g} min; "
                f"the limit is {self._limits.energy_error:.2%}. No result is given"
            )

    def _step(self, history: _History, end_s: float) -> _State:
        now, before = history[0], history[min(1, len(history) - 1)]
        step_s = end_s - now.seconds
        ratio = step_s / (now.seconds - before.seconds) if before is not now else 0.0  # 0: backward Euler
        # dy/dt = rate·(y − y_now − carry·(y_now − y_before))
        rate_1_s, carry = (1 + 2 * ratio) / (1 + ratio) / step_s, ratio**2 / (1 + 2 * ratio)
        past_w = before.heat_j * (carry * rate_1_s)
        past_w -= now.heat_j * ((1 + carry) * rate_1_s)
        supply_w = self._equation.supply_w(end_s)
        self._equation.remember(now.peak_c)
        weights = extrapolation_weights([state.seconds for state in history], end_s)
        guess_c = weights[0] * now.theta_c
        for weight, earlier in zip(weights[1:], history[1:], strict=True):
            guess_c += weight * earlier.theta_c
        theta_c = self._iterate(guess_c, rate_1_s, past_w, supply_w)
        inflow_w = self._equation.inflow_w(theta_c, supply_w)
        sources_c = self._equation.sources_c(end_s)
        state = _State(
            seconds=end_s,
            theta_c=theta_c,
            peak_c=np.maximum(now.peak_c, theta_c),
            heat_j=self._equation.heat_j(theta_c),
            received_j=now.received_j
            + carry * (now.received_j - before.received_j)
            + float(np.add.reduce(inflow_w)) / rate_1_s,
            exchanged_j=now.exchanged_j + float(np.add.reduce(np.abs(inflow_w))) * step_s,
            coldest_source_c=min([now.coldest_source_c, *sources_c]),
            hottest_source_c=max([now.hottest_source_c, *sources_c]),
        )
        self._check_bounds(state)
        self._steps += 1
        return state

    def _iterate(self, theta_c: Floats, rate_1_s: float, past_w: Floats, supply_w: Floats) -> Floats:
        """Convergence is judged by the update in kelvin, so a small residual cannot freeze the field."""
        equation, algebra = self._equation, self._algebra
        last_k, damping, stale, was_new = math.inf, 1.0, True, True
        for count in range(self._limits.iterations):
            if stale:
                self.report(self._share)
                algebra.factor(*equation.tangent_w_k(theta_c, rate_1_s))
                self._factorisations += 1
            self.report(self._share)
            update_k = algebra.solve(equation.residual_w(theta_c, rate_1_s, past_w, supply_w))
            self._iterations += 1
            least_k, most_k = _span(update_k)
            size_k = max(-least_k, most_k, 0.0)
            size_k = algebra.largest(size_k if math.isfinite(size_k) else math.inf)
            if size_k == math.inf:
                raise _NotConverged("the iteration overflowed")
            if size_k <= self._limits.update_k:
                return theta_c - update_k
            # A node that sits on a jump in the specific heat can cycle; damping breaks the cycle.
            cycles, slow, renew_k = size_k > 0.9 * last_k, size_k > 0.5 * last_k, self._limits.renew_k
            if renew_k is not None and count < _EAGER_ITERATIONS:
                cycles, slow, was_new = cycles and stale and was_new, slow or size_k > renew_k, stale
            damping = damping / 2 if cycles else min(1.0, 1.5 * damping)
            stale, last_k = slow, size_k
            theta_c = theta_c - (update_k if damping == 1 else damping * update_k)
        raise _NotConverged(
            f"the last update was {last_k:.3g} K, and the limit is {self._limits.update_k:g} K"
        )

    def _check_bounds(self, state: _State) -> None:
        coldest_c, hottest_c = self._range_c(state.theta_c)
        low_c, high_c = max(state.coldest_source_c, LOWEST_C + 1), min(state.hottest_source_c, HIGHEST_C - 1)
        beyond_k = max(low_c - coldest_c, hottest_c - high_c)
        if not beyond_k <= self._limits.bounds_k:
            raise _NotConverged(
                f"the field spans {coldest_c:.1f} to {hottest_c:.1f} °C, beyond the {low_c:.1f} to "
                f"{high_c:.1f} °C that the gases allow; badly shaped cells can cause this"
            )
        self._beyond_bounds_k = max(self._beyond_bounds_k, beyond_k)

    def _range_c(self, theta_c: Floats) -> tuple[float, float]:
        coldest_c, hottest_c = _span(theta_c)
        return -self._algebra.largest(-coldest_c), self._algebra.largest(hottest_c)


def _span(values: Floats) -> tuple[float, float]:
    """The least and the greatest, or NaN twice. On short arrays, ``min`` takes three times as long."""
    if not len(values):  # a rank may have no cells
        return math.inf, -math.inf
    return values.item(values.argmin()), values.item(values.argmax())


def extrapolation_weights(times_s: Sequence[float], end_s: float) -> list[float]:
    """What each of the last fields counts in the first guess: the polynomial through them."""
    weights = [1.0] * len(times_s)
    for at, own_s in enumerate(times_s):
        for other_s in times_s:
            if other_s != own_s:
                weights[at] *= (end_s - other_s) / (own_s - other_s)
    return weights
