"""dolfinx as its tutorials teach: UFL properties, and assembly and a direct solve in each Newton iteration.

It is given Bondfire's own enthalpy form, BDF2 steps, first guess and tolerance, so that what is compared is
the cost of a step, and not a weaker method.
"""

import time
from collections.abc import Sequence
from typing import Any

from mpi4py import MPI  # before dolfinx loads petsc4py

# isort: split
import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx.fem.petsc import NonlinearProblem

from meshes.mesh import AIR, CONCRETE, FIRE, STEEL, Floats, Mesh
from thermal.compiled import compiling
from thermal.errors import SolverError
from thermal.fires import AMBIENT_C, Iso834
from thermal.stepping.stepper import extrapolation_weights

_NEWTON = {
    "snes_linesearch_type": "none",
    "snes_max_it": 50,
    "ksp_type": "preonly",
    "pc_type": "lu",  # PETSc's own, which is ten times quicker than MUMPS on these meshes
    "pc_factor_mat_ordering_type": "natural",
}


def _concrete(theta: Any) -> tuple[Any, Any]:
    """Conductivity and enthalpy per volume: EN 1992-1-2:2023, with 1.5 % moisture."""
    x = theta / 100
    upper, lower = 2 - 0.2451 * x + 0.0107 * x**2, 1.36 - 0.136 * x + 0.0057 * x**2
    between = 5.324 - 0.02604 * theta
    conductivity = ufl.conditional(theta <= 140, upper, ufl.conditional(theta < 160, between, lower))
    peak, fall, rise = _part(theta, 100, 115), _part(theta, 115, 200), _part(theta, 200, 400)
    heat = 900 * ufl.min_value(theta, 100) + 1470 * (peak + fall) - 470 / 170 * fall**2
    return conductivity, 2500 * (heat + 1000 * rise + rise**2 / 4 + 1100 * ufl.max_value(theta - 400, 0))


def _steel(theta: Any) -> tuple[Any, Any]:
    """The same for carbon steel: EN 1993-1-2, 3.4."""
    low, rise, fall = ufl.min_value(theta, 600), _part(theta, 600, 735), _part(theta, 735, 900)
    heat = 425 * low + 0.773 / 2 * low**2 - 1.69e-3 / 3 * low**3 + 2.22e-6 / 4 * low**4
    heat += 666 * rise - 13002 * ufl.ln(1 - rise / 138) + 545 * fall + 17820 * ufl.ln(1 + fall / 4)
    conductivity = ufl.conditional(theta < 800, 54 - 0.0333 * theta, 27.3)
    return conductivity, 7850 * (heat + 650 * ufl.max_value(theta - 900, 0))


def _part(theta: Any, low: float, high: float) -> Any:
    return ufl.min_value(ufl.max_value(theta - low, 0), high - low)


def run_baseline(
    mesh: Mesh, steps_s: Floats, minutes: Sequence[float], update_k: float
) -> tuple[Floats, float]:
    """The field (time × node) of Figure A.1 in the standard fire, and the stepping's CPU seconds."""
    cells = np.concatenate([mesh.regions[CONCRETE], mesh.regions[STEEL]])[:, [0, 1, 3, 2]].copy()
    element = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 1, shape=(2,)))
    domain = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, element, mesh.points_mm / 1000)
    space = dolfinx.fem.functionspace(domain, ("Lagrange", 1))
    origin = domain.topology.original_cell_index
    dof_of = np.empty(len(mesh.points_mm), dtype=np.int64)
    dof_of[cells[origin]] = space.dofmap.list
    is_steel = (origin >= len(mesh.regions[CONCRETE])).astype(np.int32)
    cell_tags = dolfinx.mesh.meshtags(domain, 2, np.arange(len(origin), dtype=np.int32), is_steel)
    rule = {"quadrature_degree": 2}
    dx = ufl.Measure("dx", domain, subdomain_data=cell_tags, metadata=rule)
    ds = ufl.Measure("ds", domain, subdomain_data=_facet_tags(domain, mesh), metadata=rule)

    theta, now, before = (dolfinx.fem.Function(space) for _ in range(3))
    rate, carry, gas = (dolfinx.fem.Constant(domain, 0.0) for _ in range(3))
    v, radius = ufl.TestFunction(space), ufl.SpatialCoordinate(domain)[0]
    form = 0
    for tag, law in enumerate((_concrete, _steel)):
        (conductivity, heat), (_, heat_now), (_, heat_before) = law(theta), law(now), law(before)
        form += rate * (heat - heat_now - carry * (heat_now - heat_before)) * v * radius * dx(tag)
        form += conductivity * ufl.dot(ufl.grad(theta), ufl.grad(v)) * radius * dx(tag)
    for tag, (outside, convection) in enumerate(((gas, 25), (AMBIENT_C, 4))):
        radiation = 0.7 * 5.667e-8 * ((outside + 273.15) ** 4 - (theta + 273.15) ** 4)
        form -= (convection * (outside - theta) + radiation) * v * radius * ds(tag)
    with compiling() as folder:
        problem = NonlinearProblem(
            form,
            theta,
            petsc_options_prefix="baseline_",
            petsc_options=_NEWTON,
            jit_options={"cache_dir": folder},
        )
    problem.solver.setConvergenceTest(
        lambda newton, done, _: (
            done > 0 and bool(np.abs(newton.getSolutionUpdate().array_r).max() <= update_k)
        )
    )

    started = time.process_time()
    times_s, fields_c = [0.0], [np.full(len(dof_of), AMBIENT_C)]
    for end_s in steps_s[steps_s <= 60 * max(minutes)]:
        step_s = end_s - times_s[-1]
        ratio = step_s / (times_s[-1] - times_s[-2]) if len(times_s) > 1 else 0
        rate.value, carry.value = (1 + 2 * ratio) / (1 + ratio) / step_s, ratio**2 / (1 + 2 * ratio)
        gas.value = Iso834().temperature_c(end_s)
        now.x.array[:], before.x.array[:] = fields_c[-1], fields_c[-2:][0]
        theta.x.array[:] = np.dot(extrapolation_weights(times_s[-3:], end_s), fields_c[-3:])
        problem.solve()
        if problem.solver.getConvergedReason() <= 0:
            raise SolverError(f"the baseline did not converge at {end_s / 60:.3g} min")
        times_s.append(end_s)
        fields_c.append(theta.x.array.copy())
    cpu_s = time.process_time() - started
    return np.array([fields_c[times_s.index(60 * time)][dof_of] for time in minutes]), cpu_s


def _facet_tags(domain: Any, mesh: Mesh) -> Any:
    facets = [mesh.surfaces[FIRE], mesh.surfaces[AIR]]
    tags = np.repeat(np.arange(2, dtype=np.int32), [len(part) for part in facets])
    domain.topology.create_connectivity(1, 2)
    own, tags = dolfinx.io.distribute_entity_data(domain, 1, np.concatenate(facets), tags)
    return dolfinx.mesh.meshtags_from_entities(domain, 1, dolfinx.graph.adjacencylist(own), tags)
