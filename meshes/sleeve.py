"""An internally threaded sleeve with its screw, as an axisymmetric mesh."""

import math
from dataclasses import dataclass, replace

import numpy as np

from meshes.errors import check_length
from meshes.fastener import Fastener, Grading
from meshes.grading import corner_size_mm, graded
from meshes.grid import Block
from meshes.mesh import FIRE, STEEL, Floats


@dataclass(frozen=True, kw_only=True)
class Sleeve(Fastener):
    """``diameter_mm`` is the sleeve's, and only the screw stands out of the concrete.

    The screw fills the sleeve in perfect contact, which carries the most heat down to the bond.
    """

    screw_mm: float

    def __post_init__(self) -> None:
        super().__post_init__()
        check_length("screw_mm", self.screw_mm, 1, self.diameter_mm - 0.5, ", so that the sleeve has a wall")

    def volumes_mm3(self) -> dict[str, float]:
        volumes_mm3 = super().volumes_mm3()
        volumes_mm3[STEEL] -= math.pi / 4 * (self.diameter_mm**2 - self.screw_mm**2) * self.exposed_mm
        return volumes_mm3

    def areas_mm2(self) -> dict[str, float]:
        areas_mm2 = super().areas_mm2()
        areas_mm2[FIRE] -= math.pi * (self.diameter_mm - self.screw_mm) * self.exposed_mm
        return areas_mm2

    def _blocks(self, refinement: float, grading: Grading) -> list[Block]:
        """Those of a rod as wide as the sleeve, cut at the screw's radius, where the steel has a corner."""
        screw_mm, outer_mm = self.screw_mm / 2, self.diameter_mm / 2

        def size_mm(x_mm: Floats) -> Floats:
            return corner_size_mm(x_mm, *grading.mouth)

        wall_mm = outer_mm - screw_mm
        core = screw_mm - graded(screw_mm, size_mm, refinement, 2)[::-1]
        wall = screw_mm + graded(wall_mm, lambda x: size_mm(np.minimum(x, wall_mm - x)), refinement, 2)
        core[0], wall[-1] = 0.0, outer_mm
        blocks = []
        for block in super()._blocks(refinement, grading):
            if block.x_mm[0] > 0:
                blocks.append(block)
                continue
            blocks.append(replace(block, x_mm=core))
            if block.y_mm[0] == 0:
                blocks.append(replace(block, x_mm=wall, sides={"y_min": FIRE}))
            elif block.y_mm[0] > 0:
                blocks.append(replace(block, x_mm=wall))
        return blocks
