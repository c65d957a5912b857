"""Tunnel and parametric fires, drying, and running on to the bond's peak."""

from dataclasses import replace

import numpy as np
import pytest

from meshes.fastener import Fastener
from meshes.grid import Block, block_mesh
from meshes.member import Member
from meshes.mesh import CONCRETE, FIRE, STEEL
from thermal.cache.entry import decode, encode
from thermal.errors import ProblemError
from thermal.fem.assembly import assemble
from thermal.fires import (
    ASTM_E119,
    HCM,
    RABT_RAIL,
    RABT_ROAD,
    RWS,
    External,
    FurnaceRecord,
    Iso834,
    Parametric,
    cools,
    with_convection,
)
from thermal.materials import CarbonSteel, Concrete
from thermal.problem import HeatProblem
from thermal.protection import GENERIC_MATERIALS
from thermal.run import Run
from thermal.solver import solve
from thermal.stepping.drying import DryingEquation
from thermal.stepping.equation import Equation


def parametric(opening, absorptivity, load, growth="medium"):
    return Parametric(
        opening_factor_m05=opening, absorptivity_j_m2s05k=absorptivity, fire_load_mj_m2=load, growth=growth
    )


ROOM = parametric(0.04, 1160, 200)
LONG = FurnaceRecord(points=((0, 20), (15, 500), (280, 850), (330, 600), (1200, 50)))
PROBLEM = HeatProblem(geometry=Fastener.annex_a(12, 110), fire=ROOM, mesh_refinement=0.25, to_peak=True)


@pytest.mark.parametrize(
    ("fire", "convection", "by_hand"),
    [
        (HCM, 50, {10: 1221.7, 120: 1300}),
        (RWS, 50, {4: 1015, 45: 1325, 105: 1250, 180: 1200}),
        (RABT_ROAD, 50, {2.5: 607.5, 30: 1200, 85: 607.5, 500: 15}),
        (RABT_RAIL, 50, {60: 1200, 115: 607.5, 170: 15}),
        (ROOM, 35, {0: 20, 30: 841.0, 60: 944.1, 90: 694.1, 120: 444.1, 300: 20}),  # Γ = 1
        (parametric(0.1, 1160, 100), 35, {20: 717.2, 30: 261.5}),  # Γ_lim = 0.5625, Γ = 6.25, r = 437.5
        (parametric(0.08, 580, 60, "fast"), 35, {15: 785.5}),  # k = 0.9, Γ_lim = 1.296
    ],
)
def test_the_curves_give_their_hand_calculations(fire, convection, by_hand):
    assert {time: fire.temperature_c(60 * time) for time in by_hand} == pytest.approx(by_hand, abs=0.06)
    assert fire.convection_w_m2k == convection


def test_a_room_gives_its_factors_and_annex_a_s_limits_hold():
    room = {"floor_m2": 100, "height_m": 3, "enclosure_m2": 320, "openings_m2": 16, "opening_height_m": 1.44}
    room |= {"floor_load_mj_m2": 640, "absorptivity_j_m2s05k": 1160}
    fire = Parametric.of_room(**room)
    assert (fire.opening_factor_m05, fire.fire_load_mj_m2) == pytest.approx((0.06, 200))
    for name, value in (
        ("floor_m2", 501),
        ("height_m", 4.1),
        ("absorptivity_j_m2s05k", 99),
        ("enclosure_m2", 0),
    ):
        with pytest.raises(ProblemError, match=f"{name} = {value}"):
            Parametric.of_room(**room | {name: value})
    with pytest.raises(ProblemError, match=r"factor k"):
        parametric(0.2, 100, 50)


@pytest.mark.parametrize("fire", [Iso834(), External(), ASTM_E119, HCM, RWS, RABT_ROAD, ROOM])
def test_convection_can_be_replaced_on_every_fire(fire):
    other = with_convection(fire, 12)
    assert (other.name, other.temperature_c(600)) == (fire.name, fire.temperature_c(600))
    assert replace(PROBLEM, fire=other, to_peak=False).exposures[FIRE].convection_w_m2k == 12
    assert cools(fire) == (fire in (RABT_ROAD, ROOM))
    with pytest.raises(ProblemError, match="convection_w_m2k = -1"):
        with_convection(fire, -1)


def cube(region, material):
    """1 m³, after it has been at 300 °C."""
    side_mm = np.array([0.0, 1000.0])
    equation = DryingEquation(assemble(block_mesh([Block(region, side_mm, side_mm)])), {region: material}, {})
    equation.remember(np.full(4, 300.0))
    return equation


@pytest.mark.parametrize("loops", ["", "numpy"])
def test_dried_concrete_has_the_dry_law_and_the_conductivity_of_its_peak(monkeypatch, loops):
    monkeypatch.setenv("BONDFIRE_KERNELS", loops)

    def heat_j(equation, low_c, high_c):
        return (equation.heat_j(np.full(4, high_c)) - equation.heat_j(np.full(4, low_c))).sum()

    concrete = cube(CONCRETE, Concrete(density_falls=True))
    # EN 1992-1-2, 3.3.2 and 3.3.3 by hand: ρ = 0.965·ρ₂₀ and λ = 1.0033 at 300 °C.
    assert heat_j(concrete, 20, 300) == pytest.approx(2412.5 * (900 * 80 + 950 * 100 + 1025 * 100), rel=1e-4)
    flow_w = concrete.residual_w(np.array([20.0, 20, 30, 30]), 0, np.zeros(4), np.zeros(0))
    assert flow_w[2:].sum() == pytest.approx(10.033, rel=1e-3)
    board = cube("layer_1", GENERIC_MATERIALS["gypsum-board"].material)
    assert heat_j(board, 100, 130) == pytest.approx(576 * 1500 * 30, rel=1e-4)
    steel = cube(STEEL, CarbonSteel())
    steel.remember(np.full(4, 1000.0))
    assert heat_j(steel, 730, 740) > 7850 * 2000 * 10  # a change of phase is reversible


def test_both_loops_dry_alike_and_heat_as_the_reversible_laws_do(monkeypatch):
    network = assemble(PROBLEM.geometry.mesh(0.3))
    theta_c, peak_c = np.random.default_rng(1).uniform(20, 900, (2, network.size))

    def everything(kind, peak_c):
        equation = kind(network, dict(PROBLEM.materials), PROBLEM.exposures)
        equation.remember(peak_c)
        heat_j = equation.heat_j(theta_c)
        residual_w = equation.residual_w(theta_c, 0.1, heat_j / -9, equation.supply_w(600))
        return np.concatenate([heat_j, residual_w, *equation.tangent_w_k(theta_c, 0.1)])

    compiled = everything(DryingEquation, peak_c)
    np.testing.assert_allclose(
        everything(DryingEquation, theta_c - 1), everything(Equation, peak_c), rtol=1e-7
    )
    monkeypatch.setenv("BONDFIRE_KERNELS", "numpy")
    np.testing.assert_allclose(everything(DryingEquation, peak_c), compiled, rtol=1e-7)


@pytest.mark.parametrize("fire", [ROOM, RABT_ROAD, LONG])
def test_running_on_finds_the_highest_of_the_whole_history(fire):
    problem, minutes = replace(PROBLEM, fire=fire), np.r_[1:100, 100:280:5, 280:320, 320:1200:10]
    history, early = solve(problem, minutes), solve(problem, [10])
    (peak,), (line,) = early.peaks.lines, history.lines
    assert early.peaks.passed and early.checks.energy_error < 2e-3
    assert (peak.peak_c == history.peaks.lines[0].peak_c).all()
    assert peak.peak_c == pytest.approx(line.mean_c.max(axis=0), abs=0.5)
    assert peak.peak_c == pytest.approx(line.peak_c[-1], abs=0.05)
    assert peak.minutes == pytest.approx(minutes[line.mean_c.argmax(axis=0)], abs=6, rel=0.03)
    assert (peak.minutes[-1] > 280) == (fire is LONG)


def test_a_record_that_ends_while_the_bond_heats_says_so():
    short = replace(PROBLEM, fire=FurnaceRecord(points=((0, 20), (5, 900), (30, 900), (40, 300))))
    peaks = solve(short, [30]).peaks
    assert not peaks.passed and peaks.until_min == 40
    assert peaks.lines[0].still_heating[[0, -1]].tolist() == [False, True]
    with pytest.raises(ProblemError, match="never extrapolated"):
        solve(short, [41])


def test_a_fire_that_does_not_cool_keeps_its_limit():
    with pytest.raises(ProblemError, match="must be from 0 to 240"):
        solve(replace(PROBLEM, fire=FurnaceRecord(points=((0, 20), (500, 900))), to_peak=False), [241])
    with pytest.raises(ProblemError, match="does not cool"):
        replace(PROBLEM, fire=Iso834())


def test_peaks_and_their_fields_pass_through_the_cache():
    problem = replace(
        PROBLEM, geometry=Member(rod=PROBLEM.geometry), mesh_refinement=0.15, step_refinement=0.2
    )
    both = Run().solve(problem, [30, 300], keep_field=True)
    stored, late = decode("key", encode("key", both)), Run().solve(problem, [300], keep_field=True)
    assert (
        stored.peaks.field_c == both.peaks.field_c
    ).all() and stored.mesh.mirrors_mm == both.mesh.mirrors_mm
    assert (late.peak_field_c == both.peak_field_c[1:]).all()
    assert (late.peak_field_c > late.field_c + 100).any()
    assert Run().solve(problem, [300]).peaks.field_c is None
