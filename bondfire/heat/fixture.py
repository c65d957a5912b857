"""The rod whose temperature decides steel failure.

A rod that reaches the fire carries a nut and a fixture, which heat it however short it is. So its steel is
judged with the 10·d of TR 082 Annex A.1 in the fire. A rod that the fire does not reach keeps its own model.
"""

from dataclasses import replace

import numpy as np

from bondfire.heat.placement import Choice, Placement
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from meshes.mesh import FIRE, STEEL


def in_fire_mm(placement: Placement, choice: Choice) -> float | None:
    """The length of rod in the fire: 0 for a flush rod, and None for one that the fire does not reach."""
    if not placement.mesh_file:
        return max(0.0, placement.exposed_mm - _covered_mm(placement, choice))
    mesh = choice.geometry.mesh()
    fire = mesh.surfaces[FIRE]
    heated = fire[np.isin(fire, mesh.regions[STEEL]).all(axis=1)]
    rods = (np.intersect1d(heated, probe.steel_nodes) for probe in mesh.probes)
    return min((float(np.ptp(mesh.points_mm[nodes, -1])) for nodes in rods if len(nodes)), default=None)


def placement_for_steel(placement: Placement, choice: Choice) -> Placement | None:
    """The same rods with 10·d in the fire, or None where the model itself serves.

    A user's mesh cannot be lengthened, so the rod of Figure A.1 stands in for it.
    """
    diameter_mm, hef_mm = placement.diameter_mm, placement.hef_mm
    wanted_mm, found_mm = EXPOSED_DIAMETERS * diameter_mm, in_fire_mm(placement, choice)
    if found_mm is None or found_mm >= wanted_mm - 1e-6:
        return None
    if placement.mesh_file:
        thickness_mm = THICKNESS_DEPTHS * hef_mm
        return Placement(
            diameter_mm=diameter_mm, hef_mm=hef_mm, thickness_mm=thickness_mm, exposed_mm=wanted_mm
        )
    return replace(placement, exposed_mm=wanted_mm + _covered_mm(placement, choice))


def _covered_mm(placement: Placement, choice: Choice) -> float:
    return placement.covered_mm if choice.model == "3d" else 0.0  # an axisymmetric model has no plate
