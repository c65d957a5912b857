"""Closed forms, the observed orders, the energy balance, and single steps across the specific-heat peaks."""

import math

import numpy as np
from scipy import integrate, optimize, special

from benchmarks.verification.cases import (
    BODY,
    Point,
    VerificationCase,
    compare,
    constant,
    fields_c,
    node_at,
    slab,
    steps_through,
)
from meshes.fastener import Fastener
from meshes.grid import Block, block_mesh
from meshes.layers import layer_region
from meshes.measures import node_shares
from meshes.mesh import AIR, FIRE, STEEL, Floats
from thermal.fires import Steady
from thermal.materials import CarbonSteel, Concrete, Material, TabulatedMaterial
from thermal.problem import HeatProblem
from thermal.run import Run
from thermal.solver import solve
from thermal.stepping.equation import KELVIN, STEFAN_BOLTZMANN_W_M2K4, Exposure
from thermal.stepping.stepper import Tolerances
from thermal.stepping.steps import fire_steps_s

TOLERANCE_K = 0.1
_SOLID = constant(1, 1000, 1000)
_DIFFUSIVITY_MM2_S = 1.0
_RADIUS_MM, _BIOT = 100.0, 2.0
_COOLING = {FIRE: Exposure(gas=Steady(0), convection_w_m2k=_BIOT / (_RADIUS_MM / 1000))}


def half_space(run: Run) -> VerificationCase:
    """Carslaw and Jaeger, Conduction of Heat in Solids: θ = θ_g·(erfc ξ − e^(−ξ²)·erfcx(ξ + h·√(a·t)/λ))."""
    mesh, depths_mm, time_s = slab(np.linspace(0, 200, 401)), np.array([0, 10, 20, 50]), 600
    exposure = Exposure(gas=Steady(1000), convection_w_m2k=25)
    (field_c,) = fields_c(run, mesh, {BODY: _SOLID}, {FIRE: exposure}, initial_c=0, times_s=[time_s])
    reach_mm = math.sqrt(_DIFFUSIVITY_MM2_S * time_s)
    xi = depths_mm / (2 * reach_mm)
    exact_c = 1000 * (special.erfc(xi) - np.exp(-(xi**2)) * special.erfcx(xi + 25 * reach_mm / 1000))
    result_c = [field_c[node_at(mesh, 200 - depth, 0)] for depth in depths_mm]
    points = compare([f"{depth} mm deep, 10 min" for depth in depths_mm], exact_c, result_c, TOLERANCE_K)
    return VerificationCase("Convection", "A half-space, against the error-function solution", points)


def radiation(run: Run) -> VerificationCase:
    """A uniform plate that radiates to 0 K: 1/T³ = 1/T₀³ + 3·ε·σ·t/(ρ·c·L)."""
    mesh, times_s = slab(np.array([0.0, 5.0])), np.array([60, 300, 1200])
    void = {FIRE: Exposure(gas=Steady(0), convection_w_m2k=0, incident_w_m2=0)}
    field_c = fields_c(
        run, mesh, {BODY: constant(1e5, 500, 8000, 0.7)}, void, initial_c=1000, times_s=list(times_s)
    )
    exact_k = ((1000 + KELVIN) ** -3 + 3 * 0.7 * 5.667e-8 * times_s / (8000 * 500 * 0.005)) ** (-1 / 3)
    points = compare([f"{time / 60:g} min" for time in times_s], exact_k - KELVIN, field_c[:, 0], TOLERANCE_K)
    return VerificationCase("Radiation", "A plate cools by radiation alone", points)


def tube(run: Run) -> VerificationCase:
    """A steel liner in a tube with λ = 2 − θ/1000: in each layer, ∫λ dθ falls as q·ln r."""
    liner_mm, wall_mm, y_mm = np.geomspace(10, 20, 31), np.geomspace(20, 80, 61), np.array([0.0, 10.0])
    blocks = [Block(STEEL, liner_mm, y_mm, {"x_min": FIRE}), Block(BODY, wall_mm, y_mm, {"x_max": AIR})]
    mesh = block_mesh(blocks, axisymmetric=True)
    # These gases keep up q = 1000 W/m for each radian, with the outer face at 100 °C.
    potential_w_m = 2 * 100 - 100**2 / 2000 + 1000 * math.log(80 / 20)
    joint_c = 2000 - math.sqrt(2000**2 - 2000 * potential_w_m)
    inner_c = joint_c + 1000 * math.log(20 / 10) / 40
    exposures = {
        FIRE: Exposure(gas=Steady(inner_c + 1000 / (0.01 * 500)), convection_w_m2k=500),
        AIR: Exposure(gas=Steady(100 - 1000 / (0.08 * 125)), convection_w_m2k=125),
    }
    wall = TabulatedMaterial(rows=((0, 2, 1000, 2000), (1500, 0.5, 1000, 2000)), emissivity=0)
    materials = {STEEL: constant(40, 500, 7850), BODY: wall}
    (field_c,) = fields_c(run, mesh, materials, exposures, initial_c=20, times_s=[1e5])
    result_c = [field_c[node_at(mesh, radius, 0)] for radius in (10, 20, 80)]
    points = compare(["inner face", "joint", "outer face"], [inner_c, joint_c, 100], result_c, TOLERANCE_K)
    return VerificationCase("Tube", "Steady flow through two materials, axisymmetric and non-linear", points)


def two_layers(run: Run) -> VerificationCase:
    """Carslaw and Jaeger: a layer of thickness l on a half-space, whose face is held at θ₀ from the start.

    With σ = √(λρc)₂/√(λρc)₁ and α = (σ − 1)/(σ + 1), at depth x in the half-space
    θ = 2θ₀/(1 + σ)·Σ αⁿ·erfc(((2n + 1)·l + x·√(a₁/a₂)) / (2·√(a₁·t))).
    """
    board, base, y_mm = (0.2, 1000, 800), (1.6, 1000, 2400), np.array([0.0, 10.0])
    blocks = [
        Block(layer_region(0), np.linspace(-20, 0, 81), y_mm, {"x_min": FIRE}),
        Block(BODY, 500 * np.linspace(0, 1, 301) ** 2, y_mm),
    ]
    mesh, times_s = block_mesh(blocks), [1800, 7200]
    materials = {layer_region(0): constant(*board), BODY: constant(*base)}
    held = {FIRE: Exposure(gas=Steady(1000), convection_w_m2k=1e7)}
    field_c = fields_c(run, mesh, materials, held, initial_c=0, times_s=times_s)
    board_mm2_s, base_mm2_s = (1e6 * k / (c * rho) for k, c, rho in (board, base))
    sigma, n = math.sqrt(math.prod(base) / math.prod(board)), np.arange(60)
    points: tuple[Point, ...] = ()
    for x_mm in (0, 20, 45):
        path_mm = (2 * n + 1) * 20 + x_mm * math.sqrt(board_mm2_s / base_mm2_s)
        terms = special.erfc(path_mm / (2 * np.sqrt(board_mm2_s * np.array(times_s)[:, None])))
        exact_c = 2000 / (1 + sigma) * terms @ ((sigma - 1) / (sigma + 1)) ** n
        labels = [f"{x_mm} mm behind the layer, {time / 60:g} min" for time in times_s]
        points += compare(labels, exact_c, field_c[:, node_at(mesh, x_mm, 0)], TOLERANCE_K)
    return VerificationCase("Two layers", "A board on a half-space, against the series of images", points)


def _cylinder_roots(count: int) -> Floats:
    """The roots of β·J₁(β) = Bi·J₀(β). Each lies between a zero of J₁ and the next of J₀."""
    brackets = zip([0, *special.jn_zeros(1, count)], special.jn_zeros(0, count), strict=False)
    return np.array(
        [optimize.brentq(lambda b: b * special.j1(b) - _BIOT * special.j0(b), *x) for x in brackets]
    )


def cylinder(run: Run) -> VerificationCase:
    """Carslaw and Jaeger: θ = θ₀·Σ 2·Bi·J₀(β·r/R)·exp(−β²·Fo) / ((β² + Bi²)·J₀(β))."""
    mesh, times_s = slab(np.linspace(0, _RADIUS_MM, 201), axisymmetric=True), [600, 1800, 7200]
    field_c = fields_c(run, mesh, {BODY: _SOLID}, _COOLING, initial_c=1000, times_s=times_s)
    beta = _cylinder_roots(20)
    decay = np.exp(-np.outer(times_s, beta**2) * _DIFFUSIVITY_MM2_S / _RADIUS_MM**2)
    points: tuple[Point, ...] = ()
    for place, share in (("axis", 0), ("surface", 1)):
        exact_c = (
            1000 * decay @ (2 * _BIOT * special.j0(beta * share) / ((beta**2 + _BIOT**2) * special.j0(beta)))
        )
        result_c = field_c[:, node_at(mesh, share * _RADIUS_MM, 0)]
        points += compare([f"{place}, {time / 60:g} min" for time in times_s], exact_c, result_c, TOLERANCE_K)
    return VerificationCase("Cylinder", "A cylinder cools, axisymmetric, against the Bessel series", points)


def _mode_error_k(run: Run, cells: int, steps: int) -> float:
    """The RMS error after an hour in the cylinder's slowest mode, which decays without changing shape."""
    mesh, (beta,) = slab(np.linspace(0, _RADIUS_MM, cells + 1), axisymmetric=True), _cylinder_roots(1)
    start_c = 1000 * special.j0(beta * mesh.points_mm[:, 0] / _RADIUS_MM)
    steps_s = steps_through([3600], steps)
    (field_c,) = fields_c(
        run, mesh, {BODY: _SOLID}, _COOLING, initial_c=start_c, times_s=[3600], steps_s=steps_s
    )
    errors_k = field_c - start_c * math.exp(-(beta**2) * _DIFFUSIVITY_MM2_S * 3600 / _RADIUS_MM**2)
    return math.sqrt(np.average(errors_k**2, weights=mesh.points_mm[:, 0]))


def _order(name: str, unit: str, counts: tuple[int, ...], errors_k: list[float]) -> VerificationCase:
    orders = [
        Point(f"{counts[i]} to {counts[i + 1]} {unit}", 2, math.log2(errors_k[i] / errors_k[i + 1]), 0.15, "")
        for i in range(len(counts) - 1)
    ]
    finest = Point(f"error with {counts[-1]} {unit}", 0, errors_k[-1], TOLERANCE_K, "K")
    return VerificationCase(
        name, f"The cylinder's slowest mode, with the {unit} halved twice", (*orders, finest)
    )


def order_in_space(run: Run) -> VerificationCase:
    counts = (20, 40, 80)
    return _order("Order in space", "cells", counts, [_mode_error_k(run, cells, 2000) for cells in counts])


def order_in_time(run: Run) -> VerificationCase:
    counts = (40, 80, 160)
    return _order("Order in time", "steps", counts, [_mode_error_k(run, 2000, steps) for steps in counts])


def energy_balance(run: Run) -> VerificationCase:
    """Both sides are worked out here from the fields and the laws, without the stepper's own accounts."""
    problem = HeatProblem(geometry=Fastener.annex_a(12, 110), step_refinement=3)
    times_s = np.array([0, *(end for end in fire_steps_s(problem.step_refinement) if end <= 7200)])
    solution = solve(problem, times_s / 60, keep_field=True, progress=lambda _: run.check())
    mesh, field_c = solution.mesh, solution.field_c
    assert mesh is not None and field_c is not None
    theta_c, stored_j = np.linspace(20, 1200, 100_001), np.zeros(len(times_s))
    for region, cells in mesh.regions.items():
        material = problem.material(region)
        capacity = material.density_kg_m3(theta_c) * material.specific_heat_j_kgk(theta_c)
        heat_j_m3 = np.interp(field_c, theta_c, integrate.cumulative_trapezoid(capacity, theta_c, initial=0))
        stored_j += (heat_j_m3[:, cells] * node_shares(mesh, cells, 2) * 1e-9).sum(axis=(1, 2))
    inflow_w = np.zeros(len(times_s))
    for surface, facets in mesh.surfaces.items():
        exposure = problem.exposures[surface]
        gas_c = np.array([exposure.gas.temperature_c(time) for time in times_s])[:, None, None]
        radiated = STEFAN_BOLTZMANN_W_M2K4 * ((gas_c + KELVIN) ** 4 - (field_c[:, facets] + KELVIN) ** 4)
        flux_w_m2 = exposure.convection_w_m2k * (gas_c - field_c[:, facets]) + 0.7 * radiated
        inflow_w += (flux_w_m2 * node_shares(mesh, facets, 1) * 1e-6).sum(axis=(1, 2))
    received_kj = integrate.cumulative_trapezoid(inflow_w, times_s, initial=0) / 1000
    at = np.searchsorted(times_s, [1800, 7200])
    labels = ["heat stored, 30 min", "heat stored, 120 min"]
    points = compare(labels, received_kj[at], stored_j[at] / 1000, received_kj[at] / 1000, "kJ")
    return VerificationCase("Energy balance", "M12 × 110: heat stored against heat received", points)


def _one_step(
    run: Run, material: Material, start_c: float, end_c: float, heat_j_m3: float
) -> tuple[Point, ...]:
    """The first step is backward Euler, so one exact step solves V·ΔH = Δt·h·A·(θ_g − θ_end)."""
    side_mm = np.array([0.0, 10.0])
    mesh = block_mesh([Block(BODY, side_mm, side_mm, {"x_min": FIRE, "x_max": FIRE})])
    step_s = heat_j_m3 * 0.005 / (25 * (1000 - end_c))
    field_c = fields_c(
        run,
        mesh,
        {BODY: material},
        {FIRE: Exposure(gas=Steady(1000), convection_w_m2k=25, radiates=False)},
        initial_c=start_c,
        times_s=[step_s],
        steps_s=np.array([step_s]),
        tolerances=Tolerances(halvings=0),
    )
    return compare([f"from {start_c:g} °C in one step"], end_c, field_c[0, 0], TOLERANCE_K)


def moisture_peak(run: Run) -> VerificationCase:
    heat_j_kg = 900 * 80 + 1470 * 15 + (1470 + 1000) / 2 * 85 + (1000 + 1025) / 2 * 50  # EN 1992-1-2, 3.3.2
    points = _one_step(run, Concrete(), 20, 250, 2500 * heat_j_kg)
    return VerificationCase("Moisture peak", "One step across concrete's peak at 100–200 °C", points)


def steel_peak(run: Run) -> VerificationCase:
    heat_j_kg = (
        666 * 135 + 13002 * math.log(138 / 3) + 545 * 165 + 17820 * math.log(169 / 4)
    )  # EN 1993-1-2, 3.4
    points = _one_step(run, CarbonSteel(), 600, 900, 7850 * heat_j_kg)
    return VerificationCase("Steel peak", "One step across carbon steel's peak at 735 °C", points)


EXACT = (
    *(half_space, radiation, tube, two_layers, cylinder),
    *(order_in_space, order_in_time, energy_balance, moisture_peak, steel_peak),
)
