"""The stepper must retry, and then fail loudly, rather than return a doubtful field."""

import numpy as np
import pytest

from benchmarks.verification.cases import BODY, constant, slab
from meshes.mesh import FIRE
from thermal.errors import SolverError
from thermal.fem.assembly import assemble
from thermal.fires import Iso834
from thermal.materials import Concrete
from thermal.stepping.algebra import BandedAlgebra, Singular
from thermal.stepping.equation import Equation, Exposure
from thermal.stepping.stepper import Tolerances, extrapolation_weights, march
from thermal.stepping.steps import fire_steps_s

ISO = {FIRE: Exposure(gas=Iso834(), convection_w_m2k=25)}


def run(equation=Equation, algebra=BandedAlgebra, *, scale=1.0, material=None, times_s=(1800,), **more):
    network = assemble(slab(np.linspace(0, 50 * scale, 26), axisymmetric=True))
    model = equation(network, {BODY: material or Concrete()}, ISO)
    linear = algebra(model.size, model.first, model.second)
    return march(model, linear, **{"initial_c": 20, "steps_s": fire_steps_s(), "times_s": times_s, **more})


def test_a_failed_solve_is_retried_from_the_last_good_state():
    class FailsOnce(BandedAlgebra):
        calls = 0

        def factor(self, diagonal, link):
            self.calls += 1
            if self.calls == 30:
                raise Singular("planted")
            super().factor(diagonal, link)

    ((plain,), _), ((retried,), checks) = run(), run(algebra=FailsOnce)
    assert checks.retries == 1
    assert retried.theta_c == pytest.approx(plain.theta_c, abs=0.1)


@pytest.mark.parametrize(("update", "words"), [(np.nan, "overflowed"), (3.0, "last update was 3 K")])
def test_an_iteration_that_never_settles_fails_with_time_and_cause(update, words):
    class Broken(BandedAlgebra):
        def solve(self, right):
            return np.full_like(right, update)

    with pytest.raises(SolverError, match=f"step from 0 min did not converge.*{words}"):
        run(algebra=Broken)


def test_tiny_residuals_do_not_freeze_the_field():
    """A wire of 5 µm has residuals of 1e-9 W. It must still follow the gas: 841.8 °C at 30 min."""
    (end,), _ = run(scale=1e-4)
    assert end.theta_c == pytest.approx(841.8, abs=0.1)


def test_the_energy_balance_catches_a_leak():
    class Leaks(Equation):
        def residual_w(self, theta_c, *rest):
            return super().residual_w(theta_c, *rest) + 1e-4 * (theta_c - 20)

    assert run()[1].energy_error < 1e-4
    with pytest.raises(SolverError, match="energy balance is off"):
        run(Leaks)


def test_the_bounds_catch_a_flux_of_the_wrong_sign():
    class Cools(Equation):
        def supply_w(self, seconds):
            return 2 * super().supply_w(0) - super().supply_w(seconds)

    with pytest.raises(SolverError, match="that the gases allow"):
        run(Cools)


def test_a_result_does_not_depend_on_the_other_times_asked_for():
    alone, among = run(times_s=[1234])[0][0], run(times_s=[0, 7, 1000, 1234, 1500])[0][3]
    assert np.array_equal(alone.theta_c, among.theta_c)


def test_without_halving_a_hard_step_fails():
    hard = {
        "material": constant(1, 1000, 2000, 0.7),
        "steps_s": [1800],
        "tolerances": Tolerances(iterations=2, halvings=0),
    }
    with pytest.raises(SolverError, match="did not converge"):
        run(**hard)


def test_the_first_guess_is_exact_for_a_parabola():
    times_s = np.array([7.0, 3.0, 2.0])
    assert np.dot(extrapolation_weights(list(times_s), 11), times_s**2 - times_s) == pytest.approx(110)
