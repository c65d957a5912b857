"""The rod whose temperature decides steel failure.

A rod that reaches the fire carries a nut and a fixture, which heat it however short it is. So its steel is
judged with the 10·d of TR 082 Annex A.1 in the fire. That holds for a rod that pierces a layer, or is freed
when one falls. A rod that the fire does not reach keeps its own model.
"""

from dataclasses import replace

import numpy as np

from bondfire.heat.placement import Choice, Placement
from meshes.fastener import EXPOSED_DIAMETERS, THICKNESS_DEPTHS
from meshes.layers import HAIR_MM
from meshes.mesh import FIRE, STEEL


def in_fire_mm(placement: Placement, choice: Choice) -> float | None:
    """The length of rod in the fire: 0 for a flush rod, and None for one that the fire does not reach."""
    if not placement.mesh_file:
        reached = when_reached(placement) is not None
        return max(0.0, placement.exposed_mm - _covered_mm(placement, choice)) if reached else None
    mesh = choice.geometry.mesh()
    fire = mesh.surfaces[FIRE]
    heated = fire[np.isin(fire, mesh.regions[STEEL]).all(axis=1)]
    rods = (np.intersect1d(heated, probe.steel_nodes) for probe in mesh.probes)
    return min((float(np.ptp(mesh.points_mm[nodes, -1])) for nodes in rods if len(nodes)), default=None)


def when_reached(placement: Placement) -> tuple[float, float] | None:
    """The minute at which the fire first reaches the rod, and the layers' thickness then. None if never."""
    stack = placement.stack
    for minutes in (0.0, *stack.falls()) if placement.exposed_front else ():
        staying = zip(stack.faces_mm, stack.falls_min, strict=True)
        left_mm = max((face_mm for face_mm, falls_min in staying if falls_min > minutes), default=0.0)
        if placement.exposed_mm >= left_mm - HAIR_MM:
            return minutes, left_mm
    return None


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
    plate_mm = placement.covered_mm if choice.model == "3d" else 0.0  # an axisymmetric model has no plate
    _, layers_mm = when_reached(placement) or (0.0, 0.0)
    return max(plate_mm, layers_mm)
