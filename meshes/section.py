"""A rectangle of plain concrete, far from any rod, with fire on some of its faces."""

from dataclasses import dataclass
from itertools import product
from typing import ClassVar, get_args

import numpy as np

from meshes.errors import GeometryError, check_length
from meshes.fastener import MAX_LENGTH_MM, PLAIN_LAYERS, heated_size_mm
from meshes.grading import graded
from meshes.grid import Block, Side, block_mesh
from meshes.layers import Layer, Stack
from meshes.measures import check_measures
from meshes.mesh import CONCRETE, FIRE, Floats, Mesh


@dataclass(frozen=True, kw_only=True)
class PlainSection:
    """x runs from 0 to the width, and y to the height. A face that is not heated is adiabatic.

    It has no probe: read its field with ``meshes.fields.sampling.values_at``.
    """

    FINE_REFINEMENT: ClassVar[float] = 2.0

    width_mm: float
    height_mm: float
    heated: tuple[Side, ...]
    layers: tuple[Layer, ...] = ()

    def __post_init__(self) -> None:
        check_length("width_mm", self.width_mm, 10, MAX_LENGTH_MM)
        check_length("height_mm", self.height_mm, 10, MAX_LENGTH_MM)
        if not self.heated or not set(self.heated) <= set(get_args(Side)):
            raise GeometryError(f"heated = {self.heated} must name some of {', '.join(get_args(Side))}")
        Stack.of(self.layers)

    def mesh(self, refinement: float = 1.0) -> Mesh:
        """``refinement`` multiplies the number of cells in each direction."""
        stack = Stack.of(self.layers)
        across = self._spans(self.width_mm, "x_min", "x_max", refinement)
        up = self._spans(self.height_mm, "y_min", "y_max", refinement)
        blocks = []
        for (i, (x_mm, beside_mm)), (j, (y_mm, above_mm)) in product(enumerate(across), enumerate(up)):
            outermost = (i == 0, i == len(across) - 1, j == 0, j == len(up) - 1)
            sides = {
                s: FIRE
                for s, outer in zip(get_args(Side), outermost, strict=True)
                if outer and s in self.heated
            }
            outside_mm = max(beside_mm, above_mm)
            blocks.append(Block(stack.fill(outside_mm) if outside_mm else CONCRETE, x_mm, y_mm, sides))
        mesh = block_mesh(blocks)
        in_x, in_y = (sum(side[0] == axis for side in set(self.heated)) for axis in "xy")
        volumes = stack.volumes_mm3(
            lambda t_mm: (self.width_mm + in_x * t_mm) * (self.height_mm + in_y * t_mm)
        )
        fire_mm = in_x * self.height_mm + in_y * self.width_mm + 2 * in_x * in_y * stack.thickness_mm
        check_measures(mesh, {CONCRETE: self.width_mm * self.height_mm, **volumes}, {FIRE: fire_mm})
        return mesh

    def _spans(
        self, length_mm: float, low: Side, high: Side, refinement: float
    ) -> list[tuple[Floats, float]]:
        """The grid lines of each block along one axis, and how far it reaches outside the concrete."""
        faces_mm = [at_mm for side, at_mm in ((low, 0.0), (high, length_mm)) if side in self.heated]

        def size_mm(x_mm: Floats) -> Floats:
            sizes_mm = [heated_size_mm(np.abs(x_mm - at_mm)) for at_mm in faces_mm]
            return np.asarray(np.min([np.full_like(x_mm, length_mm), *sizes_mm], axis=0))

        layers = Stack.of(self.layers).spans_mm(PLAIN_LAYERS, refinement)
        return [
            *((-span[::-1], span[-1]) for span in reversed(layers) if low in self.heated),
            (np.append(graded(length_mm, size_mm, refinement)[:-1], length_mm), 0.0),
            *((length_mm + span, span[-1]) for span in layers if high in self.heated),
        ]
