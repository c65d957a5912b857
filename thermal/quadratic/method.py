"""From a bare rod's heat problem to its solution, by quadratic elements."""

from collections.abc import Hashable, Iterable
from contextlib import closing
from dataclasses import replace
from functools import lru_cache
from typing import cast

import numpy as np

from meshes.fastener import Fastener
from meshes.measures import check_measure
from meshes.mesh import CONCRETE, STEEL, Floats, Indices, Mesh, Probe
from meshes.quadratic import RodGrid
from meshes.session import load_gmsh
from thermal.fem.network import Network
from thermal.fires import Gas
from thermal.materials import CarbonSteel
from thermal.problem import HeatProblem, Line, Solution
from thermal.quadratic.condensed import CondensedAlgebra
from thermal.quadratic.elements import layout_of, network_for
from thermal.quadratic.march import march
from thermal.quadratic.schedule import MARKS, ORDER, SHORT_LATE_MARKS, Schedule, schedule_for
from thermal.quadratic.smoothing import Smoothed
from thermal.stepping.algebra import BandedAlgebra
from thermal.stepping.equation import KELVIN, STEFAN_BOLTZMANN_W_M2K4, Equation
from thermal.stepping.kernels import load_kernels
from thermal.stepping.stepper import Progress, Tolerances

_WIDTHS_K = {CONCRETE: (16.0, 11.0), STEEL: (10.0, 10.0)}  # of capacity and of conductivity
_UPDATE_K = 0.6  # the last update is applied too, and the largest lie far from the bond
_BOUNDS_K = 2.0  # a parabola dips ahead of a steep front
_SHORT_DIAMETERS, _SHORT_MM = 4.0, 70.0
_PIECES = 4  # of a cell in the results, which are read with straight lines between them
_AT = np.arange(_PIECES) / _PIECES
_SHAPES = np.array([(1 - _AT) * (1 - 2 * _AT), 4 * _AT * (1 - _AT), _AT * (2 * _AT - 1)])


def solve_quadratic(
    problem: HeatProblem, times: tuple[float, ...], *, keep_field: bool, progress: Progress | None
) -> Solution:
    """For a problem that ``thermal.quadratic.reach.holds``."""
    rod, report = problem.geometry, progress or (lambda _: None)
    assert isinstance(rod, Fastener)
    report(0.0)
    # Late in the fire, all the deep end of a short rod crosses carbon steel's peak of specific heat at once.
    is_short = rod.hef_mm < max(_SHORT_DIAMETERS * rod.diameter_mm, _SHORT_MM)
    marks = SHORT_LATE_MARKS if is_short and isinstance(problem.material(STEEL), CarbonSteel) else MARKS
    grid, schedule = RodGrid.of(rod, problem.mesh_refinement), schedule_for(problem.step_refinement, marks)
    network = network_for(grid)
    _check_measures(network, rod)
    materials = {
        region: Smoothed(problem.material(region), *(k / problem.mesh_refinement for k in widths_k))
        for region, widths_k in _WIDTHS_K.items()
    }
    equation = Equation(network, materials, problem.exposures)
    times_s = 60 * np.array(times)
    supply_w = equation.supplies_w(
        _drives(schedule, cast(Hashable, tuple(one.gas for one in problem.exposures.values())))
    )
    supply_w = supply_w[: max(1, schedule.seconds.searchsorted(times_s[-1])) + 1]
    limits = Tolerances(update_k=_UPDATE_K / problem.step_refinement**2, bounds_k=_BOUNDS_K)
    layout = layout_of(grid.counts)
    algebra = (
        BandedAlgebra(network.size, equation.first, equation.second)
        if load_kernels()
        else CondensedAlgebra(layout.condensation)
    )
    with closing(algebra):
        steps_c, checks = march(equation, algebra, schedule, supply_w, limits, report)

    counts, node = grid.counts, layout.node
    mouth, tip = 2 * counts.exposed, 2 * (counts.exposed + counts.bond)
    bond_c = _at_times(_divided(steps_c[:, node[mouth : tip + 1, 2 * counts.rod]]), schedule, times_s)
    # Heat enters at the front alone, so no point of the bond is colder than a deeper one.
    bond_c = np.maximum.accumulate(bond_c[:, ::-1], axis=1)[:, ::-1].copy()
    hottest_c = steps_c[:, node[: tip + 1, : 2 * counts.rod + 1].ravel()].max(axis=1, keepdims=True)
    steel_c = np.maximum(_at_times(hottest_c, schedule, times_s)[:, 0], bond_c[:, 0])
    shown = grid.divided(_PIECES)
    depth_mm = shown.depth_mm[shown.counts.exposed :][: shown.counts.bond + 1]
    solution = Solution(
        minutes=times,
        lines=(Line(depth_mm=depth_mm, mean_c=bond_c, peak_c=bond_c, hottest_c=bond_c, steel_c=steel_c),),
        nodes=network.size,
        engine=network.engine,
        versions={**network.versions, "gmsh": load_gmsh().__version__},
        checks=checks,
    )
    if not keep_field:
        return solution
    mesh, field_c = _field(shown, node, steps_c, schedule, times_s)
    field_c[:, mesh.probes[0].nodes[:, 0]] = bond_c
    return replace(solution, mesh=mesh, field_c=field_c, peak_field_c=field_c)


@lru_cache(maxsize=8)
def _drives(schedule: Schedule, gases: Iterable[Gas]) -> Floats:
    def at(seconds: Floats) -> Floats:
        gas_c = np.array([[gas.temperature_c(time_s) for gas in gases] for time_s in seconds.tolist()])
        return np.hstack([gas_c, STEFAN_BOLTZMANN_W_M2K4 * (gas_c + KELVIN) ** 4])

    return schedule.driving(at)


def _check_measures(network: Network, rod: Fastener) -> None:
    volumes_mm3 = rod.volumes_mm3()
    for part in network.parts:
        check_measure(part.region, 1e9 * part.volume_m3.sum(), volumes_mm3[part.region])
    for surface, area_mm2 in rod.areas_mm2().items():
        own_m2 = sum(patch.area_m2.sum() for patch in network.patches if patch.surface == surface)
        check_measure(surface, 1e6 * own_m2, area_mm2)


def _divided(values: Floats) -> Floats:
    """Nodal values along the last axis, at the ends of the pieces of each cell."""
    first, middle, last = values[..., :-1:2, None], values[..., 1::2, None], values[..., 2::2, None]
    # By differences, so that an even field stays exactly even.
    inner = first + (middle - first) * _SHAPES[1] + (last - first) * _SHAPES[2]
    return np.concatenate([inner.reshape(*values.shape[:-1], -1), values[..., -1:]], axis=-1)


def _at_times(steps_c: Floats, schedule: Schedule, times_s: Floats) -> Floats:
    """The highest that each column has been, by cubics between the steps that never fall.

    The fire only rises, so what falls is a dip of the elements ahead of the heat. The slopes are BDF3's own.
    """
    peaks_c = np.maximum.accumulate(steps_c, axis=0)
    ends = np.maximum(schedule.seconds.searchsorted(times_s), 1)
    if (schedule.seconds[ends] == times_s).all():
        return np.asarray(peaks_c[ends])
    step_s = (schedule.seconds[ends] - schedule.seconds[ends - 1])[:, None]
    share = (times_s - schedule.seconds[ends - 1])[:, None] / step_s
    before_c, after_c = peaks_c[ends - 1], peaks_c[ends]
    rise_k = after_c - before_c

    def lift_k(n: Indices) -> Floats:
        earlier = range(1, ORDER + 1)
        slope = sum(
            schedule.rates_1_s[n, k, None] * (peaks_c[np.maximum(n - k, 0)] - peaks_c[n]) for k in earlier
        )
        return np.asarray(np.clip(slope * step_s, 0, 3 * rise_k))  # Fritsch and Carlson's bound

    bend_k = (1 - share) * (lift_k(ends - 1) - rise_k) - share * (lift_k(ends) - rise_k)
    between_c = np.clip(before_c + share * (rise_k + (1 - share) * bend_k), before_c, after_c)
    return np.where(share == 1, after_c, between_c)


def _field(
    shown: RodGrid, node: Indices, steps_c: Floats, schedule: Schedule, times_s: Floats
) -> tuple[Mesh, Floats]:
    """The parabolas as a finer mesh of linear cells, which plots and exports can take."""
    mesh = shown.mesh()
    radius_mm, depth_mm = mesh.points_mm.T
    column, row = shown.radius_mm.searchsorted(radius_mm), shown.depth_mm.searchsorted(depth_mm)
    divided_c = _divided(_divided(steps_c[:, node]).swapaxes(1, 2))[:, column, row]
    counts = shown.counts
    bond = np.flatnonzero(
        (column == counts.rod) & (row >= counts.exposed) & (row <= counts.exposed + counts.bond)
    )
    probe = Probe(depth_mm[bond], bond[:, None], np.ones((len(bond), 1)), np.unique(mesh.regions[STEEL]))
    return replace(mesh, probes=(probe,)), _at_times(divided_c, schedule, times_s)
