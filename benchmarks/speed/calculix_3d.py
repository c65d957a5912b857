"""A member's heat problem in CalculiX, on the wedges of Bondfire's mesh."""

from collections.abc import Sequence

import numpy as np

from benchmarks.speed.calculix import Deck, run_calculix
from meshes.extruded import ExtrudedMesh
from meshes.mesh import CONCRETE, Floats, Indices
from thermal.materials import Material, TabulatedMaterial
from thermal.problem import HeatProblem
from thermal.stepping.steps import steps_for

_RAMP_C = (95.0, 105.0)


def _ramped(concrete: Material) -> Material:
    """The jump in specific heat at 100 °C as a wide ramp that stores the same heat.

    In 3D some point is always on the jump, where CalculiX cycles and cuts its steps. That is no fair race.
    """
    theta_c = np.concatenate([np.arange(20, _RAMP_C[0] + 1, 5), np.arange(_RAMP_C[1], 1201, 5)])
    laws = (concrete.conductivity_w_mk, concrete.specific_heat_j_kgk, concrete.density_kg_m3)
    rows = np.column_stack([theta_c, *(law(theta_c) for law in laws)])
    return TabulatedMaterial(rows=tuple(map(tuple, rows.tolist())), emissivity=concrete.emissivity)


def calculix_bond(problem: HeatProblem, minutes: Sequence[float]) -> tuple[Floats, Floats, int, float]:
    """The first rod's depths and mean temperatures (time × depth), the nodes, and the processor time."""
    mesh = problem.geometry.mesh(problem.mesh_refinement)
    if not isinstance(mesh, ExtrudedMesh):
        raise TypeError("the problem's geometry must be a member")
    probe = mesh.probes[0]
    run = run_calculix(
        Deck(
            points_mm=mesh.points_mm,
            regions=list(mesh.regions.items()),
            surfaces=[
                (name, facets)
                for name, triangles in mesh.surfaces.items()
                for facets in _whole_faces(mesh, triangles)
                if len(facets)
            ],
            materials=dict(problem.materials) | {CONCRETE: _ramped(problem.material(CONCRETE))},
            exposures=problem.exposures,
            steps_s=steps_for(problem.fire, problem.step_refinement),
            minutes=minutes,
            read_nodes=probe.nodes.ravel(),
        )
    )
    mean_c = (run.temperature_c.reshape(-1, *probe.nodes.shape) * probe.weights).sum(axis=2)
    return probe.depth_mm, mean_c, len(mesh.points_mm), run.cpu_s


def _whole_faces(mesh: ExtrudedMesh, triangles: Indices) -> tuple[Indices, Indices]:
    """The triangles that are ends of wedges, and the rectangles that the others are halves of."""
    column, level = (index[triangles] for index in np.nonzero(mesh.node >= 0))
    upright = np.ptp(level, axis=1) > 0
    bounds = np.column_stack([column.min(axis=1), column.max(axis=1), level.min(axis=1), level.max(axis=1)])
    bounds = np.unique(bounds[upright], axis=0)
    return triangles[~upright], mesh.node[bounds[:, [0, 1, 1, 0]], bounds[:, [2, 2, 3, 3]]]
