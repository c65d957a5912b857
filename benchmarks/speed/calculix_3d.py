"""One rod beside a heated side face in CalculiX, on quadratic cells that follow the rod's circle.

The mesh is made here for CalculiX. Of Bondfire's, it shares only the outline and the plane of symmetry.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from benchmarks.speed.calculix import Deck, run_calculix, with_midpoints
from benchmarks.speed.rivals import read_along
from meshes.member import Member
from meshes.mesh import AIR, CONCRETE, FIRE, STEEL, Floats, Indices
from thermal.materials import Material, TabulatedMaterial
from thermal.problem import HeatProblem

_RAMP_C = (95.0, 105.0)


@dataclass(frozen=True, kw_only=True)
class BlockMesh:
    """The lines between cells, without those of the member's own faces, and the number of steps.

    Four sectors of rings fill a half square round the rod, and a grid fills the rest of the plan.
    """

    rings_mm: tuple[float, ...]
    square_mm: float
    x_mm: tuple[float, ...]
    y_mm: tuple[float, ...]
    depth_mm: tuple[float, ...]
    steps: int


@dataclass(frozen=True, eq=False)
class CalculixBond:
    """The mean temperatures round the rod (time × depth), and what the whole process took."""

    bond_c: Floats
    nodes: int
    steps: int
    cpu_s: float


def _ramped(concrete: Material) -> Material:
    """The jump in specific heat at 100 °C as a wide ramp that stores the same heat.

    In 3D some point is always on the jump, where CalculiX cycles and cuts its steps. That is no fair race.
    """
    theta_c = np.concatenate([np.arange(20, _RAMP_C[0] + 1, 5), np.arange(_RAMP_C[1], 1201, 5)])
    laws = (concrete.conductivity_w_mk, concrete.specific_heat_j_kgk, concrete.density_kg_m3)
    rows = np.column_stack([theta_c, *(law(theta_c) for law in laws)])
    return TabulatedMaterial(rows=tuple(map(tuple, rows.tolist())), emissivity=concrete.emissivity)


def calculix_bond(member: Member, blocks: BlockMesh, minutes: Sequence[float], at_mm: Floats) -> CalculixBond:
    """The bond at the depths ``at_mm``. The rod stands at the origin, and the face ``x_min`` is heated."""
    rod, problem = member.rod, HeatProblem(geometry=member)
    points_mm, regions = _cells(member, blocks)
    x_mm, y_mm, z_mm = points_mm.T
    radius_mm = np.hypot(x_mm, y_mm)
    on_rod = np.isclose(radius_mm, rod.diameter_mm / 2)
    faces = [facets for cells in regions.values() for facets in _faces(cells)]
    heated = [x_mm == x_mm.min(), z_mm == z_mm.min(), on_rod & (z_mm <= 0), (z_mm == 0) & (radius_mm > 0)]
    surfaces = [
        (name, facets[on[facets].all(axis=1)])
        for name, on in (*((FIRE, on) for on in heated), (AIR, z_mm == z_mm.max()))
        for facets in faces
    ]
    points_mm, regions = with_midpoints(points_mm, regions)
    _round_off(points_mm, radius_mm, regions[CONCRETE, 8], regions[STEEL, 6])

    # The trapezoidal rule round the rod, over the five columns that have a node at every depth.
    columns_mm = np.unique(points_mm[: len(on_rod)][on_rod, :2], axis=0)
    in_bond = (points_mm[:, 2] >= 0) & (points_mm[:, 2] <= rod.hef_mm)
    columns = [np.flatnonzero(in_bond & (points_mm[:, :2] == own).all(axis=1)) for own in columns_mm]
    nodes = np.array([own[np.argsort(points_mm[own, 2])] for own in columns])
    # Even in t^(2/3), which suits its backward Euler better than Bondfire's steps do.
    marks = (np.array([0, *minutes]) / minutes[-1]) ** (2 / 3)
    shares = [np.linspace(a, b, round(blocks.steps * (b - a)) + 1)[1:] for a, b in pairwise(marks)]
    run = run_calculix(
        Deck(
            points_mm=points_mm,
            regions=[(name, cells) for (name, _), cells in regions.items()],
            surfaces=[(name, facets) for name, facets in surfaces if len(facets)],
            materials=dict(problem.materials) | {CONCRETE: _ramped(problem.material(CONCRETE))},
            exposures=problem.exposures,
            steps_s=60 * minutes[-1] * np.concatenate(shares) ** 1.5,
            minutes=minutes,
            read_nodes=nodes.ravel(),
            solver="ITERATIVE CHOLESKY",  # a third quicker than its direct solver
        )
    )
    mean_c = np.trapezoid(run.temperature_c.reshape(-1, *nodes.shape), axis=1) / (len(nodes) - 1)
    bond_c = read_along(points_mm[nodes[0], 2], np.asarray(mean_c), at_mm, 2)
    return CalculixBond(bond_c, len(points_mm), run.increments, run.cpu_s)


def _plan(member: Member, blocks: BlockMesh) -> tuple[Floats, Indices, Indices]:
    """The points, the rod's triangles, and the quadrilaterals round them."""
    side_mm, box_mm = blocks.square_mm, member.window().box_mm
    x_mm = np.unique([*box_mm[:, 0], -side_mm, 0, side_mm, *blocks.x_mm])
    y_mm = np.unique([*box_mm[:, 1], side_mm, *blocks.y_mm])
    grid_mm = np.stack(np.meshgrid(x_mm, y_mm, indexing="ij"), axis=2)
    grid = np.arange(len(x_mm) * len(y_mm)).reshape(len(x_mm), -1)
    middle = int(np.searchsorted(x_mm, 0))
    towards = np.array([[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0]])
    radii_mm = np.array([member.rod.diameter_mm / 2, *blocks.rings_mm])
    rings_mm = radii_mm[:, None, None] * towards / np.linalg.norm(towards, axis=1, keepdims=True)
    rings = grid.size + np.arange(len(radii_mm) * len(towards)).reshape(-1, len(towards))
    rings = np.vstack([rings, grid[middle + towards[:, 0], towards[:, 1]]])

    def quads(at: Indices) -> Indices:
        return np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], axis=2).reshape(-1, 4)

    centre, outer = grid[middle, 0], quads(grid)
    return (
        np.vstack([grid_mm.reshape(-1, 2), rings_mm.reshape(-1, 2)]),
        np.array([[centre, *ends] for ends in pairwise(rings[0])]),
        np.vstack([quads(rings), outer[(outer != centre).all(axis=1)]]),
    )


def _cells(member: Member, blocks: BlockMesh) -> tuple[Floats, dict[tuple[str, int], Indices]]:
    """The corners, and the linear cells by their material and their number of corners."""
    rod, (plan_mm, triangles, quads) = member.rod, _plan(member, blocks)
    depth_mm = np.unique([-rod.exposed_mm, 0, rod.hef_mm, rod.thickness_mm, *blocks.depth_mm])
    front, tip, back = np.searchsorted(depth_mm, [0, rod.hef_mm, rod.thickness_mm])

    def stacked(cells: Indices, first: int, last: int) -> Indices:
        pair = np.hstack([cells, cells + len(plan_mm)])
        return np.concatenate([pair + layer * len(plan_mm) for layer in range(first, last)])

    regions = {
        (STEEL, 6): stacked(triangles, 0, tip),
        (CONCRETE, 6): stacked(triangles, tip, back),
        (CONCRETE, 8): stacked(quads, front, back),
    }
    used = np.unique(np.concatenate([cells.ravel() for cells in regions.values()]))
    points_mm = np.column_stack([plan_mm[used % len(plan_mm)], depth_mm[used // len(plan_mm)]])
    return points_mm, {key: np.searchsorted(used, cells) for key, cells in regions.items()}


def _faces(cells: Indices) -> list[Indices]:
    """The corners of each face of some wedges or bricks."""
    corners = cells.shape[1] // 2
    sides = [[k, (k + 1) % corners, corners + (k + 1) % corners, corners + k] for k in range(corners)]
    return [cells[:, :corners], cells[:, corners:], cells[:, sides].reshape(-1, 4)]


def _round_off(points_mm: Floats, radius_mm: Floats, bricks: Indices, wedges: Indices) -> None:
    """Move the midpoints of the rings' edges out to their circles. Only the corners have a ``radius_mm``."""
    edges = [wedges[:, [1, 2, 7]], wedges[:, [4, 5, 10]], bricks[:, [3, 0, 11]], bricks[:, [7, 4, 15]]]
    first, second, middle = np.concatenate(edges).T
    on_ring = np.isclose(radius_mm[first], radius_mm[second])
    first, middle = first[on_ring], middle[on_ring]
    points_mm[middle, :2] *= (radius_mm[first] / np.hypot(*points_mm[middle, :2].T))[:, None]
