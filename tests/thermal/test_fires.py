import numpy as np
import pytest

from meshes.fastener import Fastener
from thermal.errors import ProblemError
from thermal.fires import ASTM_E119, External, FurnaceRecord, Hydrocarbon, Iso834
from thermal.problem import HeatProblem
from thermal.solver import solve
from thermal.stepping.steps import steps_for

ISO_BY_MINUTE = tuple((t, Iso834().temperature_c(60 * t)) for t in range(61))
SPIKE = FurnaceRecord(points=((0, 20), (10, 600), (57, 600), (57.2, 1300), (57.4, 600), (60, 600)))
SWITCHED_OFF = FurnaceRecord(points=(*ISO_BY_MINUTE[:28], (28, 300), (40, 100), (60, 20)))
TUNNEL = FurnaceRecord(points=((0, 15), (5, 1200), (30, 1200), (140, 15)))
NOISE_K = np.random.default_rng(0).normal(0, 8, 361)
NOISY = FurnaceRecord(points=tuple((n / 6, Iso834().temperature_c(10 * n) + NOISE_K[n]) for n in range(361)))


def line(fire, minutes, refinement=1, diameter=8):
    geometry = Fastener.annex_a(diameter, 7.5 * diameter)
    problem = HeatProblem(geometry=geometry, fire=fire, mesh_refinement=0.4, step_refinement=refinement)
    return solve(problem, minutes).lines[0]


@pytest.mark.parametrize(
    ("fire", "expected_c"),
    [
        # By hand from EN 1991-1-2 Eq. (3.6) and (3.5), and from the table of ASTM E119.
        (Hydrocarbon(), {0: 20, 1: 743.1, 5: 947.7, 30: 1097.7, 120: 1100}),
        (External(), {0: 20, 1: 346.1, 5: 588.5, 30: 680.0}),
        (ASTM_E119, {0: 20, 5: 538, 7.5: 621, 30: 843, 60: 927, 120: 1010, 240: 1093}),
    ],
)
def test_gas_temperatures(fire, expected_c):
    found_c = {minutes: fire.temperature_c(60 * minutes) for minutes in expected_c}
    assert found_c == pytest.approx(expected_c, abs=0.06)


def test_astm_e119_follows_lies_formula_for_it():
    """Lie's fit, 20 + 750·(1 − exp(−3.79553·√τ)) + 170.41·√τ in hours, checks the table for slips."""
    for minutes, theta_c in ASTM_E119.points[3:]:
        root = np.sqrt(minutes / 60)
        assert theta_c == pytest.approx(20 + 750 * (1 - np.exp(-3.79553 * root)) + 170.41 * root, rel=0.025)


@pytest.mark.parametrize("diameter", [8, pytest.param(24, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "fire",
    [
        Hydrocarbon(),
        External(),
        ASTM_E119,
        SPIKE,
        SWITCHED_OFF,
        TUNNEL,
        pytest.param(NOISY, marks=pytest.mark.slow),
    ],
)
def test_each_fires_steps_are_within_half_a_kelvin_of_six_times_as_many(fire, diameter):
    default, fine = (line(fire, [15, 30, 60], refinement, diameter) for refinement in (1, 6))
    assert np.abs(default.peak_c - fine.peak_c).max() < 0.5


def test_steps_rise_and_land_on_the_ratings():
    steps_s = steps_for(NOISY)
    assert np.diff(steps_s).min() > 0
    assert {900, 1800, 3600, 14400} <= set(steps_s)


def test_a_record_of_the_standard_curve_gives_its_temperatures():
    record = FurnaceRecord(points=tuple((t / 12, Iso834().temperature_c(5 * t)) for t in range(361)))
    assert line(record, [30]).mean_c == pytest.approx(line(Iso834(), [30]).mean_c, abs=0.4)


def test_when_the_fire_cools_the_bond_keeps_its_highest_temperature():
    found = line(SWITCHED_OFF, np.arange(0, 60.1, 0.25))
    assert found.mean_c[-1, 0] < found.peak_c[-1, 0] - 300
    assert found.peak_c[-1] == pytest.approx(found.mean_c.max(axis=0), abs=1.5)
    assert found.peak_c[-1, -1] > found.peak_c[28 * 4, -1] + 1, "the tip goes on heating after the fire"


def test_a_record_is_never_extrapolated():
    with pytest.raises(ProblemError, match="never extrapolated"):
        line(SPIKE, [60.5])


@pytest.mark.parametrize(
    "points",
    [((0, 20),), ((1, 20), (2, 30)), ((0, 20), (0, 30)), ((0, 20), (5, np.nan)), ((0, 20), (5, 2000))],
)
def test_a_bad_record_is_refused(points):
    with pytest.raises(ProblemError):
        FurnaceRecord(points=points)
