"""The tagged mesh that every geometry becomes, as plain arrays."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
CellType = Literal["line", "triangle", "quad", "tetra", "wedge", "hexahedron"]

# Regions and surfaces. A boundary in no surface is adiabatic.
CONCRETE, STEEL, MORTAR = "concrete", "steel", "mortar"
FIRE, AIR = "fire", "air"


@dataclass(frozen=True, eq=False)
class Probe:
    """A line along which temperatures are read, such as the bond of one fastener.

    Row i of ``nodes`` is the ring round the rod at ``depth_mm[i]``, and its ``weights`` sum to 1.
    An axisymmetric ring has one node. ``steel_nodes`` are those of the whole rod, for its hottest point.
    """

    depth_mm: Floats
    nodes: Indices
    weights: Floats
    steel_nodes: Indices = field(default_factory=lambda: np.empty(0, dtype=np.int64))


@dataclass(frozen=True, eq=False, kw_only=True)
class Mesh:
    """Linear cells of one type, with nodes in gmsh's order.

    ``points_mm`` has one column for each dimension; in an axisymmetric mesh they are radius and depth.
    ``regions`` holds the cells of each material, and ``surfaces`` the facets of each exposure.
    """

    points_mm: Floats
    cell_type: CellType
    regions: Mapping[str, Indices]
    surfaces: Mapping[str, Indices]
    axisymmetric: bool = False
    probes: tuple[Probe, ...] = ()
