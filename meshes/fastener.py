"""Figure A.1 of TR 082: one rod in a slab, bare or protected, as an axisymmetric mesh."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from meshes.errors import GeometryError, check_length
from meshes.grading import corner_size_mm, finer_at_end, graded
from meshes.grid import Block, Side, block_mesh
from meshes.layers import Layer, LayerGrading, Stack
from meshes.measures import check_measures
from meshes.mesh import AIR, CONCRETE, FIRE, MORTAR, STEEL, Floats, Mesh, Probe

# Annex A.1: the rod stands out 10·d, and concrete reaches 1.5·h_ef round it and below it.
EXPOSED_DIAMETERS = 10.0
SURROUND_DEPTHS = 1.5
THICKNESS_DEPTHS = 1 + SURROUND_DEPTHS
MAX_LENGTH_MM = 20_000.0
PLAIN_LAYERS = LayerGrading((0.35, 0.11), 0.5, 0.03)
_ROD_LAYERS = LayerGrading((0.4, 0.13), 0.6, 0.05)


def heated_size_mm(distance_mm: Floats) -> Floats:
    """Cell size in plain concrete near a heated face."""
    return np.asarray(0.5 + 0.025 * distance_mm + (distance_mm / 120) ** 2)


@dataclass(frozen=True)
class Grading:
    """Cell sizes away from the mouth and the tip, as the ``scale_mm`` and ``growth`` of ``corner_size_mm``.

    The defaults give the fewest nodes found that hold the bond line within 1 K over the whole scope.
    """

    mouth: tuple[float, float] = (0.19, 0.037)
    tip: tuple[float, float] = (0.3, 0.12)
    below: tuple[float, float] = (0.078, 0.12)
    exposed: tuple[float, float] = (0.35, 0.11)
    end: tuple[float, float] | None = None  # of a rod in the fire, whose corner is the steel's hottest point
    outward: tuple[float, float] = (0.078, 0.17)
    inward: tuple[float, float] = (0.6, 0.2)
    layers: LayerGrading = _ROD_LAYERS
    reach_mm: float = 390.0  # little heat gets further than this, so cells beyond it grow faster
    cold_tip_mm: float = 540.0  # a tip deeper than this stays cool, and needs less refinement
    thick_rod_mm: float = 40.0  # a thicker rod carries heat further, so both lengths grow with it


@dataclass(frozen=True, kw_only=True)
class Fastener:
    """A rod in the middle of a round slab. Depth runs from the front face into the concrete.

    ``surround_mm`` is the concrete's reach from the rod's surface. With ``hole_mm``, mortar fills the
    hole beside the rod; the hole is as deep as the rod.

    ``layers`` lie on each heated face, from the concrete outward, and touch the rod. ``exposed_mm`` is
    measured from the concrete. A face that is not heated sees air, but steel is adiabatic there.
    """

    FINE_REFINEMENT: ClassVar[float] = 2.5
    SEVERE_REFINEMENT: ClassVar[float] = 1.5

    diameter_mm: float
    hef_mm: float
    thickness_mm: float
    exposed_mm: float
    surround_mm: float
    hole_mm: float | None = None
    layers: tuple[Layer, ...] = ()
    heated_front: bool = True
    heated_back: bool = False

    @classmethod
    def annex_a(cls, diameter_mm: float, hef_mm: float) -> "Fastener":
        """The geometry of TR 082 Annex A.1."""
        return cls(
            diameter_mm=diameter_mm,
            hef_mm=hef_mm,
            thickness_mm=THICKNESS_DEPTHS * hef_mm,
            exposed_mm=EXPOSED_DIAMETERS * diameter_mm,
            surround_mm=SURROUND_DEPTHS * hef_mm,
        )

    def __post_init__(self) -> None:
        check_length("diameter_mm", self.diameter_mm, 1, MAX_LENGTH_MM)
        check_length("hef_mm", self.hef_mm, 1, MAX_LENGTH_MM)
        why = ", so that concrete covers the rod's tip"
        check_length("thickness_mm", self.thickness_mm, self.hef_mm + 1, MAX_LENGTH_MM, why)
        check_length("surround_mm", self.surround_mm, self.diameter_mm, MAX_LENGTH_MM)
        if self.exposed_mm != 0:
            check_length("exposed_mm", self.exposed_mm, 1, MAX_LENGTH_MM, ", or 0 for a rod that ends flush")
        if self.hole_mm is not None:
            widest_mm = self.diameter_mm + self.surround_mm
            check_length("hole_mm", self.hole_mm, self.diameter_mm + 0.1, widest_mm, ", wider than the rod")
        Stack.of(self.layers)

    @property
    def front_stack(self) -> Stack:
        """The layers on the front face."""
        return Stack.of(self.layers if self.heated_front else ())

    @property
    def end_mm(self) -> float:
        """How far the meshed rod stands out."""
        return self.front_stack.snapped_mm(self.exposed_mm)

    def mesh(self, refinement: float = 1.0, grading: Grading | None = None) -> Mesh:
        """The graded, tagged mesh. ``refinement`` multiplies the number of cells in each direction."""
        if not (self.heated_front or self.heated_back):
            raise GeometryError("no face is in the fire: heat the front, the back or a side")
        mesh = block_mesh(self._blocks(refinement, grading or Grading()), axisymmetric=True)
        check_measures(mesh, self.volumes_mm3(), self.areas_mm2())
        radius_mm, depth_mm = mesh.points_mm.T
        bond = np.flatnonzero(
            (radius_mm == self.diameter_mm / 2) & (depth_mm >= 0) & (depth_mm <= self.hef_mm)
        )
        probe = Probe(depth_mm[bond], bond[:, None], np.ones((len(bond), 1)), np.unique(mesh.regions[STEEL]))
        return replace(mesh, probes=(probe,))

    def volumes_mm3(self) -> dict[str, float]:
        """The volume of each material, in closed form."""
        rod_mm2, hole_mm2 = _disc(self.diameter_mm), _disc(self.hole_mm or self.diameter_mm)
        faces_mm2 = self._face_mm2 * (self.heated_front + self.heated_back)
        in_front_mm = self.end_mm * self.heated_front
        return {
            STEEL: rod_mm2 * (self.hef_mm + self.end_mm),
            MORTAR: (hole_mm2 - rod_mm2) * self.hef_mm,
            CONCRETE: self._face_mm2 * self.thickness_mm - hole_mm2 * self.hef_mm,
            **Stack.of(self.layers).volumes_mm3(lambda t: faces_mm2 * t - rod_mm2 * min(t, in_front_mm)),
        }

    def areas_mm2(self) -> dict[str, float]:
        """The area of each surface, in closed form."""
        areas_mm2 = {FIRE: 0.0, AIR: 0.0}
        areas_mm2[FIRE if self.heated_back else AIR] += self._face_mm2
        if self.heated_front:
            free_mm = max(self.end_mm - self.front_stack.thickness_mm, 0)
            areas_mm2[FIRE] += self._face_mm2 + math.pi * self.diameter_mm * free_mm
        else:
            areas_mm2[AIR] += self._face_mm2 - _disc(self.diameter_mm)
        return areas_mm2

    @property
    def _face_mm2(self) -> float:
        return _disc(self.diameter_mm + 2 * self.surround_mm)

    def _blocks(self, refinement: float, grading: Grading) -> list[Block]:
        hef_mm, rod_mm = self.hef_mm, self.diameter_mm / 2
        hole_mm = (self.hole_mm or self.diameter_mm) / 2
        further = max(1.0, self.diameter_mm / grading.thick_rod_mm)
        cool = 1 if self.heated_back else 1 + (hef_mm / (further * grading.cold_tip_mm)) ** 2

        def size_mm(x_mm: Floats, sizes: tuple[float, float]) -> Floats:
            return corner_size_mm(x_mm, *sizes) * (1 + (x_mm / (further * grading.reach_mm)) ** 2)

        def away(start_mm: float, end_mm: float, size: Callable[[Floats], Floats]) -> Floats:
            """Rising grid lines whose spacing is ``size`` of their distance from ``start_mm``."""
            lines_mm = start_mm + np.sign(end_mm - start_mm) * graded(
                abs(end_mm - start_mm), size, refinement, 2
            )
            lines_mm[-1] = end_mm
            return np.asarray(np.sort(lines_mm))

        def with_back(sizes_mm: Floats, depth_mm: Floats) -> Floats:
            if not self.heated_back:
                return sizes_mm
            return np.asarray(np.minimum(sizes_mm, heated_size_mm(self.thickness_mm - depth_mm)))

        tip = grading.mouth if self.heated_back else grading.tip
        bond = away(
            0,
            hef_mm,
            lambda x: with_back(np.minimum(size_mm(x, grading.mouth), cool * size_mm(hef_mm - x, tip)), x),
        )
        below = away(
            hef_mm, self.thickness_mm, lambda x: with_back(cool * size_mm(x, grading.below), hef_mm + x)
        )
        rod = away(rod_mm, 0, lambda x: size_mm(x, grading.inward))
        outside = away(hole_mm, rod_mm + self.surround_mm, lambda x: size_mm(x, grading.outward))
        stack, covered = Stack.of(self.layers), bool(self.front_stack.regions)
        front: dict[Side, str] = {} if covered else {"y_min": FIRE if self.heated_front else AIR}
        back: dict[Side, str] = {"y_max": FIRE if self.heated_back else AIR}
        behind = stack.spans_mm(PLAIN_LAYERS, refinement) if self.heated_back else []
        rear = {} if behind else back
        blocks = [
            Block(STEEL, rod, bond, front if self.heated_front and not self.exposed_mm else {}),
            Block(CONCRETE, rod, below, rear),
            Block(CONCRETE, outside, np.concatenate([bond, below[1:]]), front | rear),
        ]
        if self.exposed_mm and not covered:

            def in_fire(x_mm: Floats) -> Floats:
                return finer_at_end(size_mm(x_mm, grading.exposed), self.exposed_mm - x_mm, grading.end)

            free = away(0, -self.exposed_mm, in_fire)
            blocks.append(
                Block(STEEL, rod, free, {"y_min": FIRE, "x_max": FIRE} if self.heated_front else {})
            )
        if self.hole_mm:
            ring = away(rod_mm, hole_mm, lambda x: size_mm(x, grading.outward))
            blocks += [Block(MORTAR, ring, bond, front), Block(CONCRETE, ring, below, rear)]
            outside = np.union1d(ring, outside)
        for span in behind:
            sides = back if span[-1] == stack.thickness_mm else {}
            blocks.append(
                Block(stack.fill(span[-1]), np.union1d(rod, outside), self.thickness_mm + span, sides)
            )
        return blocks + self._front_blocks(rod, outside, refinement, grading)

    def _front_blocks(self, rod: Floats, outside: Floats, refinement: float, grading: Grading) -> list[Block]:
        """The layers on the front, and the rod within and beyond them."""
        stack, end_mm, blocks = self.front_stack, self.end_mm, []
        for span in stack.spans_mm(grading.layers, refinement, [end_mm], grading.end):
            far_mm, depth = span[-1], -span[::-1]
            sides: dict[Side, str] = {"y_min": FIRE} if far_mm == max(end_mm, stack.thickness_mm) else {}
            if far_mm > stack.thickness_mm:
                sides["x_max"] = FIRE
            else:
                outermost = far_mm == stack.thickness_mm
                blocks.append(Block(stack.fill(far_mm), outside, depth, {"y_min": FIRE} if outermost else {}))
            blocks.append(Block(STEEL if far_mm <= end_mm else stack.fill(far_mm), rod, depth, sides))
        return blocks


def _disc(diameter_mm: float) -> float:
    return math.pi * diameter_mm**2 / 4
